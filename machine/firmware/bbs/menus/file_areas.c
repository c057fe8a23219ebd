#include "base/files.h"
#include "base/users.h"
#include "menus/menus.h"
#include "node/call.h"
#include "talk/input.h"
#include "talk/menu.h"
#include "talk/output.h"
#include "xmodem/transfer.h"

#include <ctype.h>
#include <string.h>

#define END_OF_TEXT 0x1A

static uint8_t area;
static char area_name[sizeof setup.areas[0].name];
static char description[BBS_DESCRIPTION_SIZE];

static uint16_t go_through(uint8_t number, bool listing) {
    uint16_t count = 0;
    header_read();
    for (uint16_t slot = 0; slot < header.files.slots && !output_stopped; slot++) {
        if (file_read(slot) && file.area == number) {
            count++;
            if (listing) {
                say(GREEN "%3l " WHITE "%s" PLAIN ", %l bytes, from %s, %t\n    %s\n", file.number,
                    file.name, file.size, file.from, &file.added, file.description);
            }
        }
    }
    return count;
}

static void list_files(void) {
    say_heading(area_name);
    if (go_through(area, true) == 0) {
        say("There is nothing here yet.\n");
    }
}

static bool pick_file(void) {
    const char *name = menu_argument("File name or number:");
    const bool found = name[0] != '\0' && file_find(area, name);
    if (!found && name[0] != '\0') {
        complain("This area has no such file.");
    }
    return found;
}

static void view_file(void) {
    if (!pick_file()) {
        return;
    }
    say_rule();
    for (uint32_t at = 0; at < file.size && !output_stopped && file_read_chunk(at);
         at += CHUNK_SIZE) {
        const uint8_t *end = memchr(chunk, END_OF_TEXT, CHUNK_SIZE);
        say_untrusted((const char *)chunk, end != NULL ? end - chunk : CHUNK_SIZE);
        if (end != NULL || chunk[CHUNK_SIZE - 1] == '\0') {
            break;
        }
    }
    say("\n");
}

static bool can_transfer(void) {
    if (status.no_transfers) {
        complain("Files move only over telnet. V shows a text file here.");
    }
    return !status.no_transfers;
}

// 'X', 'Y', or anything else for neither.
static char ask_protocol(void) {
    char reply[8];
    return ask("X)MODEM, Y)MODEM or Q)uit (Enter for Y)?", reply, sizeof reply) ? toupper(reply[0])
                                                                                : 'Y';
}

// A sender that listens already would take a capital C for the word to start.
static void announce(const char *direction, char protocol) {
    say("Start your %cMODEM %s now. Esc cancels.\n", protocol, direction);
}

static void download(void) {
    if (!can_transfer() || !pick_file()) {
        return;
    }
    const char protocol = ask_protocol();
    if (protocol == 'X' || protocol == 'Y') {
        call_report(NULL, "Downloading");
        announce("download", protocol);
        const Problem problem = send_file(protocol == 'Y');
        say("\n");
        tell_outcome(problem, "The file is sent.");
    }
}

static Problem upload_by_xmodem(uint8_t *count) {
    char name[BBS_FILE_NAME_SIZE];
    if (!ask("File name:", name, sizeof name)) {
        return NULL;
    }
    upload_begin(area, name, description);
    Problem problem = upload_check(0);
    if (problem == NULL) {
        announce("upload", 'X');
        problem = receive_xmodem();
    }
    *count = problem == NULL;
    return problem;
}

static void upload(void) {
    if (setup.areas[area - 1].sysop_only && !user_is_sysop()) {
        complain("Only the sysop uploads to this area.");
        return;
    }
    if (!can_transfer() || !ask("Describe it:", description, sizeof description)) {
        return;
    }
    const char protocol = ask_protocol();
    uint8_t count = 0;
    Problem problem = NULL;
    call_report(NULL, "Uploading");
    if (protocol == 'X') {
        problem = upload_by_xmodem(&count);
    } else if (protocol == 'Y') {
        announce("upload", 'Y');
        problem = receive_ymodem(area, description, &count);
    }
    say("\nFiles received: %u.\n", (uint16_t)count);
    if (problem != NULL) {
        complain(problem);
    }
}

static bool pick_own_file(void) {
    if (!pick_file()) {
        return false;
    }
    const bool own = file.owner == user.number || user_is_sysop();
    if (!own) {
        complain("Only its uploader or the sysop can do that.");
    }
    return own;
}

static void erase_file(void) {
    if (pick_own_file() && ask_yes("Erase it?", false)) {
        tell_outcome(file_remove(), "Erased.");
    }
}

static void describe_file(void) {
    if (pick_own_file() && ask("Describe it:", description, sizeof description)) {
        strncpy(file.description, description, sizeof file.description);
        tell_outcome(file_store_entry(), "Changed.");
    }
}

static void say_count(uint8_t number) {
    say(" (%u)", go_through(number, false));
}

static void say_nothing(uint8_t number) {
    (void)number;
}

static void move_file(void) {
    if (pick_file() && (file.area = menu_pick_place(setup.areas, "To which area?", say_nothing))) {
        tell_outcome(file_store_entry(), "Moved.");
    }
}

static void change_area(void) {
    const uint8_t number = menu_pick_place(setup.areas, "Which area?", say_count);
    if (number != 0) {
        area = number;
        strcpy(area_name, setup.areas[number - 1].name);
    }
}

void files_menu(void) {
    static const MenuItem items[] = {
        {'L', "List the files", list_files},
        {'V', "View a text file", view_file},
        {'D', "Download", download},
        {'U', "Upload", upload},
        {'C', "Change a description", describe_file},
        {'E', "Erase a file", erase_file},
        {'M', "Move a file", move_file, true},
        {'A', "Another area", change_area},
        {'Q', "Quit to the main menu"},
        {0},
    };
    area = 0;
    change_area();
    if (area != 0) {
        menu_run(area_name, "At the files", items);
    }
}
