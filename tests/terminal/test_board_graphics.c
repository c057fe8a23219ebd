#include "terminal/board/charset.h"
#include "terminal/board/dots.h"
#include "terminal/glyph.h"
#include "terminal/phosphor.h"
#include "terminal/png.h"
#include "tests/terminal/board_rig.h"

#include <png.h>
#include <string.h>

static Picture picture;

// In the commands' coordinates, but with x in dots in both modes.
static DotLevel level_at(const Board *board, int x, int y) {
    return dots_level(rig_screen(board), x, GRAPHICS_HEIGHT - 1 - y);
}

static int lit_dots(const Board *board) {
    const Screen *screen = rig_screen(board);
    int count = 0;
    for (int dot = 0; dot < DOTS_WIDTH * GRAPHICS_HEIGHT; dot++) {
        count += dots_level(screen, dot % DOTS_WIDTH, dot / DOTS_WIDTH) != DOT_DARK;
    }
    return count;
}

static void send_with_point(Board *board, char command, uint32_t x, uint32_t y) {
    const uint8_t bytes[] = {KEY_ESCAPE, command, (uint8_t)x, (uint8_t)(x >> 8), (uint8_t)y};
    rig_send(board, bytes, sizeof bytes);
}

TEST(entering_reflows_the_text_and_leaving_clears_it) {
    Board *board = rig_new_board();
    SEND(board, "one\r\n" ESC "0\x50two" ESC "5!");
    assert_int_equal(rig_screen(board)->columns, 64);
    assert_int_equal(rig_screen(board)->rows, 21);
    assert_string_equal(rig_row(board, 1), text_of("%20s", "two!"));
    SEND(board, "\x04*\f" ESC "L");
    assert_int_equal(lit_dots(board), 0);
    SEND(board, "x" ESC "D\x01\x01" ESC "4");
    assert_int_equal(rig_screen(board)->graphics, GRAPHICS_OFF);
    assert_int_equal(rig_screen(board)->columns, 80);
    assert_string_equal(rig_row(board, 0), "");
    assert_int_equal(rig_screen(board)->cells[23][79].style, 0);
    SEND(board, ESC "3");
    assert_int_equal(lit_dots(board), 0);
}

TEST(dots_are_set_and_cleared_from_the_bottom_left) {
    Board *board = rig_new_board();
    SEND(board, ESC "3");
    send_with_point(board, 'D', 0, 0);
    send_with_point(board, 'D', 511, 251);
    send_with_point(board, 'D', 512, 0);
    send_with_point(board, 'D', 0, 252);
    assert_int_equal(board->memory[0xC000 + 251 * 64], 0x80);
    assert_int_equal(board->memory[0xC03F], 0x01);
    assert_int_equal(lit_dots(board), 2);
    send_with_point(board, 'd', 0, 0);
    assert_int_equal(lit_dots(board), 1);
}

TEST(the_256_mode_has_wide_pixels_at_three_levels) {
    Board *board = rig_new_board();
    SEND(board, ESC "5" ESC "D\x00\xFB" ESC "0\x01" ESC "D\x01\xFB" ESC "0\x41" ESC "D\x03\xFB");
    assert_int_equal(board->memory[0xC000], 0xC5);
    assert_int_equal(level_at(board, 1, 251), DOT_NORMAL);
    assert_int_equal(level_at(board, 2, 251), DOT_BOLD);
    assert_int_equal(level_at(board, 7, 251), DOT_HALF);
    SEND(board, ESC "D\x01\xFB" ESC "d\x00\xFB");
    assert_int_equal(board->memory[0xC000], 0x05);
}

