#include "lib/exact_size.h"

#include <string.h>

#define BYTE_COUNT_FLAG_PLACE 5

static File order;

uint8_t file_last_record_bytes(File *file) {
    static uint8_t record[RECORD_SIZE];
    uint16_t last_extent = 0;
    uint8_t count = 0;
    memcpy(&order, file, sizeof order);
    order.extent = order.module = '?';
    bdos(F_SET_DMA, (uint16_t)record);
    uint8_t found = file_call(F_SEARCH_FIRST, &order);
    for (; found != FAILED; found = bdos(F_SEARCH_NEXT, 0)) {
        const File *entry = (const File *)(record + found * ENTRY_SIZE);
        const uint16_t extent = entry->module << 8 | entry->extent;
        if (extent >= last_extent) {
            last_extent = extent;
            count = entry->last_record_bytes;
        }
    }
    return count < RECORD_SIZE ? count : 0;
}

void file_set_last_record_bytes(const File *file, uint8_t count) {
    if (count != 0) {
        memcpy(&order, file, sizeof order);
        order.name[BYTE_COUNT_FLAG_PLACE] |= ATTRIBUTE_BIT;
        order.record = count;
        file_call(F_SET_ATTRIBUTES, &order);
    }
}
