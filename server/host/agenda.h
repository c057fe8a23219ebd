// Which task has the next turn. One that has been woken goes first, then those that are due, oldest
// first, so that under overload all slow down evenly. Greedy tasks share what is left.
//
// It reads no clock and takes no lock. Zeroed, it is empty.
#pragma once

#include "server/clock.h"
#include "server/host/task_heap.h"

// A task's wakes are this far apart at least, so that a flood of them wins it no more time.
#define AGENDA_WAKE_SPACING_NS (4 * MILLISECOND_NS)
// With no time left over, all the greedy tasks together get one turn in this.
#define AGENDA_GREEDY_SPACING_NS (10 * MILLISECOND_NS)
// Tasks that are due are left to the workers that are awake for this long.
#define AGENDA_PATIENCE_NS MILLISECOND_NS

typedef struct {
    TaskHeap woken;
    TaskHeap timed;
    TaskHeap greedy;
    bool woken_went_last;
    uint64_t next_greedy_ns;
} Agenda;

// False when out of memory. Nothing else allocates.
bool agenda_reserve(Agenda *agenda, size_t task_count);
void agenda_free(Agenda *agenda);

// Both take a task that is not on the agenda; task_heap_remove takes one off.
void agenda_add(Agenda *agenda, Task *task, Turn turn);
void agenda_add_woken(Agenda *agenda, Task *task, uint64_t now_ns);

// Takes off the task that goes next. NULL if there is none before agenda_due_ns.
Task *agenda_take(Agenda *agenda, uint64_t now_ns);
uint64_t agenda_due_ns(const Agenda *agenda);

// Whether what is waiting is worth waking another worker for.
bool agenda_needs_help(const Agenda *agenda, uint64_t now_ns);
