// The BDOS's disk calls, made by a guest program on a whole machine.
#include "machine/media/medium.h"
#include "tests/machine/bdos_model.h"
#include "tests/machine/bdos_probe.h"
#include "tests/machine/cpm_session.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <string.h>

#define START(...) probe_start(GUEST("--put", probe_program(""), __VA_ARGS__))
#define START_WITH_B() START("--floppy2", "blank", "--copower", "0")

static void write_records(Probe *probe, Fcb *fcb, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        memset(probe->buffer, (int)(i % 251), sizeof probe->buffer);
        assert_int_equal(probe_file_call(probe, BDOS_WRITE, fcb), 0);
    }
}

// The FCB is left open.
static Fcb create(Probe *probe, char drive, const char *name, uint32_t records) {
    Fcb fcb = fcb_named(drive, name);
    assert_in_range(probe_file_call(probe, BDOS_MAKE, &fcb), 0, 3);
    write_records(probe, &fcb, records);
    assert_in_range(probe_file_call(probe, BDOS_CLOSE, &fcb), 0, 3);
    return fcb;
}

static Fcb opened(Probe *probe, char drive, const char *name) {
    Fcb fcb = fcb_named(drive, name);
    assert_in_range(probe_file_call(probe, BDOS_OPEN, &fcb), 0, 3);
    return fcb;
}

static uint32_t size_of(Probe *probe, char drive, const char *name) {
    Fcb fcb = fcb_named(drive, name);
    probe_file_call(probe, BDOS_FILE_SIZE, &fcb);
    return fcb_random_record(&fcb);
}

static int count_matches(Probe *probe, Fcb pattern) {
    int count = 0;
    BdosFunction function = BDOS_SEARCH_FIRST;
    for (; probe_file_call(probe, function, &pattern) != BDOS_FAILURE; count++) {
        function = BDOS_SEARCH_NEXT;
    }
    return count;
}

static void press_key(Probe *probe) {
    guest_type(probe->guest, "y");
    guest_run(probe->guest, 0.1);
    assert_int_equal(probe_call(probe, BDOS_CONSOLE_INPUT, 0), 'y');
}

// Makes B: a disk with other blocks, by changing its parameter block from BSH on.
static const char *reshape_b(const char *parameters) {
    return text_of(" ld c,1\n ld e,0\n call BIOS_SELDSK\n ld de,10\n add hl,de\n"
                   " ld e,(hl)\n inc hl\n ld d,(hl)\n inc de\n inc de\n"
                   " ld hl,shape\n ld bc,7\n ldir\n ret\nshape: %s",
                   parameters);
}

static void run_model(Probe probe, ModelDrive drive, uint32_t calls, uint8_t must_answer) {
    ModelReport report = bdos_model_run(&probe, drive, (uint64_t)drive.entry_records, calls);
    assert_true(report.answers[must_answer] > 0);
    buffer_free(&report.transcript);
    guest_stop(probe.guest);
}

TEST(random_calls_on_a_floppy) {
    run_model(START_WITH_B(), MODEL_640K_FLOPPY, 1500, NO_EXTENT);
}

TEST(random_calls_with_wide_block_numbers) {
    run_model(START("--hard-disk1", "blank"), MODEL_HARD_DISK('E'), 400, NO_EXTENT);
}

TEST(random_calls_with_every_other_extent_mask) {
    const struct {
        const char *parameters;
        ModelDrive drive;
        uint8_t must_answer;
    } shapes[] = {
        {"defb 3,7,0\n defw 242,31", {'B', 8, 128, 242, 32}, DIRECTORY_FULL},
        {"defb 6,63,7\n defw 23,31", {'B', 64, 1024, 23, 32}, DISK_FULL},
        {"defb 7,127,15\n defw 11,31", {'B', 128, 2048, 11, 32}, DISK_FULL},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(shapes); i++) {
        Guest *guest =
            GUEST("--put", probe_program(reshape_b(shapes[i].parameters)), "--floppy2", "blank");
        run_model(probe_start(guest), shapes[i].drive, 400, shapes[i].must_answer);
    }
}

TEST(cpmtools_reads_a_file_of_several_entries) {
    enum { RECORDS = 515 };
    Probe probe = START_WITH_B();
    probe_call(&probe, BDOS_USER, 3);
    create(&probe, 'B', "LONG    DAT", RECORDS);
    Buffer contents = cpm_extract(probe.guest, SLOT_FLOPPY2, "3:long.dat");
    require(contents.size == (size_t)RECORDS * BDOS_RECORD_SIZE);
    for (size_t i = 0; i < contents.size; i++) {
        assert_int_equal(contents.bytes[i], i / BDOS_RECORD_SIZE % 251);
    }
    buffer_free(&contents);
    guest_stop(probe.guest);
}

