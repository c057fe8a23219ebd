// Leases, and the life of a named machine.
#include "server/registry/named.h"

#include "server/clock.h"
#include "server/log.h"

#include <search.h>
#include <stddef.h>
#include <stdlib.h>
#include <strings.h>

static const uint64_t RETRY_NS = SECOND_NS;

static int compare_names(const void *a, const void *b) {
    return strcasecmp(a, b);
}

// The tree's keys are the machines' own name fields.
static Named *newest_of_name(const Registry *registry, const char *name) {
    char *const *key = tfind(name, &registry->by_name, compare_names);
    return key != NULL ? (Named *)(*key - offsetof(Named, name)) : NULL;
}

static bool index_name(Registry *registry, Named *named) {
    char **key = tsearch(named->name, &registry->by_name, compare_names);
    if (key != NULL) {
        *key = named->name; // in place of one that is on its way out
    }
    return key != NULL;
}

Named *named_find(const Registry *registry, const char *name) {
    Named *named = newest_of_name(registry, name);
    return named != NULL && named->stage <= NAMED_RUNNING ? named : NULL;
}

Named *named_open(Registry *registry, const char *name, Error *error) {
    Named *named = calloc(1, sizeof *named);
    if (named == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    if (!registry_copy_name(named->name, name, MACHINE_NAME, error) ||
        !(index_name(registry, named) || error_no_memory(error))) {
        free(named);
        return NULL;
    }
    named->registry = registry;
    LIST_INSERT_HEAD(&registry->machines, named, link);
    named_load(named);
    return named;
}

static void forget(Registry *registry, Named *named) {
    LIST_REMOVE(named, link);
    if (newest_of_name(registry, named->name) == named) {
        tdelete(named->name, &registry->by_name, compare_names);
    }
    if (named->hurried) {
        Named **link = &registry->hurried;
        while (*link != named) {
            link = &(*link)->next_hurried;
        }
        *link = named->next_hurried;
    }
}

void named_destroy(void *named) {
    Named *gone = named;
    Registry *registry = gone->registry;
    forget(registry, gone);
    Error error;
    if (!attachments_close(gone->attachments, &error)) {
        log_event("machine %s: %s", gone->name, error.text);
    }
    blueprint_free(gone->blueprint);
    buffer_free(&gone->serial);
    buffer_free(&gone->printer_port);
    buffer_free(&gone->printer);
    registry_tidy(registry);
    if (gone->on_gone != NULL) {
        gone->on_gone(gone->gone_context, NULL);
    }
    free(gone);
}

bool registry_acquire(Registry *registry, const char *name, Lease *lease, Error *error) {
    if (registry->closing) {
        return error_set(error, ERROR_FAILED, "the server is shutting down");
    }
    Named *named = named_find(registry, name);
    if (named == NULL) {
        named = named_open(registry, name, error);
    }
    if (named == NULL) {
        return false;
    }
    Lease **link = &named->leases;
    while (*link != NULL) {
        link = &(*link)->next;
    }
    *link = lease;
    lease->named = named;
    lease->next = NULL;
    lease->ready = false;
    named->leased_ns = uv_hrtime();
    registry_hurry_one(named);
    return true;
}

void registry_release(Lease *lease) {
    Named *named = lease->named;
    if (named == NULL) {
        return;
    }
    Lease **link = &named->leases;
    while (*link != lease) {
        link = &(*link)->next;
    }
    *link = lease->next;
    lease->named = NULL;
    named->leased_ns = uv_hrtime();
}

Hosted *registry_running(const Registry *registry, const char *name) {
    const Named *named = named_find(registry, name);
    return named != NULL ? named->hosted : NULL;
}

void named_end_leases(Named *named, const Error *cause) {
    while (named->leases != NULL) {
        Lease *lease = named->leases;
        registry_release(lease);
        if (lease->ready) {
            lease->on_lost(lease->context, cause);
        } else {
            lease->on_ready(lease->context, NULL, cause);
        }
    }
}

// A callback may end any lease, so the search starts anew after each.
static void grant_leases(Named *named) {
    for (Lease *lease = named->leases; lease != NULL;) {
        if (lease->ready) {
            lease = lease->next;
        } else {
            lease->ready = true;
            lease->on_ready(lease->context, named->hosted, NULL);
            lease = named->leases;
        }
    }
}

bool named_must_go(const Named *named) {
    return named->registry->closing || named->eviction == EVICTION_UNDER_WAY;
}

bool named_is_idle(const Named *named) {
    const double unattended = (double)(uv_hrtime() - named->leased_ns) / (double)SECOND_NS;
    return named->leases == NULL && !named->keep_running &&
           unattended >= named->registry->settings.suspend_after_seconds;
}

void named_stop(Named *named) {
    named->stage = NAMED_STOPPING;
    hosted_stop(named->hosted);
}

static void on_held_for_removal(void *context, Machine *machine) {
    (void)machine;
    named_end_leases(context, &(Error){ERROR_FAILED, "the machine was removed"});
    named_stop(context);
}

void named_advance(Named *named) {
    if (named->stage == NAMED_RUNNING) {
        grant_leases(named);
    }
    if (named->busy) {
        return;
    }
    if (named->stage == NAMED_REMOVED) {
        named->busy = true;
        named->hold = (Hold){.on_held = on_held_for_removal, .context = named};
        hosted_hold(named->hosted, &named->hold);
    } else if (named_must_go(named) || named->must_save || named_is_idle(named) ||
               (named->refusing ? uv_hrtime() - named->captured_ns >= RETRY_NS
                                : hosted_take_change(named->hosted))) {
        named_save(named);
    }
}
