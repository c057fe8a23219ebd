// Passwords, and the queue that hashes them with Argon2id. It computes one hash at a time, on
// another thread, so logins take one core and one hash's memory at most. For the loop's thread.
#pragma once

#include "server/config/config.h"
#include "server/store/store.h"

enum { PASSWORD_SIZE = 129, PASSWORD_HASH_SIZE = 128 };

// Whoever holds one wipes it with password_wipe.
typedef struct {
    char text[PASSWORD_SIZE];
} Password;

// With its salt and its cost.
typedef struct {
    char text[PASSWORD_HASH_SIZE];
} PasswordHash;

// The same password gives the same bytes, however a terminal sends its accents.
bool password_read(const char *text, Password *password, Error *error);

// As password_read, for one that is to be set.
bool password_read_new(const Config *config, const char *text, Password *password, Error *error);

// A random one that is easy to copy from paper, such as k7mq-x3ab-9tuw.
void password_make_up(const Config *config, Password *password);

// For a hash from elsewhere: whether it is of our kind, at a cost that the config could have set.
bool password_hash_is_sound(const char *text);

void password_wipe(Password *password);

// Its owner embeds it, fills in the first four, and keeps it until on_done.
typedef struct HashJob {
    Password password; // wiped once it is used
    PasswordHash hash; // the one to compare with; or empty, to be filled with a new one
    Completion *on_done;
    void *context;

    bool matches;
    struct HashJob *next;
} HashJob;

typedef struct Hasher Hasher;

Hasher *hasher_open(uv_loop_t *loop, const Config *config, Error *error);

// Fails the jobs that wait and runs the loop until the current one is done. From then on
// submitting fails. Both take NULL too.
void hasher_close(Hasher *hasher);
void hasher_free(Hasher *hasher);

// Jobs end in order. Whoever submits bounds how many wait; for a long list, submit one at a time,
// so that logins get their turns.
bool hasher_submit(Hasher *hasher, HashJob *job, Error *error);
