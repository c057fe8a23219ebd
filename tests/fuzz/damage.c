#include "tests/fuzz/damage.h"

#include "protocol/stream.h"
#include "tests/machine/workout.h"

#include <ctype.h>
#include <string.h>

enum { HEADING_SIZE = STREAM_TAG_SIZE + sizeof(uint32_t), MOST_SECTIONS = 256 };

typedef struct {
    uint8_t *bytes;
    size_t size;
} Section;

static bool is_tag(const uint8_t *bytes) {
    for (int i = 0; i < STREAM_TAG_SIZE; i++) {
        if (!isupper(bytes[i]) && !isdigit(bytes[i]) && bytes[i] != ' ') {
            return false;
        }
    }
    return true;
}

// The first is all but the checksum. Data that looks like a heading does no harm.
static size_t find_sections(const Buffer *stored, Section sections[MOST_SECTIONS]) {
    const size_t end = stored->size - CONTENT_HASH_SIZE;
    size_t count = 0;
    sections[count++] = (Section){stored->bytes, end};
    for (size_t at = 0; at + HEADING_SIZE < end && count < MOST_SECTIONS; at++) {
        uint8_t *heading = stored->bytes + at;
        if (heading[HEADING_SIZE - 1] != 0 || !is_tag(heading)) {
            continue;
        }
        Input length = {heading + STREAM_TAG_SIZE, sizeof(uint32_t)};
        size_t size = input_word(&length);
        size |= (size_t)input_word(&length) << 16;
        if (size > 0 && size <= end - at - HEADING_SIZE) {
            sections[count++] = (Section){heading + HEADING_SIZE, size};
        }
    }
    return count;
}

static void strike(Section section, Input *blows) {
    size_t offset = input_word(blows) % section.size;
    const DamageKind kind = input_byte(blows) % DAMAGE_KINDS;
    const uint8_t value = input_byte(blows);
    offset = kind == DAMAGE_FROM_END ? section.size - 1 - offset : offset;
    if (kind == DAMAGE_ADD) {
        section.bytes[offset] += value;
        return;
    }
    const bool fills = kind >= DAMAGE_FILL_2 && kind <= DAMAGE_FILL_8;
    const size_t width = fills ? 2U << (kind - DAMAGE_FILL_2) : 1;
    memset(section.bytes + offset, value,
           width < section.size - offset ? width : section.size - offset);
}

Buffer damage(const Buffer *stored, Input blows) {
    Buffer copy = input_copy(input_of(stored));
    Section sections[MOST_SECTIONS];
    const size_t count = find_sections(&copy, sections);
    while (blows.size > 0) {
        strike(sections[input_byte(&blows) % count], &blows);
    }
    mend_checksum(&copy);
    return copy;
}
