#include "server/attach/attachments.h"

#include "machine/line_signals.h"
#include "machine/media/medium.h"
#include "server/attach/image_saver.h"
#include "server/attach/printer.h"
#include "server/lines/outlet.h"

#include <stdlib.h>
#include <string.h>

// Each part is NULL unless the options ask for it.
struct Attachments {
    const MachineOptions *options;
    Printer *printer;
    Outlet *outlets[LINE_COUNT];
    ImageSaver *saver;
    size_t hookup_count;
};

struct Hookup {
    Attachments *attachments;
    Machine *machine;
    Cable *cables[LINE_COUNT];
    PrintJob job;
    bool keeps_printout;
    Channel printout;
};

static bool open_parts(Attachments *attachments, Switchboard *switchboard, Error *error) {
    const MachineOptions *options = attachments->options;
    if (options->write_through) {
        attachments->saver = image_saver_open(options, error);
        if (attachments->saver == NULL) {
            return false;
        }
    }
    const char *const specs[] = {
        [LINE_SERIAL] = options->serial, [LINE_PRINTER] = options->printer_port};
    for (MachineLine line = 0; line < LINE_COUNT; line++) {
        if (specs[line] == NULL) {
            continue;
        }
        attachments->outlets[line] = outlet_open(switchboard, line, specs[line], error);
        if (attachments->outlets[line] == NULL) {
            return false;
        }
    }
    if (options->printer != NULL) {
        const Config *config = switchboard->config;
        attachments->printer = printer_open(
            options->printer, config != NULL ? config->printer_size : UINT64_MAX, error);
        return attachments->printer != NULL;
    }
    return true;
}

