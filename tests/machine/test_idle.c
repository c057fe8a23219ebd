// Skipping idle time: it happens, and it changes nothing, on all models and both processors.
#include "machine/model.h"
#include "tests/machine/idle_kit.h"
#include "tests/support/tools.h"

#include <string.h>

// Pieces of loops. Most change nothing by themselves, but many do beside the right other one.

static const char *const z80_pieces[] = {
    "nop",
    "inc de\n dec de",
    "call just_return",
    "call poll_key",
    "ld a,(FLAG)\n or a\n call nz,tally",
    "ld hl,FLICKER\n inc (hl)\n dec (hl)",
    "ld a,(FLICKER)\n or a\n call nz,tally",
    "ld a,(FLICKER)\n xor 1\n ld (FLICKER),a\n xor a",
    "xor a\n ld (FLAG),a",
    "ld b,37\n djnz $",
    "di\n ld b,9\n djnz $\n ei",
    "ld hl,9200h\n ld de,9201h\n ld bc,9\n ldir",
    "ld a,r\n cp 5\n call z,tally\n xor a",
    "halt",
};

static const char *const c_pieces[] = {
    "call serve_signal",
    "put CONTROL_8088,RUN+LOCK\n put CONTROL_8088,RUN",
    "put CONTROL_8088,RUN+LOCK",
    "put VECTOR_8088,1Ch",
    "in a,(TICK_TIMER)\n cp 3\n call z,tally\n xor a",
    "in a,(EINT_COUNTER)",
    "put 0FFh,0F8h\n put 0FFh,0",
    "put CONTROL_8088,0\n put CONTROL_8088,RUN\n ld b,99\n djnz $",
};

static const char *const tm_pieces[] = {
    "put OUTPUT,0\n call poll_key\n in a,(4)\n put OUTPUT,ALL_ROWS",
    "put OUTPUT,ALL_ROWS",
    "in a,(20h)",
    "in a,(20h)\n and 40h\n call nz,tally",
    "ld a,(CHARACTER)",
    "ld a,5\n ld (ATTRIBUTE),a\n ld a,(ATTRIBUTE)\n sub 0F5h\n call nz,tally",
    "ld hl,5050h\n ld de,5000h\n ld bc,90\n ldir",
    "put 50h,1",
    "put 50h,1\n put 50h,0",
    "put 30h,3\n put 70h,2",
    "put 94h,1\n ld a,(0E000h)\n put 94h,0",
};

static const char *const tick_pieces[] = {
    "ld a,(hl)\n and 3\n sub 1\n sbc a,a\n ld (FLAG),a",
    "push hl\n call poll_key\n pop hl",
    "ei\n push bc\n ld b,(hl)\n inc b\n djnz $\n pop bc",
    "ld a,(hl)\n and 1\n ld (FLICKER),a",
};

static const char *const c_tick_pieces[] = {"put VECTOR_8088,1Ch", "put CONTROL_8088,RUN",
                                            "put EINT_COUNTER,0C5h\n put EINT_COUNTER,1"};
static const char *const tm_tick_pieces[] = {
    "ld a,(hl)\n and FORWARD\n or ALL_ROWS\n out (OUTPUT),a"};

static const char *const i8088_pieces[] = {
    "nop",
    "push ax\n pop bx",
    "mov al, [FLAG]\n add [es:SUM], al",
    "mov al, [FLICKER]\n add [es:SUM], al",
    "mov al, [TICKS]",
    "inc byte [FLICKER]\n dec byte [FLICKER]",
    "mov byte [FLAG], 0",
    "mov cx, 11\n loop $",
    "mov si, 9200h\n mov di, 700h\n mov cx, 9\n rep movsw",
    "mov ax, 77\n mul ax",
    "fld1\n fadd dword [es:SUM + 4]\n fstp dword [es:SUM + 4]\n mov word [es:SUM + 6], 0",
    "fld1",
    "inc word [es:SUM]\n xor ax, ax",
    "cli\n aam\n sti",
    "out 0, al",
    "hlt",
};

// A CTC's control word and constant: counting each pulse, every third, a timer that a pulse starts.
static const char *const eint_modes[] = {"0C701h", "0C701h", "0C701h", "0C703h", "8FF0h"};

