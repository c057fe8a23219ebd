// Save, restore and run equals a plain run; and what restoring refuses.
#include "machine/media/medium_archive.h"
#include "tests/machine/workout.h"
#include "tests/support/tools.h"

#include <stdio.h>
#include <string.h>

#include <unistd.h>

// A state that some snapshot of a run must be taken in: a byte of a section, masked, has a value.
typedef struct {
    const char *name;
    const char *tag;
    size_t offset;
    uint8_t mask, value;
} Moment;

static const Moment c_moments[] = {
    {"a floppy command", "765 ", 0, 0xFF, 1},
    {"the end of a sector", "XFER", 0, 0xFF, 3},
    {"the hard disk at work", "SASI", 0, 0xFF, 4},
    {"a serial character", "SEND", 3, 0xFF, 1},
    {"an escape sequence", "PARS", 0, 0xFF, 2},
    {"a hex record", "PARS", 0, 0xFF, 6},
    {"graphics", "GRAF", 0, 0xFF, 2},
    {"a user program", "BORD", 0, 0xFF, 4},
    {"a long reply", "RPLY", 4, 0xFF, 1},
    {"a message", "PARS", 0, 0xFF, 7},
    {"the 8088 running", "BUS ", 0, 0xFF, 0},
    {"the 8088 locked out", "BUS ", 1, 0xFF, 1},
    {"a repeated 8088 instruction", "REGS", 30, 0xFF, 0xA5},
    {"numbers in the 8087", "8087", 85, 0xC0, 0},
    {0},
};

static const Moment tm_moments[] = {
    {"bytes of a sector", "XFER", 0, 0xFF, 2},  {"recording", "DECK", 12, 0x0E, 0x0A},
    {"playing", "DECK", 12, 0x0E, 0x08},        {"rewinding", "DECK", 12, 0x0E, 0x04},
    {"a serial character", "SEND", 3, 0xFF, 1}, {"a printer character", "BITS", 25, 0xFF, 1},
    {"a key held down", "KEYB", 14, 0xFF, 1},   {0}, // ends the list
};

static void assert_same_bytes(const Buffer *a, const Buffer *b) {
    assert_int_equal(a->size, b->size);
    assert_memory_equal(a->bytes, b->bytes, a->size);
}

static void assert_same_outcome(Guest *plain, Guest *relayed) {
    assert_true(plain->sent.size > 0 && plain->printed.size > 0);
    assert_same_bytes(&plain->sent, &relayed->sent);
    assert_same_bytes(&plain->printed, &relayed->printed);
    static Picture pictures[2];
    machine_draw_picture(plain->machine, &pictures[0]);
    machine_draw_picture(relayed->machine, &pictures[1]);
    assert_memory_equal(&pictures[0], &pictures[1], sizeof(Picture));
    assert_machines_alike(plain->machine, relayed->machine);
}

// One machine is never saved, and the other is restored at every step.
static void check_workout(const char *model, const char *timing, const Moment *moments) {
    enum { STEPS = 250, LONGEST_STEP_CYCLES = 80000 };
    Guest *plain = workout_start(model, timing);
    Guest *relayed = workout_start(model, timing);
    Random random = {(uint8_t)model[0]};
    uint32_t seen = 0;
    for (int step = 0; step < STEPS; step++) {
        const uint32_t cycles = random_below(&random, step < 5 ? 2000 : LONGEST_STEP_CYCLES);
        if (step == STEPS / 2 && moments == tm_moments) {
            guest_run(plain, 5); // the typist waits for a program to start
            guest_run(relayed, 5);
        }
        workout_feed(plain, &(Random){step});
        workout_feed(relayed, &(Random){step});
        machine_run(plain->machine, cycles);
        Buffer snapshot = relay_once(relayed, &random, cycles);
        for (size_t i = 0; moments[i].name != NULL; i++) {
            const uint8_t byte = find_section(&snapshot, moments[i].tag)[moments[i].offset];
            seen |= (uint32_t)((byte & moments[i].mask) == moments[i].value) << i;
        }
        buffer_free(&snapshot);
    }
    for (size_t i = 0; moments[i].name != NULL; i++) {
        if ((seen >> i & 1) == 0) {
            fail_msg("no snapshot of %s with %s timing met %s", model, timing, moments[i].name);
        }
    }
    assert_same_outcome(plain, relayed);
    guest_stop(plain);
    guest_stop(relayed);
}

TEST(a_busy_p2000c_runs_on_alike) {
    check_workout("c", "fast", c_moments);
    check_workout("c", "real", c_moments);
}

