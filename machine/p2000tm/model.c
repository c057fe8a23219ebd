// The P2000T and M as the host sees them: their keys, drives, screen and snapshot.
#include "machine/p2000tm/p2000tm.h"

static void keys_added(Machine *machine) {
    keyboard_key_added(&((P2000TM *)machine)->keyboard);
}

static bool is_typing(const Machine *machine) {
    return keyboard_is_typing(&((const P2000TM *)machine)->keyboard);
}

// A character that is on the printer port's wire passes by itself.
static void empty_receiver(Machine *machine, MachineLine line) {
    if (line == LINE_SERIAL) {
        usart8251_empty_receiver(&((P2000TM *)machine)->slot2.usart);
    }
}

static void medium_changed(Machine *machine, MediaSlot slot) {
    P2000TM *t = (P2000TM *)machine;
    if (slot == SLOT_TAPE) {
        cassette_insert(&t->cassette, machine->media[slot], machine->tape_side);
    } else {
        extension_board_insert(&t->extension, slot - SLOT_FLOPPY1, machine->media[slot]);
    }
}

static unsigned take_disk_lights(Machine *machine) {
    return extension_board_take_lights(&((P2000TM *)machine)->extension) << SLOT_FLOPPY1;
}

static bool tape_is_moving(const Machine *machine) {
    return cassette_is_moving(&((const P2000TM *)machine)->cassette);
}

static uint32_t screen_revision(Machine *machine) {
    P2000TM *t = (P2000TM *)machine;
    return video_revision(&t->video) + t->bells;
}

static void read_screen(const Machine *machine, Screen *screen) {
    const P2000TM *t = (const P2000TM *)machine;
    video_read_screen(&t->video, screen);
    screen->bells = t->bells;
}

static void draw_picture(const Machine *machine, bool dark, Picture *picture) {
    video_draw_picture(&((const P2000TM *)machine)->video, dark, picture);
}

static bool flash_is_dark(const Machine *machine) {
    return video_flash_is_dark(machine->scheduler.now /
                               p2000tm_field_cycles((const P2000TM *)machine));
}

static void observe_screen(Machine *machine, ScreenObserver observer) {
    ((P2000TM *)machine)->video.observer = observer;
}

static void snapshot(Machine *machine, Stream *stream) {
    P2000TM *t = (P2000TM *)machine;
    stream_begin(stream, "MAIN");
    stream_u8(stream, &t->output_latch);
    stream_enum(stream, &t->plug, PLUG_PINS_3_20);
    stream_bool(stream, &t->beeper);
    stream_u64(stream, &t->last_beeper_edge);
    stream_u32(stream, &t->beeper_edges);
    stream_u32(stream, &t->bells);
    scheduler_event_snapshot(&machine->scheduler, &t->field, stream);
    stream_end(stream);
    memory_map_snapshot(&t->memory, stream);
    video_snapshot(&t->video, stream);
    keyboard_snapshot(&t->keyboard, stream);
    cassette_snapshot(&t->cassette, stream);
    bit_receiver_snapshot(&t->printer, stream);
    serial_cartridge_snapshot(&t->slot2, stream);
    if (t->has_extension_board) {
        extension_board_snapshot(&t->extension, stream);
    }
    bit_sender_snapshot(&t->printer_input, stream);
    if (stream_loaded(stream)) {
        p2000tm_set_plug(machine, t->plug);
    }
}

#define MODEL(model_name)                                                                          \
    {                                                                                              \
        .name = (model_name), .struct_size = sizeof(P2000TM), .clock_hz = P2000TM_CLOCK_HZ,        \
        .built_in_rom = "p2000t/monitor.rom", .rom_size = MONITOR_SIZE, .init = p2000tm_init,      \
        .destroy = p2000tm_destroy, .reset = p2000tm_reset, .snapshot = snapshot,                  \
        .keys_added = keys_added, .is_typing = is_typing, .lines_changed = p2000tm_lines_changed,  \
        .medium_changed = medium_changed, .receiver = p2000tm_receiver,                            \
        .empty_receiver = empty_receiver, .tape_is_moving = tape_is_moving,                        \
        .set_plug = p2000tm_set_plug, .take_disk_lights = take_disk_lights,                        \
        .screen_revision = screen_revision, .read_screen = read_screen,                            \
        .draw_picture = draw_picture, .flash_is_dark = flash_is_dark,                              \
        .observe_screen = observe_screen,                                                          \
    }

const Model p2000t_model = MODEL("P2000T");
const Model p2000m_model = MODEL("P2000M");
