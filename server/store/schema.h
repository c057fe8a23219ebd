// The tables of the state file, and the way from each version of them to the next.
#pragma once

#include "server/store/database.h"

// Step n takes a file from version n to n + 1. Version 0 is an empty file.
typedef struct {
    const char *const *steps;
    int version;
} Schema;

extern const Schema current_schema;

// Refuses a file that is newer or not ours. It writes nothing.
bool schema_check(const Schema *schema, Database *database, Error *error);

// Takes all the steps that are due, or none of them.
bool schema_migrate(const Schema *schema, Database *database, Error *error);

// Opens a file and checks it against the current schema. It is to be closed even after a failure.
bool schema_open_for_reading(Database *database, const char *path, Error *error);
