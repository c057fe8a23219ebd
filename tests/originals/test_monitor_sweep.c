// Starts every cartridge and every tape under Philips' monitor and under ours, presses a few keys,
// and compares the screens after each step.
//
// Each step is filmed, a frame a field, from the moment the cartridge starts or the tape stops. Two
// films match if each has the frame that the other shows near its end, which allows for blinking
// and for a small lead. A program that uses chance never matches, even under one monitor. So after
// a mismatch it runs a few more times under Philips' monitor with other seeds, and ours must be
// about as close to those runs as they are to each other. Where they all match, one wrong cell is a
// failure.
#include "machine/firmware/firmware.h"
#include "machine/media/cartridge.h"
#include "machine/model.h"
#include "protocol/bounds.h"
#include "tests/support/guest.h"
#include "tests/support/test.h"

#include <ftw.h>
#include <limits.h>
#include <string.h>
#include <strings.h>

static const char *const step_keys[] = {"", "j", " ", "1\\r", "\\r"};

enum {
    STEPS = ARRAY_LENGTH(step_keys),
    FILM_FIELDS = 150,
    KEY_FIELD = 135,
    LONGEST_STEP_FIELDS = 150 * 50, // a whole side, and more
    CONTROL_RUNS = 4,
    CHANCE_MARGIN = 2,
    FIELD_CYCLES = 50000,
    CARTRIDGE_ADDRESS = 0x1000,
    FIELD_COUNT_ADDRESS = 0x6010,
    SPARE_ADDRESS = 0x605A,
};

typedef struct {
    const char *model;
    const char *cartridge;
    const char *drive; // an option, and its value
    const char *medium;
} Setup;

typedef struct {
    int count;
    int key; // the frame that was showing at KEY_FIELD
    Screen frames[FILM_FIELDS];
} Film;

typedef struct {
    Film steps[STEPS];
} Run;

typedef enum { SAME, SAME_BUT_FOR_CHANCE, DIFFERENT, VERDICTS } Verdict;

static const char *philips_monitor(void) {
    return PHILIPS_MONITOR;
}

// With its first byte at `spoiled` made a RET, unless that is 0.
static const char *our_monitor(uint16_t spoiled) {
    Error error;
    const FirmwareFile *rom = firmware_require("p2000t/monitor.rom", &error);
    require_ok(rom != NULL, error);
    Buffer copy = {0};
    buffer_append(&copy, rom->bytes, rom->size);
    require(!copy.failed);
    if (spoiled != 0) {
        copy.bytes[spoiled] = 0xC9;
    }
    const char *path = scratch_file(text_of("%04X.rom", spoiled), copy.bytes, copy.size);
    buffer_free(&copy);
    return path;
}

// Filming

static bool is_in_monitor(const Machine *machine) {
    return machine->cpu.registers.pc < CARTRIDGE_ADDRESS;
}

static bool has_counted_fields(const Machine *machine) {
    const Z80 *cpu = &machine->cpu;
    return (z80_peek(cpu, FIELD_COUNT_ADDRESS) | z80_peek(cpu, FIELD_COUNT_ADDRESS + 1)) != 0;
}

static bool is_starting(const Machine *machine) {
    return is_in_monitor(machine) && !has_counted_fields(machine);
}

static bool is_stopping_tape(const Machine *machine) {
    return is_in_monitor(machine) && !machine->cpu.registers.iff1 && !machine_wants_haste(machine);
}

// The monitors take different times over both, and neither belongs in a film.
static void run_while(Machine *machine, bool (*condition)(const Machine *)) {
    for (int ms = 0; ms < 5000 && condition(machine); ms++) {
        machine_run(machine, machine_clock_hz(machine) / 1000);
    }
}

// The mark is in a byte that nothing uses, and is gone after a reset.
static void finish_starting(Machine *machine) {
    run_while(machine, is_starting);
    z80_poke(&machine->cpu, SPARE_ADDRESS, 1);
}

static bool has_reset(const Machine *machine) {
    return is_starting(machine) && z80_peek(&machine->cpu, SPARE_ADDRESS) == 0;
}

