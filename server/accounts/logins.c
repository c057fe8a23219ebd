#include "server/accounts/logins.h"

#include "server/accounts/failures.h"
#include "server/config/quantity.h"
#include "server/counters.h"
#include "server/handle.h"
#include "server/log.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

enum { MOST_DOUBLINGS = 3, SECOND_MS = 1000, MINUTE_MS = 60 * SECOND_MS };

static const Error WRONG = {ERROR_BAD_INPUT, "wrong name or password"};

// It waits for its name's quiet time, then for its hash, and after a wrong password for the delay.
typedef struct Try {
    Logins *logins;
    LIST_ENTRY(Try) link;
    uv_timer_t timer;
    HashJob job;
    bool hashed;
    bool of_outsider;
    UserName name; // empty if it could be nobody's
    Origin origin;
    Credential claim; // of user 0 if there is none
    LoginChecked *on_done;
    void *context;
} Try;

struct Logins {
    uv_loop_t *loop;
    Accounts *accounts;
    const Config *config;
    Failures names;
    Failures origins;
    LIST_HEAD(, Try) tries;
};

void logins_configure(Logins *logins) {
    logins->names.limit = logins->config->failures_per_account;
    logins->origins.limit = logins->config->failures_per_address;
    logins->names.lasts_ms = logins->origins.lasts_ms = logins->config->lockout_time_ms;
}

