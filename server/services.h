// The parts of a running server that control verbs and callers use.
#pragma once

#include "server/accounts/logins.h"
#include "server/registry/registry.h"

typedef struct Bbs Bbs;
typedef struct Classroom Classroom;
typedef struct GuestMemory GuestMemory;
typedef struct Operations Operations;

typedef struct {
    Pool *pool;
    const Catalog *catalog;
    const Config *config;      // NULL for a lone machine with no lobby
    GuestMemory *guest_memory; // likewise
    Store *store;              // these are NULL in a server without a state folder
    Registry *registry;
    Accounts *accounts;
    Logins *logins;
    Classroom *classroom;
    const char *state_folder;
    Bbs *bbs;               // NULL too if none was asked for
    Operations *operations; // NULL unless the server is serving
} Services;