TEST(a_busy_p2000t_and_m_run_on_alike) {
    check_workout("t", "real", tm_moments);
    check_workout("m", "fast", tm_moments);
}

// Whatever state a guest can reach must pass the checks that are there for damaged files.
TEST(a_guest_that_uses_ports_at_random_can_always_be_saved) {
    static const char *const machines[][3] = {
        {"c", "--hard-disk1", "3Fh"}, {"t", "--tape", "0FFh"}, {"m", "--tape", "0FFh"}};
    for (size_t i = 0; i < ARRAY_LENGTH(machines); i++) {
        const char *rom = assemble_z80(
            "random.rom",
            text_of(
                "random macro\n rept 3\n add hl,hl\n sbc a,a\n and 2Dh\n xor l\n ld l,a\n endm\n"
                " ld a,r\n xor l\n xor h\n endm\n ld hl,1\n"
                "again: random\n and %s\n cp 1Eh\n jr z,again\n ld c,a\n random\n out (c),a\n"
                " random\n out (c),a\n in a,(c)\n jr again\n org 0FFFh\n db 0",
                machines[i][2]));
        Guest *guest = GUEST("--model", machines[i][0], "--rom", rom, machines[i][1], "blank",
                             "--floppy1", "blank", "--serial", "127.0.0.1:1");
        Random random = {i};
        for (int step = 0; step < 60; step++) {
            workout_feed(guest, &random);
            Buffer snapshot = relay_once(guest, &random, random_below(&random, 40000));
            buffer_free(&snapshot);
        }
        guest_stop(guest);
    }
}

TEST(the_built_in_software_works_through_snapshots) {
    Relay relay;
    Guest *guest = relay_start(&relay, GUEST("--ram-card", "--copower", "128"), 8);
    guest_wait(guest, "A>");
    guest_command(guest, "SAVE 40 M:KEPT.COM");
    guest_command(guest, "DIR M:");
    assert_contains(guest_screen(guest), "KEPT     COM");
    assert_true(relay.count > 5);
    guest_stop(guest);

    guest = relay_start(&relay, GUEST("--model", "t", "--ram", "64", "--80-columns"), 8);
    guest_type(guest, "PRINT 111*111\\r");
    guest_wait(guest, "12321");
    assert_true(relay.count > 5);
    guest_stop(guest);
}

TEST(a_snapshot_with_tracks_takes_the_disk_back) {
    Guest *guest = GUEST("--copower", "0");
    guest_wait(guest, "A>");
    guest_command(guest, "SAVE 1 EARLY.TXT");
    Buffer with_tracks = save_machine(guest->machine, SNAPSHOT_WITH_TRACKS);
    Buffer without = save_machine(guest->machine, SNAPSHOT_WITHOUT_TRACKS);
    guest_command(guest, "REN LATE.TXT=EARLY.TXT");

    Error error;
    Medium *media[SLOT_COUNT] = {machine_medium(guest->machine, SLOT_FLOPPY1)};
    assert_null(snapshot_restore(guest->blueprint, without.bytes, without.size, media, &error));
    assert_contains(error.text, "floppy1 is not as the snapshot left it");
    Machine *restored = restore_machine(guest->blueprint, &with_tracks, guest->machine);
    machine_destroy(guest->machine);
    guest->machine = guest->script.machine = restored;
    guest_command(guest, "DIR *.TXT");
    assert_contains(guest_screen(guest), "EARLY    TXT");
    assert_lacks(guest_screen(guest), "LATE");
    buffer_free(&with_tracks);
    buffer_free(&without);
    guest_stop(guest);
}

TEST(swapped_protected_and_turned_media_come_back_so) {
    Guest *guest = workout_start("t", "fast");
    Error error;
    Medium *disk = guest_swap(guest, SLOT_FLOPPY1, NULL);
    medium_set_write_protected(disk, true);
    assert_null(guest_swap(guest, SLOT_FLOPPY3, disk));
    require_ok(machine_turn_tape(guest->machine, &error), error);
    Buffer snapshot = relay_once(guest, &(Random){1}, 1000);
    assert_null(machine_medium(guest->machine, SLOT_FLOPPY1));
    assert_true(medium_write_protected(machine_medium(guest->machine, SLOT_FLOPPY3)));
    assert_int_equal(machine_tape_side(guest->machine), TAPE_SIDE_B);
    buffer_free(&snapshot);
    guest_stop(guest);
}

static size_t resident_bytes(void) {
    FILE *file = fopen("/proc/self/statm", "r");
    require(file != NULL);
    char line[128] = "";
    require(fgets(line, sizeof line, file) != NULL);
    assert_int_equal(fclose(file), 0);
    return strtoul(strchr(line, ' '), NULL, 10) * (size_t)sysconf(_SC_PAGESIZE);
}

