// The P2093 CoPower board: an 8088 at 5 MHz with its own RAM, and the mainboard's at F0000.
#pragma once

#include "protocol/stream.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct Copower Copower;

// The extension bus, as the wiring file hands it over.
typedef struct {
    void *context;
    uint8_t (*read)(void *context, uint16_t address);
    void (*write)(void *context, uint16_t address, uint8_t value);
    void (*pulse_eint)(void *context); // on every OUT of the 8088
} CopowerBus;

// 128, 256 or 512 KB. The 8088 starts held in reset. NULL when memory runs out.
Copower *copower_create(uint16_t ram_kb, bool fpu, CopowerBus bus);
void copower_destroy(Copower *board); // takes NULL too

// The mainboard's reset line: holds the 8088 in reset and clears LOCK. RAM keeps its contents.
void copower_reset(Copower *board);

// A Z80 write to a port from 30 to 3F.
void copower_write_port(Copower *board, uint8_t port, uint8_t value);

// False while the 8088 is in reset, halted or stalled by LOCK: only a port write can change that,
// so it need not be run.
bool copower_is_active(const Copower *board);

// True from an access that LOCK has stopped until the 8088 has taken it up again.
bool copower_is_stalled(const Copower *board);

// Runs the 8088 for this many cycles of the Z80's 4 MHz clock. Returns the cycles that the Z80
// loses to its bus requests.
uint32_t copower_run(Copower *board, uint32_t z80_cycles);

void copower_snapshot(Copower *board, Stream *stream);
