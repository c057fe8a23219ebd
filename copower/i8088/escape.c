// ESC and WAIT. The 8087's results are there at once; only its time runs beside the 8088's.
#include "copower/i8088/step.h"

enum { OPCODE_FINIT = 0x3E3 };

void i8088_wait(I8088 *cpu) {
    cpu->step.clocks += cpu->control.fpu_busy_clocks;
}

// The 8087 takes the operand's first address from the bus and counts on from there, so it does not
// wrap within the segment. It takes the bus from the 8088 for each byte.
static void transfer(I8088 *cpu, I8087Instruction *instruction, unsigned size, bool writing) {
    for (unsigned i = 0; i < size; i++) {
        uint32_t address = (instruction->operand_address + i) & BUS_ADDRESS_MASK;
        if (writing) {
            bus_write(&cpu->bus, address, instruction->operand[i]);
        } else {
            instruction->operand[i] = bus_read(&cpu->bus, address);
        }
    }
    cpu->step.data_bytes += (uint8_t)size;
}

void i8088_escape(I8088 *cpu) {
    I8088Step *step = &cpu->step;
    I8087Instruction instruction = {
        .opcode = (uint16_t)((step->bytes[0] & 7) << 8 | step->bytes[1]),
        .address = bus_address(cpu->library.x86.R_CS, (uint16_t)(step->next_ip - step->length)),
        .operand_address = bus_address(step->segment, step->offset),
        .busy = cpu->control.fpu_busy_clocks != 0,
    };
    I8087Needs needs = cpu->has_fpu ? i8087_needs(instruction.opcode) : (I8087Needs){0};
    // The 8088 always reads the first word, whether or not anything wants it.
    if (step->in_memory && needs.bytes_read == 0) {
        i8088_read(cpu, step->segment, step->offset, true);
    }
    if (!cpu->has_fpu) {
        return;
    }
    bus_spoil_footprint(&cpu->bus);
    transfer(cpu, &instruction, needs.bytes_read, false);
    I8087 after = cpu->fpu;
    if (i8087_execute(&after, &instruction)) {
        transfer(cpu, &instruction, needs.bytes_written, true);
    }
    if (!cpu->bus.blocked) {
        cpu->fpu = after;
    }
    // Without a WAIT before it, an instruction would upset the chip. Here it waits its turn.
    if (needs.clocks != 0) {
        i8088_wait(cpu);
        cpu->control.fpu_busy_clocks += needs.clocks;
    } else if (instruction.opcode == OPCODE_FINIT) {
        cpu->control.fpu_busy_clocks = 0;
    }
}
