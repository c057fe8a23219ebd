// Watches the Z80 at work, to prove that it would do the same again. It runs slower meanwhile.
#pragma once

#include "machine/z80/z80.h"
#include "protocol/footprint.h"

struct Z80Probe {
    Z80Registers start;
    // Much quicker, and enough when nothing else runs: every byte changed counts as an input.
    bool ignores_reads;
    bool interrupted;      // it took an interrupt, or returned from one
    bool polled;           // it used a port that repeats until the next event
    uint32_t port_effects; // accesses to ports that do not
    Footprint footprint;   // spoiled by R and by wait states, which depend on the time
};

// One pass of a loop.
typedef struct {
    uint32_t cycles;
    uint8_t fetches; // as far as R counts them
} Z80Pass;

// The probe notes reads too at first, and stays on until cpu->probe is cleared.
void z80_probe_start(Z80 *cpu, Z80Probe *probe);

// The Z80 calls this before each write.
void z80_probe_note_write(Z80Probe *probe, uint8_t *place, uint16_t address, uint8_t value);

// Whether it has had nothing to do with time or devices, but for polling.
bool z80_probe_is_quiet(const Z80Probe *probe);

// Whether the registers, R apart, are these.
bool z80_is_back_at(const Z80 *cpu, const Z80Registers *start);

// Whether what the probe has seen is a pass that will repeat until the next event.
bool z80_probe_saw_pass(const Z80 *cpu);

// The stretch since the probe started, which took the Z80 this many cycles.
Z80Pass z80_probe_pass(const Z80 *cpu, uint64_t cycles);

// Moves the clock and R on by as many whole passes as end by `time`.
void z80_skip_passes(Z80 *cpu, Z80Pass pass, uint64_t time);
