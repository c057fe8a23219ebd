#include "server/session/class/wide_page.h"

#include "server/session/page.h"

#include <string.h>

enum { MARGIN = 1, LEAST_WIDE_COLUMNS = 70, NARROW_TITLE_ROWS = 3 };

int wide_page_title_rows(int columns) {
    return columns < LEAST_WIDE_COLUMNS ? NARROW_TITLE_ROWS : 1;
}

void wide_page_draw_title(Frame *frame, const char *title, const char *right) {
    ScreenCell pen = SCREEN_BLANK_CELL;
    pen.style = STYLE_INVERSE;
    const int columns = frame->size.columns;
    const int rows = wide_page_title_rows(columns);
    for (int row = 0; row < rows; row++) {
        const size_t length = row + 1 < rows ? page_line_length(title) : strlen(title);
        Buffer line = {0};
        buffer_printf(&line, "%*s%.*s", MARGIN, "", (int)length, title);
        frame_write(frame, row, 0, columns, buffer_text(&line), pen);
        buffer_free(&line);
        title += length + strspn(title + length, " ");
    }
    const int width = (int)strlen(right) + MARGIN;
    frame_write(frame, rows - 1, columns - width, width, right, pen);
}

// Of the spaces at `text` and what they introduce: a word after one, a whole key after two.
static int next_width(const char *text) {
    const bool is_key = text[1] == ' ';
    int width = (int)strspn(text, " ");
    for (text += width; *text != '\0' && *text != '\n'; text++) {
        if (*text == ' ' && (!is_key || text[1] == ' ')) {
            break;
        }
        width += *text != '[' && *text != ']';
    }
    return width;
}

// Returns the number of rows. With no frame it only counts.
static int lay_out_keys(Frame *frame, int top, int columns, const char *text) {
    ScreenCell pen = SCREEN_BLANK_CELL;
    int row = top;
    int column = MARGIN;
    while (*text != '\0') {
        if (*text == '\n' || (*text == ' ' && column + next_width(text) > columns)) {
            row++;
            column = MARGIN;
            text += strspn(text, " \n");
        } else if (*text == '[' || *text == ']') {
            pen.intensity = *text++ == '[' ? INTENSITY_BOLD : INTENSITY_NORMAL;
        } else {
            if (frame != NULL) {
                frame_write(frame, row, column, 1, text, pen);
            }
            column++;
            text++;
        }
    }
    return row - top + 1;
}

int wide_page_key_rows(int columns, const char *text) {
    return lay_out_keys(NULL, 0, columns, text);
}

void wide_page_draw_keys(Frame *frame, int row, const char *text) {
    lay_out_keys(frame, row, frame->size.columns, text);
}
