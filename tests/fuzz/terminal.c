// A guest's codes, through the terminal board to each kind of viewer. Input: the viewers, the
// number of codes between two looks at the screen, then the codes.
#include "tests/fuzz/viewers.h"

enum { MOST_LOOKS = 3, MOST_SCROLLS = 3, MOST_REPLY_BYTES = 2000 };

typedef struct {
    Board board;
    Viewers *viewers;
    Screen screen;
    unsigned scrolls;
} Watch;

static void before_scroll(void *context, ScreenScroll scroll) {
    Watch *watch = context;
    if (watch->scrolls++ < MOST_SCROLLS) {
        board_read_screen(&watch->board, &watch->screen);
        viewers_scroll(watch->viewers, &watch->screen, scroll);
    }
}

static void on_code(void *context, uint8_t code) {
    viewers_forward(((Watch *)context)->viewers, code);
}

static void run(Input input) {
    static Watch watch;
    Board *board = &watch.board;
    require(board_init(board, (BoardCpu){0}));
    watch.viewers = viewers_open(&input);
    watch.scrolls = 0;
    board->observer = (ScreenObserver){&watch, before_scroll, on_code, NULL};
    const size_t interval = input_byte(&input);
    size_t replied = 0;
    for (int look = 1; look <= MOST_LOOKS && input.size > 0; look++) {
        for (Input codes = input_part(&input, look < MOST_LOOKS ? interval : input.size);
             codes.size > 0;) {
            board_receive(board, input_byte(&codes));
            board_advance(board, board_busy_us(board));
            for (; board_has_output(board) && replied < MOST_REPLY_BYTES; replied++) {
                board_take_output(board);
            }
        }
        board_read_screen(board, &watch.screen);
        viewers_show(watch.viewers, &watch.screen, board);
    }
    viewers_close(watch.viewers);
    board_destroy(board);
}

static void seed(Seeds *seeds) {
    static const char *const viewers[] = {"\x01\x4F\x18\x14", "\x19\x20\x08\x09", "\x22\1\1\x06",
                                          "\x06\1\1\x10"};
    for (size_t i = 0; i < ARRAY_LENGTH(viewers); i++) {
        Buffer *text = seeds_add(seeds);
        buffer_append_text(text, viewers[i]);
        APPEND(text, "A>\tdir\r\n\0330\x53\xE9\x9B\33Y7 last\n\33A\2\33L\33l\33S\33T\33u\33Qa\33Nb"
                     "\33P\33O\33R\0331?x\0332\33I\33i\33K\33k\33\x19\4\7\33?\33$\5\0\33X\2\0hi");
        Buffer *dots = seeds_add(seeds);
        buffer_append_text(dots, viewers[i]);
        APPEND(dots, "\0335\33m\1\1\33M\x80\xF0\0333\33z\0\1\x70\33U\x2D\0\x50\0\33r\0\0\1\2\0ab"
                     "\33t\0\0\1\2\0Dots\33+\x80Z\33!\x1B\x9B\7");
    }
}

const FuzzTarget fuzz_terminal = {"terminal", 700, 80, seed, run};
