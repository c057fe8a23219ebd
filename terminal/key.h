// A key as a person means it, the same for every model. Each machine maps it to its own keyboard.
#pragma once

#include <stdint.h>

// A Unicode character, a named key or a raw code, with modifier bits. Control keys are their ASCII
// codes (Ctrl-C is 03), and a shifted character is that character with no modifier.
typedef uint32_t Key;

enum {
    KEY_BACKSPACE = 0x08,
    KEY_TAB = 0x09,
    KEY_ENTER = 0x0D,
    KEY_ESCAPE = 0x1B,

    KEY_UP = 0x110000, // named keys start just past Unicode
    KEY_DOWN,
    KEY_LEFT,
    KEY_RIGHT,
    KEY_HOME,
    KEY_END,
    KEY_PAGE_UP,
    KEY_PAGE_DOWN,
    KEY_INSERT,
    KEY_DELETE,
    KEY_F1, // F2 to F11 follow in order
    KEY_F12 = KEY_F1 + 11,

    KEY_RAW = 0x120000, // plus a byte that the guest gets as it is, past any key table

    KEY_CODE_MASK = 0x1FFFFF,
    KEY_SHIFT = 1 << 24,
    KEY_ALT = 1 << 25,
    KEY_CONTROL = 1 << 26,

    // From a keyboard that tells of both; any other key is a tap. Send the press again at least
    // twice a second while the key is down. A model with no matrix takes each press as a tap.
    KEY_PRESS = 1 << 27,
    KEY_RELEASE = 1 << 28,
};