// Programs take their chance from the field count, the refresh register and the moment of a key.
static void reseed(Machine *machine, Random *random) {
    if (random != NULL) {
        machine->cpu.registers.r = (uint8_t)random_below(random, 128);
        z80_poke(&machine->cpu, FIELD_COUNT_ADDRESS, (uint8_t)random_next(random));
        machine_run(machine, random_below(random, FIELD_CYCLES * 2));
    }
}

// Runs until the tape has been still for a whole film. A reset is all that its step has to show.
static void film_step(Guest *guest, Random *random, Film *film) {
    Machine *machine = guest->machine;
    uint32_t revision = 0;
    int still = 0;
    for (int field = 0; field < LONGEST_STEP_FIELDS && still < FILM_FIELDS; field++) {
        guest_run(guest, 0.02);
        if (has_reset(machine)) {
            finish_starting(machine);
            still = 0;
            break;
        }
        if (machine_wants_haste(machine)) {
            still = 0;
            continue;
        }
        if (still == 0 && field > 0) {
            run_while(machine, is_stopping_tape);
            reseed(machine, random);
        }
        film->count = still == 0 ? 0 : film->count;
        if (still == 0 || machine_screen_revision(machine) != revision) {
            revision = machine_screen_revision(machine);
            machine_read_screen(machine, &film->frames[film->count++]);
        }
        film->key = ++still <= KEY_FIELD ? film->count - 1 : film->key;
    }
    if (still == 0) {
        screen_clear(&film->frames[0], 0, 0);
        film->count = 1;
        film->key = 0;
    }
}

// Without `random`, the machine is left to itself.
static void film_run(const Setup *setup, const char *monitor, Random *random, Run *run) {
    Guest *guest = GUEST("--model", setup->model, "--rom", monitor, "--cartridge", setup->cartridge,
                         setup->drive, setup->medium);
    finish_starting(guest->machine);
    for (int step = 0; step < STEPS; step++) {
        reseed(guest->machine, random);
        guest_type(guest, step_keys[step]);
        film_step(guest, random, &run->steps[step]);
    }
    guest_stop(guest);
}

// Comparing

static bool same_cell(const Screen *a, const Screen *b, int row, int column) {
    return memcmp(&a->cells[row][column], &b->cells[row][column], sizeof(ScreenCell)) == 0;
}

// The screen may have been caught while it changed from one frame to the next.
static int cells_apart(const Screen *screen, const Screen *frame, const Screen *next) {
    if (screen->rows != frame->rows || screen->columns != frame->columns) {
        return SCREEN_MAX_ROWS * SCREEN_MAX_COLUMNS;
    }
    int count = 0;
    for (int row = 0; row < screen->rows; row++) {
        for (int column = 0; column < screen->columns; column++) {
            count +=
                !same_cell(screen, frame, row, column) && !same_cell(screen, next, row, column);
        }
    }
    return count;
}

static const Screen *key_frame(const Film *film) {
    return &film->frames[film->key];
}

static int nearest_frame(const Film *film, const Screen *screen) {
    int nearest = INT_MAX;
    for (int i = film->count - 1; i >= 0 && nearest > 0; i--) {
        const Screen *next = &film->frames[smaller(i + 1, film->count - 1)];
        nearest = smaller(nearest, cells_apart(screen, &film->frames[i], next));
    }
    return nearest;
}

// Both ways, so that a program that hangs on a screen which the other only passes is no match.
static int films_apart(const Film *a, const Film *b) {
    return larger(nearest_frame(a, key_frame(b)), nearest_frame(b, key_frame(a)));
}

// The first step at which ours is further off than chance explains, or STEPS.
static int first_unexplained(const int *apart, const int *chance) {
    int step = 0;
    while (step < STEPS && apart[step] <= CHANCE_MARGIN * chance[step]) {
        step++;
    }
    return step;
}

static void show_frame(const char *title, const Film *film) {
    Buffer text = {0};
    screen_append_text(key_frame(film), &text);
    print_message("--- %s\n%s", title, buffer_text(&text));
    buffer_free(&text);
}

