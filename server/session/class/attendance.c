#include "server/session/class/attendance.h"

#include "protocol/array.h"
#include "server/session/choice.h"
#include "server/session/class/remote.h"
#include "server/session/lobby.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Attendance {
    Desk desk;
    Standing standing;
    bool stale;        // the standing is
    uint64_t revision; // of the directory that it goes with
    bool teaching_page_open;
    Look look; // with no page if there is none
    Remote remote;
    Buffer band;
    bool band_stale;
    const Page *band_page; // that was on top when the band was written
} Attendance;

static Classroom *classroom_of(const Visit *visit) {
    return visit->setup.services->classroom;
}

static void on_change(void *context) {
    Visit *visit = context;
    visit->attendance->stale = true;
    visit_redraw(visit);
}

void attendance_begin(Visit *visit) {
    Attendance *attendance = visit->attendance = malloc(sizeof *attendance);
    if (attendance == NULL) {
        visit_end(visit, VISIT_NO_MEMORY);
        return;
    }
    *attendance =
        (Attendance){{visit->credential.user, visit->machine, 0, on_change, .context = visit},
                     .stale = true,
                     .remote = {.visit = visit, .viewer = visit->viewer}};
    classroom_arrive(classroom_of(visit), &attendance->desk);
}

void attendance_end(Visit *visit) {
    Attendance *attendance = visit->attendance;
    if (attendance != NULL) {
        remote_go_to(&attendance->remote, "");
        classroom_depart(classroom_of(visit), &attendance->desk);
        lesson_drop_line(classroom_of(visit), visit);
        buffer_free(&attendance->band);
        free(attendance);
        visit->attendance = NULL;
    }
}

Teaching attendance_teaching(const Visit *visit, int64_t class_id) {
    return (Teaching){visit->setup.services, visit->credential.user, class_id, visit};
}

void attendance_teach(Visit *visit, int64_t class_id, bool page_open) {
    visit->attendance->desk.teaches = class_id;
    visit->attendance->teaching_page_open = page_open;
    on_change(visit);
}

static bool may_look(const Teaching *teaching, const Look *look, Error *error) {
    if (look->student == 0) {
        return teaching_own_machine(teaching, look->machine, error) != NULL;
    }
    const ListedMachine *machine = directory_machine(teaching_directory(teaching), look->machine);
    return teaching_student(teaching, look->student, error) != NULL &&
           ((machine != NULL && machine->owner == look->student) ||
            error_set(error, ERROR_BAD_INPUT, "the student no longer has that machine"));
}

bool attendance_look(Visit *visit, const Look *look, Error *error) {
    Attendance *attendance = visit->attendance;
    const Teaching teaching = attendance_teaching(visit, attendance->desk.teaches);
    const int64_t earlier = attendance->look.student;
    const bool looking =
        look != NULL && may_look(&teaching, look, error) &&
        (look->student == 0 ||
         lesson_attend(&teaching, look->student,
                       look->typing ? ATTENTION_TYPING : ATTENTION_WATCHING, false, error));
    attendance->look = looking ? *look : (Look){0};
    if (earlier != 0 && earlier != attendance->look.student) {
        lesson_attend(&teaching, earlier, ATTENTION_NONE, false, &(Error){0});
    }
    remote_go_to(&attendance->remote, attendance->look.machine);
    on_change(visit);
    return looking || look == NULL;
}

bool attendance_look_at(Visit *visit, Look *look, const char *own_machine, Error *error) {
    const Teaching teaching = attendance_teaching(visit, visit->attendance->desk.teaches);
    const ListedMachine *machine = look->student != 0
                                       ? lesson_machine_in_use(&teaching, look->student, error)
                                       : teaching_own_machine(&teaching, own_machine, error);
    snprintf(look->machine, sizeof look->machine, "%s", machine != NULL ? machine->name : "");
    if (machine == NULL || !attendance_look(visit, look, error)) {
        return false;
    }
    if (look->typing && look->student != 0) {
        lesson_lower_hand(&teaching, look->student, error);
    }
    return true;
}

