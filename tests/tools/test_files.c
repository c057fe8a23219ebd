// COPY, STAT, DUMP, SUBMIT, FORMAT, HELP and the samples.
#include "tests/machine/cpm_session.h"
#include "tests/support/test.h"
#include "tests/tools/workbench.h"

static void expect(Guest *guest, const char *command, const char *answer) {
    assert_contains(workbench_run(guest, command), answer);
}

TEST(a_misused_program_shows_its_usage) {
    static const char *const names[] = {"ASM",    "COPY",   "DUMP", "EDIT", "FORMAT", "SUBMIT",
                                        "XMODEM", "YMODEM", "STAT", "HELP", "TERM"};
    Guest *guest = workbench_start();
    for (size_t i = 0; i < ARRAY_LENGTH(names); i++) {
        expect(guest, text_of("%s 1 2 3 4 5 6 7 8 9 10 11", names[i]),
               text_of("Usage: %s", names[i]));
    }
    expect(guest, "DUMP MUCHTOOLONG.TXT", "bad file name");
    expect(guest, "EDIT A16:X", "bad drive or user area");
    expect(guest, "EDIT *.TXT", "name one file");
    expect(guest, "COPY HELLO.ASM C:", "C:HELLO.ASM: no disk");
    expect(guest, "STAT C:", "C: no disk");
    guest_stop(guest);
}

TEST(a_file_larger_than_memory_is_copied_through_user_areas) {
    static uint8_t bytes[70 * 1024];
    random_fill(&(Random){1}, bytes, sizeof bytes);
    Guest *guest = workbench_start();
    workbench_put(guest, SLOT_FLOPPY1, "BIG.BIN", bytes, sizeof bytes);
    expect(guest, "COPY BIG.BIN M12: /V", "A:BIG.BIN -> M12:BIG.BIN, verified");
    expect(guest, "COPY B:NEW.*=M:B*.*[G12]", "M12:BIG.BIN -> B:NEW.BIN");
    Buffer copy = cpm_extract(guest, SLOT_FLOPPY2, "0:new.bin");
    assert_int_equal(copy.size, sizeof bytes);
    assert_memory_equal(copy.bytes, bytes, sizeof bytes);
    buffer_free(&copy);
    expect(guest, "STAT B:*.*", "    560    72K  R/W      B:NEW.BIN\n1 file, 72K. B: 556K free of");
    guest_stop(guest);
}

TEST(copy_never_destroys_a_file_by_failing) {
    Guest *guest = workbench_start();
    workbench_put(guest, SLOT_FLOPPY2, "OLD.TXT", "old", 3);
    workbench_fill_b(guest, 2);
    expect(guest, "COPY ASM.COM B:OLD.TXT", "B:OLD.TXT: the disk is full.");
    expect(guest, "STAT B:*.*", "2 files, 624K. B: 4K free");
    expect(guest, "COPY *.BAS B:OLD.TXT", "several files would get this name");
    expect(guest, "COPY B:OLD.TXT B:", "onto itself");
    expect(guest, "STAT B:OLD.TXT $R/O", "R/O");
    expect(guest, "COPY HELLO.ASM B:OLD.TXT", "the file is read-only");
    expect(guest, "STAT B:OLD.TXT $R/W", "R/W");
    medium_set_write_protected(machine_medium(guest->machine, SLOT_FLOPPY2), true);
    expect(guest, "COPY HELLO.ASM B:OLD.TXT", "write-protected");
    assert_string_equal(workbench_text(guest, SLOT_FLOPPY2, "OLD.TXT"), "old");
    expect(guest, "STAT HELLO.ASM $SYS", "SYS");
    assert_lacks(workbench_run(guest, "DIR *.ASM"), "HELLO");
    guest_stop(guest);
}

TEST(dump_shows_bytes_and_text) {
    Guest *guest = workbench_start();
    workbench_put(guest, SLOT_FLOPPY1, "D", "0123456789abcdef\x00\x1B\xFFz", 20);
    expect(guest, "DUMP D",
           "000000  30 31 32 33 34 35 36 37  38 39 61 62 63 64 65 66  0123456789abcdef\n"
           "000010  00 1B FF 7A 1A");
    guest_type(guest, "DUMP ASM.COM\\r");
    guest_wait(guest, "000180");
    expect(guest, "\\x03", "^C");
    guest_stop(guest);
}

