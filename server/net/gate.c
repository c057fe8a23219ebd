#include "server/net/gate.h"

#include "server/log.h"
#include "server/net/proxied.h"
#include "server/net/rebuffs.h"
#include "server/net/tally.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

// Beside one a caller: listeners, the loop's own, files being saved, and callers being refused.
enum { SPARE_FILES = 48, TICK_MS = 1000 };

// A browser opens six connections at once, for some fifty requests.
enum { ERRANDS_PER_CALLER = 6, ERRANDS_PER_CALL = 8, REQUESTS_PER_CALL = 32 };

// So that errands have room on a server of any size.
enum { SPARE_ERRANDS = 32 };

static const RefusalKind NOT_REFUSED = REFUSAL_COUNT;

struct Gate {
    uv_timer_t timer; // runs while there is something to forget
    const Config *config;
    GateCensus census;
    size_t errands; // of its callers
    size_t most_connections;
    Tallies tallies;
    Rebuffs rebuffs;
};

struct Door {
    Gate *gate;
    DoorSetup setup;
    DoorCensus *census;
    Listener *listener;
    Proxied proxied;
};

typedef struct {
    Ticket ticket;
    Gate *gate;
    DoorCensus *census;
    Tally *tally;
    bool is_errand;
} Admission;

// Raises the open-file limit as far as allowed, and returns how many connections fit in it.
static size_t make_room(void) {
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) != 0) {
        return SIZE_MAX;
    }
    if (setrlimit(RLIMIT_NOFILE, &(struct rlimit){files.rlim_max, files.rlim_max}) == 0) {
        files.rlim_cur = files.rlim_max;
    }
    return files.rlim_cur > SPARE_FILES ? files.rlim_cur - SPARE_FILES : 1;
}

void gate_configure(Gate *gate) {
    const size_t callers = gate->config->max_callers;
    const size_t connections = GATE_CONNECTIONS_PER_CALLER * callers + SPARE_ERRANDS;
    const size_t fitting = make_room();
    gate->census.limit = callers < fitting ? callers : fitting;
    gate->most_connections = connections < fitting ? connections : fitting;
    if (fitting < callers) {
        log_event("the open-file limit of %zu leaves room for %zu callers, not %zu",
                  fitting + SPARE_FILES, fitting, callers);
    }
}

Gate *gate_open(uv_loop_t *loop, const Config *config, Error *error) {
    Gate *gate = calloc(1, sizeof *gate);
    if (gate == NULL || !tallies_init(&gate->tallies)) {
        free(gate);
        (void)error_no_memory(error);
        return NULL;
    }
    uv_timer_init(loop, &gate->timer);
    uv_unref((uv_handle_t *)&gate->timer);
    gate->timer.data = gate;
    gate->config = config;
    gate->census.refused = gate->rebuffs.totals;
    gate_configure(gate);
    return gate;
}

static void on_closed(uv_handle_t *timer) {
    Gate *gate = timer->data;
    while (gate->census.doors != NULL) {
        DoorCensus *census = gate->census.doors;
        gate->census.doors = census->next;
        free(census);
    }
    tallies_free(&gate->tallies);
    free(gate);
}

void gate_free(Gate *gate) {
    if (gate != NULL) {
        rebuffs_tick(&gate->rebuffs, UINT64_MAX);
        uv_close((uv_handle_t *)&gate->timer, on_closed);
    }
}

void gate_set_draining(Gate *gate, bool draining) {
    gate->census.draining = draining;
}

const GateCensus *gate_census(const Gate *gate) {
    return &gate->census;
}

static void on_tick(uv_timer_t *timer) {
    Gate *gate = timer->data;
    tallies_sweep(&gate->tallies, uv_now(timer->loop));
    if (!rebuffs_tick(&gate->rebuffs, uv_now(timer->loop)) && gate->tallies.count == 0) {
        uv_timer_stop(timer);
    }
}

void errand_stay(Ticket *ticket) {
    Admission *admission = (Admission *)ticket;
    admission->gate->errands -= admission->is_errand;
    admission->tally->errands -= admission->is_errand;
    admission->is_errand = false;
}

static void release(Ticket *ticket) {
    Admission *admission = (Admission *)ticket;
    Gate *gate = admission->gate;
    errand_stay(ticket);
    gate->census.callers--;
    admission->census->callers--;
    admission->tally->callers--;
    tallies_settle(&gate->tallies, admission->tally, uv_now(gate->timer.loop));
    free(admission);
}

static bool is_welcome(const Config *config, const struct sockaddr_storage *peer) {
    return !networks_hold(&config->deny, peer) &&
           (networks_empty(&config->allow) || networks_hold(&config->allow, peer));
}

static bool is_spared(const Gate *gate, const Tally *tally) {
    return tally->origin.loopback && gate->config->spare_loopback;
}

// For one of so many things that together count as a call.
static bool charge(const Gate *gate, Tally *tally, unsigned per_call) {
    return is_spared(gate, tally) ||
           tally_charge(tally, gate->config->calls_per_minute * per_call, uv_now(gate->timer.loop));
}

static RefusalKind check_caller(const Gate *gate, Tally *tally) {
    if (!charge(gate, tally, 1)) {
        return REFUSED_TOO_OFTEN;
    }
    if (gate->census.callers - gate->errands >= gate->census.limit) {
        return REFUSED_FULL;
    }
    const bool crowded = tally->callers - tally->errands >= gate->config->callers_per_address;
    return crowded && !is_spared(gate, tally) ? REFUSED_CROWDED : NOT_REFUSED;
}

