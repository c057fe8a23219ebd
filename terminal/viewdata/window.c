#include "terminal/viewdata/window.h"

#include "protocol/bounds.h"
#include "terminal/viewdata/page.h"

enum { STEP = VIEWDATA_COLUMNS / 2 };

static int rightmost(const Screen *screen) {
    return larger(screen->columns - VIEWDATA_COLUMNS, 0);
}

static int lowest(const Screen *screen) {
    return larger(screen->rows - VIEWDATA_ROWS, 0);
}

// As far left as shows this column.
static int left_for(int column) {
    return column < VIEWDATA_COLUMNS ? 0 : (column - STEP) / STEP * STEP;
}

bool viewdata_window_follow(ViewdataWindow *window, const Screen *screen, bool settled) {
    const ViewdataWindow before = *window;
    window->panned = window->panned && screen->cursor_column == window->cursor_column &&
                     screen->cursor_row == window->cursor_row;
    window->cursor_column = screen->cursor_column;
    window->cursor_row = screen->cursor_row;
    // A program that hides its cursor leaves it anywhere. A P2000T's is a mark, and never visible.
    if (!window->panned && (screen->cursor_visible || screen->teletext.present)) {
        const int column = screen->cursor_column;
        if (column < window->left || (settled && column >= window->left + VIEWDATA_COLUMNS)) {
            window->left = left_for(column);
        }
        window->top = screen->cursor_row >= VIEWDATA_ROWS
                          ? lowest(screen)
                          : smaller(window->top, screen->cursor_row);
    }
    window->left = smaller(window->left, rightmost(screen));
    window->top = smaller(window->top, lowest(screen));
    return window->left != before.left || window->top != before.top;
}

void viewdata_window_pan(ViewdataWindow *window, const Screen *screen, ViewdataPan pan) {
    window->panned = true;
    if (pan == PAN_UP_OR_DOWN) {
        window->top = window->top == 0 ? lowest(screen) : 0;
    } else {
        window->left = pan == PAN_LEFT ? 0 : rightmost(screen);
    }
}
