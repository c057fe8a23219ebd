// All that a host may do to a running machine, in the order and at the times that an input gives.
#pragma once

#include "tests/fuzz/fuzz.h"
#include "tests/support/guest.h"

// An event is three bytes: how long the machine runs first, a HostEvent, and a value for it.
typedef enum {
    HOST_WAITS,
    HOST_TYPES,
    HOST_HOLDS_KEY,
    HOST_SENDS,
    HOST_READS,
    HOST_SIGNALS,
    HOST_CONNECTS,
    HOST_LOOKS,
    HOST_DRAWS,
    HOST_RESETS,
    HOST_CHANGES_MEDIUM,
    HOST_PLUGS,
    HOST_RESTORES,
    HOST_EXPORTS,
    HOST_EVENT_COUNT,
} HostEvent;

enum { HOST_EVENT_SIZE = 3, MOST_HOST_EVENTS = 12 };

// Takes their number, and then the events. The guest may be left with another machine.
Input host_events_take(Input *input);
void host_events_play(Guest *guest, Input events, bool may_restore);
