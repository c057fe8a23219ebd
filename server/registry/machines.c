// Creates, removes and lists named machines.
#include "server/registry/named.h"

#include "machine/media/system_disk.h"
#include "protocol/utf8.h"
#include "server/log.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const model_names[] = {[MODEL_C] = "c", [MODEL_T] = "t", [MODEL_M] = "m"};

static bool insert_shelf(Database *database, int64_t id, const NewMachine *new, Error *error) {
    const MachineOptions *options = blueprint_options(new->blueprint);
    const char *const *names = new->media_names != NULL ? new->media_names : options->media;
    Machine *machine = machine_create(new->blueprint, error);
    if (machine == NULL) {
        return false;
    }
    Shelf shelf;
    shelf_init(&shelf, options);
    const bool needs_system_disk = shelf_needs_system_disk(&shelf, names);
    MediumImage *system_disk = needs_system_disk ? system_disk_image(error) : NULL;
    const bool done = (system_disk != NULL || !needs_system_disk) &&
                      shelf_fill(&shelf, machine, names, system_disk, error) &&
                      stored_shelf_save(database, id, &shelf, error);
    shelf_free(&shelf, machine);
    machine_destroy(machine);
    medium_image_release(system_disk);
    return done;
}

bool registry_insert(Database *database, const NewMachine *machine, Error *error) {
    if (!registry_check_name(machine->name, MACHINE_NAME, error)) {
        return false;
    }
    if (stored_machine_find(database, machine->name, error) != 0) {
        return error_set(error, ERROR_BAD_INPUT, "a machine called '%s' exists already",
                         machine->name);
    }
    if (machine->most_machines != 0 &&
        SQL_INTEGER(database, "SELECT count(*) FROM machines WHERE owner = ?",
                    sql_id(machine->owner)) >= machine->most_machines) {
        return error_set(error, ERROR_BAD_INPUT,
                         "the limit of %u machine%s for one user is reached",
                         machine->most_machines, machine->most_machines == 1 ? "" : "s");
    }
    ContentHash blueprint;
    if (!blobs_put_blueprint(database, machine->blueprint, &blueprint, error)) {
        return false;
    }
    const MachineOptions *options = blueprint_options(machine->blueprint);
    return SQL_RUN(database,
                   "INSERT INTO machines (name, owner, model, blueprint, speed, serial, printer,"
                   " printer_port, keep_running) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                   sql_text(machine->name), sql_id(machine->owner),
                   sql_text(model_names[options->model]), sql_hash(&blueprint),
                   sql_real(options->speed), sql_text(machine->serial), sql_text(machine->printer),
                   sql_text(machine->printer_port),
                   sql_integer(machine->keep_running || machine->serial != NULL ||
                               machine->printer_port != NULL)) == 1 &&
           insert_shelf(database, database_last_id(database), machine, error);
}

typedef struct {
    StoreJob job;
    Registry *registry;
    Completion *on_done;
    void *context;
    char name[REGISTRY_NAME_SIZE];
    int64_t id;
    NewMachine machine;
} Change;