// CP/M 2.2 would go on using the block map of the entry before, and overwrite record 0.
TEST(a_read_past_the_last_entry_leaves_no_stale_map) {
    Probe probe = START_WITH_B();
    Fcb fcb = fcb_named('B', "EXACT   DAT");
    probe_file_call(&probe, BDOS_MAKE, &fcb);
    memset(probe.buffer, 1, sizeof probe.buffer);
    assert_int_equal(probe_random_call(&probe, BDOS_WRITE_RANDOM, &fcb, 0), 0);
    assert_int_equal(probe_random_call(&probe, BDOS_WRITE_RANDOM, &fcb, 511), 0);
    assert_int_equal(probe_file_call(&probe, BDOS_READ, &fcb), 0);
    assert_int_equal(probe_file_call(&probe, BDOS_READ, &fcb), 1);
    memset(probe.buffer, 2, sizeof probe.buffer);
    assert_int_equal(probe_random_call(&probe, BDOS_WRITE_RANDOM, &fcb, 512), 0);
    assert_int_equal(probe_random_call(&probe, BDOS_READ_RANDOM, &fcb, 0), 0);
    assert_int_equal(probe.buffer[0], 1);
    guest_stop(probe.guest);
}

TEST(odd_fcbs_do_no_harm) {
    Probe probe = START_WITH_B();
    Fcb fcb = fcb_named('B', "DATA       ");
    assert_int_equal(probe_file_call(&probe, BDOS_CLOSE, &fcb), BDOS_FAILURE);
    create(&probe, 'B', "DATA       ", 5);
    assert_int_equal(probe_file_call(&probe, BDOS_CLOSE, &fcb), 0);
    assert_int_equal(size_of(&probe, 'B', "DATA       "), 5);

    // Error 6 must not make the close forget what was written.
    fcb = opened(&probe, 'B', "DATA       ");
    assert_int_equal(probe_random_call(&probe, BDOS_WRITE_RANDOM, &fcb, 40), 0);
    assert_int_equal(probe_random_call(&probe, BDOS_WRITE_RANDOM, &fcb, 65536), 6);
    assert_int_equal(probe_file_call(&probe, BDOS_CLOSE, &fcb), 0);
    assert_int_equal(size_of(&probe, 'B', "DATA       "), 41);

    // A sequential write carries on where a random read found nothing.
    assert_int_equal(probe_random_call(&probe, BDOS_READ_RANDOM, &fcb, 5000), 4);
    assert_int_equal(probe_file_call(&probe, BDOS_READ, &fcb), 1);
    write_records(&probe, &fcb, 1);
    assert_int_equal(probe_file_call(&probe, BDOS_CLOSE, &fcb), 1);
    assert_int_equal(size_of(&probe, 'B', "DATA       "), 5001);

    // Two FCBs that gave one place different blocks
    Fcb first = opened(&probe, 'B', "DATA       ");
    Fcb second = first;
    assert_int_equal(probe_random_call(&probe, BDOS_WRITE_RANDOM, &first, 100), 0);
    assert_int_equal(probe_random_call(&probe, BDOS_WRITE_RANDOM, &second, 100), 0);
    assert_int_equal(probe_file_call(&probe, BDOS_CLOSE, &first), 0);
    assert_int_equal(probe_file_call(&probe, BDOS_CLOSE, &second), BDOS_FAILURE);

    first.blocks[0] = 200; // past the end of the disk
    assert_int_equal(probe_random_call(&probe, BDOS_WRITE_RANDOM, &first, 0), 1);
    guest_stop(probe.guest);
}

TEST(wildcards_and_user_areas) {
    Probe probe = START_WITH_B();
    create(&probe, 'B', "ONE     TXT", 1);
    create(&probe, 'B', "TWO     TXT", 2);
    create(&probe, 'B', "TWO     BAK", 0);
    probe_call(&probe, BDOS_USER, 31);
    assert_int_equal(probe_call(&probe, BDOS_USER, 0xFF), 31);
    create(&probe, 'B', "ONE     TXT", 3);
    assert_int_equal(count_matches(&probe, fcb_named('B', "???????????")), 1);
    probe_call(&probe, BDOS_USER, 0);
    assert_int_equal(count_matches(&probe, fcb_named('B', "????????TXT")), 2);

    Fcb fcb = opened(&probe, 'B', "T??     T??");
    assert_memory_equal(fcb.name, "TWO     TXT", sizeof fcb.name);
    assert_int_equal(fcb.drive, 2);
    fcb = fcb_named('B', "????????TXT");
    assert_int_equal(probe_file_call(&probe, BDOS_DELETE, &fcb), 0);
    assert_int_equal(probe_file_call(&probe, BDOS_DELETE, &fcb), BDOS_FAILURE);
    assert_int_equal(probe_file_call(&probe, BDOS_RENAME, &fcb), BDOS_FAILURE);
    assert_int_equal(count_matches(&probe, fcb_named('B', "???????????")), 1);
    probe_call(&probe, BDOS_SELECT, 1);
    assert_int_equal(count_matches(&probe, (Fcb){.drive = '?'}), 4);
    probe_call(&probe, BDOS_USER, 31);
    assert_int_equal(size_of(&probe, 0, "ONE     TXT"), 3);
    guest_stop(probe.guest);
}

