// Bounds what throwaway machines have written to their media, all of which is in memory. While
// they are past guest-memory together, those that hold more than a caller's share of it find their
// media write-protected. For the loop's thread.
#pragma once

#include "server/session/visit.h"

// It borrows the config.
GuestMemory *guest_memory_open(uv_loop_t *loop, const Config *config, Error *error);

// Once all have left. The loop frees it.
void guest_memory_close(GuestMemory *memory);

// For a visit that is at a throwaway machine; false when out of memory. Like closing, these do
// nothing for a NULL `memory`.
bool guest_memory_join(GuestMemory *memory, Visit *visit);
void guest_memory_leave(GuestMemory *memory, const Visit *visit);
