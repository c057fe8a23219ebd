// The one way in for callers. A door listens on an address, and hands over only those whom the gate
// has admitted: their true address is known and they count under the limits until their connection
// is closed. The gate logs each call and each refusal. For the loop's thread.
#pragma once

#include "server/config/config.h"
#include "server/net/connection.h"

typedef struct Gate Gate;
typedef struct Door Door;

typedef struct {
    const char *reason; // as "the server is full: all lines are busy"
    bool lasting;       // calling again later will not help
    int http_status;
    const Config *config; // for a wording that depends on a setting
} Refusal;

// The callee owns the connection, which has no events yet and is not reading: see
// connection_set_events and connection_detach. Nothing that the caller sent has been lost.
typedef void GateAnswer(void *context, Connection *caller);

// Appends all that a refused caller is sent.
typedef void GateWording(const Refusal *refusal, Buffer *bytes);
void refusal_as_line(const Refusal *refusal, Buffer *bytes);
void refusal_as_http(const Refusal *refusal, Buffer *bytes);

typedef struct {
    const char *name; // of the listener's kind; it must outlast the gate
    GateAnswer *answer;
    GateWording *word_refusal;
    void *context;
} DoorSetup;

// It borrows the config. Raises the open-file limit, and keeps callers within it.
Gate *gate_open(uv_loop_t *loop, const Config *config, Error *error);

// Once every door and caller is closed. Takes NULL too.
void gate_free(Gate *gate);

// As listener_open, listener_close and listener_address. Callers outlast their door.
Door *door_open(Gate *gate, const char *address, const DoorSetup *setup, Error *error);
void door_close(Door *door);
AddressText door_address(const Door *door);
