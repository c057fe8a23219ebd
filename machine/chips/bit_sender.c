#include "machine/chips/bit_sender.h"

enum { FRAME_BITS = 10, LOOKS_OF_A_WATCH = 3 };

bool bit_sender_is_busy(const BitSender *sender, uint64_t now) {
    return sender->bit_cycles != 0 && (now - sender->start) / sender->bit_cycles < FRAME_BITS;
}

bool bit_sender_look(BitSender *sender, ByteQueue *waiting, uint64_t bit_cycles, uint64_t now) {
    if (bit_sender_is_busy(sender, now)) {
        const unsigned frame = (sender->byte | 0x100U) << 1;
        return (frame >> (now - sender->start) / sender->bit_cycles & 1) != 0;
    }
    if (byte_queue_size(waiting) == 0 || now < sender->held_until) {
        return true;
    }
    // Software that looked less often could not find the middle of a bit.
    const bool quick = now - sender->last_look <= bit_cycles / 2;
    sender->last_look = now;
    sender->quick_looks = quick ? sender->quick_looks + 1 : 1;
    if (sender->quick_looks < LOOKS_OF_A_WATCH) {
        return true;
    }
    *sender = (BitSender){.start = now, .bit_cycles = bit_cycles, .byte = byte_queue_pop(waiting)};
    return false;
}

void bit_sender_snapshot(BitSender *sender, Stream *stream) {
    stream_begin(stream, "BITO");
    stream_u64(stream, &sender->start);
    stream_u64(stream, &sender->bit_cycles);
    stream_u64(stream, &sender->last_look);
    STREAM_U8S(stream, &sender->byte, &sender->quick_looks);
    stream_u64(stream, &sender->held_until);
    stream_end(stream);
}
