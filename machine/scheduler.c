#include "machine/scheduler.h"

#include <stddef.h>

void event_init(Event *event, void (*fire)(void *context), void *context) {
    *event = (Event){.fire = fire, .context = context};
}

void scheduler_cancel(Scheduler *scheduler, Event *event) {
    if (!event->pending) {
        return;
    }
    Event **link = &scheduler->first;
    while (*link != event) {
        link = &(*link)->next;
    }
    *link = event->next;
    event->pending = false;
}

void scheduler_at(Scheduler *scheduler, Event *event, uint64_t due) {
    scheduler_cancel(scheduler, event);
    Event **link = &scheduler->first;
    while (*link != NULL && (*link)->due <= due) {
        link = &(*link)->next;
    }
    event->due = due;
    event->pending = true;
    event->next = *link;
    *link = event;
    if (due < scheduler->deadline) {
        scheduler->deadline = due;
    }
}

void scheduler_after(Scheduler *scheduler, Event *event, uint64_t cycles) {
    scheduler_at(scheduler, event, scheduler->now + cycles);
}

uint64_t scheduler_next_due(const Scheduler *scheduler) {
    return scheduler->first == NULL ? SCHEDULER_NEVER : scheduler->first->due;
}

void scheduler_fire_due(Scheduler *scheduler) {
    while (scheduler->first != NULL && scheduler->first->due <= scheduler->now) {
        Event *event = scheduler->first;
        scheduler->first = event->next;
        event->pending = false;
        event->fire(event->context);
    }
}

// Far enough from the end of 64 bits that no sum of times wraps.
static const uint64_t END_OF_TIME = UINT64_C(1) << 62;

// Between runs only the host's own calls can make an event late, and not by much.
enum { MOST_CYCLES_LATE = 1 << 20 };

// How many events of the guest's come before this one, or before NULL.
static uint8_t place_of(const Scheduler *scheduler, const Event *event) {
    uint8_t place = 0;
    for (const Event *before = scheduler->first; before != event; before = before->next) {
        place = (uint8_t)(place + !before->for_viewers);
    }
    return place;
}

uint8_t scheduler_snapshot(Scheduler *scheduler, Stream *stream) {
    while (stream_loading(stream) && scheduler->first != NULL) {
        scheduler_cancel(scheduler, scheduler->first);
    }
    uint8_t event_count = place_of(scheduler, NULL);
    stream_u64(stream, &scheduler->now);
    stream_u8(stream, &event_count);
    stream_require(stream, scheduler->now < END_OF_TIME);
    return event_count;
}

void scheduler_event_snapshot(Scheduler *scheduler, Event *event, Stream *stream) {
    bool pending = event->pending;
    stream_bool(stream, &pending);
    if (!pending) {
        return;
    }
    uint64_t due = event->due;
    uint8_t place = stream_loading(stream) ? 0 : place_of(scheduler, event);
    stream_u64(stream, &due);
    stream_u8(stream, &place);
    stream_require(stream, event->fire != NULL);
    stream_require(stream, due < END_OF_TIME && due + MOST_CYCLES_LATE >= scheduler->now);
    if (stream_loaded(stream)) {
        Event **link = &scheduler->first;
        while (*link != NULL && (*link)->place < place) {
            link = &(*link)->next;
        }
        event->due = due;
        event->pending = true;
        event->place = place;
        event->next = *link;
        *link = event;
    }
}

void scheduler_end_snapshot(const Scheduler *scheduler, uint8_t event_count, Stream *stream) {
    stream_check(stream, place_of(scheduler, NULL) == event_count, "every pending event");
    for (const Event *event = scheduler->first; stream_loaded(stream) && event != NULL;
         event = event->next) {
        stream_check(stream,
                     event->place == place_of(scheduler, event) &&
                         (event->next == NULL || event->due <= event->next->due),
                     "events in order of time");
    }
}
