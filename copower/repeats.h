// What the machine needs of the board to skip work that the 8088 would only repeat.
#pragma once

#include "copower/copower.h"
#include "copower/i8088/i8088.h"
#include "protocol/footprint.h"

// All that the 8088's next steps depend on and change, but for memory and the 8087.
typedef struct {
    I8088Registers registers, saved_registers;
    I8088Control control, saved_control;
    bool locked, interrupt_requested;
    uint8_t interrupt_vector;
} CopowerState;

// Both are for an active 8088 that has just been run. `lead` is how far it is ahead of the Z80.
void copower_get_state(const Copower *board, CopowerState *state, uint32_t *lead);
void copower_set_state(Copower *board, const CopowerState *state, uint32_t lead);

enum { COPOWER_LONGEST_PASS_CLOCKS = 1 << 13 };

// The first pass of a loop: from the start of a watch until the state and the inputs are back.
typedef struct {
    CopowerState start;
    uint32_t clocks;     // 0 until it is found
    uint32_t clocks_run; // since the start
    // The Z80's cycles that go to the steps which begin before each clock.
    uint16_t stolen_before[COPOWER_LONGEST_PASS_CLOCKS + 1];
} CopowerPass;

// From now on, notes accesses to the board's own RAM in `footprint`, and looks for a pass. Either
// may be NULL to end that. Work that reaches the 8087 spoils the footprint.
void copower_watch(Copower *board, Footprint *footprint, CopowerPass *pass);

// Both are for an 8088 that has kept to its loop since. One tells how many cycles it will have
// stolen since the start of the pass if it runs for this many more. The other does that run.
uint32_t copower_foresee_stolen(const Copower *board, const CopowerPass *pass, uint32_t z80_cycles);
void copower_run_skipping(Copower *board, const CopowerPass *pass, uint32_t z80_cycles);
