#include "server/classroom/facts.h"

#include <stdlib.h>
#include <string.h>

// How soon a brief attention ends, and a machine that has started meanwhile is frozen.
enum { TICK_MS = 250 };

Fact *facts_find(Fact *fact, FactKind kind, int64_t class_id, int64_t student) {
    while (fact != NULL &&
           (fact->kind != kind || fact->by.class_id != class_id || fact->student != student)) {
        fact = fact->next;
    }
    return fact;
}

bool facts_add(Classroom *classroom, const Fact *fact, const char *text, Error *error) {
    const size_t size = strlen(text) + 1;
    Fact *added = malloc(sizeof *added + size);
    if (added == NULL) {
        return error_no_memory(error);
    }
    *added = *fact;
    memcpy(added->text, text, size);
    added->next = classroom->facts;
    classroom->facts = added;
    return true;
}

void facts_remove(Classroom *classroom, Fact *fact) {
    for (Fact **link = &classroom->facts; *link != NULL; link = &(*link)->next) {
        if (*link == fact) {
            *link = fact->next;
            free(fact);
            return;
        }
    }
}

Desk **desks_of(Classroom *classroom, int64_t user) {
    return &classroom->desks[(uint64_t)user % DESK_LISTS];
}

static void tell_desks(const Classroom *classroom, int64_t class_id) {
    const Directory *directory = accounts_directory(classroom->services->accounts);
    for (size_t list = 0; class_id != 0 && list < DESK_LISTS; list++) {
        for (const Desk *desk = classroom->desks[list]; desk != NULL; desk = desk->next) {
            if (desk->teaches == class_id ||
                student_class(directory_user(directory, desk->user)) == class_id) {
                desk->on_change(desk->context);
            }
        }
    }
}

static bool must_stand_still(const Classroom *classroom, const User *owner) {
    const int64_t class_id = student_class(owner);
    return class_id != 0 && facts_find(classroom->facts, FACT_FREEZE, class_id, 0) != NULL &&
           facts_find(classroom->facts, FACT_TYPING, class_id, owner->id) == NULL &&
           facts_find(classroom->facts, FACT_MUST_RUN, class_id, owner->id) == NULL;
}

static void set_frozen(const Classroom *classroom, const char *machine, bool frozen) {
    Hosted *hosted = registry_running(classroom->services->registry, machine);
    if (hosted != NULL) {
        hosted_set_frozen(hosted, frozen);
    }
}

static void freeze_machines(Classroom *classroom, bool any_freeze) {
    const Directory *directory = accounts_directory(classroom->services->accounts);
    Buffer *stopped = &classroom->stopped;
    for (size_t at = 0; at < stopped->size; at += strlen(buffer_text(stopped) + at) + 1) {
        const char *name = buffer_text(stopped) + at;
        const ListedMachine *machine = directory_machine(directory, name);
        if (machine == NULL ||
            !must_stand_still(classroom, directory_user(directory, machine->owner))) {
            set_frozen(classroom, name, false);
        }
    }
    buffer_free(stopped);
    for (size_t i = 0; any_freeze && i < directory->machine_count; i++) {
        const ListedMachine *machine = &directory->machines[i];
        if (must_stand_still(classroom, directory_user(directory, machine->owner))) {
            buffer_append(stopped, machine->name, strlen(machine->name) + 1);
            set_frozen(classroom, machine->name, !stopped->failed);
        }
    }
}

static void on_tick(uv_timer_t *timer);

static void settle(Classroom *classroom) {
    if (classroom->closed) {
        return;
    }
    bool any_freeze = false;
    bool any_brief = false;
    for (const Fact *fact = classroom->facts; fact != NULL; fact = fact->next) {
        any_freeze = any_freeze || fact->kind == FACT_FREEZE;
        any_brief = any_brief || fact->ends_ms != 0;
    }
    freeze_machines(classroom, any_freeze);
    if (!any_freeze && !any_brief) {
        uv_timer_stop(&classroom->timer);
    } else if (!uv_is_active((uv_handle_t *)&classroom->timer)) {
        uv_timer_start(&classroom->timer, on_tick, TICK_MS, TICK_MS);
    }
}

