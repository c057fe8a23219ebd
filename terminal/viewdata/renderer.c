#include "terminal/viewdata/renderer.h"

#include <stdlib.h>
#include <string.h>

enum {
    LEFT = 0x08,
    RIGHT = 0x09,
    DOWN = 0x0A,
    UP = 0x0B,
    CLEAR = 0x0C,
    ROW_START = 0x0D,
    CURSOR_ON = 0x11,
    CURSOR_OFF = 0x14,
    ESCAPE = 0x1B,
    HOME = 0x1E,
    ATTRIBUTE_OFFSET = 0x40,
};

// With no output it only counts, which gives the price of a plan.
typedef struct {
    ViewdataRenderer *terminal;
    Buffer *output;
    size_t size;
} Pen;

typedef struct {
    uint8_t jump; // ROW_START, HOME or 0
    int down;     // negative for up
    int right;
} Path;

static void emit(Pen *pen, uint8_t code, int times) {
    pen->size += (size_t)times;
    for (; pen->output != NULL && times > 0; times--) {
        buffer_append_byte(pen->output, code);
    }
}

static int path_length(Path path) {
    return (path.jump != 0) + abs(path.down) + abs(path.right);
}

// The cells are a ring, in which a step down is 40 steps right.
static Path walk(uint8_t jump, int from, int to) {
    const int ahead = (to - from + VIEWDATA_CELLS) % VIEWDATA_CELLS;
    const int down = ahead / VIEWDATA_COLUMNS;
    const int right = ahead % VIEWDATA_COLUMNS;
    Path ways[] = {{jump, down, right}, {jump, down + 1, right - VIEWDATA_COLUMNS}};
    for (int i = 0; i < 2; i++) {
        ways[i].down -= ways[i].down > VIEWDATA_ROWS / 2 ? VIEWDATA_ROWS : 0;
    }
    return ways[path_length(ways[1]) < path_length(ways[0])];
}

static Path shorter(Path one, Path other) {
    return path_length(other) < path_length(one) ? other : one;
}

static void move_to(Pen *pen, int cell) {
    const int from = pen->terminal->shown.cursor;
    const Path jumping =
        shorter(walk(ROW_START, from - from % VIEWDATA_COLUMNS, cell), walk(HOME, 0, cell));
    const Path path = shorter(walk(0, from, cell), jumping);
    emit(pen, path.jump, path.jump != 0);
    emit(pen, path.down < 0 ? UP : DOWN, abs(path.down));
    emit(pen, path.right < 0 ? LEFT : RIGHT, abs(path.right));
    pen->terminal->shown.cursor = cell;
}

static void write_cell(Pen *pen, int cell, uint8_t code) {
    ViewdataPage *shown = &pen->terminal->shown;
    // Within a line, text is easier on the eye of whoever reads the stream, and costs the same.
    if (cell == shown->cursor + 1 && shown->codes[shown->cursor] >= ' ') {
        emit(pen, shown->codes[shown->cursor++], 1);
    }
    move_to(pen, cell);
    emit(pen, ESCAPE, code < ' ');
    emit(pen, code < ' ' ? code + ATTRIBUTE_OFFSET : code, 1);
    shown->codes[cell] = code;
    shown->cursor = (cell + 1) % VIEWDATA_CELLS;
}

static void set_cursor(Pen *pen, bool visible) {
    ViewdataRenderer *terminal = pen->terminal;
    if (!terminal->cursor_known || terminal->shown.cursor_visible != visible) {
        emit(pen, visible ? CURSOR_ON : CURSOR_OFF, 1);
    }
    terminal->cursor_known = true;
    terminal->shown.cursor_visible = visible;
}

// Terminals differ in what this does to the cursor's being on.
static void clear(Pen *pen) {
    emit(pen, CLEAR, 1);
    *pen->terminal = (ViewdataRenderer){.known = true};
    memset(pen->terminal->shown.codes, ' ', VIEWDATA_CELLS);
}

// Once round the ring.
static bool sweep(Pen *pen, const ViewdataPage *page, size_t limit) {
    ViewdataRenderer *terminal = pen->terminal;
    if (!page->cursor_visible) {
        set_cursor(pen, false);
    }
    for (int count = 0; count < VIEWDATA_CELLS; count++) {
        const int cell = (terminal->scan + count) % VIEWDATA_CELLS;
        if (terminal->shown.codes[cell] == page->codes[cell]) {
            continue;
        }
        if (pen->size >= limit) {
            terminal->scan = cell;
            return false;
        }
        write_cell(pen, cell, page->codes[cell]);
    }
    if (page->cursor_visible) {
        move_to(pen, page->cursor);
        set_cursor(pen, true);
    }
    return true;
}

static size_t price(ViewdataRenderer terminal, const ViewdataPage *page, bool clearing, int scan) {
    Pen pen = {.terminal = &terminal};
    if (clearing) {
        clear(&pen);
    }
    terminal.scan = scan;
    sweep(&pen, page, SIZE_MAX);
    return pen.size;
}

static void plan(Pen *pen, const ViewdataPage *page) {
    ViewdataRenderer *terminal = pen->terminal;
    if (!terminal->under_way) {
        const int cursor = terminal->shown.cursor;
        const bool from_cursor =
            price(*terminal, page, false, cursor) < price(*terminal, page, false, 0);
        terminal->scan = from_cursor ? cursor : 0;
    }
    // A screen that never rests must not be cleared again and again before its lower rows are seen.
    const size_t handicap = terminal->under_way ? 2 : 1;
    if (!terminal->known || handicap * price(*terminal, page, true, 0) <
                                price(*terminal, page, false, terminal->scan)) {
        clear(pen);
    }
}

bool viewdata_renderer_update(ViewdataRenderer *renderer, const ViewdataPage *page, size_t limit,
                              Buffer *output) {
    Pen pen = {.terminal = renderer, .output = output};
    plan(&pen, page);
    renderer->under_way = !sweep(&pen, page, limit);
    return !renderer->under_way;
}
