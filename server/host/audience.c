#include "server/host/audience.h"

#include <stdlib.h>

static void before_scroll(void *context, ScreenScroll scroll) {
    Audience *audience = context;
    Screen screen;
    machine_read_screen(audience->machine, &screen);
    uv_mutex_lock(&audience->lock);
    for (Watch *watch = audience->watches; watch != NULL; watch = watch->next) {
        if (!watch->hidden) {
            viewer_scroll(watch->viewer, &screen, scroll);
        }
    }
    uv_mutex_unlock(&audience->lock);
}

static void on_code(void *context, uint8_t code) {
    Audience *audience = context;
    uv_mutex_lock(&audience->lock);
    for (Watch *watch = audience->watches; watch != NULL; watch = watch->next) {
        if (!watch->hidden) {
            viewer_forward(watch->viewer, code);
        }
    }
    uv_mutex_unlock(&audience->lock);
}

static void on_message(void *context, MessageByte part) {
    Audience *audience = context;
    mailbox_add(&audience->mailbox, part);
}

void audience_init(Audience *audience, Machine *machine) {
    *audience = (Audience){0};
    uv_mutex_init(&audience->lock);
    mailbox_init(&audience->mailbox);
    audience_observe(audience, machine);
}

void audience_observe(Audience *audience, Machine *machine) {
    audience->machine = machine;
    machine_listen(machine, audience->edges);
    audience_interrupt(audience);
    machine_observe_screen(machine, (ScreenObserver){.context = audience,
                                                     .before_scroll = before_scroll,
                                                     .on_code = on_code,
                                                     .on_message = on_message});
}

void audience_free(Audience *audience) {
    free(audience->edges);
    mailbox_free(&audience->mailbox);
    uv_mutex_destroy(&audience->lock);
}

void audience_add(Audience *audience, Watch *watch) {
    viewer_interrupt(watch->viewer);
    uv_mutex_lock(&audience->lock);
    watch->next = audience->watches;
    audience->watches = watch;
    uv_mutex_unlock(&audience->lock);
}

void audience_remove(Audience *audience, Watch *watch) {
    uv_mutex_lock(&audience->lock);
    Watch **link = &audience->watches;
    while (*link != watch) {
        link = &(*link)->next;
    }
    *link = watch->next;
    uv_mutex_unlock(&audience->lock);
}

void audience_hide(Audience *audience, Watch *watch, bool hidden) {
    uv_mutex_lock(&audience->lock);
    watch->hidden = hidden;
    uv_mutex_unlock(&audience->lock);
}

// Only the loop changes the list, so it may walk it without the lock.
void audience_report(Audience *audience) {
    Watch *next = audience->watches;
    while (next != NULL) {
        Watch *watch = next;
        next = watch->next;
        watch->on_progress(watch->context);
    }
}

static void for_each_shown(Audience *audience, void (*action)(Viewer *viewer)) {
    uv_mutex_lock(&audience->lock);
    for (Watch *watch = audience->watches; watch != NULL; watch = watch->next) {
        if (!watch->hidden) {
            action(watch->viewer);
        }
    }
    uv_mutex_unlock(&audience->lock);
}

bool audience_show(Audience *audience, bool changes) {
    Machine *machine = audience->machine;
    const uint32_t revision = changes ? machine_screen_revision(machine) : audience->shown_revision;
    const bool changed = revision != audience->shown_revision;
    audience->shown_revision = revision;

    Screen screen;
    bool screen_read = false;
    bool output = mailbox_has_mail(&audience->mailbox);
    uv_mutex_lock(&audience->lock);
    for (Watch *watch = audience->watches; watch != NULL; watch = watch->next) {
        if (!watch->hidden && (changed || viewer_needs_update(watch->viewer))) {
            if (!screen_read) {
                machine_read_screen(machine, &screen);
                screen_read = true;
            }
            viewer_show_machine(watch->viewer, machine, &screen);
        }
        output = output || viewer_has_output(watch->viewer);
    }
    uv_mutex_unlock(&audience->lock);
    audience->drawn |= screen_read;
    return output;
}

void audience_rest(Audience *audience) {
    if (audience->drawn) {
        audience->drawn = false;
        for_each_shown(audience, viewer_rest);
    }
}

static void set_listening(Audience *audience, bool listening) {
    if (listening != (audience->edges != NULL)) {
        free(audience->edges);
        audience->edges = listening ? calloc(1, sizeof(BeeperEdges)) : NULL;
        machine_listen(audience->machine, audience->edges);
    }
}

bool audience_sense(Audience *audience, double speed) {
    Machine *machine = audience->machine;
    const bool pitched = speed != SPEED_MAX && machine_board(machine) == NULL;
    const Senses senses = {machine_take_drive_lights(machine), pitched ? audience->edges : NULL,
                           pitched ? 1e6 / (machine_clock_hz(machine) * speed) : 0};
    bool wanted = false;
    uv_mutex_lock(&audience->lock);
    for (Watch *watch = audience->watches; watch != NULL; watch = watch->next) {
        if (!watch->hidden && viewer_has_senses(watch->viewer)) {
            viewer_sense(watch->viewer, &senses);
            wanted = true;
        }
    }
    uv_mutex_unlock(&audience->lock);
    const bool sounded = senses.edges != NULL && senses.edges->count > 0;
    if (sounded) {
        audience->edges->count = 0;
    }
    set_listening(audience, wanted && pitched);
    return wanted && (sounded || senses.drive_lights != 0);
}

void audience_interrupt(Audience *audience) {
    for_each_shown(audience, viewer_interrupt);
}
