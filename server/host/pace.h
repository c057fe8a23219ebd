// Keeps a machine's clock in step with the host's, without drift: every nanosecond that passes is
// owed as cycles, fractions and all. A machine that falls more than a second behind is let off the
// rest, so that it does not race after an overload.
#pragma once

#include <stdint.h>

typedef struct {
    double cycles_per_ns; // 0 for as fast as it can
    double owed_cycles;
    uint64_t counted_ns;
} Pace;

// `speed` is a factor or SPEED_MAX.
Pace pace_begin(uint32_t clock_hz, double speed, uint64_t now_ns);

// A time still to come lends its cycles: none more are owed until it has passed.
void pace_advance(Pace *pace, uint64_t now_ns);

// Takes up to `most` of the cycles owed; 0 once the machine has caught up.
uint64_t pace_take(Pace *pace, uint64_t most);
