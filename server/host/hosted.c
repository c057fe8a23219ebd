#include "server/host/hosted.h"

#include "server/counters.h"
#include "server/host/turn.h"

#include <stdlib.h>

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
    counter_add(COUNT_MACHINES_STOPPED);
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
    *hosted = (Hosted){.task = {turn_take, on_report, on_retired, .context = hosted},
                       .pool = pool,
                       .shelf = *setup->shelf,
                       .on_stopped = setup->on_stopped,
                       .context = setup->context,
                       .orders.speed = setup->speed,
                       .machine = setup->machine,
                       .hookup = setup->hookup};
    uv_mutex_init(&hosted->lock);
    holds_init(&hosted->holds);
    audience_init(&hosted->audience, setup->machine);
    if (watch != NULL) {
        audience_add(&hosted->audience, watch);
    }
    hookup_keep_printout(setup->hookup);
    turn_prepare(hosted);
    if (!pool_add(pool, &hosted->task, error)) {
        discard(hosted);
        return NULL;
    }
    counter_add(COUNT_MACHINES_STARTED);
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
        return NULL;
    }
    hosted->kind = kind;
    return hosted;
}

Hosted *hosted_retain(Hosted *hosted) {
    hosted->retainers++;
    return hosted;
}

uv_loop_t *hosted_loop(const Hosted *hosted) {
    return pool_loop(hosted->pool);
}

const MachineKind *hosted_kind(const Hosted *hosted) {
    return hosted->kind;
}

Channel *hosted_printout(Hosted *hosted) {
    return hookup_printout(hosted->hookup);
}

void hosted_stop(Hosted *hosted) {
    if (hosted->retainers > 0) {
        hosted->retainers--;
        return;
    }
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

bool hosted_type_keys(Hosted *hosted, const Buffer *keys) {
    begin_orders(hosted)->typed = true;
    buffer_append(&hosted->keys, buffer_text(keys), keys->size);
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
    turn_follow_orders(hosted, uv_hrtime());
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
