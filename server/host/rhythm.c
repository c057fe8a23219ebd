#include "server/host/rhythm.h"

#include "server/clock.h"

static const uint64_t ECHO_PAUSE_NS = 2 * MILLISECOND_NS;
static const uint64_t FRAME_NS = 16 * MILLISECOND_NS;
static const uint64_t STILL_PAUSE_NS = 100 * MILLISECOND_NS;
static const uint64_t LONGEST_PAUSE_NS = 500 * MILLISECOND_NS; // well within what a Pace makes up

static const uint64_t STILL_AFTER_NS = SECOND_NS;
static const uint64_t RESTING_AFTER_NS = 2 * SECOND_NS;

static const uint64_t BRIEF_TURN_NS = MILLISECOND_NS / 10;

enum {
    IDLE_TURNS_PER_SECOND = 10000, // of all machines together, beyond which pauses grow
    PAUSES_PER_SILENCE = 4,
};

Rhythm rhythm_begin(uint64_t now_ns) {
    return (Rhythm){.active_ns = now_ns};
}

static uint64_t silence_ns(const Rhythm *rhythm, uint64_t now_ns) {
    return now_ns - rhythm->active_ns;
}

static bool is_still(const Rhythm *rhythm, uint64_t now_ns) {
    return silence_ns(rhythm, now_ns) > STILL_AFTER_NS;
}

// A guest that has spoken unasked after a silence may well do so again, as a clock does.
static bool output_is_likely(const Rhythm *rhythm, uint64_t now_ns) {
    return silence_ns(rhythm, now_ns) <= 2 * rhythm->broken_silence_ns;
}

void rhythm_note_key(Rhythm *rhythm, uint64_t now_ns) {
    rhythm->typed_ns = rhythm->active_ns = now_ns;
    rhythm->broken_silence_ns = 0;
}

void rhythm_note_activity(Rhythm *rhythm, uint64_t now_ns) {
    rhythm->broken_silence_ns = later_ns(rhythm->broken_silence_ns, silence_ns(rhythm, now_ns));
    rhythm->active_ns = now_ns;
}

void rhythm_note_cost(Rhythm *rhythm, uint64_t passed_ns, uint64_t spent_ns) {
    rhythm->affordable_ns = earlier_ns(passed_ns, SECOND_NS) * BRIEF_TURN_NS / (spent_ns + 1);
}

bool rhythm_just_typed(const Rhythm *rhythm, uint64_t now_ns) {
    return rhythm->typed_ns != 0 && now_ns - rhythm->typed_ns < FRAME_NS;
}

bool rhythm_is_idle(const Rhythm *rhythm, uint64_t now_ns) {
    return is_still(rhythm, now_ns) && rhythm->affordable_ns > 2 * STILL_PAUSE_NS;
}

bool rhythm_is_resting(const Rhythm *rhythm, uint64_t now_ns) {
    return silence_ns(rhythm, now_ns) > RESTING_AFTER_NS && !output_is_likely(rhythm, now_ns);
}

static uint64_t idle_pause_ns(const Rhythm *rhythm, uint64_t now_ns, size_t machines) {
    uint64_t pause = earlier_ns(machines * SECOND_NS / IDLE_TURNS_PER_SECOND, LONGEST_PAUSE_NS);
    pause = earlier_ns(pause, silence_ns(rhythm, now_ns) / PAUSES_PER_SILENCE);
    return later_ns(earlier_ns(pause, rhythm->affordable_ns), STILL_PAUSE_NS);
}

static uint64_t pause_ns(const Rhythm *rhythm, uint64_t now_ns, size_t machines,
                         Alertness alertness) {
    if (rhythm_just_typed(rhythm, now_ns)) {
        return ECHO_PAUSE_NS;
    }
    if (!is_still(rhythm, now_ns) || alertness == ATTEND_EACH_FRAME) {
        return FRAME_NS;
    }
    if (alertness == ATTEND_OFTEN || output_is_likely(rhythm, now_ns) ||
        !rhythm_is_idle(rhythm, now_ns)) {
        return STILL_PAUSE_NS;
    }
    return idle_pause_ns(rhythm, now_ns, machines);
}

// Turns fall on a grid, so that one wake-up of a worker serves many machines.
uint64_t rhythm_next_turn_ns(const Rhythm *rhythm, uint64_t now_ns, size_t machines,
                             Alertness alertness) {
    const uint64_t pause = pause_ns(rhythm, now_ns, machines, alertness);
    const uint64_t grid = earlier_ns(pause, FRAME_NS);
    return (now_ns + pause) / grid * grid;
}
