// How often a machine that keeps up gets a turn. Each turn finds the machine's memory cold, which
// costs an idle one more than running it does, so a machine is left alone for as long as nobody is
// likely to tell. docs/serving.md has the rules. It reads no clock.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t typed_ns;
    uint64_t active_ns;
    uint64_t affordable_ns;     // the time that the machine can make up for in a brief turn
    uint64_t broken_silence_ns; // the longest that the guest has ended by itself since the last key
} Rhythm;

// What a pause may not be longer than, for a reason that the rhythm does not know.
typedef enum {
    ATTEND_RARELY,
    ATTEND_OFTEN,
    ATTEND_EACH_FRAME,
} Alertness;

Rhythm rhythm_begin(uint64_t now_ns);

void rhythm_note_key(Rhythm *rhythm, uint64_t now_ns);

// The guest has shown something, or taken keys.
void rhythm_note_activity(Rhythm *rhythm, uint64_t now_ns);

// A turn made up for `passed_ns` of the host's time, and took `spent_ns`.
void rhythm_note_cost(Rhythm *rhythm, uint64_t passed_ns, uint64_t spent_ns);

// An echo is likely to be on its way.
bool rhythm_just_typed(const Rhythm *rhythm, uint64_t now_ns);

// Its screen is still, and it costs next to nothing to run.
bool rhythm_is_idle(const Rhythm *rhythm, uint64_t now_ns);

// It is unlikely to be drawn again soon.
bool rhythm_is_resting(const Rhythm *rhythm, uint64_t now_ns);

// `machines` is the number on the server.
uint64_t rhythm_next_turn_ns(const Rhythm *rhythm, uint64_t now_ns, size_t machines,
                             Alertness alertness);
