// Screens to Prestel bytes, and a viewdata terminal's bytes to keys.
#include "terminal/band.h"
#include "terminal/board/dots.h"
#include "terminal/teletext/saa5050.h"
#include "terminal/viewdata/keys.h"
#include "terminal/viewdata/renderer.h"
#include "terminal/viewdata/window.h"
#include "tests/support/test.h"
#include "tests/terminal/prestel.h"

#include <string.h>

static uint8_t ram[VIDEO_RAM_SIZE];
static Screen screen;
static ViewdataRenderer renderer;
static Prestel terminal;

static int switch_on(void **state) {
    (void)state;
    memset(ram, 0, sizeof ram);
    screen_clear(&screen, 80, 24);
    renderer = (ViewdataRenderer){0};
    terminal = prestel_switch_on();
    return 0;
}

// Returns the number of bytes that it took.
static size_t send_part(int left, size_t limit) {
    ViewdataPage page;
    Buffer bytes = {0};
    viewdata_page_compose(&page, &screen, left, 0);
    viewdata_renderer_update(&renderer, &page, limit, &bytes);
    const size_t size = bytes.size;
    prestel_receive(&terminal, &bytes);
    require(!terminal.escaped);
    return size;
}

static size_t send_screen(void) {
    return send_part(0, SIZE_MAX);
}

static void read_ram(void) {
    saa5050_read_screen(&(TeletextPage){.ram = ram}, &screen);
}

static size_t send_ram(void) {
    read_ram();
    return send_screen();
}

static void poke(int row, int column, const char *codes) {
    for (uint8_t *at = &ram[row * VIDEO_ROW_BYTES + column]; *codes != '\0'; codes++) {
        *at++ = (uint8_t)*codes;
    }
}

static void write_text(int row, int column, const char *text) {
    for (; *text != '\0'; text++) {
        screen.cells[row][column++].character = (uint8_t)*text;
    }
}

// Such a terminal has the same chip. How a blank is drawn makes no difference.
static void assert_looks_like_ram(void) {
    static uint8_t copy[VIDEO_RAM_SIZE];
    static TeletextCells both[2];
    for (int row = 0; row < PRESTEL_ROWS; row++) {
        memcpy(copy + row * VIDEO_ROW_BYTES, terminal.cells[row], PRESTEL_COLUMNS);
    }
    saa5050_decode(&(TeletextPage){.ram = ram}, &both[0]);
    saa5050_decode(&(TeletextPage){.ram = copy}, &both[1]);
    for (int cell = 0; cell < 2 * VIEWDATA_CELLS; cell++) {
        TeletextCell *seen = &both[cell % 2].cells[cell / 2 / 40][cell / 2 % 40];
        seen->mosaic = seen->mosaic && seen->code != ' ';
        seen->separated = seen->separated && seen->mosaic;
    }
    for (int row = 0; row < PRESTEL_ROWS; row++) {
        assert_memory_equal(both[0].cells[row], both[1].cells[row], 40 * sizeof(TeletextCell));
    }
}

static void change_ram(Random *random) {
    static const uint32_t amounts[] = {1, 3, 40, 2000};
    if (random_below(random, 8) == 0) {
        memset(ram, 0, sizeof ram);
    }
    for (uint32_t i = amounts[random_below(random, ARRAY_LENGTH(amounts))]; i > 0; i--) {
        ram[random_below(random, sizeof ram)] = (uint8_t)random_below(random, 0x80);
    }
}

TEST(any_sequence_of_teletext_screens_decodes_to_the_last) {
    Random random = {7};
    for (int round = 0; round < 300; round++) {
        for (uint32_t unfinished = random_below(&random, 3); unfinished > 0; unfinished--) {
            change_ram(&random);
            read_ram();
            send_part(0, 1 + random_below(&random, 100));
        }
        change_ram(&random);
        send_ram();
        assert_looks_like_ram();
        assert_false(terminal.cursor_on);
        assert_int_equal(send_screen(), 0);
    }
}

