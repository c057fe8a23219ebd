#include "base/users.h"
#include "menus/menus.h"
#include "node/call.h"
#include "talk/input.h"
#include "talk/output.h"

#include <ctype.h>
#include <string.h>

enum { LOGIN_TRIES = 3, USUAL_ROWS = 24 };

#define SYSOP_SECONDS (24UL * 3600)

static uint32_t entered_at;

static bool is_word_new(const char *name) {
    return toupper(name[0]) == 'N' && toupper(name[1]) == 'E' && toupper(name[2]) == 'W' &&
           name[3] == '\0';
}

// Asks only if the name that `user` has will not do.
static bool choose_name(void) {
    for (;;) {
        if (user.name[0] == '\0' && !ask("Choose a name:", user.name, sizeof user.name)) {
            return false;
        }
        const Problem problem = user_check_name(user.name);
        if (problem == NULL) {
            return true;
        }
        complain(problem);
        memset(user.name, 0, sizeof user.name);
    }
}

static bool has_room(void) {
    const Problem problem = user_check_room();
    if (problem != NULL) {
        complain(problem);
    }
    return problem == NULL;
}

static bool sign_up(const char *name) {
    memset(&user, 0, sizeof user);
    strcpy(user.name, name);
    if (!has_room()) {
        return false;
    }
    say_text(BBS_TEXT_NEW_USER);
    if (!choose_name() || !ask_new_hash(BBS_ASK_FIRST_HASH)) {
        return false;
    }
    strncpy(user.hash, answer.text, sizeof user.hash - 1);
    user.flags = ask_yes("ANSI colour?", status.columns != 0) ? BBS_USER_ANSI : 0;
    user.columns = WIDE;
    user.rows = USUAL_ROWS;
    while (user_add() != NULL) { // somebody else was quicker
        if (!has_room() || !choose_name()) {
            return false;
        }
    }
    return true;
}

// The record is read first, so that the one who enters is the one whose password was checked.
static bool check_password(uint16_t slot) {
    strcpy(request.name, other.name);
    if (!ask_password("Password:", request.password)) {
        return false;
    }
    if (!call_ask(BBS_ASK_LOGIN)) {
        complain_of_answer();
        return false;
    }
    user_enter(slot);
    return true;
}

static void identify(void) {
    char name[BBS_NAME_SIZE];
    for (uint8_t tries = 0; tries < LOGIN_TRIES;) {
        say("\n");
        if (!ask("Your name (or NEW):", name, sizeof name)) {
            continue;
        }
        const uint16_t slot = user_find(name);
        if (slot != NO_SLOT) {
            if (check_password(slot)) {
                return;
            }
        } else if (is_word_new(name)
                       ? sign_up("")
                       : ask_yes("That name is new here. Sign up?", true) && sign_up(name)) {
            return;
        }
        tries++;
    }
    call_end("That was the last try.");
}

static uint32_t seconds_allowed(void) {
    const uint32_t used = user.today.seconds;
    if (user_is_sysop()) {
        return SYSOP_SECONDS;
    }
    if (used >= setup.day_seconds) {
        call_end("You have used up your time for today. Please call again tomorrow.");
    }
    return setup.day_seconds - used < setup.call_seconds ? setup.day_seconds - used
                                                         : setup.call_seconds;
}

void log_in(void) {
    static BbsStamp last_call;
    identify();
    entered_at = status.seconds;
    user_refresh();
    call_allow(seconds_allowed());
    user_begin_change();
    memcpy(&last_call, &user.last_call, sizeof last_call);
    memcpy(&user.last_call, &status.now, sizeof last_call);
    user.calls += user.calls < UINT16_MAX;
    header.calls++;
    user_end_change(NULL);

    call_report(user.name, "Arriving");
    apply_settings();
    say("\nHello, " WHITE "%s" PLAIN ". You are caller %l.\n", user.name, header.calls);
    if (last_call.year != 0) {
        say("Your last call was on %t.\n", &last_call);
    }
}

void log_out(void) {
    user_begin_change();
    user.today.seconds += status.seconds - entered_at;
    user_end_change(NULL);
}
