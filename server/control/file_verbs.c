// The verbs that move files and media.
#include "server/control/groups.h"

#include "protocol/array.h"
#include "server/registry/files.h"

#include <stdio.h>
#include <string.h>

static bool read_drive_option(const Order *order, MediaSlot *drive, Error *error) {
    const char *name = order_option(order, "drive");
    *drive = DEFAULT_DRIVE;
    return name == NULL || media_slot_parse(name, drive, error) ||
           error_set(error, error->kind, "--drive: %s", error->text);
}

static Target target_of(const Order *order) {
    return registry_target(order->services->registry, order_word(order, 1));
}

static bool put(Order *order, Error *error) {
    const Buffer *contents = order_input(order, error);
    const char *rename = order_option(order, "as");
    MediaSlot drive;
    return contents != NULL && read_drive_option(order, &drive, error) &&
           registry_put(target_of(order), drive, rename != NULL ? rename : order_word(order, 2),
                        contents, order_finish, order, error);
}

static void on_read(void *context, const GuestFile *files, size_t count, const Error *failure) {
    Order *order = context;
    for (size_t i = 0; i < count; i++) {
        control_message_add(&order->reply, FIELD_FILE, files[i].name,
                            buffer_text(&files[i].contents), files[i].contents.size);
    }
    order_finish(order, failure);
}

static bool get(Order *order, Error *error) {
    MediaSlot drive;
    return read_drive_option(order, &drive, error) &&
           registry_get(target_of(order), drive, order_word(order, 2), on_read, order, error);
}

static bool export_image(Order *order, Error *error) {
    MediaSlot drive;
    return media_slot_parse(order_word(order, 2), &drive, error) &&
           registry_export(target_of(order), drive, order_word(order, 3), on_read, order, error);
}

static bool read_insertion(const ControlMessage *request, Insertion *insertion, Error *error) {
    const char *text = control_message_word(request, 2);
    const char *equals = strchr(text, '=');
    if (equals == NULL || equals[1] == '\0') {
        return error_set(error, ERROR_BAD_INPUT,
                         "expected DRIVE=FILE, as in floppy1=work.imd, not '%s'", text);
    }
    char drive[32];
    snprintf(drive, sizeof drive, "%.*s", (int)(equals - text), text);
    *insertion = (Insertion){.path = equals + 1,
                             .discard = control_message_option(request, "discard") != NULL};
    return media_slot_parse(drive, &insertion->drive, error);
}

static bool names_a_file(const Insertion *insertion) {
    return strcmp(insertion->path, MEDIUM_BLANK) != 0 && strcmp(insertion->path, MEDIUM_NONE) != 0;
}

static bool send_image(ControlMessage *request, Error *error) {
    Insertion insertion;
    return read_insertion(request, &insertion, error) &&
           (!names_a_file(&insertion) || verb_attach_file(request, insertion.path, error));
}

static bool insert(Order *order, Error *error) {
    Insertion insertion;
    if (!read_insertion(&order->request, &insertion, error)) {
        return false;
    }
    if (names_a_file(&insertion)) {
        insertion.contents = order_input(order, error);
        if (insertion.contents == NULL) {
            return false;
        }
    }
    return registry_insert_medium(target_of(order), &insertion, order_finish, order, error);
}

static const ControlVerb verbs[] = {
    {"put", "NAME FILE [--drive DRIVE] [--as NEW]",
     "copy a file to drive A, or a listing to the tape", 2, 2, .options = {"drive=", "as="},
     .input_word = 2, .run = put},
    {"get", "NAME FILE [DEST] [--drive DRIVE] [--force]",
     "copy out, to a file, a folder or -; FILE may hold *", 2, 3, .options = {"drive=", "force"},
     .destination_word = 3, .run = get},
    {"insert", "NAME DRIVE=FILE [--discard]", "change a disk or tape; FILE may be blank or none", 2,
     2, .options = {"discard"}, .prepare = send_image, .run = insert},
    {"export", "NAME DRIVE FILE", "write an image of what is in floppy1, tape, ...", 3, 3,
     .options = {"force"}, .destination_word = 3, .run = export_image},
};

const VerbGroup file_verbs = {"Files and media", verbs, ARRAY_LENGTH(verbs)};
