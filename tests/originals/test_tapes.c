// Original software on the tapes and floppies of the T and M, under both monitors.
#include "machine/media/tape/basic_listing.h"
#include "machine/media/tape/cas_copy.h"
#include "machine/media/tape/tape_file.h"
#include "tests/machine/basic_kit.h"
#include "tests/originals/maintenance.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <glob.h>
#include <string.h>

static Error error;
static bool on_philips_monitor;

static const char *software(const char *name) {
    return original_path(text_of("software/%s", name));
}

#define START(model, cartridge, ...)                                                               \
    GUEST("--model", model, "--cartridge", software("cartridges/" cartridge ".bin"), __VA_ARGS__,  \
          on_philips_monitor ? "--rom" : NULL, PHILIPS_MONITOR)

static const char *const models[] = {"t", "m"};

static void finish_at(Guest *guest, const char *text) {
    guest_wait(guest, text);
    guest_stop(guest);
}

TEST(maintenance_sees_the_tape_and_its_tab) {
    for (size_t i = 0; i < ARRAY_LENGTH(models); i++) {
        finish_at(maintenance_choose(START(models[i], "Maintenance 2", "--tape", "none"), "553"),
                  "NO TAPE    WRITE PROTECTED");
        Guest *guest =
            maintenance_choose(START(models[i], "Maintenance 2", "--tape", "blank"), "553");
        guest_wait(guest, "TAPE HERE  WRITE ENABLED");
        medium_set_write_protected(machine_medium(guest->machine, SLOT_TAPE), true);
        finish_at(guest, "TAPE HERE  WRITE PROTECTED");
    }
}

static void assert_first_pass_is_clean(Guest *guest, const char *title) {
    maintenance_assert_clean_pass(guest);
    assert_contains(guest_screen(guest), title);
    guest_stop(guest);
}

TEST(maintenance_writes_and_reads_tape_and_disk) {
    for (size_t i = 0; i < ARRAY_LENGTH(models); i++) {
        assert_first_pass_is_clean(
            maintenance_choose(START(models[i], "Maintenance 2", "--tape", "blank"), "552"),
            "5.2 WRITE");
        for (int real = 0; real <= 1; real++) {
            assert_first_pass_is_clean(
                maintenance_choose(START(models[i], "Maintenance 2", "--floppy1", "blank",
                                         "--media-timing", real ? "real" : "fast"),
                                   "5721\r"),
                "7.2 WRITE");
        }
    }
}

static void type_and_wait(Guest *guest, const char *keys) {
    guest_type(guest, keys);
    guest_run(guest, 40);
}

static const char *saved_tape(Guest *guest) {
    const char *path = scratch_path("saved.cas");
    require_ok(medium_save(machine_medium(guest->machine, SLOT_TAPE), path, &error), error);
    return path;
}

TEST(basic_saves_loads_prints_and_overwrites) {
    static const char listing[] = "10 IF A THEN PRINT \"one\" ELSE 20'x\n20 DATA a:GOTO 10\n";
    Guest *guest = START("t", "BASICNL1.1", "--tape", "blank");
    guest_wait(guest, "Ok");
    type_and_wait(guest, text_of("%scsave\"first\"\r", listing));
    type_and_wait(guest, "30 end\rcsave\"second\"\r");
    type_and_wait(guest, "new\rcload\"f\"\r");
    type_and_wait(guest, "llist\r");
    assert_contains(buffer_text(&guest->printed), "10 IF A THEN PRINT \"one\" ELSE 20'x");
    assert_lacks(buffer_text(&guest->printed), "30 END");

    const char *ours = scratch_path("ours.cas");
    assert_status(RUN_P2000("tape", "put", ours, scratch_text("first", listing)), 0);
    assert_status(RUN("cmp", "-n", "1280", ours, saved_tape(guest)), 0);

    type_and_wait(guest, "40 stop\rcsave\"second\"\r");
    type_and_wait(guest, "j");
    assert_string_equal(RUN_P2000("tape", "get", saved_tape(guest), "second", "-").output,
                        text_of("%s40 STOP\n", listing));
    type_and_wait(guest, "new\r5 cont\rcsave\"fresh\"\r");
    type_and_wait(guest, "j");
    assert_contains(RUN_P2000("tape", "ls", saved_tape(guest)).output, "1  fresh");
    type_and_wait(guest, "new\rcload\"f\"\r");
    guest_type(guest, "\\x0Clist\r");
    guest_wait(guest, "5 CONT");
    guest_stop(guest);
}

TEST(basic_skips_blocks_that_hold_only_zeros) {
    static const uint8_t zeros[5000];
    const char *tape = scratch_path("zeros.cas");
    assert_status(
        RUN_P2000("tape", "put", tape, scratch_file("zeros", zeros, sizeof zeros), "--raw"), 0);
    assert_status(RUN_P2000("tape", "put", tape, scratch_file("next", "1 ?6*7", 6)), 0);
    Guest *guest = START("t", "BASICNL1.1", "--tape", tape);
    type_and_wait(guest, "");
    type_and_wait(guest, "cload\"n\"\r");
    guest_type(guest, "run\r");
    finish_at(guest, " 42");
}

