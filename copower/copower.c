#include "copower/copower.h"

#include <stdlib.h>

#include "copower/i8088/i8088.h"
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

uint32_t copower_run(Copower *board, uint32_t z80_cycles) {
    if (!copower_is_active(board)) {
        return 0;
    }
    uint32_t shared_before = board->cpu.bus.shared_bytes;
    board->ticks_ahead -= (int64_t)z80_cycles * TICKS_PER_Z80_CYCLE;
    if (board->ticks_ahead < 0) {
        int64_t clocks = (TICKS_PER_8088_CLOCK - 1 - board->ticks_ahead) / TICKS_PER_8088_CLOCK;
        board->ticks_ahead += i8088_run(&board->cpu, clocks) * TICKS_PER_8088_CLOCK;
    }
    // A resting 8088 sees no time pass, so it starts afresh at the port write that wakes it.
    if (!i8088_is_active(&board->cpu)) {
        board->ticks_ahead = 0;
    }
    return (board->cpu.bus.shared_bytes - shared_before) * Z80_CYCLES_PER_SHARED_BYTE;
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
