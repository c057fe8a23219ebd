#include "server/host/turn.h"

#include "server/clock.h"

#include <string.h>

// A turn runs the machine in steps of emulated time, until it has caught up or the turn is used up.
enum { STEPS_PER_SECOND = 100, IDLE_STEPS_PER_SECOND = 20 };
static const uint64_t TURN_NS = MILLISECOND_NS;

// Just enough to make up for a pause. Under overload, equal turns are then equal emulated time,
// whatever the programs are and whenever the host takes the core away.
enum { MOST_STEPS = 12 };

// The guest gets a key this much before its time, and may run this far ahead, so that the echo
// seldom needs a second turn.
static const uint64_t KEY_EARLY_NS = 20 * MILLISECOND_NS;
static const uint64_t KEY_AHEAD_NS = 4 * MILLISECOND_NS;

static const uint64_t DRAWING_SPACING_NS = 8 * MILLISECOND_NS;
static const uint64_t STAND_ASIDE_NS = 100 * MILLISECOND_NS; // while held, or greedy

static void set_pace(Hosted *hosted, double speed, uint64_t now) {
    hosted->speed = speed;
    hosted->pace = pace_begin(machine_clock_hz(hosted->machine), speed, now);
}

void turn_prepare(Hosted *hosted) {
    hosted->turn_ns = uv_hrtime();
    hosted->rhythm = rhythm_begin(hosted->turn_ns);
    set_pace(hosted, hosted->orders.speed, hosted->turn_ns);
}

bool turn_follow_orders(Hosted *hosted, uint64_t now) {
    uv_mutex_lock(&hosted->lock);
    const Orders orders = hosted->orders;
    hosted->orders.reset = hosted->orders.typed = hosted->orders.drives_changed = false;
    uv_mutex_unlock(&hosted->lock);

    if (orders.drives_changed) {
        drives_load(&orders.drives, hosted->machine);
    }
    if (orders.reset) {
        machine_reset(hosted->machine);
        audience_interrupt(&hosted->audience);
    }
    if (orders.speed != hosted->speed || orders.frozen || hosted->frozen) {
        set_pace(hosted, orders.speed, now);
    }
    hosted->frozen = orders.frozen;
    if (orders.typed) {
        rhythm_note_key(&hosted->rhythm, now);
    }
    return orders.typed;
}

// Returns whether the machine took any.
static bool offer_keys(Hosted *hosted) {
    uv_mutex_lock(&hosted->lock);
    size_t taken = 0;
    // Keys that were typed after a reset must wait for it.
    for (; taken < hosted->keys.size && !hosted->orders.reset; taken += sizeof(Key)) {
        Key key;
        memcpy(&key, hosted->keys.bytes + taken, sizeof key);
        if (!machine_type(hosted->machine, key)) {
            break;
        }
    }
    buffer_consume(&hosted->keys, taken);
    if (hosted->keys.size == 0) {
        buffer_free(&hosted->keys);
    }
    uv_mutex_unlock(&hosted->lock);
    return taken > 0;
}

// Returns whether a viewer has output waiting.
static bool show(Hosted *hosted, uint64_t now) {
    const uint32_t revision = machine_screen_revision(hosted->machine);
    if (revision != hosted->revision) {
        hosted->revision = revision;
        rhythm_note_activity(&hosted->rhythm, now);
    }
    // A machine that takes turn after turn need not be drawn after each.
    const bool frame_due =
        now - hosted->shown_ns >= DRAWING_SPACING_NS || rhythm_just_typed(&hosted->rhythm, now);
    if (frame_due) {
        hosted->shown_ns = now;
    }
    return audience_show(&hosted->audience, frame_due);
}

static void notice_writes(Hosted *hosted) {
    uint32_t sum = 0;
    for (MediaSlot slot = 0; slot < SLOT_COUNT; slot++) {
        const Medium *medium = machine_medium(hosted->machine, slot);
        sum += medium != NULL ? medium_revision(medium) : 0;
    }
    if (sum != hosted->media_revisions) {
        hosted->media_revisions = sum;
        hosted->changed = true;
    }
}

static bool reset_is_ordered(Hosted *hosted) {
    uv_mutex_lock(&hosted->lock);
    const bool ordered = hosted->orders.reset;
    uv_mutex_unlock(&hosted->lock);
    return ordered;
}

