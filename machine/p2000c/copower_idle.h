// Runs a P2000C, and skips idle time while its 8088 is active. Alone, the Z80 does that itself.
#pragma once

#include "machine/backoff.h"
#include "machine/p2000c/copower_replay.h"

// Zeroed, it is ready. None of this affects results.
typedef struct {
    Backoff spin_backoff;
    Backoff replay_backoff;
    Replay replay;
} CopowerIdle;

void copower_idle_destroy(CopowerIdle *idle);

// In the place of z80_run_until.
void copower_idle_run_until(CopowerIdle *idle, CopowerLink *link, uint64_t time);
