#include "server/accounts/accounts.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

struct Accounts {
    Store *store;
    Hasher *hasher;
    Directory directory;
    uint64_t revision;
    LIST_HEAD(, Presence) present;
    bool closed;
};

typedef struct {
    StoreJob job;
    Accounts *accounts;
    AccountsWork *work; // NULL for a refresh
    int64_t machine_changes;
    Directory directory; // zeroed unless it was read
    Completion *on_done;
    void *context;
    alignas(max_align_t) char data[];
} Change;

static bool do_change(void *context, Database *database, Error *error) {
    Change *change = context;
    if (change->work == NULL && directory_machine_changes(database) == change->machine_changes) {
        return true;
    }
    return (change->work == NULL || change->work(change->data, database, error)) &&
           directory_load(&change->directory, database, error);
}

static void on_changed(void *context, const Error *failure) {
    Change *change = context;
    Accounts *accounts = change->accounts;
    if (failure == NULL && change->directory.users != NULL) {
        directory_free(&accounts->directory);
        accounts->directory = change->directory;
        accounts->revision++;
        const Presence *each;
        LIST_FOREACH(each, &accounts->present, link) {
            each->on_change(each->context);
        }
    } else {
        directory_free(&change->directory);
    }
    change->on_done(change->context, failure);
    free(change);
}

bool accounts_change(Accounts *accounts, AccountsWork *work, const void *data, size_t size,
                     Completion *on_done, void *context, Error *error) {
    if (accounts->closed) {
        return error_set(error, ERROR_FAILED, "the server is shutting down");
    }
    Change *change = malloc(sizeof *change + size);
    if (change == NULL) {
        return error_no_memory(error);
    }
    *change = (Change){.job = {do_change, on_changed, .context = change},
                       .accounts = accounts,
                       .work = work,
                       .machine_changes = accounts->directory.machine_changes,
                       .on_done = on_done,
                       .context = context};
    if (size > 0) {
        memcpy(change->data, data, size);
    }
    store_submit(accounts->store, &change->job);
    return true;
}

bool accounts_refresh(Accounts *accounts, Completion *on_done, void *context, Error *error) {
    return accounts_change(accounts, NULL, NULL, 0, on_done, context, error);
}

Accounts *accounts_open(uv_loop_t *loop, Store *store, const Config *config, Error *error) {
    Accounts *accounts = malloc(sizeof *accounts);
    if (accounts == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *accounts = (Accounts){.store = store,
                           .hasher = hasher_open(loop, config, error),
                           .directory.machine_changes = -1};
    Awaited reading = {0};
    if (accounts->hasher == NULL || !accounts_refresh(accounts, awaited_end, &reading, error) ||
        !awaited_wait(&reading, loop, error)) {
        accounts_free(accounts);
        return NULL;
    }
    return accounts;
}

void accounts_close(Accounts *accounts) {
    if (accounts != NULL) {
        hasher_close(accounts->hasher);
        accounts->closed = true;
    }
}

void accounts_free(Accounts *accounts) {
    if (accounts != NULL) {
        hasher_free(accounts->hasher);
        directory_free(&accounts->directory);
        free(accounts);
    }
}

const Directory *accounts_directory(const Accounts *accounts) {
    return &accounts->directory;
}

uint64_t accounts_revision(const Accounts *accounts) {
    return accounts->revision;
}

Hasher *accounts_hasher(Accounts *accounts) {
    return accounts->hasher;
}

void accounts_arrive(Accounts *accounts, Presence *presence) {
    LIST_INSERT_HEAD(&accounts->present, presence, link);
}

void accounts_depart(Presence *presence) {
    LIST_REMOVE(presence, link);
}
