// Processor time for the same emulated time, on the Philips ROMs, beside the other emulators.
#include "tests/bench/bench.h"
#include "tests/bench/libretro_core.h"
#include "tests/bench/row.h"
#include "tests/machine/basic_kit.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

enum { P2000C_HZ = 4000000, MOST_ARGUMENTS = 48, TRIES = 3 };

// Long enough for a P2000T to load its tape at the true speed.
static const double START_UP_SECONDS = 30;

// One side's cost, and how far its guest got.
typedef struct {
    double processor_seconds;
    double progress;
} Effort;

typedef struct {
    const char *name;
    double target;  // how many times as fast ours is to be
    double seconds; // of emulated time, for the peer
    double stretch; // ours runs this many times as long, where it is too quick to time otherwise

    bool on_p2000t;
    const char *(*medium)(void); // the floppy or tape to start with, if any
    const char *dialogue[12];    // by turns a text to wait for and keys to type
    const char *second_floppy;   // goes in before the second keys

    const char *shows;                    // on both screens at the end
    double (*progress)(const char *text); // NULL for a guest that only waits
    double least_share;                   // of the peer's progress that ours must make
} Work;

static const char *system_floppy(void) {
    return original_path("p2000c-emulator/images/cpm/system.flp");
}

static const char *copower_floppy(void) {
    return original_path("p2000c-emulator/images/cpm/copower-boot.flp");
}

static const char *zexdoc_floppy(void) {
    Buffer bytes = read_file(system_floppy());
    const char *floppy = scratch_file("zexdoc.flp", bytes.bytes, bytes.size);
    buffer_free(&bytes);
    bytes = read_file(original_path("z80/roms/zexdoc.cim"));
    const char *program = scratch_file("ZEXDOC.COM", bytes.bytes, bytes.size);
    buffer_free(&bytes);
    assert_status(RUN_P2000("disk", "put", floppy, program), 0);
    return floppy;
}

static const char *basic_tape(void) {
    static const char listing[] = "10 PRINT CHR$(12)\n"
                                  "20 FOR I=1 TO 100:A=I*3.5+SQR(I):NEXT\n"
                                  "30 N=N+1:PRINT CHR$(4)CHR$(1)CHR$(1)\"Round\"N:GOTO 20\n";
    const char *tape = scratch_path("loop.cas");
    const char *file = scratch_text("loop.bas", listing);
    assert_status(RUN_P2000("tape", "put", tape, file), 0);
    return tape;
}

static double number_after(const char *text, const char *label) {
    for (const char *at = text; (at = strstr(at, label)) != NULL; at++) {
        if (isdigit((unsigned char)at[strlen(label)])) {
            return strtod(at + strlen(label), NULL);
        }
    }
    return 0;
}

static double groups_passed(const char *text) {
    double count = 0;
    for (; (text = strstr(text, "  OK")) != NULL; text++) {
        count++;
    }
    return count;
}

static double rounds_made(const char *text) {
    return number_after(text, "Round ");
}

// A pass has two halves. Each adds a letter to "PASS 00001 : ", and then a dot for every 16 KB.
static double blocks_tested(const char *text) {
    enum { DOTS_PER_HALF = 32 };
    const char *letters = strstr(text, ": Z");
    if (letters == NULL) {
        return 0;
    }
    letters += strlen(": Z");
    const size_t half = *letters == 'E';
    const double halves = 2 * (number_after(text, "PASS ") - 1) + (double)half;
    return halves * DOTS_PER_HALF + (double)strspn(letters + half, ".");
}

static const Work works[] = {
    {.name = "ZEXDOC under CP/M",
     .target = 3,
     .seconds = 900,
     .stretch = 1,
     .medium = zexdoc_floppy,
     .dialogue = {"A>", "ZEXDOC\\r", "exerciser"},
     .shows = "  OK",
     .progress = groups_passed,
     .least_share = 1},
    {.name = "BASIC NL loop on the T",
     .target = 2,
     .seconds = 400,
     .stretch = 1,
     .on_p2000t = true,
     .medium = basic_tape,
     .shows = "Round",
     .progress = rounds_made,
     .least_share = 0.97},
    {.name = "Waiting at the CP/M prompt",
     .target = 50,
     .seconds = 100,
     .stretch = 100,
     .medium = system_floppy,
     .dialogue = {"A>"},
     .shows = "A>"},
    {.name = "Waiting at the MS-DOS prompt",
     .target = 10,
     .seconds = 30,
     .stretch = 10,
     .medium = copower_floppy,
     .dialogue = {"A>", "MSBOOT\\r", "return to boot", "\\r", "new date", "\\r", "new time", "\\r",
                  "A>"},
     .second_floppy = "p2000c-emulator/images/msdos/copower-msdos-2.11.flp",
     .shows = "Command v. 2.11"},
    {.name = "Waiting at the T's BASIC prompt",
     .target = 20,
     .seconds = 200,
     .stretch = 50,
     .on_p2000t = true,
     .shows = "bytes vrij"},
    // The peer's processors never wait for the bus, so its guest gets further.
    {.name = "TEST88 short memory test",
     .target = 1,
     .seconds = 60,
     .stretch = 1,
     .medium = copower_floppy,
     .dialogue = {"A>", "TEST88\\r", "8087", "N", "MENU", "S", "Terminate"},
     .shows = "PASS 0000",
     .progress = blocks_tested,
     .least_share = 0.25},
};

// The two commands

typedef struct {
    const char *words[MOST_ARGUMENTS];
    size_t count;
} Command;

static void add(Command *command, const char *option, const char *value) {
    require(command->count + 2 < MOST_ARGUMENTS);
    command->words[command->count++] = option;
    if (value != NULL) {
        command->words[command->count++] = value;
    }
}

