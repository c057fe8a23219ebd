// Counts of events since the process began, for the metrics. Safe to call from any thread.
#pragma once

#include <stdint.h>

typedef enum {
    COUNT_MACHINES_STARTED,
    COUNT_MACHINES_STOPPED,
    COUNT_LOGINS,
    COUNT_WRONG_PASSWORDS,
    COUNT_FAILED_SAVES,
    COUNT_RELOADS,
    COUNT_FAILED_RELOADS,
    COUNT_LOST_LOG_LINES,
    COUNTER_COUNT,
} Counter;

void counter_add(Counter counter);
uint64_t counter_value(Counter counter);