void facts_announce(Classroom *classroom, int64_t class_id) {
    tell_desks(classroom, class_id);
    settle(classroom);
}

static bool may_still_show(const Fact *fact) {
    Error error;
    const ListedMachine *machine = directory_machine(teaching_directory(&fact->by), fact->text);
    return machine != NULL && machine->id == fact->machine &&
           (teaching_student(&fact->by, machine->owner, &error) != NULL ||
            teaching_own_machine(&fact->by, fact->text, &error) != NULL);
}

static bool still_holds(const Classroom *classroom, const Fact *fact) {
    Error error;
    return (fact->ends_ms == 0 || fact->ends_ms > uv_now(classroom->timer.loop)) &&
           teaching_class(&fact->by, &error) != NULL &&
           (fact->student == 0 || teaching_student(&fact->by, fact->student, &error) != NULL) &&
           (fact->kind != FACT_SHOWING || may_still_show(fact));
}

// The line may be NULL.
static void prune(Classroom *classroom, const void *dropped_line) {
    classroom->revision = accounts_revision(classroom->services->accounts);
    for (Fact **link = &classroom->facts; *link != NULL;) {
        Fact *fact = *link;
        if (still_holds(classroom, fact) &&
            (dropped_line == NULL || fact->by.line != dropped_line)) {
            link = &fact->next;
        } else {
            *link = fact->next;
            tell_desks(classroom, fact->by.class_id);
            free(fact);
        }
    }
    settle(classroom);
}

static void on_tick(uv_timer_t *timer) {
    prune(timer->data, NULL);
}

Fact *facts_of(Classroom *classroom) {
    if (classroom->revision != accounts_revision(classroom->services->accounts)) {
        prune(classroom, NULL);
    }
    return classroom->facts;
}

void lesson_drop_line(Classroom *classroom, const void *line) {
    prune(classroom, line);
}

static int64_t class_of_desk(const Classroom *classroom, const Desk *desk) {
    const Directory *directory = accounts_directory(classroom->services->accounts);
    return student_class(directory_user(directory, desk->user));
}

void classroom_arrive(Classroom *classroom, Desk *desk) {
    Desk **list = desks_of(classroom, desk->user);
    desk->next = *list;
    *list = desk;
    tell_desks(classroom, class_of_desk(classroom, desk));
}

void classroom_depart(Classroom *classroom, Desk *desk) {
    Desk **link = desks_of(classroom, desk->user);
    while (*link != desk) {
        link = &(*link)->next;
    }
    *link = desk->next;
    if (!lesson_standing(classroom, desk->user).online) {
        lesson_set_hand(classroom, desk->user, false);
    }
}

Classroom *classroom_open(const Services *services, Error *error) {
    Classroom *classroom = malloc(sizeof *classroom);
    if (classroom == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *classroom = (Classroom){.services = services};
    uv_timer_init(pool_loop(services->pool), &classroom->timer);
    classroom->timer.data = classroom;
    return classroom;
}

void classroom_close(Classroom *classroom) {
    if (classroom != NULL) {
        while (classroom->facts != NULL) {
            facts_remove(classroom, classroom->facts);
        }
        settle(classroom);
        classroom->closed = true;
    }
}

static void on_timer_closed(uv_handle_t *timer) {
    Classroom *classroom = timer->data;
    while (classroom->facts != NULL) {
        facts_remove(classroom, classroom->facts);
    }
    free(classroom);
}

void classroom_free(Classroom *classroom) {
    if (classroom != NULL) {
        uv_close((uv_handle_t *)&classroom->timer, on_timer_closed);
    }
}
