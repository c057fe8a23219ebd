// The mainboard's wiring, seen by small ROMs of the test's own.
#include "tests/support/guest.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <string.h>

enum { ROM_SIZE = 4096 };

// Opens SIO-A at 19200 baud and gives `send`, which reports A there. IM 2 vectors are at 0F00.
static const char *rom_with(const char *body) {
    return assemble_z80("test.rom",
                        text_of("put macro port,value\n ld a,value\n out (port),a\n endm\n"
                                " ld sp,0\n im 2\n ld a,0Fh\n ld i,a\n"
                                " put 21h,45h\n put 21h,1\n put 29h,4\n put 29h,84h\n"
                                " put 29h,3\n put 29h,0C1h\n put 29h,5\n put 29h,68h\n jr main\n"
                                "send: push af\nbusy: in a,(29h)\n and 4\n jr z,busy\n"
                                " pop af\n out (28h),a\n ret\n"
                                "main:\n%s\n org 0FFFh\n db 0",
                                body));
}

TEST(writes_reach_the_ram_under_the_rom) {
    const char *rom = rom_with(" ld hl,0\n ld de,0\n ld bc,1000h\n ldir\n"
                               " ld hl,mark\n ld (hl),'R'\n ld a,(hl)\n call send\n"
                               " put 1Eh,2\n ld a,(hl)\n call send\n"
                               " put 1Eh,0\n ld a,(hl)\n call send\n halt\nmark: db 'O'");
    guest_finish_having_sent(GUEST("--rom", rom), "ORO", 3);
}

TEST(the_ram_card_has_banks_and_is_absent_by_default) {
    const char *rom = rom_with(" ld hl,0\n ld de,0\n ld bc,1000h\n ldir\n ld hl,7FFFh\n"
                               " ld (hl),'m'\n put 0FFh,0F8h\n ld (hl),'0'\n"
                               " put 0FFh,08h\n ld (hl),'F'\n"
                               " put 0FFh,0F8h\n ld a,(hl)\n call send\n"
                               " put 0FFh,08h\n ld a,(hl)\n call send\n"
                               " put 0FFh,0\n ld a,(hl)\n call send\n halt");
    guest_finish_having_sent(GUEST("--rom", rom, "--ram-card"), "0Fm", 3);
    guest_finish_having_sent(GUEST("--rom", rom), "FFF", 3);
}

TEST(the_cascaded_ctc_ticks_sixty_times_a_second) {
    Guest *guest = GUEST("--rom", rom_with(" put 24h,0D8h\n put 25h,45h\n put 25h,0\n"
                                           " put 24h,0D5h\n put 24h,40\n ei\nrest: halt\n jr rest\n"
                                           "tick: call send\n ei\n reti\n org 0FD8h\n dw tick"));
    guest_run(guest, 100.01);
    assert_int_equal(guest->sent.size, 6000);
    guest_stop(guest);
}

TEST(a_serial_burst_waits_for_a_slow_guest_and_a_slow_host) {
    Guest *guest = GUEST("--rom", rom_with("echo: ld b,0\nslow: djnz slow\n in a,(29h)\n rra\n"
                                           " jr nc,echo\n in a,(28h)\n call send\n jr echo"));
    uint8_t burst[2000];
    uint8_t echoed[sizeof burst];
    random_fill(&(Random){24}, burst, sizeof burst);
    size_t written = 0;
    size_t read = 0;
    for (int second = 0; second < 30; second++) {
        written += machine_write_line(guest->machine, LINE_SERIAL, burst + written,
                                      sizeof burst - written);
        machine_run(guest->machine, machine_clock_hz(guest->machine));
        if (second % 3 == 2) {
            read +=
                machine_read_line(guest->machine, LINE_SERIAL, echoed + read, sizeof echoed - read);
        }
    }
    assert_int_equal(read, sizeof burst);
    assert_memory_equal(echoed, burst, sizeof burst);
    guest_stop(guest);
}

