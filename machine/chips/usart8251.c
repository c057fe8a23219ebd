#include "machine/chips/usart8251.h"

enum {
    MODE_CLOCK_FACTOR = 0x03, // 0 is the synchronous mode
    MODE_PARITY = 0x10,
    MODE_EVEN_PARITY = 0x20,
    MODE_SINGLE_SYNC = 0x80,
    COMMAND_TRANSMIT = 0x01,
    COMMAND_DTR = 0x02,
    COMMAND_RECEIVE = 0x04,
    COMMAND_BREAK = 0x08,
    COMMAND_CLEAR_ERRORS = 0x10,
    COMMAND_RTS = 0x20,
    COMMAND_RESET = 0x40,
    STATUS_TXRDY = 0x01,
    STATUS_RXRDY = 0x02,
    STATUS_TXEMPTY = 0x04,
    STATUS_OVERRUN = 0x10,
    STATUS_FRAMING_ERROR = 0x20,
    STATUS_DSR = 0x80,
};

static unsigned data_bits(const Usart8251 *usart) {
    return 5 + (usart->mode >> 2 & 3);
}

unsigned usart8251_frame_bits(const Usart8251 *usart) {
    return data_bits(usart) + ((usart->mode & MODE_PARITY) != 0);
}

static uint64_t half_bit_cycles(const Usart8251 *usart, const PulseTrain *clock, unsigned count) {
    static const uint8_t clocks_per_bit[] = {1, 1, 16, 64};
    return pulse_train_cycles(clock, count * clocks_per_bit[usart->mode & MODE_CLOCK_FACTOR] / 2);
}

static uint64_t character_cycles(const Usart8251 *usart, const PulseTrain *clock) {
    const unsigned stop_half_bits = (usart->mode >> 6) + 1U;
    return half_bit_cycles(usart, clock, 2 * (1 + usart8251_frame_bits(usart)) + stop_half_bits);
}

static uint8_t data_of(const Usart8251 *usart, uint8_t byte) {
    return byte & (0xFF >> (8 - data_bits(usart)));
}

static void reconfigure(Usart8251 *usart) {
    const bool may_send = (usart->command & COMMAND_TRANSMIT) != 0 && !usart->cts_off;
    transmitter_set_pace(&usart->transmitter,
                         may_send ? character_cycles(usart, &usart->transmit_clock) : 0);
}

static bool character_sent(void *context, uint8_t byte) {
    const Usart8251 *usart = context;
    return usart->pins.sent(usart->pins.context, data_of(usart, byte));
}

void usart8251_init(Usart8251 *usart, Scheduler *scheduler, Usart8251Pins pins) {
    *usart = (Usart8251){.pins = pins};
    transmitter_init(&usart->transmitter, scheduler,
                     (TransmitterPins){.context = usart, .sent = character_sent});
    usart8251_reset(usart);
}

void usart8251_reset(Usart8251 *usart) {
    usart->awaiting_mode = true;
    usart->sync_characters_due = usart->command = usart->receiver_status = 0;
    transmitter_reset(&usart->transmitter);
}

void usart8251_set_clocks(Usart8251 *usart, PulseTrain transmit, PulseTrain receive) {
    // A character under way goes on at the new rate.
    Transmitter *transmitter = &usart->transmitter;
    const uint64_t left = transmitter_cycles_left(transmitter);
    if (left != 0 && transmit.period_parts != 0 && usart->transmit_clock.period_parts != 0) {
        scheduler_after(transmitter->scheduler, &transmitter->done,
                        left * transmit.period_parts / usart->transmit_clock.period_parts);
    }
    usart->transmit_clock = transmit;
    usart->receive_clock = receive;
    reconfigure(usart);
}

uint8_t usart8251_read_status(const Usart8251 *usart) {
    const Transmitter *transmitter = &usart->transmitter;
    const bool ending =
        transmitter_cycles_left(transmitter) <= half_bit_cycles(usart, &usart->transmit_clock, 1);
    const unsigned empty = ending ? STATUS_TXRDY | STATUS_TXEMPTY : STATUS_TXRDY;
    return (uint8_t)((usart->dsr_off ? 0 : STATUS_DSR) | usart->receiver_status |
                     (transmitter->buffer_full ? 0 : empty));
}

uint8_t usart8251_read_data(Usart8251 *usart) {
    usart->receiver_status &= (uint8_t)~STATUS_RXRDY;
    return usart->received;
}

