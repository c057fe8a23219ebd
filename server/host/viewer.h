// One terminal that shows screens: a renderer and a bounded queue of what it made. A viewer whose
// queue fills is sent nothing more until the queue has been taken, and then the current screen.
//
// One thread at a time draws: the worker of the machine that it watches, or else the loop.
#pragma once

#include "server/host/painter.h"
#include "terminal/ansi/frame.h"
#include "terminal/key.h"
#include "terminal/native/renderer.h"

typedef enum {
    VIEWER_ANSI,
    VIEWER_NATIVE, // speaks the P2000C terminal board's own codes
    VIEWER_VIEWDATA,
    VIEWER_WEB,
    VIEWER_WALL, // a browser too, for a picture that is one of many
} ViewerKind;

typedef struct Viewer Viewer;

// NULL when out of memory.
Viewer *viewer_create(ViewerKind kind);
void viewer_destroy(Viewer *viewer);

// For the loop, whoever is drawing.
Buffer viewer_take_output(Viewer *viewer);
void viewer_resize(Viewer *viewer, uint16_t columns, uint16_t rows);
void viewer_set_charset(Viewer *viewer, AnsiCharset charset);
AnsiCharset viewer_charset(const Viewer *viewer);

// One of the keys with which a viewdata terminal asks for the page again, or for another part.
void viewer_steer(Viewer *viewer, Key key);

// Constant ASCII text to show on the last row while that is blank, or NULL. Not on a native viewer.
void viewer_set_hint(Viewer *viewer, const char *hint);

// Text to lay over every screen from now on, as band_draw does; empty for none. It is copied.
void viewer_set_band(Viewer *viewer, const char *text);

// The caller's window, or the usual one if that is not known.
Extent viewer_window(const Viewer *viewer);

bool viewer_carries_files(const Viewer *viewer);

// The rest are for the thread that draws.

// Whether viewer_show has work to do even if the screen has not changed.
bool viewer_needs_update(Viewer *viewer);
bool viewer_has_output(Viewer *viewer);

// With the board that the screen came from, a native viewer goes on to follow its codes.
void viewer_show(Viewer *viewer, const Screen *screen, const Board *board);

// The same for a machine's own screen, since a browser is sent its dots.
void viewer_show_machine(Viewer *viewer, const Machine *machine, const Screen *screen);

// Whether it has a use for the senses, which come once a turn.
bool viewer_has_senses(const Viewer *viewer);
void viewer_sense(Viewer *viewer, const Senses *senses);

// A page that fits the window, with no band over it. It changes the frame.
void viewer_show_frame(Viewer *viewer, Frame *frame);

// As ScreenObserver.
void viewer_scroll(Viewer *viewer, const Screen *screen, ScreenScroll scroll);
void viewer_forward(Viewer *viewer, uint8_t code);

// The next screen does not follow from the last: another machine, or a reset.
void viewer_interrupt(Viewer *viewer);

// Nothing is likely to be drawn for a while, so memory counts for more than time.
void viewer_rest(Viewer *viewer);

// Bytes that are not for the terminal itself, as in a file transfer. It empties the buffer.
void viewer_send(Viewer *viewer, Buffer *bytes);

// The terminal may show anything by now, so the next screen is sent whole.
void viewer_redraw(Viewer *viewer);

// As viewer_redraw, and drops the output that has not been taken.
void viewer_start_over(Viewer *viewer);

// A line of plain text, before the first screen or after viewer_end.
void viewer_say(Viewer *viewer, const char *line);

// Hands the terminal back as it should be left.
void viewer_end(Viewer *viewer);
