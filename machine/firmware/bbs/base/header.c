#include "base/header.h"

BbsHeader header;

void header_read(void) {
    disk_read(BBS_HEADER_BLOCK, &header, 1);
}

void transaction_begin(void) {
    disk_reserve();
    header_read();
}

Problem transaction_end(Problem problem) {
    if (problem != NULL) {
        disk_abandon();
    } else {
        disk_write(BBS_HEADER_BLOCK, &header, 1);
        disk_release();
    }
    return problem;
}

uint32_t tally_add(BbsTally *tally, uint16_t slot) {
    tally->count++;
    if (slot >= tally->slots) {
        tally->slots = slot + 1;
    }
    return ++tally->last_number;
}
