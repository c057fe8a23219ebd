#include "server/store/store.h"

#include "server/store/folder.h"
#include "server/store/schema.h"

#include <stdlib.h>

enum { MOST_JOBS_A_COMMIT = 256 };

// With a write-ahead log, a backup can read while the server writes. Each commit is synced.
static const char SETTINGS[] = "PRAGMA auto_vacuum = FULL;"
                               "PRAGMA journal_mode = WAL;"
                               "PRAGMA journal_size_limit = 8388608;"
                               "PRAGMA synchronous = FULL;"
                               "PRAGMA temp_store = MEMORY;"
                               "PRAGMA trusted_schema = OFF;"
                               "PRAGMA foreign_keys = ON";

typedef struct {
    StoreJob *first;
    StoreJob *last;
} JobList;

struct Store {
    Database database;
    uv_thread_t thread;
    uv_async_t results_ready;
    size_t unfinished; // the loop's count

    uv_mutex_t lock; // guards the rest
    uv_cond_t changed;
    JobList waiting;
    JobList finished;
    bool stopping;
};

static void push(JobList *list, StoreJob *job) {
    job->next = NULL;
    *(list->first == NULL ? &list->first : &list->last->next) = job;
    list->last = job;
}

static StoreJob *pop(JobList *list) {
    StoreJob *job = list->first;
    if (job != NULL) {
        list->first = job->next;
    }
    return job;
}

// From `first` up to `end`, in one transaction. The first job gets the error.
static bool commit_jobs(Database *database, StoreJob *first, const StoreJob *end) {
    bool done = database_script(database, "BEGIN");
    for (StoreJob *job = first; done && job != end; job = job->next) {
        done = job->work(job->context, database, &first->error) && !database->failed;
    }
    return database_finish(database, done, &first->error);
}

static void run_batch(Database *database, JobList batch) {
    const bool together = batch.first != batch.last && commit_jobs(database, batch.first, NULL);
    for (StoreJob *job = batch.first; job != NULL; job = job->next) {
        job->done = together || commit_jobs(database, job, job->next);
    }
}

static JobList take_batch(JobList *waiting) {
    JobList batch = {0};
    size_t count = 0;
    do {
        push(&batch, pop(waiting));
    } while (++count < MOST_JOBS_A_COMMIT && batch.first->repeatable && waiting->first != NULL &&
             waiting->first->repeatable);
    return batch;
}

static void run_jobs(void *context) {
    Store *store = context;
    uv_mutex_lock(&store->lock);
    while (!store->stopping) {
        if (store->waiting.first == NULL) {
            uv_cond_wait(&store->changed, &store->lock);
            continue;
        }
        JobList batch = take_batch(&store->waiting);
        uv_mutex_unlock(&store->lock);
        run_batch(&store->database, batch);
        uv_mutex_lock(&store->lock);
        while (batch.first != NULL) {
            push(&store->finished, pop(&batch));
        }
        uv_async_send(&store->results_ready);
    }
    uv_mutex_unlock(&store->lock);
}

static void deliver_results(uv_async_t *results_ready) {
    Store *store = results_ready->data;
    uv_mutex_lock(&store->lock);
    JobList finished = store->finished;
    store->finished = (JobList){0};
    uv_mutex_unlock(&store->lock);
    while (finished.first != NULL) {
        const StoreJob *job = pop(&finished);
        const Error error = job->error; // on_done may free the job
        store->unfinished--;
        job->on_done(job->context, job->done ? NULL : &error);
    }
}

void store_submit(Store *store, StoreJob *job) {
    store->unfinished++;
    uv_mutex_lock(&store->lock);
    push(&store->waiting, job);
    uv_cond_signal(&store->changed);
    uv_mutex_unlock(&store->lock);
}

typedef struct {
    Awaited awaited; // first, so that it is the context of both callbacks
    StoreWork *work;
    void *context;
} Errand;

static bool do_errand(void *context, Database *database, Error *error) {
    const Errand *errand = context;
    return errand->work(errand->context, database, error);
}

bool store_do(Store *store, StoreWork *work, void *context, Error *error) {
    Errand errand = {.work = work, .context = context};
    StoreJob job = {do_errand, awaited_end, .context = &errand};
    store_submit(store, &job);
    return awaited_wait(&errand.awaited, store->results_ready.loop, error);
}

// Even closing a writable connection can change a file, so the first look is through another.
static bool open_file(Database *database, const char *folder, Error *error) {
    Path path;
    if (!folder_join(folder, STATE_FILE, &path, error) ||
        !folder_make_private_file(path.text, 0, error)) {
        return false;
    }
    const bool ours = schema_open_for_reading(database, path.text, error);
    database_close(database);
    if (!ours) {
        return error_set(error, ERROR_BAD_INPUT, "%s: %s", folder, error->text);
    }
    if (!database_open(database, path.text, true) || !database_script(database, SETTINGS)) {
        return error_set(error, ERROR_FAILED, "%s: %s", folder, database->failure.text);
    }
    return schema_migrate(&current_schema, database, error) ||
           error_set(error, error->kind, "%s: %s", folder, error->text);
}

static void on_closed(uv_handle_t *results_ready) {
    Store *store = results_ready->data;
    uv_cond_destroy(&store->changed);
    uv_mutex_destroy(&store->lock);
    free(store);
}

static void discard(Store *store) {
    database_close(&store->database);
    uv_close((uv_handle_t *)&store->results_ready, on_closed);
}

Store *store_open(uv_loop_t *loop, const char *folder, Error *error) {
    Store *store = calloc(1, sizeof *store);
    if (store == NULL || uv_async_init(loop, &store->results_ready, deliver_results) != 0) {
        free(store);
        (void)error_no_memory(error);
        return NULL;
    }
    store->results_ready.data = store;
    uv_mutex_init(&store->lock);
    uv_cond_init(&store->changed);
    if (!open_file(&store->database, folder, error) ||
        !(uv_thread_create(&store->thread, run_jobs, store) == 0 ||
          error_set(error, ERROR_FAILED, "cannot start the store's thread"))) {
        discard(store);
        return NULL;
    }
    return store;
}

void store_close(Store *store) {
    if (store == NULL) {
        return;
    }
    while (store->unfinished > 0) {
        uv_run(store->results_ready.loop, UV_RUN_ONCE);
    }
    uv_mutex_lock(&store->lock);
    store->stopping = true;
    uv_cond_signal(&store->changed);
    uv_mutex_unlock(&store->lock);
    uv_thread_join(&store->thread);
    discard(store);
}
