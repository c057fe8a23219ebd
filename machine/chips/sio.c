#include "machine/chips/sio.h"

#include <string.h>

enum {
    WR0_POINTER = 0x07,
    WR0_COMMAND = 0x38,
    COMMAND_RESET_STATUS_INTERRUPT = 0x10,
    COMMAND_CHANNEL_RESET = 0x18,
    COMMAND_ARM_FIRST_CHARACTER = 0x20,
    COMMAND_RESET_TRANSMIT_INTERRUPT = 0x28,
    COMMAND_ERROR_RESET = 0x30,
    COMMAND_RETURN_FROM_INTERRUPT = 0x38,

    WR1_STATUS_INTERRUPT = 0x01,
    WR1_TRANSMIT_INTERRUPT = 0x02,
    WR1_STATUS_AFFECTS_VECTOR = 0x04,
    WR1_RECEIVE_MODE = 0x18,
    WR1_FIRST_CHARACTER_ONLY = 0x08,
    WR1_READY_ON_RECEIVE = 0x20,
    WR1_READY_ENABLED = 0xC0,

    WR3_RECEIVER_ON = 0x01,
    WR3_AUTO_ENABLES = 0x20,
    WR4_PARITY = 0x01,
    WR5_RTS = 0x02,
    WR5_TRANSMITTER_ON = 0x08,
    WR5_DTR = 0x80,

    RR0_RECEIVED = 0x01,
    RR0_INTERRUPT_PENDING = 0x02,
    RR0_TRANSMIT_EMPTY = 0x04,
    RR0_DCD = 0x08,
    RR0_CTS = 0x20,
    RR0_UNDERRUN = 0x40,
    RR1_ALL_SENT = 0x01,
    RR1_RESIDUE = 0x06,
    RR1_OVERRUN = 0x20,
};

// A channel's sources in order of priority; A's come before B's.
enum { SOURCE_RECEIVE, SOURCE_TRANSMIT, SOURCE_STATUS, SOURCES_PER_CHANNEL };
enum { SOURCE_COUNT = SOURCES_PER_CHANNEL * SIO_CHANNELS };

// Bits 3-1 of a vector that status affects.
enum { CODE_TRANSMIT, CODE_STATUS, CODE_RECEIVE, CODE_SPECIAL, CODE_CHANNEL_A };

static bool is_set(const SioChannel *channel, unsigned wr, unsigned bits) {
    return (channel->wr[wr] & bits) == bits;
}

static bool is_channel_a(const SioChannel *channel) {
    return channel == &channel->sio->channels[SIO_A];
}

static unsigned data_bits(unsigned field) {
    static const uint8_t bits[] = {5, 7, 6, 8};
    return bits[field & 3];
}

static unsigned receive_bits(const SioChannel *channel) {
    return data_bits(channel->wr[3] >> 6);
}

static unsigned transmit_bits(const SioChannel *channel) {
    return data_bits(channel->wr[5] >> 5);
}

static uint64_t half_bit_cycles(const SioChannel *channel, unsigned count) {
    static const uint8_t clocks_per_bit[] = {1, 16, 32, 64};
    return pulse_train_cycles(&channel->clock, count * clocks_per_bit[channel->wr[4] >> 6] / 2);
}

static uint64_t character_cycles(const SioChannel *channel, unsigned bits) {
    const unsigned stop_half_bits = (channel->wr[4] >> 2 & 3) + 1;
    const unsigned half_bits = 2 * (1 + bits + (channel->wr[4] & WR4_PARITY)) + stop_half_bits;
    return half_bit_cycles(channel, half_bits);
}

static bool receiver_is_on(const SioChannel *channel) {
    return is_set(channel, 3, WR3_RECEIVER_ON) &&
           (channel->dcd || !is_set(channel, 3, WR3_AUTO_ENABLES));
}

static bool wants_receive_interrupt(const SioChannel *channel) {
    const unsigned mode = channel->wr[1] & WR1_RECEIVE_MODE;
    const bool character = mode == WR1_FIRST_CHARACTER_ONLY ? channel->first_character_pending
                                                            : channel->fifo_count > 0;
    return mode != 0 && (character || channel->overrun);
}

