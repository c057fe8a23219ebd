#include "server/net/rebuffs.h"

#include "server/log.h"

#include <string.h>
#include <unistd.h>

enum { LINGER_MS = 1000, MINUTE_MS = 60000, LAST_READ_SIZE = 16384 };

static void close_oldest(Rebuffs *rebuffs) {
    const int descriptor = rebuffs->lingering[rebuffs->oldest].descriptor;
    char unread[LAST_READ_SIZE];
    recv(descriptor, unread, sizeof unread, 0);
    close(descriptor);
    rebuffs->oldest = (rebuffs->oldest + 1) % REBUFFS_LINGERING;
    rebuffs->lingering_count--;
}

static void linger(Rebuffs *rebuffs, const Arrival *arrival) {
    shutdown(arrival->descriptor, SHUT_WR);
    if (rebuffs->lingering_count == REBUFFS_LINGERING) {
        close_oldest(rebuffs);
    }
    const size_t place = (rebuffs->oldest + rebuffs->lingering_count++) % REBUFFS_LINGERING;
    rebuffs->lingering[place].descriptor = arrival->descriptor;
    rebuffs->lingering[place].until_ms = uv_now(arrival->loop) + LINGER_MS;
}

// Each address gets one line a minute for each reason.
static bool is_news(Rebuffs *rebuffs, const Arrival *arrival, RefusalKind kind) {
    const Origin origin = origin_of(&arrival->peer);
    for (size_t i = 0; i < rebuffs->logged_count; i++) {
        if (rebuffs->logged[i].kind == kind &&
            strcmp(rebuffs->logged[i].origin.text, origin.text) == 0) {
            return false;
        }
    }
    if (rebuffs->logged_count == REBUFFS_LINES_PER_MINUTE) {
        return false;
    }
    if (rebuffs->logged_count == 0) {
        rebuffs->minute_ends_ms = uv_now(arrival->loop) + MINUTE_MS;
    }
    rebuffs->logged[rebuffs->logged_count].origin = origin;
    rebuffs->logged[rebuffs->logged_count++].kind = kind;
    return true;
}

void rebuffs_note(Rebuffs *rebuffs, const Arrival *arrival, RefusalKind kind, const char *detail) {
    rebuffs->totals[kind]++;
    if (is_news(rebuffs, arrival, kind)) {
        log_event("%s: refused: %s", address_format(&arrival->peer).text,
                  detail != NULL ? detail : refusals[kind].reason);
    } else {
        rebuffs->unlogged++;
    }
}

void rebuffs_add(Rebuffs *rebuffs, const Arrival *arrival, RefusalKind kind, const Buffer *words,
                 const char *detail) {
    rebuffs_note(rebuffs, arrival, kind, detail);
    send(arrival->descriptor, words->bytes, words->size, MSG_NOSIGNAL); // a new socket has room
    linger(rebuffs, arrival);
}

bool rebuffs_tick(Rebuffs *rebuffs, uint64_t now_ms) {
    while (rebuffs->lingering_count > 0 && rebuffs->lingering[rebuffs->oldest].until_ms <= now_ms) {
        close_oldest(rebuffs);
    }
    if (now_ms >= rebuffs->minute_ends_ms) {
        if (rebuffs->unlogged > 0) {
            log_event("refused in the last minute, with no line of their own: %ju",
                      (uintmax_t)rebuffs->unlogged);
        }
        rebuffs->unlogged = 0;
        rebuffs->logged_count = 0;
    }
    return rebuffs->lingering_count > 0 || rebuffs->logged_count > 0;
}
