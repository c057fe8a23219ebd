// The stages of one step of the 8088, and what they share.
#pragma once

#include "copower/i8088/i8088.h"

enum {
    PREFIX_REPNE = 0xF2,
    PREFIX_REPE = 0xF3,
    VECTOR_DIVIDE_ERROR = 0,
    VECTOR_TRAP = 1,
    FLAGS_WRITABLE = 0x0FD5,
    FLAGS_ALWAYS_SET = 0xF002,
};

// The ModR/M byte's middle field: a register, or more of the opcode.
static inline unsigned step_reg(const I8088Step *step) {
    return (step->bytes[1] >> 3) & 7;
}

static inline bool step_is_wide(const I8088Step *step) {
    return (step->bytes[0] & 1) != 0;
}

// Reads an instruction or prefix at CS:IP into the step, and moves IP past it. An undocumented
// opcode becomes the documented one that it acts as.
void i8088_decode(I8088 *cpu);

// The value of the segment register that a prefix names, or else `usual`.
uint16_t i8088_data_segment(const I8088 *cpu, uint16_t usual);

// Executes the step and returns true if the library would get it wrong; otherwise does nothing.
bool i8088_execute_quirk(I8088 *cpu);

// Likewise, if it is a jump by a distance.
bool i8088_execute_jump(I8088 *cpu);

void i8088_escape(I8088 *cpu);
void i8088_wait(I8088 *cpu);

// Due after each instruction.
void i8088_correct_flags(I8088 *cpu);

// Intel's clocks for the step that has just been executed. Sets `jumped`.
uint32_t i8088_instruction_clocks(I8088 *cpu);

// The step's whole time, with the 8-bit bus, the prefetch queue and the waits for shared memory.
uint32_t i8088_elapsed_clocks(I8088 *cpu);

// Sets the library up. It calls `before_instruction`, which returns 0 after i8088_hand_over or
// else 1 to end x86emu_run.
void i8088_attach_library(I8088 *cpu, x86emu_code_handler_t before_instruction);
void i8088_hand_over(I8088 *cpu);

// Data accesses, counted for the timing. A word wraps within its segment.
uint16_t i8088_read(I8088 *cpu, uint16_t segment, uint16_t offset, bool wide);
void i8088_write(I8088 *cpu, uint16_t segment, uint16_t offset, bool wide, uint16_t value);
void i8088_push(I8088 *cpu, uint16_t value);
void i8088_enter_interrupt(I8088 *cpu, uint8_t vector);

static inline void i8088_load_segment(sel_t *segment, uint16_t value) {
    segment->sel = value;
    segment->base = (uint32_t)value << 4;
}
