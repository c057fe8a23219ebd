#include "server/registry/stored_machine.h"

#include "machine/snapshot.h"

bool capture_take(Capture *capture, int64_t id, Hosted *hosted, Error *error) {
    capture->id = id;
    capture->speed = hosted_speed(hosted);
    return shelf_copy(hosted_shelf(hosted), &capture->shelf, error);
}

void capture_free(Capture *capture) {
    shelf_free(&capture->shelf, NULL);
}

bool stored_machine_save(Database *database, const Capture *capture, const Machine *machine,
                         Error *error) {
    Buffer state = {0};
    const bool done =
        (machine == NULL || snapshot_save(machine, SNAPSHOT_WITHOUT_TRACKS, &state, error)) &&
        (SQL_RUN(database,
                 "UPDATE machines SET speed = ?, tape_side = ?, suspended = ? WHERE id = ?",
                 sql_real(capture->speed), sql_integer(capture->shelf.drives.tape_side),
                 sql_bytes(state.bytes, state.size), sql_integer(capture->id)) == 1 ||
         error_set(error, ERROR_FAILED, "the machine was removed")) &&
        stored_shelf_save(database, capture->id, &capture->shelf, error);
    buffer_free(&state);
    return done;
}

int64_t stored_machine_find(Database *database, const char *name, Error *error) {
    const int64_t id =
        SQL_INTEGER(database, "SELECT id FROM machines WHERE name = ?", sql_text(name));
    if (id == 0) {
        error_format(error, ERROR_BAD_INPUT, "no machine is called '%s'", name);
    }
    return id;
}

static int64_t bytes_of_owner(Database *database, int64_t owner) {
    return SQL_INTEGER(database, "SELECT sum" MACHINE_STORED_BYTES " FROM machines WHERE owner = ?",
                       sql_integer(owner));
}

bool stored_machine_check_limit(Database *database, int64_t id, int64_t limit, Error *error) {
    const int64_t owner =
        SQL_INTEGER(database, "SELECT owner FROM machines WHERE id = ?", sql_integer(id));
    return limit == 0 || bytes_of_owner(database, owner) <= limit ||
           error_set(
               error, ERROR_FAILED,
               "the owner's storage limit of %jd KB is reached; delete a snapshot or a machine",
               (intmax_t)limit >> 10);
}

const Cartridge *stored_machine_cartridge(Query *row, int column, Cartridge *room) {
    size_t size;
    const uint8_t *bytes = query_bytes(row, column, &size);
    return size > 0 && cartridge_decode(room, bytes, size, &(Error){0}) ? room : NULL;
}

// With no shelf, it is switched on with empty drives.
static Machine *make_machine(const Blueprint *blueprint, const Cartridge *cartridge,
                             const Shelf *shelf, const uint8_t *state, size_t size, Error *error) {
    Blueprint *own = NULL;
    if (cartridge != NULL) {
        blueprint = own = blueprint_with_cartridge(blueprint, cartridge, error);
    }
    if (blueprint == NULL) {
        return NULL;
    }
    Machine *machine = shelf != NULL
                           ? snapshot_restore(blueprint, state, size, shelf->drives.in, error)
                           : machine_create(blueprint, error);
    if (machine != NULL) {
        machine_keep_blueprint(machine, own);
    } else {
        blueprint_free(own);
    }
    return machine;
}

Machine *stored_machine_boot(const Blueprint *blueprint, const Cartridge *cartridge,
                             const Shelf *shelf, Error *error) {
    for (MediaSlot drive = 0; drive < SLOT_COUNT; drive++) {
        const Medium *medium = shelf->drives.in[drive];
        if (medium != NULL &&
            !blueprint_check_medium(blueprint, drive, medium_kind(medium), error)) {
            return NULL;
        }
    }
    Machine *machine = make_machine(blueprint, cartridge, NULL, NULL, 0, error);
    if (machine != NULL) {
        drives_load(&shelf->drives, machine);
        machine_reset(machine);
    }
    return machine;
}

Machine *stored_machine_resume(const Blueprint *blueprint, const Cartridge *cartridge, Shelf *shelf,
                               const uint8_t *state, size_t size, Error *error) {
    Machine *machine = make_machine(blueprint, cartridge, shelf, state, size, error);
    if (machine == NULL) {
        return NULL;
    }
    // The machine has copies of the media.
    for (size_t i = 0; i < shelf->disk_count; i++) {
        ShelfDisk *disk = &shelf->disks[i];
        const MediaSlot drive = shelf_drive_of(shelf, disk);
        if (drive != SLOT_COUNT && machine_medium(machine, drive) != NULL) {
            medium_destroy(disk->medium);
            disk->medium = shelf->drives.in[drive] = machine_medium(machine, drive);
        }
    }
    shelf->drives.tape_side = machine_tape_side(machine);
    drives_load(&shelf->drives, machine);
    return machine;
}