TEST(a_search_goes_on_after_a_key_and_a_write) {
    Probe probe = START_WITH_B();
    Fcb list = create(&probe, 'A', "LIST       ", 1);
    create(&probe, 'B', "FIRST      ", 0);
    create(&probe, 'B', "SECOND     ", 0);
    Fcb pattern = fcb_named('B', "???????????");
    assert_int_equal(probe_file_call(&probe, BDOS_SEARCH_FIRST, &pattern), 0);
    press_key(&probe);
    write_records(&probe, &list, 1);
    assert_int_equal(probe_file_call(&probe, BDOS_SEARCH_NEXT, &pattern), 1);
    assert_memory_equal(probe.buffer + BDOS_ENTRY_SIZE + 1, "SECOND", 6);
    guest_stop(probe.guest);
}

TEST(losing_drive_a_waits_for_a_key) {
    Probe probe = START_WITH_B();
    Medium *system = guest_swap(probe.guest, SLOT_FLOPPY1, NULL);
    probe_fatal_call(&probe, BDOS_RESET, (Fcb){0}, "A: no disk, or no such drive. Press a key");
    guest_swap(probe.guest, SLOT_FLOPPY1, system);
    guest_command(probe.guest, " dir probe.com");
    assert_contains(guest_screen(probe.guest), "A>dir probe.com\nA: PROBE    COM");
    guest_stop(probe.guest);
}

TEST(drive_vectors_and_the_batch_flag) {
    Probe probe = START_WITH_B();
    assert_int_equal(probe_call(&probe, BDOS_VERSION, 0), 0x22);
    const uint8_t unused[] = {38, 39, 41, 255};
    for (size_t i = 0; i < sizeof unused; i++) {
        assert_int_equal(probe_call(&probe, (BdosFunction)unused[i], 0xFFFF), 0);
    }
    const uint16_t iobyte = probe_call(&probe, BDOS_GET_IOBYTE, 0) ^ 0x30;
    probe_call(&probe, BDOS_SET_IOBYTE, iobyte);
    assert_int_equal(probe_call(&probe, BDOS_GET_IOBYTE, 0), iobyte);

    assert_int_equal(probe_call(&probe, BDOS_RESET, 0), 0);
    assert_int_equal(probe_call(&probe, BDOS_LOGIN_VECTOR, 0), 1);
    create(&probe, 'B', "$$$     SUB", 1);
    assert_int_equal(probe_call(&probe, BDOS_LOGIN_VECTOR, 0), 3);
    assert_int_equal(probe_call(&probe, BDOS_CURRENT_DRIVE, 0), 0);
    assert_int_equal(probe_call(&probe, BDOS_RESET, 0), 0);
    assert_int_equal(probe_call(&probe, BDOS_SELECT, 1), 0xFF);
    assert_int_equal(probe_call(&probe, BDOS_SELECT, 1), 0);
    assert_int_equal(probe_call(&probe, BDOS_CURRENT_DRIVE, 0), 1);
    probe_call(&probe, BDOS_PROTECT, 0);
    assert_int_equal(probe_call(&probe, BDOS_READ_ONLY_VECTOR, 0), 2);
    assert_int_equal(probe_call(&probe, BDOS_RESET_DRIVES, 2), 0);
    assert_int_equal(probe_call(&probe, BDOS_READ_ONLY_VECTOR, 0), 0);
    assert_int_equal(probe_call(&probe, BDOS_LOGIN_VECTOR, 0), 1);
    create(&probe, 'A', "$$$     SUB", 0);
    assert_int_equal(probe_call(&probe, BDOS_RESET, 0), 0xFF);
    probe_call(&probe, BDOS_USER, 1);
    assert_int_equal(probe_call(&probe, BDOS_RESET, 0), 0);
    guest_stop(probe.guest);
}

// Scrolls the last run's messages away first.
static void restart(Probe *probe) {
    for (int row = 0; row < 24; row++) {
        guest_type(probe->guest, "\\r");
    }
    guest_command(probe->guest, "");
    *probe = probe_start(probe->guest);
}

