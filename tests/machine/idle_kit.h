// Checks that skipping idle time changes nothing.
#pragma once

#include "tests/support/relay.h"

// Runs the guest's machine for this long beside a copy that skips nothing, and fails unless their
// snapshots stay the same. Both get the same keys, which are plain characters, at random cycles.
void run_beside_unskipped(Guest *guest, Random *random, const char *keys, double seconds);
