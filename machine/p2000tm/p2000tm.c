// The wiring of the P2000T and P2000M: port decoding, the field pulse, both interrupt schemes and
// the printer socket. docs/p2000tm.md has the port map.
#include "machine/p2000tm/p2000tm.h"

// Below 80, each port answers at sixteen addresses.
enum {
    PORT_GROUP = 0xF0,
    PORT_KEYBOARD = 0x00, // out: the 80-column board
    PORT_OUTPUT = 0x10,
    PORT_INPUT = 0x20, // out: the CP/M unit
    PORT_SCROLL = 0x30,
    PORT_SLOT2_USART = 0x40,
    PORT_BEEPER = 0x50,
    PORT_SLOT2_CONTROL = 0x60,
    PORT_DISA = 0x70, // in: the 80-column board
    PORT_BANK = 0x94,
    PORT_MIDDLE_BANK = 0x95,
};

enum { OUTPUT_MOTOR = CASSETTE_FORWARD | CASSETTE_REVERSE };
enum { OUTPUT_KBIEN = 0x40, OUTPUT_PRINTER_SPACE = 0x80 };
enum { INPUT_MARK = 0x01, INPUT_NOT_READY = 0x02, INPUT_DAISY_WHEEL = 0x04 };
enum { DISA_ON = 0x02 };

enum {
    MONITOR_KEY_COUNT = 0x600C, // part of the monitor's published interface
    FLOATING_BUS = 0xFF,
    PRINTER_SPARE_BYTES = 16, // for software that looks at READY only now and then
    PRINTER_INPUT_BAUD = 1200,
    TAPE_SETTLING_CYCLES =
        P2000TM_CLOCK_HZ, // the monitor goes on watching a tape that it has stopped
    // A tone after a silence rings the viewer's bell, so a tune rings it once.
    TONE_EDGES = 16,
    SILENCE_CYCLES = P2000TM_CLOCK_HZ / 4,
};

// The field pulse and interrupts

static void end_field(void *context) {
    P2000TM *t = context;
    scheduler_at(&t->base.scheduler, &t->field, t->field.due + p2000tm_field_cycles(t));
    video_look(&t->video);
    cassette_catch_up(&t->cassette);
    const unsigned unread =
        t->memory.remapped ? 0 : t->memory.system[MONITOR_KEY_COUNT - SYSTEM_RAM_BASE];
    keyboard_field(&t->keyboard, t->base.scheduler.now, unread, t->memory.video);
    if (t->has_extension_board) {
        extension_board_field_pulse(&t->extension);
    } else if ((t->output_latch & OUTPUT_KBIEN) != 0) {
        t->base.cpu.int_line = true;
    }
}

static uint8_t acknowledge(void *context) {
    P2000TM *t = context;
    if (t->has_extension_board) {
        return daisy_acknowledge(&t->extension.daisy);
    }
    t->base.cpu.int_line = false;
    return FLOATING_BUS;
}

static void saw_reti(void *context) {
    P2000TM *t = context;
    if (t->has_extension_board) {
        daisy_saw_reti(&t->extension.daisy);
    }
}

static uint32_t wait_states(void *context) {
    const P2000TM *t = context;
    return video_wait_states(&t->video);
}

static uint32_t cycles_without_waits(void *context) {
    const P2000TM *t = context;
    return video_cycles_without_waits(&t->video);
}

// The printer socket: pin 3 is data out, pin 2 data in, pin 20 READY

static void printed(void *context, uint8_t byte, bool framing_error) {
    P2000TM *t = context;
    if (!framing_error) {
        line_send(&t->base.lines[LINE_PRINTER], byte);
    }
}

static bool pin_3_is_mark(const P2000TM *t) {
    return (t->output_latch & OUTPUT_PRINTER_SPACE) == 0;
}

static uint64_t printer_input_bit_cycles(const P2000TM *t) {
    const uint16_t baud = t->base.lines[LINE_PRINTER].inputs.baud_to_guest;
    return P2000TM_CLOCK_HZ / (baud != 0 ? baud : PRINTER_INPUT_BAUD);
}

