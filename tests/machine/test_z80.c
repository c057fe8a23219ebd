// What the single-instruction vectors cannot show: interrupts, long runs and skipped loops.
#include "machine/z80/execute.h"
#include "machine/z80/z80.h"
#include "tests/support/other_z80.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <string.h>

typedef struct {
    Scheduler clock;
    Z80 cpu;
    uint8_t vector;
    unsigned retis;
    unsigned port_reads;
    bool ports_repeat;
    Event tick;
    uint8_t memory[Z80_ADDRESS_SPACE];
} Rig;

enum { TICK_CYCLES = 50021, STACK = 0xF000 };

static uint8_t acknowledge(void *context) {
    Rig *rig = context;
    rig->cpu.int_line = false;
    return rig->vector;
}

static void saw_reti(void *context) {
    ((Rig *)context)->retis++;
}

static uint8_t read_port(void *context, uint16_t port) {
    Rig *rig = context;
    rig->port_reads++;
    if (rig->ports_repeat) {
        z80_port_access_repeats(&rig->cpu);
    }
    return (uint8_t)port;
}

static void tick(void *context) {
    Rig *rig = context;
    rig->cpu.int_line = true;
    scheduler_at(&rig->clock, &rig->tick, rig->tick.due + TICK_CYCLES);
}

static Rig *rig_with(const void *code, size_t size) {
    Rig *rig = calloc(1, sizeof *rig);
    require(rig != NULL);
    z80_init(&rig->cpu, &rig->clock,
             (Z80Bus){rig, read_port, NULL, acknowledge, saw_reti, NULL, NULL});
    z80_map_read(&rig->cpu, 0, sizeof rig->memory, rig->memory);
    z80_map_write(&rig->cpu, 0, sizeof rig->memory, rig->memory);
    event_init(&rig->tick, tick, rig);
    memcpy(rig->memory, code, size);
    rig->cpu.registers.sp = STACK;
    return rig;
}

static Rig *rig_running(const char *source) {
    Buffer code = read_file(assemble_z80("program", source));
    Rig *rig = rig_with(code.bytes, code.size);
    buffer_free(&code);
    return rig;
}

// Runs one instruction or one interrupt response, and returns its T-states.
static uint64_t step(Rig *rig) {
    const uint64_t start = rig->clock.now;
    z80_run_until(&rig->cpu, start + 1);
    return rig->clock.now - start;
}

static uint16_t pushed(const Rig *rig) {
    return (uint16_t)(rig->memory[STACK - 2] | rig->memory[STACK - 1] << 8);
}

static void assert_same_state(const Rig *one, const Rig *other) {
    assert_int_equal(one->clock.now, other->clock.now);
    assert_memory_equal(&one->cpu.registers, &other->cpu.registers, sizeof(Z80Registers));
    require(memcmp(one->memory, other->memory, sizeof one->memory) == 0);
}

TEST(each_interrupt_mode_has_its_address_and_time) {
    const struct {
        uint8_t mode, vector;
        uint16_t address, cycles;
    } cases[] = {{0, 0xD7, 0x10, 13}, {1, 0x00, 0x38, 13}, {2, 0xFF, 0x1234, 19}};
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        Rig *rig = rig_running(text_of(" im %d\n ei\n nop\n nop", cases[i].mode));
        rig->cpu.registers.i = 0x80;
        rig->memory[0x80FF] = 0x34;
        rig->memory[0x8100] = 0x12;
        rig->vector = cases[i].vector;
        rig->cpu.int_line = true;
        z80_run_until(&rig->cpu, 16); // the instruction after EI still runs
        assert_int_equal(step(rig), cases[i].cycles);
        assert_int_equal(rig->cpu.registers.pc, cases[i].address);
        assert_int_equal(rig->cpu.registers.r, 5);
        assert_int_equal(pushed(rig), 4);
        assert_false(rig->cpu.registers.iff1 || rig->cpu.registers.iff2);
        free(rig);
    }
}

