#include "tests/server/canvas.h"

#include "protocol/web_record.h"
#include "tests/support/test.h"

#include <png.h>
#include <stdio.h>
#include <string.h>

static uint32_t number_at(const uint8_t *bytes, size_t size) {
    uint32_t number = 0;
    while (size > 0) {
        number = number << 8 | bytes[--size];
    }
    return number;
}

static uint32_t colour_at(const uint8_t *bytes) {
    return (uint32_t)(bytes[0] << 16 | bytes[1] << 8 | bytes[2]);
}

static void forget_tiles(Canvas *canvas) {
    for (size_t i = 0; i < TILE_NUMBERS; i++) {
        buffer_free(&canvas->tiles[i]);
    }
}

static void take_format(Canvas *canvas, const uint8_t *bytes) {
    forget_tiles(canvas);
    canvas->formats++;
    canvas->format = (TileFormat){bytes[0], bytes[1], bytes[2], .tile_height = bytes[3]};
    canvas->format.flash =
        (FlashRate){(uint16_t)number_at(bytes + 4, 2), (uint16_t)number_at(bytes + 6, 2)};
    for (size_t i = 0; i < PICTURE_MAX_COLOURS; i++) {
        canvas->format.palette[i] = colour_at(bytes + 8 + 3 * i);
    }
}

static void take_tile(Canvas *canvas, const uint8_t *bytes, size_t size) {
    Buffer *tile = &canvas->tiles[number_at(bytes, 2)];
    const size_t count = bytes[2];
    const size_t dots = (size_t)canvas->format.tile_width * canvas->format.tile_height;
    const size_t bits = (count > 1) + (count > 2) + 2 * (count > 4) + 4 * (count > 16);
    assert_int_equal(size, 3 + count + dots * bits / 8);
    assert_int_equal(tile->size, 0);
    for (size_t at = 0; tile->size < dots; at += bits) {
        const unsigned byte = bits > 0 ? bytes[3 + count + at / 8] : 0;
        buffer_append_byte(tile, bytes[3 + (byte >> (8 - bits - at % 8) & ((1U << bits) - 1))]);
    }
}

static void take_record(Canvas *canvas, WebRecord type, const uint8_t *bytes, size_t size) {
    if (type == RECORD_FORMAT) {
        take_format(canvas, bytes);
    } else if (type == RECORD_TILE) {
        take_tile(canvas, bytes, size);
    } else if (type == RECORD_CELLS) {
        for (size_t at = 2, cell = number_at(bytes, 2); at < size; at += 2, cell++) {
            canvas->cells[cell] = (uint16_t)number_at(bytes + at, 2);
            assert_true(canvas->tiles[canvas->cells[cell]].size > 0);
        }
    } else if (type == RECORD_TEXT) {
        snprintf(canvas->rows[bytes[0]], sizeof canvas->rows[0], "%.*s", (int)size - 1, bytes + 1);
    } else if (type == RECORD_LIGHTS) {
        canvas->lights |= number_at(bytes, 2);
    } else if (type == RECORD_BEEPER) {
        buffer_append(&canvas->edges, bytes, size);
    }
    canvas->bells += type == RECORD_BELL;
}

void canvas_take(Canvas *canvas, const uint8_t *records, size_t size) {
    enum { HEADER = 5 };
    for (size_t at = 0; at < size;) {
        const size_t length = number_at(records + at + 1, 4);
        require(at + HEADER + length <= size);
        take_record(canvas, records[at], records + at + HEADER, length);
        at += HEADER + length;
    }
}

void canvas_free(Canvas *canvas) {
    forget_tiles(canvas);
    buffer_free(&canvas->edges);
}

bool canvas_has_text(const Canvas *canvas, const char *text) {
    bool found = false;
    for (size_t row = 0; row < canvas->format.rows; row++) {
        found = found || strstr(canvas->rows[row], text) != NULL;
    }
    return found;
}

uint32_t canvas_colour(const Canvas *canvas, size_t x, size_t y, bool dark) {
    const TileFormat *format = &canvas->format;
    const size_t cell = y / format->tile_height * format->columns + x / format->tile_width;
    const Buffer *tile = &canvas->tiles[canvas->cells[cell]];
    const uint8_t dot =
        tile->bytes[y % format->tile_height * format->tile_width + x % format->tile_width];
    return format->palette[dark ? dot >> 4 : dot & 0x0F];
}

bool canvas_equals_png(const Canvas *canvas, bool dark, const Buffer *file) {
    const TileFormat *format = &canvas->format;
    png_image image = {.version = PNG_IMAGE_VERSION};
    require(png_image_begin_read_from_memory(&image, file->bytes, file->size));
    image.format = PNG_FORMAT_RGB;
    const size_t count = (size_t)image.width * image.height;
    uint8_t *dots = calloc(count, 3);
    require(dots != NULL && png_image_finish_read(&image, NULL, dots, 0, NULL));
    bool equal = image.width == (unsigned)format->columns * format->tile_width &&
                 image.height == (unsigned)format->rows * format->tile_height;
    for (size_t i = 0; equal && i < count; i++) {
        equal = colour_at(dots + 3 * i) ==
                canvas_colour(canvas, i % image.width, i / image.width, dark);
    }
    free(dots);
    return equal;
}
