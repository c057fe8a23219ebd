#include "node/sasi.h"

#include "node/call.h"
#include "node/modem.h"

__sfr __at(0x00) dma_address;
__sfr __at(0x01) dma_count;
__sfr __at(0x08) dma_mode;
__sfr __at(0x16) sasi_data;
__sfr __at(0x18) sasi_control;
__sfr __at(0x1F) disk_latch;

#define ROM_DISK_FLAGS (*(volatile uint8_t *)0xFFB2)
#define ROM_DMA_MODE (*(volatile uint8_t *)0xFFB3)

enum { DMA_DISK_ONCE = 0x41, DMA_CONSOLE = 0x08, DMA_TO_MEMORY = 0x40, DMA_FROM_MEMORY = 0x80 };
enum { LATCH_IDLE = 0x10, LATCH_SASI = 0x80 };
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

// The ROM's interrupts rewrite the 8257's mode while it sends to the console, and the latch when
// the floppy's motor stops. The program never uses either device.
void disk_take_over(void) {
    while (ROM_DMA_MODE & DMA_CONSOLE) {
    }
    ROM_DISK_FLAGS |= LATCH_SASI;
    disk_latch = LATCH_SASI | LATCH_IDLE;
}

static void start_dma(const void *bytes, uint8_t blocks, uint8_t direction) {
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
    modem_hold_back(true);
    command(RESERVE, 0, 0);
}

void disk_release(void) {
    command(RELEASE, 0, 0);
    modem_hold_back(false);
}

void disk_abandon(void) {
    sasi_control = RESET;
    modem_hold_back(false);
}
