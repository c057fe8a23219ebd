// A Screen as the 40 x 24 cells of a viewdata terminal, which hold teletext codes.
//
// A P2000T's codes are taken as they are. On any other screen, and in a row that text was laid
// over, an attribute needs a cell too, so each word takes the space before it for its colour and
// for its choice between letters and mosaics. Knowingly inexact: those rows lose their backgrounds,
// flashing and underlining, and viewdata has no inverse.
#pragma once

#include "terminal/screen.h"

enum {
    VIEWDATA_COLUMNS = 40,
    VIEWDATA_ROWS = 24,
    VIEWDATA_CELLS = VIEWDATA_COLUMNS * VIEWDATA_ROWS,
};

typedef struct {
    uint8_t codes[VIEWDATA_CELLS]; // 20 to 7F, or below that an attribute that Prestel has
    bool cursor_visible;
    int cursor; // a cell
} ViewdataPage;

// The part of the screen that starts at this column and row.
void viewdata_page_compose(ViewdataPage *page, const Screen *screen, int left, int top);
