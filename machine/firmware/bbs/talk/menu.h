// Menus of one-letter commands.
#pragma once

#include "windows.h"

#include <stdbool.h>
#include <stddef.h>

// A list ends with a key of 0. An item with no action leaves the menu.
typedef struct {
    char key;
    const char *label;
    void (*action)(void);
    bool for_sysop;
} MenuItem;

// The actions may change the text of the title.
void menu_run(const char *title, const char *doing, const MenuItem *items);

// Reads a command. Returns its letter in upper case, or 0 for a bare Enter.
char menu_read_command(void);

// What followed the letter, as in "R 12", or else the answer to the question.
const char *menu_argument(const char *question);

// Lists the boards or file areas, and asks for one. `count` tells how much is in each. Returns the
// number, or 0.
uint8_t menu_pick_place(const BbsPlace *places, const char *question, void (*count)(uint8_t place));
