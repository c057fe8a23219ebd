#include "terminal/tiles/tiles.h"

#include "protocol/web_record.h"

#include <assert.h>
#include <limits.h>
#include <string.h>

enum {
    MOST_CELLS = SCREEN_MAX_ROWS * SCREEN_MAX_COLUMNS,
    MOST_TILES = TILE_NUMBERS / 4 * 3,
    MOST_TILE_DOTS = 12 * 20,
    DARK_SHIFT = 4,
    CHEAP_GAP = 3, // so many unchanged cells cost less than another record
};

typedef struct {
    uint8_t dots[MOST_TILE_DOTS];
    size_t count;
} Tile;

static void cut(const TileFormat *format, const Picture *lit, const Picture *dark, size_t cell,
                Tile *tile) {
    const size_t left = cell % format->columns * format->tile_width;
    const size_t top = cell / format->columns * format->tile_height;
    const size_t width = format->tile_width;
    size_t count = 0;
    for (size_t y = top; y < top + format->tile_height; y++) {
        for (size_t x = left; x < left + width; x++) {
            tile->dots[count++] = (uint8_t)(lit->dots[y][x] | dark->dots[y][x] << DARK_SHIFT);
        }
    }
    tile->count = count;
}

// Never 0. A guest that contrives a collision spoils only its own picture.
static uint64_t hash_of(const Tile *tile) {
    static const uint64_t odd_golden_ratio = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t hash = odd_golden_ratio;
    for (size_t at = 0; at < tile->count; at += sizeof hash) {
        uint64_t word;
        memcpy(&word, tile->dots + at, sizeof word);
        hash = (hash ^ word) * odd_golden_ratio;
        hash = (hash ^ hash >> 32) * odd_golden_ratio;
        hash ^= hash >> 29;
    }
    return hash | UINT64_C(1) << 63;
}

static void define(const Tile *tile, uint16_t number, Buffer *output) {
    uint8_t values[MOST_TILE_DOTS];
    uint8_t indexes[MOST_TILE_DOTS];
    size_t value_count = 0;
    for (size_t i = 0; i < tile->count; i++) {
        const uint8_t *known = memchr(values, tile->dots[i], value_count);
        indexes[i] = (uint8_t)(known != NULL ? (size_t)(known - values) : value_count);
        if (known == NULL) {
            values[value_count++] = tile->dots[i];
        }
    }
    unsigned bits = value_count > 1;
    while (value_count > 1U << bits) {
        bits *= 2;
    }
    const size_t start = web_record_begin(output, RECORD_TILE);
    web_append_u16(output, number);
    buffer_append_byte(output, (uint8_t)value_count);
    buffer_append(output, values, value_count);
    unsigned byte = 0;
    for (size_t i = 0; i < tile->count && bits > 0; i++) {
        byte = byte << bits | indexes[i];
        if ((i + 1) * bits % CHAR_BIT == 0) {
            buffer_append_byte(output, (uint8_t)byte);
        }
    }
    web_record_end(output, start);
}

static uint16_t number_of(Tiles *tiles, const Tile *tile, Buffer *output) {
    const uint64_t hash = hash_of(tile);
    uint16_t number = hash % TILE_NUMBERS;
    while (tiles->hashes[number] != 0 && tiles->hashes[number] != hash) {
        number = (uint16_t)((number + 1) % TILE_NUMBERS);
    }
    if (tiles->hashes[number] == 0) {
        tiles->hashes[number] = hash;
        tiles->tile_count++;
        define(tile, number, output);
    }
    return number;
}

static void start_afresh(Tiles *tiles, const TileFormat *format, Buffer *output) {
    tiles->format = *format;
    tiles->tile_count = 0;
    memset(tiles->hashes, 0, sizeof tiles->hashes);
    memset(tiles->cells, UINT8_MAX, sizeof tiles->cells);
    const uint8_t sizes[] = {format->columns, format->rows, format->tile_width,
                             format->tile_height};
    const size_t start = web_record_begin(output, RECORD_FORMAT);
    buffer_append(output, sizes, sizeof sizes);
    web_append_u16(output, format->flash.lit_ms);
    web_append_u16(output, format->flash.dark_ms);
    for (size_t i = 0; i < PICTURE_MAX_COLOURS; i++) {
        const uint32_t colour = format->palette[i];
        const uint8_t parts[] = {(uint8_t)(colour >> 16), (uint8_t)(colour >> 8), (uint8_t)colour};
        buffer_append(output, parts, sizeof parts);
    }
    web_record_end(output, start);
}

static void place(Tiles *tiles, const uint16_t *cells, size_t count, Buffer *output) {
    for (size_t first = 0; first < count; first++) {
        if (cells[first] == tiles->cells[first]) {
            continue;
        }
        size_t last = first;
        for (size_t at = first; at < count && at <= last + CHEAP_GAP + 1; at++) {
            last = cells[at] != tiles->cells[at] ? at : last;
        }
        const size_t start = web_record_begin(output, RECORD_CELLS);
        web_append_u16(output, (uint16_t)first);
        for (size_t at = first; at <= last; at++) {
            web_append_u16(output, tiles->cells[at] = cells[at]);
        }
        web_record_end(output, start);
    }
}

bool tiles_update(Tiles *tiles, const Screen *screen, const Picture *lit, const Picture *dark,
                  FlashRate flash, Buffer *output) {
    TileFormat format = {screen->columns, screen->rows, (uint8_t)(lit->width / screen->columns),
                         .tile_height = (uint8_t)(lit->height / screen->rows), .flash = flash};
    memcpy(format.palette, lit->palette, sizeof format.palette);
    const size_t tile_dots = (size_t)format.tile_width * format.tile_height;
    assert(tile_dots <= MOST_TILE_DOTS && tile_dots % sizeof(uint64_t) == 0);
    const bool afresh = memcmp(&format, &tiles->format, sizeof format) != 0 ||
                        tiles->tile_count + MOST_CELLS > MOST_TILES;
    if (afresh) {
        start_afresh(tiles, &format, output);
    }
    uint16_t cells[MOST_CELLS];
    const size_t count = (size_t)format.columns * format.rows;
    for (size_t cell = 0; cell < count; cell++) {
        Tile tile;
        cut(&format, lit, dark, cell, &tile);
        cells[cell] = number_of(tiles, &tile, output);
    }
    place(tiles, cells, count, output);
    return afresh;
}

void tiles_forget(Tiles *tiles) {
    tiles->format = (TileFormat){0};
}
