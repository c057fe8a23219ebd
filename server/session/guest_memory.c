#include "server/session/guest_memory.h"

#include "server/handle.h"
#include "server/log.h"

#include <stdlib.h>

enum { CHECK_MS = 1000 };

struct GuestMemory {
    uv_timer_t timer; // runs while there are guests
    const Config *config;
    Buffer guests; // an array of Visit pointers
};

GuestMemory *guest_memory_open(uv_loop_t *loop, const Config *config, Error *error) {
    GuestMemory *memory = calloc(1, sizeof *memory);
    if (memory == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    uv_timer_init(loop, &memory->timer);
    memory->timer.data = memory;
    memory->config = config;
    return memory;
}

void guest_memory_close(GuestMemory *memory) {
    if (memory != NULL) {
        buffer_free(&memory->guests);
        handle_close_and_free(&memory->timer);
    }
}

static Visit **guests_of(const GuestMemory *memory) {
    return (Visit **)memory->guests.bytes;
}

static size_t count_of(const GuestMemory *memory) {
    return memory->guests.size / sizeof(Visit *);
}

static uint64_t written_by(const Visit *guest) {
    const Shelf *shelf = hosted_shelf(guest->seat.hosted);
    uint64_t bytes = 0;
    for (size_t i = 0; i < shelf->disk_count; i++) {
        bytes += medium_written_bytes(shelf->disks[i].medium);
    }
    return bytes;
}

static void refuse_writes(Visit *guest, bool refused) {
    Drives *drives = &hosted_shelf(guest->seat.hosted)->drives;
    if (drives->writes_refused == refused) {
        return;
    }
    drives->writes_refused = refused;
    hosted_load_drives(guest->seat.hosted);
    log_event("%s: %s", guest->setup.peer.text,
              refused ? "is refused all writes: guest-memory is used up" : "can write again");
    if (refused) {
        visit_tell(guest, "Sorry, the server's memory for guests is full. Your disks and tapes "
                          "are write-protected until others have left.");
    }
}

static void on_check(uv_timer_t *timer) {
    const GuestMemory *memory = timer->data;
    const uint64_t limit = memory->config->guest_memory;
    const uint64_t share = limit / memory->config->max_callers;
    uint64_t total = 0;
    for (size_t i = 0; i < count_of(memory); i++) {
        total += written_by(guests_of(memory)[i]);
    }
    for (size_t i = 0; i < count_of(memory); i++) {
        Visit *guest = guests_of(memory)[i];
        refuse_writes(guest, total > limit && written_by(guest) > share);
    }
    if (count_of(memory) == 0) {
        uv_timer_stop(timer);
    }
}

bool guest_memory_join(GuestMemory *memory, Visit *visit) {
    if (memory == NULL) {
        return true;
    }
    if (!uv_is_active((uv_handle_t *)&memory->timer)) {
        uv_timer_start(&memory->timer, on_check, CHECK_MS, CHECK_MS);
    }
    buffer_append(&memory->guests, (const void *)&visit, sizeof(Visit *));
    const bool joined = !memory->guests.failed;
    memory->guests.failed = false;
    return joined;
}

void guest_memory_leave(GuestMemory *memory, const Visit *visit) {
    for (size_t i = 0; memory != NULL && i < count_of(memory); i++) {
        if (guests_of(memory)[i] == visit) {
            guests_of(memory)[i] = guests_of(memory)[count_of(memory) - 1];
            memory->guests.size -= sizeof(Visit *);
            return;
        }
    }
}
