// The Z80's working state and its bus cycles. Private to the Z80.
//
// A Core is a local variable and everything that takes one is inlined, so the compiler keeps it
// in host registers. The includer defines Z80_CAREFUL as 0 or 1 (see execute.h).
#pragma once

#include "machine/z80/probe.h"
#include "machine/z80/z80.h"

#include <stddef.h>

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define INLINE static inline // instrumenting every inlined copy would take minutes
#else
#define INLINE static inline __attribute__((always_inline))
#endif

// `fuel` holds two counters, so that one subtraction serves both: above this bit the cycles left
// less one, below it the opcode fetches so far, from which R follows.
enum { FUEL_SHIFT = 24, FETCH_COUNT_MASK = (1 << FUEL_SHIFT) - 1 };

typedef struct {
    Z80 *cpu;
    Z80Registers *saved; // for the registers that are not below
    int64_t fuel;
    uint16_t pc, hl;
    uint8_t a, f;
} Core;

INLINE uint16_t word_of(uint32_t high, uint32_t low) {
    return (uint16_t)(high << 8 | low);
}

INLINE uint8_t high_of(uint16_t word) {
    return (uint8_t)(word >> 8);
}

INLINE uint8_t low_of(uint16_t word) {
    return (uint8_t)word;
}

INLINE void spend(Core *core, int64_t cycles) {
    core->fuel -= cycles * (1 << FUEL_SHIFT);
}

INLINE int64_t fuel_cycles(const Core *core) {
    return core->fuel >> FUEL_SHIFT;
}

INLINE uint64_t core_time(const Core *core) {
    return core->cpu->last_cycle - (uint64_t)fuel_cycles(core);
}

// Bit 7 of R does not count.
INLINE uint8_t refresh_after(uint8_t r, uint64_t fetches) {
    return (uint8_t)((r & 0x80) | ((r + fetches) & 0x7F));
}

INLINE bool wrote_flags_before(const Core *core, uint32_t fetches) {
    return (((uint32_t)core->fuel - fetches - core->cpu->flags_written_at) & FETCH_COUNT_MASK) == 0;
}

INLINE void write_flags(Core *core, uint32_t flags) {
    core->f = (uint8_t)flags;
    core->cpu->flags_written_at = (uint32_t)core->fuel;
}

INLINE Core core_enter(Z80 *cpu, uint32_t cycles) {
    Z80Registers *saved = &cpu->registers;
    saved->after_ei = saved->after_prefix = saved->after_ld_air = false;
    cpu->last_cycle = cpu->scheduler->now + cycles - 1;
    cpu->flags_written_at = saved->wrote_flags ? 0 : FETCH_COUNT_MASK;
    return (Core){.cpu = cpu,
                  .saved = saved,
                  .fuel = (int64_t)(cycles - 1) << FUEL_SHIFT,
                  .pc = saved->pc,
                  .hl = saved->hl,
                  .a = high_of(saved->af),
                  .f = low_of(saved->af)};
}

INLINE void core_leave(const Core *core) {
    Z80Registers *saved = core->saved;
    saved->pc = core->pc;
    saved->hl = core->hl;
    saved->af = word_of(core->a, core->f);
    saved->r = refresh_after(saved->r, (uint64_t)core->fuel);
    saved->wrote_flags = wrote_flags_before(core, 0);
    core->cpu->scheduler->now = core_time(core);
}

// Ends the burst after this instruction, and sets the time.
INLINE void stop_at(Core *core, uint64_t time) {
    core->cpu->last_cycle = time - 1;
    core->fuel |= ~(int64_t)FETCH_COUNT_MASK;
}

INLINE void stop(Core *core) {
    stop_at(core, core_time(core));
}

// For what would not happen alike on every pass of a loop.
INLINE void note_side_effect(const Core *core) {
    if (Z80_CAREFUL && core->cpu->probe != NULL) {
        core->cpu->probe->footprint.spoiled = true;
    }
}

