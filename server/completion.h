// How work that calls back says that it has ended, and how start-up waits for that.
#pragma once

#include "protocol/error.h"

#include <uv.h>

// `failure` is NULL for success, and lasts only for the call.
typedef void Completion(void *context, const Error *failure);

// Zeroed, it is the context for awaited_end.
typedef struct {
    bool ended;
    bool failed;
    Error failure;
} Awaited;

Completion awaited_end;

// Runs the loop until the work has ended, so it is not for a callback.
bool awaited_wait(const Awaited *awaited, uv_loop_t *loop, Error *error);
