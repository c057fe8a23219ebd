// The 8087 alone. Input: instructions, each an opcode in a word and then the bytes that it reads.
#include "copower/i8087/i8087.h"
#include "tests/fuzz/fuzz.h"

#include <fenv.h>
#include <string.h>

enum { OPCODE_MASK = 0x7FF, BUSY = 0x8000, UNTOUCHED = 0xA5 };

static void execute(I8087 *fpu, Input *input) {
    const uint16_t word = input_word(input);
    I8087Instruction instruction = {.opcode = word & OPCODE_MASK, .busy = word & BUSY};
    const I8087Needs needs = i8087_needs(instruction.opcode);
    require(needs.bytes_read <= I8087_STATE_SIZE && needs.bytes_written <= I8087_STATE_SIZE);
    const Input operand = input_part(input, needs.bytes_read);
    memset(instruction.operand, UNTOUCHED, sizeof instruction.operand);
    memcpy(instruction.operand, operand.bytes, operand.size);
    i8087_execute(fpu, &instruction);
    for (size_t i = needs.bytes_read + needs.bytes_written; i < I8087_STATE_SIZE; i++) {
        require(instruction.operand[i] == UNTOUCHED);
    }
}

static void run(Input input) {
    I8087 fpu = {0};
    i8087_reset(&fpu);
    while (input.size > 0) {
        execute(&fpu, &input);
        require(fegetround() == FE_TONEAREST); // the thread's next machine relies on it
    }
}

static void seed(Seeds *seeds) {
    enum { FLD_FLOAT80 = 0x328, FLDPI = 0x1EB, OPCODES_IN_A_SEED = 64 };
    Random random = {87};
    Buffer *program = NULL;
    for (unsigned opcode = 0; opcode <= OPCODE_MASK; opcode++) {
        const bool is_operation = opcode >> 5 == FLDPI >> 5; // each has a meaning of its own
        program = opcode % OPCODES_IN_A_SEED == 0 ? seeds_add(seeds) : program;
        if (opcode % 8 != 0 && !is_operation) {
            continue;
        }
        const unsigned steps[] = {opcode % 16 < 8 ? FLDPI : FLD_FLOAT80, opcode};
        for (size_t i = 0; i < ARRAY_LENGTH(steps); i++) {
            uint8_t bytes[2 + I8087_STATE_SIZE] = {(uint8_t)steps[i], (uint8_t)(steps[i] >> 8)};
            random_fill(&random, bytes + 2, I8087_STATE_SIZE);
            buffer_append(program, bytes, 2 + i8087_needs((uint16_t)steps[i]).bytes_read);
        }
    }
}

const FuzzTarget fuzz_i8087 = {"i8087", 400, 2000, seed, run};
