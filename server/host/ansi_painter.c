#include "server/host/painter.h"

static void *create(void) {
    return ansi_renderer_create();
}

static void destroy(void *renderer) {
    ansi_renderer_destroy(renderer);
}

static void resize(void *renderer, unsigned columns, unsigned rows) {
    ansi_renderer_resize(renderer, columns, rows);
}

static void set_charset(void *renderer, AnsiCharset charset) {
    ansi_renderer_set_charset(renderer, charset);
}

static bool show(void *renderer, const Screen *screen, const Board *board, Buffer *output) {
    (void)board;
    ansi_renderer_update(renderer, screen, output);
    return true;
}

static void redraw(void *renderer) {
    ansi_renderer_redraw(renderer);
}

static void end(void *renderer, Buffer *output) {
    ansi_renderer_end(renderer, output);
}

static void show_frame(void *renderer, Frame *frame, Buffer *output) {
    ansi_renderer_update_frame(renderer, frame, output);
}

static void scroll(void *renderer, const Screen *screen, ScreenScroll rows, Buffer *output) {
    ansi_renderer_scroll(renderer, screen, rows, output);
}

static void rest(void *renderer) {
    ansi_renderer_rest(renderer);
}

const Painter ansi_painter = {
    .shows_hints = true,
    .create = create,
    .destroy = destroy,
    .resize = resize,
    .set_charset = set_charset,
    .show = show,
    .redraw = redraw,
    .end = end,
    .show_frame = show_frame,
    .scroll = scroll,
    .rest = rest,
};
