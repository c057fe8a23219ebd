// Worker threads that give tasks short turns, one thread on a task at a time, in the order that
// agenda.h sets. When a quarter of the tasks have gone, it gives free heap back to the system.
//
// Calls are for the loop's thread.
#pragma once

#include "protocol/error.h"

#include <stdbool.h>
#include <stdint.h>
#include <uv.h>

// Freeing a machine takes a while, so the loop sees to its sockets after this many.
enum { POOL_RETIREMENTS_AT_ONCE = 8 };

typedef struct Pool Pool;
typedef struct Task Task;
typedef struct TaskHeap TaskHeap;

typedef struct {
    uint64_t due_ns; // when the next turn is wanted at the latest
    bool greedy;     // it would also like any spare time before that
    bool report;     // call on_report
} Turn;

// Its owner embeds it, fills in the callbacks and the context, and zeroes the rest.
struct Task {
    Turn (*take_turn)(void *context);  // on a worker, for about a millisecond at most
    void (*on_report)(void *context);  // on the loop; several reports may become one
    void (*on_retired)(void *context); // on the loop: the pool has let go of the task
    void *context;

    TaskHeap *heap; // NULL unless it is waiting for a turn
    size_t heap_index;
    uint64_t next_wake_ns;
    Task *next_report;
    bool running;
    bool woken;
    bool reporting;
    bool retiring;
};

Pool *pool_open(uv_loop_t *loop, unsigned workers, Error *error);

// After pool_retire for every task; their on_retired comes before this returns. Takes NULL too. The
// loop frees the pool.
void pool_close(Pool *pool);

uv_loop_t *pool_loop(const Pool *pool);

// For any thread.
size_t pool_task_count(const Pool *pool);

// The first turn comes at once.
bool pool_add(Pool *pool, Task *task, Error *error);

// Asks for a turn now, ahead of the tasks that are merely due.
void pool_wake(Pool *pool, Task *task);

// No more turns start and no more reports come; on_retired follows from the loop.
void pool_retire(Pool *pool, Task *task);