TEST(an_8088_out_interrupts_the_z80_through_the_ctc) {
    assemble_8088("out.bin", "mov byte [cs:0x0F], 'E'\n out 0, al\n hlt");
    const char *rom = rom_with(" ld sp,8000h\n ld hl,code\n ld de,0FFF0h\n ld bc,15\n ldir\n"
                               " put 24h,0D8h\n put 26h,0C7h\n put 26h,1\n put 3Fh,2\n ei\n halt\n"
                               "eint: ld a,(0FFFFh)\n call send\n halt\n"
                               "code: incbin \"out.bin\"\n org 0FDCh\n dw eint");
    guest_finish_having_sent(GUEST("--rom", rom), "E", 1);
}

// The delay before the OUT moves it through every place in the 8088's turn.
TEST(the_z80_handler_sees_a_store_that_follows_the_out) {
    assemble_8088("out.bin", "xor bx, bx\nagain: inc bx\n mov cx, bx\n loop $\n out 0, al\n"
                             " mov [cs:0x9000], bl\nrest: cmp [cs:0x9000], bl\n je rest\n"
                             " cmp bl, 32\n jne again\n hlt");
    const char *rom = rom_with(" ld sp,8000h\n ld hl,code\n ld de,0FFC0h\n ld bc,30h\n ldir\n"
                               " ld a,0EAh\n ld (0FFF0h),a\n ld hl,0FFC0h\n ld (0FFF1h),hl\n"
                               " ld hl,0F000h\n ld (0FFF3h),hl\n"
                               " put 24h,0D8h\n put 26h,0C7h\n put 26h,1\n put 31h,2\n"
                               "rest: ei\n halt\n jr rest\n"
                               "eint: ld a,(9000h)\n call send\n xor a\n ld (9000h),a\n reti\n"
                               "code: incbin \"out.bin\"\n org 0FDCh\n dw eint");
    char counts[32];
    for (size_t i = 0; i < sizeof counts; i++) {
        counts[i] = (char)(i + 1);
    }
    guest_finish_having_sent(GUEST("--rom", rom), counts, sizeof counts);
}

TEST(the_dma_interrupt_waits_for_the_tick_handler) {
    // The handler sends "T" through DMA channel 2, and goes on long after its terminal count.
    const char *rom =
        rom_with(" put 20h,0D0h\n put 23h,0D5h\n put 23h,1\n put 29h,1\n put 29h,0C0h\n"
                 " put 24h,0D8h\n put 24h,87h\n put 24h,0\n ei\n halt\n"
                 "tick: ei\n put 24h,3\n ld a,'T'\n ld (8000h),a\n"
                 " put 4,0\n put 4,80h\n put 5,0\n put 5,80h\n put 8,44h\n"
                 " ld a,'t'\n call send\n reti\n"
                 "done: ld a,'D'\n call send\n halt\n org 0FD6h\n dw done,tick");
    guest_finish_having_sent(GUEST("--rom", rom), "TtD", 3);
}

// The Z80 reports after a fixed count of instructions, while the 8088 loops in mainboard RAM.
static uint64_t cycles_to_count(const char *control) {
    Guest *guest = GUEST("--rom", rom_with(text_of(" ld hl,0FEEBh\n ld (0FFF0h),hl\n put 31h,%s\n"
                                                   " ld bc,0\ncount: dec bc\n ld a,b\n or c\n"
                                                   " jr nz,count\n call send\n halt",
                                                   control)));
    while (guest->sent.size == 0) {
        guest_run(guest, 0.001);
    }
    const uint64_t cycles = machine_cycles(guest->machine);
    guest_stop(guest);
    return cycles;
}

TEST(shared_bytes_slow_the_z80_unless_it_locks) {
    const uint64_t alone = cycles_to_count("0");
    assert_int_equal(cycles_to_count("3"), alone);
    assert_in_range(cycles_to_count("2"), alone * 11 / 10, alone * 2);
}

static void feed_keys(Machine *machine, const char *keys) {
    for (; *keys != '\0'; keys++) {
        assert_true(machine_type(machine, (Key)*keys));
    }
}

