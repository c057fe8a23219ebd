// The fast path for relative jumps. They are a quarter of most loops and change next to nothing,
// and a trip through the library costs more than all the rest of a step.
#include "copower/i8088/step.h"

enum { OPCODE_JCC = 0x70, OPCODE_LOOP = 0xE2, OPCODE_JMP_NEAR = 0xE9, OPCODE_JMP_SHORT = 0xEB };

// An odd code asks for the opposite of the one before it.
static bool condition_holds(uint32_t flags, unsigned code) {
    static const uint16_t any_of[] = {F_OF, F_CF, F_ZF, F_CF | F_ZF, F_SF, F_PF, 0, F_ZF};
    enum { FIRST_SIGNED = 0xC };
    const bool less = ((flags & F_SF) != 0) != ((flags & F_OF) != 0);
    const bool holds = (flags & any_of[code / 2]) != 0 || (code >= FIRST_SIGNED && less);
    return holds != (code % 2 != 0);
}

bool i8088_execute_jump(I8088 *cpu) {
    x86emu_regs_t *x86 = &cpu->library.x86;
    const uint8_t *bytes = cpu->step.bytes;
    uint16_t distance = (uint16_t)(int8_t)bytes[1];
    bool taken = true;
    if ((bytes[0] & 0xF0) == OPCODE_JCC) {
        taken = condition_holds(x86->R_FLG, bytes[0] & 0x0F);
    } else if (bytes[0] == OPCODE_LOOP) {
        taken = --x86->R_CX != 0;
    } else if (bytes[0] == OPCODE_JMP_NEAR) {
        distance = (uint16_t)(bytes[2] << 8 | bytes[1]);
    } else if (bytes[0] != OPCODE_JMP_SHORT) {
        return false;
    }
    x86->R_EIP = (uint16_t)(x86->R_IP + (taken ? distance : 0));
    return true;
}
