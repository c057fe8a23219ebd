// Which 40 x 24 cells of a larger screen a viewdata terminal sees. Each move costs a whole page, so
// it moves in half widths, and seldom.
#pragma once

#include "terminal/screen.h"

typedef enum { PAN_LEFT, PAN_RIGHT, PAN_UP_OR_DOWN } ViewdataPan;

// Zeroed, it is at the top left.
typedef struct {
    int left;
    int top;
    bool panned; // by hand, which holds until the cursor moves
    uint8_t cursor_column;
    uint8_t cursor_row;
} ViewdataWindow;

// Keeps the cursor in view, and returns whether that took a move. Output carries the cursor to the
// right and back all the time, so the window goes right only once the cursor has `settled` there.
bool viewdata_window_follow(ViewdataWindow *window, const Screen *screen, bool settled);

void viewdata_window_pan(ViewdataWindow *window, const Screen *screen, ViewdataPan pan);
