// The P2000T and M boards, seen by small monitor ROMs of the test's own.
#include "tests/support/guest.h"
#include "tests/support/relay.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <string.h>

// Gives `send`, which reports A through the V24 cartridge. `handler` is at 0038 and, for IM 2 with
// I = 0F, behind the vector 26.
static const char *rom_with(const char *handler, const char *body) {
    return assemble_z80(
        "test.rom", text_of("put macro port,value\n ld a,value\n out (port),a\n endm\n"
                            " ld sp,0A000h\n put 41h,4Eh\n put 41h,27h\n jp main\n org 38h\n%s\n"
                            "send: push af\nbusy: in a,(41h)\n rra\n jr nc,busy\n"
                            " pop af\n out (40h),a\n ret\n"
                            "main:\n%s\n org 0F26h\n dw 38h\n org 0FFFh\n db 0",
                            handler, body));
}

#define MACHINE(model, rom, ...)                                                                   \
    GUEST("--model", model, "--rom", rom, "--cartridge", "none", "--slot2", "v24", "--baud",       \
          "9600", __VA_ARGS__)
#define PLAIN "--national", "uk"

TEST(each_range_is_ram_rom_or_absent) {
    const char *rom = rom_with("", "try macro address\n ld hl,address\n ld (hl),5\n ld a,(hl)\n"
                                   " call send\n endm\n try 0\n try 1000h\n try 57FFh\n try 5800h\n"
                                   " try 6000h\n try 0A000h\n try 0FFFFh\n halt");
    guest_finish_having_sent(MACHINE("t", rom, "--ram", "16"), "\x31\xFF\x05\xFF\x05\xFF\xFF", 7);
    guest_finish_having_sent(MACHINE("t", rom, "--ram", "32"), "\x31\xFF\x05\xFF\x05\x05\xFF", 7);
    guest_finish_having_sent(MACHINE("m", rom, "--ram", "48"), "\x31\xFF\x05\xF5\x05\x05\x05", 7);
}

TEST(each_ram_board_has_its_number_of_banks) {
    // Marks banks 255 down to 0, then counts those that kept their own mark, less one.
    const char *rom = rom_with("", " ld hl,0E000h\n xor a\nmark: dec a\n out (94h),a\n ld (hl),a\n"
                                   " cpl\n ld (0E001h),a\n cpl\n or a\n jr nz,mark\n ld bc,0FFh\n"
                                   "count: ld a,b\n out (94h),a\n ld de,(0E000h)\n cp e\n"
                                   " jr nz,next\n xor d\n inc a\n jr nz,next\n inc c\n"
                                   "next: djnz count\n ld a,c\n call send\n halt");
    guest_finish_having_sent(MACHINE("t", rom, "--ram", "48"), "\x01", 1);
    guest_finish_having_sent(MACHINE("t", rom, "--ram", "64"), "\x05", 1);
    guest_finish_having_sent(MACHINE("t", rom, "--ram", "1056"), "\x7F", 1);
    guest_finish_having_sent(MACHINE("t", rom, "--ram", "2080"), "\xFF", 1);
}

TEST(the_large_boards_swap_the_middle_ram) {
    const char *rom =
        rom_with("", " ld hl,0A000h\n ld (hl),1\n put 94h,80h\n ld a,(hl)\n"
                     " call send\n put 94h,0\n put 95h,1\n ld a,(hl)\n call send\n halt");
    guest_finish_having_sent(MACHINE("t", rom, "--ram", "48"), "\x01\x01", 2);
    guest_finish_having_sent(MACHINE("t", rom, "--ram", "1056"), "\x00\x01", 2);
    guest_finish_having_sent(MACHINE("t", rom, "--ram", "2080"), "\x01\x00", 2);
}

TEST(the_cpm_unit_moves_ram_down_and_video_up) {
    // The ROM is copied to 8000, which is where the processor finds itself after the switch.
    const char *rom = rom_with("", " ld hl,0\n ld de,8000h\n ld bc,1000h\n ldir\n"
                                   " ld a,'m'\n ld (0A000h),a\n put 20h,80h\n"
                                   " ld a,(4000h)\n ld (0F000h),a\n call send\n halt");
    Guest *guest = MACHINE("m", rom, "--cpm-unit");
    guest_wait_for(guest, "m", 0.1);
    guest_finish_having_sent(guest, "m", 1);
    guest_finish_having_sent(MACHINE("m", rom, PLAIN), "\xFF", 1);
}

