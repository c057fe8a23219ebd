#include "terminal/viewdata/page.h"

#include "protocol/bounds.h"
#include "terminal/board/dots.h"
#include "terminal/look_alike.h"
#include "terminal/teletext/saa5050.h"

#include <string.h>

enum {
    CODE_MOSAIC_COLOURS = 0x10,
    CODE_HOLD = 0x1E,
    CODE_RELEASE = 0x1F,
    CODE_BLOCK = 0x7F,
    FIRST_CAPITAL = 0x40, // from here to 5F, letters show among mosaics too
    MOSAIC_PATTERNS = 64,
    CELL_DOTS_ACROSS = 8,
    CELL_DOTS_DOWN = 12,
};

// A cell that is yet to get its attributes.
typedef struct {
    uint8_t code;
    bool mosaic;
    uint8_t colour;
} Mark;

static uint8_t letter_code(uint32_t character) {
    static const char missing[] = "#[\\]^_`{|}~";
    static const char stand_ins[] = "_(/)^`'(|)-";
    for (uint8_t code = ' '; character > '~' && code <= CODE_BLOCK; code++) {
        if (national_character(NATIONAL_ENGLISH, code) == character) {
            return code;
        }
    }
    const char ascii = look_alike_ascii(character);
    const char *found = strchr(missing, ascii);
    return (uint8_t)(found != NULL ? stand_ins[found - missing] : ascii);
}

static uint8_t mosaic_code(unsigned pattern) {
    return (uint8_t)(VIDEO_MOSAIC_BIT | (pattern & 0x1F) | (pattern & 0x20) << 1);
}

// Colour stands in for inverse everywhere, and for intensity on the server's own narrow pages.
static uint8_t colour_of(const Screen *screen, ScreenCell cell) {
    const bool narrow = screen->columns <= VIEWDATA_COLUMNS;
    if ((cell.style & STYLE_INVERSE) != 0) {
        return COLOUR_GREEN;
    }
    if (cell.foreground != COLOUR_DEFAULT) {
        return cell.foreground != COLOUR_BLACK ? cell.foreground : COLOUR_WHITE;
    }
    if (!narrow || cell.intensity == INTENSITY_NORMAL) {
        return COLOUR_WHITE;
    }
    return cell.intensity == INTENSITY_BOLD ? COLOUR_YELLOW : COLOUR_CYAN;
}

// A block is lit if a line could run through it.
static unsigned pattern_of_dots(const Screen *screen, int row, int column) {
    enum { BLOCK_DOTS = 4 };
    unsigned pattern = 0;
    for (int block = 0; block < 6; block++) {
        const int left = column * CELL_DOTS_ACROSS + block % 2 * BLOCK_DOTS;
        const int top = row * CELL_DOTS_DOWN + block / 2 * BLOCK_DOTS;
        int lit = 0;
        for (int dot = 0; dot < BLOCK_DOTS * BLOCK_DOTS; dot++) {
            lit += dots_level(screen, left + dot % BLOCK_DOTS, top + dot / BLOCK_DOTS) > DOT_HALF;
        }
        pattern |= lit >= BLOCK_DOTS ? 1U << block : 0;
    }
    return pattern;
}

// The space beside a word stays free for the attributes.
static bool shows_dots(const Screen *screen, int row, int column) {
    if (screen->graphics == GRAPHICS_OFF || column >= DOTS_WIDTH / CELL_DOTS_ACROSS ||
        row >= GRAPHICS_HEIGHT / CELL_DOTS_DOWN) {
        return false;
    }
    const ScreenCell *cells = screen->cells[row];
    return cells[larger(column - 1, 0)].character == ' ' && cells[column].character == ' ' &&
           cells[column + 1].character == ' ';
}

static Mark mark_at(const Screen *screen, int row, int column) {
    if (row >= screen->rows || column >= screen->columns) {
        return (Mark){.code = ' '};
    }
    if (shows_dots(screen, row, column)) {
        return (Mark){mosaic_code(pattern_of_dots(screen, row, column)), true, COLOUR_WHITE};
    }
    const ScreenCell cell = screen->cells[row][column];
    for (uint8_t pattern = 1; cell.character > UINT8_MAX && pattern < MOSAIC_PATTERNS; pattern++) {
        if (screen_mosaic_character(pattern) == cell.character) {
            return (Mark){mosaic_code(pattern), true, colour_of(screen, cell)};
        }
    }
    return (Mark){letter_code(cell.character), false, colour_of(screen, cell)};
}

static bool suits_mosaics(const Mark *word, int length) {
    bool any = false;
    for (int i = 0; i < length; i++) {
        if (!word[i].mosaic && (word[i].code < FIRST_CAPITAL || word[i].code & VIDEO_MOSAIC_BIT)) {
            return false;
        }
        any = any || word[i].mosaic;
    }
    return any;
}

static uint8_t as_letter(Mark mark) {
    if (!mark.mosaic || mark.code == CODE_BLOCK) {
        return mark.code;
    }
    return letter_code(screen_mosaic_character(saa5050_mosaic_pattern(mark.code)));
}

