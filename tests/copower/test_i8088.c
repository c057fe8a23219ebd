// Where an 8088 differs from the 386 that libx86emu models, beyond what single instructions show.
#include "protocol/little_endian.h"
#include "tests/copower/bare_cpu.h"
#include "tests/support/test.h"

#include <string.h>

// The program's HLT comes before the handler, which starts at the label `handler`.
static const char *with_handler(int vector, const char *program, const char *handler) {
    return text_of("mov word [%d], handler\n%s\nhlt\nhandler:\n%s", vector * 4, program, handler);
}

static void request_interrupt(I8088 *cpu, uint8_t vector) {
    cpu->bus.interrupt_requested = true;
    cpu->bus.interrupt_vector = vector;
}

TEST(divide_errors_return_to_the_next_instruction) {
    static const char *const faults[] = {
        "aam 0",
        "mov dx, 8000h\n xor ax, ax\n mov bx, -1\n idiv bx",
        "mov ax, 8000h\n mov bl, -1\n idiv bl",
        "mov ax, -128\n mov bl, 1\n idiv bl",
        "xor bx, bx\n div bx",
        "xor bx, bx\n idiv bl",
        "mov ax, 100h\n mov byte [500h], 1\n div byte [es:500h]",
    };
    for (size_t i = 0; i < ARRAY_LENGTH(faults); i++) {
        I8088Registers r =
            bare_cpu_run(with_handler(0, text_of("mov di, next\n%s\nnext:", faults[i]), "pop si"));
        assert_int_equal(r.si, r.di);
    }
}

TEST(a_segment_of_prefixes_spins_until_reset) {
    static const uint8_t prefixes[] = {0xF3, 0xF2, 0x26, 0x2E, 0x36, 0x3E, 0xF0, 0xF1};
    I8088 *cpu = bare_cpu_load("", false);
    for (size_t i = 0; i < ARRAY_LENGTH(prefixes); i++) {
        memset(cpu->bus.ram + 0x10000, prefixes[i], 0x10000);
        i8088_set_registers(cpu, &(I8088Registers){.cs = 0x1000, .flags = F_IF | F_TF});
        i8088_run(cpu, 1);
        request_interrupt(cpu, 8);
        assert_in_range(i8088_run(cpu, 300000), 300000, 300004);
        assert_int_equal(i8088_registers(cpu).cs, 0x1000);
        i8088_reset(cpu);
        cpu->bus.interrupt_requested = false;
        assert_false(i8088_is_in_mid_instruction(cpu));
    }
}

TEST(the_386_prefixes_are_conditional_jumps) {
    // JBE and JA, on a segment where the 386 would load four thousand million bytes.
    I8088 *cpu = bare_cpu_load("db 66h, 0B9h, 0FFh, 0FFh, 0FFh, 0FFh, 67h, 0F3h, 0ACh", false);
    i8088_run(cpu, 1);
    assert_int_equal(i8088_registers(cpu).ip, BARE_CPU_ORIGIN + 2);
    assert_in_range(i8088_run(cpu, 10000), 1, 10200);
    assert_int_equal(bare_cpu_run("stc\n db 66h, 1\n inc ax\n db 67h, 1\n inc bx").ax, 0);
    assert_int_equal(bare_cpu_run("clc\n db 66h, 1\n inc ax\n db 64h, 1\n inc ax").ax, 2);
}

// libx86emu answers what it does not know with interrupt 6, and a wrapped access with 13.
TEST(no_opcode_is_illegal_or_endless) {
    enum { HANDLER_SEGMENT = 0x7777, INT = 0xCD, LONGEST_CLOCKS = 1100 };
    I8088 *cpu = bare_cpu_load("", false);
    uint8_t *ram = cpu->bus.ram;
    for (uint32_t code = 0; code <= 0xFFFF; code++) {
        const uint8_t bytes[] = {(uint8_t)(code >> 8), (uint8_t)code, 0xFF, 0xFF, 0xFF, 0xFF};
        memcpy(ram + BARE_CPU_ORIGIN, bytes, sizeof bytes);
        little_endian_put(ram + 6 * 4 + 2, 2, HANDLER_SEGMENT);
        little_endian_put(ram + 13 * 4 + 2, 2, HANDLER_SEGMENT);
        i8088_reset(cpu);
        i8088_set_registers(cpu, &(I8088Registers){.ip = BARE_CPU_ORIGIN,
                                                   .bx = 0xFFFF,
                                                   .cx = 0xFF,
                                                   .sp = 1,
                                                   .ss = 0x2000,
                                                   .ds = 0x2000,
                                                   .es = 0x2000});
        assert_in_range(i8088_run(cpu, 1), 2, LONGEST_CLOCKS);
        assert_true(i8088_registers(cpu).cs != HANDLER_SEGMENT || bytes[0] == INT);
    }
}

#define SET_TRAP_FLAG "mov ax, 100h\n push ax\n popf\n"
#define COUNT_TRAPS "inc bp\n iret"

