// The P2000C mainboard's wiring: address decoding, clocks, interrupt priority and which pin feeds
// which. docs/p2000c.md has the port map. The clock sources and the order of the daisy chain are
// inferred from what the Philips software programs.
#include "machine/p2000c/p2000c.h"

#include <stdlib.h>

enum {
    CARD_WINDOW = 0x4000,
    BAUD_CLOCK_PARTS = P2000C_CLOCK_HZ * PULSE_PARTS_PER_CYCLE / 614400,
    FLOATING_BUS = 0xFF,
};

enum {
    PORT_DMA_LAST = 0x08,
    PORT_COMMS_DMA_STROBE = 0x10,
    PORT_PRINTER_DATA = 0x14,
    PORT_PRINTER_CONTROL = 0x15,
    PORT_SASI_DATA = 0x16,    // and 17
    PORT_SASI_CONTROL = 0x18, // and 19
    PORT_FDC_STATUS = 0x1A,
    PORT_FDC_DATA = 0x1B,
    PORT_MEMORY_MAP = 0x1E,
    PORT_DISK_LATCH = 0x1F,
    PORT_CTC1 = 0x20,    // to 23
    PORT_CTC2 = 0x24,    // to 27
    PORT_SIO = 0x28,     // A data, A control, B data, B control
    PORT_COPOWER = 0x30, // to 3F
    PORT_RAM_CARD = 0xFF,
};

enum { MAP_ALL_RAM = 0x02 };
enum { CARD_ON = 0x08 }; // with the bank number, inverted, in bits 7-4
enum { DISK_FDC_RUNS = 0x10, DISK_MOTOR = 0x20, DISK_SASI_DMA = 0x80 };
enum { CTC1_TERMINAL_BAUD, CTC1_COMMS_BAUD, CTC1_PRINTER_BAUD, CTC1_DMA_DONE };
enum { CTC2_TICK, CTC2_TICK_PRESCALER, CTC2_COPOWER, CTC2_FDC };
enum { DMA_DISK, DMA_COMMS_RECEIVE, DMA_COMMS_SEND, DMA_TERMINAL };

// Memory

void p2000c_map_memory(P2000C *c) {
    Z80 *cpu = &c->base.cpu;
    const bool card_on = c->card != NULL && (c->card_latch & CARD_ON) != 0;
    const size_t bank = (uint8_t)~c->card_latch >> 4;
    uint8_t *window = card_on ? c->card + bank * CARD_BANK_SIZE : c->ram + CARD_WINDOW;
    z80_map_read(cpu, CARD_WINDOW, CARD_BANK_SIZE, window);
    z80_map_write(cpu, CARD_WINDOW, CARD_BANK_SIZE, window);
    const bool rom_on = (c->map_latch & MAP_ALL_RAM) == 0 && !card_on;
    z80_map_read(cpu, 0, BOOT_ROM_SIZE, rom_on ? blueprint_rom(c->base.blueprint) : c->ram);
}

// The 8257 sees the RAM under the ROM.
static uint8_t master_read(void *context, uint16_t address) {
    const P2000C *c = context;
    return *z80_locate(c->base.cpu.write_pages, address);
}

static void master_write(void *context, uint16_t address, uint8_t value) {
    P2000C *c = context;
    z80_poke(&c->base.cpu, address, value);
}

// DMA

static bool sasi_has_dma(const P2000C *c) {
    return (c->disk_latch & DISK_SASI_DMA) != 0;
}

static SioChannel *sio_on_dma(P2000C *c, unsigned channel) {
    return &c->sio.channels[channel == DMA_TERMINAL ? SIO_B : SIO_A];
}

static bool dma_requesting(void *context, unsigned channel) {
    P2000C *c = context;
    if (channel == DMA_DISK) {
        return sasi_has_dma(c) ? sasi_requesting(&c->sasi) : upd765_requesting(&c->fdc);
    }
    return channel == DMA_COMMS_RECEIVE ? c->comms_dma_requested
                                        : sio_ready(sio_on_dma(c, channel));
}

static uint8_t dma_read_device(void *context, unsigned channel) {
    P2000C *c = context;
    if (channel == DMA_DISK) {
        return sasi_has_dma(c) ? sasi_read_data(&c->sasi) : upd765_dma_read(&c->fdc);
    }
    c->comms_dma_requested &= channel != DMA_COMMS_RECEIVE;
    return sio_read_data(sio_on_dma(c, channel));
}