// Returns whether the machine is still behind.
static bool run_step(Hosted *hosted, uint32_t steps_per_second) {
    // One turn can be seconds for the guest: enough to answer a call that the reset would cut off.
    if (reset_is_ordered(hosted)) {
        return false;
    }
    const uint64_t step = machine_clock_hz(hosted->machine) / steps_per_second;
    const bool hasty = machine_wants_haste(hosted->machine);
    const uint64_t cycles = hasty ? step : pace_take(&hosted->pace, step);
    machine_run(hosted->machine, cycles);
    hookup_serve(hosted->hookup);
    if (hasty) {
        set_pace(hosted, hosted->speed, uv_hrtime()); // so that this time is not owed afterwards
    }
    const bool waits = hosted->speed == SPEED_MAX && hookup_awaits_party(hosted->hookup);
    return machine_wants_haste(hosted->machine) || (!hasty && !waits && cycles == step);
}

// The time since the last turn passed before the key came. A machine that cannot keep up gets its
// keys without that.
static void catch_up_to_key(Hosted *hosted, uint64_t now) {
    if (!hosted->behind && !hosted->frozen && hosted->speed != SPEED_MAX) {
        pace_advance(&hosted->pace, now - KEY_EARLY_NS);
        while (run_step(hosted, STEPS_PER_SECOND) && uv_hrtime() - now < TURN_NS) {
        }
    }
    pace_advance(&hosted->pace, now + KEY_AHEAD_NS);
}

typedef struct {
    bool took_keys;
    bool wanted; // by a hold
    uint64_t end_ns;
} Run;

static bool is_greedy(const Hosted *hosted) {
    return machine_wants_haste(hosted->machine) || hosted->speed == SPEED_MAX || hosted->speed > 1;
}

static Run run(Hosted *hosted, uint64_t start) {
    const bool idle = rhythm_is_idle(&hosted->rhythm, start) && !hookup_is_active(hosted->hookup);
    Run result = {0};
    unsigned steps = 0;
    do {
        result.took_keys |= !hosted->frozen && offer_keys(hosted);
        hosted->behind =
            !hosted->frozen && run_step(hosted, idle ? IDLE_STEPS_PER_SECOND : STEPS_PER_SECOND);
        result.wanted = holds_due(&hosted->holds, hosted->machine);
        result.end_ns = uv_hrtime();
    } while (hosted->behind && !result.wanted && result.end_ns - start < TURN_NS &&
             (++steps < MOST_STEPS || is_greedy(hosted)));
    return result;
}

static Turn plan_next(const Hosted *hosted, uint64_t now, bool report) {
    if (hosted->behind) {
        const bool greedy = is_greedy(hosted);
        return (Turn){greedy ? now + STAND_ASIDE_NS : now, greedy, report};
    }
    // A viewer that has fallen behind does not say when it has read what waits for it.
    const Alertness for_viewers = report ? ATTEND_OFTEN : ATTEND_RARELY;
    const Alertness alertness = hookup_is_active(hosted->hookup) ? ATTEND_EACH_FRAME : for_viewers;
    const size_t machines = pool_task_count(hosted->pool);
    return (Turn){rhythm_next_turn_ns(&hosted->rhythm, now, machines, alertness), false, report};
}

Turn turn_take(void *context) {
    Hosted *hosted = context;
    uint64_t start = uv_hrtime();
    if (holds_stopped(&hosted->holds)) {
        return (Turn){.due_ns = start + STAND_ASIDE_NS, .report = true};
    }
    const uint64_t passed_ns = hosted->behind ? 0 : start - hosted->turn_ns;
    hosted->turn_ns = start;
    const bool typed = turn_follow_orders(hosted, start);
    audience_show(&hosted->audience, false);
    if (typed) {
        catch_up_to_key(hosted, start);
        start = uv_hrtime();
    }
    pace_advance(&hosted->pace, start);

    const Run result = run(hosted, start);
    const uint64_t now = result.end_ns;
    rhythm_note_cost(&hosted->rhythm, hosted->behind ? 0 : passed_ns, now - hosted->turn_ns);
    if (audience_sense(&hosted->audience, hosted->speed) || result.took_keys) {
        rhythm_note_activity(&hosted->rhythm, now);
    }
    notice_writes(hosted);
    const bool report = show(hosted, now) || result.took_keys || result.wanted;
    if (rhythm_is_resting(&hosted->rhythm, now)) {
        audience_rest(&hosted->audience);
    }
    const Turn turn = plan_next(hosted, now, report);
    if (result.wanted) {
        holds_stop(&hosted->holds);
    }
    return turn;
}