TEST(untouched_memory_takes_no_room_before_or_after) {
    enum { MACHINES = 20, COPOWER_BYTES = 512 << 10 };
    Guest *guest = GUEST("--floppy1", "none");
    Buffer snapshot = save_machine(guest->machine, SNAPSHOT_WITH_TRACKS);
    assert_in_range(snapshot.size, 0, 4096);
    Machine *machines[MACHINES];
    const size_t before = resident_bytes();
    for (size_t i = 0; i < MACHINES; i++) {
        machines[i] = restore_machine(guest->blueprint, &snapshot, guest->machine);
        buffer_free(&snapshot);
        snapshot = save_machine(machines[i], SNAPSHOT_WITH_TRACKS);
    }
    assert_true(resident_bytes() < before + MACHINES * COPOWER_BYTES / 2);
    for (size_t i = 0; i < MACHINES; i++) {
        machine_destroy(machines[i]);
    }
    buffer_free(&snapshot);
    guest_stop(guest);
}

static void assert_refused(Guest *guest, const Buffer *snapshot, const char *cause) {
    Error error;
    assert_null(snapshot_restore(guest->blueprint, snapshot->bytes, snapshot->size, NULL, &error));
    assert_int_equal(error.kind, ERROR_BAD_INPUT);
    assert_contains(error.text, cause);
}

TEST(a_snapshot_of_another_kind_of_machine_is_refused) {
    static const uint8_t rom[4096] = {1};
    Guest *guest = GUEST("--model", "t", "--floppy1", "blank");
    Buffer snapshot = save_machine(guest->machine, SNAPSHOT_WITH_TRACKS);
    guest_stop(guest);
    const char *const others[][3] = {
        {"--model", "m", "is of a P2000T, and this is a P2000M"},
        {"--ram", "32", "differs in --ram"},
        {"--media-timing", "real", "differs in --media-timing"},
        {"--serial", "127.0.0.1:1", "differs in --slot2"},
        {"--rom", scratch_file("other.rom", rom, sizeof rom), "differs in --rom"},
        {"--cartridge", "none", "differs in --cartridge"},
        {"--floppy1", "none", "another medium in floppy1"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(others); i++) {
        guest = GUEST("--model", "t", "--floppy1", "blank", others[i][0], others[i][1]);
        assert_refused(guest, &snapshot, others[i][2]);
        guest_stop(guest);
    }
    buffer_free(&snapshot);
}

TEST(a_damaged_or_newer_snapshot_is_refused_and_the_machine_is_untouched) {
    Guest *guest = workout_start("c", "fast");
    guest_run(guest, 0.1);
    Buffer original = save_machine(guest->machine, SNAPSHOT_WITH_TRACKS);
    Buffer snapshot = save_machine(guest->machine, SNAPSHOT_WITH_TRACKS);
    assert_refused(guest, &(Buffer){0}, "not a snapshot");
    assert_refused(guest, &(Buffer){.bytes = snapshot.bytes, .size = snapshot.size / 2},
                   "cut short");
    *find_section(&snapshot, "765 ") = 3;
    assert_refused(guest, &snapshot, "checksum");
    mend_checksum(&snapshot);
    assert_refused(guest, &snapshot, "is damaged: in 765");
    snapshot.bytes[STREAM_MAGIC_SIZE] = STREAM_VERSION + 1;
    mend_checksum(&snapshot);
    assert_refused(guest, &snapshot, "newer p2000: it has format 2");
    buffer_free(&snapshot);

    snapshot = save_machine(guest->machine, SNAPSHOT_WITH_TRACKS);
    assert_same_bytes(&snapshot, &original);
    buffer_free(&snapshot);
    buffer_free(&original);
    guest_stop(guest);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_busy_p2000c_runs_on_alike),
        cmocka_unit_test(a_busy_p2000t_and_m_run_on_alike),
        cmocka_unit_test(a_guest_that_uses_ports_at_random_can_always_be_saved),
        cmocka_unit_test(the_built_in_software_works_through_snapshots),
        cmocka_unit_test(a_snapshot_with_tracks_takes_the_disk_back),
        cmocka_unit_test(swapped_protected_and_turned_media_come_back_so),
        cmocka_unit_test(untouched_memory_takes_no_room_before_or_after),
        cmocka_unit_test(a_snapshot_of_another_kind_of_machine_is_refused),
        cmocka_unit_test(a_damaged_or_newer_snapshot_is_refused_and_the_machine_is_untouched),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