TEST(random_lines_are_whole_and_erase_from_either_end) {
    Board *board = rig_new_board();
    Random random = {7};
    SEND(board, ESC "3");
    for (int round = 0; round < 30; round++) {
        int x[] = {(int)random_below(&random, 512), (int)random_below(&random, 512)};
        int y[] = {(int)random_below(&random, 252), (int)random_below(&random, 252)};
        x[1] = round % 3 == 0 ? x[0] + (x[0] < 511) : x[1];
        send_with_point(board, 'm', x[0], y[0]);
        send_with_point(board, 'M', x[1], y[1]);
        int width = abs(x[1] - x[0]);
        int height = abs(y[1] - y[0]);
        assert_int_equal(lit_dots(board), 1 + (width > height ? width : height));
        assert_int_equal(level_at(board, x[0], y[0]), DOT_NORMAL);
        assert_int_equal(level_at(board, x[1], y[1]), DOT_NORMAL);
        send_with_point(board, 'v', x[0], y[0]);
        assert_int_equal(lit_dots(board), 0);
    }
}

TEST(polar_commands_count_from_the_origin) {
    Board *board = rig_new_board();
    SEND(board, ESC "3" ESC "z\x64\x00\x64" ESC "F\x1E\x00\x28\x00" ESC "F\x0E\x01\x0A\x00");
    assert_int_equal(level_at(board, 135, 120), DOT_NORMAL); // 40 at 30 degrees
    assert_int_equal(level_at(board, 100, 90), DOT_NORMAL);  // 10 at 270
    SEND(board, ESC "f\x1E\x00\x28\x00");
    assert_int_equal(lit_dots(board), 1);
    SEND(board, ESC "y\x00\x00\x05\x00" ESC "U\xB4\x00\xFF\xFF"); // far off the left edge
    assert_int_equal(lit_dots(board), 1 + 106);
    SEND(board, ESC "w\x00\x00\x00\x00");
    assert_int_equal(lit_dots(board), 1 + 5);
}

TEST(pictures_fill_upwards_wrap_and_come_back) {
    Board *board = rig_new_board();
    SEND(board, ESC "3" ESC "r\xF8\x01\xFB\x03\x00\x18\x1B\x80text");
    assert_int_equal(board->memory[0xC03F], 0x18);
    assert_int_equal(board->memory[0xC000 + 251 * 64], 0x1B);
    assert_int_equal(level_at(board, 8, 0), DOT_NORMAL);
    assert_string_equal(rig_row(board, 0), "text");

    uint8_t whole[GRAPHICS_HEIGHT * GRAPHICS_BYTES_PER_LINE];
    random_fill(&(Random){3}, whole, sizeof whole);
    SEND(board, ESC "5" ESC "r\x08\x01\x00\x3F");
    rig_send(board, whole, sizeof whole);
    assert_memory_equal(board->memory + 0xC000 + 250 * 64 + 2, whole, 62);
    assert_memory_equal(board->memory + 0xC000 + 249 * 64, whole + 62, 64);
    SEND(board, ESC "t\x08\x01\x00\x3F");
    rig_assert_output(board, whole, sizeof whole);
}

TEST(drawing_in_text_mode_harms_nothing) {
    Board *board = rig_new_board();
    SEND(board, ESC "M\xFF\x01\x00" ESC "r\x00\x00\x1B\x02\x00xxok" ESC "t\x00\x00\x1B\x01\x00");
    ASSERT_OUTPUT(board, "\x00");
    assert_string_equal(rig_row(board, 0), "ok");
    for (int cell = 0; cell < BOARD_PLANE_SIZE; cell++) {
        assert_int_equal(board->memory[BOARD_ATTRIBUTE_RAM + cell], 0x0D);
    }
}

TEST(every_glyph_has_a_shape_of_its_own) {
    Glyph glyphs[UINT8_MAX + 1];
    for (int code = 1; code <= UINT8_MAX; code++) {
        glyphs[code] = glyph_of(charset_character((uint8_t)code));
        for (int other = 1; other < code; other++) {
            if (memcmp(&glyphs[code], &glyphs[other], sizeof(Glyph)) == 0) {
                fail_msg("glyphs %02X and %02X look the same", other, code);
            }
        }
    }
}

