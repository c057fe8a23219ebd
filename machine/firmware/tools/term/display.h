// Shows what comes from the line. Of ANSI's sequences it follows those that place the cursor and
// erase. None of the terminal board's own gets through, since some load and run programs.
#pragma once

#include "lib/cpm.h"

void display(uint8_t byte);