static void dma_write_device(void *context, unsigned channel, uint8_t value) {
    P2000C *c = context;
    if (channel != DMA_DISK) {
        c->comms_dma_requested &= channel != DMA_COMMS_RECEIVE;
        sio_write_data(sio_on_dma(c, channel), value);
    } else if (sasi_has_dma(c)) {
        sasi_write_data(&c->sasi, value);
    } else {
        upd765_dma_write(&c->fdc, value);
    }
}

static void dma_terminal_count(void *context, unsigned channel) {
    P2000C *c = context;
    ctc_pulse_trigger(&c->ctc1, CTC1_DMA_DONE);
    if (channel == DMA_DISK && !sasi_has_dma(c)) {
        upd765_terminal_count(&c->fdc);
    }
}

static void dma_requested(void *context) {
    P2000C *c = context;
    dma8257_serve(&c->dma);
}

// Interrupts

static uint8_t acknowledge(void *context) {
    P2000C *c = context;
    return daisy_acknowledge(&c->daisy);
}

static void saw_reti(void *context) {
    P2000C *c = context;
    daisy_saw_reti(&c->daisy);
}

static void fdc_interrupt(void *context, bool active) {
    P2000C *c = context;
    ctc_set_trigger(&c->ctc2, CTC2_FDC, !active);
}

// Serial lines

static bool terminal_sent(void *context, uint8_t byte) {
    P2000C *c = context;
    terminal_link_send(&c->terminal, byte);
    return true;
}

static void terminal_pins_changed(void *context) {
    P2000C *c = context;
    terminal_link_update(&c->terminal);
    dma8257_serve(&c->dma);
}

static bool comms_sent(void *context, uint8_t byte) {
    P2000C *c = context;
    return line_send(&c->base.lines[LINE_SERIAL], byte);
}

// A byte from the host waits until the guest has read the one before.
static void comms_pins_changed(void *context) {
    P2000C *c = context;
    Line *line = &c->base.lines[LINE_SERIAL];
    const SioChannel *comms = &c->sio.channels[SIO_A];
    line_drive(line, sio_dtr(comms), sio_rts(comms));
    line_pace_arrival(line, &c->base.scheduler, sio_receive_cycles(comms));
    dma8257_serve(&c->dma);
}

static void comms_arrive(void *context) {
    P2000C *c = context;
    sio_receive(&c->sio.channels[SIO_A], byte_queue_pop(&c->base.lines[LINE_SERIAL].to_guest));
}

static bool printer_sent(void *context, uint8_t byte) {
    P2000C *c = context;
    return line_send(&c->base.lines[LINE_PRINTER], byte);
}

void p2000c_lines_changed(Machine *machine) {
    P2000C *c = (P2000C *)machine;
    const LineInputs *inputs = &machine->lines[LINE_SERIAL].inputs;
    sio_set_cts(&c->sio.channels[SIO_A], inputs->clear_to_send);
    sio_set_dcd(&c->sio.channels[SIO_A], inputs->carrier);
    transmitter_retry(&c->printer.transmitter);
    transmitter_retry(&c->sio.channels[SIO_A].transmitter);
    comms_pins_changed(c);
}

// Ports

static void pass_on_ctc_outputs(P2000C *c) {
    sio_set_clock(&c->sio.channels[SIO_B], ctc_output(&c->ctc1, CTC1_TERMINAL_BAUD));
    sio_set_clock(&c->sio.channels[SIO_A], ctc_output(&c->ctc1, CTC1_COMMS_BAUD));
    usart8251_set_clocks(&c->printer, ctc_output(&c->ctc1, CTC1_PRINTER_BAUD), (PulseTrain){0});
    ctc_set_clock(&c->ctc2, CTC2_TICK, ctc_output(&c->ctc2, CTC2_TICK_PRESCALER));
}

static void write_disk_latch(P2000C *c, uint8_t value) {
    c->disk_latch = value;
    upd765_set_reset(&c->fdc, (value & DISK_FDC_RUNS) == 0);
    upd765_set_motor(&c->fdc, (value & DISK_MOTOR) != 0);
    dma8257_serve(&c->dma);
}

