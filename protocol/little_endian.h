// Numbers of one to eight bytes, lowest byte first, at any alignment and on any host.
#pragma once

#include "protocol/buffer.h"

static inline uint64_t little_endian_get(const uint8_t *bytes, size_t size) {
    uint64_t value = 0;
    for (size_t i = size; i > 0; i--) {
        value = value << 8 | bytes[i - 1];
    }
    return value;
}

static inline uint16_t little_endian_word(const uint8_t *bytes) {
    return (uint16_t)little_endian_get(bytes, sizeof(uint16_t));
}

// What does not fit is dropped.
static inline void little_endian_put(uint8_t *bytes, size_t size, uint64_t value) {
    for (size_t i = 0; i < size; i++) {
        bytes[i] = (uint8_t)(value >> 8 * i);
    }
}

static inline void little_endian_put_word(uint8_t *bytes, uint64_t value) {
    little_endian_put(bytes, sizeof(uint16_t), value);
}

static inline void little_endian_append(Buffer *buffer, size_t size, uint64_t value) {
    uint8_t bytes[sizeof value];
    little_endian_put(bytes, size, value);
    buffer_append(buffer, bytes, size);
}