TEST(no_screen_makes_a_control_sequence_and_pieces_come_to_an_end) {
    static const uint32_t bases[] = {0x20, 0x20, 0xA0, 0x2500, 0x1FB00};
    Random random = {8};
    for (int round = 0; round < 40; round++) {
        random_fill(&random, ram, sizeof ram);
        saa5050_read_screen(&(TeletextPage){ram, (uint8_t)random_below(&random, 80), round % 4 == 1,
                                            random_below(&random, 3)},
                            &screen);
        for (int i = 0; round % 2 == 0 && i < 300; i++) {
            screen.cells[random_below(&random, 24)][random_below(&random, 40)] = (ScreenCell){
                bases[random_below(&random, ARRAY_LENGTH(bases))] + random_below(&random, 0x5F),
                (uint8_t)random_below(&random, 9), 0, 0, (uint8_t)random_below(&random, 8)};
        }
        for (int pieces = 0; send_part(0, 200) > 0; pieces++) {
            require(pieces < 12);
        }
        const Prestel pieced = terminal;
        renderer = (ViewdataRenderer){0};
        send_screen();
        assert_memory_equal(pieced.cells, terminal.cells, sizeof terminal.cells);
    }
}

TEST(attribute_cells_are_the_true_ones) {
    poke(2, 0, "\x04\x1D\x11\x1A\x1E\x7F\x12\x1F\x08x\x18y\x0Dz");
    poke(3, 0, "hidden");
    poke(5, 0,
         "\x05\x1B"
         "1\x1B\x0A\x0E");
    send_ram();
    assert_memory_equal(terminal.cells[2], &ram[2 * VIDEO_ROW_BYTES], 14);
    assert_memory_equal(terminal.cells[3], "      ", 6);
    assert_memory_equal(terminal.cells[5], "\x05 1   ", 6);
}

TEST(the_mark_is_the_cursor_and_other_sets_get_look_alikes) {
    poke(4, 0, "\xA0[_#\x17{\x80");
    saa5050_read_screen(&(TeletextPage){ram, .national = NATIONAL_GERMAN}, &screen);
    send_screen();
    assert_memory_equal(terminal.cells[4],
                        "\x7F"
                        "A`_\x17{ ",
                        7);
    require(terminal.cursor_on && terminal.row == 4 && terminal.column == 6);
    poke(3, 0,
         "\x0D"
         "big\x80");
    send_ram();
    require(terminal.cursor_on && terminal.row == 3 && terminal.column == 4);
}

TEST(one_cell_costs_a_few_bytes) {
    poke(0, 0, "Enough text here that a clear never pays, not even for a long way round");
    poke(10, 5, "\x80");
    send_ram();
    poke(10, 5, "A\x80");
    assert_int_equal(send_ram(), 1);
    poke(10, 6, "\x01\x80");
    assert_int_equal(send_ram(), 2);
    poke(10, 6, "\x80 ");
    assert_int_equal(send_ram(), 3); // left, space, left
    poke(10, 6, " ");
    assert_int_equal(send_ram(), 1);
    poke(23, 39, "Z");
    assert_int_equal(send_ram(), 3); // home, left, Z
    assert_int_equal(terminal.clears, 1);
    memset(ram, 0, sizeof ram);
    assert_int_equal(send_ram(), 2); // clear, cursor off
}

// Tries every code on the terminal itself, breadth first.
static void find_distances(int from, int distances[VIEWDATA_CELLS]) {
    int queue[VIEWDATA_CELLS] = {from};
    memset(distances, 0, VIEWDATA_CELLS * sizeof(int));
    Prestel trial = {0};
    for (int head = 0, tail = 1; head < tail; head++) {
        for (const char *code = "\x08\x09\x0A\x0B\x0D\x1E"; *code != '\0'; code++) {
            Buffer bytes = {0};
            buffer_append(&bytes, code, 1);
            trial.row = queue[head] / 40;
            trial.column = queue[head] % 40;
            prestel_receive(&trial, &bytes);
            const int cell = trial.row * 40 + trial.column;
            if (cell != from && distances[cell] == 0) {
                distances[cell] = distances[queue[head]] + 1;
                queue[tail++] = cell;
            }
        }
    }
}

static size_t send_cursor(int cell) {
    screen.cursor_visible = true;
    screen.cursor_row = (uint8_t)(cell / 40);
    screen.cursor_column = (uint8_t)(cell % 40);
    const size_t size = send_screen();
    assert_int_equal(terminal.row * 40 + terminal.column, cell);
    return size;
}

