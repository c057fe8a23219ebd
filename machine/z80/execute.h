// The two builds of the instruction set (instructions.h). Private to the Z80.
#pragma once

#include "machine/z80/z80.h"

// This also bounds the stack, should a compiler not turn burst.c's tail calls into jumps.
enum { Z80_LONGEST_BURST = 8192 };

// The fast one. Runs at least one instruction, and stops after `cycles` or sooner if an interrupt
// may have become due.
void z80_burst(Z80 *cpu, uint32_t cycles);

// The careful one, which also reports to cpu->probe and takes wait states.
void z80_careful_burst(Z80 *cpu, uint32_t cycles);

// Whichever of the two will do, for some of these cycles.
void z80_fitting_burst(Z80 *cpu, uint32_t cycles);

static inline void z80_step(Z80 *cpu) {
    z80_careful_burst(cpu, 1);
}

// As z80_step, for an opcode that an interrupting device has put on the bus.
void z80_step_opcode(Z80 *cpu, uint8_t opcode);
