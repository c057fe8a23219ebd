#include "machine/p2000c/copower_idle.h"

#include "machine/p2000c/copower_spin.h"

enum {
    // Before a nearer event, running is cheaper than watching.
    WORTH_WATCHING_CYCLES = 12 * COPOWER_TURN_CYCLES,
    // Two loops that are apart are best skipped as such, so scenes wait until that keeps failing.
    SPIN_PATIENCE_CYCLES = 1 << 12,
};

void copower_idle_destroy(CopowerIdle *idle) {
    replay_forget(&idle->replay);
}

// False if no look is due, and then no time has passed.
static bool look(CopowerIdle *idle, CopowerLink *link, uint64_t time) {
    const Scheduler *clock = link->scheduler;
    if (clock->now >= idle->spin_backoff.due) {
        const uint64_t horizon = copower_link_horizon(link, time);
        if (horizon >= clock->now + WORTH_WATCHING_CYCLES) {
            const bool spun = copower_skip_spinning(link, horizon, idle->spin_backoff.wait_cycles);
            backoff_note(&idle->spin_backoff, spun, clock->now);
            return true;
        }
    }
    if (clock->now < idle->replay_backoff.due ||
        idle->spin_backoff.wait_cycles < SPIN_PATIENCE_CYCLES) {
        return false;
    }
    const ReplayVerdict verdict = replay_run(&idle->replay, link, time);
    if (verdict != REPLAY_UNDECIDED) {
        backoff_note(&idle->replay_backoff, verdict == REPLAY_PAYS, clock->now);
    }
    return true;
}

void copower_idle_run_until(CopowerIdle *idle, CopowerLink *link, uint64_t time) {
    Z80 *cpu = link->wiring.cpu;
    scheduler_fire_due(link->scheduler);
    while (link->scheduler->now < time) {
        if (!(cpu->skips_idle_loops && copower_link_is_level(link) && look(idle, link, time))) {
            z80_run_to_event(cpu, time);
        }
    }
}
