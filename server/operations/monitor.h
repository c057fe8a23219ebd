// Answers GET /metrics and GET /health. Its clients are not callers: they send no PROXY header, and
// are served when the gate is full or draining. For the loop's thread.
#pragma once

#include "server/reception.h"

typedef struct Monitor Monitor;

// On the config's address. Without one it takes the default, or else any free port on loopback.
Monitor *monitor_open(const ReceptionSetup *server, Error *error);

// Logs where it listens.
void monitor_announce(const Monitor *monitor);

// Takes NULL too. The loop frees it.
void monitor_close(Monitor *monitor);
