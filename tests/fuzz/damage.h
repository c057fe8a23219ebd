// Damage to something stored as a stream, aimed at its fields and hidden from its checksum.
#pragma once

#include "tests/fuzz/fuzz.h"

// A blow is five bytes: a section, an offset in it as a word, a DamageKind, and a value.
typedef enum {
    DAMAGE_BYTE,
    DAMAGE_ADD,
    DAMAGE_FILL_2,
    DAMAGE_FILL_4,
    DAMAGE_FILL_8,
    DAMAGE_FROM_END, // a byte, with the offset counted back
    DAMAGE_KINDS,
} DamageKind;

// A damaged copy, which the caller frees.
Buffer damage(const Buffer *stored, Input blows);
