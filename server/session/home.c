#include "server/session/home.h"

#include "protocol/array.h"
#include "server/log.h"
#include "server/session/choice.h"
#include "server/session/class/classes.h"
#include "server/session/form.h"
#include "server/session/lobby.h"
#include "server/session/login.h"
#include "server/session/passage.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const Visit *visit;
    size_t *places; // in the directory's machines
    size_t count;
    uint64_t revision; // of that directory
    Pager pager;
} Listing;

static void list_machines(Listing *listing, const Visit *visit, Access least) {
    const uint64_t revision = accounts_revision(visit->setup.services->accounts);
    if (listing->revision == revision) {
        return;
    }
    const Directory *directory = visit_directory(visit);
    const User *user = visit_user(visit);
    free(listing->places);
    *listing = (Listing){visit, calloc(directory->machine_count + 1, sizeof(size_t)), 0, revision,
                         listing->pager};
    for (int own = 1; own >= 0 && listing->places != NULL; own--) {
        for (size_t i = 0; i < directory->machine_count; i++) {
            const ListedMachine *machine = &directory->machines[i];
            if ((machine->owner == user->id) == own &&
                permission_on_machine(directory, user, machine) >= least) {
                listing->places[listing->count++] = i;
            }
        }
    }
}

static void free_listing(void *state) {
    free(((Listing *)state)->places);
}

static const ListedMachine *listed(const Listing *listing, size_t index) {
    return index < listing->count
               ? &visit_directory(listing->visit)->machines[listing->places[index]]
               : NULL;
}

static void draw_machine(const void *context, size_t index, char key, Screen *screen) {
    const Listing *listing = context;
    const Directory *directory = visit_directory(listing->visit);
    const User *user = visit_user(listing->visit);
    const ListedMachine *machine = listed(listing, index);
    const User *owner = directory_user(directory, machine->owner);
    const char model = "CTM"[machine->model];
    if (owner == user) {
        page_choice(screen, key, "%s (P2000%c)", machine->name, model);
    } else {
        const bool watching = permission_on_machine(directory, user, machine) == ACCESS_WATCH;
        page_choice(screen, key, "%s (%sof %s)", machine->name, watching ? "watch, " : "",
                    owner != NULL ? owner->name.text : "nobody");
    }
}

// A new machine.

typedef struct {
    const MachineKind *kind;
    char name[REGISTRY_NAME_SIZE];
} Making;

static void on_made(Visit *visit, void *state) {
    const Making *making = state;
    log_event("%s: %s made %s", visit->setup.peer.text, visit_user(visit)->name.text, making->name);
    passage_to_machine(visit, making->name);
}

static bool may_make(Visit *visit) {
    Error error;
    const bool allowed = permission_to_make_machine(visit_directory(visit), visit_user(visit),
                                                    visit->setup.services->config, &error);
    if (!allowed) {
        visit_fail(visit, &error);
    }
    return allowed;
}

static void make(Visit *visit, void *state) {
    if (!may_make(visit)) {
        return;
    }
    Making *making = state;
    const Services *services = visit->setup.services;
    directory_name_new_machine(visit_directory(visit), visit_user(visit), making->name);
    const NewMachine machine = {.name = making->name,
                                .owner = visit->credential.user,
                                .most_machines = (unsigned)services->config->machines_per_user,
                                .blueprint = making->kind->blueprint};
    Error error;
    void *wait = visit_wait(visit, on_made, making);
    if (!registry_create(services->registry, &machine, visit_resume, wait, &error)) {
        visit_resume(wait, &error);
    }
}

static void draw_kinds(Visit *visit, void *state, Screen *screen) {
    (void)state;
    page_begin(screen, "A new machine");
    lobby_draw_kinds(visit->setup.services->catalog, screen);
    page_gap(screen);
    page_line(screen, "It is kept until you remove it.");
    page_line(screen, "Esc goes back.");
    page_prompt(screen, "Which kind (Enter for 1)?");
}

static void press_kinds(Visit *visit, void *state, Key key) {
    Making *making = state;
    making->kind = lobby_pick_kind(visit, page_key(key));
    if (making->kind != NULL) {
        visit_refresh(visit, make, making);
    } else if (page_key(key) == KEY_ESCAPE) {
        visit_pop(visit);
    }
}

static const Page kinds_page = {draw_kinds, .press = press_kinds};

static void open_kinds(Visit *visit) {
    if (may_make(visit)) {
        visit_push(visit, &kinds_page, sizeof(Making));
    }
}

void home_make(Visit *visit, const MachineKind *kind) {
    Making *making = visit_push(visit, &kinds_page, sizeof *making);
    if (making != NULL) {
        making->kind = kind;
        visit_refresh(visit, make, making);
    }
}

// Removing one.

static void on_removed(Visit *visit, void *state) {
    const ListedMachine *machine = state;
    log_event("%s: %s removed %s", visit->setup.peer.text, visit_user(visit)->name.text,
              machine->name);
    passage_to_home(visit);
}

