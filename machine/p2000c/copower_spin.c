#include "machine/p2000c/copower_spin.h"

#include "copower/repeats.h"
#include "machine/z80/probe.h"

enum {
    // A watch may start before the loops do, so it tries anew for twice as long.
    USUAL_LAST_TRY_CYCLES = 8 * COPOWER_TURN_CYCLES,
    WAIT_CYCLES_PER_TRIED_CYCLE = 1024,
    LONGEST_Z80_PASS_CYCLES = 1 << 13,
    LONGEST_SKIP_CYCLES = 1 << 24,
};

typedef struct {
    Z80Probe z80_probe;
    Z80Pass z80_pass;    // of no cycles until it is found
    uint32_t z80_cycles; // since the start, without the stolen ones
    uint8_t cycles_to_next_instruction[LONGEST_Z80_PASS_CYCLES]; // from each cycle of the pass
    Footprint footprint;
    CopowerPass pass;
} Watch;

typedef enum { BOTH_SPIN, NOT_YET, BUSY } Finding;

static bool looks_for_z80_pass(const Watch *watch) {
    return watch->z80_pass.cycles == 0 && watch->z80_cycles < LONGEST_Z80_PASS_CYCLES;
}

static void note_z80_step(Watch *watch, const Z80 *cpu, uint32_t start) {
    const uint32_t end = watch->z80_cycles;
    for (uint32_t cycle = start; cycle < end; cycle++) {
        watch->cycles_to_next_instruction[cycle] = (uint8_t)(cycle == start ? 0 : end - cycle);
    }
    if (z80_probe_saw_pass(cpu)) {
        watch->z80_pass = z80_probe_pass(cpu, end);
    }
}

static Finding run_watched(CopowerLink *link, Watch *watch, uint64_t cycles, uint64_t horizon) {
    Z80 *cpu = link->wiring.cpu;
    const Scheduler *clock = link->scheduler;
    const uint64_t start = clock->now;
    const uint32_t stolen_before = link->stolen_cycles;
    for (;;) {
        const uint32_t step_start = watch->z80_cycles;
        z80_run_to_event(cpu, looks_for_z80_pass(watch) ? clock->now + 1 : horizon);
        if (clock->now >= horizon || !z80_probe_is_quiet(cpu->probe) || !link->turn.pending ||
            link->pulses_arrive.pending) {
            return BUSY;
        }
        watch->z80_cycles = (uint32_t)(clock->now - start) - (link->stolen_cycles - stolen_before);
        if (looks_for_z80_pass(watch)) {
            note_z80_step(watch, cpu, step_start);
        }
        if (!copower_link_is_level(link)) {
            continue;
        }
        if (watch->z80_pass.cycles != 0 && watch->pass.clocks != 0) {
            return footprints_clash(&watch->z80_probe.footprint, &watch->footprint) ? NOT_YET
                                                                                    : BOTH_SPIN;
        }
        if (clock->now - start >= cycles) {
            return NOT_YET;
        }
    }
}

static Finding watch_both(CopowerLink *link, Watch *watch, uint64_t cycles, uint64_t horizon) {
    watch->z80_pass = (Z80Pass){0};
    watch->z80_cycles = 0;
    z80_probe_start(link->wiring.cpu, &watch->z80_probe);
    footprint_clear(&watch->footprint);
    link->footprint = &watch->footprint;
    copower_watch(link->board, &watch->footprint, &watch->pass);
    const Finding finding = run_watched(link, watch, cycles, horizon);
    copower_watch(link->board, NULL, NULL);
    link->footprint = NULL;
    link->wiring.cpu->probe = NULL;
    return finding;
}

typedef struct {
    uint64_t now, board_time;
    uint32_t z80_cycles, stolen_cycles; // both since the start of the watch
} Moment;

// Just after the last turn that is over before `horizon`.
static Moment foresee(const CopowerLink *link, const Watch *watch, uint64_t horizon) {
    Moment last = {link->scheduler->now, link->board_time, watch->z80_cycles,
                   copower_foresee_stolen(link->board, &watch->pass, 0)};
    for (;;) {
        Moment next = {.z80_cycles = last.z80_cycles + COPOWER_TURN_CYCLES};
        next.z80_cycles +=
            watch->cycles_to_next_instruction[next.z80_cycles % watch->z80_pass.cycles];
        next.board_time = last.now + (next.z80_cycles - last.z80_cycles);
        next.stolen_cycles = copower_foresee_stolen(link->board, &watch->pass,
                                                    (uint32_t)(next.board_time - link->board_time));
        next.now = next.board_time + (next.stolen_cycles - last.stolen_cycles);
        if (next.now >= horizon) {
            return last;
        }
        last = next;
    }
}

// Each processor skips whole passes, and runs what is left of one by itself.
static void skip_turns(CopowerLink *link, const Watch *watch, uint64_t horizon) {
    Scheduler *clock = link->scheduler;
    const uint64_t furthest = clock->now + LONGEST_SKIP_CYCLES;
    const Moment end = foresee(link, watch, horizon < furthest ? horizon : furthest);
    clock->deadline = clock->now + (end.z80_cycles - watch->z80_cycles);
    z80_skip_passes(link->wiring.cpu, watch->z80_pass, clock->deadline);
    z80_run(link->wiring.cpu);
    copower_run_skipping(link->board, &watch->pass, (uint32_t)(end.board_time - link->board_time));
    link->board_time = end.board_time;
    clock->now = end.now;
    scheduler_after(clock, &link->turn, COPOWER_TURN_CYCLES);
}

bool copower_skip_spinning(CopowerLink *link, uint64_t horizon, uint32_t waited_cycles) {
    const uint64_t last_try = USUAL_LAST_TRY_CYCLES + waited_cycles / WAIT_CYCLES_PER_TRIED_CYCLE;
    Watch watch;
    Finding finding = NOT_YET;
    for (uint64_t cycles = 2 * COPOWER_TURN_CYCLES; finding == NOT_YET && cycles <= last_try;
         cycles *= 2) {
        finding = watch_both(link, &watch, cycles, horizon);
    }
    if (finding == BOTH_SPIN) {
        skip_turns(link, &watch, horizon);
    }
    return finding == BOTH_SPIN;
}
