#include "server/control/create.h"

#include "machine/media/medium_archive.h"
#include "server/log.h"
#include "server/store/folder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BLUEPRINT_FILE "blueprint"

// The server has a working folder of its own, and another at its next start.
static bool check_link(const char *line, Error *error) {
    LineSpec spec;
    return line == NULL || !line_spec_parse(line, &spec, error) || spec.kind != FAR_PTY ||
           spec.target[0] == '\0' || spec.target[0] == '/' ||
           error_set(error, ERROR_BAD_INPUT, "pty=%s: a named machine needs the whole path",
                     spec.target);
}

// The options borrow from the request.
static bool read_options(const ControlMessage *request, MachineOptions *options, Error *error) {
    *options = options_defaults();
    for (size_t i = 0; i < request->count; i++) {
        const ControlField *field = &request->fields[i];
        const char *name = buffer_text(&field->name);
        if (field->kind == FIELD_OPTION && options_form(name) != OPTION_UNKNOWN &&
            !options_set(options, name, buffer_text(&field->value), error)) {
            return false;
        }
    }
    if (!check_link(options->serial, error) || !check_link(options->printer_port, error)) {
        return false;
    }
    return !options->write_through ||
           error_set(error, ERROR_BAD_INPUT,
                     "--write-through: a named machine keeps its disks in the state folder; "
                     "'p2000 ctl export' writes them out");
}

static bool attach(ControlMessage *request, const char *name, Buffer *bytes, bool encoded) {
    control_message_add(request, FIELD_FILE, name, buffer_text(bytes), bytes->size);
    buffer_free(bytes);
    return encoded;
}

static bool make_printer_absolute(ControlMessage *request, const char *printer, Error *error) {
    if (printer == NULL || printer[0] == '/') {
        return true;
    }
    Path here;
    Path path;
    if (getcwd(here.text, sizeof here.text) == NULL) {
        return error_set(error, ERROR_BAD_INPUT, "--printer: %s", strerror(errno));
    }
    if (!folder_join(here.text, printer, &path, error)) {
        return false;
    }
    control_message_add_text(request, FIELD_OPTION, "printer", path.text);
    return true;
}

bool create_prepare(ControlMessage *request, Error *error) {
    MachineOptions options;
    Blueprint *blueprint =
        read_options(request, &options, error) ? blueprint_load(&options, error) : NULL;
    Buffer bytes = {0};
    bool done = blueprint != NULL &&
                attach(request, BLUEPRINT_FILE, &bytes, blueprint_encode(blueprint, &bytes, error));
    for (MediaSlot slot = 0; done && slot < SLOT_COUNT; slot++) {
        const MediumImage *image = blueprint_image(blueprint, slot);
        done = image == NULL || attach(request, media_slot_name(slot), &bytes,
                                       medium_image_encode(image, &bytes, error));
    }
    blueprint_free(blueprint);
    return done && make_printer_absolute(request, options.printer, error);
}

typedef struct {
    Order *order;
    MachineOptions options;
    StoreJob job;
    Lease lease;
} Creation;

static Blueprint *unpack(const Creation *creation, Error *error) {
    const ControlMessage *request = &creation->order->request;
    const ControlField *kind = control_message_find(request, FIELD_FILE, BLUEPRINT_FILE);
    bool done =
        kind != NULL || error_set(error, ERROR_BAD_INPUT, "the request lacks its blueprint");
    MediumImage *images[SLOT_COUNT] = {0};
    for (MediaSlot slot = 0; done && slot < SLOT_COUNT; slot++) {
        const ControlField *file = control_message_find(request, FIELD_FILE, media_slot_name(slot));
        if (file != NULL) {
            images[slot] = medium_image_decode(file->value.bytes, file->value.size, error);
            done = images[slot] != NULL;
        }
    }
    Blueprint *blueprint = done ? blueprint_decode(kind->value.bytes, kind->value.size,
                                                   &creation->options, images, error)
                                : NULL;
    for (MediaSlot slot = 0; slot < SLOT_COUNT; slot++) {
        medium_image_release(images[slot]);
    }
    return blueprint;
}

static bool insert(void *context, Database *database, Error *error) {
    const Creation *creation = context;
    Blueprint *blueprint = unpack(creation, error);
    const NewMachine machine = {.name = order_word(creation->order, 1),
                                .blueprint = blueprint,
                                .media_names = creation->options.media,
                                .serial = creation->options.serial,
                                .printer_port = creation->options.printer_port,
                                .printer = creation->options.printer,
                                .keep_running =
                                    order_option(creation->order, "keep-running") != NULL};
    const bool done = blueprint != NULL && registry_insert(database, &machine, error);
    blueprint_free(blueprint);
    return done;
}

static void on_started(void *context, Hosted *hosted, const Error *failure) {
    (void)hosted;
    Creation *creation = context;
    registry_release(&creation->lease);
    order_finish(creation->order, failure);
}

static void on_inserted(void *context, const Error *failure) {
    Creation *creation = context;
    Order *order = creation->order;
    Error error;
    creation->lease = (Lease){.on_ready = on_started, .context = creation};
    if (failure != NULL) {
        order_finish(order, failure);
        return;
    }
    log_event("machine %s is created", order_word(order, 1));
    if (!registry_acquire(order->services->registry, order_word(order, 1), &creation->lease,
                          &error)) {
        order_finish(order, &error);
    }
}

// A machine starts even without them, so a mistake in these must be caught now.
static bool try_attachments(const Order *order, const MachineOptions *options, Error *error) {
    Attachments *attachments =
        attachments_open(order->services->catalog->switchboard, options, error);
    return attachments != NULL && attachments_close(attachments, error);
}

bool create_run(Order *order, Error *error) {
    Creation *creation = order->state = calloc(1, sizeof *creation);
    if (creation == NULL) {
        return error_no_memory(error);
    }
    if (!read_options(&order->request, &creation->options, error) ||
        !try_attachments(order, &creation->options, error)) {
        return false;
    }
    creation->order = order;
    creation->job = (StoreJob){.work = insert, .on_done = on_inserted, .context = creation};
    store_submit(order->services->store, &creation->job);
    return true;
}
