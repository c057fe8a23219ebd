#include "server/host/pace.h"

#include "server/clock.h"

Pace pace_begin(uint32_t clock_hz, double speed, uint64_t now_ns) {
    return (Pace){.cycles_per_ns = speed * clock_hz / (double)SECOND_NS, .counted_ns = now_ns};
}

void pace_advance(Pace *pace, uint64_t now_ns) {
    if (now_ns <= pace->counted_ns) {
        return;
    }
    const double owed =
        pace->owed_cycles + (double)(now_ns - pace->counted_ns) * pace->cycles_per_ns;
    const double most = (double)SECOND_NS * pace->cycles_per_ns;
    pace->owed_cycles = owed < most ? owed : most;
    pace->counted_ns = now_ns;
}

uint64_t pace_take(Pace *pace, uint64_t most) {
    if (pace->cycles_per_ns == 0) {
        return most;
    }
    const uint64_t cycles = pace->owed_cycles < (double)most ? (uint64_t)pace->owed_cycles : most;
    pace->owed_cycles -= (double)cycles;
    return cycles;
}
