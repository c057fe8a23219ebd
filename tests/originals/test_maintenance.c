// Philips' own test cartridge, Maintenance 2, on both models and under both monitors.
#include "tests/support/guest.h"
#include "tests/support/test.h"

#include <string.h>

static const char *model;
static bool on_philips_monitor;

// At the main menu, with the English keyboard chosen. The options end with NULL.
static Guest *start(const char *const *options) {
    const char *all[16] = {"--model", model, "--cartridge",
                           original_path("software/cartridges/Maintenance 2.bin")};
    size_t count = 4;
    if (on_philips_monitor) {
        all[count++] = "--rom";
        all[count++] = PHILIPS_MONITOR;
    }
    for (; *options != NULL; options++) {
        all[count++] = *options;
    }
    Guest *guest = guest_start(all);
    machine_connect_line(guest->machine, LINE_PRINTER, false);
    guest_wait(guest, "SELECT NATIONAL VERSION:");
    guest_type(guest, "5");
    guest_wait(guest, "9 - SPECIAL");
    return guest;
}
#define START(...) start((const char *const[]){__VA_ARGS__, NULL})

static const char *ram_report(Guest *guest) {
    guest_type(guest, "1");
    guest_wait_for(guest, "E000 - FFFF (2)", 200);
    guest_run(guest, 0.5);
    const char *screen = guest_screen(guest);
    guest_stop(guest);
    assert_lacks(screen, "BAD BITS");
    return screen;
}

static int count_of(const char *text, const char *part) {
    int count = 0;
    for (; (text = strstr(text, part)) != NULL; text++) {
        count++;
    }
    return count;
}

TEST(the_ram_test_finds_just_the_ram_that_is_fitted) {
    const int missing_attributes = strcmp(model, "t") == 0;
    assert_int_equal(count_of(ram_report(START("--ram", "48")), "TOTAL ERROR"), missing_attributes);
    assert_int_equal(count_of(ram_report(START("--ram", "16")), "TOTAL ERROR"),
                     missing_attributes + 3);
    const char *with_unit = ram_report(START("--cpm-unit", "--floppy1", "none"));
    assert_contains(with_unit, "CPM");
    assert_int_equal(count_of(with_unit, "TOTAL ERROR"), missing_attributes);
}

static const char *result_of(Guest *guest, const char *keys) {
    guest_type(guest, keys);
    guest_wait(guest, "TYPE ANY KEY");
    const char *screen = guest_screen(guest);
    guest_stop(guest);
    return screen;
}

static void assert_serial_pass(const char *screen) {
    assert_contains(screen, "RECEIVE  FF");
    assert_lacks(screen, "WRONG");
    assert_lacks(screen, "NO");
    assert_lacks(screen, "CONNECT");
}

TEST(the_v24_cartridge_passes_at_each_rate_and_only_at_its_own) {
    for (int choice = 1; choice <= 8; choice++) {
        const char *baud = text_of("%d", 75 << (choice - 1));
        assert_serial_pass(result_of(START("--slot2", "v24", "--plug", "loop-back", "--baud", baud),
                                     text_of("22%d", choice)));
    }
    assert_contains(result_of(START("--slot2", "v24", "--plug", "loop-back"), "224"), "WRONG DATA");
    assert_contains(result_of(START("--slot2", "v24"), "225"), "NO START BIT");
}

TEST(the_viewdata_cartridge_passes) {
    assert_serial_pass(result_of(START("--slot2", "viewdata", "--plug", "loop-back"), "23"));
}

TEST(the_static_test_sees_each_plug) {
    Guest *guest = START("--plug", "none");
    guest_type(guest, "24");
    guest_run(guest, 2);
    const TestPlug plugs[] = {PLUG_NONE, PLUG_PINS_3_2, PLUG_PINS_3_20};
    for (size_t i = 0; i < ARRAY_LENGTH(plugs); i++) {
        Error error;
        require_ok(machine_set_plug(guest->machine, plugs[i], &error), error);
        guest_type(guest, "y");
        guest_run(guest, 2);
    }
    const char *screen = result_of(guest, "");
    assert_contains(screen, "EMPTY CONNECTOR  1   1  1");
    assert_contains(screen, "CONNECT  03 02   0   0  1");
    assert_contains(screen, "CONNECT  03 20   0   1  0");
    assert_int_equal(count_of(screen, " 1   1  1"), 3);
}

TEST(the_keyboard_test_accepts_every_key) {
    // Matrix positions as the keys lie, row by row.
    static const uint8_t keys[] = {32, 46, 63, 4,  7,  5,  1,  6,  54, 41, 45, 47, 68, 44, 43,
                                   42, 40, 8,  3,  35, 36, 39, 37, 33, 38, 70, 49, 53, 55, 60,
                                   52, 51, 50, 48, 24, 34, 11, 12, 15, 13, 9,  14, 62, 65, 69,
                                   71, 20, 67, 66, 64, 72, 26, 10, 27, 28, 31, 29, 25, 30, 22,
                                   57, 61, 79, 59, 58, 56, 0,  2,  17, 21, 23, 19, 18, 16};
    Guest *guest = START("--plug", "none");
    machine_connect_line(guest->machine, LINE_PRINTER, true);
    guest_type(guest, "3");
    guest_wait(guest, "KEYBOARD TEST");
    guest_run(guest, 1);
    for (size_t i = 0; i < sizeof keys; i++) {
        guest_type(guest, text_of("\\x%02X", 0xB0 + keys[i]));
    }
    guest_run(guest, 20);
    assert_contains(buffer_text(&guest->printed), "NO KEYBOARD ERROR FOUND");
    guest_stop(guest);
}

static const char *summary_of(Guest *guest) {
    guest_type(guest, "8\\r");
    guest_wait(guest, "DATE:");
    const char *screen = guest_screen(guest);
    guest_stop(guest);
    return screen;
}

TEST(the_summary_is_right) {
    const char *name = strcmp(model, "t") == 0 ? "MODEL-T" : "MODEL-M";
    for (int kb = 16; kb <= 48; kb += 16) {
        const char *screen = summary_of(START("--ram", text_of("%d", kb)));
        assert_contains(screen, "NATIONAL VERS: UK");
        assert_contains(screen, text_of("%s %dK USER RAM", name, kb));
        assert_contains(screen, "EXTRA CPM RANGE NO");
        assert_contains(screen, "DAISY-WHEEL PRINTER");
    }
    assert_contains(summary_of(START("--cpm-unit")), "EXTRA CPM RANGE YES");
}

int main(void) {
    skip_without_originals();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ram_test_finds_just_the_ram_that_is_fitted),
        cmocka_unit_test(the_v24_cartridge_passes_at_each_rate_and_only_at_its_own),
        cmocka_unit_test(the_viewdata_cartridge_passes),
        cmocka_unit_test(the_static_test_sees_each_plug),
        cmocka_unit_test(the_keyboard_test_accepts_every_key),
        cmocka_unit_test(the_summary_is_right),
    };
    int failures = 0;
    for (int i = 0; i < 4; i++) {
        on_philips_monitor = i < 2;
        model = i % 2 == 0 ? "t" : "m";
        print_message("Model %s, %s monitor\n", model, on_philips_monitor ? "Philips" : "built-in");
        failures += cmocka_run_group_tests(tests, NULL, NULL);
    }
    return failures;
}
