// The accounts of a running server: the current directory, the way to change it, and those who
// must hear of a change.
//
// Calls are for the loop's thread. As in registry.h, one that returns true calls back exactly once,
// from the loop, and cannot be cancelled.
#pragma once

#include "server/accounts/directory.h"

#include <sys/queue.h>

typedef struct Accounts Accounts;

// Runs the loop until the directory is read. It borrows the store and the config.
Accounts *accounts_open(uv_loop_t *loop, Store *store, const Config *config, Error *error);

// Before the store closes; from then on calls fail. accounts_free comes after. Both take NULL too.
void accounts_close(Accounts *accounts);
void accounts_free(Accounts *accounts);

// Pointers into it last until the loop next runs, so keep ids and names instead.
const Directory *accounts_directory(const Accounts *accounts);

// Rises whenever the directory is replaced.
uint64_t accounts_revision(const Accounts *accounts);

Hasher *accounts_hasher(Accounts *accounts);

// On the store's thread, in one transaction.
typedef bool AccountsWork(const void *data, Database *database, Error *error);

// The one way to change users, owners or shares. The work gets a copy of `data`. By the time of
// the callback the directory is new, and everyone present has heard.
bool accounts_change(Accounts *accounts, AccountsWork *work, const void *data, size_t size,
                     Completion *on_done, void *context, Error *error);

// The registry makes and removes machines without a word, so this brings the directory's list of
// them up to date. It is cheap when nothing has changed.
bool accounts_refresh(Accounts *accounts, Completion *on_done, void *context, Error *error);

// One logged-in visit. Its owner embeds it, and fills in the first three.
typedef struct Presence {
    int64_t user;
    void (*on_change)(void *context); // permissions may differ now; it may not add or remove any
    void *context;
    LIST_ENTRY(Presence) link;
} Presence;

void accounts_arrive(Accounts *accounts, Presence *presence);
void accounts_depart(Presence *presence);
