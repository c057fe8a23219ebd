// When next to look for idle time. Each look that finds none doubles the wait, so a busy program
// pays next to nothing.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { BACKOFF_SHORTEST_CYCLES = 1 << 6, BACKOFF_LONGEST_CYCLES = 1 << 23 };

// Zeroed, a look is due.
typedef struct {
    uint32_t wait_cycles; // 0 after a success
    uint64_t due;
} Backoff;

static inline void backoff_note(Backoff *backoff, bool success, uint64_t now) {
    if (success) {
        backoff->wait_cycles = 0;
    } else if (backoff->wait_cycles == 0) {
        backoff->wait_cycles = BACKOFF_SHORTEST_CYCLES;
    } else if (backoff->wait_cycles < BACKOFF_LONGEST_CYCLES) {
        backoff->wait_cycles *= 2;
    }
    backoff->due = now + backoff->wait_cycles;
}
