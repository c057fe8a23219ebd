#include "server/web/podium.h"

#include "server/classroom/wall.h"
#include "server/session/class/attendance.h"
#include "server/session/class/remote.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    uint32_t student;
    Remote remote;
    Error trouble; // with finding their machine
} Brick;

struct Podium {
    Tab *tab;
    Teaching teaching;
    Brick *wall[WALL_MOST_TILES];
    size_t count;
};

static void clear_wall(Podium *podium) {
    while (podium->count > 0) {
        Brick *brick = podium->wall[--podium->count];
        remote_go_to(&brick->remote, "");
        viewer_destroy(brick->remote.viewer);
        free(brick);
    }
}

static void on_closed(void *state) {
    Podium *podium = state;
    clear_wall(podium);
    podium->tab->podium = NULL;
    attendance_teach(&podium->tab->visit, podium->teaching.class_id, false);
}

static void on_look_closed(void *state) {
    attendance_look(*(Visit **)state, NULL, &(Error){0});
}

static const Page class_page = {.on_closed = on_closed};
static const Page look_page = {.on_closed = on_look_closed};

bool podium_open(Tab *tab, int64_t class_id, Error *error) {
    Visit *visit = &tab->visit;
    const Teaching teaching = attendance_teaching(visit, class_id);
    if (teaching_class(&teaching, error) == NULL) {
        return false;
    }
    visit_close_pages(visit);
    tab->podium = visit_push(visit, &class_page, sizeof(Podium));
    if (tab->podium == NULL) {
        return error_no_memory(error);
    }
    *tab->podium = (Podium){.tab = tab, .teaching = teaching};
    tab->class_id = class_id;
    attendance_teach(visit, class_id, true);
    return true;
}

static bool add_brick(Podium *podium, uint32_t student, Error *error) {
    if (teaching_student(&podium->teaching, student, error) == NULL) {
        return false;
    }
    for (size_t i = 0; i < podium->count; i++) {
        if (podium->wall[i]->student == student) {
            return true;
        }
    }
    Brick *brick = malloc(sizeof *brick);
    Viewer *viewer = brick != NULL ? viewer_create(VIEWER_WALL) : NULL;
    if (viewer == NULL) {
        free(brick);
        return error_no_memory(error);
    }
    *brick = (Brick){student, .remote = {.visit = &podium->tab->visit, .viewer = viewer}};
    podium->wall[podium->count++] = brick;
    return true;
}

bool podium_set_wall(Podium *podium, const Buffer *students, Error *error) {
    if (students->size > WALL_MOST_TILES * sizeof(uint32_t)) {
        return error_set(error, ERROR_BAD_INPUT, "the wall has %d screens at most",
                         WALL_MOST_TILES);
    }
    clear_wall(podium);
    for (size_t at = 0; at < students->size; at += sizeof(uint32_t)) {
        uint32_t student;
        memcpy(&student, students->bytes + at, sizeof student);
        if (!add_brick(podium, student, error)) {
            return false;
        }
    }
    return true;
}

bool podium_watch(Podium *podium, int64_t student, const char *own_machine, bool typing,
                  Error *error) {
    Visit *visit = &podium->tab->visit;
    visit_pop_to(visit, &class_page);
    if (student == 0 && own_machine == NULL) {
        return true;
    }
    Visit **state = visit_push(visit, &look_page, sizeof(Visit *));
    if (state == NULL) {
        return error_no_memory(error);
    }
    *state = visit;
    Look look = {&look_page, student, .typing = typing, .keys = ""};
    if (!attendance_look_at(visit, &look, own_machine, error)) {
        visit_pop(visit);
        return false;
    }
    return true;
}

void podium_update(Podium *podium) {
    for (size_t i = 0; podium != NULL && i < podium->count; i++) {
        Brick *brick = podium->wall[i];
        brick->trouble.text[0] = '\0';
        const ListedMachine *machine =
            lesson_machine_in_use(&podium->teaching, brick->student, &brick->trouble);
        remote_go_to(&brick->remote, machine != NULL ? machine->name : "");
        seat_set_watching(&brick->remote.seat, brick->remote.seat.hosted != NULL);
    }
}

void podium_send_wall(Podium *podium) {
    for (size_t i = 0; podium != NULL && i < podium->count; i++) {
        tab_send_screen(podium->tab, podium->wall[i]->student, podium->wall[i]->remote.viewer);
    }
}

void podium_show_afresh(Podium *podium) {
    for (size_t i = 0; podium != NULL && i < podium->count; i++) {
        seat_set_watching(&podium->wall[i]->remote.seat, false);
        viewer_start_over(podium->wall[i]->remote.viewer);
    }
}

const char *podium_trouble(const Podium *podium, int64_t student) {
    for (size_t i = 0; podium != NULL && i < podium->count; i++) {
        const Brick *brick = podium->wall[i];
        if (brick->student == student) {
            return brick->trouble.text[0] != '\0' ? brick->trouble.text
                                                  : brick->remote.trouble.text;
        }
    }
    return "";
}
