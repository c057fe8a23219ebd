#include "server/moving/packing.h"

#include "protocol/parcel.h"
#include "server/accounts/users.h"
#include "server/config/config.h"
#include "server/registry/snapshots.h"
#include "server/registry/stored_machine.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    Database *database;
    const Unpacking *how;
    Error *error;
    int64_t user;
    ShelfId shelf;
    int64_t medium;
    size_t machine_count;
    size_t snapshot_count;
} Unpacker;

static const char *text_of(const Record *record, size_t field) {
    return record->fields[field].bytes != NULL ? (const char *)record->fields[field].bytes : "";
}

static SqlValue value_of(const Record *record, size_t index) {
    const RecordField *field = &record->fields[index];
    switch (record_forms(record->kind)[index]) {
    case FORM_INTEGER:
        return sql_integer(field->integer);
    case FORM_REAL:
        return sql_real(field->real);
    case FORM_TEXT:
        return sql_text((const char *)field->bytes);
    default:
        return sql_bytes(field->bytes, field->size);
    }
}

static bool expect(Unpacker *unpacker, bool holds, const char *what) {
    return holds || error_set(unpacker->error, ERROR_BAD_INPUT,
                              "the moving file is damaged: expected %s", what);
}

// What is left of someone who has moved away makes room when they come back.
static bool clear_name(Unpacker *unpacker, const UserName *name) {
    Database *database = unpacker->database;
    SQL_RUN(database,
            "DELETE FROM users WHERE name_key = ? AND moved_to IS NOT NULL AND receipt IS NOT NULL"
            " AND NOT EXISTS (SELECT 1 FROM machines WHERE owner = users.id)",
            sql_text(name->key));
    Query *other = SQL_QUERY(database, "SELECT name, moved_to FROM users WHERE name_key = ?",
                             sql_text(name->key));
    return !query_next(database, other) ||
           error_set(unpacker->error, ERROR_BAD_INPUT,
                     query_is_null(other, 1)
                         ? "there is already a user '%s'; --as gives the newcomer another name"
                         : "the user '%s' is moving out of this host; finish or cancel that first",
                     query_text(other, 0));
}

static bool unpack_account(Unpacker *unpacker, const Record *record) {
    const char *name = unpacker->how->name;
    const char *hash = text_of(record, USER_PASSWORD_HASH);
    Role role;
    User user;
    if (!expect(unpacker, password_hash_is_sound(hash), "a password's hash") ||
        !role_parse(text_of(record, USER_ROLE), &role, unpacker->error) ||
        !user_prepare(&user, name != NULL ? name : text_of(record, USER_NAME),
                      text_of(record, USER_FULL_NAME), role, unpacker->error) ||
        !clear_name(unpacker, &user.name)) {
        return false;
    }
    snprintf(user.password_hash.text, sizeof user.password_hash.text, "%s", hash);
    user.first_password = record->fields[USER_FIRST_PASSWORD].integer != 0;
    unpacker->user = user_insert(unpacker->database, &user, unpacker->error);
    buffer_printf(unpacker->how->report, "the %s %s has arrived\n", role_name(role),
                  user.name.text);
    return unpacker->user != 0;
}

static bool unpack_blob(Unpacker *unpacker, const Record *record) {
    const RecordField *blob = &record->fields[BLOB_BYTES];
    if (!expect(unpacker, blob->size > 0, "a ROM or an image")) {
        return false;
    }
    const ContentHash hash = content_hash(blob->bytes, blob->size);
    SQL_RUN(unpacker->database, "INSERT OR IGNORE INTO blobs (hash, bytes) VALUES (?, ?)",
            sql_hash(&hash), value_of(record, BLOB_BYTES));
    return true;
}

static bool find_free_name(Unpacker *unpacker, const char *wanted, char name[REGISTRY_NAME_SIZE]) {
    if (!registry_check_name(wanted, "a machine's name", unpacker->error)) {
        return false;
    }
    snprintf(name, REGISTRY_NAME_SIZE, "%s", wanted);
    for (unsigned number = 2; stored_machine_find(unpacker->database, name, &(Error){0}) != 0;
         number++) {
        if (snprintf(name, REGISTRY_NAME_SIZE, "%s-%u", wanted, number) >= REGISTRY_NAME_SIZE) {
            return error_set(unpacker->error, ERROR_BAD_INPUT,
                             "a machine called '%s' exists already", wanted);
        }
    }
    if (strcmp(name, wanted) != 0) {
        buffer_printf(unpacker->how->report, "the machine %s is called %s here\n", wanted, name);
    }
    return true;
}

