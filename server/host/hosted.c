#include "server/host/hosted.h"

#include "server/clock.h"
#include "server/host/pace.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

// A turn runs the machine in steps of emulated time, until it has caught up or the turn is used up.
enum { STEPS_PER_SECOND = 100 };
static const uint64_t TURN_NS = MILLISECOND_NS;

// Turns come quickly just after a key, for its echo; then once a frame; and seldom while the screen
// is still. They fall on multiples of the shortest pause, so that one wake-up serves many machines.
static const uint64_t SHORTEST_PAUSE_NS = 2 * MILLISECOND_NS;
static const uint64_t FRAME_NS = 16 * MILLISECOND_NS;
static const uint64_t LONGEST_PAUSE_NS = 100 * MILLISECOND_NS;
static const uint64_t STILL_AFTER_NS = SECOND_NS;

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
    Shelf shelf;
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
    uint64_t typed_ns;
    uint64_t active_ns;
    uint64_t shown_ns;
};

static void set_pace(Hosted *hosted, double speed, uint64_t now) {
    hosted->speed = speed;
    hosted->pace = pace_begin(machine_clock_hz(hosted->machine), speed, now);
}

static void follow_orders(Hosted *hosted, uint64_t now) {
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
    hosted->frozen = orders.frozen;
    if (orders.speed != hosted->speed || orders.frozen) {
        set_pace(hosted, orders.speed, now);
    }
    if (orders.typed) {
        hosted->typed_ns = now;
    }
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

static uint64_t pause_ns(const Hosted *hosted, uint64_t now) {
    if (now - hosted->typed_ns < FRAME_NS) {
        return SHORTEST_PAUSE_NS;
    }
    const bool still = now - hosted->active_ns > STILL_AFTER_NS;
    return still && !hookup_is_active(hosted->hookup) ? LONGEST_PAUSE_NS : FRAME_NS;
}

// Returns whether a viewer has output waiting.
static bool show(Hosted *hosted, uint64_t now) {
    const uint32_t revision = machine_screen_revision(hosted->machine);
    if (revision != hosted->revision) {
        hosted->revision = revision;
        hosted->active_ns = now;
    }
    // A machine that takes turn after turn need not be drawn after each.
    const bool frame_due =
        now - hosted->shown_ns >= FRAME_NS / 2 || now - hosted->typed_ns < FRAME_NS;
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

// Returns whether the machine is still behind.
static bool run_step(Hosted *hosted) {
    const uint64_t step = machine_clock_hz(hosted->machine) / STEPS_PER_SECOND;
    const bool hasty = machine_wants_haste(hosted->machine);
    const uint64_t cycles = hasty ? step : pace_take(&hosted->pace, step);
    machine_run(hosted->machine, cycles);
    hookup_serve(hosted->hookup);
    if (hasty) {
        set_pace(hosted, hosted->speed, uv_hrtime()); // so that this time is not owed afterwards
    }
    return machine_wants_haste(hosted->machine) || (!hasty && cycles == step);
}

static Turn take_turn(void *context) {
    Hosted *hosted = context;
    const uint64_t start = uv_hrtime();
    if (holds_stopped(&hosted->holds)) {
        return (Turn){.due_ns = start + LONGEST_PAUSE_NS, .report = true};
    }
    follow_orders(hosted, start);
    audience_show(&hosted->audience, false);
    pace_advance(&hosted->pace, start);

    bool took_keys = false;
    bool behind = false;
    bool wanted;
    uint64_t now;
    do {
        if (!hosted->frozen) {
            took_keys = offer_keys(hosted) || took_keys;
            behind = run_step(hosted);
        }
        wanted = holds_due(&hosted->holds, hosted->machine);
        now = uv_hrtime();
    } while (behind && !wanted && now - start < TURN_NS);

    notice_writes(hosted);
    if (took_keys) {
        hosted->active_ns = now;
    }
    Turn turn = {.due_ns = now, .report = show(hosted, now) || took_keys || wanted};
    if (!behind) {
        turn.due_ns = (now + pause_ns(hosted, now)) / SHORTEST_PAUSE_NS * SHORTEST_PAUSE_NS;
    } else if (machine_wants_haste(hosted->machine) || hosted->speed == SPEED_MAX ||
               hosted->speed > 1) {
        turn.due_ns = now + LONGEST_PAUSE_NS;
        turn.greedy = true;
    }
    if (wanted) {
        holds_stop(&hosted->holds);
    }
    return turn;
}

static void on_report(void *context) {
    Hosted *hosted = context;
    if (holds_offered(&hosted->holds)) {
        hosted_obey(hosted);
        const Hold *hold = holds_take(&hosted->holds, hosted->machine);
        if (hold != NULL) {
            hold->on_held(hold->context, hosted->machine);
        } else {
            hosted_wake(hosted);
        }
    }
    audience_report(&hosted->audience);
}

static void discard(Hosted *hosted) {
    holds_free(&hosted->holds);
    audience_free(&hosted->audience);
    buffer_free(&hosted->keys);
    uv_mutex_destroy(&hosted->lock);
    free(hosted);
}

static void on_retired(void *context) {
    Hosted *hosted = context;
    hookup_destroy(hosted->hookup);
    shelf_free(&hosted->shelf, hosted->machine);
    machine_destroy(hosted->machine);
    if (hosted->on_stopped != NULL) {
        hosted->on_stopped(hosted->context);
    }
    discard(hosted);
}

static void wake_for_line(void *context) {
    hosted_wake(context);
}

// The watch may be NULL.
static Hosted *launch(Pool *pool, const HostedSetup *setup, Watch *watch, Error *error) {
    Hosted *hosted = malloc(sizeof *hosted);
    if (hosted == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    const uint64_t now = uv_hrtime();
    *hosted = (Hosted){.task = {take_turn, on_report, on_retired, .context = hosted},
                       .pool = pool,
                       .shelf = *setup->shelf,
                       .on_stopped = setup->on_stopped,
                       .context = setup->context,
                       .orders.speed = setup->speed,
                       .machine = setup->machine,
                       .hookup = setup->hookup,
                       .active_ns = now};
    uv_mutex_init(&hosted->lock);
    holds_init(&hosted->holds);
    audience_init(&hosted->audience, setup->machine);
    if (watch != NULL) {
        audience_add(&hosted->audience, watch);
    }
    set_pace(hosted, setup->speed, now);
    if (!pool_add(pool, &hosted->task, error)) {
        discard(hosted);
        return NULL;
    }
    hookup_set_waker(setup->hookup, wake_for_line, hosted);
    return hosted;
}

Hosted *hosted_adopt(Pool *pool, const HostedSetup *setup, Error *error) {
    return launch(pool, setup, NULL, error);
}

// Write-through swaps media at the hookup, so the shelf is filled only after that.
Hosted *hosted_start(Pool *pool, const Catalog *catalog, const MachineKind *kind, Watch *watch,
                     Error *error) {
    Machine *machine = machine_create(kind->blueprint, error);
    if (machine == NULL) {
        return NULL;
    }
    const MachineOptions *options = blueprint_options(kind->blueprint);
    Shelf shelf;
    shelf_init(&shelf, options);
    shelf.blank_floppy = kind->blank_disk;
    const HostedSetup setup = {.machine = machine,
                               .shelf = &shelf,
                               .hookup = hookup_create(kind->attachments, machine, error),
                               .speed = options->speed};
    const bool ready = setup.hookup != NULL &&
                       shelf_fill(&shelf, machine, options->media, catalog->system_disk, error);
    Hosted *hosted = ready ? launch(pool, &setup, watch, error) : NULL;
    if (hosted == NULL) {
        hookup_destroy(setup.hookup);
        shelf_free(&shelf, machine);
        machine_destroy(machine);
    }
    return hosted;
}

void hosted_stop(Hosted *hosted) {
    hookup_set_waker(hosted->hookup, NULL, NULL);
    pool_retire(hosted->pool, &hosted->task);
}

void hosted_wake(Hosted *hosted) {
    pool_wake(hosted->pool, &hosted->task);
}

void hosted_watch(Hosted *hosted, Watch *watch) {
    audience_add(&hosted->audience, watch);
    hosted_wake(hosted);
}

void hosted_unwatch(Hosted *hosted, Watch *watch) {
    audience_remove(&hosted->audience, watch);
}

void hosted_hide(Hosted *hosted, Watch *watch, bool hidden) {
    audience_hide(&hosted->audience, watch, hidden);
    hosted_wake(hosted);
}

Mailbox *hosted_mailbox(Hosted *hosted) {
    return &hosted->audience.mailbox;
}

static Orders *begin_orders(Hosted *hosted) {
    uv_mutex_lock(&hosted->lock);
    return &hosted->orders;
}

static void send_orders(Hosted *hosted) {
    uv_mutex_unlock(&hosted->lock);
    hosted_wake(hosted);
}

static bool send_keys(Hosted *hosted) {
    const bool stored = !hosted->keys.failed;
    send_orders(hosted);
    return stored;
}

bool hosted_type(Hosted *hosted, Key key) {
    begin_orders(hosted)->typed = true;
    buffer_append(&hosted->keys, &key, sizeof key);
    return send_keys(hosted);
}

bool hosted_type_codes(Hosted *hosted, const uint8_t *codes, size_t count) {
    begin_orders(hosted)->typed = true;
    for (size_t i = 0; i < count; i++) {
        const Key key = KEY_RAW + codes[i];
        buffer_append(&hosted->keys, &key, sizeof key);
    }
    return send_keys(hosted);
}

size_t hosted_keys_waiting(Hosted *hosted) {
    uv_mutex_lock(&hosted->lock);
    const size_t count = hosted->keys.size / sizeof(Key);
    uv_mutex_unlock(&hosted->lock);
    return count;
}

void hosted_drop_keys(Hosted *hosted) {
    begin_orders(hosted);
    buffer_free(&hosted->keys);
    send_orders(hosted);
}

MachineModel hosted_model(const Hosted *hosted) {
    return hosted->shelf.model;
}

void hosted_reset(Hosted *hosted) {
    begin_orders(hosted)->reset = true;
    buffer_free(&hosted->keys);
    send_orders(hosted);
}

// Only the loop writes it, so the loop may read it without the lock.
double hosted_speed(const Hosted *hosted) {
    return hosted->orders.speed;
}

void hosted_set_speed(Hosted *hosted, double speed) {
    hosted->changed = true;
    begin_orders(hosted)->speed = speed;
    send_orders(hosted);
}

Shelf *hosted_shelf(Hosted *hosted) {
    return &hosted->shelf;
}

void hosted_load_drives(Hosted *hosted) {
    Orders *orders = begin_orders(hosted);
    orders->drives = hosted->shelf.drives;
    orders->drives_changed = true;
    hosted->changed = true;
    send_orders(hosted);
}

void hosted_set_frozen(Hosted *hosted, bool frozen) {
    begin_orders(hosted)->frozen = frozen;
    send_orders(hosted);
}

size_t hosted_viewer_count(const Hosted *hosted) {
    size_t count = 0;
    for (const Watch *watch = hosted->audience.watches; watch != NULL; watch = watch->next) {
        count++;
    }
    return count;
}

bool hosted_take_change(Hosted *hosted) {
    return atomic_exchange(&hosted->changed, false);
}

void hosted_hold(Hosted *hosted, Hold *hold) {
    holds_add(&hosted->holds, hold);
    hosted_wake(hosted);
}

void hosted_cancel_hold(Hosted *hosted, Hold *hold) {
    holds_remove(&hosted->holds, hold);
    hosted_wake(hosted);
}

void hosted_let_go(Hosted *hosted) {
    holds_let_go(&hosted->holds);
    hosted_wake(hosted);
}

void hosted_obey(Hosted *hosted) {
    follow_orders(hosted, uv_hrtime());
}

void hosted_replace(Hosted *hosted, Machine *machine, const Shelf *shelf) {
    hosted_obey(hosted);
    hookup_move(hosted->hookup, machine);
    shelf_free(&hosted->shelf, hosted->machine);
    machine_destroy(hosted->machine);
    hosted->machine = machine;
    hosted->shelf = *shelf;
    audience_observe(&hosted->audience, machine);
    hosted_drop_keys(hosted);
    hosted_load_drives(hosted);
}
