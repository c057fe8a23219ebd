// Host time is uv_hrtime(), in nanoseconds.
#pragma once

#include <stdint.h>
#include <uv.h>

#define MILLISECOND_NS UINT64_C(1000000)
#define SECOND_NS (1000 * MILLISECOND_NS)

static inline uint64_t earlier_ns(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static inline uint64_t later_ns(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}