Attachments *attachments_open(Switchboard *switchboard, const MachineOptions *options,
                              Error *error) {
    Attachments *attachments = calloc(1, sizeof *attachments);
    if (attachments == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    attachments->options = options;
    if (!open_parts(attachments, switchboard, error)) {
        attachments_close(attachments, error);
        return NULL;
    }
    return attachments;
}

bool attachments_close(Attachments *attachments, Error *error) {
    if (attachments == NULL) {
        return true;
    }
    for (MachineLine line = 0; line < LINE_COUNT; line++) {
        outlet_close(attachments->outlets[line]);
    }
    const bool printed = attachments->printer == NULL || printer_close(attachments->printer, error);
    const bool saved = attachments->saver == NULL || image_saver_close(attachments->saver, error);
    free(attachments);
    return printed && saved;
}

void attachments_announce(const Attachments *attachments) {
    for (MachineLine line = 0; line < LINE_COUNT; line++) {
        if (attachments->outlets[line] != NULL) {
            outlet_announce(attachments->outlets[line]);
        }
    }
}

Hookup *hookup_create(Attachments *attachments, Machine *machine, Error *error) {
    if (attachments->saver != NULL && attachments->hookup_count > 0) {
        error_format(error, ERROR_FAILED,
                     "the machine is busy: its disks take one caller at a time");
        return NULL;
    }
    Hookup *hookup = calloc(1, sizeof *hookup);
    if (hookup == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    if (attachments->saver != NULL && !image_saver_follow(attachments->saver, machine, error)) {
        free(hookup);
        return NULL;
    }
    hookup->attachments = attachments;
    channel_init(&hookup->printout, PRINTOUT_BYTES);
    for (MachineLine line = 0; line < LINE_COUNT; line++) {
        Outlet *outlet = attachments->outlets[line];
        hookup->cables[line] = outlet != NULL ? outlet_lend(outlet) : NULL;
    }
    attachments->hookup_count++;
    hookup_move(hookup, machine);
    return hookup;
}

void hookup_move(Hookup *hookup, Machine *machine) {
    hookup->machine = machine;
    for (MachineLine line = 0; line < LINE_COUNT; line++) {
        Cable *cable = hookup->cables[line];
        const bool prints = line == LINE_PRINTER &&
                            (hookup->attachments->printer != NULL || hookup->keeps_printout);
        machine_connect_line(machine, line, cable != NULL || prints);
        if (cable != NULL) {
            cable_plug(cable, machine);
        } else {
            machine_set_line_inputs(machine, line, LINE_INPUTS_ALL_ON);
        }
    }
}

void hookup_destroy(Hookup *hookup) {
    if (hookup == NULL) {
        return;
    }
    Attachments *attachments = hookup->attachments;
    hookup_serve(hookup);
    if (attachments->printer != NULL) {
        printer_submit(attachments->printer, &hookup->job);
    }
    if (attachments->saver != NULL) {
        image_saver_release(attachments->saver);
    }
    for (MachineLine line = 0; line < LINE_COUNT; line++) {
        if (hookup->cables[line] != NULL) {
            outlet_take_back(attachments->outlets[line], hookup->cables[line]);
        }
    }
    attachments->hookup_count--;
    channel_free(&hookup->printout);
    free(hookup);
}

void hookup_keep_printout(Hookup *hookup) {
    hookup->keeps_printout = hookup->cables[LINE_PRINTER] == NULL;
    if (hookup->keeps_printout) {
        machine_connect_line(hookup->machine, LINE_PRINTER, true);
    }
}

Channel *hookup_printout(Hookup *hookup) {
    return &hookup->printout;
}

static void serve_printer(Hookup *hookup) {
    Printer *printer = hookup->attachments->printer;
    uint8_t bytes[1024];
    size_t size;
    while ((printer == NULL || printer_has_room(printer)) &&
           (size = machine_read_line(hookup->machine, LINE_PRINTER, bytes, sizeof bytes)) > 0) {
        const size_t room = hookup->keeps_printout ? channel_room(&hookup->printout) : 0;
        channel_write(&hookup->printout, bytes, size < room ? size : room);
        if (printer != NULL) {
            print_job_add(&hookup->job, bytes, size);
        }
    }
    if (printer != NULL) {
        printer_serve(printer, &hookup->job);
    }
}

void hookup_serve(Hookup *hookup) {
    const Attachments *attachments = hookup->attachments;
    if (attachments->printer != NULL || hookup->keeps_printout) {
        serve_printer(hookup);
    }
    for (MachineLine line = 0; line < LINE_COUNT; line++) {
        if (hookup->cables[line] != NULL) {
            cable_serve(hookup->cables[line], hookup->machine);
        }
    }
    if (attachments->saver != NULL) {
        image_saver_serve(attachments->saver);
    }
}

static bool any_cable(const Hookup *hookup, bool (*holds)(const Cable *cable)) {
    for (MachineLine line = 0; line < LINE_COUNT; line++) {
        if (hookup->cables[line] != NULL && holds(hookup->cables[line])) {
            return true;
        }
    }
    return false;
}

bool hookup_is_active(const Hookup *hookup) {
    return any_cable(hookup, cable_is_active);
}

bool hookup_awaits_party(const Hookup *hookup) {
    return any_cable(hookup, cable_awaits_party);
}

void hookup_set_waker(Hookup *hookup, void (*wake)(void *context), void *context) {
    for (MachineLine line = 0; line < LINE_COUNT; line++) {
        if (hookup->cables[line] != NULL) {
            cable_set_waker(hookup->cables[line], wake, context);
        }
    }
}

Cable *hookup_cable(const Hookup *hookup, MachineLine line) {
    return hookup->cables[line];
}

bool hookup_insert(Hookup *hookup, MediaSlot slot, const char *name, Error *error) {
    ImageSaver *saver = hookup->attachments->saver;
    if (saver != NULL && !image_saver_prepare(saver, slot, name, error)) {
        return false;
    }
    Medium *medium = NULL;
    if (strcmp(name, MEDIUM_NONE) != 0) {
        medium =
            medium_open(media_slot_kind(hookup->attachments->options->model, slot), name, error);
        if (medium == NULL) {
            return false;
        }
        medium_set_write_protected(medium, hookup->attachments->options->read_only[slot]);
    }
    const bool done = machine_swap_medium(hookup->machine, slot, &medium, error);
    if (done && saver != NULL) {
        image_saver_replace(saver, slot, name, machine_medium(hookup->machine, slot));
    }
    medium_destroy(medium);
    return done;
}
