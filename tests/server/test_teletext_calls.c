// A P2000T and a P2000M with the built-in BASIC, as callers meet them on both listeners.
#include "terminal/native/far_board.h"
#include "tests/support/caller.h"
#include "tests/support/patience.h"
#include "tests/support/served.h"
#include "tests/support/test.h"

#include <string.h>

#define AT_MAX_SPEED MENU "s4"

static Served lobby;
static const char *const choices[] = {"3", "4"}; // T and M

static int start_server(void **state) {
    (void)state;
    lobby = SERVE_LOBBY();
    return 0;
}

static Caller *call_basic(const char *choice) {
    Caller *caller = caller_dial(lobby.telnet_port, CALLER_TELNET);
    assert_contains(caller_wait(caller, "Choose a machine"), "P2000M");
    caller_type(caller, text_of("%s" AT_MAX_SPEED, choice));
    caller_wait(caller, "Ok");
    return caller;
}

static VTermScreenCell cell_at(Caller *caller, int row, int column) {
    VTermScreenCell cell;
    vterm_screen_get_cell(vterm_obtain_screen(caller->terminal), (VTermPos){row, column}, &cell);
    return cell;
}

// A red mosaic, then a white X on blue, at the start of row 20.
#define TELETEXT_ROW                                                                               \
    "A=22080:POKE A,17:POKE A+1,33:POKE A+2,4:POKE A+3,29:POKE A+4,7:POKE A+5,88:POKE A+6,90\r"

TEST(a_t_has_exact_colours_mosaics_a_cursor_and_a_bell) {
    Caller *caller = call_basic("3");
    caller_type(caller, TELETEXT_ROW);
    caller_wait(caller, " 🬀   XZ");
    assert_int_equal(cell_at(caller, 20, 1).fg.indexed.idx, 196);
    assert_int_equal(cell_at(caller, 20, 5).fg.indexed.idx, 231);
    assert_int_equal(cell_at(caller, 20, 39).bg.indexed.idx, 21);
    assert_int_equal(cell_at(caller, 22, 39).bg.indexed.idx, 16);

    buffer_free(&caller->received);
    caller_type(caller, "FOR I=1 TO 999:NEXT:PRINT CHR$(7)\r");
    caller_wait_received(caller, "\a", 1);
    const Patience patience = patience_begin();
    VTermPos cursor;
    do {
        require(patience_left(patience));
        caller_read(caller, 10);
        vterm_state_get_cursorpos(vterm_obtain_state(caller->terminal), &cursor);
    } while (cell_at(caller, cursor.row, cursor.col).bg.indexed.idx != 231);

    caller_type(caller, MENU "u");
    caller_wait(caller, " `   XZ");
    assert_int_equal(cell_at(caller, 20, 1).fg.indexed.idx, COLOUR_RED);
    caller_hang_up(caller);
}

TEST(every_line_reaches_the_scrollback) {
    for (size_t i = 0; i < ARRAY_LENGTH(choices); i++) {
        Caller *caller = call_basic(choices[i]);
        caller_type(caller, "FOR I=1 TO 200:PRINT \"LINE\";I;\"OF IT\":NEXT:PRINT 6*7\r");
        const char *screen = caller_wait(caller, "200 OF IT\n 42\n");
        Buffer expected = {0};
        for (int line = 1; line <= 200; line++) {
            buffer_printf(&expected, "LINE %d OF IT\n", line);
        }
        assert_contains(text_of("%s%s", buffer_text(&caller->scrollback), screen),
                        buffer_text(&expected));
        buffer_free(&expected);
        caller_hang_up(caller);
    }
}

TEST(the_help_names_the_keys_of_the_model) {
    Caller *caller = call_basic("4");
    caller_type(caller, MENU "h");
    assert_lacks(caller_wait(caller, "ZOEK          F1"), "CP/M");
    caller_hang_up(caller);
}

// Plays what a native caller receives on a board, until that shows the text.
static void wait_on_board(Caller *caller, Board *board, Screen *screen, const char *text) {
    const Patience patience = patience_begin();
    do {
        require(patience_left(patience));
        caller_read(caller, 10);
        for (size_t i = 0; i < caller->received.size; i++) {
            far_board_interpret(board, caller->received.bytes[i]);
        }
        buffer_free(&caller->received);
        board_read_screen(board, screen);
    } while (!screen_contains(screen, text));
}

TEST(a_native_caller_sees_both_models_and_its_keys_are_theirs) {
    static Board board;
    static Screen screen;
    for (size_t i = 0; i < ARRAY_LENGTH(choices); i++) {
        require(board_init(&board, (BoardCpu){0}));
        Caller *caller = caller_dial(lobby.native_port, CALLER_NATIVE);
        caller_type(caller, text_of("%s" AT_MAX_SPEED, choices[i]));
        wait_on_board(caller, &board, &screen, "Ok");
        if (i == 0) {
            caller_type(caller, TELETEXT_ROW "POKE A+7,160:POKE A+8,127\r");
            wait_on_board(caller, &board, &screen, " 🬀   XZ █");
            assert_int_equal(screen.cells[20][1].intensity, INTENSITY_HALF);
            assert_int_equal(screen.cells[20][7].style, STYLE_INVERSE);
        } else {
            caller_type(caller, "A=22080:POKE A+2048,1:POKE A+2049,10:POKE A,33:POKE A+1,88\r");
            wait_on_board(caller, &board, &screen, "🬀X");
            assert_int_equal(screen.cells[20][1].style, STYLE_INVERSE | STYLE_UNDERLINE);
        }
        caller_type(caller,
                    "10 FOR I=1 TO 7:PRINT INP(\"\");:NEXT\rRUN\r\x13\x05\x18\x04\x7F\x06\x12");
        wait_on_board(caller, &board, &screen, " 16  17  18  19  8  128  131 ");
        caller_type(caller, MENU "h");
        wait_on_board(caller, &board, &screen, "Ctrl-R");
        caller_hang_up(caller);
        board_destroy(&board);
    }
}

TEST(the_server_ends_cleanly) {
    served_stop(lobby);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_t_has_exact_colours_mosaics_a_cursor_and_a_bell),
        cmocka_unit_test(every_line_reaches_the_scrollback),
        cmocka_unit_test(the_help_names_the_keys_of_the_model),
        cmocka_unit_test(a_native_caller_sees_both_models_and_its_keys_are_theirs),
        cmocka_unit_test(the_server_ends_cleanly),
    };
    return cmocka_run_group_tests(tests, start_server, NULL);
}
