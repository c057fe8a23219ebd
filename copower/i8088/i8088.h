// An 8088. libx86emu, which models a 386, executes the instructions. The code around it fetches and
// decodes each one first, deals with prefixes, repeats and interrupts, corrects what the two
// processors do differently, and counts clocks.
//
// Inexact: the prefetch queue exists only in the timing, so a write just ahead of IP takes effect.
// Flags that Intel calls undefined may differ from the chip's.
#pragma once

#include <x86emu.h>

#include "copower/bus.h"
#include "copower/i8087/i8087.h"

typedef struct {
    uint16_t ax, bx, cx, dx, cs, ss, ds, es, sp, bp, si, di, ip, flags;
} I8088Registers;

// What may not happen before the next step.
typedef enum { HOLD_NOTHING, HOLD_INTR, HOLD_INTR_AND_TRAP } I8088Hold;

// What the processor remembers between steps, besides its registers. A step is a prefix, an
// instruction, one round of a repeated one, or the entry to an interrupt.
typedef struct {
    uint8_t segment_prefix;  // the prefix byte, or 0
    uint8_t repeat_prefix;   // likewise
    uint8_t repeated_opcode; // of a string instruction that has rounds to go, or 0
    uint8_t hold;            // an I8088Hold
    bool halted;
    bool trap_due;
    bool acknowledged; // `vector` was taken from the latch, and its handler is next
    uint8_t vector;
    uint8_t prefetched_clocks; // the queue's contents, as the time it took to fetch them
    uint16_t last_offset;      // of the latest memory operand
    uint16_t fpu_busy_clocks;
} I8088Control;

// The step in progress.
typedef struct {
    uint8_t bytes[6]; // without prefixes
    uint8_t length;
    uint8_t bytes_given; // to the library
    bool in_memory;      // the ModR/M byte names `segment`:`offset`
    uint16_t segment;
    uint16_t offset;
    uint16_t next_ip;
    uint8_t shift_count;

    uint32_t clocks; // by Intel's table, for a 16-bit bus
    uint8_t fetched_bytes;
    uint8_t data_bytes;
    uint8_t data_words;
    bool jumped;
    uint32_t shared_before;
} I8088Step;

enum { I8088_LIBRARY_COUNTERS = 0x13 };

// It points into itself, so it must not be moved.
typedef struct {
    x86emu_t library; // holds the registers
    uint64_t library_counters[I8088_LIBRARY_COUNTERS];
    Bus bus;
    I8088Control control;
    bool has_fpu;
    I8087 fpu;

    // Under LOCK: the state to return to if the bus blocks.
    I8088Registers saved_registers;
    I8088Control saved_control;

    // Meaningful only inside i8088_run.
    I8088Step step;
    bool in_library;
    int64_t clocks_left;
} I8088;

// RAM may cover the whole megabyte, and then hides the mainboard's.
void i8088_init(I8088 *cpu, uint8_t *ram, uint32_t ram_size, CopowerBus mainboard, bool has_fpu);
void i8088_reset(I8088 *cpu);

I8088Registers i8088_registers(const I8088 *cpu);
void i8088_set_registers(I8088 *cpu, const I8088Registers *registers);

// False while it is halted or waits for LOCK to end.
bool i8088_is_active(const I8088 *cpu);

// True after a prefix, and between the rounds of a repeated instruction. So cpu-vectors, whose
// cases are whole instructions, knows where one ends.
bool i8088_is_in_mid_instruction(const I8088 *cpu);

// Takes steps until at least this many clocks have passed or it is no longer active. Returns the
// clocks that passed.
int64_t i8088_run(I8088 *cpu, int64_t clocks);

// Between runs, the library holds nothing that matters but the registers.
void i8088_snapshot(I8088 *cpu, Stream *stream);
