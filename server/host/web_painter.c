// A machine for a browser: its picture as tiles, its text, its lights and its sound.
#include "protocol/web_record.h"
#include "server/clock.h"
#include "server/host/painter.h"
#include "terminal/board/board.h"
#include "terminal/tiles/tiles.h"

#include <stdlib.h>
#include <string.h>

static const uint64_t FRAME_NS = 30 * MILLISECOND_NS;
static const uint64_t WALL_FRAME_NS = 500 * MILLISECOND_NS;
static const uint64_t LIGHTS_NS = 100 * MILLISECOND_NS;

typedef struct {
    Tiles tiles;
    uint64_t drawn_ns;
    uint32_t text[SCREEN_MAX_ROWS][SCREEN_MAX_COLUMNS];
    uint8_t cursor[3];
    uint32_t bells;
    bool bells_known; // not of a machine that has just come into view
    unsigned lights;  // as they were sent
    unsigned busy_drives;
    uint64_t lights_ns;
} WebRenderer;

static void *create(void) {
    return calloc(1, sizeof(WebRenderer));
}

static void interrupt(void *renderer) {
    ((WebRenderer *)renderer)->bells_known = false;
}

static void redraw(void *renderer) {
    WebRenderer *web = renderer;
    tiles_forget(&web->tiles);
    web->drawn_ns = 0;
    web->lights = 0;
    interrupt(web);
}

// The visit's pages and its last words reach a browser as messages instead.
static bool show(void *renderer, const Screen *screen, const Board *board, Buffer *output) {
    (void)renderer, (void)screen, (void)board, (void)output;
    return true;
}

static void say(void *renderer, const char *line, Buffer *output) {
    (void)renderer, (void)line, (void)output;
}

static void end(void *renderer, Buffer *output) {
    (void)renderer, (void)output;
}

static bool flashes(const Screen *screen) {
    bool any = screen->cursor_visible;
    for (int row = 0; row < screen->rows; row++) {
        for (int column = 0; column < screen->columns; column++) {
            any |= (screen->cells[row][column].style & STYLE_BLINK) != 0;
        }
    }
    return any;
}

// A T or M has 48 fields lit and 16 dark. A P2000C's guest sets the period; that its halves are
// equal, that the cursor keeps to it, and that 0 is steady, are guesses.
static FlashRate flash_rate(const Machine *machine) {
    const Board *board = machine_board(machine);
    if (board == NULL) {
        return (FlashRate){.lit_ms = 960, .dark_ms = 320};
    }
    const uint16_t half_ms = board->text.blink_period_ms / 2;
    return (FlashRate){half_ms, half_ms};
}

// Returns whether the far side starts afresh.
static bool draw(WebRenderer *web, const Machine *machine, const Screen *screen, Buffer *output) {
    Picture *pictures = malloc(2 * sizeof *pictures);
    if (pictures == NULL) {
        output->failed = true;
        return false;
    }
    Picture *dark = flashes(screen) ? &pictures[1] : &pictures[0];
    machine_draw_flash(machine, false, pictures);
    if (dark != pictures) {
        machine_draw_flash(machine, true, dark);
    }
    const bool afresh =
        tiles_update(&web->tiles, screen, pictures, dark, flash_rate(machine), output);
    free(pictures);
    return afresh;
}

static void write_row(WebRenderer *web, const Screen *screen, int row, bool afresh,
                      Buffer *output) {
    bool changed = afresh;
    int length = 0;
    for (int column = 0; column < screen->columns; column++) {
        const uint32_t character = screen->cells[row][column].character;
        changed |= web->text[row][column] != character;
        web->text[row][column] = character;
        length = character != ' ' ? column + 1 : length;
    }
    if (changed) {
        const size_t start = web_record_begin(output, RECORD_TEXT);
        buffer_append_byte(output, (uint8_t)row);
        for (int column = 0; column < length; column++) {
            buffer_append_utf8(output, web->text[row][column]);
        }
        web_record_end(output, start);
    }
}

static bool frame_is_due(WebRenderer *web, uint64_t pause_ns) {
    const uint64_t now = uv_hrtime();
    const bool due = now - web->drawn_ns >= pause_ns;
    web->drawn_ns = due ? now : web->drawn_ns;
    return due;
}

static bool show_machine(void *renderer, const Machine *machine, const Screen *screen,
                         Buffer *output) {
    WebRenderer *web = renderer;
    if (!frame_is_due(web, FRAME_NS)) {
        return false;
    }
    const bool afresh = draw(web, machine, screen, output);
    for (int row = 0; row < screen->rows; row++) {
        write_row(web, screen, row, afresh, output);
    }
    const uint8_t cursor[] = {screen->cursor_column, screen->cursor_row, screen->cursor_visible};
    if (afresh || memcmp(cursor, web->cursor, sizeof cursor) != 0) {
        memcpy(web->cursor, cursor, sizeof cursor);
        web_record_append(output, RECORD_CURSOR, cursor, sizeof cursor);
    }
    if (web->bells_known && screen->bells != web->bells) {
        web_record_end(output, web_record_begin(output, RECORD_BELL));
    }
    web->bells = screen->bells;
    web->bells_known = true;
    return true;
}

static bool show_on_wall(void *renderer, const Machine *machine, const Screen *screen,
                         Buffer *output) {
    if (!frame_is_due(renderer, WALL_FRAME_NS)) {
        return false;
    }
    draw(renderer, machine, screen, output);
    return true;
}

static void sense(void *renderer, const Senses *senses, Buffer *output) {
    WebRenderer *web = renderer;
    const uint64_t now = uv_hrtime();
    web->busy_drives |= senses->drive_lights;
    if (now - web->lights_ns >= LIGHTS_NS && (web->busy_drives | web->lights) != 0) {
        if (web->busy_drives != web->lights) {
            const size_t start = web_record_begin(output, RECORD_LIGHTS);
            web_append_u16(output, (uint16_t)web->busy_drives);
            web_record_end(output, start);
        }
        web->lights = web->busy_drives;
        web->busy_drives = 0;
        web->lights_ns = now;
    }
    if (senses->edges != NULL && senses->edges->count > 0) {
        const size_t start = web_record_begin(output, RECORD_BEEPER);
        for (size_t i = 0; i < senses->edges->count; i++) {
            const double time_us = (double)senses->edges->cycles[i] * senses->microseconds_a_cycle;
            web_append_u32(output, (uint32_t)(uint64_t)time_us);
        }
        web_record_end(output, start);
    }
}

#define BROWSER_PAINTER                                                                            \
    .carries_no_files = true, .create = create, .destroy = free, .show = show, .redraw = redraw,   \
    .end = end, .say = say, .interrupt = interrupt

const Painter web_painter = {BROWSER_PAINTER, .show_machine = show_machine, .sense = sense};
const Painter wall_painter = {BROWSER_PAINTER, .show_machine = show_on_wall};
