// A machine's one clock and event queue. Time is counted in cycles of its Z80.
//
// A device embeds its events, so scheduling allocates nothing. The processor runs until `deadline`,
// which an event scheduled meanwhile pulls in; then the owner fires what is due.
#pragma once

#include "protocol/stream.h"

#include <stdbool.h>
#include <stdint.h>

#define SCHEDULER_NEVER UINT64_MAX

typedef struct Event {
    uint64_t due; // stays readable in the callback, so periodic events need not drift
    bool pending;
    bool for_viewers; // it cannot affect the guest, so snapshots leave it out
    uint8_t place;    // in the queue, while a snapshot loads
    void (*fire)(void *context);
    void *context;
    struct Event *next;
} Event;

// Zeroed, it is empty and at time 0.
typedef struct {
    uint64_t now;
    uint64_t deadline;
    Event *first;
} Scheduler;

void event_init(Event *event, void (*fire)(void *context), void *context);

// Arms an event, or moves one that is pending. Events due together fire in the order of arming.
void scheduler_at(Scheduler *scheduler, Event *event, uint64_t due);
void scheduler_after(Scheduler *scheduler, Event *event, uint64_t cycles);

// Harmless if the event is not pending.
void scheduler_cancel(Scheduler *scheduler, Event *event);

// When the first event is due, or SCHEDULER_NEVER.
uint64_t scheduler_next_due(const Scheduler *scheduler);

// Fires every event due by now, including those that the callbacks arm.
void scheduler_fire_due(Scheduler *scheduler);

// Loading empties the queue. Each device then puts its own events back, in any order, and they take
// their old places. The last call, given what the first returned, checks that all of them did.
uint8_t scheduler_snapshot(Scheduler *scheduler, Stream *stream);
void scheduler_event_snapshot(Scheduler *scheduler, Event *event, Stream *stream);
void scheduler_end_snapshot(const Scheduler *scheduler, uint8_t event_count, Stream *stream);
