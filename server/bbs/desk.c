#include "server/bbs/desk.h"

#include "machine/firmware/bbs/names.h"
#include "server/bbs/base.h"
#include "server/log.h"

#include <assert.h>
#include <sodium.h>
#include <stdio.h>

enum { DAY_MS = 24 * 3600 * 1000 };

static_assert(BBS_HASH_SIZE == PASSWORD_HASH_SIZE, "a user's record holds a hash");

void desk_init(BbsDesk *desk, const Services *services, SharedDisk *disk) {
    *desk = (BbsDesk){services, disk, {.lasts_ms = DAY_MS}};
    crypto_shorthash_keygen(desk->sign_ups.secret);
}

void desk_free(BbsDesk *desk) {
    failures_free(&desk->sign_ups);
}

// No account's name has a space.
static UserName lockout_name(const char *name) {
    char key[BBS_NAME_SIZE];
    bbs_name_key(name, key);
    UserName outsider;
    snprintf(outsider.text, sizeof outsider.text, "%s at the BBS", name);
    snprintf(outsider.key, sizeof outsider.key, "bbs %s", key);
    return outsider;
}

void desk_unlock(const BbsDesk *desk, const char *name) {
    const UserName outsider = lockout_name(name);
    logins_unlock_name(desk->services->logins, &outsider);
}

static void answer(void *context, const Error *failure) {
    Inquiry *inquiry = context;
    inquiry->answer = (BbsAnswer){.granted = failure == NULL};
    snprintf(inquiry->answer.text, sizeof inquiry->answer.text, "%.*s",
             (int)sizeof inquiry->answer.text - 1,
             failure != NULL ? failure->text : inquiry->hashing.hash.text);
    inquiry->on_answered(inquiry->context);
}

static void on_password_checked(void *context, const Credential *credential, const Error *failure) {
    (void)credential;
    answer(context, failure);
}

static bool check_password(const BbsDesk *desk, Inquiry *inquiry, Error *error) {
    BbsUser user;
    if (base_find_user(desk->disk, inquiry->request.name, &user) == BASE_NO_SLOT) {
        return error_set(error, ERROR_BAD_INPUT, "there is no such user");
    }
    // A node wrote it, and every login on the server waits while a hash is computed.
    if (!password_hash_is_sound(user.hash)) {
        return error_set(error, ERROR_BAD_INPUT,
                         "your password is damaged. Ask the sysop for a new one");
    }
    const UserName name = lockout_name(user.name);
    PasswordHash hash;
    memcpy(hash.text, user.hash, sizeof hash.text);
    return logins_try_outsider(desk->services->logins, &name, &hash, inquiry->request.password,
                               &inquiry->origin, on_password_checked, inquiry, error);
}

// So that one caller cannot get round the daily limits by signing up again and again.
static bool count_sign_up(BbsDesk *desk, const Origin *origin, Error *error) {
    const Config *config = desk->services->config;
    const uint64_t now = uv_now(pool_loop(desk->services->pool));
    if (origin->loopback && config->spare_loopback) {
        return true;
    }
    desk->sign_ups.limit = config->bbs_sign_ups;
    if (failures_find(&desk->sign_ups, origin->text, now).count >= config->bbs_sign_ups) {
        log_event("%s: refused: too many sign-ups at the BBS", origin->text);
        return error_set(error, ERROR_BAD_INPUT,
                         "your address has signed up too often. Try again tomorrow");
    }
    failures_add(&desk->sign_ups, origin->text, now, 0);
    return true;
}

static bool make_hash(BbsDesk *desk, Inquiry *inquiry, Error *error) {
    const bool submitted =
        password_read_new(desk->services->config, inquiry->request.password,
                          &inquiry->hashing.password, error) &&
        (inquiry->request.kind != BBS_ASK_FIRST_HASH ||
         count_sign_up(desk, &inquiry->origin, error)) &&
        hasher_submit(accounts_hasher(desk->services->accounts), &inquiry->hashing, error);
    if (!submitted) {
        password_wipe(&inquiry->hashing.password);
    }
    return submitted;
}

static bool check_base(void *context, SharedDisk *disk, Error *error) {
    (void)context;
    return base_check(disk, error);
}

static bool begin(BbsDesk *desk, Inquiry *inquiry, Error *error) {
    switch (inquiry->request.kind) {
    case BBS_ASK_LOGIN:
        return check_password(desk, inquiry, error);
    case BBS_ASK_FIRST_HASH:
    case BBS_ASK_NEW_HASH:
        return make_hash(desk, inquiry, error);
    case BBS_ASK_CHECK:
        inquiry->checking = (DiskEdit){check_base, answer, .context = inquiry};
        shared_disk_edit(desk->disk, &inquiry->checking);
        return true;
    default:
        return error_set(error, ERROR_BAD_INPUT, "the controller knows no such request");
    }
}

void desk_ask(BbsDesk *desk, Inquiry *inquiry) {
    BbsRequest *request = &inquiry->request;
    request->name[sizeof request->name - 1] = '\0';
    request->password[sizeof request->password - 1] = '\0';
    inquiry->hashing = (HashJob){.on_done = answer, .context = inquiry};
    Error error;
    const bool begun = begin(desk, inquiry, &error);
    sodium_memzero(request->password, sizeof request->password);
    if (!begun) {
        answer(inquiry, &error);
    }
}