#define SOME(random, most, pieces) some_of(random, most, pieces, ARRAY_LENGTH(pieces))

static const char *some_of(Random *random, uint32_t most, const char *const *pieces, size_t count) {
    const char *text = "";
    for (uint32_t left = random_below(random, most + 1); left > 0; left--) {
        text = text_of("%s %s\n", text, pieces[random_below(random, (uint32_t)count)]);
    }
    return text;
}

static const char *rom_of(const char *frame, const char *head, const char *tick, const char *pass) {
    return assemble_z80("idle.rom", text_of("%s\non_tick macro\n %s\n endm\n"
                                            "one_pass macro\n %s\n endm\n"
                                            " include \"tests/machine/%s\"\n",
                                            head, tick, pass, frame));
}

typedef struct {
    const char *z80, *tick, *i8088, *eint_mode;
    bool in_own_ram;
    uint32_t tick_period;
} Pair;

static Guest *start_pair(Pair pair) {
    assemble_8088("8088.bin", text_of("%%define IN_OWN_RAM %d\n%%macro one_pass 0\n%s\n%%endmacro\n"
                                      "%%include \"tests/machine/idle_8088.asm\"\n",
                                      pair.in_own_ram, pair.i8088));
    const char *head =
        text_of("TICK_PERIOD equ %u\nEINT_MODE equ %s", pair.tick_period, pair.eint_mode);
    return GUEST("--rom", rom_of("idle_c.asm", head, pair.tick, pair.z80), "--copower", "128",
                 "--fpu", "--floppy1", "none");
}

// More are tried with P2000_IDLE_ROUNDS set.
static int rounds(int usual) {
    const char *wanted = getenv("P2000_IDLE_ROUNDS");
    return wanted != NULL ? (int)strtol(wanted, NULL, 10) : usual;
}

// What each side adds to its loop: nothing, a request by EINT, or one through memory alone.
static const char *const dealings[][2] = {
    {"", ""}, {"call serve_signal", "out 0, al\n call ask"}, {"call serve_mailbox", "call ask"}};

TEST(random_loops_on_both_processors_run_alike) {
    Random random = {8088};
    for (int round = 0; round < rounds(60); round++) {
        const char *const *dealing = dealings[round % ARRAY_LENGTH(dealings)];
        Pair pair = {0};
        pair.z80 = text_of("%s\n%s", dealing[0], SOME(&random, 2, z80_pieces));
        pair.z80 = text_of("%s%s", pair.z80, round % 2 ? SOME(&random, 1, c_pieces) : "");
        pair.tick = SOME(&random, 1, tick_pieces);
        pair.tick = text_of("%s%s", pair.tick, SOME(&random, 1, c_tick_pieces));
        pair.i8088 = text_of("%s\n%s", dealing[1], SOME(&random, 2, i8088_pieces));
        pair.eint_mode = RANDOM_PICK(&random, eint_modes);
        pair.in_own_ram = random_below(&random, 2) != 0;
        pair.tick_period = 30 + random_below(&random, 226);
        Guest *guest = start_pair(pair);
        run_beside_unskipped(guest, &random, "ab", 0.15);
        guest_stop(guest);
    }
}

// Scenes that poll for a key, and scenes that leave EINT's channel in mid-count.
TEST(replayed_scenes_miss_no_key_and_no_pulse) {
    static const Pair pairs[] = {{"call poll_key\n ld b,0\n djnz $\n djnz $\n call serve_signal",
                                  "", "out 0, al\n call ask", "0C701h", false, 255},
                                 {"call serve_signal", "",
                                  "out 0, al\n mov cx, 200\n loop $\n out 0, al\n call ask",
                                  "0C702h", true, 255}};
    Random random = {2093};
    for (size_t i = 0; i < ARRAY_LENGTH(pairs); i++) {
        Guest *guest = start_pair(pairs[i]);
        run_beside_unskipped(guest, &random, "abcd", 1);
        guest_run(guest, 0.1);
        const bool reads_keys = strstr(pairs[i].z80, "poll_key") != NULL;
        assert_int_equal(machine_keys_waiting(guest->machine), !reads_keys);
        guest_stop(guest);
    }
}

