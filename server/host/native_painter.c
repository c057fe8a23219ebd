#include "server/host/painter.h"
#include "terminal/native/renderer.h"

static void *create(void) {
    return native_renderer_create();
}

static void destroy(void *renderer) {
    native_renderer_destroy(renderer);
}

static bool show(void *renderer, const Screen *screen, const Board *board, Buffer *output) {
    if (board != NULL &&
        (native_renderer_following(renderer) || native_renderer_follow(renderer, board, output))) {
        return true;
    }
    native_renderer_update(renderer, screen, output);
    return board == NULL; // try again to follow
}

static void redraw(void *renderer) {
    native_renderer_redraw(renderer);
}

static void end(void *renderer, Buffer *output) {
    native_renderer_end(renderer, output);
}

static void scroll(void *renderer, const Screen *screen, ScreenScroll rows, Buffer *output) {
    native_renderer_scroll(renderer, screen, rows, output);
}

static void forward(void *renderer, uint8_t code, Buffer *output) {
    native_renderer_forward(renderer, code, output);
}

static void interrupt(void *renderer) {
    if (native_renderer_following(renderer)) {
        native_renderer_redraw(renderer);
    }
}

const Painter native_painter = {
    .window = {80, 24},
    .create = create,
    .destroy = destroy,
    .show = show,
    .redraw = redraw,
    .end = end,
    .scroll = scroll,
    .forward = forward,
    .interrupt = interrupt,
};
