// A hosted machine from the inside, and what a worker does with it in one turn. Private to
// hosted.c.
#pragma once

#include "server/host/hosted.h"
#include "server/host/pace.h"
#include "server/host/rhythm.h"

#include <stdatomic.h>

// What the loop has asked for.
typedef struct {
    bool reset;
    bool typed;
    bool drives_changed;
    bool frozen;
    double speed;
    Drives drives;
} Orders;

struct Hosted {
    Task task;
    Pool *pool;
    Audience audience;
    Holds holds;
    atomic_bool changed;
    void (*on_stopped)(void *context);
    void *context;

    uv_mutex_t lock; // guards these two
    Orders orders;
    Buffer keys;

    // The worker's, except while the machine is held.
    Machine *machine;
    Hookup *hookup;
    double speed;
    bool frozen;
    Pace pace;
    uint32_t media_revisions;
    uint32_t revision;
    Rhythm rhythm;
    bool behind;      // at the end of its last turn
    uint64_t turn_ns; // when that began
    uint64_t shown_ns;

    const MachineKind *kind;
    unsigned retainers;
    Shelf shelf; // the loop's, and last so that what each turn needs lies together
};

// Before the first turn.
void turn_prepare(Hosted *hosted);

// As Task's take_turn.
Turn turn_take(void *context);

// For the worker, or whoever holds the machine. Returns whether keys have been typed.
bool turn_follow_orders(Hosted *hosted, uint64_t now);
