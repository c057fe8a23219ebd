// The registry as a whole: its clock, its start and its end.
#include "server/registry/named.h"

#include "protocol/utf8.h"
#include "server/log.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>

// A write waits this long at most for its save to begin.
enum { ADVANCE_EVERY_MS = 200 };

struct Flush {
    Completion *on_done;
    void *context;
    Flush *next;
};

bool registry_check_name(const char *name, const char *what, Error *error) {
    const size_t length = strlen(name);
    bool valid = length > 0 && length < REGISTRY_NAME_SIZE && strchr("-. ", name[0]) == NULL &&
                 strpbrk(name, "/\\") == NULL;
    for (size_t i = 0; valid && i < length;) {
        const Utf8Character next = utf8_decode(name + i, length - i);
        valid = next.status == UTF8_VALID && !utf8_is_control(next.character);
        i += next.length;
    }
    return valid || error_set(error, ERROR_BAD_INPUT,
                              "%s is 1 to %d bytes of printable text, with no slash and no dash, "
                              "dot or space at its start; not '%.120s'",
                              what, REGISTRY_NAME_SIZE - 1, name);
}

bool registry_copy_name(char copy[REGISTRY_NAME_SIZE], const char *name, const char *what,
                        Error *error) {
    if (!registry_check_name(name, what, error)) {
        return false;
    }
    memcpy(copy, name, strlen(name) + 1);
    return true;
}

static void finish_flushes(Registry *registry) {
    Flush *next = registry->flushes;
    registry->flushes = NULL;
    while (next != NULL) {
        const Flush flush = *next;
        free(next);
        next = flush.next;
        flush.on_done(flush.context, NULL);
    }
}

static void advance_all(Registry *registry) {
    bool flushed = true;
    Named *named;
    LIST_FOREACH(named, &registry->machines, link) {
        named_advance(named);
        flushed = flushed && (named->flush == FLUSH_DONE || named->stage != NAMED_RUNNING);
    }
    if (flushed) {
        finish_flushes(registry);
    }
}

static void advance_hurried(Registry *registry) {
    Named *next = registry->hurried;
    registry->hurried = NULL;
    while (next != NULL) {
        Named *named = next;
        next = named->next_hurried;
        named->hurried = false;
        named_advance(named);
    }
}

static void on_timer(uv_timer_t *timer) {
    Registry *registry = timer->data;
    const uint64_t now_ms = uv_now(timer->loop);
    advance_hurried(registry);
    if (registry->round_ms <= now_ms) {
        registry->round_ms = now_ms + ADVANCE_EVERY_MS;
        advance_all(registry);
    }
    if (!LIST_EMPTY(&registry->machines) && !uv_is_active((uv_handle_t *)timer)) {
        uv_timer_start(timer, on_timer, registry->round_ms - now_ms, 0);
    }
}

// With no delay at all, a callback that hurries again would keep the loop from its sockets.
static void hurry_timer(uv_timer_t *timer) {
    if (!uv_is_active((uv_handle_t *)timer) || uv_timer_get_due_in(timer) > 1) {
        uv_timer_start(timer, on_timer, 1, 0);
    }
}

void registry_hurry(Registry *registry) {
    registry->round_ms = 0;
    hurry_timer(&registry->timer);
}

void registry_hurry_one(Named *named) {
    Registry *registry = named->registry;
    if (!named->hurried) {
        named->hurried = true;
        named->next_hurried = registry->hurried;
        registry->hurried = named;
    }
    hurry_timer(&registry->timer);
}

bool registry_flush(Registry *registry, Completion *on_done, void *context, Error *error) {
    Flush *flush = malloc(sizeof *flush);
    if (flush == NULL) {
        return error_no_memory(error);
    }
    *flush = (Flush){on_done, context, registry->flushes};
    registry->flushes = flush;
    Named *named;
    LIST_FOREACH(named, &registry->machines, link) {
        if (named->stage == NAMED_RUNNING && (named->busy || hosted_take_change(named->hosted))) {
            named->must_save = true;
            named->flush = FLUSH_WANTED;
        }
    }
    registry_hurry(registry);
    return true;
}

// It needs no database, but may take too long for the loop.
static bool tidy(void *context, Database *database, Error *error) {
    (void)database;
    (void)error;
    Registry *registry = context;
    registry->tidy_wanted = false;
    image_cache_prune(&registry->images);
    malloc_trim(0);
    return true;
}

static void on_tidied(void *context, const Error *failure) {
    Registry *registry = context;
    registry->tidying = false;
    if (failure == NULL && registry->tidy_wanted) {
        registry_tidy(registry);
    }
}

void registry_tidy(Registry *registry) {
    registry->tidy_wanted = true;
    if (!registry->tidying && !registry->closing) {
        registry->tidying = true;
        registry->tidy_job = (StoreJob){.work = tidy, .on_done = on_tidied, .context = registry};
        store_submit(registry->store, &registry->tidy_job);
    }
}

static bool find_machines_to_start(void *context, Database *database, Error *error) {
    Buffer *names = &((Registry *)context)->names_to_start;
    Query *rows = database_query(database, "SELECT name FROM machines WHERE keep_running", NULL, 0);
    while (query_next(database, rows)) {
        buffer_append(names, query_text(rows, 0), strlen(query_text(rows, 0)) + 1);
    }
    return !names->failed || error_no_memory(error);
}

static void start_machines(void *context, const Error *failure) {
    Registry *registry = context;
    Buffer *names = &registry->names_to_start;
    if (failure != NULL) {
        log_event("cannot start the machines that keep running: %s", failure->text);
    }
    for (size_t i = 0; failure == NULL && !registry->closing && i < names->size;) {
        const char *name = buffer_text(names) + i;
        Error error;
        if (named_find(registry, name) == NULL && named_open(registry, name, &error) == NULL) {
            log_event("cannot start a machine: %s", error.text);
        }
        i += strlen(name) + 1;
    }
    buffer_free(names);
    registry->starting = false;
    if (registry->start_wanted) {
        registry_start_kept(registry);
    }
}

void registry_start_kept(Registry *registry) {
    registry->start_wanted = registry->starting;
    if (!registry->starting && !registry->closing) {
        registry->starting = true;
        store_submit(registry->store, &registry->start_job);
    }
}

Registry *registry_open(Store *store, Pool *pool, const RegistrySettings *settings, Error *error) {
    Registry *registry = malloc(sizeof *registry);
    if (registry == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *registry = (Registry){.store = store,
                           .pool = pool,
                           .settings = *settings,
                           .start_job = {.work = find_machines_to_start,
                                         .on_done = start_machines,
                                         .context = registry}};
    uv_timer_init(pool_loop(pool), &registry->timer);
    registry->timer.data = registry;
    registry_start_kept(registry);
    return registry;
}

bool registry_close(Registry *registry, Error *error) {
    if (registry == NULL) {
        return true;
    }
    registry->closing = true;
    registry_hurry(registry);
    while (!LIST_EMPTY(&registry->machines)) {
        uv_run(pool_loop(registry->pool), UV_RUN_ONCE);
    }
    finish_flushes(registry);
    if (registry->lost_state) {
        *error = registry->loss;
    }
    return !registry->lost_state;
}

static void on_timer_closed(uv_handle_t *timer) {
    Registry *registry = timer->data;
    image_cache_prune(&registry->images);
    free(registry);
}

void registry_free(Registry *registry) {
    if (registry != NULL) {
        uv_close((uv_handle_t *)&registry->timer, on_timer_closed);
    }
}
