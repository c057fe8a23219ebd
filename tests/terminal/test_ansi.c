#include "protocol/bounds.h"
#include "terminal/ansi/renderer.h"
#include "terminal/look_alike.h"
#include "tests/support/test.h"
#include "tests/support/tmux.h"
#include "tests/terminal/screen_editing.h"
#include "tests/terminal/strict_terminal.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

static AnsiRenderer *renderer;
static StrictTerminal terminal;
static Screen screen;
static Buffer stream; // all that was sent

static int stop(void **state __attribute__((unused))) {
    ansi_renderer_destroy(renderer);
    renderer = NULL;
    buffer_free(&terminal.scrollback);
    buffer_free(&stream);
    return 0;
}

static void resize(int columns, int rows) {
    strict_terminal_resize(&terminal, columns, rows);
    ansi_renderer_resize(renderer, columns, rows);
}

static void start(int columns, int rows, uint8_t screen_rows) {
    stop(NULL);
    renderer = ansi_renderer_create();
    require(renderer != NULL);
    terminal.bells = 0;
    resize(columns, rows);
    screen_clear(&screen, 80, screen_rows);
    screen.cursor_visible = true;
}

static size_t deliver(Buffer *output) {
    const size_t size = output->size;
    strict_terminal_write(&terminal, output);
    buffer_append_text(&stream, buffer_text(output));
    buffer_free(output);
    return size;
}

static size_t update(void) {
    Buffer output = {0};
    ansi_renderer_update(renderer, &screen, &output);
    return deliver(&output);
}

static void announce_scroll(ScreenScroll scroll) {
    Buffer output = {0};
    ansi_renderer_scroll(renderer, &screen, scroll, &output);
    deliver(&output);
}

// The scrollback and then the window.
static const char *history(void) {
    Buffer text = {0};
    buffer_append_text(&text, buffer_text(&terminal.scrollback));
    for (int row = 0; row < terminal.rows; row++) {
        strict_terminal_append_row(&terminal, row, &text);
    }
    const char *kept = text_of("%s", buffer_text(&text));
    buffer_free(&text);
    return kept;
}

static bool look_the_same(ScreenCell shown, ScreenCell wanted, AnsiCharset charset) {
    if (charset == CHARSET_ASCII && wanted.character > '~') {
        wanted.character = (uint32_t)look_alike_ascii(wanted.character);
    }
    wanted.intensity = wanted.intensity == INTENSITY_QUARTER ? INTENSITY_HALF : wanted.intensity;
    if (wanted.character == ' ' && (wanted.style & ~STYLE_BLINK) == 0) {
        return shown.character == ' ' && (shown.style & ~STYLE_BLINK) == 0 &&
               shown.background == wanted.background;
    }
    return memcmp(&shown, &wanted, sizeof shown) == 0;
}

// The window must show the part of the screen that puts the two cursors together.
static void check_window(AnsiCharset charset) {
    const int top = screen.cursor_row - terminal.row;
    const int left = screen.cursor_visible ? screen.cursor_column - terminal.column : 0;
    assert_in_range(top, 0, larger(screen.rows - terminal.rows, 0));
    assert_in_range(left, 0, larger(screen.columns - terminal.columns, 0));
    assert_int_equal(terminal.cursor_visible, screen.cursor_visible);
    for (int row = 0; row < terminal.rows; row++) {
        for (int column = 0; column < terminal.columns; column++) {
            const bool is_inside = top + row < screen.rows && left + column < screen.columns;
            require(look_the_same(
                terminal.cells[row][column],
                is_inside ? screen.cells[top + row][left + column] : SCREEN_BLANK_CELL, charset));
        }
    }
}

static void change_at_random(Random *random) {
    const uint32_t choice = random_below(random, 100);
    if (choice < 70) {
        edit_at_random(&screen, random, true);
    } else if (choice < 99) {
        const ScreenScroll scroll = edit_pick_scroll(&screen, random);
        if (choice < 85) {
            announce_scroll(scroll);
        }
        edit_scroll(&screen, scroll);
    } else {
        screen_clear(&screen, random_below(random, 2) ? 80 : 40,
                     (uint8_t)(24 + random_below(random, 2)));
    }
}