TEST(the_cursor_takes_a_shortest_path) {
    Random random = {9};
    write_text(1, 0, "A line of text that a clear would lose");
    for (int round = 0; round < 10; round++) {
        int distances[VIEWDATA_CELLS];
        const int from = (int)random_below(&random, VIEWDATA_CELLS);
        find_distances(from, distances);
        for (int i = 0; i < 30; i++) {
            const int to = (int)random_below(&random, VIEWDATA_CELLS);
            send_cursor(from);
            assert_int_equal(send_cursor(to), distances[to]);
        }
    }
}

TEST(every_row_of_a_screen_that_never_rests_gets_its_turn) {
    for (int round = 0; round < 30; round++) {
        memset(ram, 'A' + round % 2, sizeof ram);
        read_ram();
        send_part(0, 48);
    }
    assert_null(memchr(terminal.cells, ' ', sizeof terminal.cells));
    assert_int_equal(terminal.clears, 1);
}

TEST(a_monochrome_screen_keeps_its_text_mosaics_and_dots) {
    static uint8_t dots[GRAPHICS_HEIGHT * GRAPHICS_BYTES_PER_LINE];
    write_text(0, 0, "#1 [a_b] \\");
    screen.cells[0][0].intensity = INTENSITY_BOLD;
    screen.cells[0][11].character = U'£';
    screen.cells[1][2].character = screen_mosaic_character(0x21);
    write_text(1, 3, "A text");
    write_text(2, 40, "right");
    screen.graphics = GRAPHICS_512;
    screen.dots = dots;
    for (int x = 16; x < 32; x++) {
        dots_set_level(dots, GRAPHICS_512, x, 5 * 12, DOT_NORMAL);
    }
    send_screen();
    assert_memory_equal(terminal.cells[0], "_1 (a`b) / #", 12);
    assert_memory_equal(terminal.cells[1],
                        " \x17"
                        "aA\x07text",
                        9);
    assert_memory_equal(terminal.cells[5], " \x17## ", 5);
    send_part(40, SIZE_MAX);
    assert_contains(prestel_text(&terminal), "\n\nright\n");
}

TEST(a_band_shows_over_tall_text) {
    poke(22, 0,
         "\x0D"
         "tall");
    poke(0, 0, "\x11\x7F\x80");
    read_ram();
    band_draw(&screen, "Your hand is up.", 40, 24);
    send_screen();
    assert_contains(prestel_text(&terminal), " tall\n                       Your hand is up.\n");
    assert_null(memchr(terminal.cells[22], 0x0D, PRESTEL_COLUMNS));
    assert_memory_equal(terminal.cells[0], "\x11\x7F", 2);
}

static int left_with_cursor_at(ViewdataWindow *window, int column, bool settled) {
    screen.cursor_column = (uint8_t)column;
    viewdata_window_follow(window, &screen, settled);
    return window->left;
}

TEST(the_window_follows_the_cursor_and_can_be_panned) {
    ViewdataWindow window = {0};
    screen_clear(&screen, 80, 25);
    screen.cursor_visible = true;
    assert_int_equal(left_with_cursor_at(&window, 39, true), 0);
    assert_int_equal(left_with_cursor_at(&window, 40, false), 0);
    assert_int_equal(left_with_cursor_at(&window, 40, true), 20);
    assert_int_equal(left_with_cursor_at(&window, 79, true), 40);
    assert_int_equal(left_with_cursor_at(&window, 45, true), 40);
    assert_int_equal(left_with_cursor_at(&window, 2, false), 0);
    viewdata_window_pan(&window, &screen, PAN_RIGHT);
    viewdata_window_pan(&window, &screen, PAN_UP_OR_DOWN);
    assert_int_equal(left_with_cursor_at(&window, 2, true), 40);
    assert_int_equal(window.top, 1);
    assert_int_equal(left_with_cursor_at(&window, 3, true), 0);
    assert_int_equal(window.top, 0);
    screen.cursor_visible = false;
    assert_int_equal(left_with_cursor_at(&window, 70, true), 0);
}