const Look *attendance_current_look(const Visit *visit) {
    return &visit->attendance->look;
}

Seat *attendance_seat(Visit *visit) {
    if (!attendance_covers(visit)) {
        return NULL;
    }
    Seat *seat = &visit->attendance->remote.seat;
    seat_set_may_type(seat, visit->attendance->look.typing);
    return seat;
}

void attendance_type(Visit *visit, Key key) {
    Attendance *attendance = visit->attendance;
    Seat *seat = &attendance->remote.seat;
    if (seat->hosted != NULL) {
        seat_set_may_type(seat, attendance->look.typing);
        visit_type_at(visit, seat, key);
    }
}

static void check_teacher(Visit *visit) {
    Attendance *attendance = visit->attendance;
    const Teaching teaching = attendance_teaching(visit, attendance->desk.teaches);
    Error error;
    if (attendance->teaching_page_open && teaching_class(&teaching, &error) == NULL) {
        visit_close_pages(visit);
        visit_tell(visit, "That class is no longer yours.");
    } else if (attendance->look.page != NULL && !may_look(&teaching, &attendance->look, &error)) {
        visit_pop(visit);
        visit_fail(visit, &error);
    }
}

static const Standing *catch_up(Visit *visit) {
    Attendance *attendance = visit->attendance;
    const uint64_t revision = accounts_revision(visit->setup.services->accounts);
    if (attendance->stale || attendance->revision != revision) {
        const bool was_locked = attendance->standing.locked;
        check_teacher(visit);
        attendance->standing = lesson_standing(classroom_of(visit), attendance->desk.user);
        attendance->revision = revision;
        attendance->stale = false;
        attendance->band_stale = true;
        if (attendance->standing.locked && !was_locked) {
            seat_set_watching(&visit->seat, false); // which ends a transfer
        }
    }
    return &attendance->standing;
}

bool attendance_has_hand_up(const Visit *visit) {
    return visit->attendance != NULL && visit->attendance->standing.hand > 0;
}

bool attendance_may_raise_hand(const Visit *visit) {
    return student_class(visit_user(visit)) != 0 && !attendance_has_hand_up(visit);
}

void attendance_toggle_hand(Visit *visit) {
    lesson_set_hand(classroom_of(visit), visit->credential.user, !attendance_has_hand_up(visit));
    visit_close_pages(visit);
}

// All the menu that a student has while their keys are held back.
static const Choice short_choices[] = {
    ATTENDANCE_HAND_CHOICES,
    {'Q', .label = "Leave", lobby_leave},
};

static void draw_short_menu(Visit *visit, void *state, Screen *screen) {
    (void)state;
    page_begin(screen, "Menu");
    choices_draw(short_choices, ARRAY_LENGTH(short_choices), visit, screen);
    page_prompt(screen, "Enter goes back.");
}

static void press_short_menu(Visit *visit, void *state, Key key) {
    (void)state;
    if (key_goes_back(page_key(key))) {
        visit_pop(visit);
    }
    choices_press(short_choices, ARRAY_LENGTH(short_choices), visit, page_key(key));
}

static const Page short_menu = {draw_short_menu, .press = press_short_menu};

bool attendance_press(Visit *visit, Key key) {
    if (visit->attendance == NULL) {
        return false;
    }
    const Page *page = visit_top_page(visit);
    const Standing *standing = catch_up(visit);
    if (visit_top_page(visit) != page) {
        return true; // it was meant for a page that is gone
    }
    if (page_key(key) == MENU_KEY && standing->unread > 0) {
        lesson_clear_message(classroom_of(visit), visit->credential.user);
        return true;
    }
    const bool kept = standing->locked && page != &short_menu;
    if (kept && page_key(key) == MENU_KEY) {
        buffer_free(&visit->notice);
        visit_push(visit, &short_menu, 0);
    }
    return kept;
}

