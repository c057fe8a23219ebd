#include "machine/chips/ctc.h"

#include <stddef.h>

enum {
    CONTROL_WORD = 1 << 0,
    CONTROL_RESET = 1 << 1,
    CONTROL_CONSTANT_FOLLOWS = 1 << 2,
    CONTROL_TRIGGERED_START = 1 << 3,
    CONTROL_RISING_EDGE = 1 << 4,
    CONTROL_PRESCALE_256 = 1 << 5,
    CONTROL_COUNTER = 1 << 6,
    CONTROL_INTERRUPT = 1 << 7,

    VECTOR_BASE_MASK = 0xF8,
    TIMER_START_CYCLES = 1, // it starts at T2 of the next machine cycle

    // INT falls a clock after the zero count, and the Z80 samples it a clock before an instruction
    // ends. The P2000T monitor's test for a CTC leaves the wrong interrupt mode without this.
    INTERRUPT_DELAY_CYCLES = 2,
};

static unsigned number_of(const CtcChannel *channel) {
    return (unsigned)(channel - channel->ctc->channels);
}

static bool has(const CtcChannel *channel, unsigned control_bit) {
    return (channel->control & control_bit) != 0;
}

static void count_down(CtcChannel *channel, uint64_t pulses) {
    if (channel->activity != CTC_RUNNING) {
        return;
    }
    if (pulses < channel->count) {
        channel->count = (uint16_t)(channel->count - pulses);
        return;
    }
    channel->count = (uint16_t)(channel->constant - (pulses - channel->count) % channel->constant);
    if (has(channel, CONTROL_INTERRUPT)) {
        daisy_request(channel->ctc->daisy, number_of(channel), true);
    }
}

static void catch_up(CtcChannel *channel) {
    const uint64_t now = channel->ctc->scheduler->now;
    const uint64_t clocked = pulse_train_take(&channel->clock, now);
    const bool timing = channel->activity == CTC_RUNNING && !has(channel, CONTROL_COUNTER);
    count_down(channel, timing ? pulse_train_take(&channel->prescaler, now) : clocked);
}

static PulseTrain zero_counts(const CtcChannel *channel) {
    if (channel->activity != CTC_RUNNING) {
        return (PulseTrain){0};
    }
    return pulse_train_divide(has(channel, CONTROL_COUNTER) ? channel->clock : channel->prescaler,
                              channel->count, channel->constant);
}

// While a request waits, further zero counts change nothing and need no event.
static void plan_interrupt(CtcChannel *channel) {
    Ctc *ctc = channel->ctc;
    const PulseTrain zeros = zero_counts(channel);
    if (has(channel, CONTROL_INTERRUPT) && zeros.period_parts != 0 &&
        !daisy_is_requested(ctc->daisy, number_of(channel))) {
        scheduler_at(ctc->scheduler, &channel->zero,
                     pulse_train_due(&zeros) + INTERRUPT_DELAY_CYCLES);
    } else {
        scheduler_cancel(ctc->scheduler, &channel->zero);
    }
}

static void reach_zero(void *context) {
    catch_up(context);
    plan_interrupt(context);
}

static uint8_t acknowledge(void *chip, unsigned source) {
    Ctc *ctc = chip;
    catch_up(&ctc->channels[source]);
    daisy_request(ctc->daisy, source, false);
    plan_interrupt(&ctc->channels[source]);
    return (uint8_t)(ctc->vector | source << 1);
}

void ctc_init(Ctc *ctc, Scheduler *scheduler, DaisyChain *chain) {
    *ctc = (Ctc){.scheduler = scheduler};
    ctc->daisy = daisy_join(chain, CTC_CHANNELS, acknowledge, ctc);
    for (size_t i = 0; i < CTC_CHANNELS; i++) {
        ctc->channels[i] = (CtcChannel){.ctc = ctc, .constant = 256, .count = 256};
        event_init(&ctc->channels[i].zero, reach_zero, &ctc->channels[i]);
    }
}

void ctc_reset(Ctc *ctc) {
    for (unsigned i = 0; i < CTC_CHANNELS; i++) {
        ctc->channels[i].awaiting_constant = false;
        ctc_write(ctc, i, CONTROL_WORD | CONTROL_RESET);
    }
}

static void restart_prescaler(CtcChannel *channel) {
    const uint64_t cycles = has(channel, CONTROL_PRESCALE_256) ? 256 : 16;
    channel->prescaler = pulse_train_from(channel->ctc->scheduler->now + TIMER_START_CYCLES,
                                          cycles * PULSE_PARTS_PER_CYCLE);
}

static void start(CtcChannel *channel) {
    channel->activity = CTC_RUNNING;
    restart_prescaler(channel);
}

