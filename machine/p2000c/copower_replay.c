#include "machine/p2000c/copower_replay.h"

#include "copower/repeats.h"
#include "machine/z80/probe.h"
#include "protocol/array.h"

#include <stdlib.h>
#include <string.h>

enum {
    // A scene ends with the turn after a write to the board's ports, which brings the processors
    // into step, or else with this one.
    TURNS_PER_SCENE = 16,
    LONGEST_SCENE_CYCLES = 1 << 13, // the 8088 may come to rest, and have no more turns
    MOST_SCENE_WORDS = 192,         // which bounds a machine's scenes to 450 KB
    MOST_DEBT = 64,
};

// All but memory that a scene may depend on or change. It is hashed and compared as words.
typedef union {
    struct {
        Z80Registers z80; // with R left out
        CopowerState i8088;
        uint32_t i8088_lead;
        uint32_t cycles_behind;
        uint16_t requests, in_service; // on the daisy chain
        uint16_t count, constant;      // of EINT's channel, as are these:
        uint8_t control, activity, vector;
        bool trigger_level;
        uint8_t map_latch, card_latch;
    };
    uint64_t words[19];
} State;

_Static_assert(offsetof(State, card_latch) < sizeof(((State *)NULL)->words), "room for all");

struct Scene {
    State start, end;
    Z80Pass pass; // with the cycles that the 8088 stole
    Imprint *imprint;
    bool polled; // it read a port, whose answer holds only until something else happens
    uint32_t last_use;
};

static void get_state(const CopowerLink *link, State *state) {
    const CopowerWiring *wiring = &link->wiring;
    const CtcChannel *channel = &wiring->ctc->channels[wiring->channel];
    memset(state, 0, sizeof *state);
    state->z80 = wiring->cpu->registers;
    state->z80.r = 0;
    copower_get_state(link->board, &state->i8088, &state->i8088_lead);
    state->cycles_behind = (uint32_t)(link->scheduler->now - link->board_time);
    state->requests = wiring->ctc->daisy.chain->requests;
    state->in_service = wiring->ctc->daisy.chain->in_service;
    state->count = channel->count;
    state->constant = channel->constant;
    state->control = channel->control;
    state->activity = (uint8_t)channel->activity;
    state->vector = wiring->ctc->vector;
    state->trigger_level = channel->trigger_level;
    state->map_latch = *wiring->map_latch;
    state->card_latch = *wiring->card_latch;
}

// Of the chips, a scene changes only the daisy chain and the channel's count.
static void end_scene(CopowerLink *link, const Scene *scene) {
    const State *state = &scene->end;
    const CopowerWiring *wiring = &link->wiring;
    Scheduler *clock = link->scheduler;
    const uint8_t r = wiring->cpu->registers.r;
    wiring->cpu->registers = state->z80;
    wiring->cpu->registers.r = r;
    z80_skip_passes(wiring->cpu, scene->pass, clock->now + scene->pass.cycles);
    copower_set_state(link->board, &state->i8088, state->i8088_lead);
    link->board_time = clock->now - state->cycles_behind;
    scheduler_after(clock, &link->turn, COPOWER_TURN_CYCLES);
    daisy_set(wiring->ctc->daisy.chain, state->requests, state->in_service);
    wiring->ctc->channels[wiring->channel].count = state->count;
}

static uint32_t hash_of(const State *state) {
    uint64_t hash = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(state->words); i++) {
        hash = (hash << 7 | hash >> 57) ^ state->words[i] * UINT64_C(0x9E3779B97F4A7C15);
    }
    return (uint32_t)(hash >> 32 ^ hash);
}

static void forget_scene(Replay *replay, size_t index) {
    if (replay->scenes[index] != NULL) {
        free(replay->scenes[index]->imprint);
        free(replay->scenes[index]);
        replay->scenes[index] = NULL;
    }
}

void replay_forget(Replay *replay) {
    for (size_t i = 0; i < REPLAY_SCENES; i++) {
        forget_scene(replay, i);
    }
    *replay = (Replay){0};
}

static void forget_polls(Replay *replay) {
    for (size_t i = 0; replay->has_polls && i < REPLAY_SCENES; i++) {
        if (replay->scenes[i] != NULL && replay->scenes[i]->polled) {
            forget_scene(replay, i);
        }
    }
    replay->has_polls = false;
}

typedef enum { REPLAYED, NO_ROOM, NOT_KNOWN } Attempt;

static Attempt try_to_replay(Replay *replay, CopowerLink *link, const State *state, uint32_t hash,
                             uint64_t horizon) {
    Attempt attempt = NOT_KNOWN;
    for (size_t i = 0; i < REPLAY_SCENES; i++) {
        Scene *scene = replay->scenes[i];
        if (replay->hashes[i] != hash || scene == NULL ||
            memcmp(scene->start.words, state->words, sizeof state->words) != 0) {
            continue;
        }
        if (link->scheduler->now + scene->pass.cycles >= horizon) {
            attempt = NO_ROOM;
        } else if (imprint_apply(scene->imprint)) {
            end_scene(link, scene);
            scene->last_use = ++replay->uses;
            return REPLAYED;
        }
    }
    return attempt;
}

