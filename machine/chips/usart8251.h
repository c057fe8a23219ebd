// The Intel 8251 USART in its asynchronous mode. Characters move whole, at the programmed pace, and
// the level of TxD can be read at any time. CTS and DSR start on.
//
// Missing: parity errors, and the synchronous mode, whose set-up bytes are taken but which sends as
// if asynchronous.
#pragma once

#include "machine/chips/pulse_train.h"
#include "machine/chips/transmitter.h"
#include "machine/scheduler.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    void *context;
    bool (*sent)(void *context, uint8_t byte); // as in TransmitterPins
} Usart8251Pins;

typedef struct {
    uint8_t mode;
    uint8_t command;
    bool awaiting_mode;
    uint8_t sync_characters_due;
    uint8_t received;
    uint8_t receiver_status; // its bits of the status register
    bool cts_off;
    bool dsr_off;
    PulseTrain transmit_clock;
    PulseTrain receive_clock;
    Transmitter transmitter;
    Usart8251Pins pins;
} Usart8251;

void usart8251_init(Usart8251 *usart, Scheduler *scheduler, Usart8251Pins pins);
void usart8251_reset(Usart8251 *usart);
void usart8251_set_clocks(Usart8251 *usart, PulseTrain transmit, PulseTrain receive);

// The processor's side. TxEMPTY rises in the middle of the last stop bit, with no event, so the
// status holds until the next event only while the transmitter is idle.
uint8_t usart8251_read_status(const Usart8251 *usart);
uint8_t usart8251_read_data(Usart8251 *usart);
void usart8251_write_control(Usart8251 *usart, uint8_t value);
void usart8251_write_data(Usart8251 *usart, uint8_t value);

// The line's side. True is mark.
bool usart8251_txd(const Usart8251 *usart);
bool usart8251_dtr(const Usart8251 *usart);
bool usart8251_rts(const Usart8251 *usart);
void usart8251_set_inputs(Usart8251 *usart, bool cts, bool dsr);
void usart8251_receive(Usart8251 *usart, uint8_t byte, bool framing_error);
bool usart8251_has_unread(const Usart8251 *usart);
void usart8251_empty_receiver(Usart8251 *usart);

// How long a character takes to arrive; 0 unless the receiver is on and holds nothing unread.
uint64_t usart8251_receive_cycles(const Usart8251 *usart);

// For a wire that carries bits: the time of one, and how many come between start and stop bit.
uint64_t usart8251_receive_bit_cycles(const Usart8251 *usart);
unsigned usart8251_frame_bits(const Usart8251 *usart);

void usart8251_snapshot(Usart8251 *usart, Stream *stream);
