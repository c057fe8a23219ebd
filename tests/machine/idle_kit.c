#include "tests/machine/idle_kit.h"

#include "machine/model.h"

#include <string.h>

enum { LEAST_STRETCHES = 6, SHORT_STRETCH_CYCLES = 3000 };

// With this, an M runs on the careful build of the Z80 alone.
static uint32_t waits_may_come_at_once(void *context) {
    (void)context;
    return 0;
}

void run_beside_unskipped(Guest *guest, Random *random, const char *keys, double seconds) {
    Machine *skipping = guest->machine;
    Buffer snapshot = save_machine(skipping, SNAPSHOT_WITH_TRACKS);
    Machine *plain = restore_machine(guest->blueprint, &snapshot, skipping);
    buffer_free(&snapshot);
    plain->cpu.skips_idle_loops = false;
    plain->cpu.bus.cycles_without_waits = waits_may_come_at_once;

    const size_t stretches = LEAST_STRETCHES + 2 * strlen(keys);
    const uint32_t longest =
        (uint32_t)(seconds * machine_clock_hz(plain) * 2.5 / (double)stretches);
    for (size_t i = 0; i < stretches || *keys != '\0'; i++) {
        const bool brief = random_below(random, 5) == 0;
        const uint32_t cycles = random_below(random, brief ? SHORT_STRETCH_CYCLES : longest);
        const uint32_t cut = random_below(random, cycles + 1);
        machine_run(plain, cycles);
        machine_run(skipping, cut);
        machine_run(skipping, cycles - cut);
        assert_machines_alike(plain, skipping);
        if (*keys != '\0' && random_below(random, 3) != 0) {
            assert_true(machine_type(plain, (Key)*keys) && machine_type(skipping, (Key)*keys));
            keys++;
        }
    }
    machine_destroy(plain);
}