TEST(the_trap_flag_interrupts_after_each_instruction) {
    assert_int_equal(bare_cpu_run(with_handler(1, SET_TRAP_FLAG "nop\n nop", COUNT_TRAPS)).bp, 2);
    // Not after a prefix or a segment load, but after each round of a repeat.
    const char *program = SET_TRAP_FLAG "mov ss, bx\n nop\n mov al, [es:0]\n mov cx, 3\n rep lodsb";
    assert_int_equal(bare_cpu_run(with_handler(1, program, COUNT_TRAPS)).bp, 6);
    // The POPF that clears it is still traced.
    program = "push bx\n" SET_TRAP_FLAG "popf\n nop";
    assert_int_equal(bare_cpu_run(with_handler(1, program, COUNT_TRAPS)).bp, 1);
}

TEST(a_traced_int_traps_at_the_start_of_its_handler) {
    const char *program = "mov word [21h * 4], 1234h\n" SET_TRAP_FLAG "int 21h";
    assert_int_equal(bare_cpu_run(with_handler(1, program, "pop si")).si, 0x1234);
}

TEST(words_wrap_within_their_segment) {
    I8088 *cpu = bare_cpu_load("mov ax, 2000h\n mov ds, ax\n mov ss, ax\n"
                               "mov word [0FFFFh], 1234h\n add word [0FFFFh], 1111h\n"
                               "mov sp, 0FFFFh\n pop bx\n mov byte [1], 56h\n les di, [0FFFEh]",
                               false);
    bare_cpu_finish(cpu);
    I8088Registers r = i8088_registers(cpu);
    assert_int_equal(cpu->bus.ram[0x2FFFF], 0x45);
    assert_int_equal(cpu->bus.ram[0x20000], 0x23);
    assert_int_equal(cpu->bus.ram[0x30000], 0);
    assert_int_equal(r.bx, 0x2345);
    assert_int_equal(r.sp, 1);
    assert_int_equal(r.di, 0x4500);
    assert_int_equal(r.es, 0x5623);
}

TEST(code_wraps_within_its_segment) {
    I8088Registers r = bare_cpu_run("mov ax, 2000h\n mov ds, ax\n mov word [0FFFEh], 34BBh\n"
                                    "mov word [0], 0F412h\n jmp 2000h:0FFFEh");
    assert_int_equal(r.bx, 0x1234);
    assert_int_equal(r.ip, 2);
}

TEST(addresses_wrap_at_one_megabyte) {
    I8088Registers r = bare_cpu_run("mov ax, 0FFFFh\n mov es, ax\n mov word [es:0Fh], 1234h\n"
                                    "mov word [es:510h], 5678h\n mov bl, [0]\n mov cx, [500h]");
    assert_int_equal(r.bx, 0x12);
    assert_int_equal(r.cx, 0x5678);
}

TEST(cs_can_be_popped_and_moved_to) {
    static const char *const loads[] = {"push ax\n db 0Fh", "db 8Eh, 0C8h"};
    for (size_t i = 0; i < ARRAY_LENGTH(loads); i++) {
        I8088Registers r =
            bare_cpu_run(text_of("mov ax, 1\n %s\n times 16 hlt\n inc bx", loads[i]));
        assert_int_equal(r.cs, 1);
        assert_int_equal(r.bx, 1);
    }
}

TEST(without_an_8087_esc_and_wait_do_nothing) {
    I8088Registers r = bare_cpu_run("mov word [500h], 5A5Ah\n finit\n fld1\n fstsw [500h]\n"
                                    "fsave [bx + si + 500h]\n fwait\n mov ax, [500h]");
    assert_int_equal(r.ax, 0x5A5A);
}

TEST(register_forms_of_address_instructions_use_the_last_address) {
    I8088Registers r = bare_cpu_run("mov word [500h], 7\n db 8Dh, 0D8h\n db 0C4h, 0C8h");
    assert_int_equal(r.bx, 0x500);
    assert_int_equal(r.cx, 7);
}

TEST(programs_can_tell_that_it_is_an_8088) {
    assert_int_equal(bare_cpu_run("push bx\n popf\n pushf\n pop ax").ax, 0xF002);
    assert_int_equal(bare_cpu_run("mov ax, 1\n mov cl, 33\n shl ax, cl").ax, 0);
    assert_int_equal(bare_cpu_run("xor al, al\n mov al, 40h\n mul al").flags & F_ZF, 0);
    assert_int_equal(bare_cpu_run("mov ax, 3\n mov bx, 5\n db 0F3h\n imul bx").ax, 0x10000 - 15);
}

TEST(moves_go_one_element_at_a_time) {
    I8088Registers r = bare_cpu_run("mov byte [500h], 7\n mov si, 500h\n mov di, 501h\n mov cx, 9\n"
                                    "rep movsb\n mov ax, [508h]\n mov bx, [509h]\n"
                                    "std\n mov di, 600h\n mov cx, 2\n repne movsw\n movsw\n movsb\n"
                                    "mov dx, [600h]\n mov bp, [5FCh]\n rep stosw");
    assert_int_equal(r.ax, 0x0707);
    assert_int_equal(r.bx, 0x0007);
    assert_int_equal(r.dx, 0x0007);
    assert_int_equal(r.bp, 0x0707);
    assert_int_equal(r.si, 0x502);
    assert_int_equal(r.di, 0x5F9);
}

