#include "server/registry/snapshots.h"

#include "machine/snapshot.h"
#include "protocol/utf8.h"
#include "server/registry/named.h"
#include "server/registry/operation.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define LABEL "a snapshot's label"

typedef struct {
    char machine[REGISTRY_NAME_SIZE];
    char label[REGISTRY_NAME_SIZE];
} SnapshotName;

static bool name_snapshot(SnapshotName *name, const char *machine, const char *label,
                          Error *error) {
    return registry_copy_name(name->machine, machine, MACHINE_NAME, error) &&
           registry_copy_name(name->label, label, LABEL, error);
}

static bool find(Database *database, const SnapshotName *name, ShelfId *id, Error *error) {
    id->machine = stored_machine_find(database, name->machine, error);
    id->snapshot = SQL_INTEGER(database, "SELECT id FROM snapshots WHERE machine = ? AND label = ?",
                               sql_integer(id->machine), sql_text(name->label));
    return id->machine != 0 &&
           (id->snapshot != 0 || error_set(error, ERROR_BAD_INPUT, "%s has no snapshot called '%s'",
                                           name->machine, name->label));
}

typedef struct {
    Operation operation;
    SnapshotName name;
    Machine *restored;
    Shelf shelf;
} SnapshotWork;

static bool start(Registry *registry, const char *name, const SnapshotName *snapshot,
                  const OperationKind *kind, Completion *on_done, void *context, Error *error) {
    SnapshotWork *work =
        operation_start(registry_target(registry, name), kind, on_done, context, error);
    if (work != NULL) {
        work->name = *snapshot;
    }
    return work != NULL;
}

static bool take(Operation *operation, Database *database, Error *error) {
    const SqlValue machine = sql_integer(operation->capture.id);
    const SqlValue label = sql_text(((SnapshotWork *)operation)->name.label);
    SQL_RUN(database, "DELETE FROM snapshots WHERE machine = ? AND label = ?", machine, label);
    if (SQL_INTEGER(database, "SELECT count(*) FROM snapshots WHERE machine = ?", machine) >=
        MOST_SNAPSHOTS) {
        return error_set(error, ERROR_BAD_INPUT, "a machine has %d snapshots at most; delete one",
                         MOST_SNAPSHOTS);
    }
    Buffer state = {0};
    const bool saved = stored_machine_save(database, &operation->capture, NULL, error) &&
                       snapshot_save(operation->machine, SNAPSHOT_WITHOUT_TRACKS, &state, error);
    if (saved) {
        SQL_RUN(database,
                "INSERT INTO snapshots (machine, label, taken, state, cartridge)"
                " VALUES (?1, ?2, ?3, ?4, (SELECT cartridge FROM machines WHERE id = ?1))",
                machine, label, sql_integer(time(NULL)), sql_bytes(state.bytes, state.size));
        stored_shelf_copy(database, (ShelfId){.machine = machine.integer},
                          (ShelfId){machine.integer, database_last_id(database)});
    }
    buffer_free(&state);
    return saved && operation_check_limit(operation, database, error);
}

bool registry_snapshot(Registry *registry, const char *name, const char *label, Completion *on_done,
                       void *context, Error *error) {
    static const OperationKind kind = {.size = sizeof(SnapshotWork), .work = take};
    SnapshotName snapshot;
    return name_snapshot(&snapshot, name, label, error) &&
           start(registry, name, &snapshot, &kind, on_done, context, error);
}

// Builds a spare machine, so that nothing changes unless all of the snapshot is sound.
static bool rebuild(Operation *operation, Database *database, Error *error) {
    SnapshotWork *work = (SnapshotWork *)operation;
    ShelfId id;
    if (!find(database, &work->name, &id, error)) {
        return false;
    }
    const Blueprint *blueprint = operation->blueprint;
    shelf_init(&work->shelf, blueprint_options(blueprint));
    Query *row = SQL_QUERY(database, "SELECT state, cartridge FROM snapshots WHERE id = ?",
                           sql_integer(id.snapshot));
    ImageCache *images = &operation->lease.named->registry->images;
    if (query_next(database, row) && stored_shelf_load(database, images, id, &work->shelf, error)) {
        size_t size;
        const uint8_t *state = query_bytes(row, 0, &size);
        Cartridge room;
        work->restored = stored_machine_resume(blueprint, stored_machine_cartridge(row, 1, &room),
                                               &work->shelf, state, size, error);
    }
    if (work->restored == NULL) {
        return !database->failed && error_set(error, error->kind, "cannot restore '%s': %s",
                                              work->name.label, error->text);
    }
    const Capture restored = {operation->capture.id, work->shelf, operation->capture.speed};
    stored_shelf_copy(database, id, (ShelfId){.machine = restored.id});
    SQL_RUN(database,
            "UPDATE machines SET cartridge = (SELECT cartridge FROM snapshots WHERE id = ?)"
            " WHERE id = ?",
            sql_integer(id.snapshot), sql_integer(restored.id));
    return stored_machine_save(database, &restored, NULL, error);
}

