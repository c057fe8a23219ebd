// Lines from the caller. Every answer ends with Enter, which may be CR, LF, CR LF or CR NUL, so a
// terminal that sends whole lines works too, and so does typing ahead.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    INPUT_SHOWN,    // printable ASCII, with no spaces around it
    INPUT_PROSE,    // printable ASCII, whose echo wraps at words
    INPUT_PASSWORD, // any text, shown as stars
} InputKind;

void input_begin(void);

// False if some of it did not fit. An idle caller is warned, and then the call ends.
bool input_line(char *text, uint16_t size, InputKind kind);

// Each shows a question first. The first is false for an empty answer, and asks again after one
// that is too long.
bool ask(const char *question, char *text, uint8_t size);
bool ask_yes(const char *question, bool usual);

// The number in a text such as "12" or "#12", or 0.
uint32_t number_in(const char *text);