TEST(nmi_wakes_halt_and_retn_restores_interrupts) {
    Rig *rig = rig_running(" ei\n halt\n org 66h\n retn");
    z80_run_until(&rig->cpu, 101);
    assert_int_equal(rig->clock.now, 104);
    assert_int_equal(rig->cpu.registers.r, 26);
    rig->cpu.nmi_pending = true;
    assert_int_equal(step(rig), 11);
    assert_true(!rig->cpu.registers.iff1 && rig->cpu.registers.iff2);
    assert_int_equal(step(rig), 14);
    assert_true(rig->cpu.registers.iff1);
    assert_int_equal(rig->cpu.registers.pc, 2);
    assert_int_equal(rig->retis, 0);
    free(rig);
}

TEST(only_reti_reaches_the_daisy_chain) {
    Rig *rig = rig_running(" call one\n call two\n halt\none: reti\ntwo: db 0EDh, 5Dh");
    z80_run_until(&rig->cpu, 1000);
    assert_true(rig->cpu.registers.halted);
    assert_int_equal(rig->retis, 1);
    free(rig);
}

TEST(an_interrupt_after_ld_a_i_clears_parity) {
    Rig *rig = rig_running(" im 1\n ei\n ld a,i");
    z80_run_until(&rig->cpu, 21);
    assert_int_equal(rig->cpu.registers.af & 4, 4);
    rig->cpu.int_line = true;
    step(rig);
    assert_int_equal(rig->cpu.registers.af & 4, 0);
    free(rig);
}

TEST(an_endless_prefix_chain_takes_no_interrupt_and_ends_on_time) {
    Rig *rig = rig_with("", 0);
    memset(rig->memory, 0xDD, sizeof rig->memory);
    step(rig);
    rig->cpu.registers.iff1 = rig->cpu.int_line = rig->cpu.nmi_pending = true;
    z80_run_until(&rig->cpu, 400000);
    assert_int_equal(rig->clock.now, 400000);
    assert_int_equal(rig->cpu.registers.sp, STACK);
    free(rig);
}

// Random bytes, thick with block moves, whose shortcuts only a long run takes.
static Rig *rig_of_noise(uint64_t seed) {
    Random random = {seed};
    Rig *rig = rig_with("", 0);
    random_fill(&random, rig->memory, sizeof rig->memory);
    for (size_t i = 0; i + 1 < sizeof rig->memory; i++) {
        if (rig->memory[i] == 0x76) { // HALT would end the run
            rig->memory[i] = 0xED;
            rig->memory[i + 1] = random_below(&random, 2) == 0 ? 0xB0 : 0xB8;
        }
    }
    return rig;
}

TEST(bursts_equal_single_steps_on_random_code) {
    for (uint64_t seed = 1; seed <= 40; seed++) {
        Rig *fast = rig_of_noise(seed);
        Rig *careful = rig_of_noise(seed);
        Random random = {seed};
        for (int slice = 0; slice < 40 && !fast->cpu.registers.halted; slice++) {
            const uint64_t end = fast->clock.now + 1 + random_below(&random, 20000);
            z80_run_until(&fast->cpu, end);
            while (careful->clock.now < end && !careful->cpu.registers.halted) {
                z80_step(&careful->cpu);
            }
            if (careful->cpu.registers.halted) {
                z80_run_until(&careful->cpu, end);
            }
            assert_same_state(fast, careful);
        }
        free(fast);
        free(careful);
    }
}

TEST(interrupted_code_keeps_time_with_libz80ex) {
    const char *source = " ld sp,0F000h\n im 2\n xor a\n ld i,a\n ei\n"
                         "again: ld hl,0\n ld de,8000h\n ld bc,700\n ldir\n"
                         " di\n ld b,90\nwait: djnz wait\n ei\n ei\n ld ix,9000h\n inc (ix+1)\n"
                         " bit 2,(ix+1)\n call nz,rest\n jr again\nrest: halt\n ret\n"
                         " org 80h\n dw handler\nhandler: push hl\n ld hl,9100h\n inc (hl)\n"
                         " pop hl\n ei\n reti";
    Rig *ours = rig_running(source);
    Rig *theirs = rig_running(source);
    ours->vector = theirs->vector = 0x80;
    scheduler_at(&ours->clock, &ours->tick, TICK_CYCLES);
    z80_run_until(&ours->cpu, 3000000);

    Z80EX_CONTEXT *other = other_z80_create(theirs->memory, &theirs->vector);
    uint64_t now = 0;
    for (uint64_t next_tick = TICK_CYCLES; now < ours->clock.now;) {
        const int response = now >= next_tick ? z80ex_int(other) : 0;
        next_tick += response != 0 ? TICK_CYCLES : 0;
        now += response != 0 ? response : z80ex_step(other);
    }
    assert_int_equal(now, ours->clock.now);
    assert_int_equal(z80ex_get_reg(other, regBC), ours->cpu.registers.bc);
    assert_int_equal(ours->memory[0x9100], 3000000 / TICK_CYCLES);
    assert_memory_equal(theirs->memory + 0x9000, ours->memory + 0x9000, 0x200);
    z80ex_destroy(other);
    free(ours);
    free(theirs);
}

