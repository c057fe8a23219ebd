#include "protocol/footprint.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_SIZE = sizeof(uint64_t) };

typedef struct {
    uint8_t *place;
    uint64_t mask, value;
} Bytes;

struct Imprint {
    size_t input_count, count;
    Bytes words[]; // the inputs, then the results
};

static uint64_t load(const uint8_t *place) {
    uint64_t value;
    memcpy(&value, place, sizeof value);
    return le64toh(value);
}

static void store(uint8_t *place, uint64_t value) {
    value = htole64(value);
    memcpy(place, &value, sizeof value);
}

static uint64_t mask_of(uint32_t address) {
    return UINT64_C(0xFF) << address % WORD_SIZE * 8;
}

void footprint_clear(Footprint *footprint) {
    footprint->spoiled = false;
    footprint->count = 0;
    memset(footprint->slots, 0, sizeof footprint->slots);
}

// The word's slot, or the free one where it would go.
static inline size_t slot_of(const Footprint *footprint, const uint8_t *place) {
    size_t slot = (uintptr_t)place / WORD_SIZE % FOOTPRINT_SLOTS;
    while (footprint->slots[slot] != 0 &&
           footprint->words[footprint->slots[slot] - 1].place != place) {
        slot = (slot + 37) % FOOTPRINT_SLOTS; // an odd stride, which soon leaves a run of code
    }
    return slot;
}

static inline FootprintWord *word_at(Footprint *footprint, uint8_t *place) {
    uint16_t *slot = &footprint->slots[slot_of(footprint, place)];
    if (*slot != 0) {
        return &footprint->words[*slot - 1];
    }
    if (footprint->count == FOOTPRINT_WORDS) {
        footprint->spoiled = true;
        return &footprint->words[0];
    }
    *slot = ++footprint->count;
    footprint->words[*slot - 1] = (FootprintWord){.place = place, .first_value = load(place)};
    return &footprint->words[*slot - 1];
}

void footprint_read(Footprint *footprint, uint8_t *place, uint32_t address) {
    FootprintWord *word = word_at(footprint, place - address % WORD_SIZE);
    word->inputs |= mask_of(address) & ~word->written;
}

void footprint_write(Footprint *footprint, uint8_t *place, uint32_t address, uint8_t value) {
    FootprintWord *word = word_at(footprint, place - address % WORD_SIZE);
    word->written |= mask_of(address);
    word->changed |= *place != value ? mask_of(address) : 0;
}

bool footprint_inputs_stand(const Footprint *footprint) {
    uint64_t differences = 0;
    for (size_t i = 0; i < footprint->count; i++) {
        const FootprintWord *word = &footprint->words[i];
        differences |= (load(word->place) ^ word->first_value) & word->inputs;
    }
    return differences == 0 && !footprint->spoiled;
}

bool footprints_clash(const Footprint *one, const Footprint *other) {
    for (size_t i = 0; i < one->count; i++) {
        const FootprintWord *ours = &one->words[i];
        const uint16_t index = other->slots[slot_of(other, ours->place)];
        if (index == 0) {
            continue;
        }
        const FootprintWord *theirs = &other->words[index - 1];
        if (((ours->changed & (theirs->inputs | theirs->written)) |
             (theirs->changed & (ours->inputs | ours->written))) != 0) {
            return true;
        }
    }
    return one->spoiled || other->spoiled;
}

Imprint *imprint_create(const Footprint *footprint) {
    const FootprintWord *end = footprint->words + footprint->count;
    Imprint sizes = {0};
    for (const FootprintWord *word = footprint->words; word < end; word++) {
        sizes.input_count += word->inputs != 0;
        sizes.count += (size_t)(word->inputs != 0) + (word->written != 0);
    }
    Imprint *imprint = malloc(sizeof sizes + sizes.count * sizeof(Bytes));
    if (imprint == NULL) {
        return NULL;
    }
    *imprint = sizes;
    Bytes *input = imprint->words;
    Bytes *result = imprint->words + sizes.input_count;
    for (const FootprintWord *word = footprint->words; word < end; word++) {
        if (word->inputs != 0) {
            *input++ = (Bytes){word->place, word->inputs, word->first_value & word->inputs};
        }
        if (word->written != 0) {
            *result++ = (Bytes){word->place, word->written, load(word->place) & word->written};
        }
    }
    return imprint;
}

bool imprint_apply(const Imprint *imprint) {
    const Bytes *word = imprint->words;
    for (; word < imprint->words + imprint->input_count; word++) {
        if ((load(word->place) & word->mask) != word->value) {
            return false;
        }
    }
    for (; word < imprint->words + imprint->count; word++) {
        store(word->place, (load(word->place) & ~word->mask) | word->value);
    }
    return true;
}
