// Listens on an address: on each of them, if a name stands for several. For the loop's thread.
#pragma once

#include "protocol/error.h"
#include "server/net/address.h"

#include <uv.h>

typedef struct Listener Listener;

typedef struct {
    uv_loop_t *loop;
    int descriptor; // it does not block
    struct sockaddr_storage peer;
} Arrival;

// The callback owns the socket, and usually gives it to connection_accept.
typedef void ListenerCallback(void *context, const Arrival *arrival);

// Port 0 picks a free one. Even after a failure, the loop must run to free what was made.
Listener *listener_open(uv_loop_t *loop, const char *address, ListenerCallback *on_caller,
                        void *context, Error *error);

// Takes NULL too. The loop frees it.
void listener_close(Listener *listener);

// The first address that was bound, with its true port.
AddressText listener_address(const Listener *listener);
