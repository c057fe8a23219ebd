// What a viewer with a real keyboard, a speaker and lights gets from a machine.
#include "machine/p2000tm/held_keys.h"
#include "tests/machine/workout.h"
#include "tests/support/guest.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <string.h>

enum { LEFT_SHIFT = KEY_RAW + 0xB0 + POSITION_LEFT_SHIFT };

static void press(Guest *guest, Key key) {
    assert_true(machine_type(guest->machine, key | KEY_PRESS));
}

static void release(Guest *guest, Key key) {
    assert_true(machine_type(guest->machine, key | KEY_RELEASE));
}

static Guest *start_basic(void) {
    Guest *guest = GUEST("--model", "t");
    guest_run(guest, 5);
    return guest;
}

static void assert_shows(Guest *guest, const char *text) {
    guest_run(guest, 3);
    guest_wait_for(guest, text, 0.1);
}

// Reads rows 0, 2 and 9 by itself every 0.1 s, as a slow game would, and sends them when they
// change.
static Guest *start_game(void) {
    const char *rom = assemble_z80(
        "game.rom", " ld sp,0A000h\n ld a,4Eh\n out (41h),a\n ld a,27h\n out (41h),a\n"
                    " ld hl,0\n ld e,0\n"
                    "scan: ld bc,9600\npause: dec bc\n ld a,b\n or c\n jr nz,pause\n"
                    " in a,(0)\n cpl\n ld b,a\n in a,(2)\n cpl\n ld c,a\n in a,(9)\n cpl\n ld d,a\n"
                    " cp e\n jr nz,tell\n or a\n sbc hl,bc\n add hl,bc\n jr z,scan\n"
                    "tell: ld h,b\n ld l,c\n ld e,d\n ld a,b\n call send\n ld a,c\n call send\n"
                    " ld a,d\n call send\n jr scan\n"
                    "send: push af\nbusy: in a,(41h)\n rra\n jr nc,busy\n pop af\n out (40h),a\n"
                    " ret\n org 0FFFh\n db 0");
    Guest *guest = GUEST("--model", "t", "--rom", rom, "--cartridge", "none", "--slot2", "v24",
                         "--baud", "9600");
    guest_run(guest, 3);
    return guest;
}

static void assert_saw(Guest *guest, double seconds, const char *rows, size_t size) {
    guest_run(guest, seconds);
    assert_int_equal(guest->sent.size, size);
    assert_memory_equal(size > 0 ? (const char *)guest->sent.bytes : "", rows, size);
    buffer_free(&guest->sent);
}

TEST(a_game_sees_several_keys_for_as_long_as_they_are_down) {
    Guest *guest = start_game();
    press(guest, KEY_LEFT);
    press(guest, ' ');
    press(guest, 'q');
    assert_saw(guest, 0.4, "\x09\x02\x00", 3);
    release(guest, ' ');
    release(guest, 'q');
    assert_saw(guest, 0.2, "\x01\x00\x00", 3);
    for (int i = 0; i < 10; i++) {
        press(guest, KEY_LEFT);
        assert_saw(guest, 0.4, "", 0);
    }
    press(guest, LEFT_SHIFT);
    assert_saw(guest, 0.2, "\x01\x00\x01", 3);
    guest_stop(guest);
}

TEST(a_press_shorter_than_a_scan_is_seen_each_time) {
    Guest *guest = start_game();
    for (int i = 0; i < 2; i++) {
        press(guest, KEY_UP);
        release(guest, KEY_UP);
    }
    assert_saw(guest, 2, "\x04\0\0\0\0\0\x04\0\0\0\0\0", 12);
    guest_stop(guest);
}

TEST(a_key_that_is_never_released_lapses_before_it_repeats) {
    Guest *guest = start_basic();
    assert_true(machine_type(guest->machine, '<'));
    press(guest, 'x');
    guest_run(guest, 5);
    assert_false(machine_keys_waiting(guest->machine));
    guest_type(guest, ">");
    assert_shows(guest, "<x>");
    for (int i = 0; i < 5; i++) {
        press(guest, 'y');
        guest_run(guest, 0.4);
    }
    release(guest, 'y');
    assert_shows(guest, ">yyyyyyyy");
    guest_stop(guest);
}

TEST(more_keys_than_can_be_held_wait_their_turn) {
    Guest *guest = start_game();
    const char others[MOST_HELD_KEYS] = "hzsdgjfn";
    for (size_t i = 0; i < MOST_HELD_KEYS; i++) {
        press(guest, others[i]);
    }
    press(guest, KEY_UP);
    assert_saw(guest, 0.8, "", 0);
    assert_saw(guest, 4, "\x04\0\0\0\0\0", 6);
    guest_stop(guest);
}