static RefusalKind check_errand(const Gate *gate, Tally *tally) {
    if (!charge(gate, tally, ERRANDS_PER_CALL)) {
        return REFUSED_TOO_OFTEN;
    }
    if (gate->errands >= (GATE_CONNECTIONS_PER_CALLER - 1) * gate->census.limit + SPARE_ERRANDS) {
        return REFUSED_FULL;
    }
    const bool crowded = tally->errands >= ERRANDS_PER_CALLER * gate->config->callers_per_address;
    return crowded && !is_spared(gate, tally) ? REFUSED_CROWDED : NOT_REFUSED;
}

static RefusalKind check_limits(const Door *door, Tally *tally) {
    const Gate *gate = door->gate;
    const RefusalKind refusal =
        door->setup.takes_errands ? check_errand(gate, tally) : check_caller(gate, tally);
    const bool full = gate->census.callers >= gate->most_connections;
    return refusal == NOT_REFUSED && full ? REFUSED_FULL : refusal;
}

const Refusal *errand_ask(Ticket *ticket, bool to_stay) {
    const Admission *admission = (Admission *)ticket;
    Gate *gate = admission->gate;
    RefusalKind refusal = NOT_REFUSED;
    if (to_stay) {
        refusal = check_caller(gate, admission->tally);
    } else if (!charge(gate, admission->tally, REQUESTS_PER_CALL)) {
        refusal = REFUSED_TOO_OFTEN;
    }
    if (refusal == NOT_REFUSED) {
        return NULL;
    }
    rebuffs_note(&gate->rebuffs, &(Arrival){.loop = gate->timer.loop, .peer = ticket->peer},
                 refusal, NULL);
    return &refusals[refusal];
}

static RefusalKind hand_over(Door *door, const Arrival *arrival, Tally *tally) {
    Admission *admission = malloc(sizeof *admission);
    Connection *caller =
        admission != NULL ? connection_adopt(arrival->loop, arrival->descriptor, NULL, NULL) : NULL;
    if (caller == NULL) {
        free(admission);
        return REFUSED_NO_MEMORY;
    }
    const bool is_errand = door->setup.takes_errands;
    *admission = (Admission){{arrival->peer, release}, door->gate, door->census, tally, is_errand};
    door->gate->errands += is_errand;
    tally->errands += is_errand;
    door->gate->census.callers++;
    door->census->callers++;
    door->census->calls++;
    tally->callers++;
    connection_hold(caller, &admission->ticket);
    log_event("%s: called (%s)", connection_peer(caller).text, door->setup.name);
    door->setup.answer(door->setup.context, caller);
    return NOT_REFUSED;
}

static RefusalKind admit(Door *door, const Arrival *arrival) {
    Gate *gate = door->gate;
    if (!is_welcome(gate->config, &arrival->peer)) {
        return REFUSED_DENIED;
    }
    if (gate->census.draining) {
        return REFUSED_DRAINING;
    }
    const Origin origin = origin_of(&arrival->peer);
    Tally *tally = tallies_get(&gate->tallies, &origin);
    if (tally == NULL) {
        return REFUSED_NO_MEMORY;
    }
    RefusalKind refusal = check_limits(door, tally);
    if (refusal == NOT_REFUSED) {
        refusal = hand_over(door, arrival, tally);
    }
    if (refusal != NOT_REFUSED) {
        tallies_settle(&gate->tallies, tally, uv_now(arrival->loop));
    }
    return refusal;
}

static RefusalKind refusal_for(const Error *failure) {
    return failure->kind == ERROR_FAILED ? REFUSED_FULL : REFUSED_BAD_HEADER;
}

static void on_known(void *context, const Arrival *arrival, const Error *failure) {
    Door *door = context;
    Gate *gate = door->gate;
    if (!uv_is_active((uv_handle_t *)&gate->timer)) {
        uv_timer_start(&gate->timer, on_tick, TICK_MS, TICK_MS);
    }
    const RefusalKind refusal = failure != NULL ? refusal_for(failure) : admit(door, arrival);
    if (refusal != NOT_REFUSED) {
        Refusal worded = refusals[refusal];
        worded.config = gate->config;
        Buffer words = {0};
        door->setup.word_refusal(&worded, &words);
        rebuffs_add(&gate->rebuffs, arrival, refusal, &words,
                    failure != NULL ? failure->text : NULL);
        buffer_free(&words);
    }
}

static void on_caller(void *context, const Arrival *arrival) {
    Door *door = context;
    const Config *config = door->gate->config;
    if (networks_hold(&config->trusted_proxies, &arrival->peer)) {
        proxied_take(&door->proxied, arrival, config->proxy_time_ms);
    } else {
        on_known(door, arrival, NULL);
    }
}

// Doors of one name share it. NULL when out of memory.
static DoorCensus *census_named(Gate *gate, const char *name) {
    DoorCensus **link = &gate->census.doors;
    while (*link != NULL && strcmp((*link)->name, name) != 0) {
        link = &(*link)->next;
    }
    if (*link == NULL) {
        const size_t size = strlen(name) + 1;
        *link = calloc(1, sizeof **link + size);
        if (*link != NULL) {
            memcpy((*link)->name, name, size);
        }
    }
    return *link;
}

Door *door_open(Gate *gate, const char *address, const DoorSetup *setup, Error *error) {
    DoorCensus *census = census_named(gate, setup->name);
    Door *door = census != NULL ? malloc(sizeof *door) : NULL;
    if (door == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *door = (Door){gate, *setup, census, .proxied = {on_known, .context = door}};
    door->listener = listener_open(gate->timer.loop, address, on_caller, door, error);
    if (door->listener == NULL) {
        free(door);
        return NULL;
    }
    return door;
}

void door_close(Door *door) {
    if (door != NULL) {
        listener_close(door->listener);
        proxied_drop_all(&door->proxied);
        free(door);
    }
}

AddressText door_address(const Door *door) {
    return listener_address(door->listener);
}
