#include "server/session/passage.h"

#include "server/log.h"
#include "server/session/guest_memory.h"
#include "server/session/lobby.h"

#include <stdio.h>

#define HINTS(key)                                                                                 \
    { key " opens the menu.", "Watching only. " key " opens the menu." }

static const char *hint_for(const Visit *visit, bool watching) {
    static const char *const hints[][2] = {HINTS(MENU_KEY_NAME), HINTS(VIEWDATA_MENU_KEY_NAME)};
    return hints[visit_is_viewdata(visit)][watching];
}

void passage_begin(Visit *visit) {
    const Catalog *catalog = visit->setup.services->catalog;
    if (catalog->has_lobby) {
        visit_set_deadline(visit, true);
        lobby_open(visit);
        return;
    }
    const char *hint = hint_for(visit, false);
    viewer_say(visit->viewer, hint);
    viewer_set_hint(visit->viewer, hint);
    passage_to_throwaway(visit, &catalog->kinds[0]);
    visit->hint = hint;
}

static void set_access(Visit *visit, Access access) {
    visit->access = access;
    seat_set_may_type(&visit->seat, access >= ACCESS_TYPE);
}

void passage_to_throwaway(Visit *visit, const MachineKind *kind) {
    const Services *services = visit->setup.services;
    Error error;
    Hosted *hosted =
        hosted_start(services->pool, services->catalog, kind, &visit->seat.watch, &error);
    if (hosted == NULL) {
        char apology[sizeof error.text + 16];
        snprintf(apology, sizeof apology, "Sorry, %s.", error.text);
        visit_end(visit, apology);
        return;
    }
    visit_close_pages(visit);
    visit_set_deadline(visit, false);
    seat_take(&visit->seat, hosted, true);
    set_access(visit, ACCESS_TYPE);
    if (!guest_memory_join(services->guest_memory, visit)) {
        visit_end(visit, "Sorry, the server is out of memory.");
    }
}

void passage_leave_machine(Visit *visit) {
    Hosted *hosted = visit->seat.hosted;
    visit_close_pages(visit);
    seat_leave(&visit->seat);
    if (visit->leasing) {
        registry_release(&visit->lease);
    } else if (hosted != NULL) {
        guest_memory_leave(visit->setup.services->guest_memory, visit);
        hosted_stop(hosted);
    }
    visit->leasing = false;
    visit->access = ACCESS_NONE;
    visit->machine[0] = '\0';
}

void passage_to_home(Visit *visit) {
    passage_leave_machine(visit);
    visit_refresh(visit, NULL, NULL);
}

static void on_machine_lost(void *context, const Error *cause) {
    passage_to_home(context);
    visit_fail(context, cause);
}

static void review_access(Visit *visit) {
    const Directory *directory = visit_directory(visit);
    const ListedMachine *machine = directory_machine(directory, visit->machine);
    const Access access = machine != NULL && machine->id == visit->machine_id
                              ? permission_on_machine(directory, visit_user(visit), machine)
                              : ACCESS_NONE;
    if (access == visit->access && access != ACCESS_NONE) {
        return;
    }
    if (access < visit->access && visit->pages != NULL) {
        // The message also keeps what was being typed for the page from reaching the machine.
        visit_close_pages(visit);
        visit_tell(visit, "Your access to this machine has changed.");
    }
    set_access(visit, access);
    visit->hint = hint_for(visit, access == ACCESS_WATCH);
    if (access == ACCESS_NONE) {
        on_machine_lost(visit, &(Error){ERROR_BAD_INPUT, "that machine is no longer open to you"});
    }
}

static void on_machine_ready(void *context, Hosted *hosted, const Error *failure) {
    Visit *visit = context;
    if (failure != NULL) {
        on_machine_lost(visit, failure);
        return;
    }
    log_event("%s: %s is at %s", visit->setup.peer.text, visit_user(visit)->name.text,
              visit->machine);
    if (visit->skip_enter_until_ns != 0) {
        visit_skip_enter(visit); // afresh, since the keys were held
    }
    seat_take(&visit->seat, hosted, false);
    review_access(visit);
    visit_redraw(visit);
}

static void acquire(Visit *visit, void *state) {
    (void)state;
    Error error;
    const ListedMachine *machine = permission_require(visit_directory(visit), visit_user(visit),
                                                      visit->machine, ACCESS_WATCH, &error);
    visit->lease = (Lease){on_machine_ready, on_machine_lost, .context = visit};
    visit->leasing = machine != NULL && registry_acquire(visit->setup.services->registry,
                                                         machine->name, &visit->lease, &error);
    if (visit->leasing) {
        visit->machine_id = machine->id;
        snprintf(visit->machine, sizeof visit->machine, "%s", machine->name);
    } else {
        on_machine_lost(visit, &error);
    }
}

void passage_to_machine(Visit *visit, const char *name) {
    char wanted[REGISTRY_NAME_SIZE]; // the name may be the visit's own
    if (snprintf(wanted, sizeof wanted, "%s", name) >= REGISTRY_NAME_SIZE) {
        wanted[0] = '\0';
    }
    passage_leave_machine(visit);
    snprintf(visit->machine, sizeof visit->machine, "%s", wanted);
    visit_refresh(visit, acquire, NULL);
}

static void send_away(Visit *visit, const User *user) {
    char farewell[DESTINATION_SIZE + 64] = "Your account has been removed. Goodbye.";
    if (user != NULL && user->moved_to[0] != '\0') {
        snprintf(farewell, sizeof farewell, "Your account is moving. Please call %s.",
                 user->moved_to);
    } else if (user != NULL) {
        snprintf(farewell, sizeof farewell, "Your password has been changed. Please call again.");
    }
    visit_end(visit, farewell);
}

static void on_accounts_changed(void *context) {
    Visit *visit = context;
    const User *user = visit_user(visit);
    if (user != NULL && visit->changing_password && !user->first_password) {
        visit->credential.hash = user->password_hash;
    }
    if (credential_user(&visit->credential, visit_directory(visit)) == NULL) {
        if (visit->seat.hosted != NULL) {
            set_access(visit, ACCESS_NONE);
        }
        send_away(visit, user);
    } else if (visit->seat.hosted != NULL) {
        review_access(visit);
    }
    visit_redraw(visit);
}

void passage_log_in(Visit *visit, const Credential *credential) {
    visit->credential = *credential;
    visit->presence = (Presence){credential->user, on_accounts_changed, .context = visit};
    accounts_arrive(visit->setup.services->accounts, &visit->presence);
    log_event("%s: %s logged in", visit->setup.peer.text, visit_user(visit)->name.text);
}
