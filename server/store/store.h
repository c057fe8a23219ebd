// The state file, and the one thread that uses it. Jobs run in the order they were submitted, each
// all or nothing, and their results come back on the loop in that order, once they are on disk.
//
// Calls are for the loop's thread.
#pragma once

#include "server/completion.h"
#include "server/store/database.h"

#include <uv.h>

typedef struct Store Store;

// On the store's thread, in a transaction. Guests' writes wait behind it, so keep it short.
typedef bool StoreWork(void *context, Database *database, Error *error);

// Its owner embeds it, fills in the first three, and keeps it until on_done.
typedef struct StoreJob {
    StoreWork *work;
    Completion *on_done; // on the loop, never from inside store_submit; it may submit the job again
    void *context;
    bool repeatable; // the work may be done twice, so it can share a commit with its neighbours

    struct StoreJob *next;
    bool done;
    Error error;
} StoreJob;

// In a folder that the caller has locked. It makes the file, or brings it up to date, and blocks
// meanwhile. A newer or foreign file is refused untouched.
Store *store_open(uv_loop_t *loop, const char *folder, Error *error);

// Finishes every job first, with its on_done. Takes NULL too. The loop frees the store.
void store_close(Store *store);

void store_submit(Store *store, StoreJob *job);

// For start-up: runs the loop until the work is done.
bool store_do(Store *store, StoreWork *work, void *context, Error *error);
