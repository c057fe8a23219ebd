// The V24 port, polled, with eight bits and no parity.
#pragma once

#include "lib/cpm.h"

#define TICKS_PER_SECOND 60
#define NO_BYTE (-1)

// The first raises DTR and RTS; the second drops DTR for long enough that a modem hangs up.
void port_open(void);
void port_hang_up(void);

// False unless the rate is 19200 divided by 1 to 256.
bool port_set_baud(uint16_t baud);

bool port_has_carrier(void);
bool port_has_byte(void);
bool port_can_send(void);
void port_put(uint8_t byte);

// Waits this many ticks at most.
int16_t port_get(uint8_t ticks);