static size_t sent_in(Guest *guest, double seconds) {
    guest_run(guest, seconds);
    const size_t count = guest->sent.size;
    guest_stop(guest);
    return count;
}

TEST(fields_interrupt_by_either_scheme) {
    const char *handler = " call send\n ei\n reti";
    const char *rest = " ei\nrest: halt\n jr rest";
    const char *rom = rom_with(handler, text_of(" im 1\n put 10h,40h\n%s", rest));
    assert_int_equal(sent_in(MACHINE("t", rom, PLAIN), 20.01), 998);
    assert_int_equal(sent_in(MACHINE("m", rom, PLAIN), 20.01), 1002);
    assert_int_equal(sent_in(MACHINE("t", rom, "--floppy1", "none"), 1), 0);

    rom = rom_with(handler, text_of(" im 2\n ld a,0Fh\n ld i,a\n put 88h,20h\n put 8Bh,0D5h\n"
                                    " put 8Bh,1\n%s",
                                    rest));
    assert_int_equal(sent_in(MACHINE("t", rom, "--floppy1", "none"), 20.01), 998);
    assert_int_equal(sent_in(MACHINE("t", rom, PLAIN), 1), 0);
}

// Sends all 256 values with a delay loop of this many rounds a bit.
static const char *printing_rom(unsigned rounds) {
    return rom_with("", text_of(" ld c,0\nbyte: ld l,c\n ld b,10\n and a\n"
                                "bit_out: sbc a,a\n cpl\n and 80h\n out (10h),a\n ld de,%u\n"
                                "delay: dec de\n ld a,d\n or e\n jr nz,delay\n scf\n rr l\n"
                                " djnz bit_out\n inc c\n jr nz,byte\n halt",
                                rounds));
}

TEST(the_printer_port_is_decoded_at_any_baud_rate) {
    Random random = {1200};
    for (int round = 0; round < 8; round++) {
        const unsigned rounds = 3 + random_below(&random, 10U << round); // 20,000 to 75 baud
        Guest *guest = MACHINE("t", printing_rom(rounds), PLAIN);
        guest_run(guest, 256 * 10 * (rounds + 3) * 26 / 2.5e6 + 0.1);
        assert_int_equal(guest->printed.size, 256);
        for (size_t i = 0; i < guest->printed.size; i++) {
            assert_int_equal(guest->printed.bytes[i], i);
        }
        guest_stop(guest);
    }
}

TEST(both_cartridges_carry_a_burst_at_their_own_pace) {
    const char *rom = rom_with("", "echo: in a,(41h)\n and 2\n jr z,echo\n in a,(40h)\n"
                                   " call send\n jr echo");
    const struct {
        const char *cartridge;
        size_t per_second;
    } cases[] = {{"v24", 120}, {"viewdata", 7}};
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        uint8_t burst[200];
        random_fill(&(Random){i}, burst, sizeof burst);
        Guest *guest = MACHINE("t", rom, "--slot2", cases[i].cartridge, "--baud", "1200");
        machine_write_line(guest->machine, LINE_SERIAL, burst, sizeof burst);
        guest_run(guest, 1);
        assert_in_range(guest->sent.size, cases[i].per_second * 9 / 10, cases[i].per_second);
        guest_run(guest, 30);
        guest_finish_having_sent(guest, (const char *)burst, sizeof burst);
    }
}

TEST(a_tone_rings_the_bell_once) {
    Guest *guest = MACHINE("t",
                           rom_with("", " ld c,0\ntone: ld a,c\n out (50h),a\nhalf: djnz half\n"
                                        " inc c\n jr nz,tone\n halt"),
                           PLAIN);
    guest_run(guest, 1);
    Screen screen;
    machine_read_screen(guest->machine, &screen);
    assert_int_equal(screen.bells, 1);
    guest_stop(guest);
}

