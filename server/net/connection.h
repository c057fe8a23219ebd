// A TCP connection that pushes back both ways: its owner may stop reading, and is told
// when what it wrote has gone. For the loop's thread. No callback is made from inside these calls.
#pragma once

#include "protocol/buffer.h"
#include "server/net/listener.h"
#include "server/net/origin.h"
#include "server/net/ticket.h"

#include <uv.h>

enum { CONNECTION_READ_SIZE = 4096 }; // the most that one callback brings

typedef struct Connection Connection;

typedef struct {
    void (*on_bytes)(void *context, const uint8_t *bytes, size_t size);
    void (*on_input_ended)(void *context); // the peer may still be reading
    void (*on_drained)(void *context);     // no longer busy
    void (*on_lost)(void *context);        // all that is left is to close it
} ConnectionEvents;

// It does not read until asked to. NULL if the caller could not be taken. The events may be NULL
// for a connection that is only written to and closed.
Connection *connection_accept(const Arrival *arrival, const ConnectionEvents *events,
                              void *context);

// The same for a socket that is connected already, which it owns unless it fails.
Connection *connection_adopt(uv_loop_t *loop, int descriptor, const ConnectionEvents *events,
                             void *context);

// Gives it an owner, or another one. Not for a connection that has been closed.
void connection_set_events(Connection *connection, const ConnectionEvents *events, void *context);

// For the gate. The ticket's address is the peer's from now on, and reading is held to a rate.
void connection_hold(Connection *connection, Ticket *ticket);

// For a connection that has not been read or written. Frees it, and returns its socket, which does
// not block. The caller stays counted until ticket_release. On failure both are gone: -1 and NULL.
int connection_detach(Connection *connection, Ticket **ticket);

void connection_set_reading(Connection *connection, bool reading);

// Takes the bytes and leaves the buffer empty. The owner bounds what it writes while busy.
void connection_write(Connection *connection, Buffer *bytes);
bool connection_busy(const Connection *connection);

// Whether the peer is known to be gone. One that left while we were not reading, or after it ended
// its input, shows only once it has been sent something.
bool connection_broken(const Connection *connection);

// Ends the callbacks. What was written gets a second to go out, and then the loop frees it.
void connection_close(Connection *connection);

AddressText connection_peer(const Connection *connection);
Origin connection_origin(const Connection *connection);
