#include "server/counters.h"

#include <stdatomic.h>

static _Atomic uint64_t counts[COUNTER_COUNT];

void counter_add(Counter counter) {
    counts[counter]++;
}

uint64_t counter_value(Counter counter) {
    return counts[counter];
}
