#include "server/session/seat.h"

// Each seat stops reading long before this, so it takes several that flood to lose a key.
enum { MOST_KEYS_OF_ALL_SEATS = 512 << 10 };

static const Seat **typist_of(const Seat *seat) {
    return &hosted_mailbox(seat->hosted)->reader;
}

static void end_transfer(Seat *seat) {
    if (transfer_active(&seat->transfer)) {
        hosted_hide(seat->hosted, &seat->watch, false);
        viewer_redraw(seat->watch.viewer);
    }
    transfer_free(&seat->transfer);
    seat->transfer = (Transfer){.hosted = seat->hosted, .watch = &seat->watch};
}

// A worker may be reading the watch already, so that is not written, even with its own value.
void seat_take(Seat *seat, Hosted *hosted, bool watching) {
    seat->hosted = hosted;
    seat->watching = watching;
    seat->may_type = false;
    seat->unread_keys = 0;
    seat->transfer = (Transfer){.hosted = hosted, .watch = &seat->watch};
}

void seat_leave(Seat *seat) {
    if (seat->hosted == NULL) {
        return;
    }
    seat_set_watching(seat, false);
    if (*typist_of(seat) == seat) {
        *typist_of(seat) = NULL;
    }
    *seat = (Seat){.watch = seat->watch};
}

void seat_set_watching(Seat *seat, bool watching) {
    if (watching && !seat->watching) {
        hosted_watch(seat->hosted, &seat->watch);
    } else if (!watching && seat->watching) {
        hosted_unwatch(seat->hosted, &seat->watch);
        end_transfer(seat);
    }
    seat->watching = watching;
}

void seat_set_may_type(Seat *seat, bool may_type) {
    if (seat->may_type && !may_type && *typist_of(seat) == seat) {
        if (transfer_active(&seat->transfer)) {
            seat_set_watching(seat, false);
        }
        hosted_drop_keys(seat->hosted);
        *typist_of(seat) = NULL;
    }
    seat->may_type = may_type;
}

bool seat_type(Seat *seat, Key key) {
    const Seat **typist = typist_of(seat);
    // Another's key would land in the middle of a file.
    const bool taken = *typist != NULL && *typist != seat && transfer_active(&(*typist)->transfer);
    if (!seat->may_type || taken || hosted_keys_waiting(seat->hosted) >= MOST_KEYS_OF_ALL_SEATS) {
        return true;
    }
    *typist = seat;
    seat->unread_keys++;
    return hosted_type(seat->hosted, key);
}

// Keys that others left waiting must not keep this seat from its menu.
size_t seat_unread_keys(Seat *seat) {
    const size_t waiting = seat->hosted != NULL ? hosted_keys_waiting(seat->hosted) : 0;
    if (waiting < seat->unread_keys || transfer_active(&seat->transfer)) {
        seat->unread_keys = waiting;
    }
    return seat->unread_keys;
}

void seat_serve_transfer(Seat *seat) {
    if (!seat->watching || !seat->may_type) {
        return;
    }
    const Seat **typist = typist_of(seat);
    if (*typist == NULL || *typist == seat) {
        transfer_serve_guest(&seat->transfer);
        *typist = transfer_active(&seat->transfer) ? seat : *typist;
    }
}
