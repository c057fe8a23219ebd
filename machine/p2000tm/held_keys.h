// The keys that stay down on the matrix from a KEY_PRESS to its KEY_RELEASE.
//
// However short the press, the key stays down until the guest has read its row. A hold that is not
// renewed by another KEY_PRESS lapses just before the monitor would repeat the key, so neither a
// viewer who has gone nor a machine that runs fast leaves a row of letters.
//
// The monitor takes one key at a time. So unless the guest reads the matrix by itself, a new key
// lifts those before it, and a fast typist's overlapping keys all arrive.
#pragma once

#include "machine/p2000tm/key_layout.h"
#include "protocol/stream.h"

enum { MOST_HELD_KEYS = 8, HOLD_LAPSE_FIELDS = 45 };

// In scans: how long a key is down, and again up, for a program that debounces by itself; and how
// long it is down for one that never reads its row.
enum { POLLED_MOVES = 3, UNSEEN_MOVES = 12 };

typedef enum {
    HELD_AWAITS_SHIFT, // which must lead by a scan
    HELD_DOWN,
    HELD_RESTING, // up, and not to go down again yet
} HeldStage;

typedef struct {
    Stroke stroke;
    bool sets_shift; // a character, which comes out the same whatever shift keys are down
    HeldStage stage;
    bool seen;
    uint8_t scans;       // in this stage
    uint8_t fields_left; // 0 once released
} HeldKey;

// Zeroed, nothing is held.
typedef struct {
    HeldKey keys[MOST_HELD_KEYS]; // the oldest first
    uint8_t count;
    bool shift_was_down;       // in the last scan
    uint8_t polled_scans_left; // the guest has lately read the matrix by itself
} HeldKeys;

// Acts on a KEY_PRESS or KEY_RELEASE of one stroke. False if it must be offered again later.
bool held_keys_take(HeldKeys *held, Key key, Stroke stroke);

// Makes way for a typed key. Returns whether the way is clear.
bool held_keys_give_way(HeldKeys *held);

// The pressed keys of one row, or of all at once.
uint8_t held_keys_read(HeldKeys *held, unsigned row, bool all_rows);

// Call after each scan by the guest, and then, scanned or not, once a field.
void held_keys_scanned(HeldKeys *held, bool polled);
void held_keys_field(HeldKeys *held);

void held_keys_snapshot(HeldKeys *held, Stream *stream);
