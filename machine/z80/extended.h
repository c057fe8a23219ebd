// The ED instructions. Private to the Z80.
#pragma once

#include "machine/z80/instructions.h"

enum { BLOCK_ROUND_CYCLES = 21 };

INLINE void execute_port_c(Core *core, Operand operand, bool output) {
    const uint16_t port = core->saved->bc;
    set_wz(core, port + 1);
    if (output) {
        write_port(core, port, operand == AT_HL ? 0 : get_register(core, operand, NO_INDEX));
        return;
    }
    const uint8_t value = read_port(core, port);
    write_flags(core, z80_flags.with_parity[value] | (core->f & FLAG_C));
    if (operand != AT_HL) {
        set_register(core, operand, NO_INDEX, value);
    }
}

// RETN and RETI differ only for the daisy chain, which watches the bus for ED 4D.
INLINE void return_from_interrupt(Core *core, bool is_reti) {
    Z80 *cpu = core->cpu;
    cpu->registers.iff1 = cpu->registers.iff2;
    jump(core, pop(core));
    before_callback(core);
    if (is_reti && cpu->bus.saw_reti != NULL) {
        cpu->bus.saw_reti(cpu->bus.context);
    }
    note_interrupt(cpu);
    after_callback(core);
}

INLINE void load_a_from_special(Core *core, uint8_t value) {
    Z80Registers *saved = core->saved;
    core->a = value;
    write_flags(core, z80_flags.plain[value] | (saved->iff2 ? FLAG_PV : 0) | (core->f & FLAG_C));
    saved->after_ld_air = true;
    stop(core);
}

// RLD and RRD.
INLINE void rotate_digits(Core *core, bool left) {
    const uint32_t value = read_byte(core, core->hl);
    const uint32_t digit = core->a & 0x0F;
    spend(core, 4);
    write_byte(core, core->hl, (uint8_t)(left ? value << 4 | digit : digit << 4 | value >> 4));
    core->a = (uint8_t)((core->a & 0xF0) | (left ? value >> 4 : value & 0x0F));
    write_flags(core, z80_flags.with_parity[core->a] | (core->f & FLAG_C));
    set_wz(core, core->hl + 1);
}

// LD I,A, LD R,A, LD A,I, LD A,R, RRD and RLD.
INLINE void execute_special_group(Core *core, uint32_t row) {
    Z80Registers *saved = core->saved;
    spend(core, row < 4 ? 1 : 0);
    if (row == 0) {
        saved->i = core->a;
    } else if (row == 1) {
        note_side_effect(core);
        saved->r = refresh_after(core->a, 0 - (uint64_t)core->fuel);
    } else if (row == 2) {
        load_a_from_special(core, saved->i);
    } else if (row == 3) {
        note_side_effect(core);
        load_a_from_special(core, refresh_after(saved->r, (uint64_t)core->fuel));
    } else if (row < 6) {
        rotate_digits(core, row == 5);
    }
}

INLINE void execute_ed_40_to_7f(Core *core, uint32_t row, uint32_t column) {
    switch (column) {
    case 0:
    case 1:
        execute_port_c(core, (Operand)row, column == 1);
        break;
    case 2:
        carry_into_hl(core, get_pair(core, (Pair)(row / 2), NO_INDEX), row % 2 == 0);
        break;
    case 3:
        move_pair(core, (Pair)(row / 2), NO_INDEX, row % 2 != 0);
        break;
    case 4: // NEG
        core->a = subtract_bytes(core, 0, core->a, 0);
        break;
    case 5:
        return_from_interrupt(core, row == 1);
        break;
    case 6: // IM 0, 0, 1, 2
        core->saved->im = (uint8_t)(row % 4 == 0 ? 0 : row % 4 - 1);
        break;
    default:
        execute_special_group(core, row);
    }
}

// P/V, X and Y after a round of LDI or CPI.
INLINE uint32_t block_flags(const Core *core, uint32_t source_of_xy) {
    return (core->saved->bc != 0 ? FLAG_PV : 0) | (source_of_xy & FLAG_X) |
           ((source_of_xy << 4) & FLAG_Y);
}

// Each of the block_ functions does one round, and tells whether a repeating form goes on.
INLINE bool block_move(Core *core, int step) {
    const uint8_t value = read_byte(core, core->hl);
    write_byte(core, core->saved->de, value);
    spend(core, 2);
    core->hl = (uint16_t)(core->hl + step);
    core->saved->de = (uint16_t)(core->saved->de + step);
    core->saved->bc--;
    write_flags(core, (core->f & (FLAG_S | FLAG_Z | FLAG_C)) | block_flags(core, value + core->a));
    return core->saved->bc != 0;
}

INLINE bool block_compare(Core *core, int step) {
    const uint8_t value = read_byte(core, core->hl);
    const uint8_t rest = (uint8_t)(core->a - value);
    const uint32_t half_carry = (core->a ^ value ^ rest) & FLAG_H;
    spend(core, 5);
    core->hl = (uint16_t)(core->hl + step);
    core->saved->bc--;
    set_wz(core, core->saved->wz + step);
    write_flags(core, (z80_flags.plain[rest] & (FLAG_S | FLAG_Z)) | half_carry | FLAG_N |
                          (core->f & FLAG_C) | block_flags(core, rest - (half_carry != 0)));
    return core->saved->bc != 0 && rest != 0;
}

