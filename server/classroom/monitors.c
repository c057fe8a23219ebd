#include "server/classroom/monitors.h"

#include "server/handle.h"

#include <stdlib.h>

enum { LOOK_MS = 500 };

typedef struct {
    Monitors *owner;
    int64_t machine;
    Extent size;
    Lease lease;
    Hosted *hosted;
    Hold hold;
    bool holding;
    bool due;
    const Machine *seen; // with the revision, what the tile was taken from; NULL for no tile
    uint32_t revision;
    Error trouble;
    Screen tile;
} TileMonitor;

struct Monitors {
    const Services *services;
    void (*on_change)(void *context);
    void *context;
    uv_timer_t timer;
    TileMonitor *places[WALL_MOST_TILES];
    Error trouble;
};

static void on_held(void *context, Machine *machine) {
    TileMonitor *monitor = context;
    const uint32_t revision = machine_screen_revision(machine);
    if (monitor->seen != machine || monitor->revision != revision) {
        wall_take_tile(machine, monitor->size, &monitor->tile);
        monitor->seen = machine;
        monitor->revision = revision;
        monitor->owner->on_change(monitor->owner->context);
    }
    monitor->holding = false;
    hosted_let_go(monitor->hosted);
}

static void look(TileMonitor *monitor) {
    if (monitor->hosted != NULL && monitor->due && !monitor->holding) {
        monitor->due = false;
        monitor->holding = true;
        monitor->hold = (Hold){.on_held = on_held, .context = monitor};
        hosted_hold(monitor->hosted, &monitor->hold);
    }
}

static void stop_looking(TileMonitor *monitor) {
    if (monitor->holding) {
        hosted_cancel_hold(monitor->hosted, &monitor->hold);
    }
    monitor->holding = false;
    monitor->hosted = NULL;
    monitor->seen = NULL;
}

static void on_lost(void *context, const Error *cause) {
    TileMonitor *monitor = context;
    stop_looking(monitor);
    monitor->trouble = *cause;
}

static void on_ready(void *context, Hosted *hosted, const Error *failure) {
    TileMonitor *monitor = context;
    if (failure != NULL) {
        on_lost(monitor, failure);
    } else {
        monitor->hosted = hosted;
        look(monitor);
    }
}

static void vacate(Monitors *monitors, size_t place) {
    TileMonitor *monitor = monitors->places[place];
    if (monitor != NULL) {
        stop_looking(monitor);
        registry_release(&monitor->lease);
        free(monitor);
        monitors->places[place] = NULL;
    }
}

static TileMonitor *occupy(Monitors *monitors, size_t place, const ListedMachine *machine,
                           Extent size) {
    TileMonitor *monitor = monitors->places[place];
    if (monitor != NULL && monitor->machine == machine->id &&
        monitor->size.columns == size.columns && monitor->size.rows == size.rows) {
        return monitor;
    }
    vacate(monitors, place);
    monitor = monitors->places[place] = malloc(sizeof *monitor);
    if (monitor == NULL) {
        (void)error_no_memory(&monitors->trouble);
        return NULL;
    }
    *monitor = (TileMonitor){
        monitors, machine->id, size, {on_ready, on_lost, .context = monitor}, .due = true};
    registry_acquire(monitors->services->registry, machine->name, &monitor->lease,
                     &monitor->trouble);
    return monitor;
}

WallTile monitors_tile(Monitors *monitors, size_t place, const Teaching *teaching,
                       const User *student, Extent size) {
    WallTile tile = {student_name(student),
                     lesson_standing(monitors->services->classroom, student->id),
                     .excuse = monitors->trouble.text};
    const ListedMachine *machine = lesson_machine_in_use(teaching, student->id, &monitors->trouble);
    TileMonitor *monitor = machine != NULL ? occupy(monitors, place, machine, size) : NULL;
    if (monitor == NULL) {
        vacate(monitors, place);
        return tile;
    }
    look(monitor);
    tile.screen = monitor->seen != NULL ? &monitor->tile : NULL;
    tile.excuse = monitor->trouble.text;
    return tile;
}

void monitors_keep(Monitors *monitors, size_t count) {
    for (size_t place = count; place < WALL_MOST_TILES; place++) {
        vacate(monitors, place);
    }
}

static void on_tick(uv_timer_t *timer) {
    Monitors *monitors = timer->data;
    for (size_t place = 0; place < WALL_MOST_TILES; place++) {
        if (monitors->places[place] != NULL) {
            monitors->places[place]->due = true;
        }
    }
    monitors->on_change(monitors->context);
}

Monitors *monitors_create(const Services *services, void (*on_change)(void *context),
                          void *context) {
    Monitors *monitors = malloc(sizeof *monitors);
    if (monitors != NULL) {
        *monitors = (Monitors){services, on_change, .context = context};
        uv_timer_init(pool_loop(services->pool), &monitors->timer);
        monitors->timer.data = monitors;
        uv_timer_start(&monitors->timer, on_tick, LOOK_MS, LOOK_MS);
    }
    return monitors;
}

void monitors_destroy(Monitors *monitors) {
    if (monitors != NULL) {
        monitors_keep(monitors, 0);
        handle_close_and_free(&monitors->timer);
    }
}
