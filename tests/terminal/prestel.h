// A strict little Prestel terminal that shares no code with the renderer. Any byte that is not a
// character, a cursor code, a clear or a display attribute fails the test.
#pragma once

#include "protocol/buffer.h"
#include "tests/support/caller.h"

enum { PRESTEL_ROWS = 24, PRESTEL_COLUMNS = 40 };

typedef struct {
    uint8_t cells[PRESTEL_ROWS][PRESTEL_COLUMNS]; // teletext codes
    int row;
    int column;
    bool cursor_on;
    bool escaped;
    bool parity; // each byte must have even parity, or else bit 7 clear
    unsigned clears;
    size_t bytes;
    char text[PRESTEL_ROWS * (PRESTEL_COLUMNS + 1) + 1];
} Prestel;

// With rubbish on its screen and its cursor anywhere, as after another call.
Prestel prestel_switch_on(void);

// Empties the buffer.
void prestel_receive(Prestel *terminal, Buffer *bytes);

// Its rows with no trailing blanks. Attributes are spaces, and 5F is '#'.
const char *prestel_text(Prestel *terminal);

// Reads from a CALLER_BYTES until the text shows, and returns all of it.
const char *prestel_wait(Prestel *terminal, Caller *caller, const char *text);