TEST(read_only_files_and_drives_stay_as_they_are) {
    Probe probe = START_WITH_B();
    create(&probe, 'B', "KEEP       ", 2);
    Fcb fcb = fcb_named('B', "K???       ");
    fcb.name[8] |= 0x80;
    assert_int_equal(probe_file_call(&probe, BDOS_SET_ATTRIBUTES, &fcb), 0);
    const BdosFunction changes[] = {BDOS_DELETE, BDOS_RENAME, BDOS_WRITE, BDOS_WRITE_RANDOM};
    for (size_t i = 0; i < ARRAY_LENGTH(changes); i++) {
        probe_fatal_call(&probe, changes[i], opened(&probe, 'B', "KEEP       "),
                         "B: the file is read-only");
        restart(&probe);
    }
    probe_call(&probe, BDOS_SELECT, 1);
    probe_call(&probe, BDOS_PROTECT, 0);
    probe_fatal_call(&probe, BDOS_MAKE, fcb_named(0, "NEW        "), "B: the drive is read-only");
    restart(&probe);
    assert_int_equal(count_matches(&probe, fcb_named('B', "???????????")), 1);
    assert_int_equal(size_of(&probe, 'B', "KEEP       "), 2);
    guest_stop(probe.guest);
}

TEST(a_protected_disk_fails_the_call_but_not_the_program) {
    Probe probe = START_WITH_B();
    Fcb fcb = create(&probe, 'B', "KEEP       ", 2);
    Medium *disk = machine_medium(probe.guest->machine, SLOT_FLOPPY2);
    medium_set_write_protected(disk, true);
    assert_int_equal(probe_file_call(&probe, BDOS_DELETE, &fcb), BDOS_FAILURE);
    guest_wait(probe.guest, "B: cannot write to the disk");
    medium_set_write_protected(disk, false);
    assert_int_not_equal(create(&probe, 'B', "OTHER      ", 1).blocks[0], fcb.blocks[0]);
    assert_int_equal(size_of(&probe, 'B', "KEEP       "), 2);
    guest_stop(probe.guest);
}

TEST(a_program_can_catch_errors) {
    Probe probe = probe_start(GUEST("--copower", "0", "--put",
                                    probe_program(" ld hl,caught\n ld (BDOS_ENTRY+5),hl\n ret\n"
                                                  "caught: ld a,'!'\n ld (DEFAULT_DMA),a")));
    Fcb fcb = fcb_named('M', "ANY        ");
    assert_int_equal(probe_file_call(&probe, BDOS_OPEN, &fcb), BDOS_FAILURE);
    assert_int_equal(probe.buffer[0], '!');
    opened(&probe, 0, "PROBE   COM");
    guest_stop(probe.guest);
}

TEST(an_open_file_cannot_write_to_another_disk) {
    Probe probe = START_WITH_B();
    Fcb old = create(&probe, 'B', "OLD        ", 2);
    const uint8_t theirs[] = "on the second disk";
    cpm_insert_disk(probe.guest, SLOT_FLOPPY2, scratch_file("THEIRS", theirs, sizeof theirs));
    press_key(&probe);

    const Medium *disk = machine_medium(probe.guest->machine, SLOT_FLOPPY2);
    const uint32_t revision = medium_revision(disk);
    assert_int_equal(probe_random_call(&probe, BDOS_WRITE_RANDOM, &old, 0), BDOS_FAILURE);
    guest_wait(probe.guest, "B: the disk was changed");
    assert_int_equal(medium_revision(disk), revision);
    create(&probe, 'B', "NEW        ", 130);
    assert_int_equal(size_of(&probe, 'B', "NEW        "), 130);
    Buffer contents = cpm_extract(probe.guest, SLOT_FLOPPY2, "0:theirs");
    assert_memory_equal(contents.bytes, theirs, sizeof theirs);
    buffer_free(&contents);
    guest_stop(probe.guest);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_calls_on_a_floppy),
        cmocka_unit_test(random_calls_with_wide_block_numbers),
        cmocka_unit_test(random_calls_with_every_other_extent_mask),
        cmocka_unit_test(cpmtools_reads_a_file_of_several_entries),
        cmocka_unit_test(a_read_past_the_last_entry_leaves_no_stale_map),
        cmocka_unit_test(odd_fcbs_do_no_harm),
        cmocka_unit_test(wildcards_and_user_areas),
        cmocka_unit_test(a_search_goes_on_after_a_key_and_a_write),
        cmocka_unit_test(losing_drive_a_waits_for_a_key),
        cmocka_unit_test(drive_vectors_and_the_batch_flag),
        cmocka_unit_test(read_only_files_and_drives_stay_as_they_are),
        cmocka_unit_test(a_protected_disk_fails_the_call_but_not_the_program),
        cmocka_unit_test(a_program_can_catch_errors),
        cmocka_unit_test(an_open_file_cannot_write_to_another_disk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
