// A terminal of each kind, shown screens through the real renderers. The ANSI and viewdata ones
// fail at any control sequence that a renderer has no business sending, and the native one if it is
// made to answer or to run a program. Each must end up showing the screen.
#pragma once

#include "terminal/board/board.h"
#include "tests/fuzz/fuzz.h"

typedef struct Viewers Viewers;

// Takes three bytes: which terminals there are and how they behave, and the size of the window.
Viewers *viewers_open(Input *input);
void viewers_close(Viewers *viewers);

// `board` is the source of the screen, or NULL.
void viewers_show(Viewers *viewers, const Screen *screen, const Board *board);

// For a ScreenObserver.
void viewers_scroll(Viewers *viewers, const Screen *screen, ScreenScroll scroll);
void viewers_forward(Viewers *viewers, uint8_t code);

// What screen.h promises.
void check_screen(const Screen *screen);
