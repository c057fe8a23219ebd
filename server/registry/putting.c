// Files and media into a running machine. Each change is first made to a capture and saved, so the
// machine gets it only once it is on disk.
#include "server/registry/drive.h"

#include "machine/media/medium_archive.h"
#include "machine/media/tape/cas_copy.h"

#include <stdlib.h>
#include <string.h>

enum { PUT_PATIENCE_MS = 5000 };

typedef struct {
    DriveWork work;
    CpmMoment moment;
    bool replacing;
    bool discard;
    uint64_t upload_limit;
    uint32_t uploaded_bytes;
    Medium *incoming; // for the drive, in place of what it holds
    uint32_t number;  // which that, or a tape with a new file, gets on the shelf
    uint32_t old_number;
} Putting;

// One that is as it came in can be had again.
static const ShelfDisk *find_dispensable(const Shelf *shelf, MediaSlot drive) {
    const ShelfDisk *disk;
    for (size_t i = 0; (disk = shelf_choice(shelf, drive, i)) != NULL; i++) {
        if (shelf_drive_of(shelf, disk) == SLOT_COUNT && !medium_modified(disk->medium)) {
            break;
        }
    }
    return disk;
}

// Takes the medium, which may be NULL, even if it fails. `machine` is NULL for a capture's shelf.
static bool change_medium(const Putting *putting, Shelf *shelf, Machine *machine, Medium *medium,
                          Error *error) {
    const MediaSlot drive = putting->work.drive;
    const ShelfDisk *old = shelf_disk_in(shelf, drive);
    shelf_insert(shelf, drive, NULL);
    const ShelfDisk *unwanted = putting->discard ? old : NULL;
    if (unwanted == NULL && medium != NULL && !shelf_has_room(shelf, drive)) {
        unwanted = find_dispensable(shelf, drive);
        if (unwanted == NULL) {
            shelf_insert(shelf, drive, old);
            medium_destroy(medium);
            return error_set(
                error, ERROR_BAD_INPUT,
                "the machine has %d such media, all in use or written to; %s", SHELF_MAX_DISKS,
                putting->upload_limit != 0 ? "discard one first"
                                           : "--discard throws away the one that comes out");
        }
    }
    if (machine != NULL) {
        drives_load(&shelf->drives, machine);
    }
    if (unwanted != NULL) {
        shelf_discard(shelf, unwanted);
    }
    if (medium != NULL) {
        ShelfDisk *disk = shelf_add(shelf, medium, buffer_text(&putting->work.name));
        disk->number = putting->number;
        disk->uploaded_bytes = putting->uploaded_bytes;
        shelf_insert(shelf, drive, disk);
    }
    return true;
}

static void reserve_number(Putting *putting) {
    putting->number = ++hosted_shelf(putting->work.operation.hosted)->last_number;
}

static void end_putting(Operation *operation, const Error *failure) {
    (void)failure;
    Putting *putting = (Putting *)operation;
    medium_destroy(putting->incoming);
    drive_work_free(&putting->work);
}

static bool begin_insertion(Operation *operation, Error *error) {
    Putting *putting = (Putting *)operation;
    reserve_number(putting);
    return drive_work_may_swap(operation, error) &&
           options_check_slot(blueprint_options(operation->blueprint), putting->work.drive, error);
}

// A small file may unpack to a whole disk.
static bool weigh_upload(Putting *putting, Error *error) {
    Buffer stored = {0};
    const bool done = medium_image_encode(medium_image(putting->incoming), &stored, error);
    const size_t sent = putting->work.contents.size;
    putting->uploaded_bytes = (uint32_t)(stored.size > sent ? stored.size : sent);
    buffer_free(&stored);
    return done;
}

