// The parts of a P2000C. p2000c.c wires them together, and model.c is the host's way in.
#pragma once

#include "machine/chips/ctc.h"
#include "machine/chips/dma8257.h"
#include "machine/chips/sasi.h"
#include "machine/chips/sio.h"
#include "machine/chips/upd765.h"
#include "machine/chips/usart8251.h"
#include "machine/model.h"
#include "machine/p2000c/clock.h"
#include "machine/p2000c/copower_idle.h"
#include "machine/p2000c/copower_link.h"
#include "machine/p2000c/terminal_link.h"

enum { BOOT_ROM_SIZE = 0x1000, CARD_BANK_SIZE = 0x4000, CARD_BANKS = 16 };

typedef struct {
    Machine base;
    DaisyChain daisy;
    Ctc ctc1;
    Ctc ctc2;
    Sio sio;
    Dma8257 dma;
    Usart8251 printer;
    Upd765 fdc;
    Sasi sasi;
    TerminalLink terminal;
    CopowerLink copower;
    CopowerIdle idle;

    uint8_t map_latch;
    uint8_t card_latch;
    uint8_t disk_latch;
    bool comms_dma_requested;
    uint8_t *card; // the P2092's RAM, or NULL
    uint8_t ram[Z80_ADDRESS_SPACE];
} P2000C;

// As their namesakes in Model.
bool p2000c_init(Machine *machine);
void p2000c_destroy(Machine *machine);
void p2000c_reset(Machine *machine);
void p2000c_lines_changed(Machine *machine);

// Due whenever the map latch or the card latch has changed.
void p2000c_map_memory(P2000C *c);
