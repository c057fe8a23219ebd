#include "server/session/menu.h"

#include "protocol/array.h"
#include "server/session/choice.h"
#include "server/session/class/classes.h"
#include "server/session/help.h"
#include "server/session/lobby.h"
#include "server/session/login.h"
#include "server/session/media_menu.h"
#include "server/session/passage.h"
#include "server/session/sharing.h"
#include "server/session/snapshots.h"

#include <stdio.h>

static const struct {
    double speed;
    const char *name;
} speeds[] = {
    {1, "real"},
    {2, "twice as fast"},
    {10, "ten times as fast"},
    {SPEED_MAX, "max"},
};

bool menu_offers_speed(double speed) {
    bool offered = false;
    for (size_t i = 0; i < ARRAY_LENGTH(speeds); i++) {
        offered = offered || speeds[i].speed == speed;
    }
    return offered;
}

void menu_prompt(Screen *screen) {
    page_prompt(screen, "Enter goes back to the machine.");
}

Key menu_key(Visit *visit, Key key) {
    if (key_goes_back(page_key(key))) {
        visit_close_pages(visit);
    }
    return page_key(key);
}

static void reset(Visit *visit) {
    hosted_reset(visit->seat.hosted);
    visit_close_pages(visit);
}

static bool has_drives(const Visit *visit) {
    return hosted_shelf(visit->seat.hosted)->has_drives;
}

static bool has_tape_drive(const Visit *visit) {
    return hosted_shelf(visit->seat.hosted)->has_tape_drive;
}

static void draw_speed(Visit *visit, void *state, Screen *screen) {
    (void)state;
    page_begin(screen, "Speed");
    for (size_t i = 0; i < ARRAY_LENGTH(speeds); i++) {
        page_choice(screen, (char)('1' + i), "%s%s", speeds[i].name,
                    speeds[i].speed == hosted_speed(visit->seat.hosted) ? " (now)" : "");
    }
    menu_prompt(screen);
}

static void press_speed(Visit *visit, void *state, Key key) {
    (void)state;
    key = menu_key(visit, key);
    if (key - '1' < ARRAY_LENGTH(speeds)) {
        hosted_set_speed(visit->seat.hosted, speeds[key - '1'].speed);
        visit_close_pages(visit);
    }
}

static void open_speed(Visit *visit) {
    static const Page page = {draw_speed, press_speed, .needs = ACCESS_TYPE};
    visit_push(visit, &page, 0);
}

static void describe_speed(const Visit *visit, char *now, size_t size) {
    const double speed = hosted_speed(visit->seat.hosted);
    if (speed == SPEED_MAX || speed == 1) {
        snprintf(now, size, "%s", speed == 1 ? "real" : "max");
    } else {
        snprintf(now, size, "%g times real", speed);
    }
}

static bool is_ansi(const Visit *visit) {
    return visit->setup.terminal == VIEWER_ANSI;
}

static void switch_charset(Visit *visit) {
    const bool unicode = viewer_charset(visit->viewer) == CHARSET_UNICODE;
    viewer_set_charset(visit->viewer, unicode ? CHARSET_ASCII : CHARSET_UNICODE);
    visit->charset_chosen = true;
    visit_close_pages(visit);
}

static void describe_charset(const Visit *visit, char *now, size_t size) {
    snprintf(now, size, "%s", viewer_charset(visit->viewer) == CHARSET_UNICODE ? "UTF-8" : "ASCII");
}

static bool is_model_c(const Visit *visit) {
    return hosted_model(visit->seat.hosted) == MODEL_C;
}

// A terminal sends LF for Ctrl-J, and that is one of the forms of Enter.
static void send_control_j(Visit *visit) {
    visit_close_pages(visit);
    visit_type(visit, KEY_RAW + '\n');
}

static void draw_help(Visit *visit, void *state, Screen *screen) {
    (void)state;
    help_draw(hosted_model(visit->seat.hosted), visit->setup.terminal, screen);
    menu_prompt(screen);
}

static void press_help(Visit *visit, void *state, Key key) {
    (void)state;
    menu_key(visit, key);
    visit_pop(visit);
}

static void open_help(Visit *visit) {
    static const Page page = {draw_help, press_help, .needs = ACCESS_WATCH};
    visit_push(visit, &page, 0);
}

static bool is_user(const Visit *visit) {
    return visit->credential.user != 0;
}

static const Choice choices[] = {
    {'R', ACCESS_TYPE, "Reset", .choose = reset},
    {'D', ACCESS_TYPE, "Change disk", media_menu_open_drives, .offered = has_drives},
    {'T', ACCESS_TYPE, "Tape", media_menu_open_tape, .offered = has_tape_drive},
    {'S', ACCESS_TYPE, "Speed", open_speed, .describe = describe_speed},
    {'U', ACCESS_WATCH, "UTF-8 or ASCII", switch_charset, is_ansi, describe_charset},
    {'J', ACCESS_TYPE, "Type Ctrl-J", send_control_j, .offered = is_model_c},
    {'V', ACCESS_MANAGE, "Snapshots: save or go back", .choose = snapshots_open},
    {'A', ACCESS_MANAGE, "Allow others to watch or type", .choose = sharing_open},
    {'M', ACCESS_WATCH, "Your machines", passage_to_home, .offered = is_user},
    CLASS_CHOICES,
    {'P', ACCESS_WATCH, "Change your password", login_change_password, .offered = is_user},
    {'H', ACCESS_WATCH, "Help", .choose = open_help},
    {'?', .choose = open_help},
    {'Q', .label = "Leave", lobby_leave},
    {'L', .choose = lobby_leave},
};

static void draw(Visit *visit, void *state, Screen *screen) {
    (void)state;
    char title[REGISTRY_NAME_SIZE + 16];
    snprintf(title, sizeof title, "Menu%s%s", visit->leasing ? " of " : "", visit->machine);
    page_begin(screen, title);
    if (visit_is_viewdata(visit)) {
        choices_draw_numbered(choices, ARRAY_LENGTH(choices), visit, screen);
    } else {
        choices_draw(choices, ARRAY_LENGTH(choices), visit, screen);
    }
    page_gap(screen);
    if (visit->seat.may_type) {
        page_line(screen,
                  visit_is_viewdata(visit) ? "%s again sends Ctrl-backslash."
                                           : "%s again sends that key.",
                  visit_menu_key_name(visit));
    } else {
        page_line(screen, "You may only watch this machine.");
    }
    menu_prompt(screen);
}

static void press(Visit *visit, void *state, Key key) {
    (void)state;
    if (page_key(key) == MENU_KEY) {
        visit_close_pages(visit);
        visit_type(visit, key);
    } else if (visit_is_viewdata(visit) && key >= '0' && key <= '9') {
        choices_press_number(choices, ARRAY_LENGTH(choices), visit, key);
    } else {
        choices_press(choices, ARRAY_LENGTH(choices), visit, menu_key(visit, key));
    }
}

void menu_open(Visit *visit) {
    static const Page page = {draw, press, .needs = ACCESS_WATCH};
    visit_push(visit, &page, 0);
}
