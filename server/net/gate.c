#include "server/net/gate.h"

#include "server/log.h"
#include "server/net/listener.h"
#include "server/net/tally.h"

#include <stdlib.h>
#include <sys/resource.h>

// Beside one a caller: listeners, the loop's own, files being saved, and callers being refused.
enum { SPARE_FILES = 48 };

static const Refusal FULL = {"the server is full: all lines are busy", .http_status = 503};
static const Refusal CROWDED = {"there are too many calls from your address", .http_status = 429};
static const Refusal NO_MEMORY = {"the server is out of memory", .http_status = 503};

struct Gate {
    uv_loop_t *loop;
    const Config *config;
    size_t limit;
    size_t count;
    Tallies tallies;
};

struct Door {
    Gate *gate;
    DoorSetup setup;
    Listener *listener;
};

typedef struct {
    Ticket ticket;
    Gate *gate;
    Tally *tally;
} Admission;

// Raises the open-file limit as far as allowed, and returns how many of the callers fit in it.
static size_t make_room_for(size_t callers) {
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) != 0) {
        return callers;
    }
    if (setrlimit(RLIMIT_NOFILE, &(struct rlimit){files.rlim_max, files.rlim_max}) == 0) {
        files.rlim_cur = files.rlim_max;
    }
    if (files.rlim_cur >= callers + SPARE_FILES) {
        return callers;
    }
    const size_t fitting = files.rlim_cur > SPARE_FILES ? files.rlim_cur - SPARE_FILES : 1;
    log_event("the open-file limit of %ju leaves room for %zu callers, not %zu",
              (uintmax_t)files.rlim_cur, fitting, callers);
    return fitting;
}

Gate *gate_open(uv_loop_t *loop, const Config *config, Error *error) {
    Gate *gate = calloc(1, sizeof *gate);
    if (gate == NULL || !tallies_init(&gate->tallies)) {
        free(gate);
        (void)error_no_memory(error);
        return NULL;
    }
    gate->loop = loop;
    gate->config = config;
    gate->limit = make_room_for(config->max_callers);
    return gate;
}

void gate_free(Gate *gate) {
    if (gate != NULL) {
        tallies_free(&gate->tallies);
        free(gate);
    }
}

static void release(Ticket *ticket) {
    Admission *admission = (Admission *)ticket;
    admission->gate->count--;
    admission->tally->callers--;
    tallies_settle(&admission->gate->tallies, admission->tally);
    free(admission);
}

// NULL if the caller is now counted.
static const Refusal *admit(Gate *gate, Connection *caller) {
    if (gate->count >= gate->limit) {
        return &FULL;
    }
    const Origin origin = connection_origin(caller);
    Tally *tally = tallies_get(&gate->tallies, &origin);
    if (tally == NULL) {
        return &NO_MEMORY;
    }
    if (tally->callers >= gate->config->callers_per_address &&
        !(origin.loopback && gate->config->spare_loopback)) {
        return &CROWDED;
    }
    Admission *admission = malloc(sizeof *admission);
    if (admission == NULL) {
        tallies_settle(&gate->tallies, tally);
        return &NO_MEMORY;
    }
    *admission = (Admission){{connection_peer_address(caller), release}, gate, tally};
    gate->count++;
    tally->callers++;
    connection_hold(caller, &admission->ticket);
    return NULL;
}

static void on_caller(void *context, uv_stream_t *socket) {
    const Door *door = context;
    Connection *caller = connection_accept(socket, NULL, NULL);
    if (caller == NULL) {
        return;
    }
    const Refusal *refusal = admit(door->gate, caller);
    if (refusal == NULL) {
        log_event("%s: called (%s)", connection_peer(caller).text, door->setup.name);
        door->setup.answer(door->setup.context, caller);
        return;
    }
    log_event("%s: refused: %s", connection_peer(caller).text, refusal->reason);
    Buffer bytes = {0};
    Refusal worded = *refusal;
    worded.config = door->gate->config;
    door->setup.word_refusal(&worded, &bytes);
    connection_write(caller, &bytes);
    connection_close(caller);
}

Door *door_open(Gate *gate, const char *address, const DoorSetup *setup, Error *error) {
    Door *door = malloc(sizeof *door);
    if (door == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *door = (Door){gate, *setup, listener_open(gate->loop, address, on_caller, door, error)};
    if (door->listener == NULL) {
        free(door);
        return NULL;
    }
    return door;
}

void door_close(Door *door) {
    if (door != NULL) {
        listener_close(door->listener);
        free(door);
    }
}

AddressText door_address(const Door *door) {
    return listener_address(door->listener);
}