// Brings the interrupt requests and the neighbours up to date.
static void publish(SioChannel *channel) {
    if (channel->first_character_armed && channel->fifo_count > 0) {
        channel->first_character_armed = false;
        channel->first_character_pending = true;
    }
    const DaisyLink daisy = channel->sio->daisy;
    const unsigned first = is_channel_a(channel) ? 0 : SOURCES_PER_CHANNEL;
    daisy_request(daisy, first + SOURCE_RECEIVE, wants_receive_interrupt(channel));
    daisy_request(daisy, first + SOURCE_TRANSMIT,
                  channel->transmit_pending && is_set(channel, 1, WR1_TRANSMIT_INTERRUPT));
    daisy_request(daisy, first + SOURCE_STATUS,
                  channel->status_pending && is_set(channel, 1, WR1_STATUS_INTERRUPT));
    channel->pins.changed(channel->pins.context);
}

static void reconfigure(SioChannel *channel) {
    const bool may_send = is_set(channel, 5, WR5_TRANSMITTER_ON) &&
                          (channel->cts || !is_set(channel, 3, WR3_AUTO_ENABLES));
    transmitter_set_pace(&channel->transmitter,
                         may_send ? character_cycles(channel, transmit_bits(channel)) : 0);
    publish(channel);
}

static bool character_sent(void *context, uint8_t byte) {
    const SioChannel *channel = context;
    return channel->pins.sent(channel->pins.context, byte & (0xFF >> (8 - transmit_bits(channel))));
}

static void buffer_emptied(void *context) {
    SioChannel *channel = context;
    channel->transmit_pending = is_set(channel, 1, WR1_TRANSMIT_INTERRUPT);
    publish(channel);
}

static uint8_t vector_with(const Sio *sio, unsigned code) {
    const SioChannel *b = &sio->channels[SIO_B];
    return is_set(b, 1, WR1_STATUS_AFFECTS_VECTOR) ? (uint8_t)((b->wr[2] & 0xF1) | code << 1)
                                                   : b->wr[2];
}

// A request stays until its cause is dealt with, so acknowledging changes nothing in the chip.
static uint8_t vector_of(void *chip, unsigned source) {
    const Sio *sio = chip;
    const SioChannel *channel = &sio->channels[source / SOURCES_PER_CHANNEL];
    const unsigned codes[SOURCES_PER_CHANNEL] = {
        [SOURCE_RECEIVE] = channel->overrun ? CODE_SPECIAL : CODE_RECEIVE,
        [SOURCE_TRANSMIT] = CODE_TRANSMIT,
        [SOURCE_STATUS] = CODE_STATUS,
    };
    return vector_with(sio, codes[source % SOURCES_PER_CHANNEL] |
                                (is_channel_a(channel) ? CODE_CHANNEL_A : 0));
}

// SOURCE_COUNT if there is none.
static unsigned first_request(const Sio *sio) {
    unsigned source = 0;
    while (source < SOURCE_COUNT && !daisy_is_requested(sio->daisy, source)) {
        source++;
    }
    return source;
}

static void reset_channel(SioChannel *channel) {
    const uint8_t vector = channel->wr[2];
    memset(channel->wr, 0, sizeof channel->wr);
    channel->wr[2] = vector;
    channel->pointer = channel->fifo_count = channel->hidden_changes = 0;
    channel->overrun = channel->first_character_armed = channel->first_character_pending = false;
    channel->transmit_pending = channel->status_pending = false;
    transmitter_reset(&channel->transmitter);
}

void sio_init(Sio *sio, Scheduler *scheduler, DaisyChain *chain, const SioPins pins[SIO_CHANNELS]) {
    sio->daisy = daisy_join(chain, SOURCE_COUNT, vector_of, sio);
    for (size_t i = 0; i < SIO_CHANNELS; i++) {
        SioChannel *channel = &sio->channels[i];
        *channel = (SioChannel){.sio = sio, .pins = pins[i], .cts = true, .dcd = true};
        transmitter_init(&channel->transmitter, scheduler,
                         (TransmitterPins){channel, character_sent, buffer_emptied});
    }
}

