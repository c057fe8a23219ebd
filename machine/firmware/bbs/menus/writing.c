#include "base/messages.h"
#include "base/users.h"
#include "menus/menus.h"
#include "node/call.h"
#include "talk/input.h"
#include "talk/output.h"

#include <ctype.h>
#include <string.h>

static const char REPLY_MARK[] = "Re: ";

// Longer than any text, so that a command still fits when the message is full.
static char paragraph[BBS_TEXT_SIZE];

static void explain(void) {
    say("On a line of its own, " GREEN "/S" PLAIN " saves, " GREEN "/A" PLAIN " aborts, " GREEN
        "/L" PLAIN " lists and " GREEN "/D" PLAIN " deletes the last paragraph.\n");
}

static void delete_last_paragraph(void) {
    uint16_t length = strlen(message.text);
    length -= length > 0;
    while (length > 0 && message.text[length - 1] != '\n') {
        length--;
    }
    message.text[length] = '\0';
}

static void add_paragraph(bool whole) {
    if (!whole || strlen(message.text) + strlen(paragraph) + 1 >= BBS_TEXT_SIZE) {
        complain("The message has no room for that. /S saves the rest.");
    } else {
        strcat(strcat(message.text, paragraph), "\n");
    }
}

// The letter of a line such as "/s", or 0. A lone full stop saves too.
static char editor_command(void) {
    if (strcmp(paragraph, ".") == 0) {
        return 'S';
    }
    return paragraph[0] == '/' && strlen(paragraph) == 2 ? toupper(paragraph[1]) : '\0';
}

static bool save(uint8_t board, uint32_t to) {
    const Problem problem =
        message.text[0] == '\0' ? "The message is empty." : message_post(board, to);
    if (problem != NULL) {
        say(RED "%s" PLAIN " /A aborts.\n", problem);
    } else {
        say(GREEN "Saved as message #%l." PLAIN "\n", message.number);
    }
    return problem == NULL;
}

static void edit(uint8_t board, uint32_t to) {
    call_report(NULL, "Writing a message");
    say("Type your message. ");
    explain();
    message.text[0] = '\0';
    for (;;) {
        output_restart_page();
        say_notice();
        say(YELLOW ">" PLAIN " ");
        const bool whole = input_line(paragraph, sizeof paragraph, INPUT_PROSE);
        const char command = editor_command();
        if (command == '\0') {
            add_paragraph(whole);
        } else if (command == 'A') {
            complain("Not saved.");
            return;
        } else if (command == 'S') {
            if (save(board, to)) {
                return;
            }
        } else if (command == 'D' || command == 'L') {
            if (command == 'D') {
                delete_last_paragraph();
            }
            say_rule();
            say_untrusted(message.text, BBS_TEXT_SIZE);
        } else {
            explain();
        }
    }
}

static bool may_write(uint8_t board) {
    const Problem problem =
        board != BBS_MAIL && setup.boards[board - 1].sysop_only && !user_is_sysop()
            ? "Only the sysop posts on this board."
            : message_check_room();
    if (problem != NULL) {
        complain(problem);
    }
    return problem == NULL;
}

// Nothing of the message that was read before may stay behind the new texts.
static void address(const char *name, const char *subject) {
    strncpy(message.to, name, sizeof message.to);
    strncpy(message.subject, subject, sizeof message.subject - 1);
}

static void write_new(uint8_t board, uint32_t to, const char *name) {
    if (may_write(board) && ask("Subject:", paragraph, sizeof message.subject)) {
        address(name, paragraph);
        edit(board, to);
    }
}

void write_post(uint8_t board) {
    write_new(board, 0, "All");
}

void write_mail(const char *name) {
    if (name[0] == '\0') {
        return;
    }
    if (user_find(name) == NO_SLOT) {
        say(RED "There is no %s here." PLAIN "\n", name);
        return;
    }
    say("Private mail to " WHITE "%s" PLAIN ".\n", other.name);
    write_new(BBS_MAIL, other.number, other.name);
}

void write_reply(bool in_private) {
    const uint8_t board = in_private ? BBS_MAIL : entry.board;
    if (may_write(board)) {
        const bool marked = strncmp(message.subject, REPLY_MARK, sizeof REPLY_MARK - 1) == 0;
        strcat(strcpy(paragraph, marked ? "" : REPLY_MARK), message.subject);
        address(message.from, paragraph);
        say("%s to " WHITE "%s" PLAIN ".\n", in_private ? "Private mail" : "Reply", message.to);
        edit(board, in_private ? entry.from : 0);
    }
}
