// Original software gives its usual results while it is saved and restored at random cycles.
#include "tests/originals/maintenance.h"
#include "tests/support/relay.h"

#define COPOWER_DISK original_path("p2000c-emulator/media/floppies/COPOWERC.IMD")
#define BOOT_DISK original_path("p2000c-emulator/images/cpm/copower-boot.flp")
#define DOS_DISK original_path("p2000c-emulator/media/floppies/COPOWER.IMD")

static Relay relay;

static void finish(Guest *guest) {
    print_message("%u snapshots\n", relay.count);
    assert_true(relay.count >= 20);
    guest_stop(guest);
}

TEST(ms_dos_boots_formats_and_checks) {
    static const char *const timings[] = {"fast", "real"};
    for (size_t i = 0; i < ARRAY_LENGTH(timings); i++) {
        Guest *guest = relay_start(&relay,
                                   GUEST("--rom", PHILIPS_ROM, "--floppy1", BOOT_DISK, "--floppy2",
                                         "blank", "--media-timing", timings[i]),
                                   i == 0 ? 3 : 29);
        guest_answer(guest, "A>", "MSBOOT\\r");
        guest_wait(guest, "return to boot");
        guest_insert(guest, SLOT_FLOPPY1, DOS_DISK);
        guest_type(guest, "\\r");
        guest_answer(guest, "Enter new date", "\\r");
        guest_answer(guest, "Enter new time", "\\r");
        guest_answer(guest, "A>", "FORMAT B:\\r");
        guest_answer(guest, "strike any key", " ");
        guest_answer(guest, "Format another", "N\\r");
        guest_run(guest, 2);
        guest_type(guest, "COPY COMMAND.COM B:\\r");
        guest_answer(guest, "1 File(s) copied", "CHKDSK B:\\r");
        guest_wait(guest, "in 1 user files");
        finish(guest);
    }
}

// An error is printed on the line of its pass, and the next pass then starts a new line.
TEST(test88_passes_with_the_8087) {
    Guest *guest =
        relay_start(&relay, GUEST("--fpu", "--copower", "128", "--floppy1", COPOWER_DISK), 47);
    guest_answer(guest, "A>", "TEST88\\r");
    guest_answer(guest, "8087", "Y");
    for (const char *test = "SIR"; *test != '\0'; test++) {
        guest_answer(guest, "MENU", text_of("%c", *test));
        guest_wait_for(guest, "PASS 00002", 600);
        assert_lacks(guest_screen(guest), "PASS 00001");
        guest_type(guest, "\\e");
    }
    finish(guest);
}

static void maintain(const char *model, const char *option, const char *timing, const char *keys) {
    Guest *guest = relay_start(&relay,
                               GUEST("--model", model, "--rom", PHILIPS_MONITOR, "--cartridge",
                                     original_path("software/cartridges/Maintenance 2.bin"), option,
                                     "blank", "--media-timing", timing),
                               37);
    maintenance_assert_clean_pass(maintenance_choose(guest, keys));
    finish(guest);
}

TEST(maintenance_writes_and_reads_tape_and_disk) {
    maintain("t", "--tape", "fast", "552");
    maintain("m", "--tape", "real", "552");
    maintain("t", "--floppy1", "real", "5721\r");
    maintain("m", "--floppy1", "fast", "5721\r");
}

int main(void) {
    skip_without_originals();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ms_dos_boots_formats_and_checks),
        cmocka_unit_test(test88_passes_with_the_8087),
        cmocka_unit_test(maintenance_writes_and_reads_tape_and_disk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
