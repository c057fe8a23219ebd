#include "terminal/teletext/saa5050.h"

enum {
    CODE_FLASH = 0x08,
    CODE_STEADY = 0x09,
    CODE_NORMAL_HEIGHT = 0x0C,
    CODE_DOUBLE_HEIGHT = 0x0D,
    CODE_MOSAIC_COLOURS = 0x10, // plus a colour, as text colours are from 00
    CODE_CONCEAL = 0x18,
    CODE_CONTIGUOUS = 0x19,
    CODE_SEPARATED = 0x1A,
    CODE_BLACK_BACKGROUND = 0x1C,
    CODE_NEW_BACKGROUND = 0x1D,
    CODE_HOLD = 0x1E,
    CODE_RELEASE = 0x1F,

    SCROLL_BLANKS = 0x80,
};

// What the chip remembers along a row.
typedef struct {
    uint8_t foreground, background;
    bool graphics, separated, flashing, double_height, concealed, holding;
    uint8_t held_code;
    bool held_separated;
} RowState;

static void set_mode(RowState *row, bool *mode, bool on) {
    if (*mode != on) {
        row->held_code = ' ';
    }
    *mode = on;
}

static void act_in_own_cell(RowState *row, uint8_t code) {
    switch (code) {
    case CODE_STEADY:
        row->flashing = false;
        break;
    case CODE_NORMAL_HEIGHT:
        set_mode(row, &row->double_height, false);
        break;
    case CODE_CONCEAL:
        row->concealed = true;
        break;
    case CODE_CONTIGUOUS:
    case CODE_SEPARATED:
        row->separated = code == CODE_SEPARATED;
        break;
    case CODE_BLACK_BACKGROUND:
        row->background = COLOUR_BLACK;
        break;
    case CODE_NEW_BACKGROUND:
        row->background = row->foreground;
        break;
    case CODE_HOLD:
        row->holding = true;
        break;
    default:
        break;
    }
}

static void act_from_next_cell(RowState *row, uint8_t code) {
    const uint8_t colour = code & (uint8_t)~CODE_MOSAIC_COLOURS;
    if (colour >= COLOUR_RED && colour <= COLOUR_WHITE) {
        row->foreground = colour;
        row->concealed = false;
        set_mode(row, &row->graphics, code >= CODE_MOSAIC_COLOURS);
    } else if (code == CODE_FLASH) {
        row->flashing = true;
    } else if (code == CODE_DOUBLE_HEIGHT) {
        set_mode(row, &row->double_height, true);
    } else if (code == CODE_RELEASE) {
        row->holding = false;
    }
}

static TeletextCell next_cell(RowState *row, uint8_t byte) {
    const uint8_t code = byte & (uint8_t)~VIDEO_CURSOR_BIT;
    TeletextCell cell = {.code = code};
    if (code < ' ') {
        act_in_own_cell(row, code);
        if (!row->holding) {
            row->held_code = ' '; // the chip, unlike the standard, forgets it here
        }
        cell.code = row->held_code;
        cell.mosaic = true;
    } else if (row->graphics && (code & VIDEO_MOSAIC_BIT) != 0) {
        row->held_code = code;
        row->held_separated = row->separated;
        cell.mosaic = true;
    }
    const uint8_t complement = (byte & VIDEO_CURSOR_BIT) != 0 ? COLOUR_WHITE : 0;
    cell.code = row->concealed ? ' ' : cell.code;
    cell.separated = cell.mosaic && row->held_separated;
    cell.flashing = row->flashing;
    cell.complemented = complement != 0;
    cell.height = row->double_height ? HEIGHT_UPPER_HALF : HEIGHT_NORMAL;
    cell.foreground = row->foreground ^ complement;
    cell.background = row->background ^ complement;
    act_from_next_cell(row, code);
    return cell;
}