static bool unpack_attachments(Unpacker *unpacker, const Record *record) {
    for (size_t i = MACHINE_FIELD_SERIAL; i <= MACHINE_FIELD_PRINTER_PORT; i++) {
        if (record->fields[i].size > 0 && unpacker->how->attachments == ATTACHMENTS_REFUSE) {
            return error_set(unpacker->error, ERROR_BAD_INPUT,
                             "the machine %s is attached to '%.200s'; give --attachments keep or "
                             "--attachments drop",
                             text_of(record, MACHINE_FIELD_NAME), text_of(record, i));
        }
    }
    if (unpacker->how->attachments == ATTACHMENTS_KEEP) {
        SQL_RUN(unpacker->database,
                "UPDATE machines SET serial = ?, printer = ?, printer_port = ? WHERE id = ?",
                value_of(record, MACHINE_FIELD_SERIAL), value_of(record, MACHINE_FIELD_PRINTER),
                value_of(record, MACHINE_FIELD_PRINTER_PORT), sql_integer(unpacker->shelf.machine));
    }
    return true;
}

// Its model is filled in when it is tried.
static bool unpack_machine(Unpacker *unpacker, const Record *record) {
    const double speed = record->fields[MACHINE_FIELD_SPEED].real;
    char name[REGISTRY_NAME_SIZE];
    if (!expect(unpacker, speed >= 0 && isfinite(speed), "a speed") ||
        !expect(unpacker, ++unpacker->machine_count <= CONFIG_MAX_MACHINES_PER_USER,
                "fewer machines") ||
        !find_free_name(unpacker, text_of(record, MACHINE_FIELD_NAME), name)) {
        return false;
    }
    SQL_RUN(unpacker->database,
            "INSERT INTO machines (name, owner, model, blueprint, speed, keep_running, tape_side,"
            " suspended, cartridge) VALUES (?, ?, '', ?, ?, ?, ?, ?, ?)",
            sql_text(name), sql_integer(unpacker->user), value_of(record, MACHINE_FIELD_BLUEPRINT),
            sql_real(speed), value_of(record, MACHINE_FIELD_KEEP_RUNNING),
            value_of(record, MACHINE_FIELD_TAPE_SIDE), value_of(record, MACHINE_FIELD_SUSPENDED),
            value_of(record, MACHINE_FIELD_CARTRIDGE));
    unpacker->shelf = (ShelfId){.machine = database_last_id(unpacker->database)};
    unpacker->medium = 0;
    unpacker->snapshot_count = 0;
    return unpack_attachments(unpacker, record);
}

static bool unpack_snapshot(Unpacker *unpacker, const Record *record) {
    if (!expect(unpacker, ++unpacker->snapshot_count <= MOST_SNAPSHOTS, "fewer snapshots") ||
        !registry_check_name(text_of(record, SNAPSHOT_FIELD_LABEL), "a snapshot's label",
                             unpacker->error)) {
        return false;
    }
    SQL_RUN(unpacker->database,
            "INSERT INTO snapshots (machine, label, taken, state, cartridge)"
            " VALUES (?, ?, ?, ?, ?)",
            sql_integer(unpacker->shelf.machine), value_of(record, SNAPSHOT_FIELD_LABEL),
            value_of(record, SNAPSHOT_FIELD_TAKEN), value_of(record, SNAPSHOT_FIELD_STATE),
            value_of(record, SNAPSHOT_FIELD_CARTRIDGE));
    unpacker->shelf.snapshot = database_last_id(unpacker->database);
    unpacker->medium = 0;
    return true;
}

static bool unpack_medium(Unpacker *unpacker, const Record *record) {
    const int64_t uploaded = record->fields[MEDIUM_FIELD_UPLOADED_BYTES].integer;
    if (!expect(unpacker, uploaded >= 0 && uploaded <= UINT32_MAX, "an image's size")) {
        return false;
    }
    SQL_RUN(unpacker->database,
            "INSERT INTO media (machine, snapshot, number, label, drive, write_protected, image,"
            " revision, uploaded_bytes) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            sql_integer(unpacker->shelf.machine), sql_id(unpacker->shelf.snapshot),
            value_of(record, MEDIUM_FIELD_NUMBER), value_of(record, MEDIUM_FIELD_LABEL),
            value_of(record, MEDIUM_FIELD_DRIVE), value_of(record, MEDIUM_FIELD_WRITE_PROTECTED),
            value_of(record, MEDIUM_FIELD_IMAGE), value_of(record, MEDIUM_FIELD_REVISION),
            sql_integer(uploaded));
    unpacker->medium = database_last_id(unpacker->database);
    return true;
}

