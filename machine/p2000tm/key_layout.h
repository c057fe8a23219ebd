// Which keys of the P2000T's matrix a person's key stands for. docs/p2000tm.md has the table.
#pragma once

#include "terminal/key.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MATRIX_ROWS = 10, MATRIX_KEYS = MATRIX_ROWS * 8 };
enum { POSITION_SPACE = 17, POSITION_LEFT_SHIFT = 72 };

typedef struct {
    uint8_t position; // row * 8 + bit
    bool shifted;
} Stroke;

enum { MOST_STROKES_PER_KEY = 2 };

// Returns how many strokes the key takes: none if the keyboard lacks it.
size_t key_layout_strokes(Key key, Stroke strokes[MOST_STROKES_PER_KEY]);

bool stroke_is_stop(Stroke stroke);
bool stroke_is_arrow(Stroke stroke);
