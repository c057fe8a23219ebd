// Files and images out of a running machine. They are read from a capture, which harms nothing, so
// a guest that never pauses is read as it is.
#include "server/registry/drive.h"

#include "machine/media/floppy/floppy_file.h"
#include "machine/media/tape/cas_copy.h"
#include "terminal/png.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { GET_PATIENCE_MS = 2000, MOST_BYTES = 32 << 20 };

typedef struct {
    DriveWork work;
    FilesRead *on_read;
    bool none_will_do;
    GuestFile files[CPM_MAX_ENTRIES];
    size_t count;
} Getting;

static bool is_taken(const Getting *getting, const char *name) {
    for (size_t i = 0; i < getting->count; i++) {
        if (strcmp(getting->files[i].name, name) == 0) {
            return true;
        }
    }
    return false;
}

// Two user areas, or one tape, may hold a name twice.
static Buffer *add_file(Getting *getting, const char *name) {
    GuestFile *file = &getting->files[getting->count];
    snprintf(file->name, sizeof file->name, "%s%s", name[0] == '.' || name[0] == '\0' ? "_" : "",
             name);
    for (unsigned copy = 2; is_taken(getting, file->name); copy++) {
        snprintf(file->name, sizeof file->name, "%u-%s", copy, name);
    }
    getting->count++;
    return &file->contents;
}

static bool read_disk(Getting *getting, Error *error) {
    const char *text = buffer_text(&getting->work.name);
    CpmName pattern;
    CpmDisk disk;
    CpmListing listing;
    if (!cpm_name_parse_pattern(&pattern, strcmp(text, "*") == 0 ? "*.*" : text, 0, error) ||
        !drive_open_disk(&disk, drive_work_medium(&getting->work), error) ||
        !cpm_disk_list(&disk, &listing, error)) {
        return false;
    }
    size_t total = 0;
    for (const CpmFile *file = listing.files; file != listing.files + listing.count; file++) {
        if (!cpm_name_matches(&file->name, &pattern)) {
            continue;
        }
        total += file->size; // sparse files can claim far more than the disk holds
        if (total > MOST_BYTES) {
            return error_set(error, ERROR_BAD_INPUT, "the files come to more than %d MB",
                             MOST_BYTES >> 20);
        }
        Buffer *contents = add_file(getting, cpm_name_text(&file->name).text);
        if (!cpm_disk_read(&disk, &file->name, contents, error)) {
            return false;
        }
    }
    return getting->count > 0 || getting->none_will_do ||
           error_set(error, ERROR_BAD_INPUT, "no file matches '%s'", text);
}

static bool read_tape_file(Getting *getting, const Cas *cas, const CasFile *file, Error *error) {
    Buffer name = {0};
    cas_append_host_name(file, false, &name);
    const bool done = cas_get(cas, file, false, add_file(getting, buffer_text(&name)), error);
    buffer_free(&name);
    return done;
}

static bool read_tape(Getting *getting, const Cas *cas, Error *error) {
    const char *text = buffer_text(&getting->work.name);
    CasDirectory directory;
    cas_list(cas, &directory);
    if (strcmp(text, "*") != 0) {
        const CasFile *file = cas_find(&directory, TAPE_SIDES, text, error);
        return file != NULL && read_tape_file(getting, cas, file, error);
    }
    for (size_t i = 0; i < directory.count; i++) {
        if (!read_tape_file(getting, cas, &directory.files[i], error)) {
            return false;
        }
    }
    return getting->count > 0 || getting->none_will_do ||
           error_set(error, ERROR_BAD_INPUT, "it holds no files");
}

static bool read_files(Operation *operation, Database *database, Error *error) {
    (void)database;
    Getting *getting = (Getting *)operation;
    bool done;
    if (getting->work.drive == SLOT_TAPE) {
        Cas *cas = drive_read_tape(drive_work_medium(&getting->work), error);
        done = cas != NULL && read_tape(getting, cas, error);
        free(cas);
    } else {
        done = read_disk(getting, error);
    }
    return done || drive_work_blame(&getting->work, error);
}

