#include "server/session/lobby.h"

#include "protocol/array.h"
#include "server/session/bbs_call.h"
#include "server/session/choice.h"
#include "server/session/login.h"
#include "server/session/passage.h"

enum { CONTROL_C = 0x03, CONTROL_D = 0x04, MOST_KINDS_WITH_DETAIL = 6 };

void lobby_draw_kinds(const Catalog *catalog, Screen *screen) {
    for (size_t i = 0; i < catalog->kind_count; i++) {
        page_choice(screen, (char)('1' + i), "%s", catalog->kinds[i].title);
        if (catalog->kind_count <= MOST_KINDS_WITH_DETAIL && catalog->kinds[i].detail[0] != '\0') {
            page_line(screen, "   %s", catalog->kinds[i].detail);
        }
    }
}

const MachineKind *lobby_pick_kind(Visit *visit, Key key) {
    const Catalog *catalog = visit->setup.services->catalog;
    const size_t index = key == KEY_ENTER ? 0 : key - '1';
    if (index >= catalog->kind_count) {
        return NULL;
    }
    if (key != KEY_ENTER) {
        visit_skip_enter(visit);
    }
    return &catalog->kinds[index];
}

void lobby_leave(Visit *visit) {
    visit_end(visit, "Goodbye.");
}

static bool has_accounts(const Visit *visit) {
    return visit->setup.services->accounts != NULL;
}

static const Choice choices[] = {
    {'B', .label = "Call the BBS", bbs_call_open, bbs_call_is_offered},
    {'L', .label = "Log in, for a machine that lasts", login_open, has_accounts},
    {'Q', .label = "Leave", lobby_leave},
    {CONTROL_C, .choose = lobby_leave},
    {CONTROL_D, .choose = lobby_leave},
};

static void draw(Visit *visit, void *state, Screen *screen) {
    (void)state;
    const Services *services = visit->setup.services;
    page_begin(screen, "Philips P2000");
    if (services->config->guests) {
        lobby_draw_kinds(services->catalog, screen);
    }
    choices_draw(choices, ARRAY_LENGTH(choices), visit, screen);
    page_gap(screen);
    if (services->config->guests) {
        page_line(screen, "The machine is yours until you leave.");
        page_line(screen, "On it, %s opens the menu.", visit_menu_key_name(visit));
        page_prompt(screen, "Choose a machine (Enter for 1):");
    } else {
        page_line(screen, "This server takes no guests.");
        page_prompt(screen, "Choose (Enter for L):");
    }
}

static void press(Visit *visit, void *state, Key key) {
    (void)state;
    key = page_key(key);
    const bool guests = visit->setup.services->config->guests;
    const MachineKind *kind = guests ? lobby_pick_kind(visit, key) : NULL;
    if (kind != NULL) {
        passage_to_throwaway(visit, kind);
    } else {
        choices_press(choices, ARRAY_LENGTH(choices), visit, key == KEY_ENTER ? 'L' : key);
    }
}

void lobby_open(Visit *visit) {
    static const Page page = {draw, .press = press};
    visit_push(visit, &page, 0);
}
