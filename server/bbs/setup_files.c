#include "server/bbs/setup_files.h"

#include "machine/firmware/firmware.h"
#include "protocol/user_text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct SetupFiles {
    Store *store;
    Buffer sources[SETUP_FILES];
    uv_mutex_t lock; // for changing the image, and for reading it on another thread
    SetupImage image;
};

typedef struct {
    StoreJob job;
    SetupFiles *files;
    int file;
    Buffer source;
    Completion *on_done;
    void *context;
} Installation;

static bool blame(int file, Error *error) {
    return error_set(error, error->kind, "%s: %s", setup_file_name(file).text, error->text);
}

// A text must fit whatever name the board gets later.
static bool check_source(int file, const Buffer *source, Error *error) {
    BbsSetup setup = {0};
    char text[SETUP_TEXT_SIZE];
    memset(setup.name, '?', sizeof setup.name - 1);
    return file == SETUP_INI ? setup_read_ini(buffer_text(source), &setup, error)
                             : setup_read_text(buffer_text(source), setup.name, text, error);
}

// The sources have been checked.
static void rebuild(SetupFiles *files) {
    Error none;
    SetupImage *image = &files->image;
    uv_mutex_lock(&files->lock);
    setup_read_ini(buffer_text(&files->sources[SETUP_INI]), &image->setup, &none);
    for (int text = 0; text < BBS_TEXTS; text++) {
        setup_read_text(buffer_text(&files->sources[text]), image->setup.name, image->texts[text],
                        &none);
    }
    uv_mutex_unlock(&files->lock);
}

static bool load_source(Database *database, int file, Buffer *source, Error *error) {
    const SetupFileName name = setup_file_name(file);
    char path[sizeof "bbs/setup/" + sizeof name.text];
    snprintf(path, sizeof path, "bbs/setup/%s", name.text);
    const FirmwareFile *built_in = firmware_require(path, error);
    Query *row =
        SQL_QUERY(database, "SELECT text FROM bbs_setup WHERE name = ?", sql_text(name.text));
    Buffer saved = {0};
    if (query_next(database, row)) {
        buffer_append_text(&saved, query_text(row, 0));
    } else if (built_in != NULL) {
        buffer_append(&saved, built_in->bytes, built_in->size);
    }
    const bool loaded = (!saved.failed || error_no_memory(error)) &&
                        user_text_decode(&saved, source, error) &&
                        check_source(file, source, error);
    buffer_free(&saved);
    return loaded || blame(file, error);
}

static bool load_sources(void *context, Database *database, Error *error) {
    SetupFiles *files = context;
    for (int file = 0; file < SETUP_FILES; file++) {
        if (!load_source(database, file, &files->sources[file], error)) {
            return false;
        }
    }
    return true;
}

SetupFiles *setup_files_open(Store *store, Error *error) {
    SetupFiles *files = calloc(1, sizeof *files);
    if (files == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    files->store = store;
    uv_mutex_init(&files->lock);
    if (!store_do(store, load_sources, files, error)) {
        setup_files_free(files);
        return NULL;
    }
    rebuild(files);
    return files;
}

void setup_files_free(SetupFiles *files) {
    if (files == NULL) {
        return;
    }
    for (int file = 0; file < SETUP_FILES; file++) {
        buffer_free(&files->sources[file]);
    }
    uv_mutex_destroy(&files->lock);
    free(files);
}

const BbsSetup *setup_files_setup(const SetupFiles *files) {
    return &files->image.setup;
}

const char *setup_files_source(const SetupFiles *files, int file) {
    return buffer_text(&files->sources[file]);
}

bool setup_files_read_block(SetupFiles *files, uint32_t block, uint8_t bytes[BBS_BLOCK_SIZE]) {
    if (block >= sizeof files->image / BBS_BLOCK_SIZE) {
        return false;
    }
    uv_mutex_lock(&files->lock);
    memcpy(bytes, (const uint8_t *)&files->image + (size_t)block * BBS_BLOCK_SIZE, BBS_BLOCK_SIZE);
    uv_mutex_unlock(&files->lock);
    return true;
}

static bool store_source(void *context, Database *database, Error *error) {
    (void)error;
    const Installation *installation = context;
    SQL_RUN(database, "REPLACE INTO bbs_setup VALUES (?, ?)",
            sql_text(setup_file_name(installation->file).text),
            sql_text(buffer_text(&installation->source)));
    return true;
}

static void on_source_stored(void *context, const Error *failure) {
    Installation *installation = context;
    if (failure == NULL) {
        Buffer *source = &installation->files->sources[installation->file];
        buffer_free(source);
        *source = installation->source;
        rebuild(installation->files);
    } else {
        buffer_free(&installation->source);
    }
    installation->on_done(installation->context, failure);
    free(installation);
}

bool setup_files_install(SetupFiles *files, int file, const Buffer *contents, Completion *on_done,
                         void *context, Error *error) {
    Buffer source = {0};
    const bool sound = (contents->size <= SETUP_LARGEST_FILE ||
                        error_set(error, ERROR_BAD_INPUT, "is larger than 64 KB")) &&
                       user_text_decode(contents, &source, error) &&
                       check_source(file, &source, error);
    Installation *installation = sound ? malloc(sizeof *installation) : NULL;
    if (installation == NULL) {
        buffer_free(&source);
        return sound ? error_no_memory(error) : blame(file, error);
    }
    *installation = (Installation){{store_source, on_source_stored, .context = installation},
                                   files,
                                   file,
                                   source,
                                   on_done,
                                   context};
    store_submit(files->store, &installation->job);
    return true;
}
