#include "node/sasi.h"

#include "node/call.h"

__sfr __at(0x00) dma_address;
__sfr __at(0x01) dma_count;
__sfr __at(0x08) dma_mode;
__sfr __at(0x16) sasi_data;
__sfr __at(0x18) sasi_control;
__sfr __at(0x1F) disk_latch;

enum { DMA_DISK_ONCE = 0x41, DMA_TO_MEMORY = 0x40, DMA_FROM_MEMORY = 0x80, LATCH_SASI = 0x90 };
enum { CONTROLLER = 0x01, SELECT = 0x04, RESET = 0x08, SIGNALS = 0x1F, STATUS_PHASE = 0x1B };
enum { REQUEST = 0x01, STATUS_ERROR = 0x02, UNIT_BIT = 0x20 };
enum { READ = 0x08, WRITE = 0x0A, RESERVE = 0x16, RELEASE = 0x17 };

static void send(uint8_t byte) {
    while (!(sasi_control & REQUEST)) {
    }
    sasi_data = byte;
}

// The controller takes as long as it needs: the host has the timeouts.
static void command(uint8_t opcode, uint32_t block, uint8_t blocks) {
    sasi_data = CONTROLLER;
    sasi_control = SELECT;
    send(opcode);
    send((uint8_t)(block >> 16) ^ UNIT_BIT);
    send(block >> 8);
    send(block);
    send(blocks);
    send(0);
    while ((sasi_control & SIGNALS) != STATUS_PHASE) {
    }
    const uint8_t result = sasi_data;
    while (!(sasi_control & REQUEST)) {
    }
    if ((result | sasi_data) & STATUS_ERROR) { // the message byte is 0, and frees the bus
        disk_abandon();
        call_end("Sorry, the disk has failed, and your last change is not saved.");
    }
}

// The console is never written to, so the ROM has no use for the 8257 meanwhile.
static void start_dma(const void *bytes, uint8_t blocks, uint8_t direction) {
    disk_latch = LATCH_SASI;
    dma_address = (uint16_t)bytes;
    dma_address = (uint16_t)bytes >> 8;
    dma_count = (uint8_t)(BBS_BLOCK_SIZE - 1);
    dma_count = (blocks - 1) | direction;
    dma_mode = DMA_DISK_ONCE;
}

void disk_read(uint32_t block, void *bytes, uint8_t blocks) {
    start_dma(bytes, blocks, DMA_TO_MEMORY);
    command(READ, block, blocks);
}

void disk_write(uint32_t block, const void *bytes, uint8_t blocks) {
    start_dma(bytes, blocks, DMA_FROM_MEMORY);
    command(WRITE, block, blocks);
}

void disk_erase(uint32_t block, uint16_t blocks) {
    static uint8_t zeros[BBS_BLOCK_SIZE];
    while (blocks-- > 0) {
        disk_write(block++, zeros, 1);
    }
}

void disk_reserve(void) {
    command(RESERVE, 0, 0);
}

void disk_release(void) {
    command(RELEASE, 0, 0);
}

void disk_abandon(void) {
    sasi_control = RESET;
}
