// An outgoing connection in the making, which never blocks the loop. For the loop's thread.
#pragma once

#include "server/net/connection.h"

typedef struct Outgoing Outgoing;

typedef struct {
    uint64_t delay_ms; // before it starts
    uint64_t limit_ms; // after that
    // With a connection that has no events yet, or with NULL and a failure, which is
    // ERROR_TIMED_OUT if nothing answered. The Outgoing is gone by then.
    void (*on_done)(void *context, Connection *connection, const Error *failure);
    void *context;
} OutgoingSetup;

// Looks HOST:PORT up anew, and tries each address that it stands for. NULL when out of memory.
Outgoing *outgoing_start(uv_loop_t *loop, const char *address, const OutgoingSetup *setup);

// Before on_done, which then never comes. Takes NULL too. The loop frees it.
void outgoing_cancel(Outgoing *outgoing);
