// Skips loops that change nothing, exactly. Private to the Z80.
//
// Now and then the processor runs under a probe. If it comes back to the same registers and memory,
// having used only ports that repeat, then every further pass before the next event would do the
// same, so the clock and R are moved on by whole passes. What is remembered of a loop only says
// where to look first: each skip has a proof of its own.
#pragma once

#include "machine/z80/z80.h"

// Runs at least one instruction, skips what it can, and sets the time of the next look.
void z80_skip_idle_loop(Z80 *cpu);

// Puts the next look off until the handler has probably returned.
void z80_idle_note_interrupt(Z80 *cpu);
