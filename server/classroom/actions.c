// The actions on snapshots, passwords and screens.
#include "server/classroom/actions.h"

#include "server/accounts/users.h"
#include "server/classroom/lesson.h"
#include "server/classroom/round.h"
#include "server/classroom/wall.h"
#include "server/registry/operation.h"
#include "server/registry/snapshots.h"

#include <stdio.h>
#include <stdlib.h>

static const char OWN_LESSON[] = "lesson";
static const char BEFORE_RESET[] = "before reset";

static Registry *registry_of(const Round *round) {
    return round->action.teaching.services->registry;
}

// One machine may hold the lessons of several classes.
static void label_shared_lesson(Round *round) {
    snprintf(round->text, sizeof round->text, "lesson of class %jd",
             (intmax_t)round->action.teaching.class_id);
}

static bool snapshot_own(Job *job, const User *student, Error *error) {
    return job_find_machine(job, student, error) &&
           registry_snapshot(registry_of(job->round), job->machine, OWN_LESSON, job_finish, job,
                             error);
}

static bool snapshot_source(Round *round, Error *error) {
    label_shared_lesson(round);
    return teaching_own_machine(&round->action.teaching, round->source, error) != NULL &&
           registry_snapshot(registry_of(round), round->source, round->text, round_go_on, round,
                             error);
}

static bool remember_source(Round *round, Error *error) {
    const ListedMachine *source =
        directory_machine(teaching_directory(&round->action.teaching), round->source);
    return teaching_set_lesson_machine(&round->action.teaching, source != NULL ? source->id : 0,
                                       round_go_on, round, error);
}

static bool nobody(const User *student) {
    (void)student;
    return false;
}

bool action_take_snapshot(const Action *action, const char *own_machine, Error *error) {
    static const RoundKind each = {
        .serve = snapshot_own, .close = remember_source, .at_once = MACHINES_AT_ONCE};
    static const RoundKind one = {snapshot_source, .close = remember_source, .concerns = nobody};
    Round plan = {own_machine != NULL ? &one : &each, .action = *action};
    plan.action.student = 0;
    return (own_machine == NULL || round_name_source(&plan, own_machine, error)) &&
           round_start(&plan, error);
}

static void restore(void *context, const Error *unsaved) {
    Job *job = context;
    const Round *round = job->round;
    const bool shared = round->source[0] != '\0';
    Error error;
    if (unsaved != NULL) {
        error_format(&job->result->note, unsaved->kind, "what it held is not kept: %s",
                     unsaved->text);
    }
    if (!registry_restore(registry_of(round), job->machine, shared ? round->source : job->machine,
                          shared ? round->text : OWN_LESSON, job_finish, job, &error)) {
        job_finish(job, &error);
    }
}

static bool reset(Job *job, const User *student, Error *error) {
    return job_find_machine(job, student, error) &&
           registry_snapshot(registry_of(job->round), job->machine, BEFORE_RESET, restore, job,
                             error);
}

bool action_reset(const Action *action, Error *error) {
    static const RoundKind kind = {.serve = reset, .at_once = MACHINES_AT_ONCE};
    const Directory *directory = teaching_directory(&action->teaching);
    const Class *class = teaching_class(&action->teaching, error);
    if (class == NULL) {
        return false;
    }
    if (!class->has_lesson) {
        return error_set(error, ERROR_BAD_INPUT, "%s has no lesson's snapshot yet; take one first",
                         class->name);
    }
    Round plan = {&kind, .action = *action};
    label_shared_lesson(&plan);
    for (size_t i = 0; i < directory->machine_count; i++) {
        if (directory->machines[i].id == class->lesson_machine) {
            snprintf(plan.source, sizeof plan.source, "%s", directory->machines[i].name);
        }
    }
    return (class->lesson_machine == 0 || plan.source[0] != '\0' ||
            error_set(error, ERROR_BAD_INPUT,
                      "the machine with the lesson's snapshot has been removed")) &&
           round_start(&plan, error);
}

static bool has_first_password(const User *student) {
    return student->first_password;
}

static bool set_password(Job *job, const User *student, Error *error) {
    const Services *services = job->round->action.teaching.services;
    password_make_up(services->config, &job->result->password);
    logins_unlock_name(services->logins, &student->name);
    return users_set_password(services->accounts, student->id, &job->result->password, true,
                              job_finish, job, error);
}

bool action_new_password(const Action *action, Error *error) {
    static const RoundKind kind = {
        .serve = set_password, .concerns = has_first_password, .at_once = 1};
    return round_start(&(Round){&kind, .action = *action}, error);
}

static bool copy_screen(Operation *operation, Error *error) {
    const Job *job = operation->context;
    Screen *screen = job->result->screen = malloc(sizeof *screen);
    if (screen == NULL) {
        return error_no_memory(error);
    }
    if (job->round->size.rows > 0) {
        wall_take_tile(operation->machine, job->round->size, screen);
    } else {
        machine_read_screen(operation->machine, screen);
        screen->graphics = GRAPHICS_OFF;
    }
    return true;
}

static bool look(Job *job, const User *student, Error *error) {
    static const OperationKind kind = {.size = sizeof(Operation), .begin = copy_screen};
    const Round *round = job->round;
    const ListedMachine *machine =
        lesson_machine_in_use(&round->action.teaching, student->id, error);
    return machine != NULL &&
           (round->size.rows > 0 ||
            lesson_attend(&round->action.teaching, student->id, ATTENTION_WATCHING, true, error)) &&
           operation_start(registry_target(registry_of(round), machine->name), &kind, job_finish,
                           job, error) != NULL;
}

bool action_look(const Action *action, Extent size, Error *error) {
    static const RoundKind kind = {.serve = look, .at_once = MACHINES_AT_ONCE};
    return round_start(&(Round){&kind, .action = *action, .size = size}, error);
}
