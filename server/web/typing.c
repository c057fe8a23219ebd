#include "server/web/typing.h"

#include "protocol/utf8.h"
#include "server/session/bbs_call.h"
#include "server/session/class/attendance.h"

#include <string.h>

enum {
    MOST_WAITING_KEYS = 128 << 10,
    MODIFIERS = KEY_SHIFT | KEY_ALT | KEY_CONTROL | KEY_PRESS | KEY_RELEASE,
};

static bool is_key(Key key) {
    const Key code = key & ~(Key)MODIFIERS;
    return code <= KEY_F12 || (code >= KEY_RAW && code <= KEY_RAW + UINT8_MAX);
}

static Key key_at(const Buffer *keys, size_t index) {
    Key key;
    memcpy(&key, keys->bytes + index * sizeof key, sizeof key);
    return key;
}

static bool read_keys(const WebRequest *fields, Buffer *keys, Error *error) {
    const char *text = web_request_find(fields, "text");
    if (text == NULL) {
        return web_request_list(fields, "keys", keys, error);
    }
    for (size_t at = 0, size = strlen(text); at < size;) {
        const Utf8Character next = utf8_decode(text + at, size - at);
        buffer_append(keys, &(Key){next.character == '\n' ? KEY_ENTER : next.character},
                      sizeof(Key));
        at += strncmp(text + at, "\r\n", 2) == 0 ? 2 : next.length;
    }
    return !keys->failed || error_no_memory(error);
}

static bool check_keys(Visit *visit, const Buffer *keys, Error *error) {
    const size_t count = keys->size / sizeof(Key);
    for (size_t i = 0; i < count; i++) {
        if (!is_key(key_at(keys, i))) {
            return error_set(error, ERROR_BAD_INPUT, "%u is no key", key_at(keys, i));
        }
    }
    return (typing_backlog(visit) + count <= MOST_WAITING_KEYS && bbs_call_has_room(visit)) ||
           error_set(error, ERROR_FAILED, "the machine is not reading, and %d keys wait at most",
                     MOST_WAITING_KEYS);
}

bool typing_take(Visit *visit, const WebRequest *fields, Error *error) {
    Buffer keys = {0};
    visit_update(visit);
    const bool usable = read_keys(fields, &keys, error) && check_keys(visit, &keys, error);
    for (size_t i = 0; usable && i < keys.size / sizeof(Key); i++) {
        Seat *seat = visit_seat_in_view(visit);
        const Key key = key_at(&keys, i);
        if (seat != NULL && !attendance_locks(visit)) {
            visit_type_at(visit, seat, key);
        } else if (visit->bbs_call != NULL) {
            visit_press(visit, &key, 1);
            visit_update(visit); // the key may hang up, and the rest are not for the lobby
        }
    }
    buffer_free(&keys);
    return usable;
}

size_t typing_backlog(Visit *visit) {
    Seat *seat = visit_seat_in_view(visit);
    return seat != NULL ? seat_unread_keys(seat) : 0;
}