static bool unpack_track(Unpacker *unpacker, const Record *record) {
    const SqlValue medium = sql_integer(unpacker->medium);
    SQL_RUN(unpacker->database, "INSERT INTO tracks (medium, number, bytes) VALUES (?, ?, ?)",
            medium, value_of(record, TRACK_FIELD_NUMBER), value_of(record, TRACK_FIELD_BYTES));
    SQL_RUN(unpacker->database, "UPDATE media SET track_bytes = track_bytes + ? WHERE id = ?",
            sql_integer((int64_t)record->fields[TRACK_FIELD_BYTES].size), medium);
    return true;
}

static bool unpack_record(Unpacker *unpacker, const Record *record) {
    static bool (*const unpackers[RECORD_KIND_COUNT])(Unpacker *, const Record *) = {
        [RECORD_USER] = unpack_account,    [RECORD_BLOB] = unpack_blob,
        [RECORD_MACHINE] = unpack_machine, [RECORD_SNAPSHOT] = unpack_snapshot,
        [RECORD_MEDIUM] = unpack_medium,   [RECORD_TRACK] = unpack_track};
    const RecordKind kind = record->kind;
    return expect(unpacker, (kind == RECORD_USER) == (unpacker->user == 0), "one user, first") &&
           expect(unpacker, kind <= RECORD_MACHINE || unpacker->shelf.machine != 0, "a machine") &&
           expect(unpacker, kind != RECORD_TRACK || unpacker->medium != 0, "a disk or a tape") &&
           unpackers[kind](unpacker, record) && !unpacker->database->failed;
}

enum { ID, SNAPSHOT, NAME, BLUEPRINT, STATE, CARTRIDGE };

static bool try_state(Database *database, ImageCache *images, Query *row, Error *error) {
    const ShelfId id = {query_integer(row, ID), query_integer(row, SNAPSHOT)};
    Blueprint *blueprint = blobs_get_blueprint(database, query_hash(row, BLUEPRINT),
                                               &(MachineOptions){.speed = 1}, error);
    if (blueprint == NULL) {
        return false;
    }
    const MachineOptions *options = blueprint_options(blueprint);
    SQL_RUN(database, "UPDATE machines SET model = ? WHERE id = ? AND model = ''",
            sql_text(registry_model_name(options->model)), sql_integer(id.machine));
    Shelf shelf;
    shelf_init(&shelf, options);
    Machine *machine = NULL;
    if (stored_shelf_load(database, images, id, &shelf, error)) {
        size_t size;
        const uint8_t *state = query_bytes(row, STATE, &size);
        Cartridge room;
        const Cartridge *cartridge = stored_machine_cartridge(row, CARTRIDGE, &room);
        machine = size > 0 ? stored_machine_resume(blueprint, cartridge, &shelf, state, size, error)
                           : stored_machine_boot(blueprint, cartridge, &shelf, error);
    }
    const bool works = machine != NULL;
    shelf_free(&shelf, machine);
    machine_destroy(machine);
    blueprint_free(blueprint);
    return works;
}

// The old host will delete its copy on the strength of this, and may run a newer release.
static bool try_machines(Database *database, int64_t user, Error *error) {
    Query *row =
        SQL_QUERY(database,
                  "SELECT id, 0, name, blueprint, suspended, cartridge FROM machines"
                  " WHERE owner = ?1 UNION ALL"
                  " SELECT machine, snapshots.id, name, blueprint, state, snapshots.cartridge"
                  " FROM snapshots JOIN machines ON machines.id = machine WHERE owner = ?1",
                  sql_integer(user));
    ImageCache images = {0};
    bool work = true;
    while (work && query_next(database, row)) {
        work = try_state(database, &images, row, error) ||
               error_set(error, ERROR_BAD_INPUT, "%sthe machine %s would not work here: %s",
                         query_integer(row, SNAPSHOT) != 0 ? "a snapshot of " : "",
                         query_text(row, NAME), error->text);
    }
    image_cache_prune(&images);
    return work;
}

int64_t unpack_user(Database *database, const Buffer *parcel, const Unpacking *how, Error *error) {
    Unpacker unpacker = {.database = database, .how = how, .error = error};
    Stream stream = stream_for_loading(&parcel_format, parcel->bytes, parcel->size, error);
    Record record;
    while (parcel_record(&stream, &record)) {
        if (!unpack_record(&unpacker, &record)) {
            return 0;
        }
    }
    const bool whole = stream_finish(&stream) && expect(&unpacker, unpacker.user != 0, "a user") &&
                       try_machines(database, unpacker.user, error);
    blobs_free_unused(database);
    return whole ? unpacker.user : 0;
}
