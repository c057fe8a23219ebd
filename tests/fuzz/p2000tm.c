// Any program on a P2000T or M with all their devices. random_guest.h has the input.
#include "tests/fuzz/random_guest.h"

enum { EXTENDED = 2, LATER_BOARDS = 4 };

enum {
    KEYBOARD = 0x00,
    OUTPUT = 0x10,
    INPUT = 0x20,
    SCROLL = 0x30,
    SERIAL = 0x40,
    BEEPER = 0x50,
    MODEM = 0x60,
    VIDEO_CONTROL = 0x70,
    CTC = 0x88,
    FDC_STATUS = 0x8C,
    FDC_DATA = 0x8D,
    LATCH = 0x90,
    BANK = 0x94,
    VIDEO = 0x5000,
    ATTRIBUTES = 0x5800,
};

#define TRANSFER(step, count, ...)                                                                 \
    OUT_LIST(FDC_DATA, __VA_ARGS__), OUT(LATCH, 0x0D), STEP_POLL, LATCH, 1, step, FDC_DATA, count, \
        OUT(LATCH, 0x0E), OUT(LATCH, 0x0C), STEP_POLL, FDC_STATUS, 0x40, STEP_IN_BLOCK, FDC_DATA,  \
        7

static MachineOptions t_options(unsigned hardware) {
    MachineOptions result = options_defaults();
    const bool later = hardware & LATER_BOARDS;
    result.model = MODEL_T;
    result.media[SLOT_TAPE] = MEDIUM_BLANK;
    result.media[SLOT_FLOPPY1] = hardware & EXTENDED ? MEDIUM_BLANK : NULL;
    result.ram_kb = !later ? 48 : hardware & EXTENDED ? 2096 : 16;
    result.eighty_columns = result.cpm_unit = later;
    result.serial_cartridge = later ? SERIAL_VIEWDATA : SERIAL_V24;
    result.national = hardware % (NATIONAL_SWEDISH + 1);
    result.baud = 9600;
    return result;
}

static MachineOptions m_options(unsigned hardware) {
    MachineOptions result = t_options(hardware);
    result.model = MODEL_M;
    result.eighty_columns = false;
    return result;
}

static void run_t(Input input) {
    static GuestKind kind = {.options = t_options};
    random_guest_run(&kind, input);
}

static void run_m(Input input) {
    static GuestKind kind = {.options = m_options};
    random_guest_run(&kind, input);
}

static void seed(Seeds *seeds) {
    random_guest_seed_common(seeds);
    SEED_STEPS(seeds, STORE(VIDEO, 0x0D, 0x01, 'A', 0x1D, 0x12, 0x1E, 0x7F, 0x1A, 0x08, 0x9B, 0x18),
               STORE(ATTRIBUTES, 1, 2, 4, 8), OUT(SCROLL, 1), OUT(KEYBOARD, 1),
               OUT(VIDEO_CONTROL, 2), OUT_LIST(BEEPER, 1, 0, 1), OUT(OUTPUT, 0x40), STEP_INTERRUPTS,
               STEP_DELAY, 0, OUT(OUTPUT, 0), STEP_IN, KEYBOARD + 4, OUT(BANK, 0x81),
               OUT(BANK + 1, 1));
    SEED_STEPS(seeds, OUT(LATCH, 0x0C), OUT_LIST(CTC, 0, 0xD5, 1), OUT_LIST(CTC + 3, 0xD5, 1),
               STEP_INTERRUPTS, OUT_LIST(FDC_DATA, 3, 0xFF, 2, 7, 1), STEP_DELAY, 20,
               OUT(FDC_DATA, 8), STEP_IN_BLOCK, FDC_DATA, 2,
               TRANSFER(STEP_OUT_BLOCK, 0, 0x45, 1, 1, 0, 1, 1, 2, 0x0E, 0xFF),
               TRANSFER(STEP_IN_BLOCK, 0, 0x46, 1, 1, 0, 1, 1, 2, 0x0E, 0xFF));
    SEED_STEPS(seeds, OUT(OUTPUT, 0x0A), STEP_DELAY, 4, OUT(OUTPUT, 0x0B), STEP_DELAY, 8,
               OUT(OUTPUT, 0x0A), STEP_DELAY, 0, OUT(OUTPUT, 0x04), STEP_POLL, INPUT, 0x40,
               OUT(OUTPUT, 0x08), STEP_IN_BLOCK, INPUT, 0, OUT(OUTPUT, 0x80), STEP_DELAY, 40,
               OUT(OUTPUT, 0), OUT_LIST(SERIAL + 1, 0x4E, 0x27), OUT(MODEM, 0x40), OUT(SERIAL, 'a'),
               STEP_POLL, SERIAL + 1, 2, STEP_IN, SERIAL, OUT(INPUT, 0x80));
    SEED_STEPS(seeds, OUT(LATCH, 0x0C), STORE(GUEST_BUFFER, 1, 0, 1, 1, 1, 0, 2, 1),
               TRANSFER(STEP_OUT_BLOCK, 8, 0x4D, 1, 1, 2, 0x32, 0xE5), STEP_CODE, 6, 0xFD, 0x34, 1,
               0xED, 0x56, 0xFB);
}

const FuzzTarget fuzz_p2000t = {"p2000t", GUEST_LONGEST_INPUT, 40, seed, run_t};
const FuzzTarget fuzz_p2000m = {"p2000m", GUEST_LONGEST_INPUT, 40, seed, run_m};
