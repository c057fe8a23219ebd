// A screen as a browser builds it from the records of docs/web-protocol.md.
#pragma once

#include "terminal/tiles/tiles.h"

typedef struct {
    TileFormat format;
    Buffer tiles[TILE_NUMBERS];
    uint16_t cells[SCREEN_MAX_ROWS * SCREEN_MAX_COLUMNS];
    char rows[SCREEN_MAX_ROWS][4 * SCREEN_MAX_COLUMNS + 1];
    unsigned formats;
    unsigned lights; // all that have been on
    unsigned bells;
    Buffer edges; // of uint32_t
} Canvas;

void canvas_take(Canvas *canvas, const uint8_t *records, size_t size);
void canvas_free(Canvas *canvas);

bool canvas_has_text(const Canvas *canvas, const char *text);

// As 0xRRGGBB.
uint32_t canvas_colour(const Canvas *canvas, size_t x, size_t y, bool dark);

// Whether one phase is dot for dot the picture of this PNG file.
bool canvas_equals_png(const Canvas *canvas, bool dark, const Buffer *file);
