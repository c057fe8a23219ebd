#include "server/session/visit.h"

#include "server/clock.h"
#include "server/log.h"
#include "server/session/bbs_call.h"
#include "server/session/class/attendance.h"
#include "server/session/home.h"
#include "server/session/menu.h"
#include "server/session/passage.h"
#include "terminal/native/keys.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

// So many keys may wait for a guest that is not reading, with the menu key still seen behind them.
enum { MAX_WAITING_KEYS = 64 << 10, MAX_HELD_KEYS = 4 << 10 };

const char VISIT_NO_MEMORY[] = "Sorry, the server is out of memory.";

static const uint64_t HABITUAL_ENTER_NS = SECOND_NS;
static const char KEYPAD_HINT[] = " # is Enter, *02 Esc, *00 page again";

const Directory *visit_directory(const Visit *visit) {
    return accounts_directory(visit->setup.services->accounts);
}

const User *visit_user(const Visit *visit) {
    const int64_t id = visit->credential.user;
    return id != 0 ? directory_user(visit_directory(visit), id) : NULL;
}

bool visit_is_viewdata(const Visit *visit) {
    return visit->setup.terminal == VIEWER_VIEWDATA;
}

const char *visit_menu_key_name(const Visit *visit) {
    return visit_is_viewdata(visit) ? VIEWDATA_MENU_KEY_NAME : MENU_KEY_NAME;
}

static void on_timer(uv_timer_t *timer);

void visit_hear(Visit *visit) {
    visit->heard_ms = uv_now(visit->wake_timer.loop);
}

// To pass the lobby, or else for a guest to send something; 0 for none.
static uint64_t deadline_of(const Visit *visit) {
    if (visit->wait != NULL) {
        return 0; // the last of a crowd that logs in may wait long for their hash
    }
    const Config *config = visit->setup.services->config;
    const bool may_idle = visit->ended || visit->credential.user != 0 || config == NULL ||
                          config->guest_idle_time_ms == 0;
    return visit->deadline_ms != 0 || may_idle ? visit->deadline_ms
                                               : visit->heard_ms + config->guest_idle_time_ms;
}

static void set_timer(Visit *visit) {
    const uint64_t now = uv_now(visit->wake_timer.loop);
    const uint64_t deadline = deadline_of(visit);
    uv_timer_stop(&visit->wake_timer);
    if (visit->woken || deadline != 0) {
        const bool due = visit->woken || deadline <= now;
        uv_timer_start(&visit->wake_timer, on_timer, due ? 0 : deadline - now, 0);
    }
}

static void on_timer(uv_timer_t *timer) {
    Visit *visit = timer->data;
    const uint64_t deadline = deadline_of(visit);
    if (deadline != 0 && deadline <= uv_now(timer->loop)) {
        const bool in_lobby = visit->deadline_ms != 0;
        log_event("%s: %s", visit->setup.peer.text,
                  in_lobby ? "did not pass the lobby in time" : "was idle for too long");
        visit_end(visit, in_lobby
                             ? "Sorry, your time in the lobby is up. Please call again."
                             : "Sorry, you have typed nothing for too long. Please call again.");
    }
    visit_update(visit);
    visit->woken = false;
    set_timer(visit);
    visit->setup.on_progress(visit->setup.context);
}

void visit_redraw(Visit *visit) {
    visit->revision++;
    visit->page_changed = true;
    if (!visit->woken) {
        visit->woken = true;
        set_timer(visit);
    }
}

void visit_set_deadline(Visit *visit, bool counting) {
    visit->deadline_ms =
        counting ? uv_now(visit->wake_timer.loop) + visit->setup.services->config->lobby_time_ms
                 : 0;
    set_timer(visit);
}

// They may be a password.
void visit_drop_keys(Visit *visit) {
    if (visit->held_keys.bytes != NULL) {
        explicit_bzero(visit->held_keys.bytes, visit->held_keys.capacity);
    }
    buffer_free(&visit->held_keys);
}

