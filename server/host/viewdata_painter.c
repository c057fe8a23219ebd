#include "server/host/viewdata_painter.h"

#include "server/clock.h"
#include "server/session/page.h"
#include "terminal/viewdata/keys.h"
#include "terminal/viewdata/renderer.h"
#include "terminal/viewdata/window.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { PIECE_BYTES = 48 };

static const uint64_t SETTLING_NS = 300 * MILLISECOND_NS;

typedef struct {
    pthread_mutex_t lock;
    bool has_screen;
    bool composed;   // `page` is up to date with the screen and the window
    bool owes_bytes; // the terminal is not
    bool ended;
    ViewdataWindow window; // of the last screen that was too large, so a menu leaves it alone
    uint64_t strayed_ns;   // since when the cursor has been to the right of it; or 0
    ViewdataPage page;
    ViewdataRenderer renderer;
    Screen screen;
    uint8_t dots[GRAPHICS_HEIGHT * GRAPHICS_BYTES_PER_LINE];
} Easel;

static void *create(void) {
    Easel *easel = calloc(1, sizeof *easel);
    if (easel != NULL) {
        pthread_mutex_init(&easel->lock, NULL);
    }
    return easel;
}

static void destroy(void *renderer) {
    Easel *easel = renderer;
    pthread_mutex_destroy(&easel->lock);
    free(easel);
}

static Easel *lock(void *renderer) {
    Easel *easel = renderer;
    pthread_mutex_lock(&easel->lock);
    return easel;
}

static void unlock_changed(Easel *easel) {
    easel->composed = false;
    easel->owes_bytes = easel->has_screen && !easel->ended;
    pthread_mutex_unlock(&easel->lock);
}

static bool show(void *renderer, const Screen *screen, const Board *board, Buffer *output) {
    (void)board;
    (void)output;
    Easel *easel = lock(renderer);
    easel->screen = *screen;
    easel->has_screen = true;
    if (screen->graphics != GRAPHICS_OFF) {
        easel->screen.dots = memcpy(easel->dots, screen->dots, sizeof easel->dots);
    }
    unlock_changed(easel);
    return true;
}

static void redraw(void *renderer) {
    Easel *easel = lock(renderer);
    easel->renderer = (ViewdataRenderer){0};
    unlock_changed(easel);
}

static bool needs_window(const Easel *easel) {
    return easel->screen.columns > VIEWDATA_COLUMNS;
}

static bool follow(Easel *easel, bool settled) {
    return needs_window(easel) && viewdata_window_follow(&easel->window, &easel->screen, settled);
}

static void steer(void *renderer, Key key) {
    if (key == VIEWDATA_KEY_RESEND) {
        redraw(renderer);
        return;
    }
    Easel *easel = lock(renderer);
    if (needs_window(easel)) {
        const ViewdataPan sideways = key == VIEWDATA_KEY_PAN_LEFT ? PAN_LEFT : PAN_RIGHT;
        follow(easel, false); // or else an earlier move of the cursor would undo this
        viewdata_window_pan(&easel->window, &easel->screen,
                            key == VIEWDATA_KEY_PAN_UP_OR_DOWN ? PAN_UP_OR_DOWN : sideways);
    }
    unlock_changed(easel);
}

static bool cursor_strays(const Easel *easel) {
    ViewdataWindow trial = easel->window;
    return needs_window(easel) && viewdata_window_follow(&trial, &easel->screen, true);
}

// The window waits for the terminal too, or a slow one would never see a page finished.
static void settle_window(Easel *easel) {
    const uint64_t now = uv_hrtime();
    if (!cursor_strays(easel)) {
        easel->strayed_ns = 0;
    } else if (easel->strayed_ns == 0) {
        easel->strayed_ns = now;
    } else if (!easel->renderer.under_way && now - easel->strayed_ns >= SETTLING_NS) {
        easel->composed = !follow(easel, true);
        easel->strayed_ns = 0;
    }
}

static void render(Easel *easel, size_t limit, Buffer *output) {
    follow(easel, false);
    settle_window(easel);
    if (!easel->composed) {
        const ViewdataWindow window = needs_window(easel) ? easel->window : (ViewdataWindow){0};
        viewdata_page_compose(&easel->page, &easel->screen, window.left, window.top);
    }
    const bool caught_up = viewdata_renderer_update(&easel->renderer, &easel->page, limit, output);
    easel->composed = true;
    easel->owes_bytes = !caught_up || easel->strayed_ns != 0; // so the loop comes back
}

static bool owes_bytes(void *renderer) {
    Easel *easel = lock(renderer);
    const bool owes = easel->owes_bytes;
    pthread_mutex_unlock(&easel->lock);
    return owes;
}

static void take(void *renderer, Buffer *output) {
    Easel *easel = lock(renderer);
    if (easel->owes_bytes) {
        render(easel, PIECE_BYTES, output);
    }
    pthread_mutex_unlock(&easel->lock);
}

// The terminal is in no mode that needs undoing, and keeps the last screen.
static void end(void *renderer, Buffer *output) {
    Easel *easel = lock(renderer);
    if (easel->owes_bytes) {
        render(easel, SIZE_MAX, output);
    }
    easel->ended = true;
    unlock_changed(easel);
}

void viewdata_painter_notice(const char *text, Buffer *output) {
    Screen screen;
    page_begin(&screen, "Philips P2000");
    page_paragraph(&screen, text);
    ViewdataPage page;
    viewdata_page_compose(&page, &screen, 0, 0);
    viewdata_renderer_update(&(ViewdataRenderer){0}, &page, SIZE_MAX, output);
}

// A line before the first screen would be cleared before anyone could read it.
static void say(void *renderer, const char *line, Buffer *output) {
    if (((const Easel *)renderer)->ended) {
        viewdata_painter_notice(line, output);
    }
}

const Painter viewdata_painter = {
    .window = {VIEWDATA_COLUMNS, VIEWDATA_ROWS},
    .shows_hints = true,
    .carries_no_files = true,
    .create = create,
    .destroy = destroy,
    .show = show,
    .redraw = redraw,
    .end = end,
    .say = say,
    .owes_bytes = owes_bytes,
    .take = take,
    .steer = steer,
};
