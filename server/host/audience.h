// The viewers that watch one machine. The loop adds and removes them, and the machine's thread
// draws for them; the loop waits for one drawing at most.
#pragma once

#include "machine/machine.h"
#include "server/host/mailbox.h"
#include "server/host/viewer.h"

#include <uv.h>

// Its owner embeds it, and fills in the first three.
typedef struct Watch {
    Viewer *viewer;
    // On the loop: the viewer has output, or the guest took keys. It may remove its own watch.
    void (*on_progress)(void *context);
    void *context;
    bool hidden; // see audience_hide
    struct Watch *next;
} Watch;

typedef struct {
    Machine *machine;
    uv_mutex_t lock;
    Watch *watches;
    uint32_t shown_revision;
    bool drawn; // since it last rested
    Mailbox mailbox;
    BeeperEdges *edges; // while somebody listens
} Audience;

// The audience observes the machine from now on, and must stay where it is.
void audience_init(Audience *audience, Machine *machine);
void audience_free(Audience *audience);

// Moves on to another machine, while neither runs.
void audience_observe(Audience *audience, Machine *machine);

// For the loop. Between these two, only the machine's thread draws on the viewer.
void audience_add(Audience *audience, Watch *watch);
void audience_remove(Audience *audience, Watch *watch);
void audience_report(Audience *audience);

// For the loop, which may draw on a hidden watch's viewer itself, and still hears of progress.
void audience_hide(Audience *audience, Watch *watch, bool hidden);

// For the machine's thread, between runs. Viewers that have just come or caught up get the screen;
// with `changes`, so do all if it has changed. Returns whether output or mail is waiting.
bool audience_show(Audience *audience, bool changes);

// For the same thread, when the screen is likely to stay as it is.
void audience_rest(Audience *audience);

// For the machine's thread, after its runs at this speed: passes on the drive lights and the
// beeper. Returns whether there was any sign of life.
bool audience_sense(Audience *audience, double speed);

// After a reset, which no code sent to the terminal tells of.
void audience_interrupt(Audience *audience);
