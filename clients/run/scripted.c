#include "clients/run/scripted.h"

#include "clients/interruption.h"
#include "machine/host_file.h"
#include "machine/script.h"
#include "server/attach/attachments.h"
#include "server/clock.h"
#include "terminal/png.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

// After the last key the screen has settled when it has not changed for one step.
static const double SETTLING_STEP_SECONDS = 0.5;
enum { MOST_SETTLING_STEPS = 10, TYPING_BEFORE_RESET_SECONDS = 10 };

// The same for output that goes on after the last wait. The steps add up to more than a screenful.
static const double LINGERING_STEP_SECONDS = 0.05;
enum { MOST_LINGERING_STEPS = 30 };

// After each slice, and about as long as one, while the guest waits for its line.
enum { AWAITING_PAUSE_MS = 5 };

typedef struct {
    uv_loop_t *loop;
    double speed;
    uint64_t start_ns; // the pace is kept from this time and cycle on
    uint64_t start_cycles;
    Hookup *hookup;
    Script script;
    Screen screen;    // as last looked at
    Picture *picture; // the same; NULL if the plan has no screenshot
    bool view_is_final;
} Performance;

static void keep_pace(Performance *performance) {
    const Machine *machine = performance->script.machine;
    if (machine_wants_haste(machine)) {
        performance->start_ns = uv_hrtime();
        performance->start_cycles = machine_cycles(machine);
    }
    const double seconds =
        (double)(machine_cycles(machine) - performance->start_cycles) / machine_clock_hz(machine);
    const uint64_t due_ns =
        performance->start_ns + (uint64_t)(seconds / performance->speed * (double)SECOND_NS);
    const uint64_t now_ns = uv_hrtime();
    if (due_ns > now_ns) {
        const uint64_t ns = due_ns - now_ns;
        nanosleep(&(struct timespec){(time_t)(ns / SECOND_NS), (long)(ns % SECOND_NS)}, NULL);
    }
}

static bool has_cable(const Hookup *hookup) {
    return hookup_cable(hookup, LINE_SERIAL) != NULL || hookup_cable(hookup, LINE_PRINTER) != NULL;
}

static bool after_slice(void *context, Error *error) {
    Performance *performance = context;
    hookup_serve(performance->hookup);
    if (has_cable(performance->hookup)) {
        uv_run(performance->loop, UV_RUN_NOWAIT);
    }
    if (performance->speed != SPEED_MAX) {
        keep_pace(performance);
    } else if (hookup_awaits_party(performance->hookup)) {
        uv_sleep(AWAITING_PAUSE_MS);
    }
    return !interruption_came() || error_set(error, ERROR_FAILED, "interrupted");
}

// Lets keys that are still queued go in, and their echo appear. With none, no time passes.
static bool settle(Script *script, double timeout_seconds, Error *error) {
    if (!script_is_typing(script)) {
        return true;
    }
    if (!script_finish_typing(script, timeout_seconds, error)) {
        return false;
    }
    for (int step = 0; step < MOST_SETTLING_STEPS; step++) {
        const uint32_t revision = machine_screen_revision(script->machine);
        if (!script_run(script, SETTLING_STEP_SECONDS, error)) {
            return false;
        }
        if (machine_screen_revision(script->machine) == revision) {
            break;
        }
    }
    return true;
}

static bool reset(Script *script, Error *error) {
    if (!settle(script, TYPING_BEFORE_RESET_SECONDS, error)) {
        return false;
    }
    script_free(script);
    machine_reset(script->machine);
    return true;
}

static void look(Performance *performance) {
    if (performance->view_is_final) {
        return;
    }
    machine_read_screen(performance->script.machine, &performance->screen);
    if (performance->picture != NULL) {
        machine_draw_picture(performance->script.machine, performance->picture);
    }
}

// A wait ends with its text's last character, usually in the middle of a line. This lets the rest
// come, and keeps the last view that has the text.
static bool linger(Performance *performance, const char *text, Error *error) {
    Script *script = &performance->script;
    for (int step = 0; step < MOST_LINGERING_STEPS && !performance->view_is_final; step++) {
        look(performance);
        const uint32_t revision = machine_screen_revision(script->machine);
        if (!script_run(script, LINGERING_STEP_SECONDS, error)) {
            return false;
        }
        performance->view_is_final =
            machine_screen_revision(script->machine) == revision || !script_shows(script, text);
    }
    return true;
}

