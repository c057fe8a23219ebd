// The verbs for the BBS's file areas.
#include "server/control/bbs_order.h"

#include "machine/firmware/bbs/names.h"
#include "protocol/array.h"
#include "server/bbs/base.h"
#include "server/control/groups.h"

#include <fnmatch.h>
#include <stdio.h>
#include <strings.h>

static const BbsSetup *setup_of(const Order *order) {
    const BbsOrder *state = order->state;
    return setup_files_setup(state->rack->files);
}

// Word 1, as a number or a name.
static bool find_area(const Order *order, uint8_t *area, Error *error) {
    const char *word = order_word(order, 1);
    for (*area = 1; *area <= BBS_AREAS; ++*area) {
        const char *name = setup_of(order)->areas[*area - 1].name;
        char number[sizeof "255"];
        snprintf(number, sizeof number, "%u", *area);
        if (name[0] != '\0' && (strcmp(word, number) == 0 || strcasecmp(word, name) == 0)) {
            return true;
        }
    }
    return error_set(error, ERROR_BAD_INPUT, "the BBS has no file area '%s'", word);
}

static bool list_files(void *context, SharedDisk *disk, Error *error) {
    (void)error;
    Order *order = context;
    for (int slot = 0; slot < BBS_FILE_SLOTS; slot++) {
        BbsFile file;
        if (base_read_file(disk, slot, &file)) {
            buffer_printf(&order->output, "%2u  %-20s  %7u  %-12s  %s\n", file.area, file.name,
                          file.size, file.from, file.description);
        }
    }
    return true;
}

static bool files(Order *order, Error *error) {
    return order_edit_bbs(order, list_files, error);
}

static bool add_file(void *context, SharedDisk *disk, Error *error) {
    const Order *order = context;
    const char *rename = order_option(order, "as");
    const char *description = order_option(order, "about");
    const Buffer *contents = order_input(order, error);
    BbsFile file = {.from = "Sysop"};
    bbs_file_name(rename != NULL ? rename : order_word(order, 2), file.name);
    if (description != NULL &&
        !setup_fit_ascii(description, file.description, sizeof file.description, error)) {
        return error_set(error, error->kind, "--about %s", error->text);
    }
    return contents != NULL && find_area(order, &file.area, error) &&
           base_add_file(disk, &file, contents, setup_of(order)->file_space, error);
}

static bool put(Order *order, Error *error) {
    return order_edit_bbs(order, add_file, error);
}

static bool fetch_files(void *context, SharedDisk *disk, Error *error) {
    Order *order = context;
    const char *pattern = order_word(order, 2);
    uint8_t area;
    if (!find_area(order, &area, error)) {
        return false;
    }
    bool found = false;
    for (int slot = 0; slot < BBS_FILE_SLOTS; slot++) {
        BbsFile file;
        if (base_read_file(disk, slot, &file) && file.area == area &&
            fnmatch(pattern, file.name, FNM_CASEFOLD) == 0) {
            char name[BBS_FILE_NAME_SIZE]; // never a path, whatever a node has written
            Buffer contents = {0};
            bbs_file_name(file.name, name);
            base_append_contents(disk, slot, &file, &contents);
            control_message_add(&order->reply, FIELD_FILE, name, buffer_text(&contents),
                                contents.size);
            order->reply.failed |= contents.failed;
            buffer_free(&contents);
            found = true;
        }
    }
    return found || error_set(error, ERROR_BAD_INPUT, "area %u has no file %s", area, pattern);
}

static bool get(Order *order, Error *error) {
    return order_edit_bbs(order, fetch_files, error);
}

static const ControlVerb verbs[] = {
    {"bbs files", "", "list the files of all areas", 0, 0, .run = files},
    {"bbs put", "AREA FILE [--as NEW] [--about TEXT]", "add a file to an area", 2, 2,
     .options = {"as=", "about="}, .input_word = 2, .run = put},
    {"bbs get", "AREA FILE [DEST] [--force]", "copy out, to a file, a folder or -; FILE may hold *",
     2, 3, .options = {"force"}, .destination_word = 3, .run = get},
};

const VerbGroup bbs_file_verbs = {"The BBS's files", verbs, ARRAY_LENGTH(verbs)};