void usart8251_write_control(Usart8251 *usart, uint8_t value) {
    if (usart->awaiting_mode) {
        usart->awaiting_mode = false;
        usart->mode = value;
        if ((value & MODE_CLOCK_FACTOR) == 0) {
            usart->sync_characters_due = (value & MODE_SINGLE_SYNC) != 0 ? 1 : 2;
        }
    } else if (usart->sync_characters_due > 0) {
        usart->sync_characters_due--;
    } else if ((value & COMMAND_RESET) != 0) {
        usart8251_reset(usart);
    } else {
        usart->command = value;
        if ((value & COMMAND_CLEAR_ERRORS) != 0) {
            usart->receiver_status &= STATUS_RXRDY;
        }
        reconfigure(usart);
    }
}

// An idle transmitter waits for its bit clock before the start bit: half a bit, on average.
// Software that samples TxD right after the write counts on that.
void usart8251_write_data(Usart8251 *usart, uint8_t value) {
    Transmitter *transmitter = &usart->transmitter;
    const bool was_idle = !transmitter->shifting;
    transmitter_write(transmitter, value);
    if (was_idle && transmitter->shifting) {
        scheduler_at(transmitter->scheduler, &transmitter->done,
                     transmitter->done.due + half_bit_cycles(usart, &usart->transmit_clock, 1));
    }
}

bool usart8251_txd(const Usart8251 *usart) {
    const Transmitter *transmitter = &usart->transmitter;
    const uint64_t left = transmitter_cycles_left(transmitter);
    const uint64_t whole = character_cycles(usart, &usart->transmit_clock);
    if ((usart->command & COMMAND_BREAK) != 0) {
        return false;
    }
    if (left == 0 || left > whole) { // idle, or yet to start
        return true;
    }
    const unsigned data = data_of(usart, transmitter->shifter);
    const bool parity = (usart->mode & MODE_PARITY) == 0 ||
                        (__builtin_parity(data) != 0) == ((usart->mode & MODE_EVEN_PARITY) != 0);
    const uint32_t frame = (data | (parity ? 0xFFFFU : 0xFFFEU) << data_bits(usart)) << 1;
    return (frame >> (whole - left) / half_bit_cycles(usart, &usart->transmit_clock, 2) & 1) != 0;
}

bool usart8251_dtr(const Usart8251 *usart) {
    return (usart->command & COMMAND_DTR) != 0;
}

bool usart8251_rts(const Usart8251 *usart) {
    return (usart->command & COMMAND_RTS) != 0;
}

void usart8251_set_inputs(Usart8251 *usart, bool cts, bool dsr) {
    usart->cts_off = !cts;
    usart->dsr_off = !dsr;
    reconfigure(usart);
}

bool usart8251_has_unread(const Usart8251 *usart) {
    return (usart->receiver_status & STATUS_RXRDY) != 0;
}

void usart8251_empty_receiver(Usart8251 *usart) {
    usart->received = usart->receiver_status = 0;
}

void usart8251_receive(Usart8251 *usart, uint8_t byte, bool framing_error) {
    if ((usart->command & COMMAND_RECEIVE) == 0) {
        return;
    }
    const bool overrun = usart8251_has_unread(usart);
    usart->received = data_of(usart, byte);
    usart->receiver_status |= (uint8_t)(STATUS_RXRDY | (overrun ? STATUS_OVERRUN : 0) |
                                        (framing_error ? STATUS_FRAMING_ERROR : 0));
}

uint64_t usart8251_receive_cycles(const Usart8251 *usart) {
    const bool wanted = (usart->command & COMMAND_RECEIVE) != 0 && !usart8251_has_unread(usart);
    return wanted ? character_cycles(usart, &usart->receive_clock) : 0;
}

uint64_t usart8251_receive_bit_cycles(const Usart8251 *usart) {
    return half_bit_cycles(usart, &usart->receive_clock, 2);
}

void usart8251_snapshot(Usart8251 *usart, Stream *stream) {
    stream_begin(stream, "8251");
    STREAM_U8S(stream, &usart->mode, &usart->command, &usart->sync_characters_due, &usart->received,
               &usart->receiver_status);
    stream_bool(stream, &usart->awaiting_mode);
    pulse_train_snapshot(&usart->transmit_clock, stream);
    pulse_train_snapshot(&usart->receive_clock, stream);
    transmitter_snapshot(&usart->transmitter, stream);
    STREAM_BOOLS(stream, &usart->cts_off, &usart->dsr_off);
    stream_end(stream);
}
