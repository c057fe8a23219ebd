// How a viewer draws on one kind of terminal: a renderer, behind the calls that viewer.c makes.
// Each call appends to `output`. Those marked optional may be NULL.
#pragma once

#include "machine/machine.h"
#include "terminal/ansi/frame.h"
#include "terminal/key.h"

// What a machine has given off since its last turn, beside its screen.
typedef struct {
    unsigned drive_lights;    // as machine_take_drive_lights
    const BeeperEdges *edges; // NULL while its speed has no pitch
    double microseconds_a_cycle;
} Senses;

typedef struct {
    Extent window; // of every such terminal; zero if each has its own
    bool shows_hints;
    bool carries_no_files; // with XMODEM, as on a line of seven bits

    void *(*create)(void); // NULL when out of memory
    void (*destroy)(void *renderer);

    // Optional, and called only for a change. A size of 0 is not known; the set starts as Unicode.
    void (*resize)(void *renderer, unsigned columns, unsigned rows);
    void (*set_charset)(void *renderer, AnsiCharset charset);

    // `board` is NULL unless the screen is that board's own. False asks for the next screen even
    // if it is the same.
    bool (*show)(void *renderer, const Screen *screen, const Board *board, Buffer *output);
    void (*redraw)(void *renderer);
    void (*end)(void *renderer, Buffer *output);

    // Optional, as their namesakes in viewer.h. Without the first, `show` gets the frame's corner;
    // without the last, a line is sent as it is.
    void (*show_frame)(void *renderer, Frame *frame, Buffer *output);
    void (*scroll)(void *renderer, const Screen *screen, ScreenScroll scroll, Buffer *output);
    void (*forward)(void *renderer, uint8_t code, Buffer *output);
    void (*interrupt)(void *renderer);
    void (*rest)(void *renderer);
    void (*say)(void *renderer, const char *line, Buffer *output);

    // Optional, for a painter that renders on the loop as the output is taken. They may come while
    // another thread draws. `take` gives a piece, and is called again while any is owed.
    bool (*owes_bytes)(void *renderer);
    void (*take)(void *renderer, Buffer *output);
    void (*steer)(void *renderer, Key key);

    // Optional, as in viewer.h. The first takes the place of `show` for a machine's screen.
    bool (*show_machine)(void *renderer, const Machine *machine, const Screen *screen,
                         Buffer *output);
    void (*sense)(void *renderer, const Senses *senses, Buffer *output);
} Painter;

extern const Painter ansi_painter;
extern const Painter native_painter;
extern const Painter web_painter;
extern const Painter wall_painter;
