// What the built-in machines cost when they are run as the server runs them.
#include "tests/bench/bench.h"
#include "tests/machine/basic_kit.h"
#include "tests/support/test.h"

#include <stdio.h>

enum { SLICES_PER_SECOND = 10, BOOTS = 100 };

static const struct {
    const char *name, *model, *prompt, *keys;
    uint32_t seconds;
} cases[] = {
    {"P2000C at A>, with M:", "c", "A>", "", 5000},
    {"P2000T at BASIC's prompt", "t", "Ok", "", 5000},
    {"P2000M at BASIC's prompt", "m", "Ok", "", 5000},
    {"P2000T polling for a key", "t", "Ok", "1 IF PEEK(24588)=0 THEN 1\\rRUN\\r", 500},
    {"P2000T computing", "t", "Ok", "1 A=SQR(A+9):N=N+1:GOTO 1\\rRUN\\r", 200},
    {"P2000M computing", "m", "Ok", "1 A=SQR(A+9):N=N+1:GOTO 1\\rRUN\\r", 200},
    {"P2000T scrolling", "t", "Ok", "1 N=N+1:PRINT N:GOTO 1\\rRUN\\r", 200},
};

static double microseconds_a_second(Machine *machine, uint32_t seconds) {
    const double start = bench_processor_seconds();
    for (uint32_t slice = 0; slice < seconds * SLICES_PER_SECOND; slice++) {
        machine_run(machine, machine_clock_hz(machine) / SLICES_PER_SECOND);
        (void)machine_screen_revision(machine);
    }
    return (bench_processor_seconds() - start) / seconds * 1e6;
}

static void time_boot(void) {
    Guest *guest = GUEST("--model", "c");
    guest_wait(guest, "A>");
    const uint64_t cycles = machine_cycles(guest->machine);
    const double start = bench_processor_seconds();
    for (int i = 0; i < BOOTS; i++) {
        Error error;
        Machine *machine = machine_create(guest->blueprint, &error);
        require_ok(machine != NULL, error);
        machine_run(machine, cycles);
        machine_destroy(machine);
    }
    printf("  %-26s %8.1f us for %.0f emulated ms\n", "P2000C booting to A>",
           (bench_processor_seconds() - start) / BOOTS * 1e6,
           1e3 * (double)cycles / machine_clock_hz(guest->machine));
    guest_stop(guest);
}

void bench_slices(void) {
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        Guest *guest = GUEST("--model", cases[i].model);
        guest_wait(guest, cases[i].prompt);
        guest_type(guest, cases[i].keys);
        guest_run(guest, 30); // for the keys to go in, and the floppy motor to stop
        assert_lacks(guest_screen(guest), "rror");
        printf("  %-26s %8.1f us an emulated second\n", cases[i].name,
               microseconds_a_second(guest->machine, cases[i].seconds));
        guest_stop(guest);
    }
    time_boot();
}
