#include "server/moving/packing.h"

#include "protocol/parcel.h"

#include <string.h>

typedef struct {
    Database *database;
    Stream stream;
    size_t limit;
} Packer;

// The row starts with an id, and goes on with the record's fields.
static bool pack_next(Packer *packer, RecordKind kind, Query *row) {
    if (packer->stream.failed || !query_next(packer->database, row)) {
        return false;
    }
    Record record = {.kind = kind};
    const FieldForm *forms = record_forms(kind);
    for (int i = 0; forms[i] != FORM_END; i++) {
        RecordField *field = &record.fields[i];
        if (forms[i] == FORM_INTEGER) {
            field->integer = query_integer(row, i + 1);
        } else if (forms[i] == FORM_REAL) {
            field->real = query_real(row, i + 1);
        } else if (forms[i] == FORM_BYTES) {
            field->bytes = query_bytes(row, i + 1, &field->size);
        } else if (!query_is_null(row, i + 1)) {
            const char *text = query_text(row, i + 1);
            *field = (RecordField){.bytes = (const uint8_t *)text, .size = strlen(text) + 1};
        }
    }
    parcel_record(&packer->stream, &record);
    if (packer->stream.output->size > packer->limit) {
        stream_fail(&packer->stream, ERROR_FAILED,
                    "the user's machines take more than the %zu MB that one move can carry",
                    packer->limit >> 20);
    }
    return !packer->stream.failed;
}

static void pack_all(Packer *packer, RecordKind kind, const char *sql, SqlValue parent) {
    Query *rows = SQL_QUERY(packer->database, sql, parent);
    while (pack_next(packer, kind, rows)) {
    }
}

static SqlValue id_of(Query *row) {
    return sql_integer(query_integer(row, 0));
}

static void pack_shelf(Packer *packer, SqlValue machine, SqlValue snapshot) {
    Query *media = SQL_QUERY(packer->database,
                             "SELECT id, number, label, drive, write_protected, image, revision,"
                             " uploaded_bytes FROM media WHERE machine = ? AND snapshot IS ?"
                             " ORDER BY number",
                             machine, snapshot);
    while (pack_next(packer, RECORD_MEDIUM, media)) {
        pack_all(packer, RECORD_TRACK,
                 "SELECT 0, number, bytes FROM tracks WHERE medium = ? ORDER BY number",
                 id_of(media));
    }
}

static void pack_machines(Packer *packer, SqlValue user) {
    Query *machines =
        SQL_QUERY(packer->database,
                  "SELECT id, name, blueprint, speed, keep_running, tape_side, suspended, serial,"
                  " printer, printer_port, cartridge FROM machines WHERE owner = ? ORDER BY id",
                  user);
    while (pack_next(packer, RECORD_MACHINE, machines)) {
        pack_shelf(packer, id_of(machines), sql_id(0));
        Query *snapshots = SQL_QUERY(packer->database,
                                     "SELECT id, label, taken, state, cartridge FROM snapshots"
                                     " WHERE machine = ? ORDER BY id",
                                     id_of(machines));
        while (pack_next(packer, RECORD_SNAPSHOT, snapshots)) {
            pack_shelf(packer, id_of(machines), id_of(snapshots));
        }
    }
}

bool pack_user(Database *database, int64_t user, size_t limit, Buffer *parcel, Error *error) {
    Packer packer = {database, stream_for_saving(&parcel_format, parcel, error), limit};
    pack_all(&packer, RECORD_USER,
             "SELECT id, name, full_name, role, password_hash, first_password FROM users"
             " WHERE id = ?",
             sql_integer(user));
    pack_all(&packer, RECORD_BLOB,
             "SELECT 0, bytes FROM blobs WHERE hash IN"
             " (SELECT blueprint FROM machines WHERE owner = ?1 UNION SELECT image FROM media"
             "  JOIN machines ON machines.id = machine WHERE owner = ?1) ORDER BY hash",
             sql_integer(user));
    pack_machines(&packer, sql_integer(user));
    parcel_record(&packer.stream, &(Record){.kind = RECORD_END});
    return stream_finish(&packer.stream);
}
