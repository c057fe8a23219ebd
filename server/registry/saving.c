// Saves a running machine's media, all as they were at one moment, and suspends it when that is
// due. While its writes cannot be kept, the guest finds every medium write-protected.
#include "server/registry/named.h"

#include "server/counters.h"
#include "server/log.h"

static const Error STOPPING = {ERROR_FAILED, "the server is shutting down"};
static const Error OWNER_MOVES = {ERROR_FAILED, "the machine is moving to another host"};

static void refuse_writes(Named *named, const Error *cause) {
    if (cause != NULL && !named->refusing) {
        log_event("machine %s is refused all writes: %s", named->name, cause->text);
    } else if (cause == NULL && named->refusing) {
        log_event("machine %s can write again", named->name);
    }
    named->refusing = cause != NULL;
    Drives *drives = &hosted_shelf(named->hosted)->drives;
    if (drives->writes_refused != named->refusing) {
        drives->writes_refused = named->refusing;
        hosted_load_drives(named->hosted);
    }
}

static void report_loss(Named *named, const char *what, const Error *failure) {
    Registry *registry = named->registry;
    Error loss;
    error_format(&loss, ERROR_FAILED, "machine %s was not %s: %s", named->name, what,
                 failure->text);
    log_event("%s", loss.text);
    if (registry->closing) {
        registry->lost_state = true;
        registry->loss = loss;
    }
}

// Returns whether the machine has stopped.
static bool end_suspension(Named *named, const Error *failure) {
    const bool closing = named->registry->closing;
    const bool unwanted = named->leases == NULL && named->leased_ns <= named->captured_ns;
    if (failure == NULL && unwanted) {
        log_event("machine %s is suspended", named->name);
        named_stop(named);
        return true;
    }
    if (failure != NULL) {
        report_loss(named, "suspended", failure);
        named->cannot_suspend = closing;
        named->eviction = named->eviction == EVICTION_DONE ? EVICTION_DONE : EVICTION_FAILED;
        named->leased_ns = uv_hrtime();
    }
    named->must_save = true; // the disks alone may still fit
    hosted_let_go(named->hosted);
    return false;
}

static void on_saved(void *context, const Error *failure) {
    Named *named = context;
    const bool held = named->machine != NULL;
    named->machine = NULL;
    capture_free(&named->capture);
    if (failure != NULL && named->stage != NAMED_REMOVED) {
        counter_add(COUNT_FAILED_SAVES);
    }
    if (named->flush == FLUSH_SAVING) {
        named->flush = FLUSH_DONE;
    }
    if (named->stage == NAMED_REMOVED) {
        if (held) {
            hosted_let_go(named->hosted);
        }
    } else if (named->cannot_suspend) {
        if (failure != NULL) {
            report_loss(named, "saved", failure);
        }
        named_stop(named);
        return;
    } else if (!held) {
        refuse_writes(named, failure != NULL || named->within_limit ? failure : &named->limit);
    } else if (end_suspension(named, failure)) {
        return;
    }
    named->busy = false;
    if (named->registry->closing || named->registry->flushes != NULL ||
        named->stage == NAMED_REMOVED) {
        registry_hurry(named->registry);
    }
}

static bool save(void *context, Database *database, Error *error) {
    Named *named = context;
    const Machine *to_suspend = named->cannot_suspend ? NULL : named->machine;
    const bool saved = stored_machine_save(database, &named->capture, to_suspend, error);
    named->within_limit = stored_machine_check_limit(
        database, named->id, named->registry->settings.bytes_per_owner, &named->limit);
    return saved;
}

// A machine that is about to stop stays held; any other runs on while its capture is saved.
static void on_held(void *context, Machine *machine) {
    Named *named = context;
    if (named_must_go(named)) {
        named_end_leases(named, named->registry->closing ? &STOPPING : &OWNER_MOVES);
        hosted_obey(named->hosted);
    }
    named->captured_ns = uv_hrtime();
    named->must_save = false;
    if (named->flush == FLUSH_WANTED) {
        named->flush = FLUSH_SAVING;
    }
    hosted_take_change(named->hosted);
    Error error;
    const bool captured = capture_take(&named->capture, named->id, named->hosted, &error);
    if (named_must_go(named) || named_is_idle(named)) {
        named->machine = machine;
    } else {
        hosted_let_go(named->hosted);
    }
    if (!captured) {
        on_saved(named, &error);
        return;
    }
    named->job =
        (StoreJob){.work = save, .on_done = on_saved, .context = named, .repeatable = true};
    store_submit(named->registry->store, &named->job);
}

void named_save(Named *named) {
    named->busy = true;
    named->hold = (Hold){.on_held = on_held, .context = named};
    hosted_hold(named->hosted, &named->hold);
}