void sio_reset(Sio *sio) {
    for (size_t i = 0; i < SIO_CHANNELS; i++) {
        reset_channel(&sio->channels[i]);
        publish(&sio->channels[i]);
    }
}

// With nothing new, the last character is read again.
uint8_t sio_read_data(SioChannel *channel) {
    const uint8_t byte = channel->fifo[0];
    if (channel->fifo_count > 0) {
        memmove(channel->fifo, channel->fifo + 1, --channel->fifo_count);
    }
    channel->first_character_pending = false;
    publish(channel);
    return byte;
}

void sio_write_data(SioChannel *channel, uint8_t value) {
    channel->transmit_pending = false;
    transmitter_write(&channel->transmitter, value);
    publish(channel);
}

static uint8_t read_rr0(const SioChannel *channel) {
    const bool pending = is_channel_a(channel) && first_request(channel->sio) < SOURCE_COUNT;
    const unsigned inputs = (channel->dcd ? RR0_DCD : 0) | (channel->cts ? RR0_CTS : 0);
    return (uint8_t)((channel->fifo_count > 0 ? RR0_RECEIVED : 0) |
                     (pending ? RR0_INTERRUPT_PENDING : 0) |
                     (channel->transmitter.buffer_full ? 0 : RR0_TRANSMIT_EMPTY) |
                     (inputs ^ channel->hidden_changes) | RR0_UNDERRUN);
}

uint8_t sio_read_control(SioChannel *channel) {
    const unsigned number = channel->pointer;
    channel->pointer = 0;
    if (number == 1) {
        return (uint8_t)((transmitter_all_sent(&channel->transmitter) ? RR1_ALL_SENT : 0) |
                         RR1_RESIDUE | (channel->overrun ? RR1_OVERRUN : 0));
    }
    if (number == 2 && !is_channel_a(channel)) {
        const unsigned source = first_request(channel->sio);
        return source < SOURCE_COUNT ? vector_of(channel->sio, source)
                                     : vector_with(channel->sio, CODE_SPECIAL);
    }
    return read_rr0(channel);
}

static void run_command(SioChannel *channel, unsigned command) {
    switch (command) {
    case COMMAND_RESET_STATUS_INTERRUPT: // a change that the latch has hidden is a new cause
        channel->status_pending =
            channel->hidden_changes != 0 && is_set(channel, 1, WR1_STATUS_INTERRUPT);
        channel->hidden_changes = 0;
        break;
    case COMMAND_CHANNEL_RESET:
        reset_channel(channel);
        for (unsigned i = 0; is_channel_a(channel) && i < SOURCE_COUNT; i++) {
            daisy_end_service(channel->sio->daisy, SOURCE_COUNT);
        }
        break;
    case COMMAND_ARM_FIRST_CHARACTER:
        channel->first_character_armed = true;
        break;
    case COMMAND_RESET_TRANSMIT_INTERRUPT:
        channel->transmit_pending = false;
        break;
    case COMMAND_ERROR_RESET:
        channel->overrun = false;
        break;
    case COMMAND_RETURN_FROM_INTERRUPT:
        if (is_channel_a(channel)) {
            daisy_end_service(channel->sio->daisy, SOURCE_COUNT);
        }
        break;
    default:
        break;
    }
}

void sio_write_control(SioChannel *channel, uint8_t value) {
    const unsigned number = channel->pointer;
    if (number == 0) {
        run_command(channel, value & WR0_COMMAND);
        channel->pointer = value & WR0_POINTER;
        publish(channel);
        return;
    }
    channel->pointer = 0;
    channel->wr[number] = value;
    if (number == 1 && (value & WR1_RECEIVE_MODE) == WR1_FIRST_CHARACTER_ONLY) {
        channel->first_character_armed = true;
    }
    reconfigure(channel);
}

