#include "machine/p2000tm/held_keys.h"

enum { SHIFT_ROW = POSITION_LEFT_SHIFT / 8, POLLED_MEMORY_SCANS = 25 };

static bool is_shift(Stroke stroke) {
    return stroke.position / 8 == SHIFT_ROW;
}

static bool steers(Stroke stroke) {
    return stroke_is_arrow(stroke) || stroke.position == POSITION_SPACE;
}

static uint8_t bit_of(unsigned position) {
    return (uint8_t)(1U << position % 8);
}

static bool is_polled(const HeldKeys *held) {
    return held->polled_scans_left > 0;
}

// The newest character or shift key decides.
static uint8_t shift_row(const HeldKeys *held) {
    uint8_t shift_keys = 0;
    uint8_t row = 0;
    for (const HeldKey *key = held->keys; key < held->keys + held->count; key++) {
        if (key->stage == HELD_RESTING) {
            continue;
        }
        if (is_shift(key->stroke)) {
            row = shift_keys |= bit_of(key->stroke.position);
        } else if (key->stroke.shifted) {
            row = shift_keys != 0 ? shift_keys : bit_of(POSITION_LEFT_SHIFT);
        } else if (key->sets_shift) {
            row = 0;
        }
    }
    return row;
}

static HeldKey *find(HeldKeys *held, uint8_t position) {
    for (HeldKey *key = held->keys; key < held->keys + held->count; key++) {
        if (key->stroke.position == position) {
            return key;
        }
    }
    return NULL;
}

// Arrows and the space bar stay down together, for games that take their keys from the monitor.
static bool lift_those_before(HeldKeys *held, Stroke next) {
    bool clear = true;
    for (HeldKey *key = held->keys; key < held->keys + held->count; key++) {
        const bool may_stay = is_shift(key->stroke) || (steers(key->stroke) && steers(next));
        if (!may_stay || key->fields_left == 0) {
            key->fields_left = 0;
            clear = clear && key->stage == HELD_RESTING;
        }
    }
    return clear;
}

static bool press(HeldKeys *held, Key code, Stroke stroke) {
    HeldKey *same = find(held, stroke.position);
    if (same != NULL) {
        const bool renewed = same->fields_left > 0 && same->stroke.shifted == stroke.shifted;
        same->fields_left = renewed ? HOLD_LAPSE_FIELDS : 0;
        return renewed;
    }
    if ((!is_polled(held) && !lift_those_before(held, stroke)) || held->count == MOST_HELD_KEYS) {
        return false;
    }
    HeldKey *key = &held->keys[held->count++];
    *key = (HeldKey){.stroke = stroke,
                     .sets_shift = code > ' ' && code < KEY_UP,
                     .stage = HELD_DOWN,
                     .fields_left = HOLD_LAPSE_FIELDS};
    if (!is_shift(stroke) && (shift_row(held) != 0) != held->shift_was_down) {
        key->stage = HELD_AWAITS_SHIFT;
    }
    return true;
}

bool held_keys_take(HeldKeys *held, Key key, Stroke stroke) {
    if ((key & KEY_RELEASE) == 0) {
        return press(held, key & KEY_CODE_MASK, stroke);
    }
    HeldKey *same = find(held, stroke.position);
    if (same != NULL) {
        same->fields_left = 0;
    }
    return true;
}

bool held_keys_give_way(HeldKeys *held) {
    for (HeldKey *key = held->keys; key < held->keys + held->count; key++) {
        key->fields_left = 0;
    }
    return held->count == 0;
}

uint8_t held_keys_read(HeldKeys *held, unsigned row, bool all_rows) {
    uint8_t pressed = all_rows || row == SHIFT_ROW ? shift_row(held) : 0;
    for (HeldKey *key = held->keys; key < held->keys + held->count; key++) {
        const bool in_row = key->stroke.position / 8U == row;
        if (key->stage == HELD_DOWN && (all_rows || in_row)) {
            pressed |= is_shift(key->stroke) ? 0 : bit_of(key->stroke.position);
            key->seen |= in_row;
        }
    }
    return pressed;
}

static unsigned shortest_scans(const HeldKeys *held) {
    return is_polled(held) ? POLLED_MOVES : 1;
}

void held_keys_scanned(HeldKeys *held, bool polled) {
    held->polled_scans_left =
        polled ? POLLED_MEMORY_SCANS : (uint8_t)(held->polled_scans_left - is_polled(held));
    held->shift_was_down = shift_row(held) != 0;
    uint8_t kept = 0;
    for (size_t i = 0; i < held->count; i++) {
        HeldKey key = held->keys[i];
        if (key.stage == HELD_AWAITS_SHIFT) {
            key.stage = HELD_DOWN;
        } else if (key.scans < UNSEEN_MOVES) {
            key.scans++;
        }
        if (key.stage != HELD_RESTING || key.scans < shortest_scans(held)) {
            held->keys[kept++] = key;
        }
    }
    held->count = kept;
}

void held_keys_field(HeldKeys *held) {
    for (HeldKey *key = held->keys; key < held->keys + held->count; key++) {
        key->fields_left = (uint8_t)(key->fields_left - (key->fields_left > 0));
        if (key->fields_left == 0 && key->stage == HELD_DOWN &&
            key->scans >= (key->seen ? shortest_scans(held) : UNSEEN_MOVES)) {
            key->stage = HELD_RESTING;
            key->scans = 0;
        }
    }
}

void held_keys_snapshot(HeldKeys *held, Stream *stream) {
    STREAM_U8S(stream, &held->count, &held->polled_scans_left);
    stream_bool(stream, &held->shift_was_down);
    for (size_t i = 0; i < held->count && stream_require(stream, i < MOST_HELD_KEYS); i++) {
        HeldKey *key = &held->keys[i];
        STREAM_U8S(stream, &key->stroke.position, &key->scans, &key->fields_left);
        STREAM_BOOLS(stream, &key->stroke.shifted, &key->sets_shift, &key->seen);
        stream_enum(stream, &key->stage, HELD_RESTING);
        stream_require(stream, key->stroke.position < MATRIX_KEYS);
    }
}
