// The control instructions, and the environment in memory: seven words, then ST(0) to ST(7).
#include "copower/i8087/status.h"
#include "protocol/little_endian.h"

#include <stddef.h>

enum {
    CONTROL_INTERRUPT_MASK = 0x0080,
    CONTROL_AFTER_RESET = 0x03FF,
    ALL_EMPTY = 0xFFFF,
    OPCODE_MASK = 0x07FF,
    ENVIRONMENT_WORDS = I8087_ENVIRONMENT_SIZE / 2,
};

void i8087_reset(I8087 *fpu) {
    fpu->control = CONTROL_AFTER_RESET;
    fpu->status = 0;
    fpu->tags = ALL_EMPTY;
}

// An address takes a word, and the top four bits of the next.
static void store_environment(const I8087 *fpu, uint8_t *bytes) {
    const uint32_t words[ENVIRONMENT_WORDS] = {
        fpu->control,
        fpu->status,
        fpu->tags,
        fpu->instruction_address,
        fpu->instruction_address >> 16 << 12 | fpu->opcode,
        fpu->operand_address,
        fpu->operand_address >> 16 << 12,
    };
    for (size_t i = 0; i < ENVIRONMENT_WORDS; i++) {
        little_endian_put(bytes + 2 * i, 2, words[i]);
    }
}

static void load_environment(I8087 *fpu, const uint8_t *bytes) {
    uint16_t words[ENVIRONMENT_WORDS];
    for (size_t i = 0; i < ENVIRONMENT_WORDS; i++) {
        words[i] = little_endian_word(bytes + 2 * i);
    }
    fpu->control = words[0];
    fpu->status = words[1] & (uint16_t)~STATUS_BUSY;
    fpu->tags = words[2];
    fpu->instruction_address = words[3] | (uint32_t)(words[4] >> 12) << 16;
    fpu->opcode = words[4] & OPCODE_MASK;
    fpu->operand_address = words[5] | (uint32_t)(words[6] >> 12) << 16;
}

static void move_registers(I8087 *fpu, uint8_t *state, bool saving) {
    uint8_t *bytes = state + I8087_ENVIRONMENT_SIZE;
    for (unsigned i = 0; i < 8; i++, bytes += FLOAT80_SIZE) {
        Float80 *value = &fpu->registers[fpu_stack_index(fpu, i)];
        if (saving) {
            float80_put(bytes, *value);
        } else {
            *value = float80_get(bytes);
        }
    }
}

void fpu_execute_control(I8087 *fpu, FpuAction action, I8087Instruction *instruction) {
    uint8_t *operand = instruction->operand;
    switch (action) {
    case ACTION_ENABLE_INTERRUPT:
        fpu->control &= (uint16_t)~CONTROL_INTERRUPT_MASK;
        break;
    case ACTION_DISABLE_INTERRUPT:
        fpu->control |= CONTROL_INTERRUPT_MASK;
        break;
    case ACTION_CLEAR_EXCEPTIONS:
        fpu->status &= (uint16_t)~FPU_EXCEPTIONS;
        break;
    case ACTION_LOAD_CONTROL:
        fpu->control = little_endian_word(operand);
        break;
    case ACTION_STORE_CONTROL:
        little_endian_put(operand, 2, fpu->control);
        break;
    case ACTION_STORE_STATUS:
        little_endian_put(operand, 2, fpu->status | (instruction->busy ? STATUS_BUSY : 0));
        break;
    case ACTION_LOAD_ENVIRONMENT:
        load_environment(fpu, operand);
        break;
    case ACTION_STORE_ENVIRONMENT:
        store_environment(fpu, operand);
        fpu->control |= FPU_EXCEPTIONS;
        break;
    case ACTION_RESTORE:
        load_environment(fpu, operand);
        move_registers(fpu, operand, false);
        break;
    case ACTION_SAVE:
        store_environment(fpu, operand);
        move_registers(fpu, operand, true);
        i8087_reset(fpu);
        break;
    default:
        i8087_reset(fpu);
        break;
    }
}

// FRSTOR can load any bits, so there is nothing to check.
void i8087_snapshot(I8087 *fpu, Stream *stream) {
    stream_begin(stream, "8087");
    for (size_t i = 0; i < 8; i++) {
        stream_u64(stream, &fpu->registers[i].significand);
        stream_u16(stream, &fpu->registers[i].sign_exponent);
    }
    STREAM_U16S(stream, &fpu->control, &fpu->status, &fpu->tags, &fpu->opcode);
    stream_u32(stream, &fpu->instruction_address);
    stream_u32(stream, &fpu->operand_address);
    stream_end(stream);
}
