// Sends a picture as a grid of numbered tiles, one for each character cell. A tile's dots go once,
// so text costs two bytes a cell, and the far side needs no glyphs.
#pragma once

#include "terminal/picture.h"
#include "terminal/screen.h"

enum { TILE_NUMBERS = 8192 };

typedef struct {
    uint16_t lit_ms;
    uint16_t dark_ms;
} FlashRate;

typedef struct {
    uint8_t columns;
    uint8_t rows;
    uint8_t tile_width;
    uint8_t tile_height;
    FlashRate flash;
    uint32_t palette[PICTURE_MAX_COLOURS];
} TileFormat;

// What the far side has. Zeroed, it has nothing.
typedef struct {
    TileFormat format;
    uint16_t cells[SCREEN_MAX_ROWS * SCREEN_MAX_COLUMNS];
    size_t tile_count;
    uint64_t hashes[TILE_NUMBERS]; // of each tile's dots; 0 for a free number
} Tiles;

// Appends the records for what differs. `screen` gives the grid, and `dark` is the picture while
// flashing things are off, which may be `lit` itself. Returns whether it started afresh.
bool tiles_update(Tiles *tiles, const Screen *screen, const Picture *lit, const Picture *dark,
                  FlashRate flash, Buffer *output);

// The next update starts afresh.
void tiles_forget(Tiles *tiles);
