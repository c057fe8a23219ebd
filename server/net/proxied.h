// Calls from a trusted proxy that have yet to say whose they are. No byte past the PROXY header is
// read. For the loop's thread.
#pragma once

#include "server/net/listener.h"

#include <sys/queue.h>

enum { PROXIED_MOST_WAITING = 512 };

// One for each call that is taken. After success the peer is the true one. ERROR_FAILED
// means that there was no room to wait.
typedef void ProxiedCallback(void *context, const Arrival *arrival, const Error *failure);

// Fill in the first two; zero the rest.
typedef struct {
    ProxiedCallback *on_known;
    void *context;
    LIST_HEAD(, ProxiedCall) calls;
    size_t count;
} Proxied;

// A call that ends before its first byte, as a check of the port does, gets no callback.
void proxied_take(Proxied *proxied, const Arrival *arrival, uint64_t patience_ms);

// Hangs up on those that wait, with no callback.
void proxied_drop_all(Proxied *proxied);
