#include "copower/copower.h"

#include <stdlib.h>
#include <string.h>

#include "copower/i8088/i8088.h"
#include "copower/repeats.h"
#include "protocol/pages.h"

enum {
    CONTROL_LOCK = 1,
    CONTROL_RUN = 2,
    // Both clocks divide 20 MHz, so time is kept in its ticks.
    TICKS_PER_Z80_CYCLE = 5,
    TICKS_PER_8088_CLOCK = 4,
    // A guess: one memory cycle, and one clock to hand the bus over and back.
    Z80_CYCLES_PER_SHARED_BYTE = 4,
};

struct Copower {
    I8088 cpu;
    bool running;
    int64_t ticks_ahead; // how far the last instruction went past the Z80's time
    CopowerPass *pass;   // that is being watched
};

Copower *copower_create(uint16_t ram_kb, bool fpu, CopowerBus bus) {
    uint32_t ram_size = ram_kb * 1024U;
    Copower *board = calloc(1, sizeof *board);
    uint8_t *ram = pages_allocate(ram_size);
    if (board == NULL || ram == NULL) {
        pages_free(ram, ram_size);
        free(board);
        return NULL;
    }
    i8088_init(&board->cpu, ram, ram_size, bus, fpu);
    return board;
}

void copower_destroy(Copower *board) {
    if (board != NULL) {
        pages_free(board->cpu.bus.ram, board->cpu.bus.ram_size);
        free(board);
    }
}

static void write_control(Copower *board, uint8_t value) {
    board->running = (value & CONTROL_RUN) != 0;
    board->cpu.bus.locked = (value & CONTROL_LOCK) != 0;
    if (!board->running) {
        i8088_reset(&board->cpu);
        board->ticks_ahead = 0;
    }
}

void copower_reset(Copower *board) {
    write_control(board, 0);
    board->cpu.bus.interrupt_requested = false;
}

void copower_write_port(Copower *board, uint8_t port, uint8_t value) {
    if (port & 1) {
        write_control(board, value);
    } else {
        board->cpu.bus.interrupt_vector = value;
        board->cpu.bus.interrupt_requested = true;
    }
}

bool copower_is_active(const Copower *board) {
    return board->running && i8088_is_active(&board->cpu);
}

bool copower_is_stalled(const Copower *board) {
    return board->cpu.bus.blocked;
}

void copower_get_state(const Copower *board, CopowerState *state, uint32_t *lead) {
    const I8088 *cpu = &board->cpu;
    memset(state, 0, sizeof *state); // the padding too, since states are compared as bytes
    state->registers = i8088_registers(cpu);
    state->saved_registers = cpu->saved_registers;
    state->control = cpu->control;
    state->saved_control = cpu->saved_control;
    state->locked = cpu->bus.locked;
    state->interrupt_requested = cpu->bus.interrupt_requested;
    state->interrupt_vector = cpu->bus.interrupt_vector;
    *lead = (uint32_t)board->ticks_ahead;
}

void copower_set_state(Copower *board, const CopowerState *state, uint32_t lead) {
    I8088 *cpu = &board->cpu;
    i8088_set_registers(cpu, &state->registers);
    cpu->saved_registers = state->saved_registers;
    cpu->control = state->control;
    cpu->saved_control = state->saved_control;
    cpu->bus.locked = state->locked;
    cpu->bus.interrupt_requested = state->interrupt_requested;
    cpu->bus.interrupt_vector = state->interrupt_vector;
    board->ticks_ahead = lead;
}

void copower_watch(Copower *board, Footprint *footprint, CopowerPass *pass) {
    board->cpu.bus.footprint = footprint;
    board->pass = pass;
    if (pass != NULL) {
        pass->clocks_run = pass->clocks = pass->stolen_before[0] = 0;
        copower_get_state(board, &pass->start, &(uint32_t){0});
    }
}

static bool is_back_at(const Copower *board, const void *start) {
    CopowerState state;
    copower_get_state(board, &state, &(uint32_t){0});
    return memcmp((const void *)&state, start, sizeof state) == 0;
}

