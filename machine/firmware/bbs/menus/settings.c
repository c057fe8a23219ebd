#include "base/users.h"
#include "menus/menus.h"
#include "node/call.h"
#include "talk/input.h"
#include "talk/menu.h"
#include "talk/output.h"

#include <string.h>

enum { PASSWORD_TRIES = 3, FEWEST_ROWS = 8, MOST_ROWS = 200 };

void apply_settings(void) {
    output_has_colour = user.flags & BBS_USER_ANSI;
    output_columns = status.columns == NARROW ? NARROW : user.columns;
    output_rows = user.rows;
}

void complain_of_answer(void) {
    say(RED "Sorry, %s." PLAIN "\n", answer.text);
}

bool ask_password(const char *question, char *password) {
    say(YELLOW "%s" PLAIN " ", question);
    if (!input_line(password, BBS_PASSWORD_SIZE, INPUT_PASSWORD)) {
        complain("That is too long for a password.");
        return false;
    }
    return password[0] != '\0';
}

bool ask_new_hash(uint8_t kind) {
    static char again[BBS_PASSWORD_SIZE];
    for (uint8_t tries = 0; tries < PASSWORD_TRIES; tries++) {
        if (!ask_password("Choose a password:", request.password)) {
            return false;
        }
        ask_password("Once more:", again);
        const bool same = strcmp(again, request.password) == 0;
        memset(again, 0, sizeof again);
        if (!same) {
            complain("The two differ.");
        } else if (call_ask(kind)) {
            return true;
        } else {
            complain_of_answer();
        }
    }
    return false;
}

static void store_and_show(void) {
    user_end_change(NULL);
    apply_settings();
    say("Colour is " GREEN "%s" PLAIN ", with %u columns and ", output_has_colour ? "on" : "off",
        (uint16_t)user.columns);
    say(user.rows != 0 ? "a pause every %u rows.\n" : "no pauses.\n", (uint16_t)user.rows);
}

static void switch_colour(void) {
    user_begin_change();
    user.flags ^= BBS_USER_ANSI;
    store_and_show();
}

static void switch_width(void) {
    user_begin_change();
    user.columns = user.columns == WIDE ? NARROW : WIDE;
    store_and_show();
}

static void set_rows(void) {
    const char *reply = menu_argument("Rows (0 for no pauses):");
    const uint32_t rows = number_in(reply);
    if (strcmp(reply, "0") != 0 && (rows < FEWEST_ROWS || rows > MOST_ROWS)) {
        complain("Give 0, or 8 to 200.");
        return;
    }
    user_begin_change();
    user.rows = rows;
    store_and_show();
}

static void change_password(void) {
    strcpy(request.name, user.name);
    if (!ask_password("Your password now:", request.password)) {
        return;
    }
    if (!call_ask(BBS_ASK_LOGIN)) {
        complain_of_answer();
    } else if (ask_new_hash(BBS_ASK_NEW_HASH)) {
        user_begin_change();
        strncpy(user.hash, answer.text, sizeof user.hash - 1);
        tell_outcome(user_end_change(NULL), "Your password is changed.");
    }
}

void settings_menu(void) {
    static const MenuItem items[] = {
        {'C', "Colour on or off", switch_colour}, {'W', "Width: 40 or 80 columns", switch_width},
        {'R', "Rows between pauses", set_rows},   {'P', "Password", change_password},
        {'Q', "Quit to the main menu"},           {0},
    };
    menu_run("Settings", "Changing settings", items);
}
