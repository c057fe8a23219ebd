// Brings a Prestel or Viditel terminal from the page that it shows to another, in few bytes. Such a
// terminal has no cursor addressing and never scrolls: its cursor steps, and wraps at every edge.
//
// Beside characters, only the cursor codes, clear, and ESC with an attribute are ever sent.
#pragma once

#include "terminal/viewdata/page.h"

// Zeroed, it starts by clearing the terminal.
typedef struct {
    ViewdataPage shown;
    bool known;        // or else the terminal may show anything
    bool cursor_known; // whether it is on
    bool under_way;    // the last update stopped short
    int scan;          // the cell at which that goes on
} ViewdataRenderer;

// Stops soon after `limit` bytes, and returns whether the terminal then shows the page. The next
// call may bring another page: it goes on from the same place, so every row gets its turn.
bool viewdata_renderer_update(ViewdataRenderer *renderer, const ViewdataPage *page, size_t limit,
                              Buffer *output);
