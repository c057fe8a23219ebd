#include "terminal/ansi/renderer.h"

#include "protocol/array.h"
#include "protocol/bounds.h"
#include "terminal/ansi/frame.h"
#include "terminal/ansi/mirror.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { USUAL_COLUMNS = 80, USUAL_ROWS = 24, LARGEST_WINDOW = 9999, MOST_ROWS_SAVED = 200 };

struct AnsiRenderer {
    Extent window; // 0 where not known
    AnsiCharset charset;
    bool must_redraw;
    int top; // the frame's row and column at the window's top left
    int left;
    uint32_t bells;
    Mirror mirror;
};

AnsiCharset ansi_charset_for_terminal(const char *type) {
    // A caller that names no type is most likely a script, or netcat in a modern terminal.
    static const char *const without_unicode[] = {
        "vt1",     "vt2",  "vt3",     "vt4",     "vt5",      "vtnt",   "dec-", "ansi", "pcansi",
        "scoansi", "dumb", "unknown", "network", "syncterm", "cons25", "sun",  "ibm-",
    };
    for (size_t i = 0; type != NULL && i < ARRAY_LENGTH(without_unicode); i++) {
        if (strncasecmp(type, without_unicode[i], strlen(without_unicode[i])) == 0) {
            return CHARSET_ASCII;
        }
    }
    return CHARSET_UNICODE;
}

AnsiRenderer *ansi_renderer_create(void) {
    AnsiRenderer *renderer = calloc(1, sizeof *renderer);
    if (renderer != NULL) {
        renderer->charset = CHARSET_UNICODE;
    }
    return renderer;
}

void ansi_renderer_destroy(AnsiRenderer *renderer) {
    if (renderer != NULL) {
        mirror_close(&renderer->mirror);
        free(renderer);
    }
}

void ansi_renderer_resize(AnsiRenderer *renderer, unsigned columns, unsigned rows) {
    const Extent window = {columns < LARGEST_WINDOW ? (int)columns : LARGEST_WINDOW,
                           rows < LARGEST_WINDOW ? (int)rows : LARGEST_WINDOW};
    if (window.columns != renderer->window.columns || window.rows != renderer->window.rows) {
        renderer->window = window;
        renderer->must_redraw = true;
    }
}

void ansi_renderer_set_charset(AnsiRenderer *renderer, AnsiCharset charset) {
    // A terminal that took UTF-8 for something else has rubbish where we drew nothing.
    renderer->must_redraw |= charset != renderer->charset;
    renderer->charset = charset;
}

void ansi_renderer_redraw(AnsiRenderer *renderer) {
    renderer->must_redraw = true;
}

static Extent assumed_window(const AnsiRenderer *renderer) {
    return (Extent){renderer->window.columns > 0 ? renderer->window.columns : USUAL_COLUMNS,
                    renderer->window.rows > 0 ? renderer->window.rows : USUAL_ROWS};
}

// Makes the mirror fit the frame. Returns true if the viewer's window had to be wiped for that.
static bool prepare(AnsiRenderer *renderer, const Frame *frame, uint32_t bells) {
    Mirror *mirror = &renderer->mirror;
    const Extent window = assumed_window(renderer);
    const Extent size = {smaller(frame->size.columns, window.columns),
                         smaller(frame->size.rows, window.rows)};
    const bool is_first = !mirror_is_open(mirror);
    if (is_first) {
        for (int row = 0; row < smaller(window.rows, MOST_ROWS_SAVED); row++) {
            buffer_append_text(mirror->output, "\r\n");
        }
        renderer->top = 0;
        renderer->bells = bells;
    } else if (!renderer->must_redraw && size.columns == mirror->size.columns &&
               size.rows == mirror->size.rows) {
        mirror_wake(mirror);
        return false;
    }
    // A terminal too old for Unicode would take the 5 of "38;5" for blinking.
    mirror_open(mirror, size, renderer->window.rows, renderer->charset == CHARSET_UNICODE);
    renderer->must_redraw = false;
    return !is_first;
}

static const ScreenCell *visible_row(const AnsiRenderer *renderer, const Frame *frame, int row) {
    return &frame->cells[renderer->top + row][renderer->left];
}