static Ctc *ctc_at(P2000C *c, uint8_t port) {
    return port < PORT_CTC2 ? &c->ctc1 : &c->ctc2;
}

static uint8_t read_sio(P2000C *c, uint8_t port) {
    SioChannel *channel = &c->sio.channels[(port - PORT_SIO) / 2];
    if (port % 2 == 0) {
        return sio_read_data(channel);
    }
    if (sio_control_read_repeats(channel)) {
        z80_port_access_repeats(&c->base.cpu);
    }
    return sio_read_control(channel);
}

static void write_sio(P2000C *c, uint8_t port, uint8_t value) {
    SioChannel *channel = &c->sio.channels[(port - PORT_SIO) / 2];
    if (port % 2 == 0) {
        sio_write_data(channel, value);
    } else if (sio_control_write_repeats(channel, value)) {
        z80_port_access_repeats(&c->base.cpu);
    } else {
        sio_write_control(channel, value);
    }
}

// The reads that change nothing.
static uint8_t read_status(const P2000C *c, uint8_t port) {
    switch (port) {
    case PORT_SASI_CONTROL:
    case PORT_SASI_CONTROL + 1:
        return sasi_read_status(&c->sasi);
    case PORT_FDC_STATUS:
        return upd765_read_status(&c->fdc);
    default:
        return FLOATING_BUS;
    }
}

static uint8_t read_port(void *context, uint16_t address) {
    P2000C *c = context;
    const uint8_t port = (uint8_t)address;
    if (port <= PORT_DMA_LAST) {
        return dma8257_read(&c->dma, port);
    }
    if ((port & ~1) == PORT_SASI_DATA) {
        return sasi_read_data(&c->sasi);
    }
    if (port == PORT_FDC_DATA) {
        return upd765_read_data(&c->fdc);
    }
    if ((port & ~7) == PORT_CTC1) {
        return ctc_read(ctc_at(c, port), port % CTC_CHANNELS);
    }
    if ((port & ~3) == PORT_SIO) {
        return read_sio(c, port);
    }
    if (port == PORT_PRINTER_CONTROL) {
        return usart8251_read_status(&c->printer);
    }
    z80_port_access_repeats(&c->base.cpu);
    return read_status(c, port);
}

static void write_single_port(P2000C *c, uint8_t port, uint8_t value) {
    switch (port) {
    case PORT_COMMS_DMA_STROBE:
        c->comms_dma_requested = true;
        dma8257_serve(&c->dma);
        break;
    case PORT_PRINTER_DATA:
        usart8251_write_data(&c->printer, value);
        break;
    case PORT_PRINTER_CONTROL:
        usart8251_write_control(&c->printer, value);
        break;
    case PORT_FDC_DATA:
        upd765_write_data(&c->fdc, value);
        break;
    case PORT_MEMORY_MAP:
        z80_port_sets_latch(&c->base.cpu, &c->map_latch);
        c->map_latch = value;
        p2000c_map_memory(c);
        break;
    case PORT_DISK_LATCH:
        write_disk_latch(c, value);
        break;
    case PORT_RAM_CARD:
        c->card_latch = value;
        p2000c_map_memory(c);
        break;
    default:
        break;
    }
}

static void write_port(void *context, uint16_t address, uint8_t value) {
    P2000C *c = context;
    const uint8_t port = (uint8_t)address;
    if (port <= PORT_DMA_LAST) {
        dma8257_write(&c->dma, port, value);
    } else if ((port & ~1) == PORT_SASI_DATA) {
        sasi_write_data(&c->sasi, value);
    } else if ((port & ~1) == PORT_SASI_CONTROL) {
        sasi_write_control(&c->sasi, value);
    } else if ((port & ~7) == PORT_CTC1) {
        ctc_write(ctc_at(c, port), port % CTC_CHANNELS, value);
        pass_on_ctc_outputs(c);
    } else if ((port & ~3) == PORT_SIO) {
        write_sio(c, port, value);
    } else if ((port & ~15) == PORT_COPOWER) {
        copower_link_write_port(&c->copower, port, value);
    } else {
        write_single_port(c, port, value);
    }
}

// Assembly and reset