static Verdict compare(const Setup *setup, const char *monitor, bool show) {
    static Run theirs;
    static Run ours;
    static Run control;
    film_run(setup, philips_monitor(), NULL, &theirs);
    film_run(setup, monitor, NULL, &ours);
    int apart[STEPS];
    int chance[STEPS] = {0};
    for (int step = 0; step < STEPS; step++) {
        apart[step] = films_apart(&theirs.steps[step], &ours.steps[step]);
    }
    for (uint64_t seed = 1;; seed++) {
        const int wrong = first_unexplained(apart, chance);
        if (wrong == STEPS) {
            return seed == 1 ? SAME : SAME_BUT_FOR_CHANCE;
        }
        if (seed > CONTROL_RUNS) {
            if (show) {
                print_message("%s on the %s with %s: %d cells differ at step %d, %d by chance\n",
                              setup->cartridge, setup->model, setup->medium, apart[wrong], wrong,
                              chance[wrong]);
                show_frame("Philips' monitor", &theirs.steps[wrong]);
                show_frame("ours", &ours.steps[wrong]);
            }
            return DIFFERENT;
        }
        film_run(setup, philips_monitor(), &(Random){seed}, &control);
        for (int step = 0; step < STEPS; step++) {
            const Film *film = &control.steps[step];
            chance[step] = larger(chance[step], films_apart(&theirs.steps[step], film));
            apart[step] = smaller(apart[step], films_apart(&ours.steps[step], film));
        }
    }
}

// The sweeps

static int tally[VERDICTS]; // nftw passes no context

static bool has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot != NULL && strcasecmp(dot, extension) == 0;
}

static Setup tape_setup(const char *path) {
    return (Setup){"t", PHILIPS_BASIC, "--tape", path};
}

static int try_file(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    static const char *monitor;
    monitor = monitor != NULL ? monitor : our_monitor(0);
    Cartridge cartridge;
    Error error;
    if (has_extension(path, ".cas")) {
        const Setup setup = tape_setup(path);
        tally[compare(&setup, monitor, true)]++;
    } else if (has_extension(path, ".bin") && cartridge_load(&cartridge, path, &error) &&
               cartridge_signature_is_valid(cartridge.bytes[0])) {
        tally[compare(&(Setup){"t", path, "--tape", "none"}, monitor, true)]++;
        tally[compare(&(Setup){"m", path, "--floppy1", "none"}, monitor, true)]++;
    }
    return 0;
}

static void sweep(const char *folder, int fewest, int percent_different) {
    memset(tally, 0, sizeof tally);
    assert_int_equal(nftw(original_path(folder), try_file, 8, FTW_PHYS), 0);
    const int total = tally[SAME] + tally[SAME_BUT_FOR_CHANCE] + tally[DIFFERENT];
    print_message("%s: %d the same, %d the same but for chance, %d different\n", folder,
                  tally[SAME], tally[SAME_BUT_FOR_CHANCE], tally[DIFFERENT]);
    assert_true(total >= fewest);
    assert_true(tally[DIFFERENT] * 100 <= total * percent_different);
}

TEST(cartridges_show_the_same_on_both_monitors) {
    sweep("software/cartridges", 80, 2);
}

TEST(tapes_show_the_same_on_both_monitors) {
    sweep("software/cassettes", 397, 4);
}

TEST(the_comparison_notices_a_broken_entry) {
    static const struct {
        const char *cartridge;
        uint16_t entry;
    } cases[] = {
        {"BASICNL1.1", 0x0026},
        {"familiegeheugen 4", 0x0431},
        {"games/Tetris", 0x0038},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        const char *path = original_path(text_of("software/cartridges/%s.bin", cases[i].cartridge));
        const Setup setup = {"t", path, "--tape", "none"};
        assert_int_not_equal(compare(&setup, our_monitor(0), true), DIFFERENT);
        if (compare(&setup, our_monitor(cases[i].entry), false) != DIFFERENT) {
            fail_msg("%s passed without %04X", cases[i].cartridge, cases[i].entry);
        }
    }
}

int main(void) {
    skip_without_originals();
#ifdef __SANITIZE_ADDRESS__
    skip_program("a thousand runs take too long under the sanitizers");
#endif
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_comparison_notices_a_broken_entry),
        cmocka_unit_test(cartridges_show_the_same_on_both_monitors),
        cmocka_unit_test(tapes_show_the_same_on_both_monitors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
