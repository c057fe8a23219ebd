// What a processor read and wrote during a stretch of its work. The bytes that it read before
// writing them are the stretch's inputs: given those, and the same registers, it would do it all
// again. This is the proof behind every skip of idle time.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { FOOTPRINT_WORDS = 512, FOOTPRINT_SLOTS = 2 * FOOTPRINT_WORDS };

// Eight bytes of guest memory. A mask has FF for each byte that it takes in.
typedef struct {
    uint8_t *place;
    uint64_t first_value;
    uint64_t inputs, written, changed;
} FootprintWord;

typedef struct {
    bool spoiled; // it overflowed, or the work depended on more than it knows
    uint16_t count;
    uint16_t slots[FOOTPRINT_SLOTS]; // a hash table of indexes plus one
    FootprintWord words[FOOTPRINT_WORDS];
} Footprint;

void footprint_clear(Footprint *footprint);

// Due before the access. `place` is where the host keeps the guest's `address`, in a block that
// starts and ends at a guest address divisible by eight.
void footprint_read(Footprint *footprint, uint8_t *place, uint32_t address);
void footprint_write(Footprint *footprint, uint8_t *place, uint32_t address, uint8_t value);

// Whether memory still holds the inputs.
bool footprint_inputs_stand(const Footprint *footprint);

// Whether either changed a byte that the other read or wrote.
bool footprints_clash(const Footprint *one, const Footprint *other);

// A footprint kept small for later: its inputs, and what it left in the bytes that it wrote.
typedef struct Imprint Imprint;

// Due at the end of the stretch. NULL if there is no memory. Release it with free.
Imprint *imprint_create(const Footprint *footprint);

// If memory holds the inputs, writes the results and returns true.
bool imprint_apply(const Imprint *imprint);
