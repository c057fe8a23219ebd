// The extension board's CTC and floppy controller. (Its RAM is in memory.h.)
//
// The uPD765 runs in DMA mode with no DMA chip: software polls DRQ through port 90, and a latch
// there turns an access to the data port into a DMA cycle.
#pragma once

#include "machine/chips/ctc.h"
#include "machine/chips/daisy.h"
#include "machine/chips/upd765.h"
#include "machine/z80/z80.h"

#include <stdint.h>

enum { EXTENSION_FIRST_PORT = 0x88, EXTENSION_LAST_PORT = 0x93 };

typedef struct {
    DaisyChain daisy;
    Ctc ctc;
    Upd765 fdc;
    uint8_t latch;
    Event index_overdue;
    Z80 *cpu;
} ExtensionBoard;

void extension_board_init(ExtensionBoard *board, Z80 *cpu, MediaTiming timing);
void extension_board_reset(ExtensionBoard *board);

// Drives count from 0.
void extension_board_insert(ExtensionBoard *board, unsigned drive, Medium *medium);
// Bit 1 << drive is set for each that a command has used since the last call.
unsigned extension_board_take_lights(ExtensionBoard *board);

uint8_t extension_board_read(ExtensionBoard *board, uint8_t port);
void extension_board_write(ExtensionBoard *board, uint8_t port, uint8_t value);
void extension_board_field_pulse(ExtensionBoard *board);

void extension_board_snapshot(ExtensionBoard *board, Stream *stream);
