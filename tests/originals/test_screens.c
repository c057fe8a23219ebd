// The T's and M's screens under original software: Maintenance 2, the teletext test page, BASIC NL.
#include "terminal/phosphor.h"
#include "tests/support/caller.h"
#include "tests/support/guest.h"
#include "tests/support/served.h"
#include "tests/support/test.h"

#include <string.h>

#define MONITOR "--rom", PHILIPS_MONITOR
#define BASIC "--cartridge", PHILIPS_BASIC

static Screen screen;
static Picture picture;

static void look(const Guest *guest) {
    machine_read_screen(guest->machine, &screen);
    machine_draw_picture(guest->machine, &picture);
}

static Guest *start_screen_test(const char *model, const char *choice) {
    Guest *guest = GUEST("--model", model, MONITOR, "--cartridge",
                         original_path("software/cartridges/Maintenance 2.bin"));
    guest_wait(guest, "SELECT NATIONAL VERSION:");
    guest_type(guest, "5");
    guest_wait(guest, "9 - SPECIAL");
    guest_type(guest, "4");
    guest_wait(guest, "5 - SPECIAL SCREEN");
    guest_type(guest, choice);
    guest_wait(guest, "FIGURE OK?");
    guest_run(guest, 0.1);
    look(guest);
    return guest;
}

// The maintenance manual: both figures are symmetric, and the second is the first one's inverse.
TEST(the_graphics_figures_are_symmetric_and_each_others_inverse) {
    for (const char *model = "t"; model != NULL; model = *model == 't' ? "m" : NULL) {
        guest_stop(start_screen_test(model, "2"));
        const int width = picture.width / screen.columns;
        const int height = picture.height / screen.rows;
        for (int y = 0; y < 4 * height; y++) {
            for (int x = 3 * width; x < 21 * width; x++) {
                const uint8_t dot = picture.dots[2 * height + y][x];
                assert_int_equal(dot, picture.dots[6 * height - 1 - y][x]);
                if (screen.cells[2 + y / height][x / width].character != ' ') {
                    assert_int_not_equal(dot, picture.dots[8 * height + y][x]);
                }
            }
        }
    }
}

TEST(the_t_shows_each_feature_then_scrolls_then_has_eight_colour_bars) {
    Guest *guest = start_screen_test("t", "5");
    for (int colour = COLOUR_RED; colour <= COLOUR_WHITE; colour++) {
        assert_int_equal(screen.cells[colour - 1][15].foreground, colour);
        assert_int_equal(screen.cells[colour - 1][21].foreground, COLOUR_WHITE - colour);
        assert_int_equal(screen.cells[colour + 6][15].foreground, colour);
        assert_in_range(screen.cells[colour + 6][15].character, 0x1FB00, 0x1FB3B);
    }
    assert_int_equal(screen.cells[14][15].style, STYLE_BLINK);
    assert_contains(guest_screen(guest), "aaaaa\n\nCONCEAL DISPL\n");

    guest_type(guest, "y");
    while (screen_contains(&screen, "ALPHA RED")) {
        require(machine_cycles(guest->machine) < 30ULL * machine_clock_hz(guest->machine));
        guest_run(guest, 0.1);
        look(guest);
    }
    guest_type(guest, "y");
    guest_run(guest, 1);
    look(guest);
    static const uint8_t bars[] = {COLOUR_BLACK, COLOUR_BLUE, COLOUR_RED,    COLOUR_MAGENTA,
                                   COLOUR_GREEN, COLOUR_CYAN, COLOUR_YELLOW, COLOUR_WHITE};
    for (int x = 0; x < picture.width; x++) {
        assert_int_equal(picture.dots[200][x], bars[x / 60]);
    }
    guest_stop(guest);
}

TEST(the_m_shows_each_attribute_on_every_second_character) {
    guest_stop(start_screen_test("m", "5"));
    static const uint8_t styles[] = {STYLE_UNDERLINE, STYLE_BLINK, STYLE_INVERSE};
    for (int column = 8; column < screen.columns; column++) {
        for (int i = 0; i < 3; i++) {
            assert_int_equal(screen.cells[7 + 2 * i][column].style, column % 2 ? 0 : styles[i]);
        }
        assert_int_equal(picture.dots[7 * 12 + 9][column * 8] == PHOSPHOR_NORMAL, column % 2 == 0);
    }
    assert_true(screen.cursor_visible);
}

TEST(the_teletext_engineering_page_is_right) {
    Guest *guest = GUEST("--model", "t", MONITOR, BASIC, "--tape",
                         original_path("M2000/test/SAA5050/SAA5050.cas"));
    guest_wait(guest, "RED       GRN       YLW       BLU");
    look(guest);
    const char *text = guest_screen(guest);
    assert_contains(
        text,
        "   🬰🬰🬰🬰🬰🬰     ENGINEERING     🬰🬰🬰🬰🬰🬰🬰🬰02\n\n");
    assert_contains(text, "   🬰🬰🬰🬰🬰🬰🬰     Test Page      "
                          "🬰🬰🬰🬰🬰🬰🬰🬰05\n\n");
    assert_contains(text, " *  Box Steady         ↑█\n");
    assert_lacks(text, "Conceal");
    assert_int_equal(screen.cells[1][15].background, COLOUR_BLUE);
    assert_int_equal(screen.cells[2][15].background, COLOUR_BLUE);
    // One mosaic, held through a row of colour codes.
    static const char held[] = "773366222551144";
    for (int i = 0; held[i] != '\0'; i++) {
        assert_int_equal(picture.dots[6 * 20 + 10][(12 + i) * 12 + 4], held[i] - '0');
    }
    guest_stop(guest);
}

TEST(a_long_listing_reaches_a_callers_scrollback) {
    const Served served = SERVE("--model", "t", "--speed", "max", MONITOR, BASIC);
    Caller *caller = caller_dial(served.telnet_port, CALLER_TELNET);
    caller_wait(caller, "Ok");
    Buffer program = {0};
    for (int line = 1; line <= 80; line++) {
        const char *text = text_of("%d REM%.*s", line, line % 24, "ARKABLY LONG AND SHORT");
        buffer_printf(&program, "%.*s\n", (int)strlen(text) - (text[strlen(text) - 1] == ' '),
                      text);
    }
    caller_type(caller, text_of("%sPRINT 6*7:LIST\r", buffer_text(&program)));
    const char *shown = caller_wait(caller, "\n80 REMARKABLY\n Ok");
    const char *all = text_of("%s%s", buffer_text(&caller->scrollback), shown);
    assert_contains(all, text_of("%sPRINT", buffer_text(&program)));
    assert_contains(all, text_of("%s Ok", buffer_text(&program)));
    buffer_free(&program);
    caller_hang_up(caller);
    served_stop(served);
}

int main(void) {
    skip_without_originals();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_graphics_figures_are_symmetric_and_each_others_inverse),
        cmocka_unit_test(the_t_shows_each_feature_then_scrolls_then_has_eight_colour_bars),
        cmocka_unit_test(the_m_shows_each_attribute_on_every_second_character),
        cmocka_unit_test(the_teletext_engineering_page_is_right),
        cmocka_unit_test(a_long_listing_reaches_a_callers_scrollback),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