TEST(batches_take_parameters_nest_and_stop_at_a_failure) {
    Guest *guest = workbench_start();
    workbench_put_text(guest, "OUTER.SUB",
                       "\xEF\xBB\xBF; $2 costs $$5$3\nsubmit build $1\n\nasm none\n; never");
    guest_type(guest, "SUBMIT OUTER HELLO TEA\\r");
    guest_wait(guest, "A:NONE.ASM: no such file.");
    guest_run(guest, 2);
    assert_contains(guest_screen(guest), "; TEA COSTS $5\n");
    assert_contains(guest_screen(guest), "Hello, world!");
    assert_lacks(guest_screen(guest), "NEVER");
    workbench_put_text(guest, "LONG.SUB", text_of("dir\r\n%0200d\r\n", 0));
    expect(guest, "SUBMIT LONG", "A:LONG.SUB line 2: the command is too long.");
    guest_stop(guest);
}

TEST(format_asks_and_then_makes_a_disk_that_boots) {
    Guest *guest = workbench_start();
    workbench_check_format(guest);
    expect(guest, "FORMAT C:\\rY", "C: no disk");
    medium_set_write_protected(machine_medium(guest->machine, SLOT_FLOPPY1), true);
    expect(guest, "FORMAT A:\\rY", "the disk is write-protected");
    guest_stop(guest);
}

TEST(every_topic_that_help_offers_fits_the_screen) {
    static const char *const topics[] = {"FILES",  "KEYS",    "BASIC",    "MENU",   "EDIT",
                                         "ASM",    "COPY",    "STAT",     "SUBMIT", "DUMP",
                                         "FORMAT", "SAMPLES", "TRANSFER", "TERM"};
    Guest *guest = workbench_start();
    const char *index = workbench_run(guest, "HELP");
    for (size_t i = 0; i < ARRAY_LENGTH(topics); i++) {
        assert_contains(index, topics[i]);
        const char *page = workbench_run(guest, text_of("HELP %s", topics[i]));
        assert_contains(page, text_of("A>HELP %s\n", topics[i]));
        assert_lacks(page, "no such topic");
    }
    guest_stop(guest);
}

TEST(the_8088_sample_leaves_the_memory_disk_alone) {
    Guest *guest = workbench_start();
    guest_command(guest, "COPY HELLO.ASM M:");
    guest_command(guest, "ASM SUM88");
    expect(guest, "SUM88", "is 5050");
    expect(guest, "TYPE M:HELLO.ASM", "Hello, world!");
    guest_stop(guest);

    guest = GUEST("--copower", "0");
    guest_type(guest, "SUBMIT BUILD SUM88\\r");
    guest_wait(guest, "no CoPower board");
    guest_stop(guest);
}

TEST(the_basic_samples_run) {
    Guest *guest = workbench_start();
    guest_type(guest, "BASIC\\rLOAD \"PRIMES\"\\rRUN\\r");
    guest_wait(guest, " 193  197  199");
    guest_type(guest, "LOAD \"WAVE\"\\rRUN\\r");
    guest_wait(guest, text_of("%65s", "*"));
    guest_type(guest, "LOAD \"GUESS\"\\rRUN\\r 0\\r101\\r");
    guest_wait(guest, "Higher.");
    guest_wait(guest, "Lower.");
    guest_stop(guest);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_misused_program_shows_its_usage),
        cmocka_unit_test(a_file_larger_than_memory_is_copied_through_user_areas),
        cmocka_unit_test(copy_never_destroys_a_file_by_failing),
        cmocka_unit_test(dump_shows_bytes_and_text),
        cmocka_unit_test(batches_take_parameters_nest_and_stop_at_a_failure),
        cmocka_unit_test(format_asks_and_then_makes_a_disk_that_boots),
        cmocka_unit_test(every_topic_that_help_offers_fits_the_screen),
        cmocka_unit_test(the_basic_samples_run),
        cmocka_unit_test(the_8088_sample_leaves_the_memory_disk_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