// Returns the cycles stolen.
static uint32_t run_clocks(Copower *board, int64_t clocks) {
    const uint32_t shared_before = board->cpu.bus.shared_bytes;
    const int64_t passed = i8088_run(&board->cpu, clocks);
    board->ticks_ahead += passed * TICKS_PER_8088_CLOCK;
    if (board->pass != NULL) {
        board->pass->clocks_run += (uint32_t)passed;
    }
    return (board->cpu.bus.shared_bytes - shared_before) * Z80_CYCLES_PER_SHARED_BYTE;
}

static bool looks_for_pass(const CopowerPass *pass) {
    return pass != NULL && pass->clocks == 0 && pass->clocks_run <= COPOWER_LONGEST_PASS_CLOCKS;
}

static uint32_t step_through_pass(Copower *board, CopowerPass *pass) {
    const uint32_t start = pass->clocks_run;
    const uint32_t stolen = run_clocks(board, 1);
    if (!looks_for_pass(pass)) {
        return stolen;
    }
    for (uint32_t clock = start + 1; clock <= pass->clocks_run; clock++) {
        pass->stolen_before[clock] = (uint16_t)(pass->stolen_before[start] + stolen);
    }
    if (board->cpu.library.x86.R_IP == pass->start.registers.ip && !copower_is_stalled(board) &&
        is_back_at(board, &pass->start) && footprint_inputs_stand(board->cpu.bus.footprint)) {
        pass->clocks = pass->clocks_run;
    }
    return stolen;
}

static int64_t clocks_to_cover(int64_t ticks) {
    return (ticks + TICKS_PER_8088_CLOCK - 1) / TICKS_PER_8088_CLOCK;
}

uint32_t copower_run(Copower *board, uint32_t z80_cycles) {
    uint32_t stolen = 0;
    board->ticks_ahead -= (int64_t)z80_cycles * TICKS_PER_Z80_CYCLE;
    while (board->ticks_ahead < 0 && copower_is_active(board)) {
        stolen += looks_for_pass(board->pass)
                      ? step_through_pass(board, board->pass)
                      : run_clocks(board, clocks_to_cover(-board->ticks_ahead));
    }
    // A resting 8088 sees no time pass, so it starts afresh at the port write that wakes it.
    if (!copower_is_active(board)) {
        board->ticks_ahead = 0;
    }
    return stolen;
}

uint32_t copower_foresee_stolen(const Copower *board, const CopowerPass *pass,
                                uint32_t z80_cycles) {
    const int64_t ticks = (int64_t)pass->clocks_run * TICKS_PER_8088_CLOCK - board->ticks_ahead +
                          (int64_t)z80_cycles * TICKS_PER_Z80_CYCLE;
    const uint32_t clocks = (uint32_t)clocks_to_cover(ticks);
    return clocks / pass->clocks * pass->stolen_before[pass->clocks] +
           pass->stolen_before[clocks % pass->clocks];
}

void copower_run_skipping(Copower *board, const CopowerPass *pass, uint32_t z80_cycles) {
    board->ticks_ahead -= (int64_t)z80_cycles * TICKS_PER_Z80_CYCLE;
    if (board->ticks_ahead < 0) {
        board->ticks_ahead %= (int64_t)pass->clocks * TICKS_PER_8088_CLOCK;
    }
    (void)copower_run(board, 0);
}

void copower_snapshot(Copower *board, Stream *stream) {
    enum { LONGEST_STEP_TICKS = 1 << 20 };
    uint32_t ticks_ahead = (uint32_t)board->ticks_ahead;
    stream_bool(stream, &board->running);
    stream_u32(stream, &ticks_ahead);
    if (stream_require(stream, ticks_ahead <= LONGEST_STEP_TICKS) && stream_loading(stream)) {
        board->ticks_ahead = ticks_ahead;
    }
    i8088_snapshot(&board->cpu, stream);
}