static I8088Registers interrupt_a_repeat(const char *instruction) {
    const char *program = text_of("sti\n mov cx, 1000\n mov di, 4000h\n%s", instruction);
    I8088 *cpu = bare_cpu_load(with_handler(8, program, "mov bx, cx\n iret"), false);
    assert_in_range(i8088_run(cpu, 2000), 2000, 2040);
    request_interrupt(cpu, 8);
    bare_cpu_finish(cpu);
    assert_in_range(i8088_registers(cpu).bx, 800, 999);
    return i8088_registers(cpu);
}

TEST(a_repeat_is_interrupted_between_rounds) {
    I8088Registers r = interrupt_a_repeat("rep movsw");
    assert_int_equal(r.cx, 0);
    assert_int_equal(r.si, 2000);
    assert_int_equal(interrupt_a_repeat("repe scasb").di, 0x4000 + 1000);
    // Only the last prefix survives.
    r = interrupt_a_repeat("db 0F3h, 26h\n lodsb");
    assert_int_equal(r.cx, r.bx);
}

// The interrupt arrives just after the first step of `program`.
static uint16_t increments_before_interrupt(const char *first, const char *program) {
    const char *source = text_of("%s\n%s\n inc bx\n inc bx", first, program);
    I8088 *cpu = bare_cpu_load(with_handler(8, source, ""), false);
    for (int step = 0; step < 3; step++) {
        i8088_run(cpu, 1);
    }
    request_interrupt(cpu, 8);
    bare_cpu_finish(cpu);
    assert_false(cpu->bus.interrupt_requested);
    return i8088_registers(cpu).bx;
}

TEST(some_instructions_hold_interrupts_off) {
    assert_int_equal(increments_before_interrupt("sti", "nop"), 0);
    assert_int_equal(increments_before_interrupt("sti", "mov ss, ax"), 1);
    assert_int_equal(increments_before_interrupt("sti", "pop es"), 1);
    assert_int_equal(increments_before_interrupt("sti", "db 26h, 0F0h"), 1);
    assert_int_equal(increments_before_interrupt("cli", "sti"), 1);
    assert_int_equal(increments_before_interrupt("cli", "inc bx\n sti\n pop ss"), 2);
}

static int64_t clocks_each(const char *instructions) {
    int64_t total[2];
    for (int i = 0; i < 2; i++) {
        const char *source = text_of("mov di, 4000h\n%%rep %d\n%s\n%%endrep", 8 << i, instructions);
        total[i] = bare_cpu_finish(bare_cpu_load(source, false));
    }
    return (total[1] - total[0]) / 8;
}

TEST(instructions_take_an_8088s_time) {
    assert_int_equal(clocks_each("shr ax, 1"), 2 * 4); // bound by fetching
    assert_int_equal(clocks_each("mov ax, 1234h"), 3 * 4);
    assert_int_equal(clocks_each("push ax"), 15);
    assert_int_equal(clocks_each("add [bx + di], ax"), 24 + 8);
    assert_int_equal(clocks_each("mul bx"), 125);
    assert_in_range(clocks_each("mov cl, 20\n shl ax, cl"), 92, 100);
    assert_in_range(clocks_each("mov cx, 100\n loop $"), 99 * 17, 101 * 17);
    assert_in_range(clocks_each("mov cx, 100\n rep movsw"), 100 * 25 + 9, 101 * 25);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(divide_errors_return_to_the_next_instruction),
        cmocka_unit_test(a_segment_of_prefixes_spins_until_reset),
        cmocka_unit_test(the_386_prefixes_are_conditional_jumps),
        cmocka_unit_test(no_opcode_is_illegal_or_endless),
        cmocka_unit_test(the_trap_flag_interrupts_after_each_instruction),
        cmocka_unit_test(a_traced_int_traps_at_the_start_of_its_handler),
        cmocka_unit_test(words_wrap_within_their_segment),
        cmocka_unit_test(code_wraps_within_its_segment),
        cmocka_unit_test(addresses_wrap_at_one_megabyte),
        cmocka_unit_test(cs_can_be_popped_and_moved_to),
        cmocka_unit_test(without_an_8087_esc_and_wait_do_nothing),
        cmocka_unit_test(register_forms_of_address_instructions_use_the_last_address),
        cmocka_unit_test(programs_can_tell_that_it_is_an_8088),
        cmocka_unit_test(moves_go_one_element_at_a_time),
        cmocka_unit_test(a_repeat_is_interrupted_between_rounds),
        cmocka_unit_test(some_instructions_hold_interrupts_off),
        cmocka_unit_test(instructions_take_an_8088s_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