static bool swap_in(Operation *operation, Error *error) {
    (void)error;
    SnapshotWork *work = (SnapshotWork *)operation;
    work->shelf.drives.writes_refused = hosted_shelf(operation->hosted)->drives.writes_refused;
    hosted_replace(operation->hosted, work->restored, &work->shelf);
    return true;
}

static void end_restore(Operation *operation, const Error *failure) {
    SnapshotWork *work = (SnapshotWork *)operation;
    if (failure != NULL) {
        shelf_free(&work->shelf, work->restored);
        machine_destroy(work->restored);
    }
}

bool registry_restore(Registry *registry, const char *name, const char *source, const char *label,
                      Completion *on_done, void *context, Error *error) {
    static const OperationKind kind = {
        .size = sizeof(SnapshotWork), .work = rebuild, .conclude = swap_in, .end = end_restore};
    SnapshotName snapshot;
    return name_snapshot(&snapshot, source, label, error) &&
           start(registry, name, &snapshot, &kind, on_done, context, error);
}

// These two need only the state file.
typedef struct {
    StoreJob job;
    SnapshotName name;
    Completion *on_deleted;
    SnapshotsListed *on_listed;
    void *context;
    Buffer entries;
} Enquiry;

static bool submit(Registry *registry, const Enquiry *filled_in, Error *error) {
    Enquiry *enquiry = malloc(sizeof *enquiry);
    if (enquiry == NULL) {
        return error_no_memory(error);
    }
    *enquiry = *filled_in;
    enquiry->job.context = enquiry;
    store_submit(registry->store, &enquiry->job);
    return true;
}

static bool delete_rows(void *context, Database *database, Error *error) {
    const Enquiry *enquiry = context;
    ShelfId id;
    if (!find(database, &enquiry->name, &id, error)) {
        return false;
    }
    SQL_RUN(database, "DELETE FROM snapshots WHERE id = ?", sql_integer(id.snapshot));
    blobs_free_unused(database);
    return true;
}

static void on_rows_deleted(void *context, const Error *failure) {
    Enquiry *enquiry = context;
    enquiry->on_deleted(enquiry->context, failure);
    free(enquiry);
}

bool registry_delete_snapshot(Registry *registry, const char *name, const char *label,
                              Completion *on_done, void *context, Error *error) {
    Enquiry enquiry = {.job = {.work = delete_rows, .on_done = on_rows_deleted},
                       .on_deleted = on_done,
                       .context = context};
    return name_snapshot(&enquiry.name, name, label, error) && submit(registry, &enquiry, error);
}

static bool read_entries(void *context, Database *database, Error *error) {
    Enquiry *enquiry = context;
    const int64_t machine = stored_machine_find(database, enquiry->name.machine, error);
    Query *row =
        SQL_QUERY(database, "SELECT label, taken FROM snapshots WHERE machine = ? ORDER BY id",
                  sql_integer(machine));
    while (query_next(database, row)) {
        SnapshotEntry entry = {.taken = query_integer(row, 1)};
        snprintf(entry.label, sizeof entry.label, "%s", query_text(row, 0));
        utf8_make_printable(entry.label);
        buffer_append(&enquiry->entries, &entry, sizeof entry);
    }
    return machine != 0 && (!enquiry->entries.failed || error_no_memory(error));
}

static void on_entries_read(void *context, const Error *failure) {
    Enquiry *enquiry = context;
    const size_t count = failure == NULL ? enquiry->entries.size / sizeof(SnapshotEntry) : 0;
    enquiry->on_listed(enquiry->context, (const SnapshotEntry *)enquiry->entries.bytes, count,
                       failure);
    buffer_free(&enquiry->entries);
    free(enquiry);
}

bool registry_list_snapshots(Registry *registry, const char *name, SnapshotsListed *on_listed,
                             void *context, Error *error) {
    Enquiry enquiry = {.job = {.work = read_entries, .on_done = on_entries_read},
                       .on_listed = on_listed,
                       .context = context};
    return registry_copy_name(enquiry.name.machine, name, MACHINE_NAME, error) &&
           submit(registry, &enquiry, error);
}
