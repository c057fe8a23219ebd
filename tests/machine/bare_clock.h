// Time for chips that are tested with no processor.
#pragma once

#include "machine/scheduler.h"

// Fires each event exactly when it is due.
void bare_clock_advance(Scheduler *scheduler, uint64_t cycles);
