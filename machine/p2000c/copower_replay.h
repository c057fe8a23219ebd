// Skips the time in which the Z80 and the 8088 go round one loop together, as they do when MS-DOS
// keeps asking the Z80 for a key.
//
// Such a loop is long, and each tick of the clock knocks it out of step, so proving it anew after
// every event would save little. Instead it is cut into scenes, each from one turn to a later one.
// A scene that comes up again is recorded. Wherever the same state and inputs are met after that,
// its result is put in place without running it. A joint loop that never writes to the board's
// ports is never brought into step, and may have too many scenes to be skipped.
#pragma once

#include "machine/p2000c/copower_link.h"

enum { REPLAY_SCENES = 48, REPLAY_SIGHTINGS = 128 };

typedef struct Scene Scene;

// Zeroed, it knows no scenes. None of this affects results.
typedef struct {
    Scene *scenes[REPLAY_SCENES];
    uint32_t hashes[REPLAY_SCENES];       // of the states that they start in
    uint32_t sightings[REPLAY_SIGHTINGS]; // of recent states that start none
    uint32_t uses;                        // a running count, to find the stalest scene by
    uint32_t debt;                        // scenes that had to be run, less those replayed
    bool has_polls;
} Replay;

void replay_forget(Replay *replay);

typedef enum { REPLAY_PAYS, REPLAY_UNDECIDED, REPLAY_FUTILE } ReplayVerdict;

// Due while the link is level. Runs the machine for some scenes, to `time` at most.
ReplayVerdict replay_run(Replay *replay, CopowerLink *link, uint64_t time);
