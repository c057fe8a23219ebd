// The Z80 CTC: four down-counters, each a timer or a counter, with vectored interrupts.
//
// A channel's CLK/TRG input is either a steady clock or a level that the wiring drives. Counters
// are brought up to date when touched, so only a channel that will interrupt costs an event.
// Knowingly inexact: a timer that waits for a steady clock to trigger it starts at once.
#pragma once

#include "machine/chips/daisy.h"
#include "machine/chips/pulse_train.h"
#include "machine/scheduler.h"

#include <stdbool.h>
#include <stdint.h>

enum { CTC_CHANNELS = 4 };

typedef enum { CTC_STOPPED, CTC_AWAITING_TRIGGER, CTC_RUNNING } CtcActivity;

typedef struct Ctc Ctc;

typedef struct {
    uint8_t control;
    bool awaiting_constant;
    CtcActivity activity;
    uint16_t constant; // 1 to 256, as is the count
    uint16_t count;
    bool trigger_level;
    PulseTrain clock;     // on CLK/TRG
    PulseTrain prescaler; // the system clock, divided
    Event zero;
    Ctc *ctc;
} CtcChannel;

struct Ctc {
    CtcChannel channels[CTC_CHANNELS];
    uint8_t vector;
    Scheduler *scheduler;
    DaisyLink daisy;
};

void ctc_init(Ctc *ctc, Scheduler *scheduler, DaisyChain *chain);
void ctc_reset(Ctc *ctc);

uint8_t ctc_read(Ctc *ctc, unsigned channel);
void ctc_write(Ctc *ctc, unsigned channel, uint8_t value);

void ctc_set_clock(Ctc *ctc, unsigned channel, PulseTrain clock);
void ctc_set_trigger(Ctc *ctc, unsigned channel, bool level);

// Both edges, for a pulse too short to matter.
void ctc_pulse_trigger(Ctc *ctc, unsigned channel);

// True if the channel counts only the edges that it is given, or nothing.
bool ctc_ignores_time(const Ctc *ctc, unsigned channel);

// The channel's ZC/TO pin, if it is steady. It holds until the channel is written or reclocked.
PulseTrain ctc_output(Ctc *ctc, unsigned channel);

void ctc_snapshot(Ctc *ctc, Stream *stream);
