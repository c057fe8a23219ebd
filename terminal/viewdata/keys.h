// Turns what a viewdata terminal sends into keys. Its keypad has only digits, * and #, so the rest
// are commands that start with *0, as Prestel's own *00 and *0# do; docs/viewdata.md lists them.
// Whatever turns out to be no command is typed as it came. Input may be split anywhere.
#pragma once

#include "terminal/key.h"

#include <stdbool.h>
#include <stddef.h>

enum {
    VIEWDATA_KEYS_TIMEOUT_MS = 3000, // how long to wait for the rest of a command
    VIEWDATA_MAX_KEYS = 5,           // the most that one call gives
};

// These are for the view, not for a machine or a page.
enum {
    VIEWDATA_KEY_RESEND = KEY_RAW + 0x10000,
    VIEWDATA_KEY_PAN_LEFT,
    VIEWDATA_KEY_PAN_RIGHT,
    VIEWDATA_KEY_PAN_UP_OR_DOWN,
};

// Zeroed, it is ready.
typedef struct {
    uint8_t held[VIEWDATA_MAX_KEYS - 1];
    uint8_t held_count;
    bool after_return; // a LF that comes now is part of that Enter
    bool high_arrows;  // it has sent an arrow as a code above 7F
} ViewdataKeys;

// Both return the number of keys stored. The command for the menu gives Ctrl-\.
size_t viewdata_keys_feed(ViewdataKeys *decoder, uint8_t byte, Key keys[VIEWDATA_MAX_KEYS]);

// Gives up on an unfinished command, after VIEWDATA_KEYS_TIMEOUT_MS without a byte.
size_t viewdata_keys_flush(ViewdataKeys *decoder, Key keys[VIEWDATA_MAX_KEYS]);

bool viewdata_keys_waiting(const ViewdataKeys *decoder);
bool viewdata_key_steers(Key key);
