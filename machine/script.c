#include "machine/script.h"

#include "protocol/utf8.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// Short enough that text cannot come and scroll away between two looks at the screen.
enum { SLICES_PER_SECOND = 200, UNHURRIED_SLICES_PER_SECOND = 20 };

void script_free(Script *script) {
    buffer_free(&script->keys);
    script->keys_taken = 0;
}

// Reads the escape that starts at *text, and moves past it.
static bool parse_escape(const char **text, Key *key, Error *error) {
    static const char letters[] = "rnte\\";
    static const Key keys[] = {KEY_ENTER, '\n', KEY_TAB, KEY_ESCAPE, '\\'};
    const char *escape = *text;
    const char *letter = escape[1] != '\0' ? strchr(letters, escape[1]) : NULL;
    if (letter != NULL) {
        *key = keys[letter - letters];
        *text += 2;
        return true;
    }
    if (escape[1] == 'x' && isxdigit((uint8_t)escape[2]) && isxdigit((uint8_t)escape[3])) {
        *key = KEY_RAW + (Key)strtoul((char[]){escape[2], escape[3], '\0'}, NULL, 16);
        *text += 4;
        return true;
    }
    return error_set(error, ERROR_BAD_INPUT,
                     "bad escape at '%.4s'; expected \\r, \\n, \\t, \\e, \\\\ or \\xNN", escape);
}

bool script_parse_keys(const char *text, Buffer *keys, Error *error) {
    const char *end = text + strlen(text);
    while (text < end) {
        Key key;
        if (*text == '\\') {
            if (!parse_escape(&text, &key, error)) {
                return false;
            }
        } else {
            const Utf8Character next = utf8_decode(text, (size_t)(end - text));
            if (next.status != UTF8_VALID) {
                return error_set(error, ERROR_BAD_INPUT,
                                 "byte %02X is not UTF-8; write \\x%02X to send it as it is",
                                 (uint8_t)*text, (uint8_t)*text);
            }
            key = next.character;
            text += next.length;
        }
        buffer_append(keys, &key, sizeof key);
    }
    return !keys->failed || error_no_memory(error);
}

bool script_type(Script *script, const char *text, Error *error) {
    return script_parse_keys(text, &script->keys, error);
}

static void offer_keys(Script *script) {
    for (; script->keys_taken < script->keys.size / sizeof(Key); script->keys_taken++) {
        Key key;
        memcpy(&key, script->keys.bytes + script->keys_taken * sizeof key, sizeof key);
        if (!machine_type(script->machine, key)) {
            return;
        }
    }
    script_free(script);
}

static uint64_t cycles_in(const Script *script, double seconds) {
    const double longest = 1e18;
    return (uint64_t)fmin(round(seconds * machine_clock_hz(script->machine)), longest);
}

// Runs one slice out of *cycles_left.
static bool run_slice(Script *script, uint32_t per_second, uint64_t *cycles_left, Error *error) {
    const uint64_t slice = machine_clock_hz(script->machine) / per_second;
    const uint64_t cycles = *cycles_left < slice ? *cycles_left : slice;
    offer_keys(script);
    machine_run(script->machine, cycles);
    *cycles_left -= cycles;
    return script->after_slice == NULL || script->after_slice(script->context, error);
}

bool script_run(Script *script, double seconds, Error *error) {
    for (uint64_t left = cycles_in(script, seconds); left > 0;) {
        const bool unhurried = script->unhurried && script->keys.size == 0;
        if (!run_slice(script, unhurried ? UNHURRIED_SLICES_PER_SECOND : SLICES_PER_SECOND, &left,
                       error)) {
            return false;
        }
    }
    return true;
}

bool script_shows(const Script *script, const char *text) {
    Screen screen;
    machine_read_screen(script->machine, &screen);
    return screen_contains(&screen, text);
}

bool script_wait(Script *script, const char *text, double timeout_seconds, Error *error) {
    uint64_t left = cycles_in(script, timeout_seconds);
    while (!script_shows(script, text)) {
        const uint32_t revision = machine_screen_revision(script->machine);
        do {
            if (left == 0) {
                return error_set(error, ERROR_TIMED_OUT, "'%s' did not appear within %g seconds",
                                 text, timeout_seconds);
            }
            if (!run_slice(script, SLICES_PER_SECOND, &left, error)) {
                return false;
            }
        } while (machine_screen_revision(script->machine) == revision);
    }
    return true;
}

bool script_is_typing(const Script *script) {
    return script->keys.size > 0 || machine_keys_waiting(script->machine);
}

bool script_finish_typing(Script *script, double timeout_seconds, Error *error) {
    uint64_t left = cycles_in(script, timeout_seconds);
    while (left > 0 && script_is_typing(script)) {
        if (!run_slice(script, SLICES_PER_SECOND, &left, error)) {
            return false;
        }
    }
    return true;
}
