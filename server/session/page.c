#include "server/session/page.h"

#include "protocol/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { COLUMNS = 40, ROWS = 24, MARGIN = 1, SOFT_HYPHEN = 0xAD };

// Beyond these, a character may take two columns or none.
static bool takes_one_column(uint32_t character) {
    return !utf8_is_control(character) && character != SOFT_HYPHEN && utf8_is_latin(character);
}

// Returns what did not fit.
static const char *put(Screen *screen, const char *text, ScreenIntensity intensity) {
    for (size_t left = strlen(text); left > 0 && screen->cursor_column < COLUMNS - 1;) {
        const Utf8Character next = utf8_decode(text, left);
        ScreenCell *cell = &screen->cells[screen->cursor_row][screen->cursor_column++];
        const bool usable = next.status == UTF8_VALID && takes_one_column(next.character);
        cell->character = usable ? next.character : '?';
        cell->intensity = (uint8_t)intensity;
        text += next.length;
        left -= next.length;
    }
    return text;
}

void page_gap(Screen *screen) {
    if (screen->cursor_row + 1 < ROWS) {
        screen->cursor_row++;
    }
    screen->cursor_column = MARGIN;
}

void page_begin(Screen *screen, const char *title) {
    screen_clear(screen, COLUMNS, ROWS);
    page_gap(screen);
    put(screen, title, INTENSITY_BOLD);
    page_gap(screen);
    page_gap(screen);
}

__attribute__((format(printf, 2, 0))) static void end_line(Screen *screen, const char *format,
                                                           va_list arguments) {
    char text[COLUMNS * UTF8_MAX_BYTES];
    vsnprintf(text, sizeof text, format, arguments);
    put(screen, text, INTENSITY_NORMAL);
    page_gap(screen);
}

void page_line(Screen *screen, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    end_line(screen, format, arguments);
    va_end(arguments);
}

void page_other_key(Screen *screen, char key) {
    put(screen, (const char[]){key, ' ', '\0'}, INTENSITY_BOLD);
}

void page_choice(Screen *screen, char key, const char *format, ...) {
    put(screen, (const char[]){key, '\0'}, INTENSITY_BOLD);
    put(screen, "  ", INTENSITY_NORMAL);
    va_list arguments;
    va_start(arguments, format);
    end_line(screen, format, arguments);
    va_end(arguments);
}

size_t page_line_length(const char *text) {
    const size_t size = strlen(text);
    size_t end = 0;
    size_t last_space = 0;
    for (int column = MARGIN; end < size && column < COLUMNS - 1; column++) {
        end += utf8_decode(text + end, size - end).length;
        last_space = text[end] == ' ' ? end : last_space;
    }
    return end < size && last_space > 0 ? last_space : end;
}

void page_paragraph(Screen *screen, const char *text) {
    while (*text != '\0') {
        const size_t length = page_line_length(text);
        page_line(screen, "%.*s", (int)length, text);
        text += length + strspn(text + length, " ");
    }
}

void page_field(Screen *screen, const char *label, const char *text) {
    put(screen, label, INTENSITY_NORMAL);
    put(screen, " ", INTENSITY_NORMAL);
    while (*(text = put(screen, text, INTENSITY_NORMAL)) != '\0') {
        page_gap(screen);
    }
    screen->cursor_visible = true;
}

void page_prompt(Screen *screen, const char *text) {
    page_gap(screen);
    page_field(screen, text, "");
}

void page_footnote(Screen *screen, const char *text) {
    const uint8_t row = screen->cursor_row;
    const uint8_t column = screen->cursor_column;
    page_gap(screen);
    page_gap(screen);
    page_paragraph(screen, text);
    screen->cursor_row = row;
    screen->cursor_column = column;
}

Key page_key(Key key) {
    if (key >= KEY_RAW && key <= KEY_RAW + UINT8_MAX) {
        key -= KEY_RAW;
    }
    return key >= 'a' && key <= 'z' ? key - 'a' + 'A' : key;
}
