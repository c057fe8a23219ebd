// Skipping idle time changes nothing in the Philips software's own waiting loops.
#include "tests/machine/basic_kit.h"
#include "tests/machine/idle_kit.h"

#define IMAGE(name) original_path("p2000c-emulator/images/" name)

TEST(cp_m_runs_alike) {
    Guest *guest = GUEST("--rom", PHILIPS_ROM, "--floppy1", IMAGE("cpm/system.flp"));
    run_beside_unskipped(guest, &(Random){1}, "", 5);
    run_beside_unskipped(guest, &(Random){2}, "STAT\r", 10);
    guest_wait(guest, "Space");
    guest_stop(guest);
}

TEST(ms_dos_runs_alike) {
    Random random = {3};
    Guest *guest = GUEST("--rom", PHILIPS_ROM, "--floppy1", IMAGE("cpm/copower-boot.flp"));
    guest_wait(guest, "A>");
    guest_type(guest, "MSBOOT\\r");
    guest_wait(guest, "return to boot");
    guest_insert(guest, SLOT_FLOPPY1, IMAGE("msdos/copower-msdos-2.11.flp"));
    run_beside_unskipped(guest, &random, "\r", 10);
    guest_wait(guest, "new date");
    run_beside_unskipped(guest, &random, "\r\rDIR/W\r", 30);
    guest_wait(guest, "File(s)");
    guest_stop(guest);
}

TEST(basic_nl_runs_alike) {
    Random random = {4};
    Guest *guest = GUEST("--model", "t", "--rom", PHILIPS_MONITOR, "--cartridge", PHILIPS_BASIC);
    run_beside_unskipped(guest, &random, "", 3);
    run_beside_unskipped(guest, &random, "1 IF PEEK(24588)=0 THEN 1\r2 ?6*7\rRUN\r    ", 30);
    guest_wait(guest, " 42");
    guest_stop(guest);
}

int main(void) {
    skip_without_originals();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cp_m_runs_alike),
        cmocka_unit_test(ms_dos_runs_alike),
        cmocka_unit_test(basic_nl_runs_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
