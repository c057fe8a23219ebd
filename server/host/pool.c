#include "server/host/pool.h"

#include "server/host/agenda.h"

#include <assert.h>
#include <malloc.h>
#include <stdatomic.h>
#include <stdlib.h>

// By then the connections of the callers who left have closed too.
static const uint64_t TRIM_DELAY_NS = 1500 * MILLISECOND_NS;

// The lock guards all that changes here, and the pool's fields in every task.
struct Pool {
    uv_async_t reports_ready;
    uv_mutex_t lock;
    uv_cond_t work_ready;
    Agenda agenda;
    uint64_t alarm_ns; // when a sleeping worker will wake by itself; UINT64_MAX if none will
    atomic_size_t task_count;
    size_t most_tasks; // since a trim was last planned
    uint64_t trim_ns;  // when to give free heap back to the system, or UINT64_MAX
    Task *reports;     // newest first
    Task *retired;     // the loop's: those that wait for on_retired
    bool stopping;
    unsigned worker_count;
    uv_thread_t workers[];
};

static void queue_report(Pool *pool, Task *task) {
    if (task->reporting) {
        return;
    }
    task->reporting = true;
    task->next_report = pool->reports;
    pool->reports = task;
    if (task->next_report == NULL) {
        uv_async_send(&pool->reports_ready);
    }
}

// Called with the lock held, which it gives up for the turn itself.
static void give_turn(Pool *pool, Task *task) {
    task->running = true;
    task->woken = false;
    uv_mutex_unlock(&pool->lock);
    const Turn turn = task->take_turn(task->context);
    uv_mutex_lock(&pool->lock);
    task->running = false;
    if (turn.report || task->retiring) {
        queue_report(pool, task);
    }
    if (task->retiring) {
        return;
    }
    if (task->woken) {
        agenda_add_woken(&pool->agenda, task, uv_hrtime());
    } else {
        agenda_add(&pool->agenda, task, turn);
    }
}

// Only one worker sets an alarm, or all would wake for each batch of turns.
static void sleep_until(Pool *pool, uint64_t until_ns, uint64_t now) {
    if (until_ns >= pool->alarm_ns) {
        uv_cond_wait(&pool->work_ready, &pool->lock);
        return;
    }
    pool->alarm_ns = until_ns;
    uv_cond_timedwait(&pool->work_ready, &pool->lock, until_ns - now);
    if (pool->alarm_ns == until_ns) {
        pool->alarm_ns = UINT64_MAX;
    }
}

static void trim_heap(Pool *pool) {
    pool->trim_ns = UINT64_MAX;
    uv_cond_signal(&pool->work_ready); // another takes over meanwhile
    uv_mutex_unlock(&pool->lock);
    malloc_trim(0);
    uv_mutex_lock(&pool->lock);
}

static void work(void *context) {
    Pool *pool = context;
    uv_mutex_lock(&pool->lock);
    while (!pool->stopping) {
        const uint64_t now = uv_hrtime();
        if (pool->trim_ns <= now) {
            trim_heap(pool);
            continue;
        }
        Task *task = agenda_take(&pool->agenda, now);
        if (task == NULL) {
            sleep_until(pool, earlier_ns(agenda_due_ns(&pool->agenda), pool->trim_ns), now);
            continue;
        }
        if (agenda_needs_help(&pool->agenda, now)) {
            uv_cond_signal(&pool->work_ready);
        }
        give_turn(pool, task);
    }
    uv_mutex_unlock(&pool->lock);
}

static void plan_trim(Pool *pool) {
    uv_mutex_lock(&pool->lock);
    if (pool->task_count <= pool->most_tasks * 3 / 4) {
        pool->most_tasks = pool->task_count;
        pool->trim_ns = uv_hrtime() + TRIM_DELAY_NS;
        uv_cond_signal(&pool->work_ready);
    }
    uv_mutex_unlock(&pool->lock);
}

static void let_go_of_retired(Pool *pool, size_t most) {
    for (size_t i = 0; i < most && pool->retired != NULL; i++) {
        Task *task = pool->retired;
        pool->retired = task->next_report;
        task->on_retired(task->context);
    }
}

