// Brings a named machine from the state file onto the pool.
#include "server/registry/named.h"

#include "server/log.h"

enum {
    BLUEPRINT,
    SPEED,
    SERIAL,
    PRINTER,
    KEEP_RUNNING,
    TAPE_SIDE,
    SUSPENDED,
    PRINTER_PORT,
    CARTRIDGE
};

static const char *keep_text(Query *row, int column, Buffer *text) {
    if (query_is_null(row, column)) {
        return NULL;
    }
    buffer_append_text(text, query_text(row, column));
    return buffer_text(text);
}

static Machine *resume(Named *named, Query *row, const Cartridge *cartridge) {
    if (query_is_null(row, SUSPENDED)) {
        return NULL;
    }
    size_t size;
    const uint8_t *state = query_bytes(row, SUSPENDED, &size);
    Error error;
    Machine *machine = stored_machine_resume(named->blueprint, cartridge, &named->capture.shelf,
                                             state, size, &error);
    if (machine != NULL) {
        log_event("machine %s resumes", named->name);
    } else {
        log_event("machine %s cannot resume: %s", named->name, error.text);
    }
    return machine;
}

static bool load_row(Named *named, Database *database, Query *row, Error *error) {
    const double speed = query_real(row, SPEED);
    const MachineOptions host = {.speed = speed >= 0 ? speed : 1,
                                 .serial = keep_text(row, SERIAL, &named->serial),
                                 .printer_port = keep_text(row, PRINTER_PORT, &named->printer_port),
                                 .printer = keep_text(row, PRINTER, &named->printer)};
    named->keep_running = query_integer(row, KEEP_RUNNING) != 0;
    named->blueprint = blobs_get_blueprint(database, query_hash(row, BLUEPRINT), &host, error);
    if (named->blueprint == NULL) {
        return false;
    }
    Shelf *shelf = &named->capture.shelf;
    shelf_init(shelf, blueprint_options(named->blueprint));
    if (!stored_shelf_load(database, &named->registry->images, (ShelfId){.machine = named->id},
                           shelf, error)) {
        return false;
    }
    shelf->drives.tape_side = query_integer(row, TAPE_SIDE) != 0 ? TAPE_SIDE_B : TAPE_SIDE_A;
    Cartridge room;
    const Cartridge *cartridge = stored_machine_cartridge(row, CARTRIDGE, &room);
    named->machine = resume(named, row, cartridge);
    if (named->machine == NULL) {
        log_event("machine %s boots", named->name);
        named->machine = stored_machine_boot(named->blueprint, cartridge, shelf, error);
    }
    return named->machine != NULL;
}

static bool load(void *context, Database *database, Error *error) {
    Named *named = context;
    named->id = stored_machine_find(database, named->name, error);
    Query *row = SQL_QUERY(database,
                           "SELECT blueprint, speed, serial, printer, keep_running,"
                           " tape_side, suspended, printer_port, cartridge"
                           " FROM machines WHERE id = ?",
                           sql_integer(named->id));
    if (!query_next(database, row)) {
        return false;
    }
    if (SQL_INTEGER(database,
                    "SELECT moved_to IS NOT NULL FROM users"
                    " WHERE id = (SELECT owner FROM machines WHERE id = ?)",
                    sql_integer(named->id)) != 0) {
        return error_set(error, ERROR_FAILED, "machine %s is moving to another host", named->name);
    }
    if (!load_row(named, database, row, error)) {
        error_format(error, ERROR_FAILED, "machine %s cannot start: %s", named->name, error->text);
        log_event("%s", error->text);
        return false;
    }
    named->within_limit = stored_machine_check_limit(
        database, named->id, named->registry->settings.bytes_per_owner, &named->limit);
    return true;
}

// A port that is taken or a printer file that has gone must not keep anyone from their disks.
static bool attach(Named *named, Error *error) {
    static const MachineOptions nothing_attached = {0};
    Switchboard *switchboard = named->registry->settings.switchboard;
    named->attachments = attachments_open(switchboard, blueprint_options(named->blueprint), error);
    if (named->attachments == NULL) {
        log_event("machine %s runs without its serial line and printer: %s", named->name,
                  error->text);
        named->attachments = attachments_open(switchboard, &nothing_attached, error);
    }
    return named->attachments != NULL;
}

static bool start(Named *named, Error *error) {
    if (!attach(named, error)) {
        return false;
    }
    attachments_announce(named->attachments);
    Shelf *shelf = &named->capture.shelf;
    shelf->drives.writes_refused = !named->within_limit;
    drives_load(&shelf->drives, named->machine);
    const HostedSetup setup = {.machine = named->machine,
                               .shelf = shelf,
                               .hookup = hookup_create(named->attachments, named->machine, error),
                               .speed = blueprint_options(named->blueprint)->speed,
                               .on_stopped = named_destroy,
                               .context = named};
    named->hosted =
        setup.hookup != NULL ? hosted_adopt(named->registry->pool, &setup, error) : NULL;
    if (named->hosted == NULL) {
        hookup_destroy(setup.hookup);
    }
    return named->hosted != NULL;
}

static void on_loaded(void *context, const Error *failure) {
    Named *named = context;
    Error error;
    if (failure != NULL || !start(named, &error)) {
        named->stage = NAMED_STOPPING;
        named_end_leases(named, failure != NULL ? failure : &error);
        shelf_free(&named->capture.shelf, named->machine);
        machine_destroy(named->machine);
        named_destroy(named);
        return;
    }
    named->capture = (Capture){0};
    named->machine = NULL;
    named->stage = NAMED_RUNNING;
    named->busy = false;
    named->must_save = true; // which deletes the suspended state
    registry_hurry_one(named);
}

void named_load(Named *named) {
    named->busy = true;
    named->job = (StoreJob){.work = load, .on_done = on_loaded, .context = named};
    store_submit(named->registry->store, &named->job);
}
