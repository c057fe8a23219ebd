#include "transfer/link.h"

#include "lib/output.h"

// In crc.s.
extern uint16_t crc;
extern uint8_t checksum;
void put_checked(const uint8_t *bytes, uint16_t count);
void get_checked(uint8_t *bytes, uint16_t count);

uint8_t block[LONG_BLOCK];
uint16_t block_size;
uint8_t block_number;
bool link_uses_crc;
const File *link_file;
bool link_has_draft;

void link_put_frame(void) {
    link_put(block_size == LONG_BLOCK ? STX : SOH);
    link_put(block_number);
    link_put(~block_number);
    crc = checksum = 0;
    put_checked(block, block_size);
    if (link_uses_crc) {
        link_put(crc >> 8);
    }
    link_put(link_uses_crc ? (uint8_t)crc : checksum);
}

bool link_get_frame(bool with_crc) {
    block_number = link_get();
    const bool right_number = link_get() == (uint8_t)~block_number;
    crc = checksum = 0;
    get_checked(block, block_size);
    uint16_t check = link_get();
    if (with_crc) {
        check = check << 8 | link_get();
    }
    return right_number && check == (with_crc ? crc : checksum);
}

void link_give_up(Problem problem) {
    if (link_has_draft) {
        output_abandon();
    }
    link_fail(link_file != NULL ? file_text(link_file) : "Transfer", problem);
}

void link_check(Problem problem) {
    if (problem != NULL) {
        link_send_code(CAN);
        link_close();
        link_give_up(problem);
    }
}
