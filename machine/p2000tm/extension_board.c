#include "machine/p2000tm/extension_board.h"

#include "machine/p2000tm/clock.h"

#include <stddef.h>

enum { PORT_CTC = 0x88, PORT_FDC = 0x8C, PORT_LATCH = 0x90, PORT_GROUP = 0xFC };
enum { LATCH_DMA = 0x01, LATCH_TERMINAL_COUNT = 0x02, LATCH_FDC_RUNS = 0x04, LATCH_MOTOR = 0x08 };
enum { CTC_FDC, CTC_NOT_READY, CTC_COMMUNICATION, CTC_FIELD };
enum { INDEX_TIMEOUT_CYCLES = P2000TM_CLOCK_HZ * 2 / 5 }; // two turns of a disk

static void fdc_interrupt(void *context, bool active) {
    ExtensionBoard *board = context;
    if (active) {
        ctc_pulse_trigger(&board->ctc, CTC_FDC);
    }
}

// Software polls DRQ, so nothing happens when it rises.
static void fdc_request(void *context) {
    (void)context;
}

static void check_index(void *context) {
    ExtensionBoard *board = context;
    if (upd765_waits_for_disk(&board->fdc)) {
        ctc_pulse_trigger(&board->ctc, CTC_NOT_READY);
    }
}

static void watch_index(ExtensionBoard *board) {
    scheduler_after(board->cpu->scheduler, &board->index_overdue, INDEX_TIMEOUT_CYCLES);
}

void extension_board_init(ExtensionBoard *board, Z80 *cpu, MediaTiming timing) {
    board->cpu = cpu;
    daisy_init(&board->daisy, &cpu->int_line);
    ctc_init(&board->ctc, cpu->scheduler, &board->daisy);
    upd765_init(&board->fdc, (Upd765Wiring){.scheduler = cpu->scheduler,
                                            .clock_hz = P2000TM_CLOCK_HZ,
                                            .timing = timing,
                                            .ready_tied_active = true,
                                            .interrupt = fdc_interrupt,
                                            .request = fdc_request,
                                            .context = board});
    event_init(&board->index_overdue, check_index, board);
}

static void write_latch(ExtensionBoard *board, uint8_t value) {
    const bool counted_out = (value & ~board->latch & LATCH_TERMINAL_COUNT) != 0;
    board->latch = value;
    upd765_set_reset(&board->fdc, (value & LATCH_FDC_RUNS) == 0);
    upd765_set_motor(&board->fdc, (value & LATCH_MOTOR) != 0);
    if (counted_out) {
        upd765_terminal_count(&board->fdc);
    }
}

void extension_board_reset(ExtensionBoard *board) {
    write_latch(board, 0);
    ctc_reset(&board->ctc);
    daisy_reset(&board->daisy);
}

// Drives 1 to 3 answer to the unit of their number, and drive 4 to unit 0.
void extension_board_insert(ExtensionBoard *board, unsigned drive, Medium *medium) {
    upd765_insert(&board->fdc, (drive + 1) % UPD765_DRIVES, medium);
    watch_index(board);
}

unsigned extension_board_take_lights(ExtensionBoard *board) {
    const unsigned units = upd765_take_lights(&board->fdc);
    return units >> 1 | (units & 1) << (UPD765_DRIVES - 1);
}

uint8_t extension_board_read(ExtensionBoard *board, uint8_t port) {
    if ((port & PORT_GROUP) == PORT_CTC) {
        return ctc_read(&board->ctc, port % CTC_CHANNELS);
    }
    if ((port & PORT_GROUP) == PORT_FDC && (board->latch & LATCH_DMA) != 0) {
        return upd765_dma_read(&board->fdc);
    }
    if ((port & PORT_GROUP) == PORT_FDC && port % 2 != 0) {
        return upd765_read_data(&board->fdc);
    }
    z80_port_access_repeats(board->cpu);
    if ((port & PORT_GROUP) == PORT_FDC) {
        return upd765_read_status(&board->fdc);
    }
    return upd765_requesting(&board->fdc) ? 0xFF : 0xFE;
}

void extension_board_write(ExtensionBoard *board, uint8_t port, uint8_t value) {
    if ((port & PORT_GROUP) == PORT_CTC) {
        ctc_write(&board->ctc, port % CTC_CHANNELS, value);
    } else if ((port & PORT_GROUP) == PORT_LATCH) {
        write_latch(board, value);
    } else if ((board->latch & LATCH_DMA) != 0) {
        upd765_dma_write(&board->fdc, value);
    } else if (port % 2 != 0) {
        upd765_write_data(&board->fdc, value);
        watch_index(board);
    }
}

void extension_board_field_pulse(ExtensionBoard *board) {
    ctc_pulse_trigger(&board->ctc, CTC_FIELD);
}

void extension_board_snapshot(ExtensionBoard *board, Stream *stream) {
    stream_begin(stream, "EXTN");
    stream_u8(stream, &board->latch);
    scheduler_event_snapshot(board->cpu->scheduler, &board->index_overdue, stream);
    daisy_snapshot(&board->daisy, stream);
    ctc_snapshot(&board->ctc, stream);
    upd765_snapshot(&board->fdc, stream);
    stream_end(stream);
}