TEST(a_terminal_of_any_size_shows_the_screen_after_any_changes) {
    static const int windows[][2] = {{80, 24}, {80, 25}, {100, 40}, {40, 12}, {79, 23},
                                     {81, 26}, {1, 1},   {2, 30},   {90, 2}};
    Random random = {1};
    for (size_t i = 0; i < 2 * ARRAY_LENGTH(windows); i++) {
        const AnsiCharset charset = i % 2 ? CHARSET_ASCII : CHARSET_UNICODE;
        start(windows[i / 2][0], windows[i / 2][1], 25);
        ansi_renderer_set_charset(renderer, charset);
        for (int step = 0; step < 100; step++) {
            for (uint32_t n = random_below(&random, 6); n > 0; n--) {
                change_at_random(&random);
            }
            if (step == 80) {
                resize(terminal.columns + 3, 1 + (int)random_below(&random, 40));
            }
            update();
            check_window(charset);
        }
        assert_int_equal(update(), 0);
    }
}

// Prints numbered lines, and returns their text. An update comes after every `burst` of them.
static const char *print_lines(int count, bool announce, int burst) {
    const ScreenScroll whole = {0, screen.rows - 1, true};
    Buffer text = {0};
    for (int line = 0; line < count; line++) {
        char words[32];
        snprintf(words, sizeof words, line % 7 == 3 ? "%.0s" : "%s %d", "line number", line);
        buffer_printf(&text, "%s\n", words);
        edit_write(&screen, screen.cursor_row, 0, words);
        screen.cursor_column = 0;
        if (screen.cursor_row < whole.bottom) {
            screen.cursor_row++;
        } else {
            if (announce) {
                announce_scroll(whole);
            }
            edit_scroll(&screen, whole);
        }
        if (line % burst == 0) {
            update();
        }
    }
    update();
    const char *kept = text_of("%s", buffer_text(&text));
    buffer_free(&text);
    return kept;
}

TEST(every_line_reaches_the_scrollback_once) {
    static const int window_rows[] = {24, 25, 50, 10, 1};
    for (size_t i = 0; i < 4 * ARRAY_LENGTH(window_rows); i++) {
        start(80, window_rows[i / 4], (uint8_t)(24 + i % 2));
        const char *lines = print_lines(80, true, i & 2 ? 1 : 1000);
        assert_contains(history(), lines);
    }
}

TEST(a_window_of_unknown_size_may_have_any_height) {
    start(100, 50, 24);
    ansi_renderer_resize(renderer, 0, 0);
    const char *lines = print_lines(60, true, 3);
    assert_contains(history(), lines);
    check_window(CHARSET_UNICODE);
}

TEST(scrolls_in_software_are_sent_as_scrolls) {
    for (int burst = 1; burst < 12; burst += 5) {
        start(80, 24, 24);
        const char *lines = print_lines(100, false, burst);
        assert_contains(history(), lines);
        assert_in_range(stream.size, strlen(lines), strlen(lines) * 3 / 2);
    }
}

TEST(tmux_agrees_about_the_screen_and_the_scrollback) {
    for (uint8_t rows = 21; rows <= 25; rows += 4) {
        start(80, 24, rows);
        const char *lines = print_lines(60, true, 4);
        const Buffer printing = stream;
        stream = (Buffer){0};
        Random random = {rows};
        for (int step = 0; step < 300; step++) {
            change_at_random(&random);
            update();
        }
        edit_write(&screen, 3, 0, "The End");
        update();
        const Tmux tmux =
            tmux_start(text_of("stty -echo -opost; cat %s; read _; cat %s",
                               scratch_file("printing", printing.bytes, printing.size),
                               scratch_file("changes", stream.bytes, stream.size)));
        free(printing.bytes);
        tmux_wait(tmux, "line number 58");
        assert_contains(tmux_history(tmux), text_of("%.*s", (int)strlen(lines) - 2, lines));
        tmux_type(tmux, "\r");
        buffer_free(&terminal.scrollback);
        tmux_wait(tmux, history());
        tmux_stop(tmux);
    }
}

