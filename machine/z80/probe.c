#define Z80_CAREFUL 1

#include "machine/z80/probe.h"

#include "machine/z80/core.h"

#include <string.h>

void z80_probe_start(Z80 *cpu, Z80Probe *probe) {
    probe->start = cpu->registers;
    probe->ignores_reads = probe->interrupted = probe->polled = false;
    probe->port_effects = 0;
    footprint_clear(&probe->footprint);
    cpu->probe = probe;
}

void z80_probe_note_write(Z80Probe *probe, uint8_t *place, uint16_t address, uint8_t value) {
    if (!probe->ignores_reads) {
        footprint_write(&probe->footprint, place, address, value);
    } else if (*place != value) {
        footprint_read(&probe->footprint, place, address);
    }
}

void z80_port_sets_latch(Z80 *cpu, uint8_t *latch) {
    z80_port_access_repeats(cpu);
    if (cpu->probe != NULL) {
        footprint_read(&cpu->probe->footprint, latch, (uint32_t)(uintptr_t)latch);
    }
}

bool z80_probe_is_quiet(const Z80Probe *probe) {
    return !probe->footprint.spoiled && !probe->interrupted && probe->port_effects == 0;
}

bool z80_is_back_at(const Z80 *cpu, const Z80Registers *start) {
    if (cpu->registers.pc != start->pc) {
        return false;
    }
    Z80Registers now = cpu->registers;
    now.r = start->r;
    return memcmp(&now, start, sizeof now) == 0;
}

bool z80_probe_saw_pass(const Z80 *cpu) {
    const Z80Probe *probe = cpu->probe;
    return z80_is_back_at(cpu, &probe->start) && z80_probe_is_quiet(probe) &&
           footprint_inputs_stand(&probe->footprint);
}

Z80Pass z80_probe_pass(const Z80 *cpu, uint64_t cycles) {
    return (Z80Pass){(uint32_t)cycles, (uint8_t)(cpu->registers.r - cpu->probe->start.r)};
}

void z80_skip_passes(Z80 *cpu, Z80Pass pass, uint64_t time) {
    Scheduler *clock = cpu->scheduler;
    const uint64_t passes = time > clock->now ? (time - clock->now) / pass.cycles : 0;
    cpu->registers.r = refresh_after(cpu->registers.r, passes * pass.fetches);
    clock->now += passes * pass.cycles;
}