// A loop of random instructions, some of which change something, under a counting interrupt.
static const char *random_loop(Random *random) {
    static const char *const pieces[] = {"ld a,(9000h)",
                                         "or a",
                                         "push hl\n pop de",
                                         "call routine",
                                         "in a,(7)",
                                         "ld (9001h),a",
                                         "ld a,r\n and 0",
                                         "ex af,af'",
                                         "exx",
                                         "scf",
                                         "ld hl,9002h\n inc (hl)\n dec (hl)",
                                         "ld hl,9003h\n inc (hl)",
                                         "di\n nop\n ei",
                                         "ld a,r\n cp 5\n call z,count\n xor a",
                                         "ld a,3\n ld r,a",
                                         "ld hl,0\n ld de,9100h\n ld bc,4\n ldir"};
    const char *body = "";
    for (uint32_t left = random_below(random, 5); left > 0; left--) {
        body = text_of("%s %s\n", body, pieces[random_below(random, ARRAY_LENGTH(pieces))]);
    }
    return text_of(" im 1\n ei\n jr loop\n org 38h\n call count\n ei\n reti\n"
                   "count: push af\n ld a,(9000h)\n inc a\n ld (9000h),a\n pop af\nroutine: ret\n"
                   "loop:\n%s jp loop",
                   body);
}

TEST(skipping_idle_loops_changes_nothing) {
    Random random = {2000};
    for (int round = 0; round < 60; round++) {
        Rig *skipping = rig_running(random_loop(&random));
        Rig *plain = rig_with(skipping->memory, sizeof skipping->memory);
        plain->cpu.skips_idle_loops = false;
        skipping->ports_repeat = true;
        scheduler_at(&skipping->clock, &skipping->tick, TICK_CYCLES);
        scheduler_at(&plain->clock, &plain->tick, TICK_CYCLES);
        for (uint64_t end = 0; end < 300000;) {
            end += 1 + random_below(&random, 90000);
            z80_run_until(&skipping->cpu, end);
            z80_run_until(&plain->cpu, end);
            assert_same_state(skipping, plain);
        }
        free(skipping);
        free(plain);
    }
}

TEST(a_polled_port_is_skipped_only_if_it_repeats) {
    enum { PASSES = 100000, PASS_CYCLES = 23 };
    for (int repeats = 0; repeats <= 1; repeats++) {
        Rig *rig = rig_running("poll: in a,(1)\n jr poll");
        rig->ports_repeat = repeats;
        z80_run_until(&rig->cpu, PASSES * PASS_CYCLES);
        assert_in_range(rig->port_reads, repeats ? 1 : PASSES, repeats ? 20 : PASSES);
        free(rig);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_interrupt_mode_has_its_address_and_time),
        cmocka_unit_test(nmi_wakes_halt_and_retn_restores_interrupts),
        cmocka_unit_test(only_reti_reaches_the_daisy_chain),
        cmocka_unit_test(an_interrupt_after_ld_a_i_clears_parity),
        cmocka_unit_test(an_endless_prefix_chain_takes_no_interrupt_and_ends_on_time),
        cmocka_unit_test(bursts_equal_single_steps_on_random_code),
        cmocka_unit_test(interrupted_code_keeps_time_with_libz80ex),
        cmocka_unit_test(skipping_idle_loops_changes_nothing),
        cmocka_unit_test(a_polled_port_is_skipped_only_if_it_repeats),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
