#include "terminal/ansi/mirror.h"

#include "protocol/bounds.h"
#include "protocol/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define CSI "\x1B["

enum {
    // Up to this many cells are typed over rather than jumped, which keeps the spaces in a line of
    // text for a client that only reads the bytes.
    LONGEST_RETYPE = 16,
    LONGEST_BACKSPACE = 3,
    PAST_ANY_WINDOW = 999,
    COLOUR_SIZE = 16,
    SEQUENCE_SIZE = 64,
    MOST_LIBRARY_BYTES = 1 << 20, // several times what the largest frame takes
};

static void remember(Mirror *mirror, const char *text) {
    if (mirror->terminal == NULL || !guarded_vterm_write(mirror->terminal, text)) {
        mirror->output->failed = true;
    }
}

static void send_text(Mirror *mirror, const char *text) {
    buffer_append_text(mirror->output, text);
    remember(mirror, text);
}

__attribute__((format(printf, 2, 3))) static void send_format(Mirror *mirror, const char *format,
                                                              ...) {
    char text[SEQUENCE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    send_text(mirror, text);
}

// Colours 0 to 7 are whatever the viewer's theme makes of them. The corners of the cube of 256
// colours are not.
static const uint8_t cube_corners[] = {16, 196, 46, 226, 21, 201, 51, 231};

static uint8_t colour_of(const VTermColor *colour) {
    if (VTERM_COLOR_IS_DEFAULT_FG(colour) || VTERM_COLOR_IS_DEFAULT_BG(colour)) {
        return COLOUR_DEFAULT;
    }
    const uint8_t *corner = memchr(cube_corners, colour->indexed.idx, sizeof cube_corners);
    return corner != NULL ? (uint8_t)(corner - cube_corners) : colour->indexed.idx;
}

static ScreenCell read_cell(const Mirror *mirror, int row, int column) {
    if (mirror->terminal == NULL) {
        return SCREEN_BLANK_CELL;
    }
    const VTermScreenCell cell = guarded_vterm_cell(mirror->terminal, row, column);
    const uint8_t unless_bold = cell.attrs.italic ? INTENSITY_HALF : INTENSITY_NORMAL;
    return cell_as_seen((ScreenCell){
        .character = cell.chars[0] == 0 ? ' ' : cell.chars[0],
        .foreground = colour_of(&cell.fg),
        .background = colour_of(&cell.bg),
        .intensity = cell.attrs.bold ? INTENSITY_BOLD : unless_bold,
        .style = (cell.attrs.underline ? STYLE_UNDERLINE : 0) |
                 (cell.attrs.blink ? STYLE_BLINK : 0) | (cell.attrs.reverse ? STYLE_INVERSE : 0),
    });
}

static VTermPos read_cursor(const Mirror *mirror) {
    return mirror->terminal != NULL ? guarded_vterm_cursor(mirror->terminal) : (VTermPos){0, 0};
}

// The plain colour goes first, for a terminal that passes over the exact one.
static void format_colour(const Mirror *mirror, char layer, uint8_t colour,
                          char text[COLOUR_SIZE]) {
    if (colour == COLOUR_DEFAULT) {
        text[0] = '\0';
    } else if (mirror->exact_colours) {
        snprintf(text, COLOUR_SIZE, ";%c%d;%c8;5;%d", layer, colour, layer, cube_corners[colour]);
    } else {
        snprintf(text, COLOUR_SIZE, ";%c%d", layer, colour);
    }
}

static void format_pen(const Mirror *mirror, ScreenCell pen, char text[SEQUENCE_SIZE]) {
    char foreground[COLOUR_SIZE];
    char background[COLOUR_SIZE];
    format_colour(mirror, '3', pen.foreground, foreground);
    format_colour(mirror, '4', pen.background, background);
    snprintf(text, SEQUENCE_SIZE, CSI "0%s%s%s%s%s%s%sm",
             pen.intensity == INTENSITY_BOLD ? ";1" : "",
             pen.intensity == INTENSITY_HALF ? ";2" : "", pen.style & STYLE_UNDERLINE ? ";4" : "",
             pen.style & STYLE_BLINK ? ";5" : "", pen.style & STYLE_INVERSE ? ";7" : "", foreground,
             background);
}

// libvterm has no faint, so it remembers it as italic, which we never send.
static const char *stand_in_for_faint(ScreenCell pen) {
    return pen.intensity == INTENSITY_HALF ? CSI "3m" : "";
}

// Returns whether the pen had to change to have the cell's attributes.
static bool change_pen(ScreenCell *pen, ScreenCell cell) {
    cell.character = ' ';
    const bool differs = !cells_equal(*pen, cell);
    *pen = cell;
    return differs;
}

static void set_pen(Mirror *mirror, ScreenCell cell) {
    if (change_pen(&mirror->pen, cell)) {
        char text[SEQUENCE_SIZE];
        format_pen(mirror, cell, text);
        send_text(mirror, text);
        remember(mirror, stand_in_for_faint(cell));
    }
}

static bool pen_suits(const Mirror *mirror, ScreenCell cell) {
    ScreenCell typed = mirror->pen;
    typed.character = cell.character;
    return cells_equal(cell_as_seen(typed), cell);
}

static void type_cell(Mirror *mirror, ScreenCell cell) {
    if (!pen_suits(mirror, cell)) {
        set_pen(mirror, cell);
    }
    char text[UTF8_MAX_BYTES + 1] = {0};
    utf8_encode(cell.character, text);
    send_text(mirror, text);
}

// Moves right by typing what is there, if that is short and plain.
static bool retype(Mirror *mirror, int row, int from, int to) {
    char text[LONGEST_RETYPE + 1] = {0};
    if (to - from > LONGEST_RETYPE) {
        return false;
    }
    for (int column = from; column < to; column++) {
        const ScreenCell cell = read_cell(mirror, row, column);
        if (cell.character > '~' || !pen_suits(mirror, cell)) {
            return false;
        }
        text[column - from] = (char)cell.character;
    }
    send_text(mirror, text);
    return true;
}

void mirror_move_cursor(Mirror *mirror, int row, int column) {
    VTermPos cursor = read_cursor(mirror);
    if (row > cursor.row && row <= cursor.row + 2 && column <= LONGEST_RETYPE) {
        send_text(mirror, row == cursor.row + 1 ? "\r\n" : "\r\n\r\n");
        cursor = read_cursor(mirror);
    }
    // Terminals differ on where the cursor is after a character in the last column.
    const bool is_known = cursor.col < mirror->size.columns;
    if (row == cursor.row && column == 0 && cursor.col > 0) {
        send_text(mirror, "\r");
    } else if (row != cursor.row || !is_known || column < cursor.col - LONGEST_BACKSPACE) {
        send_format(mirror, CSI "%d;%dH", row + 1, column + 1);
    } else if (column < cursor.col) {
        send_format(mirror, "%.*s", cursor.col - column, "\b\b\b");
    } else if (column > cursor.col && !retype(mirror, row, cursor.col, column)) {
        send_format(mirror, CSI "%dC", column - cursor.col);
    }
}

void mirror_show_cursor(Mirror *mirror, bool visible) {
    if (visible != mirror->cursor_visible) {
        send_text(mirror, visible ? CSI "?25h" : CSI "?25l");
        mirror->cursor_visible = visible;
    }
}

// The spare column shows when the cursor has run off the edge.
static GuardedVterm *create_terminal(Extent size) {
    return guarded_vterm_create(size.rows, size.columns + 1, MOST_LIBRARY_BYTES);
}

void mirror_open(Mirror *mirror, Extent size, int window_rows, bool exact_colours) {
    mirror_close(mirror);
    *mirror = (Mirror){
        .output = mirror->output,
        .terminal = create_terminal(size),
        .size = size,
        .window_rows = window_rows,
        .exact_colours = exact_colours,
        .pen = SCREEN_BLANK_CELL,
        .cursor_visible = true,
    };
    send_text(mirror, CSI "0m" CSI "r" CSI "?25h" CSI "H" CSI "J");
}

void mirror_close(Mirror *mirror) {
    guarded_vterm_destroy(mirror->terminal);
    mirror->terminal = NULL;
    buffer_free(&mirror->replay);
}

bool mirror_is_open(const Mirror *mirror) {
    return mirror->terminal != NULL || mirror->replay.size > 0;
}

static void replay_pen(const Mirror *mirror, ScreenCell *pen, ScreenCell cell, Buffer *replay) {
    if (change_pen(pen, cell)) {
        char text[SEQUENCE_SIZE];
        format_pen(mirror, cell, text);
        buffer_append_text(replay, text);
        buffer_append_text(replay, stand_in_for_faint(cell));
    }
}

void mirror_rest(Mirror *mirror) {
    if (mirror->terminal == NULL) {
        return;
    }
    Buffer replay = {0};
    ScreenCell pen = SCREEN_BLANK_CELL;
    for (int row = 0; row < mirror->size.rows; row++) {
        buffer_append_text(&replay, row > 0 ? "\r\n" : "");
        for (int column = 0; column < mirror->rows[row].length; column++) {
            const ScreenCell cell = read_cell(mirror, row, column);
            replay_pen(mirror, &pen, cell, &replay);
            buffer_append_utf8(&replay, cell.character);
        }
    }
    replay_pen(mirror, &pen, mirror->pen, &replay);
    const VTermPos cursor = read_cursor(mirror);
    buffer_printf(&replay, CSI "%d;%dH", cursor.row + 1, cursor.col + 1);
    if (replay.failed) {
        buffer_free(&replay);
        return;
    }
    mirror_close(mirror);
    mirror->replay = replay;
}

void mirror_wake(Mirror *mirror) {
    if (mirror->replay.size > 0) {
        mirror->terminal = create_terminal(mirror->size);
        remember(mirror, buffer_text(&mirror->replay));
        buffer_free(&mirror->replay);
    }
}

// Terminals differ on which attributes an erased cell takes from the pen.
static void erase(Mirror *mirror, int row, int column, const char *sequence) {
    set_pen(mirror, SCREEN_BLANK_CELL);
    mirror_move_cursor(mirror, row, column);
    send_text(mirror, sequence);
}

void mirror_erase_from_row(Mirror *mirror, int row) {
    erase(mirror, row, 0, CSI "J");
    memset(&mirror->rows[row], 0, (size_t)(mirror->size.rows - row) * sizeof mirror->rows[0]);
}

// The end of the phrase at `start`: ASCII words with single spaces between them, or one other cell.
static int phrase_end(const ScreenCell *cells, int start, int length) {
    int end = start + 1;
    if (cells[start].character == ' ' || cells[start].character > '~') {
        return end;
    }
    for (int next = end; next < length && next <= end + 1 && cells[next].character <= '~'; next++) {
        end = cells[next].character == ' ' ? end : next + 1;
    }
    return end;
}

// A phrase that replaces other text is sent whole, even where letters happen to be the same, so
// that a client which searches the bytes finds it.
static void paint_phrase(Mirror *mirror, int row, const ScreenCell *cells, int start, int end) {
    int first = end;
    int last = start - 1;
    int replaced = 0;
    for (int column = start; column < end; column++) {
        const ScreenCell shown = read_cell(mirror, row, column);
        if (!cells_equal(shown, cells[column])) {
            first = smaller(first, column);
            last = column;
            replaced += shown.character != ' ';
        }
    }
    if (replaced > 0 && last > first) {
        first = start;
        last = end - 1;
    }
    if (first <= last) {
        mirror_move_cursor(mirror, row, first);
    }
    for (int column = first; column <= last; column++) {
        type_cell(mirror, cells[column]);
    }
}

void mirror_paint_row(Mirror *mirror, int row, const ScreenCell *cells, RowSummary summary) {
    if (summary.hash == mirror->rows[row].hash) {
        return;
    }
    for (int start = 0; start < summary.length;) {
        const int end = phrase_end(cells, start, summary.length);
        paint_phrase(mirror, row, cells, start, end);
        start = end;
    }
    if (mirror->rows[row].length > summary.length) {
        erase(mirror, row, summary.length, CSI "K");
    }
    mirror->rows[row] = summary;
}

void mirror_scroll(Mirror *mirror, ScreenScroll scroll) {
    const int last_row = mirror->size.rows - 1;
    const bool is_line_feed = scroll.up && scroll.top == 0 && scroll.bottom == last_row;
    if (!is_line_feed && scroll.top == scroll.bottom) {
        return; // No terminal has a region of one row; painting will see to it.
    }
    set_pen(mirror, SCREEN_BLANK_CELL);
    if (!is_line_feed) {
        const int edge = (scroll.up ? scroll.bottom : scroll.top) + 1;
        send_format(mirror, CSI "%d;%dr" CSI "%dH%s" CSI "r" CSI "%dH", scroll.top + 1,
                    scroll.bottom + 1, edge, scroll.up ? "\r\n" : "\x1BM", edge);
    } else if (mirror->window_rows == mirror->size.rows) {
        if (read_cursor(mirror).row != last_row) {
            mirror_move_cursor(mirror, last_row, 0);
        }
        send_text(mirror, "\r\n");
    } else {
        // Many terminals keep no scrollback for a region, so scroll the whole window from its foot.
        send_format(mirror, CSI "%dB\r\n" CSI "%dH", larger(mirror->window_rows, PAST_ANY_WINDOW),
                    last_row + 1);
    }
    rows_scroll(mirror->rows, scroll);
}

void mirror_leave(Mirror *mirror) {
    const int cursor_row = read_cursor(mirror).row;
    int row = mirror->size.rows - 1;
    while (row > cursor_row && mirror->rows[row].length == 0) {
        row--;
    }
    set_pen(mirror, SCREEN_BLANK_CELL);
    mirror_show_cursor(mirror, true);
    if (row != cursor_row) {
        mirror_move_cursor(mirror, row, 0);
    }
    send_text(mirror, "\r\n");
    mirror_close(mirror);
}
