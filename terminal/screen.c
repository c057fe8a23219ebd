#include "terminal/screen.h"

#include "protocol/utf8.h"

#include <string.h>

enum { ROW_TEXT_SIZE = SCREEN_MAX_COLUMNS * UTF8_MAX_BYTES + 1 };

void screen_clear(Screen *screen, uint8_t columns, uint8_t rows) {
    *screen = (Screen){.columns = columns, .rows = rows};
    for (int row = 0; row < SCREEN_MAX_ROWS; row++) {
        for (int column = 0; column < SCREEN_MAX_COLUMNS; column++) {
            screen->cells[row][column] = SCREEN_BLANK_CELL;
        }
    }
}

static size_t row_text(const Screen *screen, int row, char text[ROW_TEXT_SIZE]) {
    size_t length = 0;
    for (int column = 0; column < screen->columns; column++) {
        length += utf8_encode(screen->cells[row][column].character, text + length);
    }
    text[length] = '\0';
    return length;
}

bool screen_contains(const Screen *screen, const char *text) {
    for (int row = 0; row < screen->rows; row++) {
        char line[ROW_TEXT_SIZE];
        row_text(screen, row, line);
        if (strstr(line, text) != NULL) {
            return true;
        }
    }
    return false;
}

bool screen_row_is_empty(const Screen *screen, int row) {
    for (int column = 0; column < screen->columns; column++) {
        if (screen->cells[row][column].character != ' ') {
            return false;
        }
    }
    return true;
}

void screen_append_text(const Screen *screen, Buffer *text) {
    for (int row = 0; row < screen->rows; row++) {
        char line[ROW_TEXT_SIZE];
        size_t length = row_text(screen, row, line);
        while (length > 0 && line[length - 1] == ' ') {
            length--;
        }
        buffer_append(text, line, length);
        buffer_append_byte(text, '\n');
    }
}

uint32_t screen_mosaic_character(uint8_t pattern) {
    // Unicode's sextants leave out the four patterns that older block characters cover.
    enum { EMPTY = 0, LEFT_HALF = 21, RIGHT_HALF = 42, FULL = 63, FIRST_SEXTANT = 0x1FB00 };
    pattern &= FULL;
    switch (pattern) {
    case EMPTY:
        return ' ';
    case LEFT_HALF:
        return 0x258C;
    case RIGHT_HALF:
        return 0x2590;
    case FULL:
        return 0x2588;
    default:
        return FIRST_SEXTANT + pattern - 1 - (pattern > LEFT_HALF) - (pattern > RIGHT_HALF);
    }
}

void screen_add_hint(Screen *screen, const char *hint) {
    const int row = screen->rows - 1;
    if (screen->graphics != GRAPHICS_OFF || screen->cursor_row == row ||
        !screen_row_is_empty(screen, row)) {
        return;
    }
    for (int column = 0; column < screen->columns && hint[column] != '\0'; column++) {
        ScreenCell *cell = &screen->cells[row][column];
        cell->character = (uint8_t)hint[column];
        cell->intensity = INTENSITY_HALF;
    }
}