// An open input reads as mark, which on pin 20 is "not ready". The tape routines watch the same
// port, but not for characters.
static uint8_t read_printer_socket(P2000TM *t) {
    Line *printer = &t->base.lines[LINE_PRINTER];
    bool mark = true;
    bool ready = false;
    switch (t->plug) {
    case PLUG_NONE:
        mark = (t->output_latch & OUTPUT_MOTOR) != 0 ||
               bit_sender_look(&t->printer_input, &printer->to_guest, printer_input_bit_cycles(t),
                               t->base.scheduler.now);
        ready = printer->connected && printer->inputs.clear_to_send &&
                byte_queue_room(&printer->from_guest) > PRINTER_SPARE_BYTES;
        break;
    case PLUG_LOOP_BACK:
        mark = usart8251_txd(&t->slot2.usart);
        ready = usart8251_dtr(&t->slot2.usart);
        break;
    case PLUG_PINS_3_2:
        mark = pin_3_is_mark(t);
        break;
    case PLUG_PINS_3_20:
        ready = !pin_3_is_mark(t);
        break;
    }
    return (uint8_t)((mark ? INPUT_MARK : 0) | (ready ? 0 : INPUT_NOT_READY) | INPUT_DAISY_WHEEL);
}

void p2000tm_set_plug(Machine *machine, TestPlug plug) {
    P2000TM *t = (P2000TM *)machine;
    t->plug = plug;
    t->slot2.looped_back = plug == PLUG_LOOP_BACK;
}

void p2000tm_lines_changed(Machine *machine) {
    P2000TM *t = (P2000TM *)machine;
    const uint16_t baud = machine->lines[LINE_PRINTER].inputs.baud_from_guest;
    bit_receiver_set_format(&t->printer, baud != 0 ? P2000TM_CLOCK_HZ / baud : 0, 8);
    serial_cartridge_line_changed(&t->slot2);
}

LineReceiver p2000tm_receiver(const Machine *machine, MachineLine line) {
    const P2000TM *t = (const P2000TM *)machine;
    if (line == LINE_PRINTER) {
        return (LineReceiver){printer_input_bit_cycles(t),
                              bit_sender_is_busy(&t->printer_input, machine->scheduler.now)};
    }
    const Usart8251 *usart = &t->slot2.usart;
    return (LineReceiver){usart8251_receive_bit_cycles(usart), usart8251_has_unread(usart)};
}

// Ports

static uint8_t read_input_port(P2000TM *t) {
    const uint8_t tape = cassette_status(&t->cassette);
    const bool input_is_still = byte_queue_size(&t->base.lines[LINE_PRINTER].to_guest) == 0 &&
                                !bit_sender_is_busy(&t->printer_input, t->base.scheduler.now);
    if (t->plug == PLUG_NONE && !cassette_is_moving(&t->cassette) && input_is_still) {
        z80_port_access_repeats(&t->base.cpu);
    }
    return read_printer_socket(t) | tape;
}

static uint8_t read_keyboard(P2000TM *t, uint8_t port) {
    bool repeats;
    const uint8_t keys = keyboard_read(&t->keyboard, port, (t->output_latch & OUTPUT_KBIEN) != 0,
                                       t->base.scheduler.now, &repeats);
    if (repeats) {
        z80_port_access_repeats(&t->base.cpu);
    }
    return keys;
}

static void write_output_latch(P2000TM *t, uint8_t value) {
    // While a character is under way, the receiver takes its clock from every write.
    if (((t->output_latch ^ value) & ~OUTPUT_KBIEN) == 0 && !cassette_is_moving(&t->cassette) &&
        t->plug == PLUG_NONE && !t->printer.receiving) {
        z80_port_sets_latch(&t->base.cpu, &t->output_latch);
    }
    if ((t->output_latch & ~value & OUTPUT_MOTOR) != 0) {
        t->printer_input.held_until = t->base.scheduler.now + TAPE_SETTLING_CYCLES;
    }
    t->output_latch = value;
    cassette_control(&t->cassette, value);
    if ((value & OUTPUT_KBIEN) == 0 && !t->has_extension_board) {
        t->base.cpu.int_line = false;
    }
    if (t->plug == PLUG_NONE) {
        bit_receiver_drive(&t->printer, pin_3_is_mark(t));
    } else if (t->plug == PLUG_LOOP_BACK) {
        bit_receiver_drive(&t->slot2.rxd, pin_3_is_mark(t));
    }
}

static void drive_beeper(P2000TM *t, bool level) {
    const uint64_t now = t->base.scheduler.now;
    if (level == t->beeper) {
        z80_port_access_repeats(&t->base.cpu);
        return;
    }
    t->beeper = level;
    BeeperEdges *listener = t->base.listener;
    if (listener != NULL && listener->count < BEEPER_MOST_EDGES) {
        listener->cycles[listener->count++] = now;
    }
    t->beeper_edges = now - t->last_beeper_edge > SILENCE_CYCLES ? 1 : t->beeper_edges + 1;
    t->last_beeper_edge = now;
    t->bells += t->beeper_edges == TONE_EDGES;
}

