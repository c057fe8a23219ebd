#include "base/messages.h"
#include "base/users.h"
#include "menus/menus.h"
#include "node/call.h"
#include "talk/input.h"
#include "talk/menu.h"
#include "talk/output.h"

#include <string.h>

static uint8_t board;
static char board_name[sizeof setup.boards[0].name];
static uint32_t shown; // the number of the message that was shown last

static void go_to(uint8_t number) {
    board = number;
    strcpy(board_name, number == BBS_MAIL ? "Private mail" : setup.boards[number - 1].name);
}

static void show_message(void) {
    say("\n" CYAN "#%l in %s, %t\n", message.number, board_name, &message.written);
    say("From: " WHITE "%s\n" CYAN "To:   " WHITE "%s\n", message.from, message.to);
    say(CYAN "Subj: " WHITE "%s\n", message.subject);
    say_rule();
    say_untrusted(message.text, BBS_TEXT_SIZE);
    say_rule();
}

static bool is_the_shown_one(const BbsEntry *candidate) {
    return candidate->number == shown;
}

static void delete_shown(void) {
    user_refresh();
    if (board != BBS_MAIL && entry.from != user.number && !user_is_sysop()) {
        complain("Only its writer or the sysop can delete it.");
    } else if (ask_yes("Delete it?", false)) {
        messages_remove(is_the_shown_one);
        tell_outcome(NULL, "Deleted.");
    }
}

static char ask_what_next(void) {
    output_restart_page();
    say_notice();
    say(YELLOW "Enter=next R)eply M)ail B)ack A)gain D)elete Q)uit >" PLAIN " ");
    return menu_read_command();
}

// Shows one message after another. False if the caller quit before the end.
static bool browse(uint32_t after) {
    // What was jumped over must stay new.
    const bool marks_as_read = after <= user.last_read[board];
    call_report(NULL, "Reading messages");
    for (bool found = message_find(board, after, true); found;) {
        shown = entry.number;
        if (marks_as_read && shown > user.last_read[board]) {
            user.last_read[board] = shown;
        }
        show_message();
        const char key = ask_what_next();
        if (key == 'Q') {
            return false;
        }
        if (key == 'R' || key == 'M') {
            write_reply(key == 'M' || board == BBS_MAIL);
        } else if (key == 'D') {
            delete_shown();
        }
        found = (key == 'B' && message_find(board, shown, false)) ||
                message_find(board, key == 'A' || key == 'B' ? shown - 1 : shown, true);
    }
    return true;
}

static void end_reading(bool at_the_end, const char *remark) {
    user_begin_change();
    user_end_change(NULL);
    if (at_the_end) {
        say("\n%s\n", remark);
    }
}

static void read_new(void) {
    end_reading(browse(user.last_read[board]), "No more new messages.");
}

void read_all_new(void) {
    bool going_on = true;
    messages_count();
    for (uint8_t number = 0; going_on && number <= BBS_BOARDS; number++) {
        go_to(number);
        if (board_name[0] != '\0' && message_counts[number].unread > 0) {
            going_on = browse(user.last_read[number]);
        }
    }
    end_reading(going_on, "No more new messages.");
}

static uint32_t ask_where_to_start(void) {
    const uint32_t first = number_in(menu_argument("From number (Enter for the first):"));
    return first > 0 ? first - 1 : 0;
}

static void read_from(void) {
    end_reading(browse(ask_where_to_start()), "No more messages.");
}

static void list_messages(void) {
    say_heading(board_name);
    uint32_t before = UINT32_MAX;
    for (; !output_stopped && message_find(board, before, false); before = entry.number) {
        say(output_columns == WIDE ? GREEN "%5l%c" PLAIN "%24s" WHITE "%s" PLAIN "\n"
                                   : GREEN "%l%c" PLAIN "%s: " WHITE "%s" PLAIN "\n",
            entry.number, entry.number > user.last_read[board] ? '*' : ' ', message.from,
            message.subject);
    }
    say(before == UINT32_MAX ? "There is nothing here yet.\n" : "A * marks what is new.\n");
}

static void post(void) {
    write_post(board);
}

static void send_mail(void) {
    write_mail(menu_argument("To:"));
}

static void say_count(uint8_t number) {
    say(" (%u, %u new)", message_counts[number].all, message_counts[number].unread);
}

static bool pick_board(void) {
    messages_count();
    const uint8_t number = menu_pick_place(setup.boards, "Which board?", say_count);
    if (number != 0) {
        go_to(number);
    }
    return number != 0;
}

static void change_board(void) {
    pick_board();
}

void boards_menu(void) {
    static const MenuItem items[] = {
        {'N', "New messages", read_new},
        {'R', "Read from a number on", read_from},
        {'L', "List, the latest first", list_messages},
        {'P', "Post a message", post},
        {'B', "Another board", change_board},
        {'Q', "Quit to the main menu"},
        {0},
    };
    if (pick_board()) {
        menu_run(board_name, "At the boards", items);
    }
}

void mail_menu(void) {
    static const MenuItem items[] = {
        {'N', "New mail", read_new},
        {'R', "Read from a number on", read_from},
        {'L', "List, the latest first", list_messages},
        {'S', "Send mail", send_mail},
        {'Q', "Quit to the main menu"},
        {0},
    };
    go_to(BBS_MAIL);
    menu_run(board_name, "At the mailbox", items);
}