// While a block transfer repeats, the ALU works on B once more, which changes H and P/V.
INLINE uint32_t repeating_transfer_flags(uint32_t flags, uint8_t b) {
    uint32_t adjusted = b;
    if ((flags & FLAG_C) != 0) {
        adjusted = (flags & FLAG_N) != 0 ? b - 1U : b + 1U;
        flags = (flags & ~FLAG_H) | ((adjusted ^ b) & FLAG_H);
    }
    return flags ^ (~z80_flags.with_parity[adjusted & 7] & FLAG_PV);
}

INLINE bool block_transfer(Core *core, int step, bool output, bool repeats) {
    const uint16_t address = core->hl;
    const uint16_t port = (uint16_t)(output ? core->saved->bc - 0x100 : core->saved->bc);
    spend(core, 1);
    uint8_t value;
    if (output) {
        value = read_byte(core, address);
        write_port(core, port, value);
    } else {
        value = read_port(core, port);
        write_byte(core, address, value);
    }
    core->saved->bc -= 0x100;
    core->hl = (uint16_t)(address + step);
    set_wz(core, port + step);

    const uint8_t b = high_of(core->saved->bc);
    const uint32_t sum = value + low_of(output ? core->hl : (uint16_t)(port + step));
    const uint32_t flags = z80_flags.plain[b] | ((value >> 6) & FLAG_N) |
                           (sum > 0xFF ? FLAG_H | FLAG_C : 0) |
                           (z80_flags.with_parity[(sum & 7) ^ b] & FLAG_PV);
    write_flags(core, repeats && b != 0 ? repeating_transfer_flags(flags, b) : flags);
    return b != 0;
}

// Does the rounds of LDIR or LDDR that are sure to be followed by another in this burst, without
// their flags, which that one overwrites. It stops short of a write to the instruction itself.
INLINE void move_ahead(Core *core, int step) {
    Z80 *cpu = core->cpu;
    const uint8_t *prefix = z80_locate(cpu->read_pages, (uint16_t)(core->pc - 2));
    const uint8_t *opcode = z80_locate(cpu->read_pages, (uint16_t)(core->pc - 1));
    const uint32_t possible = (uint16_t)(core->saved->bc - 1);
    const int64_t affordable = fuel_cycles(core) / BLOCK_ROUND_CYCLES;
    uint16_t de = core->saved->de;
    uint32_t rounds = 0;
    for (; rounds < possible && rounds < affordable; rounds++) {
        uint8_t *target = z80_locate(cpu->write_pages, de);
        if (target == prefix || target == opcode) {
            break;
        }
        z80_poke(cpu, de, z80_peek(cpu, core->hl));
        core->hl = (uint16_t)(core->hl + step);
        de = (uint16_t)(de + step);
    }
    if (rounds > 0) {
        core->saved->de = de;
        core->saved->bc = (uint16_t)(core->saved->bc - rounds);
        core->fuel += 2 * rounds; // two fetches a round
        spend(core, BLOCK_ROUND_CYCLES * rounds);
        set_wz(core, core->pc - 1);
    }
}

INLINE void execute_block(Core *core, uint32_t row, uint32_t column) {
    const int step = row % 2 == 0 ? 1 : -1;
    const bool repeats = row >= 6;
    bool goes_on;
    if (column == 0) {
        if (repeats && !Z80_CAREFUL) {
            move_ahead(core, step);
        }
        goes_on = block_move(core, step);
    } else if (column == 1) {
        goes_on = block_compare(core, step);
    } else {
        goes_on = block_transfer(core, step, column == 3, repeats);
    }
    if (repeats && goes_on) {
        spend(core, 5);
        core->pc -= 2;
        set_wz(core, core->pc + 1);
        write_flags(core, (core->f & ~FLAGS_XY) | (high_of(core->pc) & FLAGS_XY));
    }
}

// The opcode after ED. The undefined ones do nothing.
#define EXECUTE_EXTENDED(core, opcode)                                                             \
    ((opcode) / 0x40 == 1 ? execute_ed_40_to_7f(core, row_of(opcode), (opcode) % 8)                \
     : (opcode) / 0x20 == 5 && (opcode) % 8 < 4                                                    \
         ? execute_block(core, row_of(opcode), (opcode) % 8)                                       \
         : (void)0)

// Any instruction, from its first byte.
INLINE void execute_any(Core *core, uint8_t opcode) {
    if (opcode == PREFIX_BITS) {
        execute_bits(core, fetch_opcode(core));
    } else if (opcode == PREFIX_EXTENDED) {
        const uint8_t second = fetch_opcode(core);
        EXECUTE_EXTENDED(core, second);
    } else if (opcode == PREFIX_IX || opcode == PREFIX_IY) {
        const uint8_t second = fetch_opcode(core);
        const Index index = {true, index_register(core, opcode)};
        EXECUTE_INDEXED(core, second, index);
    } else {
        EXECUTE_PLAIN(core, opcode, NO_INDEX);
    }
}

// The first opcode comes from memory unless a device supplies it.
INLINE void execute_until_stopped(Z80 *cpu, uint32_t cycles, const uint8_t *supplied) {
    Core core = core_enter(cpu, cycles);
    if (supplied != NULL) {
        count_fetch(&core);
        spend(&core, 3);
    }
    for (uint8_t opcode = supplied != NULL ? *supplied : fetch_opcode(&core);;
         opcode = fetch_opcode(&core)) {
        execute_any(&core, opcode);
        if (core.fuel < 0) {
            break;
        }
    }
    core_leave(&core);
}
