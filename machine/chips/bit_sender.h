// The far end of a wire that software samples bit by bit: it sends a start bit, eight bits from the
// lowest up and a stop bit.
//
// Such a receiver has no buffer, so a character starts only while the software is watching for it:
// at the last of several looks in quick succession. A glance at the port for its other bits starts
// none. The level is worked out at each look, so it costs no events.
#pragma once

#include "protocol/byte_queue.h"
#include "protocol/stream.h"

#include <stdbool.h>
#include <stdint.h>

// Zeroed, it is idle.
typedef struct {
    uint64_t start;
    uint64_t bit_cycles; // 0 unless a character has started
    uint8_t byte;
    uint64_t last_look;
    uint8_t quick_looks;
    uint64_t held_until; // its owner's word that no look before then is for a character
} BitSender;

// Whether a character is on the wire.
bool bit_sender_is_busy(const BitSender *sender, uint64_t now);

// The software looks at the wire, and may get the next byte of `waiting`. True is mark. With
// nothing waiting this changes nothing.
bool bit_sender_look(BitSender *sender, ByteQueue *waiting, uint64_t bit_cycles, uint64_t now);

void bit_sender_snapshot(BitSender *sender, Stream *stream);