static void compose_row(uint8_t *codes, const Screen *screen, int row, int left) {
    Mark marks[VIEWDATA_COLUMNS];
    for (int column = 0; column < VIEWDATA_COLUMNS; column++) {
        marks[column] = mark_at(screen, row, left + column);
    }
    memset(codes, ' ', VIEWDATA_COLUMNS);
    uint8_t in_force = COLOUR_WHITE;
    for (int start = 0, end = 0; start < VIEWDATA_COLUMNS; start = ++end) {
        while (end < VIEWDATA_COLUMNS && marks[end].code != ' ') {
            end++;
        }
        if (end == start) {
            continue;
        }
        const bool mosaics = suits_mosaics(marks + start, end - start);
        const uint8_t wanted = marks[start].colour | (mosaics ? CODE_MOSAIC_COLOURS : 0);
        if (start == 0 && mosaics && marks[0].mosaic && end > 1) {
            start++; // a picture can spare its first cell
        }
        if (start > 0 && wanted != in_force) {
            codes[start - 1] = in_force = wanted;
        }
        for (int i = start; i < end; i++) {
            codes[i] = in_force >= CODE_MOSAIC_COLOURS ? marks[i].code : as_letter(marks[i]);
        }
    }
}

// The chip does nothing for these, and a terminal might: ESC 4A starts a box, and ESC 5B a
// sequence.
static bool is_idle_code(uint8_t code) {
    static const uint8_t idle[] = {0x00, 0x0A, 0x0B, 0x0E, 0x0F, 0x10, 0x1B};
    return memchr(idle, code, sizeof idle) != NULL;
}

static void copy_row(ViewdataPage *page, int row, const TeletextPage *source,
                     const TeletextCell *cells) {
    bool holding = false;
    for (int column = 0; column < VIEWDATA_COLUMNS; column++) {
        uint8_t code = source->ram[row * VIDEO_ROW_BYTES + column] & (uint8_t)~VIDEO_CURSOR_BIT;
        holding = code == CODE_HOLD || (holding && code != CODE_RELEASE);
        if (is_idle_code(code)) {
            code = holding ? CODE_HOLD : ' ';
        } else if (code > ' ' && !cells[column].mosaic) {
            code = letter_code(national_character(source->national, code));
        }
        if (cells[column].complemented) {
            // Only the last is the cursor. The others are a drawing, or a highlight.
            page->cursor_visible = true;
            if (code == ' ' && row * VIEWDATA_COLUMNS + column != page->cursor) {
                code = CODE_BLOCK;
            }
        }
        page->codes[row * VIEWDATA_COLUMNS + column] = code;
    }
}

static void compose_teletext(ViewdataPage *page, const Screen *screen) {
    const TeletextPage source = {screen->teletext.codes, .national = screen->teletext.national};
    TeletextCells decoded;
    Screen plain;
    saa5050_decode(&source, &decoded);
    saa5050_read_screen(&source, &plain);
    for (int row = 0, height = 0; row < VIEWDATA_ROWS; row += height) {
        const bool tall =
            row + 1 < VIEWDATA_ROWS && decoded.cells[row + 1][0].height == HEIGHT_LOWER_HALF;
        height = tall ? 2 : 1;
        if (tall && page->cursor / VIEWDATA_COLUMNS == row + 1) {
            page->cursor -= VIEWDATA_COLUMNS; // a terminal keeps nothing in the lower half
        }
        if (memcmp(plain.cells[row], screen->cells[row], height * sizeof plain.cells[row]) == 0) {
            copy_row(page, row, &source, decoded.cells[row]);
            continue;
        }
        for (int covered = row; covered < row + height; covered++) {
            compose_row(&page->codes[covered * VIEWDATA_COLUMNS], screen, covered, 0);
        }
    }
}

void viewdata_page_compose(ViewdataPage *page, const Screen *screen, int left, int top) {
    const int column = screen->cursor_column - left;
    const int row = screen->cursor_row - top;
    const bool inside = column >= 0 && column < VIEWDATA_COLUMNS && row >= 0 && row < VIEWDATA_ROWS;
    page->cursor = inside ? row * VIEWDATA_COLUMNS + column : 0;
    page->cursor_visible = inside && screen->cursor_visible;
    memset(page->codes, ' ', sizeof page->codes);
    if (screen->teletext.present && screen->columns == VIEWDATA_COLUMNS) {
        compose_teletext(page, screen);
        return;
    }
    for (int line = 0; line < VIEWDATA_ROWS; line++) {
        compose_row(&page->codes[line * VIEWDATA_COLUMNS], screen, top + line, left);
    }
    if (inside && screen->teletext.present) {
        const int marked = screen->cursor_row * VIDEO_ROW_BYTES + screen->cursor_column;
        page->cursor_visible = (screen->teletext.codes[marked] & VIDEO_CURSOR_BIT) != 0;
    }
}