void visit_tell(Visit *visit, const char *format, ...) {
    char text[640];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    buffer_free(&visit->notice);
    buffer_append_text(&visit->notice, text);
    visit->notice_is_failure = false;
    visit_redraw(visit);
}

void visit_fail(Visit *visit, const Error *failure) {
    visit_drop_keys(visit);
    visit_tell(visit, "Sorry, %s.", failure->text);
    visit->notice_is_failure = true;
}

void visit_end(Visit *visit, const char *farewell) {
    if (visit->ended) {
        return;
    }
    visit->ended = true;
    visit_set_deadline(visit, false);
    passage_leave_machine(visit);
    attendance_end(visit);
    visit_drop_keys(visit);
    viewer_end(visit->viewer);
    if (farewell != NULL) {
        viewer_say(visit->viewer, farewell);
        visit_tell(visit, "%s", farewell);
    }
}

void visit_skip_enter(Visit *visit) {
    visit->skip_enter_until_ns = uv_hrtime() + HABITUAL_ENTER_NS;
}

bool visit_skips_enter(Visit *visit, Key key) {
    const bool skip = page_key(key) == KEY_ENTER && uv_hrtime() < visit->skip_enter_until_ns;
    visit->skip_enter_until_ns = 0;
    return skip;
}

bool visit_waiting(const Visit *visit) {
    return visit->wait != NULL || attendance_waits(visit) ||
           (visit->leasing && visit->seat.hosted == NULL);
}

static bool on_machine(const Visit *visit) {
    return visit->seat.hosted != NULL && visit->pages == NULL && visit->notice.size == 0 &&
           !attendance_covers(visit);
}

static bool notice_is_a_page(const Visit *visit) {
    return visit->notice.size > 0 &&
           (visit->pages == NULL || !visit_top_page(visit)->takes_notices);
}

void visit_type(Visit *visit, Key key) {
    visit_type_at(visit, &visit->seat, key);
}

void visit_type_at(Visit *visit, Seat *seat, Key key) {
    if (visit->setup.terminal == VIEWER_NATIVE && hosted_model(seat->hosted) != MODEL_C) {
        key = native_key_for_tm((uint8_t)(key - KEY_RAW));
    }
    if (!seat_type(seat, key)) {
        visit_end(visit, VISIT_NO_MEMORY);
    }
}

static void press_on_machine(Visit *visit, Key key) {
    const bool skip = visit_skips_enter(visit, key);
    if (visit->seat.may_type) {
        visit->hint = NULL;
    }
    if (page_key(key) == MENU_KEY) {
        menu_open(visit);
    } else if (!skip) {
        visit_type(visit, key);
    }
}

static void press(Visit *visit, Key key) {
    if (attendance_press(visit, key)) {
        return;
    }
    if (on_machine(visit)) {
        press_on_machine(visit, key);
        return;
    }
    visit->page_changed = true;
    if (!notice_is_a_page(visit)) {
        buffer_free(&visit->notice);
        visit_top_page(visit)->press(visit, visit_top_state(visit), key);
    } else if (page_key(key) == KEY_ENTER || page_key(key) == KEY_ESCAPE) {
        buffer_free(&visit->notice);
    }
}

// A user who is nowhere else is at their list of machines.
static bool ready_for_keys(Visit *visit) {
    if (!visit_waiting(visit) && visit->pages == NULL && visit->seat.hosted == NULL) {
        home_open(visit);
    }
    return !visit->ended && !visit_waiting(visit);
}

static void press_held_keys(Visit *visit) {
    Buffer *held = &visit->held_keys;
    size_t used = 0;
    while (ready_for_keys(visit) && used < held->size) {
        Key key;
        memcpy(&key, held->bytes + used, sizeof key);
        used += sizeof key;
        press(visit, key);
    }
    if (used < held->size) {
        buffer_consume(held, used);
    } else {
        visit_drop_keys(visit);
    }
}