// Before the screenshots at the end, which show the same screen as is printed.
static bool finish(Performance *performance, const Action *last, Error *error) {
    Script *script = &performance->script;
    return last != NULL && last->kind == ACTION_WAIT && !script_is_typing(script)
               ? linger(performance, last->text, error)
               : settle(script, PLAN_DEFAULT_TIMEOUT_SECONDS, error);
}

static bool take_screenshot(Performance *performance, const char *path, Error *error) {
    look(performance);
    Buffer file = {0};
    const bool saved = picture_encode_png(performance->picture, &file, error) &&
                       host_file_replace(path, file.bytes, file.size, error);
    buffer_free(&file);
    return saved;
}

static bool act(Performance *performance, const Action *action, Error *error) {
    Script *script = &performance->script;
    switch (action->kind) {
    case ACTION_WAIT:
        return script_wait(script, action->text, action->seconds, error);
    case ACTION_TYPE:
        return script_type(script, action->text, error);
    case ACTION_RUN:
        return script_run(script, action->seconds, error);
    case ACTION_INSERT:
        return hookup_insert(performance->hookup, action->slot, action->text, error);
    case ACTION_TURN_TAPE:
        return machine_turn_tape(script->machine, error);
    case ACTION_REPLUG:
        return machine_set_plug(script->machine, action->plug, error);
    case ACTION_RESET:
        return reset(script, error);
    case ACTION_SCREENSHOT:
        return take_screenshot(performance, action->text, error);
    default:
        return true;
    }
}

static bool act_out(Performance *performance, const Plan *plan, Error *error) {
    size_t finish_at = 0;
    const Action *last = NULL;
    for (size_t i = 0; i < plan->count; i++) {
        if (plan->actions[i].kind != ACTION_SCREENSHOT) {
            last = &plan->actions[i];
            finish_at = i + 1;
        } else if (performance->picture == NULL) {
            performance->picture = malloc(sizeof *performance->picture);
            if (performance->picture == NULL) {
                return error_no_memory(error);
            }
        }
    }
    for (size_t i = 0; i <= plan->count; i++) {
        if (i == finish_at && !finish(performance, last, error)) {
            return false;
        }
        if (i < plan->count && !act(performance, &plan->actions[i], error)) {
            return false;
        }
    }
    return true;
}

static void print_screen(Performance *performance) {
    look(performance);
    Buffer text = {0};
    screen_append_text(&performance->screen, &text);
    fputs(buffer_text(&text), stdout);
    fflush(stdout);
    buffer_free(&text);
}

static bool perform(uv_loop_t *loop, const Blueprint *blueprint, Attachments *attachments,
                    const Plan *plan, Error *error) {
    const MachineOptions *options = blueprint_options(blueprint);
    Machine *machine = machine_create(blueprint, error);
    if (machine == NULL) {
        return false;
    }
    Performance performance = {
        .loop = loop,
        .speed = options->speed_given ? options->speed : SPEED_MAX,
        .start_ns = uv_hrtime(),
        .hookup = hookup_create(attachments, machine, error),
        .script = {.machine = machine, .after_slice = after_slice, .context = &performance},
    };
    bool done = false;
    if (performance.hookup != NULL) {
        performance.script.unhurried = performance.speed == SPEED_MAX && options->printer == NULL &&
                                       !has_cable(performance.hookup);
        interruption_watch();
        attachments_announce(attachments);
        done = act_out(&performance, plan, error);
        print_screen(&performance);
    }
    free(performance.picture);
    script_free(&performance.script);
    hookup_destroy(performance.hookup);
    machine_destroy(machine);
    return done;
}

bool run_scripted(uv_loop_t *loop, const MachineOptions *options, const Plan *plan, Error *error) {
    Blueprint *blueprint = blueprint_load(options, error);
    if (blueprint == NULL) {
        return false;
    }
    Switchboard switchboard = {.loop = loop};
    Attachments *attachments = attachments_open(&switchboard, blueprint_options(blueprint), error);
    const bool done = attachments != NULL && perform(loop, blueprint, attachments, plan, error);
    const bool saved = attachments_close(attachments, error);
    blueprint_free(blueprint);
    return done && saved;
}