// The typist's own layout has shift where the P2000's has none, and the other way round.
TEST(overlapping_keys_give_the_characters_that_were_meant) {
    const char *const text = "a=b:Cc@\"11+;hello, World*";
    const char *const shifted = ":C@\"+W*";
    uint32_t seed = 1;
    for (int round = 0; round < 40; round++) {
        Guest *guest = start_basic();
        Key down = 0;
        for (const char *next = text; *next != '\0'; next++) {
            seed = seed * 1103515245 + 12345;
            const bool with_shift = strchr(shifted, *next) != NULL;
            if (down == (Key)*next) {
                release(guest, down);
            }
            (with_shift ? press : release)(guest, LEFT_SHIFT);
            guest_run(guest, (seed >> 8 & 3) * 0.015);
            if (seed >> 28 == 0) {
                assert_true(machine_type(guest->machine, *next)); // a tap, from another viewer
            } else {
                press(guest, *next);
            }
            guest_run(guest, (seed >> 12 & 3) * 0.025);
            if (down != (Key)*next) {
                release(guest, down);
            }
            down = (uint8_t)*next;
            guest_run(guest, (seed >> 16 & 3) * 0.015);
        }
        release(guest, down);
        assert_shows(guest, text_of("%s ", text));
        guest_stop(guest);
    }
}

TEST(a_p2000c_takes_a_press_as_a_tap) {
    Guest *guest = GUEST("--copower", "0");
    guest_wait(guest, "A>");
    press(guest, 'x');
    release(guest, 'x');
    press(guest, 'y');
    assert_shows(guest, "A>xy ");
    guest_stop(guest);
}

TEST(a_listener_gets_each_edge_that_fits) {
    const char *rom = assemble_z80(
        "tone.rom",
        "tone: out (50h),a\n inc a\n ld b,10\nhalf: djnz half\n jr tone\n org 0FFFh\n db 0");
    Guest *guest = GUEST("--model", "t", "--rom", rom, "--cartridge", "none");
    static BeeperEdges edges;
    machine_listen(guest->machine, &edges);
    guest_run(guest, 1);
    assert_int_equal(edges.count, BEEPER_MOST_EDGES);
    for (size_t i = 1; i < edges.count; i++) {
        assert_int_equal(edges.cycles[i] - edges.cycles[i - 1], 11 + 4 + 7 + 9 * 13 + 8 + 12);
    }
    edges.count = 0;
    machine_listen(guest->machine, NULL);
    guest_run(guest, 0.1);
    assert_int_equal(edges.count, 0);
    guest_stop(guest);
}

TEST(only_a_drive_at_work_is_lit) {
    Guest *guest = GUEST("--copower", "0", "--floppy2", "blank");
    guest_wait(guest, "A>");
    guest_run(guest, 1);
    assert_int_equal(machine_take_drive_lights(guest->machine), 1 << SLOT_FLOPPY1);
    guest_run(guest, 1);
    assert_int_equal(machine_take_drive_lights(guest->machine), 0);
    guest_command(guest, "DIR B:");
    assert_true(machine_take_drive_lights(guest->machine) & 1 << SLOT_FLOPPY2);
    guest_stop(guest);

    guest = GUEST("--model", "t", "--tape", "blank");
    guest_type(guest, "1 REM\\rCSAVE \"A\"\\r");
    unsigned lights = 0;
    for (int i = 0; i < 100; i++) {
        guest_run(guest, 0.1);
        lights |= machine_take_drive_lights(guest->machine);
    }
    assert_int_equal(lights, 1 << SLOT_TAPE);
    guest_stop(guest);

    guest = workout_start("t", "fast");
    guest_run(guest, 2);
    assert_true(machine_take_drive_lights(guest->machine) & 1 << SLOT_FLOPPY1);
    guest_stop(guest);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_game_sees_several_keys_for_as_long_as_they_are_down),
        cmocka_unit_test(a_press_shorter_than_a_scan_is_seen_each_time),
        cmocka_unit_test(a_key_that_is_never_released_lapses_before_it_repeats),
        cmocka_unit_test(more_keys_than_can_be_held_wait_their_turn),
        cmocka_unit_test(overlapping_keys_give_the_characters_that_were_meant),
        cmocka_unit_test(a_p2000c_takes_a_press_as_a_tap),
        cmocka_unit_test(a_listener_gets_each_edge_that_fits),
        cmocka_unit_test(only_a_drive_at_work_is_lit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