static void deliver_reports(uv_async_t *reports_ready) {
    Pool *pool = reports_ready->data;
    uv_mutex_lock(&pool->lock);
    Task *next = pool->reports;
    pool->reports = NULL;
    while (next != NULL) {
        Task *task = next;
        next = task->next_report;
        task->reporting = false;
        const bool retiring = task->retiring;
        const bool running = task->running;
        uv_mutex_unlock(&pool->lock);
        if (!retiring) {
            task->on_report(task->context);
        } else if (!running) { // otherwise the end of its turn reports it again
            task->next_report = pool->retired;
            pool->retired = task;
        }
        uv_mutex_lock(&pool->lock);
    }
    uv_mutex_unlock(&pool->lock);
    if (pool->retired == NULL) {
        return;
    }
    let_go_of_retired(pool, POOL_RETIREMENTS_AT_ONCE);
    if (pool->retired != NULL) {
        uv_async_send(reports_ready);
    } else {
        plan_trim(pool);
    }
}

Pool *pool_open(uv_loop_t *loop, unsigned workers, Error *error) {
    Pool *pool = calloc(1, sizeof *pool + workers * sizeof(uv_thread_t));
    if (pool == NULL || uv_async_init(loop, &pool->reports_ready, deliver_reports) != 0) {
        free(pool);
        (void)error_no_memory(error);
        return NULL;
    }
    pool->reports_ready.data = pool;
    pool->alarm_ns = pool->trim_ns = UINT64_MAX;
    uv_mutex_init(&pool->lock);
    uv_cond_init(&pool->work_ready);
    for (; pool->worker_count < workers; pool->worker_count++) {
        const int status = uv_thread_create(&pool->workers[pool->worker_count], work, pool);
        if (status != 0) {
            error_format(error, ERROR_FAILED, "cannot start a thread: %s", uv_strerror(status));
            pool_close(pool);
            return NULL;
        }
    }
    return pool;
}

static void on_closed(uv_handle_t *reports_ready) {
    Pool *pool = reports_ready->data;
    agenda_free(&pool->agenda);
    uv_cond_destroy(&pool->work_ready);
    uv_mutex_destroy(&pool->lock);
    free(pool);
}

void pool_close(Pool *pool) {
    if (pool == NULL) {
        return;
    }
    uv_mutex_lock(&pool->lock);
    assert(pool->task_count == 0);
    pool->stopping = true;
    uv_cond_broadcast(&pool->work_ready);
    uv_mutex_unlock(&pool->lock);
    for (unsigned i = 0; i < pool->worker_count; i++) {
        uv_thread_join(&pool->workers[i]);
    }
    deliver_reports(&pool->reports_ready);
    let_go_of_retired(pool, SIZE_MAX);
    uv_close((uv_handle_t *)&pool->reports_ready, on_closed);
}

uv_loop_t *pool_loop(const Pool *pool) {
    return pool->reports_ready.loop;
}

size_t pool_task_count(const Pool *pool) {
    return pool->task_count;
}

bool pool_add(Pool *pool, Task *task, Error *error) {
    uv_mutex_lock(&pool->lock);
    const bool room = agenda_reserve(&pool->agenda, pool->task_count + 1);
    if (room) {
        if (++pool->task_count > pool->most_tasks) {
            pool->most_tasks = pool->task_count;
        }
        agenda_add_woken(&pool->agenda, task, uv_hrtime());
        uv_cond_signal(&pool->work_ready);
    }
    uv_mutex_unlock(&pool->lock);
    return room || error_no_memory(error);
}

void pool_wake(Pool *pool, Task *task) {
    uv_mutex_lock(&pool->lock);
    if (!task->woken && !task->running && !task->retiring) {
        task_heap_remove(task);
        agenda_add_woken(&pool->agenda, task, uv_hrtime());
        uv_cond_signal(&pool->work_ready);
    }
    task->woken = true;
    uv_mutex_unlock(&pool->lock);
}

void pool_retire(Pool *pool, Task *task) {
    uv_mutex_lock(&pool->lock);
    task->retiring = true;
    pool->task_count--;
    task_heap_remove(task);
    queue_report(pool, task);
    uv_mutex_unlock(&pool->lock);
}
