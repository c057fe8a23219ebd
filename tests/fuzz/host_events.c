#include "tests/fuzz/host_events.h"

#include "machine/line_signals.h"
#include "terminal/tiles/tiles.h"
#include "tests/fuzz/viewers.h"
#include "tests/support/relay.h"

enum { CYCLES_IN_A_STEP = 128, CYCLES_IN_A_WAIT = 4096, CYCLES_AFTER_RESTORING = 20000 };

static void look(Machine *machine, uint8_t choices) {
    static Screen screen;
    const uint8_t setup[] = {choices, SCREEN_MAX_COLUMNS, SCREEN_MAX_ROWS};
    Viewers *viewers = viewers_open(&(Input){setup, sizeof setup});
    machine_screen_revision(machine);
    machine_read_screen(machine, &screen);
    viewers_show(viewers, &screen, machine_board(machine));
    viewers_close(viewers);
}

static void draw(const Machine *machine) {
    static Screen screen;
    static Picture picture;
    static Picture dark;
    static Tiles tiles;
    Buffer records = {0};
    machine_read_screen(machine, &screen);
    machine_draw_picture(machine, &picture);
    machine_draw_flash(machine, true, &dark);
    tiles_forget(&tiles);
    require(tiles_update(&tiles, &screen, &picture, &dark, (FlashRate){0}, &records));
    buffer_free(&records);
}

static void set_signals(Machine *machine, MachineLine line, uint8_t value) {
    static const uint16_t rates[] = {0, 45, 1200, 9600};
    const uint16_t baud = rates[value >> 6];
    machine_set_line_inputs(
        machine, line,
        (LineInputs){value & 2, value & 4, value & 8, value & 16, value & 32, baud, baud});
    machine_line_outputs(machine, line);
    machine_line_baud(machine, line);
}

// Takes the medium out or puts a new one in, moves its tab, or turns the tape.
static void change_medium(Guest *guest, MediaSlot slot, unsigned way) {
    Medium *medium = machine_medium(guest->machine, slot);
    MediumImage *image = blueprint_image(guest->blueprint, slot);
    Error error;
    if (way == 0 && medium != NULL) {
        medium_set_write_protected(medium, !medium_write_protected(medium));
    } else if (way == 1) {
        check_outcome(machine_turn_tape(guest->machine, &error), &error);
    } else {
        medium = way == 2 && image != NULL ? medium_create(image, &error) : NULL;
        check_outcome(machine_swap_medium(guest->machine, slot, &medium, &error), &error);
        medium_destroy(medium);
    }
}

// Whatever a guest wrote is either refused or gives a file that opens. A hard disk is just blocks.
static void export(const Medium *medium) {
    Buffer file = {0};
    Error error;
    if (medium != NULL && medium_modified(medium) && medium_kind(medium) != MEDIUM_HARD_DISK &&
        medium_encode(medium, &file, &error)) {
        Medium *again = medium_decode(medium_kind(medium), &file, &error);
        require_ok(again != NULL, error);
        medium_destroy(again);
    }
    buffer_free(&file);
}

static void play(Guest *guest, HostEvent event, uint8_t value) {
    Machine *machine = guest->machine;
    const MachineLine line = value % LINE_COUNT;
    const Key key = value < 0xE0 ? value : KEY_UP + value - 0xE0;
    uint8_t bytes[UINT8_MAX];
    Error error;
    switch (event) {
    case HOST_WAITS:
        machine_run(machine, value * CYCLES_IN_A_WAIT);
        break;
    case HOST_TYPES:
        machine_type(machine, value < 0x80 ? key : KEY_RAW + (Key)value);
        break;
    case HOST_HOLDS_KEY:
        machine_type(machine,
                     key | (machine_cycles(machine) & CYCLES_IN_A_STEP ? KEY_RELEASE : KEY_PRESS));
        break;
    case HOST_SENDS:
        random_fill(&(Random){value}, bytes, value);
        machine_write_line(machine, line, bytes, value);
        break;
    case HOST_READS:
        if (machine_read_line(machine, line, bytes, value) == 0) {
            machine_discard_line_input(machine, line);
        }
        machine_take_drive_lights(machine);
        break;
    case HOST_SIGNALS:
        set_signals(machine, line, value);
        break;
    case HOST_CONNECTS:
        machine_connect_line(machine, line, value & LINE_COUNT);
        break;
    case HOST_LOOKS:
        look(machine, value);
        break;
    case HOST_DRAWS:
        draw(machine);
        break;
    case HOST_RESETS:
        machine_reset(machine);
        break;
    case HOST_CHANGES_MEDIUM:
        change_medium(guest, value % SLOT_COUNT, value / SLOT_COUNT % 4);
        break;
    case HOST_PLUGS:
        check_outcome(machine_set_plug(machine, value % (PLUG_PINS_3_20 + 1), &error), &error);
        break;
    case HOST_RESTORES: {
        Buffer snapshot = relay_once(guest, &(Random){value}, CYCLES_AFTER_RESTORING);
        buffer_free(&snapshot);
        break;
    }
    default:
        export(machine_medium(machine, value % SLOT_COUNT));
    }
}

Input host_events_take(Input *input) {
    return input_part(input, input_byte(input) % (MOST_HOST_EVENTS + 1) * HOST_EVENT_SIZE);
}

void host_events_play(Guest *guest, Input events, bool may_restore) {
    while (events.size > 0) {
        machine_run(guest->machine, input_byte(&events) * CYCLES_IN_A_STEP);
        const HostEvent event = input_byte(&events) % HOST_EVENT_COUNT;
        const uint8_t value = input_byte(&events);
        if (event != HOST_RESTORES || may_restore) {
            play(guest, event, value);
        }
    }
}
