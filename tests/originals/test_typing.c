// Pasting into the original BASIC of the P2000T, whose monitor holds only twelve keys.
#include "tests/support/guest.h"
#include "tests/support/test.h"

static Guest *start_basic(bool on_philips_monitor) {
    const char *basic = PHILIPS_BASIC;
    return on_philips_monitor
               ? GUEST("--model", "t", "--cartridge", basic, "--rom", PHILIPS_MONITOR)
               : GUEST("--model", "t", "--cartridge", basic);
}

TEST(a_long_paste_arrives_whole_from_the_moment_of_power_on) {
    for (int philips = 0; philips <= 1; philips++) {
        Guest *guest = start_basic(philips);
        Random random = {150};
        Buffer listing = {0};
        for (int line = 1; line <= 150; line++) {
            static const char letters[] = "aaabbzAAZ  0011!\"$%&'()*+,-./:;<=>?";
            char remark[41] = "x";
            for (size_t i = 1; i < sizeof remark - 1; i++) {
                remark[i] = letters[random_below(&random, sizeof letters - 1)];
            }
            buffer_printf(&listing, "%d REM %s.", line, remark);
            guest_type(guest, text_of("%d REM %s.\\r", line, remark));
        }
        // What follows the loop is typed while BASIC is too busy to read it.
        guest_type(guest, "FOR I=1 TO 5000:NEXT\\rLLIST\\rPRINT \"lis\";\"ted\";FRE(0)>0\\r");
        guest_wait_for(guest, "listed-1", 900);
        Buffer printed = {0};
        for (size_t i = 0; i < guest->printed.size; i++) {
            if (guest->printed.bytes[i] >= ' ') { // BASIC puts blank lines between pages
                buffer_append_byte(&printed, guest->printed.bytes[i]);
            }
        }
        assert_string_equal(buffer_text(&printed), buffer_text(&listing));
        buffer_free(&printed);
        buffer_free(&listing);
        guest_stop(guest);
    }
}

TEST(stop_overtakes_a_paste_that_a_program_is_not_reading) {
    for (int philips = 0; philips <= 1; philips++) {
        Guest *guest = start_basic(philips);
        guest_wait(guest, "39542 bytes vrij");
        guest_type(guest, "10 GOTO 10\\rRUN\\rthis text is never read by the program");
        guest_run(guest, 4);
        guest_type(guest, "\\x03\\x03"); // the first only pauses
        guest_wait_for(guest, " in 10", 1);
        guest_stop(guest);
    }
}

TEST(forth_computes) {
    const char *forth = original_path("software/cartridges/Forth.bin");
    Guest *guests[] = {GUEST("--model", "t", "--cartridge", forth),
                       GUEST("--model", "t", "--cartridge", forth, "--rom", PHILIPS_MONITOR)};
    for (size_t i = 0; i < sizeof guests / sizeof(Guest *); i++) {
        guest_type(guests[i], ": SQ DUP * ; 111 SQ .\\r");
        guest_wait(guests[i], "12321");
        guest_stop(guests[i]);
    }
}

int main(void) {
    skip_without_originals();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_long_paste_arrives_whole_from_the_moment_of_power_on),
        cmocka_unit_test(stop_overtakes_a_paste_that_a_program_is_not_reading),
        cmocka_unit_test(forth_computes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