// Reports row 0 whenever it changes.
static const char *const WATCH_ROW_0 = "watch: in a,(0)\n cp c\n jr z,watch\n ld c,a\n call send\n"
                                       " jr watch";

TEST(nothing_is_typed_until_the_guest_scans) {
    Guest *guest = MACHINE("t",
                           rom_with("", text_of(" ld e,4\nlong: dec bc\n ld a,b\n or c\n"
                                                " jr nz,long\n dec e\n jr nz,long\n%s",
                                                WATCH_ROW_0)),
                           PLAIN);
    guest_type(guest, "qq6");
    guest_run(guest, 4);
    guest_finish_having_sent(guest, "\xFF\xF7\xFF\xF7\xFF\xFD\xFF", 7);
}

TEST(a_repeating_key_stays_down_for_a_game) {
    Guest *guest = MACHINE("t", rom_with("", text_of(" ld c,0FFh\n%s", WATCH_ROW_0)), PLAIN);
    guest_run(guest, 0.5);
    for (int repeat = 0; repeat < 60; repeat++) {
        assert_true(machine_type(guest->machine, KEY_LEFT));
        guest_run(guest, 1.0 / 30);
    }
    assert_in_range(guest->sent.size, 1, 3);
    assert_int_equal(guest->sent.bytes[guest->sent.size - 1], 0xFE);
    guest_run(guest, 0.2);
    assert_int_equal(guest->sent.bytes[guest->sent.size - 1], 0xFF);
    guest_stop(guest);
}

TEST(whatever_random_code_does_to_the_ports_a_snapshot_restores) {
    for (uint64_t seed = 0; seed < 16; seed++) {
        Random random = {seed};
        uint8_t rom[4096];
        random_fill(&random, rom, sizeof rom);
        for (size_t i = 0; i + 4 <= sizeof rom; i += 4) { // LD A,n and then IN or OUT
            rom[i] = 0x3E;
            rom[i + 2] = random_below(&random, 3) == 0 ? 0xDB : 0xD3;
            rom[i + 3] = (uint8_t)random_below(&random, 0x98);
        }
        memcpy(rom + sizeof rom - 4, (uint8_t[]){0xC3, 0, 0}, 3);
        Guest *guest =
            MACHINE(seed % 2 == 0 ? "t" : "m", scratch_file("noise.rom", rom, sizeof rom),
                    "--floppy1", "blank", "--ram", seed % 4 < 2 ? "64" : "2080", "--plug",
                    seed % 8 < 4 ? "none" : "loop-back");
        guest_type(guest, "Noise\\r");
        guest_run(guest, 0.5);
        Buffer snapshot = relay_once(guest, &random, 100000);
        buffer_free(&snapshot);
        guest_stop(guest);
    }
}

TEST(options_of_another_model_are_refused) {
    assert_bad_input(RUN_P2000("run", "--ram", "32", "--run", "0"), "--ram needs --model t or m");
    assert_bad_input(RUN_P2000("run", "--model", "t", "--fpu", "--run", "0"), "needs --model c");
    assert_bad_input(RUN_P2000("run", "--model", "t", "--ram", "40"), "expected 16|32|48");
    assert_bad_input(RUN_P2000("run", "--model", "m", "--rom", rom_with("", ""), "--cartridge",
                               "none", "--insert", "floppy1=blank"),
                     "no disk drives");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_range_is_ram_rom_or_absent),
        cmocka_unit_test(each_ram_board_has_its_number_of_banks),
        cmocka_unit_test(the_large_boards_swap_the_middle_ram),
        cmocka_unit_test(the_cpm_unit_moves_ram_down_and_video_up),
        cmocka_unit_test(fields_interrupt_by_either_scheme),
        cmocka_unit_test(the_printer_port_is_decoded_at_any_baud_rate),
        cmocka_unit_test(both_cartridges_carry_a_burst_at_their_own_pace),
        cmocka_unit_test(a_tone_rings_the_bell_once),
        cmocka_unit_test(nothing_is_typed_until_the_guest_scans),
        cmocka_unit_test(a_repeating_key_stays_down_for_a_game),
        cmocka_unit_test(whatever_random_code_does_to_the_ports_a_snapshot_restores),
        cmocka_unit_test(options_of_another_model_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
