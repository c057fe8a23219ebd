#include "server/session/class/remote.h"

#include <stdio.h>
#include <string.h>

static void on_lost(void *context, const Error *cause) {
    Remote *remote = context;
    seat_leave(&remote->seat);
    remote->starting = false;
    remote->trouble = *cause;
    visit_redraw(remote->visit);
}

static void on_ready(void *context, Hosted *hosted, const Error *failure) {
    Remote *remote = context;
    if (failure != NULL) {
        on_lost(remote, failure);
        return;
    }
    remote->starting = false;
    const Visit *visit = remote->visit;
    remote->seat.watch =
        (Watch){remote->viewer, visit->setup.on_progress, .context = visit->setup.context};
    seat_take(&remote->seat, hosted, false);
    visit_redraw(remote->visit);
}

void remote_go_to(Remote *remote, const char *machine) {
    if (strcmp(remote->machine, machine) == 0) {
        return;
    }
    seat_leave(&remote->seat);
    registry_release(&remote->lease);
    snprintf(remote->machine, sizeof remote->machine, "%s", machine);
    remote->lease = (Lease){on_ready, on_lost, .context = remote};
    remote->trouble = (Error){0};
    remote->starting =
        machine[0] != '\0' && registry_acquire(remote->visit->setup.services->registry, machine,
                                               &remote->lease, &remote->trouble);
    visit_redraw(remote->visit);
}
