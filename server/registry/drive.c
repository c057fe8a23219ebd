#include "server/registry/drive.h"

#include "server/clock.h"

#include <stdlib.h>

// A tape stands still for a moment between two steps of one command.
enum { DISK_QUIET_MS = 100, TAPE_QUIET_MS = 700 };

DriveWork drive_work_request(MediaSlot drive, const char *name, const Buffer *contents) {
    DriveWork request = {.drive = drive};
    buffer_append_text(&request.name, name);
    if (contents != NULL) {
        buffer_append(&request.contents, buffer_text(contents), contents->size);
    }
    return request;
}

void drive_work_free(DriveWork *work) {
    buffer_free(&work->name);
    buffer_free(&work->contents);
}

void *drive_work_start(Target target, const OperationKind *kind, DriveWork *request,
                       unsigned patience_ms, Completion *on_done, void *context, Error *error) {
    const bool whole =
        !(request->name.failed || request->contents.failed) || error_no_memory(error);
    DriveWork *work = whole ? operation_start(target, kind, on_done, context, error) : NULL;
    if (work == NULL) {
        drive_work_free(request);
        return NULL;
    }
    work->drive = request->drive;
    work->name = request->name;
    work->contents = request->contents;
    work->operation.deadline_ns = uv_hrtime() + patience_ms * MILLISECOND_NS;
    return work;
}

// Drive A is the first of the boot ROM's choices that holds a medium.
MediaSlot drive_resolve(Machine *machine, MediaSlot drive) {
    if (drive != DEFAULT_DRIVE) {
        return drive;
    }
    if (machine_board(machine) == NULL) {
        return SLOT_TAPE;
    }
    if (machine_medium(machine, SLOT_FLOPPY1) != NULL) {
        return SLOT_FLOPPY1;
    }
    if (machine_medium(machine, SLOT_HARD_DISK1) != NULL) {
        return SLOT_HARD_DISK1;
    }
    return machine_medium(machine, SLOT_FLOPPY2) != NULL ? SLOT_FLOPPY2 : SLOT_FLOPPY1;
}

bool drive_work_choose(Operation *operation, Error *error) {
    DriveWork *work = (DriveWork *)operation;
    work->drive = drive_resolve(operation->machine, work->drive);
    return options_check_slot(blueprint_options(operation->blueprint), work->drive, error) &&
           (machine_medium(operation->machine, work->drive) != NULL ||
            error_set(error, ERROR_BAD_INPUT, "nothing is in the drive '%s'",
                      media_slot_name(work->drive)));
}

bool drive_work_may_swap(const Operation *operation, Error *error) {
    return !blueprint_options(operation->blueprint)->write_through ||
           error_set(error, ERROR_BAD_INPUT,
                     "this machine writes through to the server's files, so its media stay");
}

bool drive_work_is_quiet(Operation *operation, Machine *machine) {
    DriveWork *work = (DriveWork *)operation;
    const MediaSlot drive = drive_resolve(machine, work->drive);
    const Medium *medium = machine_medium(machine, drive);
    if (medium == NULL) {
        return true;
    }
    if (drive == SLOT_TAPE && machine_tape_is_moving(machine)) {
        work->stillness = (Stillness){0};
        return false;
    }
    return stillness_lasts(&work->stillness, machine, medium_revision(medium),
                           drive == SLOT_TAPE ? TAPE_QUIET_MS : DISK_QUIET_MS);
}

Medium *drive_work_medium(const DriveWork *work) {
    return work->operation.capture.shelf.drives.in[work->drive];
}

bool drive_work_blame(const DriveWork *work, Error *error) {
    return error_set(error, error->kind, "%s: %s", media_slot_name(work->drive), error->text);
}

Cas *drive_read_tape(const Medium *tape, Error *error) {
    Cas *cas = calloc(1, sizeof *cas);
    Buffer file = {0};
    const bool done = (cas != NULL || error_no_memory(error)) &&
                      medium_encode(tape, &file, error) &&
                      cas_decode(cas, file.bytes, file.size, error);
    buffer_free(&file);
    if (!done) {
        free(cas);
        return NULL;
    }
    return cas;
}

bool drive_open_disk(CpmDisk *disk, Medium *medium, Error *error) {
    return medium_kind(medium) != MEDIUM_TM_FLOPPY
               ? cpm_disk_open(disk, medium, NULL, error)
               : error_set(error, ERROR_BAD_INPUT,
                           "files go to and from a P2000T or M by tape, and its disks only whole");
}
