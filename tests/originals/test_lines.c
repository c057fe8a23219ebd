// Original communication programs on real lines.
#include "tests/server/site.h"
#include "tests/support/guest.h"
#include "tests/support/test.h"

TEST(kermit_copies_a_file_over_a_null_modem) {
    static uint8_t bytes[24 * 128];
    random_fill(&(Random){5}, bytes, sizeof bytes);
    const char *file = scratch_file("data.com", bytes, sizeof bytes);
    const char *kermit = original_path("p2000c-cpm-transfer/programs/utilities/KERMIT.COM");
    const Site site = site_start("");
    SITE_DO(&site, "create", "a", "--speed", "max", "--serial", "null=link", "--put", kermit,
            "--put", file);
    SITE_DO(&site, "create", "b", "--speed", "max", "--serial", "null=link", "--put", kermit);
    site_say(&site, "a", "KERMIT\\r", "A:>");
    site_say(&site, "b", "KERMIT\\r", "A:>");
    SITE_DO(&site, "type", "b", "RECEIVE\\r");
    site_say(&site, "a", "SEND DATA.COM\\r", "Completed");
    site_say(&site, "b", "", "Completed");
    SITE_DO(&site, "get", "b", "data.com", scratch_path("copy"));
    assert_status(RUN("cmp", file, scratch_path("copy")), 0);
    site_stop(&site);
}

TEST(kermit_talks_to_the_modem_on_three_wires) {
    assert_contains(output_of_success(RUN_P2000(
                        "run", "--rom", PHILIPS_ROM, "--serial", "modem", "--put",
                        original_path("p2000c-cpm-transfer/programs/utilities/KERMIT.COM"),
                        "--wait", "A>", "--type", "KERMIT\\r", "--wait", "A:>", "--type", "C\\r",
                        "--wait", "to return", "--type", "ATD1\\r", "--wait", "NO CARRIER")),
                    "ATD1");
}

TEST(the_viditel_terminal_takes_a_burst_on_the_printer_port) {
    Guest *guest =
        GUEST("--model", "t", "--rom", PHILIPS_MONITOR, "--cartridge", PHILIPS_BASIC, "--tape",
              original_path("software/cassettes/Telecom/Viditel terminal 3.2.cas"));
    uint8_t burst[] = "\fThe quick brown fox\r\njumps over the lazy dog";
    for (size_t i = 0; i < sizeof burst; i++) {
        burst[i] |= (uint8_t)(__builtin_parity(burst[i]) << 7);
    }
    machine_write_line(guest->machine, LINE_PRINTER, burst,
                       sizeof burst - 1); // before it is loaded
    guest_wait(guest, "lazy dog");
    assert_contains(guest_screen(guest), "The quick brown fox\njumps over the lazy dog\n");
    guest_type(guest, "*12");
    guest_run(guest, 3);
    assert_string_equal(buffer_text(&guest->printed), "\xAA\xB1\xB2");
    guest_stop(guest);
}

int main(void) {
    skip_without_originals();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(kermit_copies_a_file_over_a_null_modem),
        cmocka_unit_test(kermit_talks_to_the_modem_on_three_wires),
        cmocka_unit_test(the_viditel_terminal_takes_a_burst_on_the_printer_port),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