static Guest *start_tm(const char *model, const char *tick, const char *pass) {
    return GUEST("--model", model, "--rom", rom_of("idle_tm.asm", "", tick, pass), "--ram", "64",
                 "--tape", "blank");
}

TEST(random_loops_on_the_t_and_m_run_alike) {
    Random random = {5050};
    for (int round = 0; round < rounds(40); round++) {
        const char *pass = SOME(&random, 2, z80_pieces);
        pass = text_of("%s%s", pass, SOME(&random, 2, tm_pieces));
        const char *tick = SOME(&random, 2, tick_pieces);
        tick = text_of("%s%s", tick, round % 4 < 2 ? SOME(&random, 1, tm_tick_pieces) : "");
        Guest *guest = start_tm(round % 2 ? "t" : "m", tick, pass);
        run_beside_unskipped(guest, &random, "aB3", 0.8);
        guest_stop(guest);
    }
}

TEST(a_loop_that_counts_in_a_latch_is_not_idle) {
    Guest *guest = start_tm("t", "", "in a,(94h)\n inc a\n out (94h),a\n xor a\n in a,(70h)");
    run_beside_unskipped(guest, &(Random){94}, "", 0.2);
    guest_stop(guest);
}

TEST(the_built_in_software_runs_alike) {
    static const char *const sessions[][3] = {
        {"c", "COPY HELP.COM M:\rDIR M:\r", "M: HELP"},
        {"t", "1 IF PEEK(24588)=0 THEN 1\r2 ?6*7\rRUN\r    ", " 42"},
        {"m", "1 IF PEEK(24588)=0 THEN 1\r2 ?6*7\rRUN\r    ", " 42"}};
    Random random = {2000};
    for (size_t i = 0; i < ARRAY_LENGTH(sessions); i++) {
        Guest *guest = GUEST("--model", sessions[i][0]);
        run_beside_unskipped(guest, &random, "", 1);
        run_beside_unskipped(guest, &random, sessions[i][1], 12);
        guest_wait(guest, sessions[i][2]);
        guest_stop(guest);
    }
}

// How much of the Z80's work is really done shows in how often it reads a port.

static uint8_t (*real_read_port)(void *context, uint16_t port);
static unsigned port_reads;

static uint8_t count_read(void *context, uint16_t port) {
    port_reads++;
    return real_read_port(context, port);
}

static unsigned reads_in_a_second(Machine *machine, bool skipping) {
    machine->cpu.skips_idle_loops = skipping;
    machine_run(machine, machine_clock_hz(machine) / 4);
    port_reads = 0;
    machine_run(machine, machine_clock_hz(machine));
    return port_reads;
}

static void assert_mostly_skipped(Guest *guest) {
    real_read_port = guest->machine->cpu.bus.read_port;
    guest->machine->cpu.bus.read_port = count_read;
    const unsigned all = reads_in_a_second(guest->machine, false);
    assert_in_range(reads_in_a_second(guest->machine, true), 1, all / 3);
    guest_stop(guest);
}

TEST(loops_that_change_nothing_are_skipped) {
    static const char *const loops[][2] = {
        {"call poll_key", "hlt"},
        {"call poll_key", ""},
        {"call poll_key\n ld b,13\n djnz $", "mov al, [FLAG]\n mov cx, 11\n loop $"},
        {"call poll_key\n call serve_signal", "out 0, al\n call ask"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(loops); i++) {
        assert_mostly_skipped(
            start_pair((Pair){loops[i][0], "", loops[i][1], "0C701h", false, 255}));
    }
    assert_mostly_skipped(start_tm("t", "", "call poll_key"));
    assert_mostly_skipped(
        start_tm("m", "", "put OUTPUT,ALL_ROWS\n in a,(20h)\n ld b,200\n djnz $"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_loops_on_both_processors_run_alike),
        cmocka_unit_test(replayed_scenes_miss_no_key_and_no_pulse),
        cmocka_unit_test(random_loops_on_the_t_and_m_run_alike),
        cmocka_unit_test(a_loop_that_counts_in_a_latch_is_not_idle),
        cmocka_unit_test(the_built_in_software_runs_alike),
        cmocka_unit_test(loops_that_change_nothing_are_skipped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
