// The order of steps: interrupts, prefixes, repeats, and the retry after LOCK.
#include "copower/i8088/i8088.h"

#include <string.h>

#include "copower/i8088/step.h"

enum {
    OPCODE_MOVS = 0xA4,
    OPCODE_CMPS = 0xA6,
    OPCODE_STOS = 0xAA,
    OPCODE_LODS = 0xAC,
    OPCODE_SCAS = 0xAE,
    OPCODE_STI = 0xFB,
    PREFIX_CLOCKS = 2,
    REPEAT_START_CLOCKS = 7,
    INTR_CLOCKS = 61,
    TRAP_CLOCKS = 50,
};

I8088Registers i8088_registers(const I8088 *cpu) {
    const x86emu_regs_t *x86 = &cpu->library.x86;
    return (I8088Registers){
        x86->R_AX, x86->R_BX, x86->R_CX, x86->R_DX, x86->R_CS, x86->R_SS, x86->R_DS,
        x86->R_ES, x86->R_SP, x86->R_BP, x86->R_SI, x86->R_DI, x86->R_IP, (uint16_t)x86->R_FLG,
    };
}

void i8088_set_registers(I8088 *cpu, const I8088Registers *registers) {
    x86emu_regs_t *x86 = &cpu->library.x86;
    x86->R_EAX = registers->ax;
    x86->R_EBX = registers->bx;
    x86->R_ECX = registers->cx;
    x86->R_EDX = registers->dx;
    i8088_load_segment(x86->R_CS_SEL, registers->cs);
    i8088_load_segment(x86->R_SS_SEL, registers->ss);
    i8088_load_segment(x86->R_DS_SEL, registers->ds);
    i8088_load_segment(x86->R_ES_SEL, registers->es);
    x86->R_ESP = registers->sp;
    x86->R_EBP = registers->bp;
    x86->R_ESI = registers->si;
    x86->R_EDI = registers->di;
    x86->R_EIP = registers->ip;
    x86->R_FLG = (registers->flags & FLAGS_WRITABLE) | FLAGS_ALWAYS_SET;
}

static bool accepts_intr(const I8088 *cpu) {
    return cpu->bus.interrupt_requested && cpu->control.hold == HOLD_NOTHING &&
           (cpu->library.x86.R_FLG & F_IF) != 0;
}

bool i8088_is_active(const I8088 *cpu) {
    return cpu->bus.blocked ? !cpu->bus.locked : !cpu->control.halted || accepts_intr(cpu);
}

bool i8088_is_in_mid_instruction(const I8088 *cpu) {
    return cpu->control.segment_prefix != 0 || cpu->control.repeat_prefix != 0;
}

static void end_instruction(I8088Control *control) {
    control->segment_prefix = 0;
    control->repeat_prefix = 0;
    control->repeated_opcode = 0;
}

static void interrupt(I8088 *cpu, uint8_t vector, uint32_t clocks) {
    // The chip resumes a string instruction at its last prefix, and so forgets any earlier one.
    if (cpu->control.repeated_opcode != 0) {
        cpu->library.x86.R_IP -= 2;
    }
    end_instruction(&cpu->control);
    cpu->step.clocks = clocks;
    i8088_enter_interrupt(cpu, vector);
}

static bool take_prefix(I8088 *cpu, uint8_t opcode) {
    if ((opcode & 0xE7) == 0x26) {
        cpu->control.segment_prefix = opcode;
    } else if ((opcode & 0xFE) == PREFIX_REPNE) {
        cpu->control.repeat_prefix = opcode;
    } else if ((opcode & 0xFE) != 0xF0) { // the LOCK prefix: its pin does nothing on this board
        return false;
    }
    cpu->control.hold = HOLD_INTR_AND_TRAP;
    cpu->step.clocks = PREFIX_CLOCKS;
    return true;
}

// The clocks of one round under a repeat prefix; 0 unless it is a string instruction.
static uint32_t round_clocks(uint8_t opcode) {
    switch (opcode & 0xFE) {
    case OPCODE_MOVS:
        return 17;
    case OPCODE_CMPS:
        return 22;
    case OPCODE_STOS:
        return 10;
    case OPCODE_LODS:
        return 13;
    case OPCODE_SCAS:
        return 15;
    default:
        return 0;
    }
}