// That the columns wrap within a row is a guess.
static uint8_t byte_in_view(const TeletextPage *page, int row, int column) {
    const int offset = row * VIDEO_ROW_BYTES + (page->scroll + column) % VIDEO_ROW_BYTES;
    return (page->scroll & SCROLL_BLANKS) != 0 ? ' ' : page->ram[offset];
}

// Returns whether the row is scanned twice.
static bool decode_row(const TeletextPage *page, int row, uint8_t columns, TeletextCell *cells) {
    RowState state = {.foreground = COLOUR_WHITE, .held_code = ' '};
    bool tall = false;
    for (int column = 0; column < columns; column++) {
        cells[column] = next_cell(&state, byte_in_view(page, row, column));
        tall |= state.double_height;
    }
    return tall;
}

static TeletextCell lower_half_of(TeletextCell cell) {
    if (cell.height == HEIGHT_NORMAL) {
        cell.code = ' ';
    }
    cell.height = HEIGHT_LOWER_HALF;
    return cell;
}

void saa5050_decode(const TeletextPage *page, TeletextCells *decoded) {
    decoded->columns = page->eighty_columns ? VIDEO_ROW_BYTES : TELETEXT_COLUMNS;
    for (int row = 0; row < TELETEXT_ROWS; row++) {
        if (decode_row(page, row, decoded->columns, decoded->cells[row]) &&
            row + 1 < TELETEXT_ROWS) {
            row++;
            for (int column = 0; column < decoded->columns; column++) {
                decoded->cells[row][column] = lower_half_of(decoded->cells[row - 1][column]);
            }
        }
    }
}

uint8_t saa5050_mosaic_pattern(uint8_t code) {
    return (uint8_t)((code & 0x1F) | (code & 0x40) >> 1);
}

// Half of a double-height mosaic is again a mosaic: its rows are 1 1 2 and 2 3 3.
static uint8_t stretched_pattern(const TeletextCell *cell) {
    const unsigned pattern = saa5050_mosaic_pattern(cell->code);
    const unsigned top = pattern & 3;
    const unsigned middle = pattern >> 2 & 3;
    const unsigned bottom = pattern >> 4;
    if (cell->height == HEIGHT_UPPER_HALF) {
        return (uint8_t)(top | top << 2 | middle << 4);
    }
    return (uint8_t)(cell->height == HEIGHT_LOWER_HALF ? middle | bottom << 2 | bottom << 4
                                                       : pattern);
}

// A terminal has no tall letters, so they stand in the upper row, in bold.
static ScreenCell screen_cell(const TeletextCell *cell, NationalSet national) {
    ScreenCell shown = {' ', cell->foreground, cell->background, INTENSITY_NORMAL, 0};
    if (cell->mosaic) {
        shown.character = screen_mosaic_character(stretched_pattern(cell));
    } else if (cell->height != HEIGHT_LOWER_HALF) {
        shown.character = national_character(national, cell->code);
    }
    if (shown.character == ' ') {
        return shown;
    }
    shown.style = cell->flashing ? STYLE_BLINK : 0;
    shown.intensity =
        !cell->mosaic && cell->height == HEIGHT_UPPER_HALF ? INTENSITY_BOLD : INTENSITY_NORMAL;
    return shown;
}

void saa5050_read_screen(const TeletextPage *page, Screen *screen) {
    TeletextCells decoded;
    saa5050_decode(page, &decoded);
    screen_clear(screen, decoded.columns, TELETEXT_ROWS);
    screen->teletext.present = true;
    screen->teletext.national = (uint8_t)page->national;
    for (int row = 0; row < TELETEXT_ROWS; row++) {
        for (int column = 0; column < decoded.columns; column++) {
            screen->teletext.codes[row * VIDEO_ROW_BYTES + column] =
                byte_in_view(page, row, column);
            screen->cells[row][column] = screen_cell(&decoded.cells[row][column], page->national);
            // The complement is the cursor, in any theme. A small window still needs its place.
            if (decoded.cells[row][column].complemented) {
                screen->cursor_row = (uint8_t)row;
                screen->cursor_column = (uint8_t)column;
            }
        }
    }
}
