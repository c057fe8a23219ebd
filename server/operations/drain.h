// Empties the server before a restart: new callers are refused, the health check fails, and those
// who are there are warned. For the loop's thread.
#pragma once

#include "server/entrances.h"

// Its owner embeds it, fills in the first four and zeroes the rest.
typedef struct {
    Gate *gate;
    const Entrances *entrances;
    void (*on_over)(void *context, const char *cause); // the server is to stop
    void *context;

    uv_timer_t timer;
    uint64_t ends_ms;
    bool warns_again;
} Drain;

void drain_init(Drain *drain, uv_loop_t *loop);
void drain_close(Drain *drain);

// During a drain it sets the time anew. Appends a line that says what will happen.
void drain_begin(Drain *drain, uint64_t time_ms, Buffer *report);

bool drain_cancel(Drain *drain, Error *error);
