#include "term/port.h"

// The names follow p2000c/ports.inc.
__sfr __at(0x21) ctc_comms_baud;
__sfr __at(0x28) comms_data;
__sfr __at(0x29) comms_control;

enum { CTC_COUNT_ANEW = 0x47 };
enum { SIO_RECEIVED = 0x01, SIO_CAN_SEND = 0x04, SIO_CARRIER = 0x08 }; // in read register 0
enum { SIO_ALL_SENT = 0x01 };                                          // in read register 1
enum { SIO_RESET_STATUS = 0x10, SIO_RECEIVE_8_BITS = 0xC1 };
enum { SIO_SEND_8_BITS = 0x68, SIO_RTS = 0x02, SIO_DTR = 0x80 };

#define FASTEST_BAUD 19200
#define HANG_UP_TICKS (TICKS_PER_SECOND / 2)
#define TICKS (*(volatile uint8_t *)0xFFC0) // the low byte of the ROM's clock

static void write_register(uint8_t number, uint8_t value) {
    comms_control = number;
    comms_control = value;
}

static uint8_t ticks_since(uint8_t start) {
    return TICKS - start;
}

void port_open(void) {
    write_register(3, SIO_RECEIVE_8_BITS);
    write_register(5, SIO_SEND_8_BITS | SIO_RTS | SIO_DTR);
}

static bool all_is_sent(void) {
    comms_control = 1;
    return comms_control & SIO_ALL_SENT;
}

void port_hang_up(void) {
    uint8_t start = TICKS;
    while (!all_is_sent() && ticks_since(start) < HANG_UP_TICKS) {
    }
    write_register(5, SIO_SEND_8_BITS | SIO_RTS);
    for (start = TICKS; ticks_since(start) < HANG_UP_TICKS;) {
    }
    port_open();
}

bool port_set_baud(uint16_t baud) {
    if (baud < FASTEST_BAUD / 256 || FASTEST_BAUD % baud != 0) {
        return false;
    }
    ctc_comms_baud = CTC_COUNT_ANEW;
    ctc_comms_baud = FASTEST_BAUD / baud;
    return true;
}

bool port_has_carrier(void) {
    comms_control = SIO_RESET_STATUS; // a real SIO holds its last change until then
    return comms_control & SIO_CARRIER;
}

bool port_has_byte(void) {
    return comms_control & SIO_RECEIVED;
}

bool port_can_send(void) {
    return comms_control & SIO_CAN_SEND;
}

void port_put(uint8_t byte) {
    while (!port_can_send()) {
    }
    comms_data = byte;
}

int16_t port_get(uint8_t ticks) {
    const uint8_t start = TICKS;
    while (!port_has_byte()) {
        if (ticks_since(start) >= ticks) {
            return NO_BYTE;
        }
    }
    return comms_data;
}