static void paint(AnsiRenderer *renderer, const Frame *frame) {
    Mirror *mirror = &renderer->mirror;
    RowSummary wanted[FRAME_MAX_ROWS] = {0};
    int rows_with_text = 0;
    for (int row = 0; row < mirror->size.rows; row++) {
        wanted[row] = row_summarise(visible_row(renderer, frame, row), mirror->size.columns);
        rows_with_text = wanted[row].length > 0 ? row + 1 : rows_with_text;
    }
    ScreenScroll scroll;
    for (int n = rows_find_scroll(mirror->rows, wanted, mirror->size.rows, &scroll); n > 0; n--) {
        if (scroll.up) { // Each line is typed at the foot, as the guest typed it.
            mirror_paint_row(mirror, scroll.bottom, visible_row(renderer, frame, scroll.bottom - n),
                             wanted[scroll.bottom - n]);
        }
        mirror_scroll(mirror, scroll);
    }
    for (int row = 0; row < rows_with_text; row++) {
        mirror_paint_row(mirror, row, visible_row(renderer, frame, row), wanted[row]);
    }
    for (int row = rows_with_text; row < mirror->size.rows; row++) {
        if (mirror->rows[row].length > 0) {
            mirror_erase_from_row(mirror, row);
        }
    }
}

// Paints the part of the frame that has the cursor's row, and its column if `follow_column`.
static void show(AnsiRenderer *renderer, const Screen *screen, bool follow_column, Frame *frame) {
    Mirror *mirror = &renderer->mirror;
    frame_compose(frame, screen, assumed_window(renderer), renderer->charset);
    const bool was_wiped = prepare(renderer, frame, screen->bells);
    const Extent size = mirror->size;

    // Sideways the window moves by half its width, since each move repaints it all.
    const int step = larger(size.columns / 2, 1);
    const int overhang = follow_column ? larger(frame->cursor_column - size.columns + 1, 0) : 0;
    renderer->left =
        smaller((overhang + step - 1) / step * step, frame->size.columns - size.columns);

    const int least_top = frame->cursor_row - size.rows + 1;
    renderer->top =
        smaller(renderer->top, smaller(frame->cursor_row, frame->size.rows - size.rows));
    if (was_wiped) {
        renderer->top = larger(least_top, 0);
    }
    paint(renderer, frame);
    // Downwards it moves by scrolling, so that the rows it leaves are in the scrollback.
    while (renderer->top < least_top) {
        mirror_scroll(mirror, (ScreenScroll){0, (uint8_t)(size.rows - 1), true});
        renderer->top++;
        paint(renderer, frame);
    }
}

void ansi_renderer_update(AnsiRenderer *renderer, const Screen *screen, Buffer *output) {
    Mirror *mirror = &renderer->mirror;
    Frame frame;
    mirror->output = output;
    show(renderer, screen, screen->cursor_visible, &frame);
    mirror_move_cursor(mirror, frame.cursor_row - renderer->top,
                       smaller(frame.cursor_column - renderer->left, mirror->size.columns - 1));
    mirror_show_cursor(mirror, screen->cursor_visible);
    // A menu's screen counts no bells, and coming back from it must ring none.
    if (screen->bells != 0 && screen->bells != renderer->bells) {
        buffer_append_byte(output, '\a');
        renderer->bells = screen->bells;
    }
}

void ansi_renderer_update_frame(AnsiRenderer *renderer, Frame *frame, Buffer *output) {
    renderer->mirror.output = output;
    frame_present(frame, renderer->charset);
    prepare(renderer, frame, renderer->bells);
    renderer->top = renderer->left = 0;
    mirror_show_cursor(&renderer->mirror, false);
    paint(renderer, frame);
}

void ansi_renderer_scroll(AnsiRenderer *renderer, const Screen *screen, ScreenScroll scroll,
                          Buffer *output) {
    if (screen->graphics != GRAPHICS_OFF) {
        return; // The picture stays where it is.
    }
    Mirror *mirror = &renderer->mirror;
    Frame frame;
    mirror->output = output;
    show(renderer, screen, false, &frame);
    const int top = larger(scroll.top - renderer->top, 0);
    const int bottom = smaller(scroll.bottom - renderer->top, mirror->size.rows - 1);
    if (top <= bottom) {
        mirror_scroll(mirror, (ScreenScroll){(uint8_t)top, (uint8_t)bottom, scroll.up});
    }
}

void ansi_renderer_rest(AnsiRenderer *renderer) {
    mirror_rest(&renderer->mirror);
}

void ansi_renderer_end(AnsiRenderer *renderer, Buffer *output) {
    if (mirror_is_open(&renderer->mirror)) {
        renderer->mirror.output = output;
        mirror_wake(&renderer->mirror);
        mirror_leave(&renderer->mirror);
    }
}
