#include "base/messages.h"
#include "base/users.h"
#include "menus/menus.h"
#include "node/call.h"
#include "talk/input.h"
#include "talk/menu.h"
#include "talk/output.h"

#define KB 1024

// What the tests for messages_remove compare with.
static uint32_t wanted;

static bool has_wanted_number(const BbsEntry *candidate) {
    return candidate->number == wanted;
}

static bool is_from_wanted(const BbsEntry *candidate) {
    return candidate->from == wanted;
}

static bool is_to_wanted(const BbsEntry *candidate) {
    return candidate->to == wanted;
}

static bool is_too_old(const BbsEntry *candidate) {
    return candidate->day_number <= status.now.day_number &&
           (uint16_t)(status.now.day_number - candidate->day_number) >= wanted;
}

static void remove_messages(bool (*picks)(const BbsEntry *candidate)) {
    say("Messages deleted: %u.\n", messages_remove(picks));
}

static uint16_t pick_user(void) {
    const char *name = menu_argument("Which user?");
    const uint16_t slot = name[0] != '\0' ? user_find(name) : NO_SLOT;
    if (slot == NO_SLOT) {
        complain("There is no such user.");
    }
    wanted = other.number;
    return slot;
}

static void show_user(void) {
    if (pick_user() != NO_SLOT) {
        say(WHITE "%s" PLAIN "%s: %u calls, the last on %t. ", other.name,
            other.flags & BBS_USER_LOCKED ? " (locked)" : "", other.calls, &other.last_call);
        say("That day: %l minutes, %u messages, %u uploads.\n", other.today.seconds / 60,
            other.today.posts, other.today.uploads);
    }
}

static void lock_user(void) {
    const uint16_t slot = pick_user();
    if (slot != NO_SLOT) {
        const bool locking = !(other.flags & BBS_USER_LOCKED);
        tell_outcome(user_set_locked(slot, wanted, locking), locking ? "Locked." : "Unlocked.");
    }
}

static void remove_user(void) {
    const uint16_t slot = pick_user();
    if (slot != NO_SLOT && ask_yes("Remove the user, and the mail to them?", false)) {
        const Problem problem = user_remove(slot, wanted);
        tell_outcome(problem, "Removed.");
        if (problem == NULL) {
            remove_messages(is_to_wanted);
        }
    }
}

static void delete_message(void) {
    wanted = number_in(menu_argument("Message number:"));
    remove_messages(has_wanted_number);
}

static void delete_by_writer(void) {
    if (pick_user() != NO_SLOT && ask_yes("Delete all that they wrote?", false)) {
        remove_messages(is_from_wanted);
    }
}

static void delete_old(void) {
    wanted = number_in(menu_argument("At least how many days old?"));
    if (wanted != 0 && ask_yes("Delete those, mail too?", false)) {
        remove_messages(is_too_old);
    }
}

static void check_base(void) {
    header_read();
    say("Users: %u of %u.\nMessages: %u of %u.\n", header.users.count, setup.most_users,
        header.messages.count, setup.most_messages);
    say("Files: %u of %u, %l of %l KB.\n", header.files.count, (uint16_t)BBS_FILE_SLOTS,
        (header.file_bytes + KB - 1) / KB, setup.file_space / KB);
    if (call_ask(BBS_ASK_CHECK)) {
        tell_outcome(NULL, "The message base is consistent.");
    } else {
        complain_of_answer();
    }
}

void sysop_menu(void) {
    static const MenuItem items[] = {
        {'U', "Show a user", show_user, true},
        {'L', "Lock or unlock a user", lock_user, true},
        {'R', "Remove a user", remove_user, true},
        {'D', "Delete a message", delete_message, true},
        {'W', "Delete all by one writer", delete_by_writer, true},
        {'O', "Delete old messages", delete_old, true},
        {'F', "Files: erase, move, describe", files_menu, true},
        {'C', "Check the message base", check_base, true},
        {'Q', "Quit to the main menu"},
        {0},
    };
    menu_run("Sysop menu", "At the main menu", items);
}