bool sio_control_read_repeats(const SioChannel *channel) {
    return channel->pointer == 0;
}

bool sio_control_write_repeats(const SioChannel *channel, uint8_t value) {
    return channel->pointer == 0 &&
           (value == 0 || (value == COMMAND_RESET_STATUS_INTERRUPT && !channel->status_pending) ||
            (value == COMMAND_ARM_FIRST_CHARACTER && channel->first_character_armed));
}

void sio_set_clock(SioChannel *channel, PulseTrain clock) {
    channel->clock = clock;
    reconfigure(channel);
}

static void set_status_input(SioChannel *channel, bool *input, uint8_t rr0_bit, bool on) {
    if (*input != on) {
        *input = on;
        channel->hidden_changes ^= channel->status_pending ? rr0_bit : 0;
        channel->status_pending |= is_set(channel, 1, WR1_STATUS_INTERRUPT);
        reconfigure(channel);
    }
}

void sio_set_cts(SioChannel *channel, bool on) {
    set_status_input(channel, &channel->cts, RR0_CTS, on);
}

void sio_set_dcd(SioChannel *channel, bool on) {
    set_status_input(channel, &channel->dcd, RR0_DCD, on);
}

void sio_receive(SioChannel *channel, uint8_t byte) {
    if (!receiver_is_on(channel)) {
        return;
    }
    if (channel->fifo_count == SIO_FIFO_SIZE) {
        channel->overrun = true;
        channel->fifo_count--;
    }
    // The bits above a short character read as ones.
    channel->fifo[channel->fifo_count++] = (uint8_t)(byte | 0xFF << receive_bits(channel));
    publish(channel);
}

void sio_empty_receiver(SioChannel *channel) {
    memset(channel->fifo, 0, sizeof channel->fifo);
    channel->fifo_count = 0;
    channel->first_character_armed |= channel->first_character_pending;
    channel->first_character_pending = false;
    publish(channel);
}

bool sio_dtr(const SioChannel *channel) {
    return is_set(channel, 5, WR5_DTR);
}

bool sio_rts(const SioChannel *channel) {
    return is_set(channel, 5, WR5_RTS);
}

bool sio_ready(const SioChannel *channel) {
    return is_set(channel, 1, WR1_READY_ENABLED) &&
           (is_set(channel, 1, WR1_READY_ON_RECEIVE) ? channel->fifo_count > 0
                                                     : !channel->transmitter.buffer_full);
}

uint64_t sio_receive_cycles(const SioChannel *channel) {
    return receiver_is_on(channel) && channel->fifo_count == 0
               ? character_cycles(channel, receive_bits(channel))
               : 0;
}

uint64_t sio_bit_cycles(const SioChannel *channel) {
    return half_bit_cycles(channel, 2);
}

static void channel_snapshot(SioChannel *channel, Stream *stream) {
    stream_begin(stream, "SIO ");
    stream_bytes(stream, channel->wr, sizeof channel->wr);
    stream_bytes(stream, channel->fifo, sizeof channel->fifo);
    STREAM_U8S(stream, &channel->pointer, &channel->fifo_count);
    stream_require(stream, channel->pointer <= WR0_POINTER && channel->fifo_count <= SIO_FIFO_SIZE);
    STREAM_BOOLS(stream, &channel->overrun, &channel->first_character_armed,
                 &channel->first_character_pending, &channel->transmit_pending,
                 &channel->status_pending, &channel->cts, &channel->dcd);
    pulse_train_snapshot(&channel->clock, stream);
    transmitter_snapshot(&channel->transmitter, stream);
    stream_u8(stream, &channel->hidden_changes);
    stream_require(stream, (channel->hidden_changes &
                            ~(channel->status_pending ? RR0_DCD | RR0_CTS : 0)) == 0);
    stream_end(stream);
}

void sio_snapshot(Sio *sio, Stream *stream) {
    for (size_t i = 0; i < SIO_CHANNELS; i++) {
        channel_snapshot(&sio->channels[i], stream);
    }
}
