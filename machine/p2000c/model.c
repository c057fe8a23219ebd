// The P2000C as the host sees it: its keys, drives, screen and snapshot.
#include "machine/p2000c/p2000c.h"

static void run_until(Machine *machine, uint64_t time) {
    P2000C *c = (P2000C *)machine;
    copower_idle_run_until(&c->idle, &c->copower, time);
}

static void keys_added(Machine *machine) {
    terminal_link_update(&((P2000C *)machine)->terminal);
}

// The printer's line has no receiver.
static LineReceiver receiver(const Machine *machine, MachineLine line) {
    const SioChannel *comms = &((const P2000C *)machine)->sio.channels[SIO_A];
    return line == LINE_SERIAL ? (LineReceiver){sio_bit_cycles(comms), comms->fifo_count}
                               : (LineReceiver){0};
}

static void empty_receiver(Machine *machine, MachineLine line) {
    if (line == LINE_SERIAL) {
        sio_empty_receiver(&((P2000C *)machine)->sio.channels[SIO_A]);
    }
}

static void medium_changed(Machine *machine, MediaSlot slot) {
    P2000C *c = (P2000C *)machine;
    if (slot <= SLOT_FLOPPY4) {
        upd765_insert(&c->fdc, slot - SLOT_FLOPPY1, machine->media[slot]);
    } else {
        sasi_attach(&c->sasi, slot - SLOT_HARD_DISK1, machine->media[slot]);
    }
}

static unsigned take_disk_lights(Machine *machine) {
    P2000C *c = (P2000C *)machine;
    const unsigned floppies = upd765_take_lights(&c->fdc);
    const unsigned hard_disks = sasi_take_lights(&c->sasi);
    return floppies << SLOT_FLOPPY1 | hard_disks << SLOT_HARD_DISK1;
}

void p2000c_share_unit(Machine *machine, const SharedUnit *unit) {
    ((P2000C *)machine)->sasi.shared = unit;
}

static const Board *board(const Machine *machine) {
    return &((const P2000C *)machine)->terminal.board;
}

static uint32_t screen_revision(Machine *machine) {
    return board_revision(board(machine));
}

static void read_screen(const Machine *machine, Screen *screen) {
    board_read_screen(board(machine), screen);
}

static void draw_picture(const Machine *machine, bool flash_is_dark, Picture *picture) {
    board_draw_picture(board(machine), flash_is_dark, picture);
}

static void observe_screen(Machine *machine, ScreenObserver observer) {
    ((P2000C *)machine)->terminal.board.observer = observer;
}

static void snapshot(Machine *machine, Stream *stream) {
    P2000C *c = (P2000C *)machine;
    stream_begin(stream, "MAIN");
    STREAM_U8S(stream, &c->map_latch, &c->card_latch, &c->disk_latch);
    stream_bool(stream, &c->comms_dma_requested);
    stream_ram(stream, c->ram, sizeof c->ram, NULL);
    stream_ram(stream, c->card, c->card != NULL ? CARD_BANKS * CARD_BANK_SIZE : 0, NULL);
    stream_end(stream);
    daisy_snapshot(&c->daisy, stream);
    ctc_snapshot(&c->ctc1, stream);
    ctc_snapshot(&c->ctc2, stream);
    sio_snapshot(&c->sio, stream);
    dma8257_snapshot(&c->dma, stream);
    usart8251_snapshot(&c->printer, stream);
    upd765_snapshot(&c->fdc, stream);
    sasi_snapshot(&c->sasi, stream);
    terminal_link_snapshot(&c->terminal, stream);
    copower_link_snapshot(&c->copower, stream);
    if (stream_loaded(stream)) {
        p2000c_map_memory(c);
    }
}

static uint8_t *cpm_memory(Machine *machine) {
    return ((P2000C *)machine)->ram;
}

const Model p2000c_model = {
    .name = "P2000C",
    .struct_size = sizeof(P2000C),
    .clock_hz = P2000C_CLOCK_HZ,
    .built_in_rom = "p2000c/boot.rom",
    .rom_size = BOOT_ROM_SIZE,
    .init = p2000c_init,
    .destroy = p2000c_destroy,
    .reset = p2000c_reset,
    .run_until = run_until,
    .snapshot = snapshot,
    .keys_added = keys_added,
    .lines_changed = p2000c_lines_changed,
    .receiver = receiver,
    .empty_receiver = empty_receiver,
    .medium_changed = medium_changed,
    .take_disk_lights = take_disk_lights,
    .screen_revision = screen_revision,
    .read_screen = read_screen,
    .draw_picture = draw_picture,
    .observe_screen = observe_screen,
    .board = board,
    .cpm_memory = cpm_memory,
};