TEST(text_is_contiguous_in_the_stream_and_an_echo_is_one_byte) {
    start(80, 24, 24);
    edit_write(&screen, 0, 0, "Hello there");
    update();
    edit_write(&screen, 0, 0, "Hello world");
    update();
    assert_contains(buffer_text(&stream), "Hello world");

    const char *line = "A>DIR     NAME     TXT ends  here";
    edit_write(&screen, 1, 0, "");
    update();
    for (int i = 0; line[i] != '\0'; i++) {
        edit_write(&screen, 1, i, text_of("%c", line[i]));
        assert_int_equal(update(), 1);
    }
    assert_contains(buffer_text(&stream), text_of("\r\n%s", line));
}

TEST(no_cell_can_carry_a_control_code_or_upset_the_columns) {
    static const uint32_t characters[] = {0,      0x07,   0x1B,    0x7F,     0x9B,      0x0301,
                                          0x200B, 0x4E2D, 0x1F600, 0x00D800, UINT32_MAX};
    start(80, 24, 24);
    for (size_t i = 0; i < ARRAY_LENGTH(characters); i++) {
        screen.cells[0][i].character = characters[i];
    }
    update();
    assert_contains(history(), "\n???????????\n");
}

TEST(ascii_viewers_get_look_alikes) {
    assert_int_equal(ansi_charset_for_terminal("VT100"), CHARSET_ASCII);
    assert_int_equal(ansi_charset_for_terminal("vte-256color"), CHARSET_UNICODE);
    assert_int_equal(ansi_charset_for_terminal(NULL), CHARSET_UNICODE);
    start(80, 24, 24);
    ansi_renderer_set_charset(renderer, CHARSET_ASCII);
    edit_write(&screen, 0, 0, "┌─┐│£éÄÿ→█");
    update();
    assert_contains(history(), "\n+-+|LeAy>#\n");
}

TEST(a_bell_rings_once_and_not_again_after_a_menu) {
    static const uint32_t counts[] = {5, 5, 7, 0, 7};
    start(80, 24, 24);
    for (size_t i = 0; i < ARRAY_LENGTH(counts); i++) {
        screen.bells = counts[i];
        update();
        assert_int_equal(terminal.bells, i >= 2);
    }
}

TEST(the_terminal_is_taken_over_and_handed_back_with_nothing_lost) {
    start(80, 24, 24);
    edit_write(&screen, 5, 0, "last");
    edit_write(&screen, 2, 0, "");
    screen.cells[5][3].style = STYLE_INVERSE;
    screen.cursor_visible = false;
    update();
    assert_contains(buffer_text(&terminal.scrollback), text_of("\n%24s\n", "%"));
    Buffer output = {0};
    ansi_renderer_end(renderer, &output);
    deliver(&output);
    assert_true(terminal.cursor_visible && terminal.row == 6 && terminal.column == 0);
    assert_int_equal(terminal.pen.style, 0);
}

static uint8_t dots[GRAPHICS_HEIGHT][GRAPHICS_BYTES_PER_LINE];

static void start_graphics(int columns, int rows) {
    start(columns, rows, 24);
    screen_clear(&screen, 64, 21);
    screen.graphics = GRAPHICS_512;
    screen.dots = &dots[0][0];
    memset(dots, 0, sizeof dots);
}

TEST(graphics_fill_the_window_with_the_text_over_them) {
    static const int cases[][4] = {
        {80, 24, 64, 24}, {120, 36, 96, 36}, {96, 60, 96, 36}, {200, 70, 128, 48}};
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        start_graphics(cases[i][0], cases[i][1]);
        memset(dots[0], 0xFF, sizeof dots[0]);
        dots[GRAPHICS_HEIGHT - 1][GRAPHICS_BYTES_PER_LINE - 1] = 0x01;
        edit_write(&screen, 10, 32, "Your move");
        update();
        const int columns = cases[i][2];
        const int rows = cases[i][3];
        assert_int_equal(terminal.cells[0][0].character, 0x2809);
        assert_int_equal(terminal.cells[0][columns - 1].character, 0x2809);
        assert_int_equal(terminal.cells[0][columns].character, ' ');
        assert_int_equal(terminal.cells[rows - 1][columns - 1].character, 0x2880);
        assert_contains(history(), text_of("\n%*sYour move\n", columns / 2, ""));
        assert_true(terminal.row == rows / 2 && terminal.column == columns / 2 + 9);
    }
}