static void finish_round(I8088 *cpu) {
    x86emu_regs_t *x86 = &cpu->library.x86;
    uint8_t operation = cpu->control.repeated_opcode & 0xFE;
    bool compares = operation == OPCODE_CMPS || operation == OPCODE_SCAS;
    bool equal = (x86->R_FLG & F_ZF) != 0;
    cpu->step.clocks += round_clocks(operation);
    if (--x86->R_CX == 0 || (compares && equal != (cpu->control.repeat_prefix == PREFIX_REPE))) {
        end_instruction(&cpu->control);
    }
}

// A round of REP MOVS or REP STOS, at a fraction of the library's cost.
static bool move_block(I8088 *cpu, uint8_t opcode) {
    x86emu_regs_t *x86 = &cpu->library.x86;
    bool wide = (opcode & 1) != 0;
    int stride = (x86->R_FLG & F_DF ? -1 : 1) * (wide ? 2 : 1);
    uint16_t value = x86->R_AX;
    if ((opcode & 0xFE) == OPCODE_MOVS) {
        value = i8088_read(cpu, i8088_data_segment(cpu, x86->R_DS), x86->R_SI, wide);
        x86->R_SI = (uint16_t)(x86->R_SI + stride);
    } else if ((opcode & 0xFE) != OPCODE_STOS) {
        return false;
    }
    i8088_write(cpu, x86->R_ES, x86->R_DI, wide, value);
    x86->R_DI = (uint16_t)(x86->R_DI + stride);
    return true;
}

static void finish_instruction(I8088 *cpu) {
    if (cpu->control.repeated_opcode != 0) {
        finish_round(cpu);
        return;
    }
    i8088_correct_flags(cpu);
    cpu->step.clocks += i8088_instruction_clocks(cpu);
    end_instruction(&cpu->control);
    // Loading any segment register, not only SS, holds interrupts off for one instruction.
    uint8_t opcode = cpu->step.bytes[0];
    if (opcode == 0x8E || (opcode & 0xE7) == 0x07) {
        cpu->control.hold = HOLD_INTR_AND_TRAP;
    } else if (opcode == OPCODE_STI) {
        cpu->control.hold = HOLD_INTR;
    }
}

// Returns true if the library is to execute it; otherwise it is over.
static bool start_instruction(I8088 *cpu) {
    I8088Control *control = &cpu->control;
    I8088Step *step = &cpu->step;
    control->trap_due = (cpu->library.x86.R_FLG & F_TF) != 0;
    if (control->repeated_opcode != 0) {
        step->bytes[step->length++] = control->repeated_opcode;
    } else {
        i8088_decode(cpu);
        if (cpu->bus.blocked || take_prefix(cpu, step->bytes[0])) {
            return false;
        }
        if (control->repeat_prefix != 0 && round_clocks(step->bytes[0]) != 0) {
            step->clocks = REPEAT_START_CLOCKS;
            if (cpu->library.x86.R_CX == 0) {
                end_instruction(control);
                return false;
            }
            control->repeated_opcode = step->bytes[0];
        }
    }
    if (control->repeated_opcode != 0 ? move_block(cpu, step->bytes[0])
                                      : i8088_execute_jump(cpu) || i8088_execute_quirk(cpu)) {
        finish_instruction(cpu);
        return false;
    }
    return true;
}

// Returns true if the library is to execute it; otherwise it is over.
static bool start_step(I8088 *cpu) {
    I8088Control *control = &cpu->control;
    // The acknowledgement comes before the state is saved, because LOCK must not undo it: the Z80
    // may latch another vector while the 8088 waits to push the return address.
    if (accepts_intr(cpu)) {
        cpu->bus.interrupt_requested = false;
        control->vector = cpu->bus.interrupt_vector;
        control->acknowledged = true;
        control->halted = false;
    }
    if (cpu->bus.locked) {
        bus_commit(&cpu->bus);
        cpu->saved_registers = i8088_registers(cpu);
        cpu->saved_control = *control;
    }
    cpu->step = (I8088Step){
        .next_ip = cpu->library.x86.R_IP,
        .shared_before = cpu->bus.shared_bytes,
    };
    bool may_trap = control->hold != HOLD_INTR_AND_TRAP;
    control->hold = HOLD_NOTHING;
    if (control->acknowledged) {
        control->acknowledged = false;
        interrupt(cpu, control->vector, INTR_CLOCKS);
        return false;
    }
    if (control->trap_due && may_trap) {
        control->trap_due = false;
        interrupt(cpu, VECTOR_TRAP, TRAP_CLOCKS);
        return false;
    }
    return start_instruction(cpu);
}

