#include "lib/listing.h"

#include <string.h>

static File searched;
static char names[LISTING_CAPACITY][FULL_NAME_LENGTH];
static char *sorted[LISTING_CAPACITY];

static bool comes_before(const char *name, const char *other) {
    for (uint8_t i = FULL_NAME_LENGTH; i > 0; i--) {
        const uint8_t left = *name++ & ~ATTRIBUTE_BIT;
        const uint8_t right = *other++ & ~ATTRIBUTE_BIT;
        if (left != right) {
            return left < right;
        }
    }
    return false;
}

uint16_t listing_make(File *pattern) {
    static uint8_t record[RECORD_SIZE];
    uint16_t count = 0;
    memcpy(&searched, pattern, sizeof searched);
    bdos(F_SET_DMA, (uint16_t)record);
    uint8_t found = file_call(F_SEARCH_FIRST, &searched);
    for (; found != FAILED && count < LISTING_CAPACITY; found = bdos(F_SEARCH_NEXT, 0)) {
        char *name = names[count];
        memcpy(name, record + found * ENTRY_SIZE + offsetof(File, name), FULL_NAME_LENGTH);
        char **place = sorted + count++;
        for (; place > sorted && comes_before(name, place[-1]); place--) {
            place[0] = place[-1];
        }
        *place = name;
    }
    file_check(pattern, file_problem(count == 0 ? "no such file" : NULL));
    return count;
}

void listing_get(File *file, uint16_t index) {
    memcpy(file, &searched, sizeof *file);
    memcpy(file->name, sorted[index], FULL_NAME_LENGTH);
}