TEST(bytes_become_keys) {
    static const struct {
        const char *bytes;
        Key keys[8];
    } cases[] = {
        {"_#\r\n\x8D", {KEY_ENTER, KEY_ENTER, KEY_ENTER, KEY_ENTER}},
        {"\b\x7F\xFF\xB1`", {KEY_BACKSPACE, KEY_BACKSPACE, KEY_BACKSPACE, '1', '_'}},
        {"\t\n\v\x1E", {KEY_RIGHT, KEY_DOWN, KEY_UP, KEY_HOME}},
        {"\x8C\x8D\x8E\x8F\r", {KEY_LEFT, KEY_RIGHT, KEY_DOWN, KEY_UP, KEY_ENTER}},
        {"*0_\xAA"
         "0#\x1C",
         {0x1C, 0x1C, 0x1C}},
        {"*00*09*04*06",
         {VIEWDATA_KEY_RESEND, VIEWDATA_KEY_RESEND, VIEWDATA_KEY_PAN_LEFT, VIEWDATA_KEY_PAN_RIGHT}},
        {"*011*010*01**01_*02*03", {KEY_F1, KEY_F1 + 9, KEY_F1 + 10, KEY_F12, KEY_ESCAPE, 0x03}},
        {"*052*054*056*058*050", {KEY_UP, KEY_LEFT, KEY_RIGHT, KEY_DOWN, KEY_BACKSPACE}},
        {"*07z*075*08_*08**0826*0800", {0x1A, KEY_ALT | '5', '#', '*', 'z', ' '}},
        {"6*7***00", {'6', '*', '7', '*', '*', VIEWDATA_KEY_RESEND}},
        {"*0\r*_*0.", {'*', '0', KEY_ENTER, '*', KEY_ENTER, '*', '0', '.'}},
        {"*0827*05", {'*', '0', '8', '2', '7', '*', '0', '5'}},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        ViewdataKeys decoder = {0};
        Key keys[8 + VIEWDATA_MAX_KEYS] = {0};
        size_t count = 0;
        for (const char *byte = cases[i].bytes; *byte != '\0'; byte++) {
            count += viewdata_keys_feed(&decoder, (uint8_t)*byte, keys + count);
            require(count <= 8);
        }
        viewdata_keys_flush(&decoder, keys + count);
        assert_memory_equal(keys, cases[i].keys, sizeof cases[i].keys);
    }
}

TEST(after_any_bytes_the_menu_is_within_reach) {
    Random random = {10};
    ViewdataKeys decoder = {0};
    Key keys[VIEWDATA_MAX_KEYS];
    for (int round = 0; round < 3000; round++) {
        for (uint32_t i = random_below(&random, 12); i > 0; i--) {
            const uint8_t byte = random_below(&random, 4) == 0
                                     ? (uint8_t)random_next(&random)
                                     : "**000158_"[random_below(&random, 9)];
            const size_t count = viewdata_keys_feed(&decoder, byte, keys);
            for (size_t k = 0; k < count; k++) {
                require(count == 1 || !viewdata_key_steers(keys[k]));
            }
        }
        for (const char *byte = " *0_"; *byte != '\0'; byte++) {
            viewdata_keys_feed(&decoder, (uint8_t)*byte, keys);
        }
        assert_int_equal(keys[0], 0x1C);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(any_sequence_of_teletext_screens_decodes_to_the_last, switch_on),
        cmocka_unit_test_setup(no_screen_makes_a_control_sequence_and_pieces_come_to_an_end,
                               switch_on),
        cmocka_unit_test_setup(attribute_cells_are_the_true_ones, switch_on),
        cmocka_unit_test_setup(the_mark_is_the_cursor_and_other_sets_get_look_alikes, switch_on),
        cmocka_unit_test_setup(one_cell_costs_a_few_bytes, switch_on),
        cmocka_unit_test_setup(the_cursor_takes_a_shortest_path, switch_on),
        cmocka_unit_test_setup(every_row_of_a_screen_that_never_rests_gets_its_turn, switch_on),
        cmocka_unit_test_setup(a_monochrome_screen_keeps_its_text_mosaics_and_dots, switch_on),
        cmocka_unit_test_setup(a_band_shows_over_tall_text, switch_on),
        cmocka_unit_test_setup(the_window_follows_the_cursor_and_can_be_panned, switch_on),
        cmocka_unit_test_setup(bytes_become_keys, switch_on),
        cmocka_unit_test_setup(after_any_bytes_the_menu_is_within_reach, switch_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