static void write_student_band(const Standing *standing, const char *menu_key, Buffer *band) {
    static const char *const attentions[] = {[ATTENTION_NONE] = "",
                                             [ATTENTION_WATCHING] = "Your teacher is watching.\n",
                                             [ATTENTION_TYPING] =
                                                 "Your teacher has your keyboard.\n"};
    buffer_printf(band, "%s%s%s%s%s", attentions[standing->attention],
                  standing->on_show ? "The class sees your screen.\n" : "",
                  standing->shown[0] != '\0' ? "Your teacher is showing this.\n" : "",
                  standing->frozen ? "Frozen by your teacher.\n" : "",
                  standing->hand > 0 ? "Your hand is up.\n" : "");
    if (standing->unread > 0) {
        buffer_printf(band, "Teacher: %s\n(%s %s)", standing->message, menu_key,
                      standing->unread > 1 ? "for an earlier message" : "clears this message");
    }
}

static void write_teacher_band(const Visit *visit, Buffer *band) {
    const Attendance *attendance = visit->attendance;
    const Teaching teaching = attendance_teaching(visit, attendance->desk.teaches);
    const Look *look = &attendance->look;
    if (attendance->teaching_page_open && look->page != visit_top_page(visit)) {
        return;
    }
    const Overview overview = lesson_overview(&teaching);
    if (overview.frozen || overview.shown[0] != '\0' || overview.hands > 0) {
        lesson_describe(&teaching, band);
        buffer_append_byte(band, '\n');
    }
    if (look->page != NULL) {
        const User *student = directory_user(visit_directory(visit), look->student);
        buffer_printf(band, "%s %s. %s", look->typing ? "Typing for" : "Watching",
                      student != NULL ? student_name(student) : "the class", look->keys);
    }
}

static void write_band(Visit *visit) {
    Attendance *attendance = visit->attendance;
    Buffer band = {0};
    write_student_band(&attendance->standing, visit_menu_key_name(visit), &band);
    if (attendance->desk.teaches != 0) {
        write_teacher_band(visit, &band);
    }
    if (strcmp(buffer_text(&band), buffer_text(&attendance->band)) != 0) {
        viewer_set_band(visit->viewer, buffer_text(&band));
        const Seat *seat = attendance_covers(visit) ? &attendance->remote.seat : &visit->seat;
        if (seat->hosted != NULL) {
            hosted_wake(seat->hosted);
        }
    }
    buffer_free(&attendance->band);
    attendance->band = band;
    attendance->band_stale = false;
    attendance->band_page = visit_top_page(visit);
}

void attendance_update(Visit *visit) {
    Attendance *attendance = visit->attendance;
    if (attendance == NULL) {
        return;
    }
    const Standing *standing = catch_up(visit);
    const bool looking = attendance->look.page != NULL;
    remote_go_to(&attendance->remote, looking ? attendance->look.machine : standing->shown);
    if (looking && attendance->remote.trouble.text[0] != '\0') {
        visit_fail(visit, &attendance->remote.trouble);
        visit_pop(visit);
    }
    if (attendance->band_stale || attendance->band_page != visit_top_page(visit)) {
        write_band(visit);
    }
    if (!attendance_covers(visit)) {
        seat_set_watching(&attendance->remote.seat, false);
    }
}

void attendance_show(Visit *visit) {
    if (attendance_covers(visit)) {
        seat_set_watching(&visit->attendance->remote.seat, true);
        visit->page_changed = true; // for when it gives the viewer back
    }
}

bool attendance_covers(const Visit *visit) {
    const Attendance *attendance = visit->attendance;
    if (attendance == NULL || attendance->remote.seat.hosted == NULL) {
        return false;
    }
    const Page *page = visit_top_page(visit);
    return attendance->look.page != NULL ? page == attendance->look.page && visit->notice.size == 0
                                         : page != &short_menu;
}

bool attendance_waits(const Visit *visit) {
    const Attendance *attendance = visit->attendance;
    return attendance != NULL && attendance->look.page != NULL && attendance->remote.starting;
}

bool attendance_locks(const Visit *visit) {
    return visit->attendance != NULL && visit->attendance->standing.locked;
}
