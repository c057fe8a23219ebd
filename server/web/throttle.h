// Holds a WebSocket to the rate at which any caller is read. For the loop's thread.
#pragma once

#include "server/net/read_rate.h"

#include <stdbool.h>

struct lws;

// Zeroed, it is ready.
typedef struct {
    ReadRate rate;
    uint64_t known_bytes;
} Throttle;

// For each piece of a message. Returns whether a pause is due. An upload may come faster, since it
// is only copied.
bool throttle_take(Throttle *throttle, size_t size, bool of_upload, uint64_t now_ms);

// Stops the reading or lets it go on, and returns how long the pause lasts. Not from one of the
// library's callbacks: it would keep the rest of what it has read until more came.
uint64_t throttle_apply(Throttle *throttle, struct lws *socket, uint64_t now_ms);

// The library answers pings unseen, so only the kernel can tell of a flood of those.
bool throttle_is_evaded(const Throttle *throttle, struct lws *socket);