// False if it was cut short.
static bool run_scene(CopowerLink *link, uint64_t time) {
    const Scheduler *clock = link->scheduler;
    const uint64_t longest = clock->now + LONGEST_SCENE_CYCLES;
    const uint64_t end = longest < time ? longest : time;
    const uint32_t port_writes = link->port_writes;
    for (int turns = 0; clock->now < end;) {
        z80_run_to_event(link->wiring.cpu, end);
        if (copower_link_is_level(link) &&
            (++turns == TURNS_PER_SCENE || link->port_writes != port_writes)) {
            return true;
        }
    }
    return false;
}

static size_t stalest_place(const Replay *replay) {
    size_t stalest = 0;
    for (size_t i = 0; i < REPLAY_SCENES; i++) {
        if (replay->scenes[i] == NULL) {
            return i;
        }
        if (replay->uses - replay->scenes[i]->last_use >
            replay->uses - replay->scenes[stalest]->last_use) {
            stalest = i;
        }
    }
    return stalest;
}

// Without memory it is simply not kept.
static void keep_scene(Replay *replay, Scene scene, const Footprint *footprint) {
    Scene *kept = malloc(sizeof *kept);
    scene.imprint = imprint_create(footprint);
    if (kept == NULL || scene.imprint == NULL) {
        free(kept);
        free(scene.imprint);
        return;
    }
    scene.last_use = ++replay->uses;
    *kept = scene;
    const size_t index = stalest_place(replay);
    forget_scene(replay, index);
    replay->scenes[index] = kept;
    replay->hashes[index] = hash_of(&scene.start);
    replay->has_polls |= scene.polled;
}

// False if the scene turned out to involve more than a State and memory.
static bool record_scene(Replay *replay, CopowerLink *link, const State *start, uint64_t horizon) {
    Z80 *cpu = link->wiring.cpu;
    const uint64_t start_time = link->scheduler->now;
    const uint32_t port_writes = link->port_writes;
    Z80Probe probe;
    z80_probe_start(cpu, &probe);
    link->footprint = &probe.footprint;
    copower_watch(link->board, &probe.footprint, NULL);
    const bool self_contained = run_scene(link, horizon) && link->scheduler->now < horizon &&
                                probe.port_effects == link->port_writes - port_writes &&
                                *link->wiring.map_latch == start->map_latch &&
                                !probe.footprint.spoiled;
    if (self_contained && probe.footprint.count <= MOST_SCENE_WORDS) {
        Scene scene = {.start = *start,
                       .pass = z80_probe_pass(cpu, link->scheduler->now - start_time),
                       .polled = probe.polled};
        get_state(link, &scene.end);
        keep_scene(replay, scene, &probe.footprint);
    }
    copower_watch(link->board, NULL, NULL);
    link->footprint = NULL;
    cpu->probe = NULL;
    return self_contained;
}

// Any other source of an interrupt, and a channel that counts time, have state of their own.
static bool only_eint_can_interrupt(const CopowerLink *link) {
    const CopowerWiring *wiring = &link->wiring;
    const DaisyLink daisy = wiring->ctc->daisy;
    return (daisy.chain->requests & ~(1U << (daisy.first + wiring->channel))) == 0 &&
           !wiring->cpu->nmi_pending && ctc_ignores_time(wiring->ctc, wiring->channel);
}

static bool was_sighted(Replay *replay, uint32_t hash) {
    uint32_t *sighting = &replay->sightings[hash % REPLAY_SIGHTINGS];
    const bool sighted = *sighting == hash;
    *sighting = hash;
    return sighted;
}

static void play_scene(Replay *replay, CopowerLink *link, uint64_t time) {
    const uint64_t horizon = copower_link_horizon(link, time);
    State state;
    get_state(link, &state);
    const uint32_t hash = hash_of(&state);
    const bool eligible = only_eint_can_interrupt(link);
    const Attempt attempt =
        eligible ? try_to_replay(replay, link, &state, hash, horizon) : NOT_KNOWN;
    if (attempt == REPLAYED) {
        replay->debt -= replay->debt > 0;
        return;
    }
    replay->debt++;
    if (eligible && attempt == NOT_KNOWN && was_sighted(replay, hash)) {
        replay->debt++; // recording takes twice as long
        if (record_scene(replay, link, &state, horizon)) {
            return;
        }
    } else {
        (void)run_scene(link, time);
    }
    forget_polls(replay);
}

ReplayVerdict replay_run(Replay *replay, CopowerLink *link, uint64_t time) {
    const uint64_t horizon = copower_link_horizon(link, time);
    bool paid = false;
    forget_polls(replay);
    do {
        play_scene(replay, link, time);
        paid |= replay->debt == 0;
        if (replay->debt >= MOST_DEBT) {
            replay_forget(replay);
            return REPLAY_FUTILE;
        }
    } while (link->scheduler->now < horizon && copower_link_is_level(link));
    return paid ? REPLAY_PAYS : REPLAY_UNDECIDED;
}