static Command our_command(const Work *work) {
    Command command = {{P2000_COMMAND, "run"}, 2};
    add(&command, "--rom", work->on_p2000t ? PHILIPS_MONITOR : PHILIPS_ROM);
    if (work->on_p2000t) {
        add(&command, "--model", "t");
        add(&command, "--cartridge", PHILIPS_BASIC);
        add(&command, "--run", text_of("%g", START_UP_SECONDS));
    }
    if (work->medium != NULL) {
        add(&command, work->on_p2000t ? "--tape" : "--floppy1", work->medium());
    }
    for (size_t i = 0; work->dialogue[i] != NULL; i++) {
        if (i == 3 && work->second_floppy != NULL) {
            add(&command, "--insert", text_of("floppy1=%s", original_path(work->second_floppy)));
        }
        add(&command, i % 2 == 0 ? "--wait" : "--type", work->dialogue[i]);
    }
    return command;
}

static Command cli_command(const Work *work, const char *cli) {
    Command command = {{cli, "--fast-storage", "--ipl", PHILIPS_ROM}, 4};
    add(&command, "--floppy-a", work->medium());
    if (work->medium == copower_floppy) {
        add(&command, "--copower", NULL);
    }
    for (size_t i = 0; work->dialogue[i] != NULL; i++) {
        if (i == 3 && work->second_floppy != NULL) {
            add(&command, "--swap-floppy-a", original_path(work->second_floppy));
        }
        add(&command, i % 2 == 0 ? "--wait-for" : "--send", work->dialogue[i]);
    }
    return command;
}

// Measuring

static double children_seconds(void) {
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

static double progress_in(const Work *work, const char *text) {
    return work->progress != NULL ? work->progress(text) : 0;
}

// A run that stops after the dialogue is taken off one that goes on for `length`.
static Effort time_command(const Work *work, Command command, double length) {
    const double start = children_seconds();
    const Outcome before = run_program(NULL, command.words);
    const double start_up = children_seconds() - start;
    add(&command, "--run", text_of("%.0f", length));
    const Outcome after = run_program(NULL, command.words);
    const double whole = children_seconds() - start - start_up;
    assert_status(before, 0);
    assert_status(after, 0);
    assert_contains(after.output, work->shows);
    assert_lacks(after.output, "ERROR");
    return (Effort){whole - start_up,
                    progress_in(work, after.output) - progress_in(work, before.output)};
}

static const char *text_in_state(const LibretroCore *core) {
    Buffer state = libretro_core_state(core);
    for (size_t i = 0; i < state.size; i++) {
        state.bytes[i] = isprint(state.bytes[i]) ? state.bytes[i] : ' ';
    }
    const char *text = text_of("%s", buffer_text(&state));
    buffer_free(&state);
    return text;
}

static Effort time_core(const Work *work, const char *library) {
    LibretroCore *core = libretro_core_open(library, work->medium != NULL ? work->medium() : NULL);
    libretro_core_run(core, START_UP_SECONDS);
    const double progress = progress_in(work, text_in_state(core));
    const double start = bench_processor_seconds();
    libretro_core_run(core, work->seconds);
    const double seconds = bench_processor_seconds() - start;
    const char *text = text_in_state(core);
    libretro_core_close(core);
    assert_contains(text, work->shows);
    return (Effort){seconds, progress_in(work, text) - progress};
}

static Effort time_peer(const Work *work, const char *peer) {
    return work->on_p2000t ? time_core(work, peer)
                           : time_command(work, cli_command(work, peer), work->seconds * P2000C_HZ);
}

static int by_time(const void *a, const void *b) {
    const double difference =
        ((const Effort *)a)->processor_seconds - ((const Effort *)b)->processor_seconds;
    return (difference > 0) - (difference < 0);
}

static Effort median(Effort efforts[TRIES]) {
    qsort(efforts, TRIES, sizeof *efforts, by_time);
    return efforts[TRIES / 2];
}

// Returns the microseconds for each emulated second.
static double print_side(const Work *work, const char *side, Effort effort, double seconds) {
    const double microseconds = effort.processor_seconds / seconds * 1e6;
    printf("    %-11s %8.1f us an emulated second, %.4f%% of a core", side, microseconds,
           microseconds / 1e4);
    if (work->progress != NULL) {
        printf("; guest's progress %g", effort.progress);
    }
    putchar('\n');
    return microseconds;
}

static void compare(const Work *work, const char *peer) {
    const double our_seconds = work->seconds * work->stretch;
    Effort ours[TRIES];
    Effort theirs[TRIES];
    for (size_t i = 0; i < TRIES; i++) {
        ours[i] = time_command(work, our_command(work), our_seconds);
        if (peer != NULL) {
            theirs[i] = time_peer(work, peer);
            require(work->progress == NULL || theirs[i].progress > 0);
            require(ours[i].progress >= theirs[i].progress * work->least_share);
        }
    }
    printf("  %s\n", work->name);
    const double our_cost = print_side(work, "p2000", median(ours), our_seconds);
    if (peer != NULL) {
        const char *name = work->on_p2000t ? "M2000" : "p2000c_cli";
        const double their_cost = print_side(work, name, median(theirs), work->seconds);
        bench_row(text_of("  against %s", name), their_cost / our_cost, AT_LEAST, work->target,
                  "times as fast");
    }
}

void bench_peers(void) {
    if (getenv("P2000_ORIGINALS") == NULL) {
        puts("  Skipped: P2000_ORIGINALS is not set.");
        return;
    }
    for (size_t i = 0; i < ARRAY_LENGTH(works); i++) {
        compare(&works[i], works[i].on_p2000t ? bench_peer_paths.m2000 : bench_peer_paths.cli);
    }
}