static Change *begin_change(Registry *registry, const char *name, Completion *on_done,
                            void *context, Error *error) {
    Change *change = malloc(sizeof *change);
    if (change == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *change = (Change){.registry = registry, .on_done = on_done, .context = context};
    if (!registry_copy_name(change->name, name, MACHINE_NAME, error)) {
        free(change);
        return NULL;
    }
    return change;
}

static bool create(void *context, Database *database, Error *error) {
    const Change *change = context;
    return registry_insert(database, &change->machine, error);
}

static void on_created(void *context, const Error *failure) {
    Change *change = context;
    if (failure == NULL) {
        log_event("machine %s is created", change->name);
    }
    change->on_done(change->context, failure);
    free(change);
}

bool registry_create(Registry *registry, const NewMachine *machine, Completion *on_done,
                     void *context, Error *error) {
    Change *change = begin_change(registry, machine->name, on_done, context, error);
    if (change == NULL) {
        return false;
    }
    change->machine = *machine;
    change->machine.name = change->name;
    change->job = (StoreJob){.work = create, .on_done = on_created, .context = change};
    store_submit(registry->store, &change->job);
    return true;
}

static bool remove_rows(void *context, Database *database, Error *error) {
    Change *change = context;
    change->id = stored_machine_find(database, change->name, error);
    SQL_RUN(database, "DELETE FROM machines WHERE id = ?", sql_integer(change->id));
    blobs_free_unused(database);
    return change->id != 0;
}

static void on_removed(void *context, const Error *failure) {
    Change *change = context;
    Named *named = NULL;
    if (failure == NULL) {
        log_event("machine %s is removed", change->name);
        named = named_find(change->registry, change->name);
    }
    // One that is still loading was asked for later, and will find its own fate.
    if (named != NULL && named->stage == NAMED_RUNNING) {
        named->stage = NAMED_REMOVED;
        named->on_gone = change->on_done;
        named->gone_context = change->context;
        named_advance(named);
    } else {
        change->on_done(change->context, failure);
    }
    free(change);
}

bool registry_remove(Registry *registry, const char *name, Completion *on_done, void *context,
                     Error *error) {
    Change *change = begin_change(registry, name, on_done, context, error);
    if (change == NULL) {
        return false;
    }
    change->job = (StoreJob){.work = remove_rows, .on_done = on_removed, .context = change};
    store_submit(registry->store, &change->job);
    return true;
}

typedef struct {
    StoreJob job;
    Registry *registry;
    int64_t owner;
    MachinesListed *on_listed;
    void *context;
    Buffer entries;
} Listing;

static void copy_column(char name[REGISTRY_NAME_SIZE], Query *row, int column) {
    snprintf(name, REGISTRY_NAME_SIZE, "%s", query_text(row, column));
    utf8_make_printable(name);
}

static bool read_entries(void *context, Database *database, Error *error) {
    enum { NAME, OWNER, OWNER_NAME, MODEL, SUSPENDED, STORED_BYTES };
    Listing *listing = context;
    Query *row = SQL_QUERY(database,
                           "SELECT machines.name, owner, users.name, model,"
                           " length(suspended) > 0, " MACHINE_STORED_BYTES
                           " FROM machines LEFT JOIN users ON users.id = owner"
                           " WHERE ?1 IS NULL OR owner = ?1 ORDER BY machines.name",
                           sql_id(listing->owner));
    while (query_next(database, row)) {
        MachineEntry entry = {.owner = query_integer(row, OWNER),
                              .state = query_integer(row, SUSPENDED) != 0 ? MACHINE_SUSPENDED
                                                                          : MACHINE_OFF,
                              .stored_bytes = query_integer(row, STORED_BYTES)};
        copy_column(entry.name, row, NAME);
        copy_column(entry.owner_name, row, OWNER_NAME);
        while (entry.model < MODEL_M &&
               strcmp(query_text(row, MODEL), model_names[entry.model]) != 0) {
            entry.model++;
        }
        buffer_append(&listing->entries, &entry, sizeof entry);
    }
    return !listing->entries.failed || error_no_memory(error);
}

static void on_entries_read(void *context, const Error *failure) {
    Listing *listing = context;
    MachineEntry *entries = (MachineEntry *)listing->entries.bytes;
    const size_t count = failure == NULL ? listing->entries.size / sizeof *entries : 0;
    for (size_t i = 0; i < count; i++) {
        const Hosted *hosted = registry_running(listing->registry, entries[i].name);
        if (hosted != NULL) {
            entries[i].state = MACHINE_RUNNING;
            entries[i].viewers = hosted_viewer_count(hosted);
        }
    }
    listing->on_listed(listing->context, entries, count, failure);
    buffer_free(&listing->entries);
    free(listing);
}

bool registry_list(Registry *registry, int64_t owner, MachinesListed *on_listed, void *context,
                   Error *error) {
    Listing *listing = malloc(sizeof *listing);
    if (listing == NULL) {
        return error_no_memory(error);
    }
    *listing =
        (Listing){.job = {.work = read_entries, .on_done = on_entries_read, .context = listing},
                  .registry = registry,
                  .owner = owner,
                  .on_listed = on_listed,
                  .context = context};
    store_submit(registry->store, &listing->job);
    return true;
}

const char *registry_model_name(MachineModel model) {
    return model_names[model];
}
