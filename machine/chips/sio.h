// The Z80 SIO in its asynchronous modes: two channels with vectored interrupts and READY for DMA.
//
// Characters move whole, at the programmed pace. Missing: the synchronous modes (they send at the
// x1 clock as if asynchronous), WAIT, break, and parity and framing errors.
#pragma once

#include "machine/chips/daisy.h"
#include "machine/chips/pulse_train.h"
#include "machine/chips/transmitter.h"
#include "machine/scheduler.h"

#include <stdbool.h>
#include <stdint.h>

typedef enum { SIO_A, SIO_B, SIO_CHANNELS } SioChannelName;
enum { SIO_FIFO_SIZE = 3 };

// One channel's outputs.
typedef struct {
    void *context;
    bool (*sent)(void *context, uint8_t byte); // as in TransmitterPins
    // DTR, RTS, READY, or whether the receiver can take a character may have changed.
    void (*changed)(void *context);
} SioPins;

typedef struct Sio Sio;

typedef struct {
    uint8_t wr[8];
    uint8_t pointer;
    uint8_t fifo[SIO_FIFO_SIZE];
    uint8_t fifo_count;
    bool overrun;
    bool first_character_armed;
    bool first_character_pending;
    bool transmit_pending;
    bool status_pending;
    bool cts;
    bool dcd;
    uint8_t hidden_changes; // RR0's bits whose inputs differ from what a status interrupt latched
    PulseTrain clock;
    Transmitter transmitter;
    SioPins pins;
    Sio *sio;
} SioChannel;

struct Sio {
    SioChannel channels[SIO_CHANNELS];
    DaisyLink daisy;
};

void sio_init(Sio *sio, Scheduler *scheduler, DaisyChain *chain, const SioPins pins[SIO_CHANNELS]);
void sio_reset(Sio *sio);

// The processor's side.
uint8_t sio_read_data(SioChannel *channel);
void sio_write_data(SioChannel *channel, uint8_t value);
uint8_t sio_read_control(SioChannel *channel);
void sio_write_control(SioChannel *channel, uint8_t value);

// Whether that control access would leave the chip exactly as it is.
bool sio_control_read_repeats(const SioChannel *channel);
bool sio_control_write_repeats(const SioChannel *channel, uint8_t value);

// The line's side. CTS and DCD start on. RR0 holds them as they were at a status interrupt until
// that is reset. With that interrupt off it shows them as they are, though a real chip may latch.
void sio_set_clock(SioChannel *channel, PulseTrain clock);
void sio_set_cts(SioChannel *channel, bool on);
void sio_set_dcd(SioChannel *channel, bool on);
void sio_receive(SioChannel *channel, uint8_t byte);
void sio_empty_receiver(SioChannel *channel);
bool sio_dtr(const SioChannel *channel);
bool sio_rts(const SioChannel *channel);
bool sio_ready(const SioChannel *channel);

// How long a character takes to arrive; 0 unless the receiver is on and holds nothing unread.
uint64_t sio_receive_cycles(const SioChannel *channel);

// The time of a bit; 0 with no clock.
uint64_t sio_bit_cycles(const SioChannel *channel);

void sio_snapshot(Sio *sio, Stream *stream);
