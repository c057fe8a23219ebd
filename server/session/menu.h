// The page behind the menu key. It offers what the visitor's access to the machine allows.
#pragma once

#include "server/session/visit.h"

void menu_open(Visit *visit);

// For it and the pages behind it, on which Enter and Esc go back to the machine. menu_key acts on
// those two, and returns the page_key.
void menu_prompt(Screen *screen);
Key menu_key(Visit *visit, Key key);

bool menu_offers_speed(double speed);
