// The part of a viewer's window that we draw in, and the VT100 sequences that change it. All that
// goes to the viewer also goes through libvterm, which so knows each cell and the cursor's place.
//
// No mode is left set between calls, so a dropped line leaves the viewer's terminal usable.
#pragma once

#include "terminal/ansi/frame.h"
#include "terminal/ansi/guarded_vterm.h"
#include "terminal/row_summary.h"

// Zeroed, it is closed. Set `output` before each use; running out of memory marks that as failed.
typedef struct {
    Buffer *output;
    GuardedVterm *terminal; // NULL while it is closed or at rest
    Buffer replay;          // at rest: what would make a new terminal the same
    Extent size;
    int window_rows;    // 0 if not known
    bool exact_colours; // the terminal takes the codes for 256
    ScreenCell pen;
    bool cursor_visible;
    RowSummary rows[FRAME_MAX_ROWS];
} Mirror;

// Clears the viewer's window and starts afresh.
void mirror_open(Mirror *mirror, Extent size, int window_rows, bool exact_colours);
void mirror_close(Mirror *mirror);
bool mirror_is_open(const Mirror *mirror);

// Trades libvterm's cells for a few bytes a character. Nothing else may be done before mirror_wake,
// but to close it or open it anew. Neither sends anything, and both are harmless when not needed.
void mirror_rest(Mirror *mirror);
void mirror_wake(Mirror *mirror);

// `cells` is as wide as the mirror, and `summary` is theirs.
void mirror_paint_row(Mirror *mirror, int row, const ScreenCell *cells, RowSummary summary);
void mirror_erase_from_row(Mirror *mirror, int row);
void mirror_scroll(Mirror *mirror, ScreenScroll scroll);
void mirror_move_cursor(Mirror *mirror, int row, int column);
void mirror_show_cursor(Mirror *mirror, bool visible);

// Puts a plain, visible cursor on a new line below everything, and closes the mirror.
void mirror_leave(Mirror *mirror);
