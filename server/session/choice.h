// The two kinds of list on a page: fixed choices with a letter each, and items with a digit each.
// They take a page_key.
#pragma once

#include "server/session/visit.h"

typedef struct {
    Key key;
    Access needs;      // to the visit's machine
    const char *label; // NULL for another key that does the same as a listed one
    void (*choose)(Visit *visit);
    bool (*offered)(const Visit *visit);                          // NULL for always
    void (*describe)(const Visit *visit, char *now, size_t size); // adds "(now ...)"; may be NULL
} Choice;

// A choice that is not drawn cannot be made.
void choices_draw(const Choice *choices, size_t count, const Visit *visit, Screen *screen);
void choices_press(const Choice *choices, size_t count, Visit *visit, Key key);

// For a keypad: the first ten have a digit beside their letter.
void choices_draw_numbered(const Choice *choices, size_t count, const Visit *visit, Screen *screen);
void choices_press_number(const Choice *choices, size_t count, Visit *visit, Key digit);

// Shows nine items at a time. Zeroed, it is at the start.
typedef struct {
    size_t first;
} Pager;

// Draws one item with page_choice.
typedef void ItemDrawer(const void *context, size_t index, char key, Screen *screen);

void pager_draw(Pager *pager, size_t count, ItemDrawer *draw, const void *context, Screen *screen);

// Returns the index of the item that the key picks, or else `count`.
size_t pager_press(Pager *pager, size_t count, Key key);

bool key_goes_back(Key key);
