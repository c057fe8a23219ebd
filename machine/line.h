// A cable that leaves the machine's case, with a queue each way between the guest and the host.
#pragma once

#include "machine/line_signals.h"
#include "machine/scheduler.h"
#include "protocol/byte_queue.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool connected;
    ByteQueue from_guest;
    ByteQueue to_guest;
    Event arrival; // the wiring's callback pops a byte of to_guest and gives it to its receiver
    LineInputs inputs;
    bool dtr;
    bool rts;
    bool dtr_fell;
    uint8_t memory[LINE_MEMORY_SIZE];
} Line;

// What the wiring knows of the receiver on a line.
typedef struct {
    uint64_t bit_cycles; // 0 with no clock
    size_t unread;
} LineReceiver;

// Fits TransmitterPins.sent: false holds the guest back until the host has read.
static inline bool line_send(Line *line, uint8_t byte) {
    return !line->connected || byte_queue_push(&line->from_guest, byte);
}

// The guest's outputs, whenever they may have changed.
static inline void line_drive(Line *line, bool dtr, bool rts) {
    line->dtr_fell = line->dtr_fell || (line->dtr && !dtr);
    line->dtr = dtr;
    line->rts = rts;
}

// Lets the host's next byte arrive in this time. With 0 the receiver wants none, and it waits.
static inline void line_pace_arrival(Line *line, Scheduler *scheduler, uint64_t cycles) {
    if (cycles == 0 || (line->inputs.obeys_rts && !line->rts)) {
        scheduler_cancel(scheduler, &line->arrival);
    } else if (!line->arrival.pending && byte_queue_size(&line->to_guest) > 0) {
        scheduler_after(scheduler, &line->arrival, cycles);
    }
}

void line_snapshot(Line *line, Scheduler *scheduler, Stream *stream);