static void finish_step(I8088 *cpu) {
    if (!cpu->bus.blocked) {
        uint32_t clocks = i8088_elapsed_clocks(cpu);
        uint16_t *busy = &cpu->control.fpu_busy_clocks;
        *busy = *busy > clocks ? (uint16_t)(*busy - clocks) : 0;
        cpu->clocks_left -= clocks;
    }
}

// Takes steps until one needs the library, and then returns true.
static bool step_to_library(I8088 *cpu) {
    while (cpu->clocks_left > 0 && i8088_is_active(cpu)) {
        if (start_step(cpu)) {
            return true;
        }
        finish_step(cpu);
    }
    return false;
}

static int before_library_instruction(x86emu_t *library) {
    I8088 *cpu = library->_private;
    if (cpu->in_library) {
        finish_instruction(cpu);
        finish_step(cpu);
        if (!step_to_library(cpu)) {
            return 1;
        }
    }
    cpu->in_library = true;
    i8088_hand_over(cpu);
    return 0;
}

static void retry_blocked_step(I8088 *cpu) {
    bus_roll_back(&cpu->bus);
    i8088_set_registers(cpu, &cpu->saved_registers);
    cpu->control = cpu->saved_control;
    // The step had begun, so an interrupt that came meanwhile waits for its end.
    if (cpu->control.hold == HOLD_NOTHING) {
        cpu->control.hold = HOLD_INTR;
    }
}

int64_t i8088_run(I8088 *cpu, int64_t clocks) {
    if (cpu->bus.blocked && !cpu->bus.locked) {
        retry_blocked_step(cpu);
    }
    cpu->clocks_left = clocks;
    if (step_to_library(cpu)) {
        cpu->in_library = false;
        x86emu_run(&cpu->library, 0);
    }
    if (!cpu->bus.blocked) {
        bus_commit(&cpu->bus);
    }
    return clocks - cpu->clocks_left;
}

void i8088_reset(I8088 *cpu) {
    bus_commit(&cpu->bus);
    cpu->control = (I8088Control){0};
    bus_spoil_footprint(&cpu->bus);
    i8087_reset(&cpu->fpu);
    i8088_set_registers(cpu, &(I8088Registers){.cs = 0xFFFF});
}

void i8088_init(I8088 *cpu, uint8_t *ram, uint32_t ram_size, CopowerBus mainboard, bool has_fpu) {
    memset(cpu, 0, sizeof *cpu);
    cpu->bus.ram = ram;
    cpu->bus.ram_size = ram_size;
    cpu->bus.mainboard = mainboard;
    cpu->has_fpu = has_fpu;
    i8088_attach_library(cpu, before_library_instruction);
    i8088_reset(cpu);
}

static void context_snapshot(I8088Registers *registers, I8088Control *control, Stream *stream) {
    stream_begin(stream, "REGS");
    STREAM_U16S(stream, &registers->ax, &registers->bx, &registers->cx, &registers->dx,
                &registers->cs, &registers->ss, &registers->ds, &registers->es, &registers->sp,
                &registers->bp, &registers->si, &registers->di, &registers->ip, &registers->flags);
    STREAM_U8S(stream, &control->segment_prefix, &control->repeat_prefix, &control->repeated_opcode,
               &control->hold, &control->vector, &control->prefetched_clocks);
    STREAM_BOOLS(stream, &control->halted, &control->trap_due, &control->acknowledged);
    STREAM_U16S(stream, &control->last_offset, &control->fpu_busy_clocks);
    stream_require(stream,
                   control->repeated_opcode == 0 || round_clocks(control->repeated_opcode) != 0);
    stream_require(stream, control->hold <= HOLD_INTR_AND_TRAP);
    stream_end(stream);
}

void i8088_snapshot(I8088 *cpu, Stream *stream) {
    I8088Registers registers = i8088_registers(cpu);
    // A blocked instruction may have left flags that the chip does not have.
    registers.flags = (registers.flags & FLAGS_WRITABLE) | FLAGS_ALWAYS_SET;
    stream_begin(stream, "8088");
    context_snapshot(&registers, &cpu->control, stream);
    context_snapshot(&cpu->saved_registers, &cpu->saved_control, stream);
    bus_snapshot(&cpu->bus, stream);
    i8087_snapshot(&cpu->fpu, stream);
    stream_end(stream);
    if (stream_loaded(stream)) {
        i8088_set_registers(cpu, &registers);
    }
}
