// The server as a whole: listeners, calls and the pool, on one loop.
#pragma once

#include "server/config/config.h"

// Serves until SIGTERM or SIGINT, or the end of a drain. Fails if it cannot start, or cannot write
// a file at the end. A reload changes the config. `machine` is the one kind that callers get, or
// NULL for the lobby's kinds.
bool server_run(Config *config, const MachineOptions *machine, Error *error);