// STATE sends a running checksum of R and of each page of RAM down the serial line.
TEST(how_runs_are_sliced_changes_nothing) {
    const char *report = assemble_z80("STATE.COM", " org 100h\n ld a,r\n ld hl,100h\n"
                                                   "sum: add a,(hl)\n rlca\n inc l\n jr nz,sum\n"
                                                   " push af\n push hl\n ld e,a\n ld c,4\n call 5\n"
                                                   " pop hl\n pop af\n inc h\n jr nz,sum\n ret");
    Guest *guests[2];
    Random random = {19200};
    for (size_t i = 0; i < ARRAY_LENGTH(guests); i++) {
        guests[i] = GUEST("--put", report);
        feed_keys(guests[i]->machine, "SAVE 9 M:X\rDIR M:\rSAVE 3 Y\rSTATE\r");
        for (uint64_t left = 3 * machine_clock_hz(guests[i]->machine); left > 0;) {
            const uint64_t wanted = i == 0 ? left : 1 + random_below(&random, 9000);
            const uint64_t cycles = wanted < left ? wanted : left;
            machine_run(guests[i]->machine, cycles);
            left -= cycles;
        }
        guest_run(guests[i], 0.1);
    }
    assert_int_equal(guests[0]->sent.size, 255);
    assert_memory_equal(guests[0]->sent.bytes, guests[1]->sent.bytes, 255);
    assert_string_equal(guest_screen(guests[0]), guest_screen(guests[1]));
    guest_stop(guests[0]);
    guest_stop(guests[1]);
}

TEST(the_built_in_system_comes_back_after_random_port_traffic) {
    enum { ACCESSES = 1500 };
    for (uint64_t seed = 1; seed <= 12; seed++) {
        Random random = {seed};
        Buffer code = {0};
        buffer_append_byte(&code, 0xF3); // DI
        for (int i = 0; i < ACCESSES; i++) {
            const uint8_t value = (uint8_t)random_next(&random);
            const uint8_t port = (uint8_t)random_below(&random, 0x34);
            const uint8_t in_or_out = random_below(&random, 4) == 0 ? 0xDB : 0xD3;
            const uint8_t delay = (uint8_t)(1 + random_below(&random, 30));
            // LD A,value; IN or OUT; LD B,delay; DJNZ $
            buffer_append(&code, (uint8_t[]){0x3E, value, in_or_out, port, 6, delay, 0x10, 0xFE},
                          8);
        }
        Guest *guest = GUEST("--put", scratch_file("NOISE.COM", code.bytes, code.size),
                             "--write-protect", "floppy1", "--hard-disk2", "blank", "--fpu");
        buffer_free(&code);
        guest_wait(guest, "A>");
        guest_type(guest, "NOISE\\r");
        guest_run(guest, 1);
        machine_reset(guest->machine);
        assert_lacks(guest_screen(guest), "A>");
        guest_wait(guest, "A>");
        guest_command(guest, "DIR NOISE.*");
        assert_contains(guest_screen(guest), "A: NOISE    COM");
        guest_stop(guest);
    }
}

TEST(a_rom_of_the_wrong_size_is_refused) {
    static const uint8_t bytes[ROM_SIZE + 1];
    for (size_t size = ROM_SIZE - 1; size <= ROM_SIZE + 1; size += 2) {
        MachineOptions options = options_defaults();
        options.rom = scratch_file("wrong.rom", bytes, size);
        Error error;
        assert_null(blueprint_load(&options, &error));
        assert_contains(error.text, text_of("wrong.rom: is %zu bytes; a P2000C ROM is 4096", size));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writes_reach_the_ram_under_the_rom),
        cmocka_unit_test(the_ram_card_has_banks_and_is_absent_by_default),
        cmocka_unit_test(the_cascaded_ctc_ticks_sixty_times_a_second),
        cmocka_unit_test(a_serial_burst_waits_for_a_slow_guest_and_a_slow_host),
        cmocka_unit_test(an_8088_out_interrupts_the_z80_through_the_ctc),
        cmocka_unit_test(the_z80_handler_sees_a_store_that_follows_the_out),
        cmocka_unit_test(the_dma_interrupt_waits_for_the_tick_handler),
        cmocka_unit_test(shared_bytes_slow_the_z80_unless_it_locks),
        cmocka_unit_test(how_runs_are_sliced_changes_nothing),
        cmocka_unit_test(the_built_in_system_comes_back_after_random_port_traffic),
        cmocka_unit_test(a_rom_of_the_wrong_size_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
