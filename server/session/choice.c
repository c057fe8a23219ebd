#include "server/session/choice.h"

enum { ITEMS_A_PAGE = 9 };

static bool is_offered(const Choice *choice, const Visit *visit) {
    return visit->access >= choice->needs && (choice->offered == NULL || choice->offered(visit));
}

static bool is_listed(const Choice *choice, const Visit *visit) {
    return choice->label != NULL && is_offered(choice, visit);
}

static void draw_choice(const Choice *choice, const Visit *visit, Screen *screen) {
    if (choice->describe == NULL) {
        page_choice(screen, (char)choice->key, "%s", choice->label);
    } else {
        char now[40];
        choice->describe(visit, now, sizeof now);
        page_choice(screen, (char)choice->key, "%s (now %s)", choice->label, now);
    }
}

void choices_draw(const Choice *choices, size_t count, const Visit *visit, Screen *screen) {
    for (const Choice *choice = choices; choice < choices + count; choice++) {
        if (is_listed(choice, visit)) {
            draw_choice(choice, visit, screen);
        }
    }
}

static char digit_at(size_t place) {
    static const char digits[] = "1234567890 ";
    return digits[place < sizeof digits - 2 ? place : sizeof digits - 2];
}

void choices_draw_numbered(const Choice *choices, size_t count, const Visit *visit,
                           Screen *screen) {
    size_t place = 0;
    for (const Choice *choice = choices; choice < choices + count; choice++) {
        if (is_listed(choice, visit)) {
            page_other_key(screen, digit_at(place++));
            draw_choice(choice, visit, screen);
        }
    }
}

void choices_press_number(const Choice *choices, size_t count, Visit *visit, Key digit) {
    size_t place = 0;
    for (const Choice *choice = choices; choice < choices + count; choice++) {
        if (is_listed(choice, visit) && (Key)digit_at(place++) == digit) {
            choice->choose(visit);
            return;
        }
    }
}

void choices_press(const Choice *choices, size_t count, Visit *visit, Key key) {
    for (const Choice *choice = choices; choice < choices + count; choice++) {
        if (choice->key == key && is_offered(choice, visit)) {
            choice->choose(visit);
            return;
        }
    }
}

void pager_draw(Pager *pager, size_t count, ItemDrawer *draw, const void *context, Screen *screen) {
    pager->first = pager->first < count ? pager->first : 0;
    size_t index = pager->first;
    for (char key = '1'; key <= '9' && index < count; key++) {
        draw(context, index++, key, screen);
    }
    if (count > ITEMS_A_PAGE) {
        page_choice(screen, '+', "More (these are %zu to %zu of %zu)", pager->first + 1, index,
                    count);
    }
}

size_t pager_press(Pager *pager, size_t count, Key key) {
    if (key == '+' || key == ' ') {
        pager->first = pager->first + ITEMS_A_PAGE < count ? pager->first + ITEMS_A_PAGE : 0;
    } else if (key == '-' && pager->first > 0) {
        pager->first -= ITEMS_A_PAGE;
    }
    const size_t index = pager->first + (key - '1');
    return key - '1' < ITEMS_A_PAGE && index < count ? index : count;
}

bool key_goes_back(Key key) {
    return key == KEY_ENTER || key == KEY_ESCAPE;
}