Logins *logins_open(uv_loop_t *loop, Accounts *accounts, const Config *config, Error *error) {
    Logins *logins = malloc(sizeof *logins);
    if (logins == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *logins = (Logins){.loop = loop, .accounts = accounts, .config = config};
    logins_configure(logins);
    crypto_shorthash_keygen(logins->names.secret);
    crypto_shorthash_keygen(logins->origins.secret);
    return logins;
}

static void finish(Try *try, const Error *failure) {
    LIST_REMOVE(try, link);
    password_wipe(&try->job.password);
    handle_close_and_free(&try->timer);
    try->on_done(try->context, failure == NULL ? &try->claim : NULL, failure);
}

void logins_close(Logins *logins) {
    if (logins == NULL) {
        return;
    }
    while (!LIST_EMPTY(&logins->tries)) {
        finish(LIST_FIRST(&logins->tries), &(Error){ERROR_FAILED, "the server is shutting down"});
    }
    failures_free(&logins->names);
    failures_free(&logins->origins);
    free(logins);
}

static bool is_spared(const Logins *logins, const Origin *origin) {
    return origin->loopback && logins->config->spare_loopback;
}

static bool check_lock(const Failures *failures, const char *key, uint64_t now_ms, const char *what,
                       Error *error) {
    const FailureCount found = failures_find(failures, key, now_ms);
    if (found.count < failures->limit) {
        return true;
    }
    const uint64_t left_ms = found.ends_ms - now_ms;
    const uint64_t unit = left_ms > MINUTE_MS ? MINUTE_MS : SECOND_MS;
    return error_set(error, ERROR_BAD_INPUT,
                     "%s is locked after too many wrong passwords. Wait %s, or ask the operator",
                     what, quantity_format(QUANTITY_TIME, (left_ms + unit - 1) / unit * unit).text);
}

static bool check_locks(const Logins *logins, const UserName *name, const Origin *origin,
                        Error *error) {
    const uint64_t now = uv_now(logins->loop);
    return check_lock(&logins->origins, origin->text, now, "your address", error) &&
           check_lock(&logins->names, name->key, now, "that name", error);
}

static void on_delay_over(uv_timer_t *timer) {
    finish(timer->data, &WRONG);
}

// Many people may share an address, so its failures weigh as much as their part of its limit.
static void refuse(Try *try) {
    Logins *logins = try->logins;
    const uint64_t now = uv_now(logins->loop);
    const uint64_t of_name = failures_find(&logins->names, try->name.key, now).count;
    const uint64_t of_origin = failures_find(&logins->origins, try->origin.text, now).count;
    const uint64_t weighed = of_origin * logins->names.limit / logins->origins.limit;
    const uint64_t earlier = of_name > weighed ? of_name : weighed;
    const uint64_t delay_ms = logins->config->failure_delay_ms
                              << (earlier < MOST_DOUBLINGS ? earlier : MOST_DOUBLINGS);
    counter_add(COUNT_WRONG_PASSWORDS);
    failures_add(&logins->names, try->name.key, now, delay_ms);
    if (!is_spared(logins, &try->origin)) {
        failures_add(&logins->origins, try->origin.text, now, 0);
    }
    // What was typed for an unknown name may be a password.
    const User *user = directory_user(accounts_directory(logins->accounts), try->claim.user);
    const char *unlisted = try->of_outsider ? try->name.text : "an unknown name";
    log_event("%s: wrong password for %s%s%s", try->origin.text,
              user != NULL ? user->name.text : unlisted,
              of_name + 1 == logins->names.limit ? "; the name is now locked" : "",
              of_origin + 1 == logins->origins.limit && !is_spared(logins, &try->origin)
                  ? "; the address is now locked"
                  : "");
    uv_timer_start(&try->timer, on_delay_over, delay_ms, 0);
}

// Only someone who knows the password is told.
static bool has_moved(const Try *try, Error *error) {
    const User *user = directory_user(accounts_directory(try->logins->accounts), try->claim.user);
    if (user == NULL || user->moved_to[0] == '\0') {
        return false;
    }
    log_event("%s: %s is sent to %s", try->origin.text, user->name.text, user->moved_to);
    error_format(error, ERROR_BAD_INPUT, "your account has moved. Please call %s", user->moved_to);
    return true;
}

static void on_hashed(void *context, const Error *failure) {
    Try *try = context;
    Logins *logins = try->logins;
    try->hashed = true;
    Error error;
    // Tries that were made all at once get no further than tries made in turn.
    if (failure != NULL || !check_locks(logins, &try->name, &try->origin, &error)) {
        finish(try, failure != NULL ? failure : &error);
    } else if (try->job.matches &&
               (try->of_outsider ||
                credential_user(&try->claim, accounts_directory(logins->accounts)) != NULL)) {
        failures_forget(&logins->names, try->name.key);
        counter_add(COUNT_LOGINS);
        finish(try, NULL);
    } else if (try->job.matches && has_moved(try, &error)) {
        finish(try, &error);
    } else {
        refuse(try);
    }
}

static void on_quiet_over(uv_timer_t *timer) {
    Try *try = timer->data;
    Error error;
    if (!hasher_submit(accounts_hasher(try->logins->accounts), &try->job, &error)) {
        finish(try, &error);
    }
}

// One address may fill half of the queue.
static bool check_room(const Logins *logins, const Origin *origin, Error *error) {
    uint64_t all = 0;
    uint64_t own = 0;
    const Try *try;
    LIST_FOREACH(try, &logins->tries, link) {
        all += !try->hashed;
        own += !try->hashed && strcmp(try->origin.text, origin->text) == 0;
    }
    const uint64_t room = logins->config->hash_queue;
    return (all < room && (2 * own < room || is_spared(logins, origin))) ||
           error_set(error, ERROR_FAILED, "too many logins are waiting. Try again in a moment");
}

// The wish has the name, the origin, the claim and the callback.
static bool begin_try(Logins *logins, const Try *wish, const char *password, Error *error) {
    if (!check_locks(logins, &wish->name, &wish->origin, error) ||
        !check_room(logins, &wish->origin, error)) {
        return false;
    }
    Try *try = malloc(sizeof *try);
    if (try == NULL) {
        return error_no_memory(error);
    }
    *try = *wish;
    try->logins = logins;
    // With no hash to compare with, the hasher makes one, which takes as long.
    try->job = (HashJob){.hash = try->claim.hash, .on_done = on_hashed, .context = try};
    if (!password_read(password, &try->job.password, error)) {
        free(try);
        return false;
    }
    LIST_INSERT_HEAD(&logins->tries, try, link);
    uv_timer_init(logins->loop, &try->timer);
    try->timer.data = try;
    // Hanging up and calling again must not cut the delay short.
    const uint64_t now = uv_now(logins->loop);
    const uint64_t quiet_until = failures_find(&logins->names, try->name.key, now).quiet_until_ms;
    uv_timer_start(&try->timer, on_quiet_over, quiet_until > now ? quiet_until - now : 0, 0);
    return true;
}

bool logins_try(Logins *logins, const char *name, const char *password, const Origin *origin,
                LoginChecked *on_done, void *context, Error *error) {
    Try wish = {.origin = *origin, .on_done = on_done, .context = context};
    if (!name_parse(name, &wish.name, error)) {
        wish.name = (UserName){0};
    }
    const User *user = directory_user_named(accounts_directory(logins->accounts), name);
    if (user != NULL) {
        wish.claim = (Credential){user->id, user->password_hash};
    }
    return begin_try(logins, &wish, password, error);
}

bool logins_try_outsider(Logins *logins, const UserName *name, const PasswordHash *hash,
                         const char *password, const Origin *origin, LoginChecked *on_done,
                         void *context, Error *error) {
    const Try wish = {.of_outsider = true,
                      .name = *name,
                      .origin = *origin,
                      .claim.hash = *hash,
                      .on_done = on_done,
                      .context = context};
    return begin_try(logins, &wish, password, error);
}

const User *credential_user(const Credential *credential, const Directory *directory) {
    const User *user = directory_user(directory, credential->user);
    return user != NULL && user->moved_to[0] == '\0' &&
                   strcmp(user->password_hash.text, credential->hash.text) == 0
               ? user
               : NULL;
}

bool logins_name_locked(const Logins *logins, const UserName *name) {
    return !check_lock(&logins->names, name->key, uv_now(logins->loop), "", &(Error){0});
}

void logins_unlock_name(Logins *logins, const UserName *name) {
    failures_forget(&logins->names, name->key);
}

void logins_unlock_origin(Logins *logins, const Origin *origin) {
    failures_forget(&logins->origins, origin->text);
}
