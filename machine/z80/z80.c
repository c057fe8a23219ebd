// Reset, the memory map, interrupts, and the choice of how to run the next stretch.
#define Z80_CAREFUL 1

#include "machine/z80/z80.h"

#include "machine/z80/core.h"
#include "machine/z80/execute.h"
#include "machine/z80/flags.h"
#include "machine/z80/idle.h"

#include <assert.h>

enum {
    NMI_ADDRESS = 0x66,
    IM1_ADDRESS = 0x38,
    HALT_PASS_CYCLES = 4,
    LONGEST_INSTRUCTION_CYCLES = 23,
    CAREFUL_BURST_CYCLES = 176,  // then the fast build may do again
    WORTH_PROBING_CYCLES = 1500, // before a nearer deadline, running is cheaper than probing
};

void z80_init(Z80 *cpu, Scheduler *scheduler, Z80Bus bus) {
    *cpu = (Z80){.scheduler = scheduler, .bus = bus, .skips_idle_loops = true};
    z80_reset(cpu);
}

void z80_reset(Z80 *cpu) {
    cpu->registers = (Z80Registers){.af = 0xFFFF, .sp = 0xFFFF};
    cpu->nmi_pending = false;
}

static void map(uintptr_t *pages, uint16_t address, uint32_t size, const uint8_t *memory) {
    assert((address | size) % Z80_PAGE_SIZE == 0 && address + size <= Z80_ADDRESS_SPACE);
    for (uint32_t page = 0; page < size / Z80_PAGE_SIZE; page++) {
        pages[address / Z80_PAGE_SIZE + page] = (uintptr_t)memory - address;
    }
}

void z80_map_read(Z80 *cpu, uint16_t address, uint32_t size, const uint8_t *memory) {
    map(cpu->read_pages, address, size, memory);
}

void z80_map_write(Z80 *cpu, uint16_t address, uint32_t size, uint8_t *memory) {
    map(cpu->write_pages, address, size, memory);
}

// Pushes PC and goes to `address`, or with `indirect` to the word stored there.
static void enter_handler(Z80 *cpu, uint16_t address, bool indirect) {
    Core core = core_enter(cpu, 1);
    count_fetch(&core);
    spend(&core, 3);
    push(&core, core.pc);
    core.pc = indirect ? read_word(&core, address) : address;
    set_wz(&core, core.pc);
    core_leave(&core);
}

static void take_nmi(Z80 *cpu) {
    note_interrupt(cpu);
    cpu->nmi_pending = false;
    cpu->registers.halted = false;
    cpu->registers.iff1 = false;
    enter_handler(cpu, NMI_ADDRESS, false);
}

static void take_interrupt(Z80 *cpu) {
    Z80Registers *registers = &cpu->registers;
    note_interrupt(cpu);
    z80_idle_note_interrupt(cpu);
    if (registers->after_ld_air) {
        registers->af &= (uint16_t)~FLAG_PV;
    }
    registers->halted = registers->iff1 = registers->iff2 = false;
    const Z80Bus *bus = &cpu->bus;
    const uint8_t vector = bus->acknowledge != NULL ? bus->acknowledge(bus->context) : 0xFF;
    cpu->scheduler->now += 2; // the acknowledge cycle is a fetch with two wait states
    if (registers->im == 0) {
        z80_step_opcode(cpu, vector);
    } else if (registers->im == 1) {
        enter_handler(cpu, IM1_ADDRESS, false);
    } else {
        enter_handler(cpu, word_of(registers->i, vector), true);
    }
}

// A halted Z80 keeps fetching, and discards what it reads.
static void stay_halted(Z80 *cpu, uint64_t cycles) {
    const uint64_t passes = (cycles + HALT_PASS_CYCLES - 1) / HALT_PASS_CYCLES;
    cpu->scheduler->now += passes * HALT_PASS_CYCLES;
    cpu->registers.r = refresh_after(cpu->registers.r, passes);
}

void z80_fitting_burst(Z80 *cpu, uint32_t cycles) {
    bool careful = cpu->probe != NULL;
    if (!careful && cpu->watched_pages != 0) {
        const uint32_t calm = cpu->bus.cycles_without_waits(cpu->bus.context);
        careful = calm <= LONGEST_INSTRUCTION_CYCLES;
        const uint32_t most = careful ? CAREFUL_BURST_CYCLES : calm - LONGEST_INSTRUCTION_CYCLES;
        cycles = cycles < most ? cycles : most;
    }
    if (careful) {
        z80_careful_burst(cpu, cycles);
    } else {
        z80_burst(cpu, cycles);
    }
}

static void run_instructions(Z80 *cpu, uint64_t cycles) {
    const uint64_t now = cpu->scheduler->now;
    if (cpu->skips_idle_loops && cpu->probe == NULL && cycles >= WORTH_PROBING_CYCLES) {
        const uint64_t next_look = cpu->idle.backoff.due;
        if (now >= next_look) {
            z80_skip_idle_loop(cpu);
            return;
        }
        if (cycles > next_look - now) {
            cycles = next_look - now;
        }
    }
    z80_fitting_burst(cpu, cycles < Z80_LONGEST_BURST ? (uint32_t)cycles : Z80_LONGEST_BURST);
}

void z80_run(Z80 *cpu) {
    const Scheduler *clock = cpu->scheduler;
    const Z80Registers *registers = &cpu->registers;
    while (clock->now < clock->deadline) {
        const bool interrupted = cpu->int_line && registers->iff1;
        if (cpu->nmi_pending && !registers->after_prefix) {
            take_nmi(cpu);
        } else if (interrupted && !registers->after_ei && !registers->after_prefix) {
            take_interrupt(cpu);
        } else if (interrupted || cpu->nmi_pending) {
            z80_step(cpu); // the one instruction that holds it off
        } else if (registers->halted) {
            stay_halted(cpu, clock->deadline - clock->now);
        } else {
            run_instructions(cpu, clock->deadline - clock->now);
        }
    }
}

void z80_run_to_event(Z80 *cpu, uint64_t time) {
    Scheduler *clock = cpu->scheduler;
    const uint64_t due = scheduler_next_due(clock);
    clock->deadline = due < time ? due : time;
    z80_run(cpu);
    scheduler_fire_due(clock);
}

void z80_run_until(Z80 *cpu, uint64_t time) {
    scheduler_fire_due(cpu->scheduler);
    while (cpu->scheduler->now < time) {
        z80_run_to_event(cpu, time);
    }
}

void z80_snapshot(Z80 *cpu, Stream *stream) {
    Z80Registers *registers = &cpu->registers;
    stream_begin(stream, "Z80 ");
    STREAM_U16S(stream, &registers->pc, &registers->sp, &registers->af, &registers->bc,
                &registers->de, &registers->hl, &registers->ix, &registers->iy, &registers->af_alt,
                &registers->bc_alt, &registers->de_alt, &registers->hl_alt, &registers->wz);
    STREAM_U8S(stream, &registers->i, &registers->r, &registers->im);
    STREAM_BOOLS(stream, &registers->iff1, &registers->iff2, &registers->halted,
                 &registers->after_ei, &registers->after_prefix, &registers->after_ld_air,
                 &registers->wrote_flags, &cpu->int_line, &cpu->nmi_pending);
    stream_require(stream, registers->im <= 2);
    stream_end(stream);
}