TEST(tetris_loads) {
    finish_at(START("t", "BASICNL1.1", "--tape", software("cassettes/Spelletjes/Tetris.cas")),
              "Wilt U uitleg");
}

TEST(the_jws_disk_system_boots) {
    finish_at(START("t", "JWSBasic", "--floppy1", software("disks/jws-sytem.dsk")),
              ">> Utilities II");
}

TEST(disk_basic_boots_lists_and_saves) {
    Guest *guest =
        START("m", "Basic-24", "--floppy1", software("disks/diskbasic/diskbasic_1.6uk.bin"),
              "--floppy2", software("disks/diskbasic/volorg.dsk"), "--floppy3", "blank");
    guest_wait(guest, "How many files?");
    type_and_wait(guest, "\r");
    type_and_wait(guest, "\r");
    guest_wait(guest, "PHILIPS DISK BASIC");
    type_and_wait(guest, "FILES\"B:*.*\"\r");
    guest_wait(guest, "VOLORG  .BAS  VOLINFO .BAS");
    type_and_wait(guest, "10 PRINT 6*7\rSAVE\"C:NEW\"\r");
    guest_type(guest, "NEW\rRUN\"C:NEW\"\r");
    finish_at(guest, " 42");
}

// Preserved programs often have stale links, so those are compared through the listing.
static void check_listing(const Cas *cas, const CasFile *file) {
    Buffer stored = {0};
    Buffer listing = {0};
    Buffer program = {0};
    cas_read(cas, file, &stored);
    basic_listing_print(&stored, &listing);
    require_ok(basic_listing_parse(&listing, &program, &error), error);
    assert_int_equal(program.size, stored.size);
    const char *rest = strstr(buffer_text(&listing), "\n{rest}");
    size_t at = 0;
    for (const char *row = buffer_text(&listing); *row != '\0' && (rest == NULL || row <= rest);
         row = strchr(row, '\n') + 1) {
        if (*row != '{') {
            memcpy(stored.bytes + at, program.bytes + at, 2);
            at += 5 + strlen(buffer_text(&stored) + at + 4);
        }
    }
    assert_memory_equal(program.bytes, stored.bytes, stored.size);
    buffer_free(&program);
    buffer_free(&listing);
    buffer_free(&stored);
}

static size_t check_tape(const char *path) {
    Buffer file = read_file(path);
    Medium *tape = medium_open(MEDIUM_TAPE, path, &error);
    Buffer saved = {0};
    require_ok(tape != NULL && tape_file_encode(tape, &saved, &error), error);
    assert_int_equal(saved.size, file.size);
    assert_memory_equal(saved.bytes, file.bytes, file.size);

    static Cas cas;
    memset(&cas, 0, sizeof cas);
    require_ok(cas_decode(&cas, file.bytes, file.size, &error), error);
    CasDirectory directory;
    cas_list(&cas, &directory);
    for (size_t i = 0; i < directory.count; i++) {
        if (cas_file_is_basic(&directory.files[i])) {
            check_listing(&cas, &directory.files[i]);
        }
    }
    medium_destroy(tape);
    buffer_free(&saved);
    buffer_free(&file);
    return directory.count;
}

TEST(every_preserved_tape_survives_saving_and_every_program_its_listing) {
    glob_t found = {0};
    glob(software("cassettes/*/*.[cC][aA][sS]"), 0, NULL, &found);
    glob(software("cassettes/*/*/*.[cC][aA][sS]"), GLOB_APPEND, NULL, &found);
    assert_int_equal(found.gl_pathc, 397);
    size_t files = 0;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        files += check_tape(found.gl_pathv[i]);
    }
    assert_int_equal(files, 455);
    globfree(&found);
}

int main(void) {
    skip_without_originals();
    const struct CMUnitTest files[] = {
        cmocka_unit_test(every_preserved_tape_survives_saving_and_every_program_its_listing),
    };
    const struct CMUnitTest programs[] = {
        cmocka_unit_test(maintenance_sees_the_tape_and_its_tab),
        cmocka_unit_test(maintenance_writes_and_reads_tape_and_disk),
        cmocka_unit_test(basic_saves_loads_prints_and_overwrites),
        cmocka_unit_test(basic_skips_blocks_that_hold_only_zeros),
        cmocka_unit_test(tetris_loads),
        cmocka_unit_test(the_jws_disk_system_boots),
        cmocka_unit_test(disk_basic_boots_lists_and_saves),
    };
    int failures = cmocka_run_group_tests(files, NULL, NULL);
    for (int i = 0; i < 2; i++) {
        on_philips_monitor = i == 0;
        print_message("%s monitor\n", on_philips_monitor ? "Philips" : "Built-in");
        failures += cmocka_run_group_tests(programs, NULL, NULL);
    }
    return failures;
}