TEST(the_picture_shows_attributes_cursor_and_dots) {
    Board *board = rig_new_board();
    SEND(board, "\x81" ESC "0\x01\x9F" ESC "0\x10 " ESC "0\x61 ");
    board_draw_picture(board, false, &picture);
    assert_int_equal(picture.width, 640);
    assert_int_equal(picture.height, 288);
    static const uint8_t top[] = {PHOSPHOR_NORMAL, PHOSPHOR_BOLD,   PHOSPHOR_QUARTER,
                                  PHOSPHOR_DARK,   PHOSPHOR_NORMAL, PHOSPHOR_DARK};
    for (size_t cell = 0; cell < sizeof top; cell++) {
        assert_int_equal(picture.dots[0][cell * 8], top[cell]);
    }
    assert_int_equal(picture.dots[3][4], PHOSPHOR_DARK);
    assert_int_equal(picture.dots[8][4], PHOSPHOR_NORMAL);
    assert_int_equal(picture.dots[11][3 * 8], PHOSPHOR_HALF);

    SEND(board, ESC "5" ESC "D\xFF\x00" ESC "D\x00\xFB");
    board_draw_picture(board, false, &picture);
    assert_int_equal(picture.width, 512);
    assert_int_equal(picture.height, 252);
    assert_int_equal(picture.dots[251][510], PHOSPHOR_HALF);
    assert_int_equal(picture.dots[251][509], PHOSPHOR_DARK);
    assert_int_equal(picture.dots[0][0], PHOSPHOR_NORMAL);
}

TEST(the_png_holds_every_dot_and_the_shape) {
    Board *board = rig_new_board();
    SEND(board, "Philips " ESC "0\x11P2000C");
    board_draw_picture(board, false, &picture);
    Buffer file = {0};
    Error error;
    require_ok(picture_encode_png(&picture, &file, &error), error);
    // 1920 dots across to 1152 down: 640 x 288 dots are as 4 to 3.
    assert_non_null(memmem(file.bytes, file.size, "pHYs\0\0\x07\x80\0\0\x04\x80\0", 13));

    static uint8_t rgb[288][640][3];
    png_image image = {.version = PNG_IMAGE_VERSION};
    require(png_image_begin_read_from_memory(&image, file.bytes, file.size));
    require(image.width == 640 && image.height == 288);
    image.format = PNG_FORMAT_RGB;
    require(png_image_finish_read(&image, NULL, rgb, 0, NULL));
    for (int dot = 0; dot < 640 * 288; dot++) {
        const uint8_t *read = rgb[dot / 640][dot % 640];
        assert_int_equal(read[0] << 16 | read[1] << 8 | read[2],
                         picture.palette[picture.dots[dot / 640][dot % 640]]);
    }
    buffer_free(&file);
}

TEST(an_empty_picture_is_an_error) {
    picture.width = 0;
    Buffer file = {0};
    Error error;
    assert_false(picture_encode_png(&picture, &file, &error));
    assert_contains(error.text, "cannot make a PNG");
    buffer_free(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(entering_reflows_the_text_and_leaving_clears_it),
        cmocka_unit_test(dots_are_set_and_cleared_from_the_bottom_left),
        cmocka_unit_test(the_256_mode_has_wide_pixels_at_three_levels),
        cmocka_unit_test(random_lines_are_whole_and_erase_from_either_end),
        cmocka_unit_test(polar_commands_count_from_the_origin),
        cmocka_unit_test(pictures_fill_upwards_wrap_and_come_back),
        cmocka_unit_test(drawing_in_text_mode_harms_nothing),
        cmocka_unit_test(every_glyph_has_a_shape_of_its_own),
        cmocka_unit_test(the_picture_shows_attributes_cursor_and_dots),
        cmocka_unit_test(the_png_holds_every_dot_and_the_shape),
        cmocka_unit_test(an_empty_picture_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
