#include "machine/p2000tm/keyboard.h"

#include "terminal/teletext/saa5050.h"

#include <string.h>

enum {
    SCAN_CYCLES = 5000,                    // a scan that began more recently may still be going on
    MONITOR_READS = 2 * (MATRIX_ROWS + 2), // the most that two of its scans make

    // In moves of the typist, which are fields while the guest scans.
    TAP_MOVES = 5,
    REPEATS_TO_HOLD = 2, // fewer are a doubled letter

    // The monitor's queue holds 12 keys and drops the rest, so a paste waits for room in it. Some
    // programs never empty it, hence the limit on waiting.
    UNREAD_LIMIT = 8,
    UNREAD_CAPACITY = 12,
    PASTE_KEYS = 6,
    PATIENCE_FIELDS = 9000,
    STUCK_FIELDS = 50,

    // A program may empty that queue as it starts, so typing begins once its screen is still.
    STILL_MOVES = 15,
    START_UP_MOVES = 100,
};

static uint8_t one_more(uint8_t count, uint8_t limit) {
    return count < limit ? (uint8_t)(count + 1) : limit;
}

void keyboard_init(Keyboard *keyboard, KeyQueue *keys) {
    *keyboard = (Keyboard){.keys = keys, .moves = UINT8_MAX};
}

static uint8_t read_matrix(Keyboard *keyboard, unsigned row, bool all_rows, uint64_t now) {
    if (!keyboard->scanned) {
        keyboard->scanned = true;
        keyboard->first_scan = now;
    }
    uint8_t pressed = keyboard->held.count > 0 ? held_keys_read(&keyboard->held, row, all_rows) : 0;
    for (unsigned i = 0; i < MATRIX_ROWS; i++) {
        pressed |= all_rows || i == row ? keyboard->rows[i] : 0;
    }
    keyboard->reads = keyboard->polled ? keyboard->reads : one_more(keyboard->reads, UINT8_MAX);
    keyboard->found_a_key |= all_rows && pressed != 0;
    keyboard->polled |= !(all_rows || keyboard->found_a_key) || keyboard->reads > MONITOR_READS;
    keyboard->stroke_seen |= keyboard->down && row == keyboard->strokes[0].position / 8U;
    return (uint8_t)~pressed;
}

uint8_t keyboard_read(Keyboard *keyboard, unsigned row, bool all_rows, uint64_t now,
                      bool *repeats) {
    uint8_t before[sizeof *keyboard];
    memcpy(before, keyboard, sizeof before);
    const uint8_t keys = read_matrix(keyboard, row, all_rows, now);
    *repeats = memcmp(before, (const uint8_t *)keyboard, sizeof before) == 0;
    return keys;
}

static void set_key(Keyboard *keyboard, unsigned position) {
    keyboard->rows[position / 8] |= (uint8_t)(1U << position % 8);
}

static bool shift_is_down(const Keyboard *keyboard) {
    return (keyboard->rows[POSITION_LEFT_SHIFT / 8] & 1U << POSITION_LEFT_SHIFT % 8) != 0;
}

// Lets go of everything but the shift key that the next stroke needs.
static void prepare(Keyboard *keyboard) {
    memset(keyboard->rows, 0, sizeof keyboard->rows);
    if (keyboard->stroke_count > 0 && keyboard->strokes[0].shifted) {
        set_key(keyboard, POSITION_LEFT_SHIFT);
    }
}

// Whether the key goes to the held keys. One that takes two strokes can only be typed.
static bool is_held(Key key, Stroke strokes[MOST_STROKES_PER_KEY]) {
    return (key & (KEY_PRESS | KEY_RELEASE)) != 0 && key_layout_strokes(key, strokes) == 1;
}

// A release need not wait for a scan, and nor need a press in a game.
static void pass_on_held_keys(Keyboard *keyboard, bool presses) {
    Stroke strokes[MOST_STROKES_PER_KEY];
    while (keyboard->stroke_count == 0 && keyboard->keys->count > 0) {
        const Key key = key_queue_peek(keyboard->keys, 0);
        if (!is_held(key, strokes) || !(presses || (key & KEY_RELEASE) != 0) ||
            !held_keys_take(&keyboard->held, key, strokes[0])) {
            return;
        }
        key_queue_pop(keyboard->keys);
    }
}