static bool keep_insertion(Putting *putting, Database *database, Error *error) {
    Operation *operation = &putting->work.operation;
    const uint64_t limit = putting->upload_limit;
    if (database != NULL) {
        return stored_machine_save(database, &operation->capture, NULL, error) &&
               (limit == 0 || operation_check_limit(operation, database, error));
    }
    return limit == 0 || shelf_uploaded_bytes(&operation->capture.shelf) <= limit ||
           error_set(error, ERROR_FAILED, "the storage limit of %ju KB is reached; discard a disk",
                     (uintmax_t)limit >> 10);
}

static bool insert_in_capture(Operation *operation, Database *database, Error *error) {
    Putting *putting = (Putting *)operation;
    Shelf *shelf = &operation->capture.shelf;
    const char *path = buffer_text(&putting->work.name);
    const MediumKind kind = media_slot_kind(shelf->model, putting->work.drive);
    Medium *copy = NULL;
    const bool uploaded = putting->upload_limit != 0;
    if (uploaded || strcmp(path, MEDIUM_NONE) != 0) {
        putting->incoming = !uploaded && strcmp(path, MEDIUM_BLANK) == 0
                                ? medium_open(kind, path, error)
                                : medium_decode(kind, &putting->work.contents, error);
        copy = putting->incoming != NULL && (!uploaded || weigh_upload(putting, error))
                   ? medium_copy(putting->incoming, error)
                   : NULL;
        if (copy == NULL) {
            return error_set(error, error->kind, "%s: %s", path, error->text);
        }
        const MachineOptions *options = blueprint_options(operation->blueprint);
        medium_set_write_protected(copy, options->read_only[putting->work.drive]);
        medium_set_write_protected(putting->incoming, medium_write_protected(copy));
    }
    return change_medium(putting, shelf, NULL, copy, error) &&
           keep_insertion(putting, database, error);
}

static bool insert_in_machine(Operation *operation, Error *error) {
    Putting *putting = (Putting *)operation;
    const bool done = change_medium(putting, hosted_shelf(operation->hosted), operation->machine,
                                    putting->incoming, error);
    putting->incoming = NULL;
    hosted_load_drives(operation->hosted);
    hosted_obey(operation->hosted);
    return done;
}

bool registry_insert_medium(Target target, const Insertion *insertion, Completion *on_done,
                            void *context, Error *error) {
    static const OperationKind kind = {.size = sizeof(Putting),
                                       .begin = begin_insertion,
                                       .work = insert_in_capture,
                                       .conclude = insert_in_machine,
                                       .end = end_putting};
    DriveWork request = drive_work_request(insertion->drive, insertion->path, insertion->contents);
    Putting *putting = drive_work_start(target, &kind, &request, 0, on_done, context, error);
    if (putting != NULL) {
        putting->discard = insertion->discard;
        putting->upload_limit = insertion->upload_limit;
    }
    return putting != NULL;
}

// A disk or a name that will not do is ready at once, to be refused.
static bool is_ready_for_file(Operation *operation, Machine *machine) {
    Putting *putting = (Putting *)operation;
    const MediaSlot drive = drive_resolve(machine, putting->work.drive);
    Medium *medium = machine_medium(machine, drive);
    if (drive == SLOT_TAPE) {
        return drive_work_is_quiet(operation, machine);
    }
    Error error;
    CpmDisk disk;
    CpmName name;
    if (medium == NULL || !drive_open_disk(&disk, medium, &error) ||
        !cpm_name_from_path(&name, buffer_text(&putting->work.name), 0, &error)) {
        return true;
    }
    putting->replacing = cpm_disk_has(&disk, &name);
    putting->moment =
        cpm_guest_moment(&putting->work.stillness, machine, drive, &disk, putting->replacing);
    return putting->moment != CPM_NOT_NOW;
}

static bool begin_put(Operation *operation, Error *error) {
    Putting *putting = (Putting *)operation;
    if (!drive_work_choose(operation, error)) {
        return false;
    }
    if (putting->work.drive == SLOT_TAPE) {
        reserve_number(putting);
        return !machine_tape_is_moving(operation->machine) ||
               error_set(error, ERROR_FAILED, "the tape is running; try again when it has stopped");
    }
    return !operation->timed_out ||
           error_set(error, ERROR_FAILED, "%s; try again when the guest is at the CP/M prompt",
                     putting->replacing ? "a program may have the old file open"
                                        : "a program may be writing to the disk");
}

