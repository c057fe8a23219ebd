#include "tests/fuzz/viewers.h"

#include "protocol/utf8.h"
#include "terminal/ansi/renderer.h"
#include "terminal/native/renderer.h"
#include "terminal/viewdata/renderer.h"
#include "terminal/viewdata/window.h"
#include "tests/terminal/prestel.h"
#include "tests/terminal/strict_terminal.h"

#include <string.h>

enum { ANSI = 1, NATIVE = 2, VIEWDATA = 4, ONLY_ASCII = 8, RESTS = 16, FOLLOWS = 32, SHRINKS = 64 };
enum { VIEWDATA_BYTES_AT_ONCE = 200 };

struct Viewers {
    uint8_t choices;
    AnsiRenderer *ansi;
    StrictTerminal *terminal;
    NativeRenderer *native;
    Board far;
    ViewdataRenderer viewdata;
    ViewdataWindow window;
    Prestel prestel;
    Buffer output;
};

static void refuse_program(void *context, uint8_t *memory __attribute__((unused)), uint16_t entry) {
    (void)context;
    fail_msg("a viewer's terminal was made to run a program at %04X", entry);
}

Viewers *viewers_open(Input *input) {
    static StrictTerminal terminal; // too large to clear for each input
    Viewers *viewers = calloc(1, sizeof *viewers);
    require(viewers != NULL);
    viewers->choices = input_byte(input);
    const int columns = 1 + input_byte(input) % STRICT_MAX_COLUMNS;
    const int rows = 1 + input_byte(input) % STRICT_MAX_ROWS;
    if (viewers->choices & ANSI) {
        viewers->ansi = ansi_renderer_create();
        require(viewers->ansi != NULL);
        viewers->terminal = &terminal;
        strict_terminal_resize(&terminal, columns, rows);
        ansi_renderer_resize(viewers->ansi, columns, rows);
        ansi_renderer_set_charset(viewers->ansi,
                                  viewers->choices & ONLY_ASCII ? CHARSET_ASCII : CHARSET_UNICODE);
    }
    if (viewers->choices & NATIVE) {
        viewers->native = native_renderer_create();
        require(viewers->native != NULL &&
                board_init(&viewers->far, (BoardCpu){.call = refuse_program}));
    }
    viewers->prestel = prestel_switch_on();
    return viewers;
}

static void deliver_ansi(Viewers *viewers) {
    strict_terminal_write(viewers->terminal, &viewers->output);
    buffer_free(&viewers->output);
}

static void deliver_native(Viewers *viewers) {
    for (size_t i = 0; i < viewers->output.size; i++) {
        board_receive(&viewers->far, viewers->output.bytes[i]);
        board_advance(&viewers->far, board_busy_us(&viewers->far));
        require(!board_has_output(&viewers->far));
    }
    buffer_free(&viewers->output);
}

void viewers_close(Viewers *viewers) {
    if (viewers->ansi != NULL) {
        ansi_renderer_end(viewers->ansi, &viewers->output);
        deliver_ansi(viewers);
        ansi_renderer_destroy(viewers->ansi);
        buffer_free(&viewers->terminal->scrollback);
    }
    if (viewers->native != NULL) {
        native_renderer_end(viewers->native, &viewers->output);
        deliver_native(viewers);
        require(board_between_sequences(&viewers->far) && board_listens_to_keys(&viewers->far));
        native_renderer_destroy(viewers->native);
        board_destroy(&viewers->far);
    }
    free(viewers);
}

void check_screen(const Screen *screen) {
    require(screen->columns <= SCREEN_MAX_COLUMNS && screen->rows <= SCREEN_MAX_ROWS);
    require(screen->cursor_column < screen->columns && screen->cursor_row < screen->rows);
    for (int row = 0; row < screen->rows; row++) {
        for (int column = 0; column < screen->columns; column++) {
            require(!utf8_is_control(screen->cells[row][column].character));
        }
    }
}

static void show_ansi(Viewers *viewers, const Screen *screen) {
    StrictTerminal *terminal = viewers->terminal;
    if (viewers->choices & SHRINKS && terminal->columns > 1 && terminal->rows > 1) {
        strict_terminal_resize(terminal, terminal->columns - 1, terminal->rows - 1);
        ansi_renderer_resize(viewers->ansi, terminal->columns, terminal->rows);
    }
    ansi_renderer_update(viewers->ansi, screen, &viewers->output);
    deliver_ansi(viewers);
    if (viewers->choices & RESTS) {
        ansi_renderer_rest(viewers->ansi);
    }

    if (screen->graphics != GRAPHICS_OFF || viewers->choices & ONLY_ASCII ||
        terminal->columns < screen->columns || terminal->rows < screen->rows) {
        return;
    }
    for (int row = 0; row < screen->rows; row++) {
        for (int column = 0; column < screen->columns; column++) {
            require(terminal->cells[row][column].character == screen->cells[row][column].character);
        }
    }
}

static void show_native(Viewers *viewers, const Screen *screen, const Board *board) {
    static Screen shown;
    const bool follows = board != NULL && viewers->choices & FOLLOWS &&
                         (native_renderer_following(viewers->native) ||
                          native_renderer_follow(viewers->native, board, &viewers->output));
    if (!follows) {
        native_renderer_update(viewers->native, screen, &viewers->output);
    }
    deliver_native(viewers);
    if (board != NULL) {
        board_read_screen(&viewers->far, &shown);
        require(shown.graphics == screen->graphics);
        require(memcmp(shown.cells, screen->cells, sizeof shown.cells) == 0);
        require(screen->graphics == GRAPHICS_OFF ||
                memcmp(shown.dots, screen->dots, GRAPHICS_HEIGHT * GRAPHICS_BYTES_PER_LINE) == 0);
    }
}

static void show_viewdata(Viewers *viewers, const Screen *screen) {
    ViewdataPage page;
    viewdata_window_follow(&viewers->window, screen, true);
    viewdata_page_compose(&page, screen, viewers->window.left, viewers->window.top);
    for (bool done = false; !done;) {
        done = viewdata_renderer_update(&viewers->viewdata, &page, VIEWDATA_BYTES_AT_ONCE,
                                        &viewers->output);
        prestel_receive(&viewers->prestel, &viewers->output);
    }
    require(memcmp(viewers->prestel.cells, page.codes, sizeof page.codes) == 0);
}

void viewers_show(Viewers *viewers, const Screen *screen, const Board *board) {
    check_screen(screen);
    if (viewers->ansi != NULL) {
        show_ansi(viewers, screen);
    }
    if (viewers->native != NULL) {
        show_native(viewers, screen, board);
    }
    if (viewers->choices & VIEWDATA) {
        show_viewdata(viewers, screen);
    }
}

void viewers_scroll(Viewers *viewers, const Screen *screen, ScreenScroll scroll) {
    if (viewers->ansi != NULL) {
        ansi_renderer_scroll(viewers->ansi, screen, scroll, &viewers->output);
        deliver_ansi(viewers);
    }
    if (viewers->native != NULL) {
        native_renderer_scroll(viewers->native, screen, scroll, &viewers->output);
        deliver_native(viewers);
    }
}

void viewers_forward(Viewers *viewers, uint8_t code) {
    if (viewers->native != NULL) {
        native_renderer_forward(viewers->native, code, &viewers->output);
        deliver_native(viewers);
    }
}
