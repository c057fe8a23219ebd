#include "server/host/viewer.h"

#include "server/channel.h"
#include "server/host/painter.h"
#include "server/host/viewdata_painter.h"
#include "terminal/band.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { BACKLOG_BYTES = 128 << 10, USUAL_COLUMNS = 80, USUAL_ROWS = 24 };

static const Painter *const painters[] = {
    [VIEWER_ANSI] = &ansi_painter,         [VIEWER_NATIVE] = &native_painter,
    [VIEWER_VIEWDATA] = &viewdata_painter, [VIEWER_WEB] = &web_painter,
    [VIEWER_WALL] = &wall_painter,
};

struct Viewer {
    const Painter *painter;
    void *renderer;
    Channel output;
    bool behind;
    uint32_t window_in_use;
    AnsiCharset charset_in_use;
    char *band_in_use;

    // What the loop has asked for, which the next drawing acts on.
    _Atomic uint32_t window; // columns << 16 | rows
    _Atomic AnsiCharset charset;
    _Atomic(const char *) hint;
    _Atomic(char *) band; // NULL once it is in use
    atomic_bool stale;
    atomic_bool out_of_memory;
};

Viewer *viewer_create(ViewerKind kind) {
    Viewer *viewer = calloc(1, sizeof *viewer);
    if (viewer == NULL) {
        return NULL;
    }
    viewer->painter = painters[kind];
    viewer->renderer = viewer->painter->create();
    if (viewer->renderer == NULL) {
        free(viewer);
        return NULL;
    }
    channel_init(&viewer->output, BACKLOG_BYTES);
    viewer->charset_in_use = CHARSET_UNICODE;
    viewer->charset = ansi_charset_for_terminal(NULL);
    return viewer;
}

void viewer_destroy(Viewer *viewer) {
    viewer->painter->destroy(viewer->renderer);
    channel_free(&viewer->output);
    free(viewer->band);
    free(viewer->band_in_use);
    free(viewer);
}

Buffer viewer_take_output(Viewer *viewer) {
    Buffer output = channel_take(&viewer->output);
    if (viewer->painter->take != NULL) {
        viewer->painter->take(viewer->renderer, &output);
    }
    output.failed = output.failed || viewer->out_of_memory;
    return output;
}

void viewer_resize(Viewer *viewer, uint16_t columns, uint16_t rows) {
    viewer->window = (uint32_t)columns << 16 | rows;
    viewer->stale = true;
}

void viewer_set_charset(Viewer *viewer, AnsiCharset charset) {
    viewer->charset = charset;
    viewer->stale = true;
}

AnsiCharset viewer_charset(const Viewer *viewer) {
    return viewer->charset;
}

void viewer_steer(Viewer *viewer, Key key) {
    viewer->painter->steer(viewer->renderer, key);
}

void viewer_set_hint(Viewer *viewer, const char *hint) {
    if (atomic_exchange(&viewer->hint, hint) != hint) {
        viewer->stale = true;
    }
}

void viewer_set_band(Viewer *viewer, const char *text) {
    char *copy = strdup(text);
    if (copy == NULL) {
        viewer->out_of_memory = true;
    }
    free(atomic_exchange(&viewer->band, copy));
    viewer->stale = true;
}

Extent viewer_window(const Viewer *viewer) {
    if (viewer->painter->window.columns > 0) {
        return viewer->painter->window;
    }
    const uint32_t window = viewer->window;
    const Extent size = {(int)(window >> 16), (int)(window & UINT16_MAX)};
    return (Extent){size.columns > 0 ? size.columns : USUAL_COLUMNS,
                    size.rows > 0 ? size.rows : USUAL_ROWS};
}

bool viewer_carries_files(const Viewer *viewer) {
    return !viewer->painter->carries_no_files;
}

static bool has_band(Viewer *viewer) {
    char *band = atomic_exchange(&viewer->band, NULL);
    if (band != NULL) {
        free(viewer->band_in_use);
        viewer->band_in_use = band;
    }
    return viewer->band_in_use != NULL && viewer->band_in_use[0] != '\0';
}

void viewer_interrupt(Viewer *viewer) {
    if (viewer->painter->interrupt != NULL) {
        viewer->painter->interrupt(viewer->renderer);
    }
    viewer->stale = true;
}

static bool keeps_up(Viewer *viewer) {
    if (viewer->behind && !viewer_has_output(viewer)) {
        viewer->behind = false;
    }
    return !viewer->behind;
}

void viewer_send(Viewer *viewer, Buffer *bytes) {
    if (bytes->failed || !channel_write(&viewer->output, bytes->bytes, bytes->size)) {
        viewer->out_of_memory = true;
    }
    buffer_free(bytes);
    if (channel_room(&viewer->output) == 0) {
        viewer->behind = true;
        viewer_interrupt(viewer);
    }
}

bool viewer_needs_update(Viewer *viewer) {
    return viewer->stale && keeps_up(viewer);
}

