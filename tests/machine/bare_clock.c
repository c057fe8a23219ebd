#include "tests/machine/bare_clock.h"

void bare_clock_advance(Scheduler *scheduler, uint64_t cycles) {
    const uint64_t end = scheduler->now + cycles;
    for (uint64_t due; (due = scheduler_next_due(scheduler)) <= end;) {
        if (due > scheduler->now) {
            scheduler->now = due;
        }
        scheduler_fire_due(scheduler);
    }
    scheduler->now = end;
}