// A running channel finishes its count before it takes the new constant.
static void write_constant(CtcChannel *channel, uint8_t value) {
    channel->awaiting_constant = false;
    channel->constant = value == 0 ? 256 : value;
    if (channel->activity == CTC_RUNNING) {
        return;
    }
    channel->count = channel->constant;
    if (!has(channel, CONTROL_COUNTER) && has(channel, CONTROL_TRIGGERED_START) &&
        channel->clock.period_parts == 0) {
        channel->activity = CTC_AWAITING_TRIGGER;
    } else {
        start(channel);
    }
}

static void write_control(CtcChannel *channel, uint8_t value) {
    const bool new_prescaler = ((channel->control ^ value) & CONTROL_PRESCALE_256) != 0;
    // The prescaler has run on unheeded, if the channel was no timer.
    (void)pulse_train_take(&channel->prescaler, channel->ctc->scheduler->now);
    channel->control = value;
    channel->awaiting_constant = has(channel, CONTROL_CONSTANT_FOLLOWS);
    if (has(channel, CONTROL_RESET)) {
        channel->activity = CTC_STOPPED;
    } else if (new_prescaler) {
        restart_prescaler(channel);
    }
    if (!has(channel, CONTROL_INTERRUPT)) {
        daisy_request(channel->ctc->daisy, number_of(channel), false);
    }
}

void ctc_write(Ctc *ctc, unsigned channel, uint8_t value) {
    CtcChannel *written = &ctc->channels[channel];
    catch_up(written);
    if (written->awaiting_constant) {
        write_constant(written, value);
    } else if ((value & CONTROL_WORD) != 0) {
        write_control(written, value);
    } else if (channel == 0) {
        ctc->vector = value & VECTOR_BASE_MASK;
    }
    plan_interrupt(written);
}

uint8_t ctc_read(Ctc *ctc, unsigned channel) {
    catch_up(&ctc->channels[channel]);
    return (uint8_t)ctc->channels[channel].count;
}

void ctc_set_clock(Ctc *ctc, unsigned channel, PulseTrain clock) {
    CtcChannel *clocked = &ctc->channels[channel];
    catch_up(clocked);
    clocked->clock = clock;
    plan_interrupt(clocked);
}

void ctc_set_trigger(Ctc *ctc, unsigned channel, bool level) {
    CtcChannel *triggered = &ctc->channels[channel];
    const bool active_edge =
        level != triggered->trigger_level && level == has(triggered, CONTROL_RISING_EDGE);
    triggered->trigger_level = level;
    if (!active_edge) {
        return;
    }
    if (has(triggered, CONTROL_COUNTER)) {
        count_down(triggered, 1);
    } else if (triggered->activity == CTC_AWAITING_TRIGGER) {
        start(triggered);
        plan_interrupt(triggered);
    }
}

void ctc_pulse_trigger(Ctc *ctc, unsigned channel) {
    const bool resting_level = ctc->channels[channel].trigger_level;
    ctc_set_trigger(ctc, channel, !resting_level);
    ctc_set_trigger(ctc, channel, resting_level);
}

bool ctc_ignores_time(const Ctc *ctc, unsigned channel) {
    const CtcChannel *asked = &ctc->channels[channel];
    return asked->clock.period_parts == 0 &&
           (asked->activity == CTC_STOPPED || has(asked, CONTROL_COUNTER));
}

PulseTrain ctc_output(Ctc *ctc, unsigned channel) {
    catch_up(&ctc->channels[channel]);
    return zero_counts(&ctc->channels[channel]);
}

static void channel_snapshot(CtcChannel *channel, Stream *stream) {
    stream_begin(stream, "CHAN");
    stream_u8(stream, &channel->control);
    STREAM_BOOLS(stream, &channel->awaiting_constant, &channel->trigger_level);
    stream_enum(stream, &channel->activity, CTC_RUNNING);
    STREAM_U16S(stream, &channel->constant, &channel->count);
    stream_require(stream, channel->constant >= 1 && channel->constant <= 256);
    stream_require(stream, channel->count >= 1 && channel->count <= 256);
    pulse_train_snapshot(&channel->clock, stream);
    pulse_train_snapshot(&channel->prescaler, stream);
    scheduler_event_snapshot(channel->ctc->scheduler, &channel->zero, stream);
    stream_end(stream);
}

void ctc_snapshot(Ctc *ctc, Stream *stream) {
    stream_begin(stream, "CTC ");
    stream_u8(stream, &ctc->vector);
    for (size_t i = 0; i < CTC_CHANNELS; i++) {
        channel_snapshot(&ctc->channels[i], stream);
    }
    stream_end(stream);
}