static void take_next_key(Keyboard *keyboard) {
    Stroke strokes[MOST_STROKES_PER_KEY];
    while (keyboard->stroke_count == 0 && keyboard->keys->count > 0 &&
           !is_held(key_queue_peek(keyboard->keys, 0), strokes) &&
           held_keys_give_way(&keyboard->held)) {
        keyboard->stroke_count =
            (uint8_t)key_layout_strokes(key_queue_pop(keyboard->keys), keyboard->strokes);
    }
}

static void release(Keyboard *keyboard) {
    keyboard->down = false;
    keyboard->moves = 0;
    keyboard->strokes[0] = keyboard->strokes[1];
    keyboard->stroke_count--;
    take_next_key(keyboard);
    prepare(keyboard);
}

static bool held_long_enough(const Keyboard *keyboard) {
    const bool more = keyboard->stroke_count > 1 || keyboard->keys->count > 0;
    const unsigned in_a_hurry = keyboard->polled ? POLLED_MOVES : 1;
    const unsigned when_seen = more ? in_a_hurry : TAP_MOVES;
    return keyboard->moves >= (keyboard->stroke_seen ? when_seen : UNSEEN_MOVES);
}

static bool must_wait_for_room(Keyboard *keyboard, unsigned unread) {
    if (unread < UNREAD_LIMIT || unread > UNREAD_CAPACITY) {
        keyboard->fields_held_back = 0;
        return false;
    }
    if (!keyboard->pasting || keyboard->polled || stroke_is_stop(keyboard->strokes[0]) ||
        keyboard->fields_held_back == PATIENCE_FIELDS) {
        return false;
    }
    keyboard->fields_held_back++;
    return true;
}

static void move(Keyboard *keyboard, unsigned unread) {
    keyboard->moves = one_more(keyboard->moves, UINT8_MAX);
    if (keyboard->down) {
        if (held_long_enough(keyboard)) {
            release(keyboard);
        }
        return;
    }
    take_next_key(keyboard);
    if (keyboard->stroke_count == 0) {
        keyboard->pasting = false;
    } else if (keyboard->strokes[0].shifted != shift_is_down(keyboard)) {
        prepare(keyboard);
    } else if (!(keyboard->polled && keyboard->moves < POLLED_MOVES) &&
               !must_wait_for_room(keyboard, unread)) {
        set_key(keyboard, keyboard->strokes[0].position);
        keyboard->down = true;
        keyboard->stroke_seen = false;
        keyboard->moves = 0;
    }
}

static void watch_start_up(Keyboard *keyboard, const uint8_t *video_ram) {
    uint32_t sum = 0;
    for (size_t i = 0; i < VIDEO_RAM_SIZE; i++) {
        sum = sum * 31 + video_ram[i];
    }
    const bool still = sum == keyboard->screen_sum;
    keyboard->screen_sum = sum;
    keyboard->still_moves = still ? one_more(keyboard->still_moves, STILL_MOVES) : 0;
    keyboard->start_up_moves = keyboard->still_moves == STILL_MOVES
                                   ? START_UP_MOVES
                                   : one_more(keyboard->start_up_moves, START_UP_MOVES);
}

void keyboard_field(Keyboard *keyboard, uint64_t now, unsigned unread, const uint8_t *video_ram) {
    keyboard->field++;
    bool presses = keyboard->held.polled_scans_left > 0;
    if (keyboard->scanned && now - keyboard->first_scan >= SCAN_CYCLES) {
        if (keyboard->start_up_moves < START_UP_MOVES) {
            watch_start_up(keyboard, video_ram);
        } else {
            held_keys_scanned(&keyboard->held, keyboard->polled);
            presses = !keyboard->down; // a typed key that goes up now must be seen to be up
            move(keyboard, unread);
        }
        keyboard->was_polled = keyboard->polled;
        keyboard->scanned = keyboard->found_a_key = keyboard->polled = false;
        keyboard->reads = 0;
        keyboard->last_move_field = keyboard->field;
    } else if (keyboard->down && keyboard->stroke_seen &&
               keyboard->field - keyboard->last_move_field > UNSEEN_MOVES) {
        release(keyboard); // the guest took the key and went off to work
    }
    pass_on_held_keys(keyboard, presses);
    held_keys_field(&keyboard->held);
}

