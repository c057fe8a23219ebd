// The keyboard matrix, and a typist who turns a person's keys into presses on it.
//
// The typist moves once a field, and only after a field in which the guest scanned the keys, so
// nothing is typed into a tape operation. Shift goes down a scan ahead of its key. A terminal tells
// of no release, so a lone key is held for a tap's length, and one that keeps repeating stays down
// if a game is likely to want that. Keys whose release is known pass on to held_keys.h.
#pragma once

#include "machine/key_queue.h"
#include "machine/p2000tm/held_keys.h"
#include "machine/p2000tm/key_layout.h"

#include "protocol/stream.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint8_t rows[MATRIX_ROWS]; // 1 is pressed

    // What the guest did since the typist last moved.
    bool scanned;
    uint64_t first_scan;
    uint8_t reads;
    bool found_a_key; // in a read of all rows, after which the monitor reads each
    bool polled;      // it read the keys in another way than that
    bool stroke_seen; // it read the row of the key that is down

    Stroke strokes[MOST_STROKES_PER_KEY]; // of the key in hand, the current one first
    uint8_t stroke_count;
    bool down;
    uint8_t moves;   // since the last press, release or repeat
    bool was_polled; // before the last move
    uint32_t field;
    uint32_t last_move_field;
    Key last_key;
    uint32_t last_key_field;
    uint8_t repeats;
    bool pasting;
    uint16_t fields_held_back;

    // Since reset, until the program seems to have started.
    uint8_t start_up_moves;
    uint8_t still_moves;
    uint32_t screen_sum;

    HeldKeys held;
    KeyQueue *keys;
} Keyboard;

// Also at reset.
void keyboard_init(Keyboard *keyboard, KeyQueue *keys);

// Ports 00-0F. With `all_rows`, which is KBIEN, every row answers at once. A read
// *repeats if it told the typist nothing new.
uint8_t keyboard_read(Keyboard *keyboard, unsigned row, bool all_rows, uint64_t now, bool *repeats);

// Call once a field. `unread` is the count of keys in the monitor's own small queue.
void keyboard_field(Keyboard *keyboard, uint64_t now, unsigned unread, const uint8_t *video_ram);

// Call when a key has been queued.
void keyboard_key_added(Keyboard *keyboard);

bool keyboard_is_typing(const Keyboard *keyboard);

void keyboard_snapshot(Keyboard *keyboard, Stream *stream);
