#include "base/messages.h"
#include "base/users.h"
#include "menus/menus.h"
#include "node/call.h"
#include "talk/input.h"
#include "talk/menu.h"
#include "talk/output.h"

#include <string.h>

void tell_outcome(Problem problem, const char *success) {
    say(problem != NULL ? RED "%s" PLAIN "\n" : GREEN "%s" PLAIN "\n",
        problem != NULL ? problem : success);
}

// A bulletin's first line is its title. Returns false if there is no such bulletin.
static bool list_bulletin(uint8_t index, bool shown) {
    static char start[BBS_BLOCK_SIZE + 1];
    disk_read(BBS_TEXT_BLOCK(BBS_TEXT_BULLETIN + index), start, 1);
    char *end = start;
    for (const char *at = start; *at != '\0' && *at != '\n'; at++) {
        *end = *at;
        end += *at >= ' ';
    }
    const bool exists = end > start;
    *end = '\0';
    if (exists && shown) {
        say(GREEN "%2u" PLAIN " %s\n", (uint16_t)(index + 1), start);
    }
    return exists;
}

static void read_bulletins(void) {
    call_report(NULL, "Reading bulletins");
    for (;;) {
        say_heading("Bulletins");
        for (uint8_t index = 0; index < BBS_BULLETINS; index++) {
            list_bulletin(index, true);
        }
        const uint32_t number = number_in(menu_argument("Which (Enter for none)?"));
        if (number == 0) {
            return;
        }
        if (number > BBS_BULLETINS || !list_bulletin(number - 1, false)) {
            complain("There is none with that number.");
        } else {
            say("\n");
            say_text(BBS_TEXT_BULLETIN + (uint8_t)number - 1);
            output_stopped = false;
        }
    }
}

static void show_who_is_on(void) {
    static BbsPresence presence;
    say_heading("Who is on");
    for (uint8_t line = 0; line < status.lines; line++) {
        disk_read(BBS_PRESENCE_BLOCK(line), &presence, 1);
        say(presence.doing[0] == '\0' ? "%2u (free)\n"
            : output_columns == WIDE  ? "%2u " WHITE "%24s" PLAIN "%s\n"
                                      : "%2u " WHITE "%s" PLAIN " %s\n",
            (uint16_t)(line + 1), presence.name, presence.doing);
    }
}

static void list_users(void) {
    say_heading("Users, and their last calls");
    header_read();
    for (uint16_t slot = 0; slot < header.users.slots && !output_stopped; slot++) {
        if (user_read(slot)) {
            say(other.last_call.year != 0 ? WHITE "%22s" PLAIN " %t" : WHITE "%22s" PLAIN " never",
                other.name, &other.last_call);
            say(other.flags & BBS_USER_SYSOP    ? " (sysop)\n"
                : other.flags & BBS_USER_LOCKED ? " (locked)\n"
                                                : "\n");
        }
    }
}

static void comment_to_sysop(void) {
    write_mail("sysop");
}

static void tell_what_is_new(void) {
    uint16_t posts = 0;
    messages_count();
    for (uint8_t board = 1; board <= BBS_BOARDS; board++) {
        posts += setup.boards[board - 1].name[0] != '\0' ? message_counts[board].unread : 0;
    }
    say("New messages: " WHITE "%u" PLAIN ". New mail: " WHITE "%u" PLAIN ".\n", posts,
        message_counts[BBS_MAIL].unread);
}

void main_menu(void) {
    static const MenuItem items[] = {
        {'N', "New since your last call", read_all_new},
        {'M', "Message boards", boards_menu},
        {'P', "Private mail", mail_menu},
        {'F', "Files", files_menu},
        {'B', "Bulletins", read_bulletins},
        {'W', "Who is on", show_who_is_on},
        {'U', "User list", list_users},
        {'C', "Comment to the sysop", comment_to_sysop},
        {'S', "Settings", settings_menu},
        {'X', "Sysop menu", sysop_menu, true},
        {'G', "Goodbye"},
        {0},
    };
    say_text(BBS_TEXT_NEWS);
    output_stopped = false;
    tell_what_is_new();
    menu_run("Main menu", "At the main menu", items);
}
