// The one way in for callers. A door listens on an address, and hands over only those whom the gate
// has admitted: a trusted proxy has told their true address, the lists allow it, and they count
// under the limits until their connection is closed. The gate logs calls and refusals. For the
// loop's thread.
#pragma once

#include "server/config/config.h"
#include "server/net/connection.h"
#include "server/net/refusal.h"

typedef struct Gate Gate;
typedef struct Door Door;

// The callee owns the connection, which has no events yet and is not reading: see
// connection_set_events and connection_detach. Nothing that the caller sent has been lost.
typedef void GateAnswer(void *context, Connection *caller);

typedef struct {
    const char *name; // of the listener's kind, for the log and the metrics; borrowed
    GateAnswer *answer;
    GateWording *word_refusal;
    void *context;
    bool takes_errands;
} DoorSetup;

// An errand is a connection that is not a caller yet, as a browser's are until one becomes its
// WebSocket. Errands have wider limits of their own, so a page loads even on a full server.
enum { GATE_CONNECTIONS_PER_CALLER = 3 }; // at most, with the errands

// For each request of an errand, and whether that is for a place among the callers. Returns NULL,
// or a refusal that has been logged.
const Refusal *errand_ask(Ticket *ticket, bool to_stay);

// From now on it counts as a caller.
void errand_stay(Ticket *ticket);

// It borrows the config. Raises the open-file limit, and keeps callers within it.
Gate *gate_open(uv_loop_t *loop, const Config *config, Error *error);

// Once every door and caller is closed. Takes NULL too. The loop frees it.
void gate_free(Gate *gate);

// After the config has changed. Callers who are in stay.
void gate_configure(Gate *gate);

// While it drains, it admits nobody.
void gate_set_draining(Gate *gate, bool draining);

// Of the doors of one name.
typedef struct DoorCensus {
    struct DoorCensus *next;
    size_t callers;
    uint64_t calls;
    char name[];
} DoorCensus;

typedef struct {
    size_t callers;
    size_t limit;
    bool draining;
    const uint64_t *refused; // by RefusalKind
    DoorCensus *doors;
} GateCensus;

const GateCensus *gate_census(const Gate *gate);

// As listener_open, listener_close and listener_address. Callers outlast their door.
Door *door_open(Gate *gate, const char *address, const DoorSetup *setup, Error *error);
void door_close(Door *door);
AddressText door_address(const Door *door);
