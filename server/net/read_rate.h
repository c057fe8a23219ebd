// How fast a caller is read: far faster than any guest takes in, and at little work for the loop.
#pragma once

#include <stddef.h>
#include <stdint.h>

// Zeroed, it is ready.
typedef struct {
    uint64_t spell_ends_ms;
    size_t spell_bytes;
} ReadRate;

// Counts what has been read. Returns how long to read nothing more, which is mostly 0.
uint64_t read_rate_charge(ReadRate *rate, size_t bytes, uint64_t now_ms);
