// What a machine shows, in terms that are the same for every model. A machine fills a Screen on
// request, and every text renderer starts from one.
#pragma once

#include "protocol/buffer.h"

#include <stdbool.h>
#include <stdint.h>

enum { SCREEN_MAX_COLUMNS = 80, SCREEN_MAX_ROWS = 25 };

// Teletext order, which is also ANSI order. The last is the viewer's own, for monochrome screens.
typedef enum {
    COLOUR_BLACK,
    COLOUR_RED,
    COLOUR_GREEN,
    COLOUR_YELLOW,
    COLOUR_BLUE,
    COLOUR_MAGENTA,
    COLOUR_CYAN,
    COLOUR_WHITE,
    COLOUR_DEFAULT,
} ScreenColour;

typedef enum {
    INTENSITY_NORMAL,
    INTENSITY_BOLD,
    INTENSITY_HALF,
    INTENSITY_QUARTER,
} ScreenIntensity;

typedef enum {
    STYLE_UNDERLINE = 1 << 0,
    STYLE_BLINK = 1 << 1,
    STYLE_INVERSE = 1 << 2,
} ScreenStyle;

typedef struct {
    uint32_t character; // Unicode, one column wide, never a control character
    uint8_t foreground; // ScreenColour
    uint8_t background; // ScreenColour
    uint8_t intensity;  // ScreenIntensity
    uint8_t style;      // ScreenStyle bits
} ScreenCell;

#define SCREEN_BLANK_CELL ((ScreenCell){' ', COLOUR_DEFAULT, COLOUR_DEFAULT, INTENSITY_NORMAL, 0})

// The P2000C's dot plane, which lies over the text.
typedef enum { GRAPHICS_OFF, GRAPHICS_256, GRAPHICS_512 } GraphicsMode;
enum { GRAPHICS_HEIGHT = 252, GRAPHICS_BYTES_PER_LINE = 64 };

// What a P2000T's cells were made from, for a terminal that speaks teletext itself. Text that is
// laid over the cells afterwards is not in here.
typedef struct {
    bool present;
    uint8_t national; // NationalSet
    // In the form of video RAM, with the first column in view at the start of each row.
    uint8_t codes[SCREEN_MAX_ROWS * SCREEN_MAX_COLUMNS];
} ScreenTeletext;

typedef struct {
    uint8_t columns;
    uint8_t rows;
    uint8_t cursor_column;
    uint8_t cursor_row;
    bool cursor_visible;
    uint32_t bells; // rung since the machine was made
    GraphicsMode graphics;
    const uint8_t *dots; // the board's graphics RAM, borrowed until the machine next runs
    ScreenCell cells[SCREEN_MAX_ROWS][SCREEN_MAX_COLUMNS];
    ScreenTeletext teletext;
} Screen;

// Rows top to bottom, inclusive, are about to move by one line.
typedef struct {
    uint8_t top;
    uint8_t bottom;
    bool up;
} ScreenScroll;

// One byte of a message that a P2000C's guest sends to the viewer's side with ESC X.
typedef struct {
    uint16_t size;
    uint16_t place;
    uint8_t byte;
} MessageByte;

// A callback may be NULL. It may read the screen, and may do nothing else to its source.
typedef struct {
    void *context;
    // The screen is still as it was, so that a viewer can be sent each line before it leaves.
    void (*before_scroll)(void *context, ScreenScroll scroll);
    // Each byte that a P2000C's terminal board is sent, just before the board acts on it.
    void (*on_code)(void *context, uint8_t code);
    void (*on_message)(void *context, MessageByte part);
} ScreenObserver;

// A blank screen of this size, with no graphics and a hidden cursor at home.
void screen_clear(Screen *screen, uint8_t columns, uint8_t rows);

// Writes faint ASCII text on the last row, unless that is in use.
void screen_add_hint(Screen *screen, const char *hint);

// Whether some row holds this UTF-8 text. Blanks at the end of a row count.
bool screen_contains(const Screen *screen, const char *text);

// Whether the row has only spaces, in whatever colours.
bool screen_row_is_empty(const Screen *screen, int row);

// Appends the characters as UTF-8, one line a row, without the blanks that end a row.
void screen_append_text(const Screen *screen, Buffer *text);

// The Unicode character for a 2 x 3 mosaic; bits 0-5 run left to right, top to bottom.
uint32_t screen_mosaic_character(uint8_t pattern);