static bool is_stop(Key key) {
    Stroke strokes[MOST_STROKES_PER_KEY];
    return key_layout_strokes(key, strokes) == 1 && stroke_is_stop(strokes[0]);
}

void keyboard_key_added(Keyboard *keyboard) {
    KeyQueue *keys = keyboard->keys;
    const Key key = key_queue_peek(keys, keys->count - 1U);
    Stroke strokes[MOST_STROKES_PER_KEY];
    const bool held = is_held(key, strokes);
    const bool renews = held && keys->count > 1 && key_queue_peek(keys, keys->count - 2U) == key;
    if (renews || (!held && (key & KEY_RELEASE) != 0)) {
        keys->count--;
        return;
    }
    // STOP empties the monitor's queue, so it may as well overtake what waits for room there.
    if (keyboard->fields_held_back >= STUCK_FIELDS && !keyboard->down && is_stop(key)) {
        keyboard->fields_held_back = 0;
        keyboard->stroke_count = keys->count = 0;
        key_queue_push(keys, key);
    }
    if (held) {
        return;
    }
    keyboard->pasting |= keys->count >= PASTE_KEYS;

    // A terminal's auto-repeat: the same key again and again, each in a field of its own.
    const bool repeated = key == keyboard->last_key && keyboard->stroke_count == 1 &&
                          keyboard->last_key_field != keyboard->field && !keyboard->pasting;
    keyboard->repeats = repeated ? one_more(keyboard->repeats, REPEATS_TO_HOLD) : 0;
    keyboard->last_key = key;
    keyboard->last_key_field = keyboard->field;
    if (keyboard->repeats == REPEATS_TO_HOLD &&
        (keyboard->was_polled || stroke_is_arrow(keyboard->strokes[0]))) {
        while (keys->count > 0 && key_queue_peek(keys, keys->count - 1U) == key) {
            keys->count--;
        }
        keyboard->moves = keyboard->down ? 0 : keyboard->moves;
    } else if (keyboard->repeats == REPEATS_TO_HOLD && keys->count == PASTE_KEYS - 1 &&
               key_queue_peek(keys, 0) == key) {
        keys->count--; // it repeats faster than the matrix can, and would run on after its release
    }
}

bool keyboard_is_typing(const Keyboard *keyboard) {
    return keyboard->stroke_count > 0 || keyboard->held.count > 0;
}

void keyboard_snapshot(Keyboard *keyboard, Stream *stream) {
    stream_begin(stream, "KEYB");
    stream_bytes(stream, keyboard->rows, sizeof keyboard->rows);
    STREAM_BOOLS(stream, &keyboard->scanned, &keyboard->found_a_key, &keyboard->polled,
                 &keyboard->stroke_seen, &keyboard->down, &keyboard->was_polled,
                 &keyboard->pasting);
    STREAM_U8S(stream, &keyboard->reads, &keyboard->stroke_count, &keyboard->moves,
               &keyboard->repeats);
    stream_u16(stream, &keyboard->fields_held_back);
    stream_u32(stream, &keyboard->field);
    stream_u32(stream, &keyboard->last_move_field);
    stream_u32(stream, &keyboard->last_key);
    stream_u32(stream, &keyboard->last_key_field);
    stream_u64(stream, &keyboard->first_scan);
    for (size_t i = 0; i < MOST_STROKES_PER_KEY; i++) {
        stream_u8(stream, &keyboard->strokes[i].position);
        stream_bool(stream, &keyboard->strokes[i].shifted);
        stream_require(stream, keyboard->strokes[i].position < MATRIX_KEYS);
    }
    STREAM_U8S(stream, &keyboard->start_up_moves, &keyboard->still_moves);
    stream_u32(stream, &keyboard->screen_sum);
    held_keys_snapshot(&keyboard->held, stream);
    stream_require(stream, keyboard->stroke_count <= MOST_STROKES_PER_KEY);
    stream_require(stream, !keyboard->down || keyboard->stroke_count > 0);
    stream_end(stream);
}