static void remove_machine(Visit *visit, void *state) {
    const ListedMachine *chosen = state;
    Error error;
    void *wait = visit_wait(visit, on_removed, state);
    const ListedMachine *machine = permission_require(visit_directory(visit), visit_user(visit),
                                                      chosen->name, ACCESS_MANAGE, &error);
    if (machine == NULL ||
        !(machine->id == chosen->id ||
          error_set(&error, ERROR_BAD_INPUT, "another machine has that name by now")) ||
        !registry_remove(visit->setup.services->registry, machine->name, visit_resume, wait,
                         &error)) {
        visit_resume(wait, &error);
    }
}

static void draw_confirmation(Visit *visit, void *state, Screen *screen) {
    (void)visit;
    page_begin(screen, "Remove this machine?");
    page_paragraph(screen, ((const ListedMachine *)state)->name);
    page_gap(screen);
    page_paragraph(screen, "Its disks, tapes and snapshots go with it, for good.");
    page_prompt(screen, "Y removes it, N keeps it:");
}

static void press_confirmation(Visit *visit, void *state, Key key) {
    if (page_key(key) == 'Y') {
        visit_refresh(visit, remove_machine, state);
    } else if (page_key(key) == 'N' || page_key(key) == KEY_ESCAPE) {
        visit_close_pages(visit);
    }
}

static ListedMachine *open_confirmation(Visit *visit, const ListedMachine *machine) {
    static const Page page = {draw_confirmation, .press = press_confirmation};
    ListedMachine *chosen = visit_push(visit, &page, sizeof *chosen);
    if (chosen != NULL) {
        *chosen = *machine;
    }
    return chosen;
}

void home_remove(Visit *visit, const char *name) {
    Error error;
    const ListedMachine *machine =
        permission_require(visit_directory(visit), visit_user(visit), name, ACCESS_MANAGE, &error);
    if (machine == NULL) {
        visit_fail(visit, &error);
        return;
    }
    passage_leave_machine(visit);
    ListedMachine *chosen = open_confirmation(visit, machine);
    if (chosen != NULL) {
        visit_refresh(visit, remove_machine, chosen);
    }
}

static void draw_removable(Visit *visit, void *state, Screen *screen) {
    Listing *listing = state;
    list_machines(listing, visit, ACCESS_MANAGE);
    page_begin(screen, "Remove which machine?");
    pager_draw(&listing->pager, listing->count, draw_machine, listing, screen);
    page_prompt(screen, "Enter goes back.");
}

static void press_removable(Visit *visit, void *state, Key key) {
    Listing *listing = state;
    list_machines(listing, visit, ACCESS_MANAGE);
    const ListedMachine *machine =
        listed(listing, pager_press(&listing->pager, listing->count, page_key(key)));
    if (machine != NULL) {
        open_confirmation(visit, machine);
    } else if (key_goes_back(page_key(key))) {
        visit_pop(visit);
    }
}

static void open_removable(Visit *visit) {
    static const Page page = {draw_removable, press_removable, .on_closed = free_listing};
    visit_push(visit, &page, sizeof(Listing));
}

// The list itself.

static void submit_name(Visit *visit, Answers *answers) {
    passage_to_machine(visit, answers->text[0]);
}

static void ask_name(Visit *visit) {
    static const Form form = {
        "Go to a machine", "Any that your list has.", {{"Machine:", false}}, .submit = submit_name};
    form_open(visit, &form, NULL);
}

static const Choice choices[] = {
    {'N', .label = "Make a new machine", open_kinds},
    {'R', .label = "Remove a machine", open_removable},
    {'G', .label = "Go to a machine by name", ask_name},
    CLASS_CHOICES,
    {'P', .label = "Change your password", login_change_password},
    {'Q', .label = "Leave", lobby_leave},
};

static void draw_home(Visit *visit, void *state, Screen *screen) {
    Listing *listing = state;
    list_machines(listing, visit, ACCESS_WATCH);
    char title[NAME_SIZE + 16];
    snprintf(title, sizeof title, "Machines for %s", visit_user(visit)->name.text);
    page_begin(screen, title);
    if (listing->count == 0) {
        page_line(screen, "You have no machine yet.");
    }
    pager_draw(&listing->pager, listing->count, draw_machine, listing, screen);
    page_gap(screen);
    choices_draw(choices, ARRAY_LENGTH(choices), visit, screen);
    page_prompt(screen, "Your choice:");
}

static void press_home(Visit *visit, void *state, Key key) {
    Listing *listing = state;
    list_machines(listing, visit, ACCESS_WATCH);
    const ListedMachine *machine =
        listed(listing, pager_press(&listing->pager, listing->count, page_key(key)));
    if (machine != NULL) {
        visit_skip_enter(visit);
        passage_to_machine(visit, machine->name);
    } else {
        choices_press(choices, ARRAY_LENGTH(choices), visit, page_key(key));
    }
}

void home_open(Visit *visit) {
    static const Page page = {draw_home, press_home, .on_closed = free_listing};
    visit_push(visit, &page, sizeof(Listing));
}

static void land(Visit *visit, void *state) {
    (void)state;
    Listing listing = {0};
    list_machines(&listing, visit, ACCESS_WATCH);
    if (listing.count == 1 && listed(&listing, 0)->owner == visit->credential.user) {
        passage_to_machine(visit, listed(&listing, 0)->name);
    }
    free_listing(&listing);
}

void home_arrive(Visit *visit) {
    visit_refresh(visit, land, NULL);
}