bool viewer_has_output(Viewer *viewer) {
    const Painter *painter = viewer->painter;
    return channel_size(&viewer->output) > 0 ||
           (painter->owes_bytes != NULL && painter->owes_bytes(viewer->renderer));
}

static void apply_settings(Viewer *viewer) {
    const Painter *painter = viewer->painter;
    const uint32_t window = viewer->window;
    if (window != viewer->window_in_use && painter->resize != NULL) {
        viewer->window_in_use = window;
        painter->resize(viewer->renderer, window >> 16, window & UINT16_MAX);
    }
    const AnsiCharset charset = viewer->charset;
    if (charset != viewer->charset_in_use && painter->set_charset != NULL) {
        viewer->charset_in_use = charset;
        painter->set_charset(viewer->renderer, charset);
    }
}

static void paint(Viewer *viewer, const Screen *screen, const Board *board) {
    Buffer bytes = {0};
    if (!viewer->painter->show(viewer->renderer, screen, board, &bytes)) {
        viewer->stale = true;
    }
    viewer_send(viewer, &bytes);
}

void viewer_show(Viewer *viewer, const Screen *screen, const Board *board) {
    if (!keeps_up(viewer)) {
        return;
    }
    viewer->stale = false;
    apply_settings(viewer);
    const bool banded = has_band(viewer);
    const char *hint = viewer->painter->shows_hints ? viewer->hint : NULL;
    if (!banded && hint == NULL) {
        paint(viewer, screen, board);
        return;
    }
    Screen marked = *screen;
    if (banded) {
        const Extent window = viewer_window(viewer);
        band_draw(&marked, viewer->band_in_use, window.columns, window.rows);
    }
    if (hint != NULL) {
        screen_add_hint(&marked, hint);
    }
    paint(viewer, &marked, NULL); // the guest's own codes would wipe the marks
}

void viewer_show_machine(Viewer *viewer, const Machine *machine, const Screen *screen) {
    if (viewer->painter->show_machine == NULL) {
        viewer_show(viewer, screen, machine_board(machine));
        return;
    }
    // A picture is not drawn until the last has been taken.
    Buffer bytes = {0};
    viewer->stale = viewer_has_output(viewer) ||
                    !viewer->painter->show_machine(viewer->renderer, machine, screen, &bytes);
    viewer_send(viewer, &bytes);
}

bool viewer_has_senses(const Viewer *viewer) {
    return viewer->painter->sense != NULL;
}

void viewer_sense(Viewer *viewer, const Senses *senses) {
    if (keeps_up(viewer)) {
        Buffer bytes = {0};
        viewer->painter->sense(viewer->renderer, senses, &bytes);
        viewer_send(viewer, &bytes);
    }
}

void viewer_show_frame(Viewer *viewer, Frame *frame) {
    if (!keeps_up(viewer)) {
        return;
    }
    viewer->stale = false;
    apply_settings(viewer);
    if (viewer->painter->show_frame == NULL) {
        Screen screen;
        frame_to_screen(frame, &screen);
        paint(viewer, &screen, NULL);
        return;
    }
    Buffer bytes = {0};
    viewer->painter->show_frame(viewer->renderer, frame, &bytes);
    viewer_send(viewer, &bytes);
}

void viewer_scroll(Viewer *viewer, const Screen *screen, ScreenScroll scroll) {
    if (viewer->painter->scroll == NULL || !keeps_up(viewer)) {
        return;
    }
    if (has_band(viewer)) {
        viewer->stale = true; // it stays out of the scrollback, and is back within the turn
    }
    apply_settings(viewer);
    Buffer bytes = {0};
    viewer->painter->scroll(viewer->renderer, screen, scroll, &bytes);
    viewer_send(viewer, &bytes);
}

void viewer_forward(Viewer *viewer, uint8_t code) {
    if (viewer->painter->forward == NULL) {
        return;
    }
    Buffer bytes = {0};
    viewer->painter->forward(viewer->renderer, code, &bytes);
    if (bytes.size > 0 || bytes.failed) {
        viewer_send(viewer, &bytes);
    }
}

void viewer_rest(Viewer *viewer) {
    if (viewer->painter->rest != NULL) {
        viewer->painter->rest(viewer->renderer);
    }
}

void viewer_redraw(Viewer *viewer) {
    viewer->painter->redraw(viewer->renderer);
    viewer->stale = true;
}

void viewer_start_over(Viewer *viewer) {
    Buffer dropped = channel_take(&viewer->output);
    buffer_free(&dropped);
    viewer_redraw(viewer);
}

void viewer_say(Viewer *viewer, const char *line) {
    Buffer bytes = {0};
    if (viewer->painter->say != NULL) {
        viewer->painter->say(viewer->renderer, line, &bytes);
    } else {
        buffer_printf(&bytes, "%s\r\n", line);
    }
    viewer_send(viewer, &bytes);
}

void viewer_end(Viewer *viewer) {
    Buffer bytes = {0};
    viewer->painter->end(viewer->renderer, &bytes);
    viewer_send(viewer, &bytes);
}
