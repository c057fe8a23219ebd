#include "server/store/schema.h"

#include "protocol/array.h"

#include <stdio.h>

enum { APPLICATION_ID = 0x5032304B }; // "P20K"

// A released step never changes: add another. docs/state.md describes the tables. Times are seconds
// since 1970. Ids that the server holds in memory are never used twice.
static const char *const steps[] = {
    "CREATE TABLE users ("
    "  id INTEGER PRIMARY KEY AUTOINCREMENT,"
    "  name TEXT NOT NULL UNIQUE COLLATE NOCASE,"
    "  name_key TEXT NOT NULL UNIQUE,"
    "  full_name TEXT NOT NULL DEFAULT '',"
    "  role TEXT NOT NULL CHECK (role IN ('admin', 'teacher', 'student')),"
    "  password_hash TEXT NOT NULL,"
    "  first_password INTEGER NOT NULL DEFAULT 1,"
    "  class INTEGER REFERENCES classes ON DELETE SET NULL);"
    "CREATE INDEX users_by_class ON users (class);"

    "CREATE TABLE classes ("
    "  id INTEGER PRIMARY KEY AUTOINCREMENT,"
    "  name TEXT NOT NULL COLLATE NOCASE,"
    "  teacher INTEGER REFERENCES users ON DELETE SET NULL,"
    "  kind TEXT NOT NULL,"
    "  lesson_machine INTEGER,"
    "  UNIQUE (teacher, name));"

    "CREATE TABLE blobs (hash BLOB PRIMARY KEY NOT NULL, bytes BLOB NOT NULL);"

    "CREATE TABLE machines ("
    "  id INTEGER PRIMARY KEY AUTOINCREMENT,"
    "  name TEXT NOT NULL UNIQUE COLLATE NOCASE,"
    "  owner INTEGER REFERENCES users,"
    "  model TEXT NOT NULL,"
    "  blueprint BLOB NOT NULL REFERENCES blobs,"
    "  speed REAL NOT NULL,"
    "  serial TEXT,"
    "  printer TEXT,"
    "  keep_running INTEGER NOT NULL,"
    "  tape_side INTEGER NOT NULL DEFAULT 0,"
    "  suspended BLOB);"
    "CREATE INDEX machines_by_owner ON machines (owner);"
    "CREATE INDEX machines_by_blueprint ON machines (blueprint);"

    "CREATE TABLE shares ("
    "  machine INTEGER NOT NULL REFERENCES machines ON DELETE CASCADE,"
    "  user INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,"
    "  may_type INTEGER NOT NULL,"
    "  PRIMARY KEY (machine, user));"

    "CREATE TABLE snapshots ("
    "  id INTEGER PRIMARY KEY,"
    "  machine INTEGER NOT NULL REFERENCES machines ON DELETE CASCADE,"
    "  label TEXT NOT NULL COLLATE NOCASE,"
    "  taken INTEGER NOT NULL,"
    "  state BLOB NOT NULL,"
    "  UNIQUE (machine, label));"

    "CREATE TABLE media ("
    "  id INTEGER PRIMARY KEY,"
    "  machine INTEGER NOT NULL REFERENCES machines ON DELETE CASCADE,"
    "  snapshot INTEGER REFERENCES snapshots ON DELETE CASCADE,"
    "  number INTEGER NOT NULL,"
    "  label TEXT NOT NULL,"
    "  drive TEXT,"
    "  write_protected INTEGER NOT NULL,"
    "  image BLOB NOT NULL REFERENCES blobs,"
    "  revision INTEGER NOT NULL,"
    "  track_bytes INTEGER NOT NULL DEFAULT 0);"
    "CREATE INDEX media_by_machine ON media (machine, snapshot);"
    "CREATE INDEX media_by_snapshot ON media (snapshot);"
    "CREATE INDEX media_by_image ON media (image);"

    "CREATE TABLE tracks ("
    "  medium INTEGER NOT NULL REFERENCES media ON DELETE CASCADE,"
    "  number INTEGER NOT NULL,"
    "  bytes BLOB NOT NULL,"
    "  PRIMARY KEY (medium, number));",

    "ALTER TABLE machines ADD COLUMN printer_port TEXT;",

    "CREATE TABLE bbs_blocks (number INTEGER PRIMARY KEY, bytes BLOB NOT NULL);"
    "CREATE TABLE bbs_setup (name TEXT PRIMARY KEY NOT NULL, text TEXT NOT NULL);",

    "ALTER TABLE users ADD COLUMN moved_to TEXT;"
    "ALTER TABLE users ADD COLUMN receipt TEXT;",

    "ALTER TABLE media ADD COLUMN uploaded_bytes INTEGER NOT NULL DEFAULT 0;"
    "ALTER TABLE machines ADD COLUMN cartridge BLOB;"
    "ALTER TABLE snapshots ADD COLUMN cartridge BLOB;",
};

const Schema current_schema = {steps, ARRAY_LENGTH(steps)};

static int64_t version_of(Database *database) {
    return database_integer(database, "PRAGMA user_version", NULL, 0);
}

bool schema_check(const Schema *schema, Database *database, Error *error) {
    const int64_t application = database_integer(database, "PRAGMA application_id", NULL, 0);
    const int64_t tables =
        database_integer(database, "SELECT count(*) FROM sqlite_schema", NULL, 0);
    const int64_t version = version_of(database);
    if (!database_finish(database, true, error)) {
        return false;
    }
    const bool empty = application == 0 && tables == 0 && version == 0;
    if (!empty && (application != APPLICATION_ID || version < 1)) {
        return error_set(error, ERROR_BAD_INPUT, "the state file belongs to another program");
    }
    return version <= schema->version ||
           error_set(error, ERROR_BAD_INPUT,
                     "the state file is from a newer p2000: it has version %jd, and this one knows "
                     "up to %d",
                     (intmax_t)version, schema->version);
}

bool schema_migrate(const Schema *schema, Database *database, Error *error) {
    database_script(database, "BEGIN");
    for (int64_t version = version_of(database); version < schema->version; version++) {
        char marks[96];
        snprintf(marks, sizeof marks, "PRAGMA application_id = %d; PRAGMA user_version = %jd",
                 APPLICATION_ID, (intmax_t)version + 1);
        database_script(database, schema->steps[version]);
        database_script(database, marks);
    }
    return database_finish(database, true, error);
}

bool schema_open_for_reading(Database *database, const char *path, Error *error) {
    if (!database_open(database, path, false)) {
        *error = database->failure;
        return false;
    }
    return schema_check(&current_schema, database, error);
}
