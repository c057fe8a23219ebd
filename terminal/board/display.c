// What the terminal board shows: as a Screen, and from that dot for dot.
#include "terminal/board/attribute.h"
#include "terminal/board/board.h"
#include "terminal/board/charset.h"
#include "terminal/board/text.h"
#include "terminal/phosphor.h"

void board_read_screen(const Board *board, Screen *screen) {
    const BoardText *text = &board->text;
    screen_clear(screen, text->columns, text->rows);
    screen->cursor_column = text->column;
    screen->cursor_row = text->row;
    screen->cursor_visible = text->cursor_visible;
    screen->bells = board->bells;
    screen->graphics = board->graphics.mode;
    if (screen->graphics != GRAPHICS_OFF) {
        screen->dots = board->memory + BOARD_GRAPHICS_RAM;
    }
    for (int row = 0; row < text->rows; row++) {
        for (int column = 0; column < text->columns; column++) {
            int index = row * text->columns + column;
            uint8_t attribute = text_attribute_at(board, index);
            ScreenCell *cell = &screen->cells[row][column];
            cell->character = charset_character(board->memory[BOARD_VIDEO_RAM + index]);
            cell->intensity = (uint8_t)attribute_intensity(attribute);
            cell->style = attribute_style(attribute);
        }
    }
}

static void darken(Screen *screen) {
    screen->cursor_visible = false;
    for (int row = 0; row < screen->rows; row++) {
        for (int column = 0; column < screen->columns; column++) {
            ScreenCell *cell = &screen->cells[row][column];
            if (cell->style & STYLE_BLINK) {
                cell->character = ' ';
                cell->style &= STYLE_INVERSE;
            }
        }
    }
}

void board_draw_picture(const Board *board, bool flash_is_dark, Picture *picture) {
    Screen screen;
    board_read_screen(board, &screen);
    if (flash_is_dark) {
        darken(&screen);
    }
    phosphor_draw(&screen, picture);
}