static bool read_image(Operation *operation, Database *database, Error *error) {
    (void)database;
    static const char *const extensions[] = {[MEDIUM_FLOPPY] = "img",
                                             [MEDIUM_HARD_DISK] = "hda",
                                             [MEDIUM_TM_FLOPPY] = "dsk",
                                             [MEDIUM_TAPE] = "cas"};
    Getting *getting = (Getting *)operation;
    const Medium *medium = drive_work_medium(&getting->work);
    char name[sizeof "hard-disk1.hda"];
    snprintf(name, sizeof name, "%s.%s", media_slot_name(getting->work.drive),
             extensions[medium_kind(medium)]);
    Buffer *contents = add_file(getting, name);
    const char *dot = strrchr(buffer_text(&getting->work.name), '.');
    FloppyFileFormat format;
    floppy_file_format_named(dot != NULL ? dot + 1 : "", &format);
    const bool done = medium_kind(medium) == MEDIUM_FLOPPY
                          ? floppy_file_encode_as(medium, format, contents, error)
                          : medium_encode(medium, contents, error);
    return done || drive_work_blame(&getting->work, error);
}

static bool read_all_files(Operation *operation, Database *database, Error *error) {
    ((Getting *)operation)->none_will_do = true;
    return read_files(operation, database, error);
}

static bool read_screen(Operation *operation, Database *database, Error *error) {
    (void)database;
    Picture *picture = malloc(sizeof *picture);
    if (picture == NULL) {
        return error_no_memory(error);
    }
    machine_draw_picture(operation->machine, picture);
    const bool done =
        picture_encode_png(picture, add_file((Getting *)operation, "screenshot.png"), error);
    free(picture);
    return done;
}

static void end_getting(Operation *operation, const Error *failure) {
    Getting *getting = (Getting *)operation;
    getting->on_read(operation->context, getting->files, failure == NULL ? getting->count : 0,
                     failure);
    for (size_t i = 0; i < getting->count; i++) {
        buffer_free(&getting->files[i].contents);
    }
    drive_work_free(&getting->work);
}

static bool start(Target target, const OperationKind *kind, DriveWork request, FilesRead *on_read,
                  void *context, Error *error) {
    Getting *getting =
        drive_work_start(target, kind, &request, GET_PATIENCE_MS, NULL, context, error);
    if (getting != NULL) {
        getting->on_read = on_read;
    }
    return getting != NULL;
}

bool registry_get(Target target, MediaSlot drive, const char *pattern, FilesRead *on_read,
                  void *context, Error *error) {
    static const OperationKind kind = {sizeof(Getting), drive_work_is_quiet, drive_work_choose,
                                       read_files,      .end = end_getting,  .only_reads = true};
    return start(target, &kind, drive_work_request(drive, pattern, NULL), on_read, context, error);
}

bool registry_export(Target target, MediaSlot drive, const char *path, FilesRead *on_read,
                     void *context, Error *error) {
    static const OperationKind kind = {sizeof(Getting), drive_work_is_quiet, drive_work_choose,
                                       read_image,      .end = end_getting,  .only_reads = true};
    return start(target, &kind, drive_work_request(drive, path, NULL), on_read, context, error);
}

bool registry_get_all(Target target, MediaSlot drive, FilesRead *on_read, void *context,
                      Error *error) {
    static const OperationKind kind = {sizeof(Getting), drive_work_is_quiet, drive_work_choose,
                                       read_all_files,  .end = end_getting,  .only_reads = true};
    return start(target, &kind, drive_work_request(drive, "*", NULL), on_read, context, error);
}

bool registry_screenshot(Target target, FilesRead *on_read, void *context, Error *error) {
    static const OperationKind kind = {sizeof(Getting), .work = read_screen, .end = end_getting,
                                       .only_reads = true};
    return start(target, &kind, drive_work_request(DEFAULT_DRIVE, "", NULL), on_read, context,
                 error);
}