static void draw(Visit *visit, Screen *screen) {
    if (notice_is_a_page(visit)) {
        page_begin(screen, "Message");
        page_paragraph(screen, buffer_text(&visit->notice));
        page_prompt(screen, "Enter goes on.");
        return;
    }
    if (visit->pages != NULL) {
        visit_top_page(visit)->draw(visit, visit_top_state(visit), screen);
    } else {
        page_begin(screen, "");
    }
    if (visit_waiting(visit) || visit->notice.size > 0) {
        page_footnote(screen, visit_waiting(visit) ? "One moment..." : buffer_text(&visit->notice));
    }
}

void visit_press(Visit *visit, const Key *keys, size_t count) {
    visit_hear(visit);
    buffer_append(&visit->held_keys, keys, count * sizeof *keys);
    if (visit->held_keys.failed) {
        visit_end(visit, VISIT_NO_MEMORY);
    }
}

static void show_wide_page(Visit *visit) {
    Frame frame;
    frame_clear(&frame, viewer_window(visit->viewer));
    visit_top_page(visit)->draw_wide(visit, visit_top_state(visit), &frame);
    viewer_show_frame(visit->viewer, &frame);
}

void visit_update(Visit *visit) {
    press_held_keys(visit);
    attendance_update(visit);
    visit_free_closed_pages(visit);
    const char *page_hint =
        visit_is_viewdata(visit) && !attendance_covers(visit) ? KEYPAD_HINT : NULL;
    viewer_set_hint(visit->viewer, on_machine(visit) ? visit->hint : page_hint);
    seat_set_watching(&visit->seat, on_machine(visit));
    attendance_show(visit);
    if (visit->ended || on_machine(visit) || attendance_covers(visit) ||
        visit->setup.terminal == VIEWER_WEB || bbs_call_has_terminal(visit) ||
        !(visit->page_changed || viewer_needs_update(visit->viewer))) {
        return;
    }
    visit->page_changed = false;
    if (visit->pages != NULL && visit_top_page(visit)->draw_wide != NULL &&
        !notice_is_a_page(visit)) {
        show_wide_page(visit);
        return;
    }
    Screen screen;
    draw(visit, &screen);
    viewer_show(visit->viewer, &screen, NULL);
}

Seat *visit_seat_in_view(Visit *visit) {
    return on_machine(visit) ? &visit->seat : attendance_seat(visit);
}

void visit_show_afresh(Visit *visit) {
    visit_update(visit);
    Seat *other = attendance_seat(visit);
    seat_set_watching(other != NULL ? other : &visit->seat, false);
    viewer_start_over(visit->viewer);
}

bool visit_wants_keys(Visit *visit) {
    // A menu that opened just as the queue filled must still get its answer.
    const size_t limit = on_machine(visit) ? MAX_WAITING_KEYS : 2 * MAX_WAITING_KEYS;
    return !visit->ended && (attendance_locks(visit) || seat_unread_keys(&visit->seat) < limit) &&
           visit->held_keys.size / sizeof(Key) < MAX_HELD_KEYS && bbs_call_has_room(visit);
}

bool visit_busy(Visit *visit) {
    return visit_waiting(visit) || (!attendance_locks(visit) && seat_unread_keys(&visit->seat) > 0);
}

bool visit_init(Visit *visit, const VisitSetup *setup) {
    Viewer *viewer = viewer_create(setup->terminal);
    if (viewer == NULL) {
        return false;
    }
    *visit = (Visit){.setup = *setup,
                     .viewer = viewer,
                     .seat.watch = {viewer, setup->on_progress, .context = setup->context}};
    uv_timer_init(pool_loop(setup->services->pool), &visit->wake_timer);
    visit->wake_timer.data = visit;
    visit_hear(visit);
    passage_begin(visit);
    visit_update(visit);
    return true;
}

void visit_free(Visit *visit) {
    passage_leave_machine(visit);
    attendance_end(visit);
    if (visit->credential.user != 0) {
        accounts_depart(&visit->presence);
    }
    visit_free_closed_pages(visit);
    visit_drop_keys(visit);
    buffer_free(&visit->notice);
    viewer_destroy(visit->viewer);
    uv_timer_stop(&visit->wake_timer);
}
