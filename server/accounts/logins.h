// Checks passwords, for every way in. Wrong ones slow down and then lock out, by name and by
// address. A name that does not exist gets the same answers, after the same work.
//
// Calls are as in accounts.h.
#pragma once

#include "server/accounts/accounts.h"
#include "server/net/origin.h"

typedef struct Logins Logins;

// What a right password earns.
typedef struct {
    int64_t user;
    PasswordHash hash;
} Credential;

Logins *logins_open(uv_loop_t *loop, Accounts *accounts, const Config *config, Error *error);

// After the config has changed.
void logins_configure(Logins *logins);

// After accounts_close. Fails the tries that still wait. Takes NULL too.
void logins_close(Logins *logins);

// One of the two is NULL.
typedef void LoginChecked(void *context, const Credential *credential, const Error *failure);

bool logins_try(Logins *logins, const char *name, const char *password, const Origin *origin,
                LoginChecked *on_done, void *context, Error *error);

// The same for somebody who has no account, such as a user of the BBS. The name's key must be one
// that no account can have. The credential is of user 0.
bool logins_try_outsider(Logins *logins, const UserName *name, const PasswordHash *hash,
                         const char *password, const Origin *origin, LoginChecked *on_done,
                         void *context, Error *error);

// NULL once the user has been removed, has moved away or has another password.
const User *credential_user(const Credential *credential, const Directory *directory);

bool logins_name_locked(const Logins *logins, const UserName *name);
void logins_unlock_name(Logins *logins, const UserName *name);
void logins_unlock_origin(Logins *logins, const Origin *origin);
