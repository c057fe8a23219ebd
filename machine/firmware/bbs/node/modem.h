// The V24 port and the Hayes modem on it. During a call, the loss of carrier ends it.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define SILENCE (-1)

// Hangs up if need be, and returns when the next caller is through.
void modem_await_call(void);

// Lets the last bytes leave, and drops DTR.
void modem_hang_up(void);

// Lowers RTS for a wait on the host, or raises it again. Meanwhile the modem keeps a caller on who
// has typed everything ahead and closed their side.
void modem_hold_back(bool held);

void modem_put(uint8_t byte);

// The next byte, or SILENCE after at least so many seconds. It ends the call when time is up.
int16_t modem_get(uint16_t seconds);

// Drops what the caller sends until there is a short pause.
void modem_purge(void);