static void fit_chips(P2000C *c, MediaTiming timing) {
    Scheduler *clock = &c->base.scheduler;
    daisy_init(&c->daisy, &c->base.cpu.int_line);
    // The order is a guess. The Philips tick handler enables interrupts at once, and the command
    // processor's stack has no room for the DMA interrupt on top of it, so the tick comes first.
    ctc_init(&c->ctc2, clock, &c->daisy);
    ctc_init(&c->ctc1, clock, &c->daisy);
    sio_init(&c->sio, clock, &c->daisy,
             (SioPins[]){[SIO_A] = {c, comms_sent, comms_pins_changed},
                         [SIO_B] = {c, terminal_sent, terminal_pins_changed}});
    event_init(&c->base.lines[LINE_SERIAL].arrival, comms_arrive, c);
    usart8251_init(&c->printer, clock, (Usart8251Pins){c, printer_sent});
    dma8257_init(&c->dma, clock,
                 (Dma8257Pins){.context = c,
                               .requesting = dma_requesting,
                               .read_device = dma_read_device,
                               .write_device = dma_write_device,
                               .read_memory = master_read,
                               .write_memory = master_write,
                               .terminal_count = dma_terminal_count});
    upd765_init(&c->fdc, (Upd765Wiring){.scheduler = clock,
                                        .clock_hz = P2000C_CLOCK_HZ,
                                        .timing = timing,
                                        .ready_tied_active = true,
                                        .interrupt = fdc_interrupt,
                                        .request = dma_requested,
                                        .context = c});
    sasi_init(&c->sasi, (SasiWiring){.scheduler = clock,
                                     .clock_hz = P2000C_CLOCK_HZ,
                                     .timing = timing,
                                     .request = dma_requested,
                                     .context = c});
    fdc_interrupt(c, false);

    const PulseTrain full_rate = pulse_train_from(0, BAUD_CLOCK_PARTS);
    const PulseTrain half_rate = pulse_train_divide(full_rate, 2, 2);
    ctc_set_clock(&c->ctc1, CTC1_TERMINAL_BAUD, half_rate);
    ctc_set_clock(&c->ctc1, CTC1_COMMS_BAUD, full_rate);
    ctc_set_clock(&c->ctc1, CTC1_PRINTER_BAUD, half_rate);
    ctc_set_clock(&c->ctc2, CTC2_TICK_PRESCALER, full_rate);
}

bool p2000c_init(Machine *machine) {
    P2000C *c = (P2000C *)machine;
    const MachineOptions *options = blueprint_options(machine->blueprint);
    Scheduler *clock = &machine->scheduler;
    z80_init(&machine->cpu, clock,
             (Z80Bus){c, read_port, write_port, acknowledge, saw_reti, NULL, NULL});
    z80_map_read(&machine->cpu, 0, sizeof c->ram, c->ram);
    z80_map_write(&machine->cpu, 0, sizeof c->ram, c->ram);
    fit_chips(c, options->media_timing);
    c->card = options->ram_card ? calloc(CARD_BANKS, CARD_BANK_SIZE) : NULL;
    return (c->card != NULL || !options->ram_card) &&
           terminal_link_init(&c->terminal, clock, &c->sio.channels[SIO_B], &machine->keys) &&
           copower_link_init(&c->copower, options->copower_kb, options->fpu,
                             (CopowerWiring){&machine->cpu, &c->ctc2, CTC2_COPOWER, &c->map_latch,
                                             &c->card_latch});
}

void p2000c_destroy(Machine *machine) {
    P2000C *c = (P2000C *)machine;
    copower_idle_destroy(&c->idle);
    copower_link_destroy(&c->copower);
    terminal_link_destroy(&c->terminal);
    free(c->card);
}

void p2000c_reset(Machine *machine) {
    P2000C *c = (P2000C *)machine;
    c->map_latch = c->card_latch = 0;
    c->comms_dma_requested = false;
    p2000c_map_memory(c);
    dma8257_reset(&c->dma);
    ctc_reset(&c->ctc1);
    ctc_reset(&c->ctc2);
    sio_reset(&c->sio);
    usart8251_reset(&c->printer);
    pass_on_ctc_outputs(c);
    write_disk_latch(c, 0);
    sasi_reset(&c->sasi);
    copower_link_reset(&c->copower);
    terminal_link_reset(&c->terminal);
    daisy_reset(&c->daisy);
}