static bool is_extension_port(const P2000TM *t, uint8_t port) {
    return t->has_extension_board && port >= EXTENSION_FIRST_PORT && port <= EXTENSION_LAST_PORT;
}

static uint8_t read_port(void *context, uint16_t address) {
    P2000TM *t = context;
    const uint8_t port = (uint8_t)address;
    switch (port & PORT_GROUP) {
    case PORT_KEYBOARD:
        return read_keyboard(t, port);
    case PORT_INPUT:
        return read_input_port(t);
    case PORT_SLOT2_USART:
    case PORT_SLOT2_CONTROL:
        if (serial_cartridge_read_repeats(&t->slot2, port)) {
            z80_port_access_repeats(&t->base.cpu);
        }
        return serial_cartridge_read(&t->slot2, port);
    case PORT_DISA:
        z80_port_access_repeats(&t->base.cpu);
        return t->options->eighty_columns ? t->video.registers.eighty_columns : FLOATING_BUS;
    default:
        if (is_extension_port(t, port)) {
            return extension_board_read(&t->extension, port);
        }
        z80_port_access_repeats(&t->base.cpu);
        return port == PORT_BANK ? memory_map_read_bank(&t->memory) : FLOATING_BUS;
    }
}

static void write_port(void *context, uint16_t address, uint8_t value) {
    P2000TM *t = context;
    const uint8_t port = (uint8_t)address;
    switch (port & PORT_GROUP) {
    case PORT_KEYBOARD:
        t->video.registers.eighty_columns = t->options->eighty_columns && (value & 1) != 0;
        break;
    case PORT_OUTPUT:
        write_output_latch(t, value);
        break;
    case PORT_INPUT:
        memory_map_write_cpm_unit(&t->memory, value);
        break;
    case PORT_SCROLL:
        z80_port_sets_latch(&t->base.cpu, &t->video.registers.scroll);
        t->video.registers.scroll = value;
        break;
    case PORT_SLOT2_USART:
    case PORT_SLOT2_CONTROL:
        serial_cartridge_write(&t->slot2, port, value);
        break;
    case PORT_BEEPER:
        drive_beeper(t, (value & 1) != 0);
        break;
    case PORT_DISA:
        t->video.registers.processor_first = (value & DISA_ON) != 0;
        break;
    default:
        if (is_extension_port(t, port)) {
            extension_board_write(&t->extension, port, value);
        } else if (port == PORT_BANK) {
            z80_port_sets_latch(&t->base.cpu, &t->memory.bank_latch);
            memory_map_write_bank(&t->memory, value);
        } else if (port == PORT_MIDDLE_BANK) {
            memory_map_write_middle(&t->memory, value);
        }
    }
}

// Assembly and reset

bool p2000tm_init(Machine *machine) {
    P2000TM *t = (P2000TM *)machine;
    Scheduler *clock = &machine->scheduler;
    t->options = blueprint_options(machine->blueprint);
    z80_init(&machine->cpu, clock,
             (Z80Bus){t, read_port, write_port, acknowledge, saw_reti, wait_states,
                      cycles_without_waits});
    video_init(&t->video, t->memory.video, clock, t->options);
    cassette_init(&t->cassette, clock);
    bit_receiver_init(&t->printer, clock, (BitReceiverPins){t, printed});
    serial_cartridge_init(&t->slot2, clock, &machine->lines[LINE_SERIAL], t->options);
    p2000tm_set_plug(machine, t->options->plug);
    t->has_extension_board = options_name_a_floppy(t->options);
    if (t->has_extension_board) {
        extension_board_init(&t->extension, &machine->cpu, t->options->media_timing);
    }
    event_init(&t->field, end_field, t);
    scheduler_at(clock, &t->field, p2000tm_field_cycles(t));
    return memory_map_init(&t->memory, &machine->cpu, machine->blueprint);
}

void p2000tm_destroy(Machine *machine) {
    memory_map_destroy(&((P2000TM *)machine)->memory);
}

void p2000tm_reset(Machine *machine) {
    P2000TM *t = (P2000TM *)machine;
    memory_map_reset(&t->memory);
    t->video.registers = (VideoRegisters){0};
    keyboard_init(&t->keyboard, &machine->keys);
    write_output_latch(t, 0);
    serial_cartridge_reset(&t->slot2);
    if (t->has_extension_board) {
        extension_board_reset(&t->extension);
    }
}
