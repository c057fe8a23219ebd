// Makes an outgoing call. It blocks until the call is answered, which a server may not do.
#pragma once

#include "server/net/connection.h"

// Tries each address that HOST:PORT stands for.
Connection *dial(uv_loop_t *loop, const char *address, const ConnectionEvents *events,
                 void *context, Error *error);
