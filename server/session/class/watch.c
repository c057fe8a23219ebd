#include "server/session/class/watch.h"

#include "server/session/choice.h"

typedef struct {
    Lectern *lectern;
    Look look;
} Watching;

static void draw(Visit *visit, void *state, Screen *screen) {
    (void)visit;
    page_begin(screen, ((const Watching *)state)->look.machine);
}

static void press(Visit *visit, void *state, Key key);

static void on_closed(void *state) {
    attendance_look(((Watching *)state)->lectern->visit, NULL, &(Error){0});
}

static const Page page = {draw, press, .on_closed = on_closed};

static void look_at(Watching *watching, int64_t student, bool typing) {
    Lectern *lectern = watching->lectern;
    Look *look = &watching->look;
    Error error;
    const char *way_back = visit_is_viewdata(lectern->visit) ? VIEWDATA_MENU_KEY_NAME " goes back"
                                                             : MENU_KEY_NAME " goes back";
    *look = (Look){&page, student, .typing = typing,
                   .keys = typing ? way_back : "K keyboard, arrows, Esc"};
    if (!attendance_look_at(lectern->visit, look, lectern->machine, &error)) {
        visit_pop(lectern->visit);
        visit_fail(lectern->visit, &error);
    }
}

static void press(Visit *visit, void *state, Key key) {
    Watching *watching = state;
    Lectern *lectern = watching->lectern;
    const Key command = lectern_key(visit, key);
    if (command != MENU_KEY && watching->look.typing) {
        attendance_type(visit, key);
    } else if (command == MENU_KEY || command == 'Q' || key_goes_back(command)) {
        visit_pop(visit);
    } else if (command == 'K') {
        look_at(watching, watching->look.student, true);
    } else if (command >= KEY_UP && command <= KEY_RIGHT) {
        lectern_step(lectern, command == KEY_UP || command == KEY_LEFT ? -1 : 1);
        look_at(watching, lectern->chosen, false);
    }
}

static void open_page(Lectern *lectern, int64_t student, bool typing) {
    Watching *watching = visit_push(lectern->visit, &page, sizeof *watching);
    if (watching != NULL) {
        watching->lectern = lectern;
        look_at(watching, student, typing);
    }
}

void watch_student(Lectern *lectern, bool typing) {
    open_page(lectern, lectern->chosen, typing);
}

void watch_own_machine(Lectern *lectern) {
    open_page(lectern, 0, true);
}
