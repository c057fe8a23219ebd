#include "talk/menu.h"

#include "base/users.h"
#include "node/call.h"
#include "talk/input.h"
#include "talk/output.h"

#include <ctype.h>
#include <string.h>

_Static_assert(BBS_BOARDS == BBS_AREAS, "one list serves both");

static char command[BBS_FILE_NAME_SIZE + 12];
static const char *argument = "";

static bool is_offered(const MenuItem *item) {
    return !item->for_sysop || user_is_sysop();
}

static void show(const char *title, const MenuItem *items) {
    say_heading(title);
    for (; items->key != '\0'; items++) {
        if (is_offered(items)) {
            const bool first_of_two = output_columns == WIDE && output_column == 0;
            say(first_of_two ? " " GREEN "[%c]" PLAIN " %30s" : " " GREEN "[%c]" PLAIN " %s\n",
                items->key, items->label);
        }
    }
    say(output_column > 0 ? "\n" : "");
}

static void prompt(const char *title, const MenuItem *items) {
    output_restart_page();
    say_notice();
    say("\n" CYAN "%s, %u min left" PLAIN "\n" YELLOW, title, call_minutes_left());
    for (; items->key != '\0'; items++) {
        if (is_offered(items)) {
            say("%c,", items->key);
        }
    }
    say("? >" PLAIN " ");
}

// A whole word does as well as its first letter.
char menu_read_command(void) {
    input_line(command, sizeof command, INPUT_SHOWN);
    for (argument = command; isalpha(*argument); argument++) {
    }
    while (*argument == ' ') {
        argument++;
    }
    return toupper(command[0]);
}

const char *menu_argument(const char *question) {
    const char *given = argument;
    argument = "";
    if (*given != '\0') {
        return given;
    }
    ask(question, command, sizeof command);
    return command;
}

static const MenuItem *find(const MenuItem *items, char key) {
    for (; items->key != '\0'; items++) {
        if (items->key == key && is_offered(items)) {
            return items;
        }
    }
    return NULL;
}

void menu_run(const char *title, const char *doing, const MenuItem *items) {
    show(title, items);
    for (;;) {
        call_report(NULL, doing);
        prompt(title, items);
        const char key = menu_read_command();
        user_refresh();
        const MenuItem *item = find(items, key);
        if (item == NULL) {
            show(title, items);
        } else if (item->action == NULL) {
            return;
        } else {
            item->action();
        }
    }
}

static void list_places(const BbsPlace *places, void (*count)(uint8_t place)) {
    say("\n");
    for (uint8_t number = 1; number <= BBS_BOARDS; number++, places++) {
        if (places->name[0] != '\0') {
            say(GREEN "%2u " WHITE "%s" PLAIN, (uint16_t)number, places->name);
            count(number);
            say(places->about[0] != '\0' ? "\n   %s\n" : "\n", places->about);
        }
    }
}

uint8_t menu_pick_place(const BbsPlace *places, const char *question,
                        void (*count)(uint8_t place)) {
    if (*argument == '\0') {
        list_places(places, count);
    }
    for (;;) {
        const char *reply = menu_argument(question);
        if (*reply == '\0' || toupper(*reply) == 'Q') {
            return 0;
        }
        const uint32_t number = number_in(reply);
        if (number - 1 < BBS_BOARDS && places[(uint8_t)number - 1].name[0] != '\0') {
            return number;
        }
        complain("There is none with that number.");
    }
}
