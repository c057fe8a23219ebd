#include "machine/z80/idle.h"

#include "machine/z80/execute.h"
#include "machine/z80/probe.h"

enum {
    // A search may start in an interrupt handler, so it tries anew with twice the steps.
    FIRST_TRY_STEPS = 8,
    USUAL_LAST_TRY_STEPS = 256,
    // The rarer searches go on for longer, and still cost a busy program only about 1%.
    WAIT_CYCLES_PER_STEP = 4096,
    // The registers may come round several times before memory does.
    MOST_ROUNDS_PER_PASS = 8,
    FEWEST_PASSES_WORTH_A_PROBE = 3,
    // For this long after an idle loop, only that loop is looked for.
    LONGEST_HANDLER_CYCLES = 2048,
};

static bool runs_on(const Z80 *cpu) {
    const Z80Registers *registers = &cpu->registers;
    return cpu->scheduler->now < cpu->scheduler->deadline && !registers->halted &&
           !cpu->nmi_pending && !(cpu->int_line && registers->iff1);
}

// Probes for `most` cycles. Unless it is stepping, it sees only a pass of just that length.
static bool try_to_skip(Z80 *cpu, uint64_t most, bool stepping) {
    const Scheduler *clock = cpu->scheduler;
    const uint64_t start = clock->now;
    Z80Probe probe;
    z80_probe_start(cpu, &probe);
    probe.ignores_reads = true;
    bool idle = false;
    while (!idle && clock->now - start < most && runs_on(cpu) && z80_probe_is_quiet(&probe)) {
        const uint64_t end = start + most < clock->deadline ? start + most : clock->deadline;
        z80_careful_burst(cpu, stepping ? 1 : (uint32_t)(end - clock->now));
        idle = runs_on(cpu) && z80_probe_saw_pass(cpu);
    }
    if (idle) {
        const Z80Pass pass = z80_probe_pass(cpu, clock->now - start);
        cpu->idle.pass_cycles = pass.cycles;
        z80_skip_passes(cpu, pass, clock->deadline);
    }
    cpu->probe = NULL;
    return idle;
}

// Stepping with no probe is cheap. Returns the cycles until the registers came round, or 0.
static uint64_t find_round(Z80 *cpu, uint32_t last_try_steps) {
    for (uint32_t steps = FIRST_TRY_STEPS; steps <= last_try_steps; steps *= 2) {
        const Z80Registers start = cpu->registers;
        const uint64_t start_time = cpu->scheduler->now;
        for (uint32_t step = 0; step < steps; step++) {
            if (!runs_on(cpu)) {
                return 0;
            }
            z80_fitting_burst(cpu, 1);
            if (z80_is_back_at(cpu, &start)) {
                return cpu->scheduler->now - start_time;
            }
        }
    }
    return 0;
}

static bool look(Z80 *cpu) {
    Z80Idle *idle = &cpu->idle;
    const uint32_t waited = idle->backoff.wait_cycles;
    if (idle->pass_cycles != 0 && (uint64_t)idle->pass_cycles * FEWEST_PASSES_WORTH_A_PROBE <
                                      cpu->scheduler->deadline - cpu->scheduler->now) {
        const bool skipped = try_to_skip(cpu, idle->pass_cycles, false);
        if (skipped || waited < LONGEST_HANDLER_CYCLES / 2) {
            return skipped;
        }
    }
    if (waited == BACKOFF_LONGEST_CYCLES) {
        idle->pass_cycles = 0;
    }
    const uint64_t round = find_round(cpu, USUAL_LAST_TRY_STEPS + waited / WAIT_CYCLES_PER_STEP);
    return round != 0 && try_to_skip(cpu, round * MOST_ROUNDS_PER_PASS, true);
}

void z80_skip_idle_loop(Z80 *cpu) {
    const Scheduler *clock = cpu->scheduler;
    Z80Idle *idle = &cpu->idle;
    const uint64_t start = clock->now;
    const bool first_look = idle->backoff.wait_cycles == 0;
    const bool skipped = look(cpu);
    backoff_note(&idle->backoff, skipped, clock->now);
    const uint64_t since_interrupt = start - idle->interrupted_at;
    if (!skipped) {
        return;
    }
    idle->backoff.due = clock->deadline;
    // The first pass after a handler does not count: it writes over what that left on the stack.
    if (since_interrupt <= LONGEST_HANDLER_CYCLES + 2 * (uint64_t)idle->pass_cycles) {
        // It keeps trying a little sooner, in case the handler has become shorter.
        idle->handler_cycles =
            first_look ? idle->handler_cycles * 63 / 64 : (uint32_t)since_interrupt;
    }
}

void z80_idle_note_interrupt(Z80 *cpu) {
    Z80Idle *idle = &cpu->idle;
    if (idle->backoff.wait_cycles == 0) {
        idle->interrupted_at = cpu->scheduler->now;
        idle->backoff.due = idle->interrupted_at + idle->handler_cycles;
    }
}