TEST(a_shape_stands_out_from_shading) {
    enum { STIPPLED = 0x2805, SOLID = 0x28FF };
    start_graphics(80, 24);
    for (int line = 0; line < GRAPHICS_HEIGHT; line++) {
        memset(dots[line], line % 2 ? 0xAA : 0x55, sizeof dots[line]);
        dots[line][30] = 0xFF;
    }
    update();
    assert_int_equal(terminal.cells[10][20].character, STIPPLED);
    assert_int_equal(terminal.cells[10][30].character, SOLID);

    screen.graphics = GRAPHICS_256;
    memset(dots, 0x0F, sizeof dots); // half bright
    for (int line = 0; line < GRAPHICS_HEIGHT; line++) {
        dots[line][30] = 0x8F; // one bold pixel
    }
    update();
    assert_int_equal(terminal.cells[10][20].character, STIPPLED);
    assert_int_equal(terminal.cells[10][30].character, 0x2847);
    assert_int_equal(terminal.cells[10][30].intensity, INTENSITY_BOLD);
}

TEST(an_absurd_window_costs_little) {
    start_graphics(200, 70);
    memset(dots, 0xFF, sizeof dots);
    ansi_renderer_resize(renderer, UINT_MAX, UINT_MAX);
    assert_in_range(update(), 128 * 48 * 3, 20000);
}

static Buffer change_and_draw(AnsiRenderer *which, Screen *shown, Random *random, bool ending) {
    Buffer output = {0};
    if (random_below(random, 8) == 0) {
        const ScreenScroll scroll = edit_pick_scroll(shown, random);
        ansi_renderer_scroll(which, shown, scroll, &output);
        edit_scroll(shown, scroll);
    }
    if (random_below(random, 30) == 0) {
        ansi_renderer_resize(which, 20 + random_below(random, 80), 5 + random_below(random, 30));
        ansi_renderer_set_charset(which, random_below(random, 2) ? CHARSET_ASCII : CHARSET_UNICODE);
    }
    for (int edit = 0; edit < 3; edit++) {
        edit_at_random(shown, random, true);
    }
    if (ending) {
        ansi_renderer_end(which, &output);
    } else {
        ansi_renderer_update(which, shown, &output);
    }
    return output;
}

TEST(a_renderer_that_rests_sends_the_same_bytes) {
    start(80, 24, 24);
    AnsiRenderer *rester = ansi_renderer_create();
    require(rester != NULL);
    ansi_renderer_resize(rester, 80, 24);
    Screen same_screen = screen;
    Random random = {11};
    Random same_random = random;
    for (int step = 1; step <= 300; step++) {
        ansi_renderer_rest(rester);
        Buffer expected = change_and_draw(renderer, &screen, &random, step % 100 == 0);
        Buffer sent = change_and_draw(rester, &same_screen, &same_random, step % 100 == 0);
        assert_string_equal(buffer_text(&sent), buffer_text(&expected));
        buffer_free(&expected);
        buffer_free(&sent);
    }
    ansi_renderer_destroy(rester);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_terminal_of_any_size_shows_the_screen_after_any_changes),
        cmocka_unit_test(every_line_reaches_the_scrollback_once),
        cmocka_unit_test(a_window_of_unknown_size_may_have_any_height),
        cmocka_unit_test(scrolls_in_software_are_sent_as_scrolls),
        cmocka_unit_test(tmux_agrees_about_the_screen_and_the_scrollback),
        cmocka_unit_test(text_is_contiguous_in_the_stream_and_an_echo_is_one_byte),
        cmocka_unit_test(no_cell_can_carry_a_control_code_or_upset_the_columns),
        cmocka_unit_test(ascii_viewers_get_look_alikes),
        cmocka_unit_test(a_bell_rings_once_and_not_again_after_a_menu),
        cmocka_unit_test(the_terminal_is_taken_over_and_handed_back_with_nothing_lost),
        cmocka_unit_test(graphics_fill_the_window_with_the_text_over_them),
        cmocka_unit_test(a_shape_stands_out_from_shading),
        cmocka_unit_test(an_absurd_window_costs_little),
        cmocka_unit_test(a_renderer_that_rests_sends_the_same_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, stop);
}