static bool put_on_disk(const DriveWork *work, Error *error) {
    CpmDisk disk;
    CpmName name;
    return cpm_name_from_path(&name, buffer_text(&work->name), 0, error) &&
           ((drive_open_disk(&disk, drive_work_medium(work), error) &&
             cpm_disk_write(&disk, &name, buffer_text(&work->contents), work->contents.size,
                            error)) ||
            drive_work_blame(work, error));
}

// A tape is recorded anew, so the store must see it as another medium.
static bool put_on_tape(Putting *putting, Error *error) {
    const DriveWork *work = &putting->work;
    Shelf *shelf = &putting->work.operation.capture.shelf;
    CasPut put = {.side = shelf->drives.tape_side};
    cas_name_from_path(put.name, buffer_text(&work->name));
    Cas *cas = drive_read_tape(drive_work_medium(work), error);
    Buffer file = {0};
    Medium *tape = NULL;
    if (cas == NULL) {
        drive_work_blame(work, error);
    } else if (!cas_put(cas, &put, &work->contents, error)) {
        error_format(error, error->kind, "%s: %s", buffer_text(&work->name), error->text);
    } else if (cas_encode(cas, &file, error)) {
        tape = medium_decode(MEDIUM_TAPE, &file, error);
    }
    free(cas);
    buffer_free(&file);
    if (tape == NULL) {
        return false;
    }
    medium_exchange(drive_work_medium(work), tape);
    medium_destroy(tape);
    shelf->disks[shelf_disk_in(shelf, SLOT_TAPE) - shelf->disks].number = putting->number;
    return true;
}

static bool put_in_capture(Operation *operation, Database *database, Error *error) {
    Putting *putting = (Putting *)operation;
    putting->old_number = shelf_disk_in(&operation->capture.shelf, putting->work.drive)->number;
    const bool done = putting->work.drive == SLOT_TAPE ? put_on_tape(putting, error)
                                                       : put_on_disk(&putting->work, error);
    return done && operation_save(operation, database, error);
}

// By taking it out and putting it back.
static void rewind_tape(const Shelf *shelf, Machine *machine) {
    Drives without_tape = shelf->drives;
    without_tape.in[SLOT_TAPE] = NULL;
    drives_load(&without_tape, machine);
    drives_load(&shelf->drives, machine);
}

// The menu may have taken the medium out meanwhile, so it goes by its number.
static bool put_in_machine(Operation *operation, Error *error) {
    (void)error;
    Putting *putting = (Putting *)operation;
    const MediaSlot drive = putting->work.drive;
    Shelf *shelf = hosted_shelf(operation->hosted);
    ShelfDisk *disk = shelf->disks;
    while (disk->number != putting->old_number) {
        disk++;
    }
    medium_exchange(disk->medium, drive_work_medium(&putting->work));
    if (drive == SLOT_TAPE) {
        disk->number = putting->number;
        rewind_tape(shelf, operation->machine);
    } else if (shelf_drive_of(shelf, disk) == drive) {
        cpm_guest_tell(operation->machine, drive, putting->moment);
    }
    return true;
}

bool registry_put(Target target, MediaSlot drive, const char *path, const Buffer *contents,
                  Completion *on_done, void *context, Error *error) {
    static const OperationKind kind = {.size = sizeof(Putting),
                                       .is_ready = is_ready_for_file,
                                       .begin = begin_put,
                                       .work = put_in_capture,
                                       .conclude = put_in_machine,
                                       .end = end_putting};
    DriveWork request = drive_work_request(drive, path, contents);
    return drive_work_start(target, &kind, &request, PUT_PATIENCE_MS, on_done, context, error) !=
           NULL;
}
