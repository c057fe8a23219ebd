// What a listener hears of a P2000T's or M's one-bit beeper. (A P2000C's has one fixed tone, which
// is the bell of its Screen.)
#pragma once

#include <stdint.h>

// A tenth of a second at 10 kHz.
enum { BEEPER_MOST_EDGES = 2048 };

// The machine appends, and leaves out what does not fit. The listener zeroes the count.
typedef struct {
    uint16_t count;
    uint64_t cycles[BEEPER_MOST_EDGES]; // when the cone moved, in and out by turns
} BeeperEdges;