INLINE void note_interrupt(const Z80 *cpu) {
    if (Z80_CAREFUL && cpu->probe != NULL) {
        cpu->probe->interrupted = true;
    }
}

INLINE void note_port_access(const Z80 *cpu) {
    if (Z80_CAREFUL && cpu->probe != NULL) {
        cpu->probe->polled |= cpu->port_access_repeats;
        cpu->probe->port_effects += !cpu->port_access_repeats;
    }
}

INLINE void set_wz(const Core *core, uint32_t value) {
    core->saved->wz = (uint16_t)value;
}

INLINE void after_access(Core *core, uint16_t address) {
    if (Z80_CAREFUL && (core->cpu->watched_pages >> (address >> Z80_PAGE_BITS) & 1) != 0) {
        Z80 *cpu = core->cpu;
        cpu->scheduler->now = core_time(core);
        spend(core, cpu->bus.wait_states(cpu->bus.context));
        note_side_effect(core);
    }
}

INLINE uint8_t read_byte(Core *core, uint16_t address) {
    spend(core, 3);
    after_access(core, address);
    uint8_t *place = z80_locate(core->cpu->read_pages, address);
    if (Z80_CAREFUL && core->cpu->probe != NULL && !core->cpu->probe->ignores_reads) {
        footprint_read(&core->cpu->probe->footprint, place, address);
    }
    return *place;
}

INLINE void write_byte(Core *core, uint16_t address, uint8_t value) {
    spend(core, 3);
    value |= core->cpu->missing_bits[address >> Z80_PAGE_BITS];
    uint8_t *place = z80_locate(core->cpu->write_pages, address);
    if (Z80_CAREFUL && core->cpu->probe != NULL) {
        z80_probe_note_write(core->cpu->probe, place, address, value);
    }
    *place = value;
    after_access(core, address);
}

INLINE uint16_t read_word(Core *core, uint16_t address) {
    const uint8_t low = read_byte(core, address);
    return word_of(read_byte(core, (uint16_t)(address + 1)), low);
}

INLINE void write_word(Core *core, uint16_t address, uint16_t value) {
    write_byte(core, address, low_of(value));
    write_byte(core, (uint16_t)(address + 1), high_of(value));
}

INLINE uint8_t fetch_byte(Core *core) {
    return read_byte(core, core->pc++);
}

INLINE uint16_t fetch_word(Core *core) {
    const uint8_t low = fetch_byte(core);
    return word_of(fetch_byte(core), low);
}

INLINE void count_fetch(Core *core) {
    spend(core, 1);
    core->fuel++;
}

INLINE uint8_t fetch_opcode(Core *core) {
    count_fetch(core);
    return fetch_byte(core);
}

INLINE void push(Core *core, uint16_t value) {
    spend(core, 1);
    write_byte(core, --core->saved->sp, high_of(value));
    write_byte(core, --core->saved->sp, low_of(value));
}

INLINE uint16_t pop(Core *core) {
    const uint8_t low = read_byte(core, core->saved->sp++);
    return word_of(read_byte(core, core->saved->sp++), low);
}

// Around a bus callback, which sees the time and may move it, the deadline or the interrupt line.
INLINE void before_callback(Core *core) {
    core->cpu->scheduler->now = core_time(core);
    core->cpu->port_access_repeats = false;
}

INLINE void after_callback(Core *core) {
    stop_at(core, core->cpu->scheduler->now);
}

INLINE uint8_t read_port(Core *core, uint16_t port) {
    const Z80Bus *bus = &core->cpu->bus;
    spend(core, 4);
    before_callback(core);
    const uint8_t value = bus->read_port != NULL ? bus->read_port(bus->context, port) : 0xFF;
    note_port_access(core->cpu);
    after_callback(core);
    return value;
}

INLINE void write_port(Core *core, uint16_t port, uint8_t value) {
    const Z80Bus *bus = &core->cpu->bus;
    spend(core, 4);
    before_callback(core);
    if (bus->write_port != NULL) {
        bus->write_port(bus->context, port, value);
    }
    note_port_access(core->cpu);
    after_callback(core);
}
