#include "server/host/catalog.h"

#include "machine/media/system_disk.h"
#include "protocol/array.h"

#include <assert.h>
#include <stdlib.h>

enum { MAX_SETTINGS = 4 };

typedef struct {
    const char *title;
    const char *detail;
    struct {
        const char *name;
        const char *value;
    } settings[MAX_SETTINGS]; // machine options
} LobbyKind;

// Callers' scripts know a kind by its place, so new ones go at the end.
static const LobbyKind lobby_kinds[] = {
    {"P2000C with CoPower",
     "CP/M, with the 8088 serving drive M",
     {{"copower", "512"}, {"floppy2", MEDIUM_BLANK}}},
    {"P2000C", "CP/M, no 8088 board", {{"copower", "0"}, {"floppy2", MEDIUM_BLANK}}},
    {"P2000T", "BASIC and a blank tape, in colour", {{"model", "t"}, {"tape", MEDIUM_BLANK}}},
    {"P2000M", "BASIC and a blank tape, 80 columns", {{"model", "m"}, {"tape", MEDIUM_BLANK}}},
};
static_assert(ARRAY_LENGTH(lobby_kinds) <= CONFIG_MAX_KINDS, "too many kinds for the lobby");

bool machine_kind_open(MachineKind *kind, Switchboard *switchboard, const MachineOptions *options,
                       Error *error) {
    kind->blueprint = blueprint_load(options, error);
    if (kind->blueprint == NULL) {
        return false;
    }
    kind->blank_disk =
        medium_image_open(media_slot_kind(options->model, SLOT_FLOPPY1), MEDIUM_BLANK, error);
    if (kind->blank_disk == NULL) {
        return false;
    }
    kind->attachments = attachments_open(switchboard, blueprint_options(kind->blueprint), error);
    return kind->attachments != NULL;
}

bool machine_kind_close(MachineKind *kind, Error *error) {
    const bool done = attachments_close(kind->attachments, error);
    medium_image_release(kind->blank_disk);
    blueprint_free(kind->blueprint);
    return done;
}

static bool add_kind(Catalog *catalog, const MachineOptions *options, Error *error) {
    return machine_kind_open(&catalog->kinds[catalog->kind_count++], catalog->switchboard, options,
                             error);
}

static bool add_lobby_kind(Catalog *catalog, const LobbyKind *row, Error *error) {
    MachineOptions options = options_defaults();
    for (size_t i = 0; i < MAX_SETTINGS && row->settings[i].name != NULL; i++) {
        if (!options_set(&options, row->settings[i].name, row->settings[i].value, error)) {
            return false;
        }
    }
    catalog->kinds[catalog->kind_count] = (MachineKind){.title = row->title, .detail = row->detail};
    return add_kind(catalog, &options, error);
}

static bool fill(Catalog *catalog, const MachineOptions *options, const Config *config,
                 Error *error) {
    catalog->system_disk = system_disk_image(error);
    if (catalog->system_disk == NULL) {
        return false;
    }
    if (options != NULL) {
        catalog->has_lobby = config != NULL && !config->guests;
        catalog->kinds[0] = (MachineKind){.title = "This server's machine", .detail = ""};
        return add_kind(catalog, options, error);
    }
    catalog->has_lobby = true;
    for (size_t i = 0; i < config->kind_count; i++) {
        const ConfigKind *kind = &config->kinds[i];
        catalog->kinds[i] = (MachineKind){.title = kind->title, .detail = kind->detail};
        if (!add_kind(catalog, &kind->options, error)) {
            return config_blame_kind(config, i, error);
        }
    }
    for (size_t i = 0; config->kind_count == 0 && i < ARRAY_LENGTH(lobby_kinds); i++) {
        if (!add_lobby_kind(catalog, &lobby_kinds[i], error)) {
            return false;
        }
    }
    return true;
}

Catalog *catalog_open(Switchboard *switchboard, const MachineOptions *options, const Config *config,
                      Error *error) {
    Catalog *catalog = calloc(1, sizeof *catalog);
    if (catalog == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    catalog->switchboard = switchboard;
    if (!fill(catalog, options, config, error)) {
        catalog_close(catalog, error);
        catalog = NULL;
    }
    return catalog;
}

bool catalog_close(Catalog *catalog, Error *error) {
    if (catalog == NULL) {
        return true;
    }
    bool done = true;
    for (size_t i = 0; i < catalog->kind_count; i++) {
        done = machine_kind_close(&catalog->kinds[i], error) && done;
    }
    medium_image_release(catalog->system_disk);
    free(catalog);
    return done;
}
