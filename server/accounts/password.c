#include "server/accounts/password.h"

#include "server/accounts/name.h"
#include "server/config/settings.h"

#include <assert.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

static_assert(PASSWORD_HASH_SIZE == crypto_pwhash_STRBYTES, "a hash is libsodium's string");

struct Hasher {
    uv_loop_t *loop;
    const Config *config;
    uv_work_t work;
    HashJob *current;
    uint64_t passes; // for that job, since a reload may change the config meanwhile
    uint64_t memory;
    bool out_of_memory;
    HashJob *first;
    HashJob *last;
    bool closing;
};

bool password_read(const char *text, Password *password, Error *error) {
    return name_compose(text, password->text, sizeof password->text, "a password", error);
}

bool password_read_new(const Config *config, const char *text, Password *password, Error *error) {
    return password_read(text, password, error) &&
           (name_count_characters(password->text) >= config->min_password_length ||
            error_set(error, ERROR_BAD_INPUT, "a password needs at least %ju characters",
                      (uintmax_t)config->min_password_length));
}

void password_make_up(const Config *config, Password *password) {
    static const char unmistakable[] = "abcdefghjkmnpqrstuvwxyz23456789";
    enum { GROUP = 4, FEWEST_GROUPS = 3 };
    size_t length = 0;
    for (int groups = 0; groups < FEWEST_GROUPS || length <= config->min_password_length;
         groups++) {
        for (int i = 0; i < GROUP; i++) {
            password->text[length++] = unmistakable[randombytes_uniform(sizeof unmistakable - 1)];
        }
        password->text[length++] = '-';
    }
    password->text[length - 1] = '\0';
}

static uint64_t cost_after(const char *text, const char *mark) {
    const char *found = strstr(text, mark);
    return found != NULL ? strtoull(found + strlen(mark), NULL, 10) : UINT64_MAX;
}

bool password_hash_is_sound(const char *text) {
    return sodium_init() >= 0 && strlen(text) < PASSWORD_HASH_SIZE &&
           crypto_pwhash_str_needs_rehash(text, 1, crypto_pwhash_MEMLIMIT_MIN) >= 0 &&
           cost_after(text, "$m=") <= setting_find("hash-memory")->highest >> 10 &&
           cost_after(text, ",t=") <= setting_find("hash-passes")->highest;
}

void password_wipe(Password *password) {
    sodium_memzero(password, sizeof *password);
}

Hasher *hasher_open(uv_loop_t *loop, const Config *config, Error *error) {
    Hasher *hasher = sodium_init() >= 0 ? malloc(sizeof *hasher) : NULL;
    if (hasher == NULL) {
        error_format(error, ERROR_FAILED, "cannot start libsodium");
        return NULL;
    }
    *hasher = (Hasher){.loop = loop, .config = config, .work.data = hasher};
    return hasher;
}

static void compute(uv_work_t *work) {
    Hasher *hasher = work->data;
    HashJob *job = hasher->current;
    const char *text = job->password.text;
    const bool comparing = job->hash.text[0] != '\0';
    job->matches = comparing && crypto_pwhash_str_verify(job->hash.text, text, strlen(text)) == 0;
    hasher->out_of_memory = !comparing && crypto_pwhash_str(job->hash.text, text, strlen(text),
                                                            hasher->passes, hasher->memory) != 0;
}

static void finish(HashJob *job, const Error *failure) {
    password_wipe(&job->password);
    job->on_done(job->context, failure);
}

static void on_computed(uv_work_t *work, int status);

static void start_next(Hasher *hasher) {
    if (hasher->current == NULL && hasher->first != NULL) {
        hasher->current = hasher->first;
        hasher->first = hasher->first->next;
        hasher->passes = hasher->config->hash_passes;
        hasher->memory = hasher->config->hash_memory;
        uv_queue_work(hasher->loop, &hasher->work, compute, on_computed);
    }
}

static void on_computed(uv_work_t *work, int status) {
    (void)status; // the work is never cancelled
    static const Error no_memory = {ERROR_FAILED, "there is no memory for a password's hash"};
    Hasher *hasher = work->data;
    finish(hasher->current, hasher->out_of_memory ? &no_memory : NULL);
    hasher->current = NULL;
    start_next(hasher);
}

static const Error STOPPING = {ERROR_FAILED, "the server is shutting down"};

bool hasher_submit(Hasher *hasher, HashJob *job, Error *error) {
    if (hasher->closing) {
        password_wipe(&job->password);
        *error = STOPPING;
        return false;
    }
    job->next = NULL;
    *(hasher->first == NULL ? &hasher->first : &hasher->last->next) = job;
    hasher->last = job;
    start_next(hasher);
    return true;
}

void hasher_close(Hasher *hasher) {
    if (hasher == NULL) {
        return;
    }
    hasher->closing = true;
    while (hasher->first != NULL) {
        HashJob *job = hasher->first;
        hasher->first = job->next;
        finish(job, &STOPPING);
    }
    while (hasher->current != NULL) {
        uv_run(hasher->loop, UV_RUN_ONCE);
    }
}

void hasher_free(Hasher *hasher) {
    free(hasher);
}
