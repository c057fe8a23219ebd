// The NMOS Z80: every instruction, the undocumented flags, exact T-states, IM 0/1/2 and NMI.
//
// Memory is two page tables, so an access costs no call. The processor runs on a Scheduler's clock
// up to its deadline. Knowingly inexact: a port is accessed at the end of its instruction, and in
// IM 0 a device supplies one byte, so any operands come from memory.
#pragma once

#include "machine/backoff.h"
#include "machine/scheduler.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    Z80_ADDRESS_SPACE = 0x10000,
    Z80_PAGE_BITS = 10,
    Z80_PAGE_SIZE = 1 << Z80_PAGE_BITS,
    Z80_PAGE_COUNT = Z80_ADDRESS_SPACE / Z80_PAGE_SIZE,
};

// It has no padding, so two can be compared as bytes.
typedef struct {
    uint16_t pc, sp, af, bc, de, hl, ix, iy;
    uint16_t af_alt, bc_alt, de_alt, hl_alt;
    uint16_t wz; // the internal address latch, which shows in the flags of BIT n,(HL)
    uint8_t i, r, im;
    bool iff1, iff2;
    bool halted;
    // What the last instruction was:
    bool after_ei;     // no interrupt is taken yet
    bool after_prefix; // a DD or FD that the next prefix cancels: not even an NMI is taken
    bool after_ld_air; // LD A,I or LD A,R: an interrupt now clears P/V
    bool wrote_flags;  // SCF and CCF take bits 3 and 5 from it
} Z80Registers;

// Callbacks run with the scheduler's time up to date. They may schedule events, remap memory and
// change the interrupt lines, and may add wait states to `now`. Any of them may be NULL.
typedef struct {
    void *context;
    uint8_t (*read_port)(void *context, uint16_t port);
    void (*write_port)(void *context, uint16_t port, uint8_t value);
    uint8_t (*acknowledge)(void *context); // returns the vector; FF if there is no callback
    void (*saw_reti)(void *context);
    // Both are for watched pages. One gives the wait states of an access at this moment, and the
    // other for how long from now there are sure to be none.
    uint32_t (*wait_states)(void *context);
    uint32_t (*cycles_without_waits)(void *context);
} Z80Bus;

typedef struct Z80Probe Z80Probe;

// Where to look for an idle loop (idle.h). None of this affects results.
typedef struct {
    Backoff backoff;
    uint32_t pass_cycles;    // of the last one found
    uint32_t handler_cycles; // from an interrupt until that loop was back
    uint64_t interrupted_at;
} Z80Idle;

typedef struct {
    Z80Registers registers;
    bool int_line;    // a level, which the wiring drives
    bool nmi_pending; // the wiring sets it on an edge

    // Each entry is a page's host address less its guest address.
    uintptr_t read_pages[Z80_PAGE_COUNT];
    uintptr_t write_pages[Z80_PAGE_COUNT];
    uint8_t missing_bits[Z80_PAGE_COUNT]; // where a page has no RAM chip, ones are stored
    uint64_t watched_pages;               // a bit for each that can have wait states
    Z80Bus bus;
    Scheduler *scheduler;

    // Scratch for one burst of instructions (core.h).
    uint64_t last_cycle;       // the time is this less the cycles left
    uint32_t flags_written_at; // the fetch count at the last instruction that wrote flags

    bool skips_idle_loops; // tests turn it off, to show that it changes nothing
    bool port_access_repeats;
    Z80Idle idle;
    Z80Probe *probe; // probe.h
} Z80;

// Every page must be mapped before it runs.
void z80_init(Z80 *cpu, Scheduler *scheduler, Z80Bus bus);
void z80_reset(Z80 *cpu);

// Both take whole pages.
void z80_map_read(Z80 *cpu, uint16_t address, uint32_t size, const uint8_t *memory);
void z80_map_write(Z80 *cpu, uint16_t address, uint32_t size, uint8_t *memory);

// Runs whole instructions until the scheduler's deadline is reached or passed.
void z80_run(Z80 *cpu);

// Runs until the next event or `time`, whichever comes first, and fires what is then due.
void z80_run_to_event(Z80 *cpu, uint64_t time);

// Runs the processor and fires the scheduler's events until `time` is reached or passed.
void z80_run_until(Z80 *cpu, uint64_t time);

// A port callback calls this when the access changed nothing, and would give the same result until
// the next event. A loop that polls such ports can be skipped as idle.
static inline void z80_port_access_repeats(Z80 *cpu) {
    cpu->port_access_repeats = true;
}

// Or this, just before a write that changes nothing but a latch and what follows from it. A loop
// that leaves the latch as it found it can be skipped too.
void z80_port_sets_latch(Z80 *cpu, uint8_t *latch);

static inline uint8_t *z80_locate(const uintptr_t *pages, uint16_t address) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the bias saves a mask on every access.
    return (uint8_t *)(pages[address >> Z80_PAGE_BITS] + address);
}

// Memory as another bus master sees it.
static inline uint8_t z80_peek(const Z80 *cpu, uint16_t address) {
    return *z80_locate(cpu->read_pages, address);
}

static inline void z80_poke(Z80 *cpu, uint16_t address, uint8_t value) {
    *z80_locate(cpu->write_pages, address) = value | cpu->missing_bits[address >> Z80_PAGE_BITS];
}

// The registers and interrupt lines. The memory map is for the wiring to make again.
void z80_snapshot(Z80 *cpu, Stream *stream);
