// The 8087 through guest programs: what sets it apart from later coprocessors, and its interface.
#include "protocol/little_endian.h"
#include "tests/copower/bare_cpu.h"
#include "tests/support/test.h"

enum { SPARE = 0x500, C0 = 0x100, C1 = 0x200, C2 = 0x400, C3 = 0x4000 };
enum { MASKED = 0x3FF, AFFINE = 0x1000, DOWN = 0x400, UP = 0x800, CHOP = 0xC00, REQUEST = 0x80 };

#define INDEFINITE "ffff c000000000000000"
#define PLUS_INFINITY "7fff 8000000000000000"
#define ONE "3fff 8000000000000000"

typedef struct {
    uint16_t control;
    const char *program;
    const char *top; // ST(0) afterwards
    uint16_t status; // without the top of the stack
} Example;

// `number X` loads a constant, and `bits80 E, M` a register's exact contents.
static I8088 *run(uint16_t control, const char *program) {
    I8088 *cpu = bare_cpu_load(
        text_of("%%macro number 1\n jmp %%%%go\n%%%%data: dt %%1\n%%%%go: fld tword [%%%%data]\n"
                "%%endmacro\n"
                "%%macro bits80 2\n jmp %%%%go\n%%%%data: dq %%2\n dw %%1\n"
                "%%%%go: fld tword [%%%%data]\n%%endmacro\n"
                "SPARE equ %d\n mov word [SPARE], %u\n fldcw [SPARE]\n%s\n fwait",
                SPARE, control, program),
        true);
    bare_cpu_finish(cpu);
    return cpu;
}

static void check(const Example *examples, size_t count) {
    for (const Example *example = examples; example < examples + count; example++) {
        const I8087 *fpu = &run(example->control, example->program)->fpu;
        Float80 top = fpu->registers[fpu->status >> 11 & 7];
        assert_string_equal(text_of("%s: %04x %016llx, %x", example->program, top.sign_exponent,
                                    (unsigned long long)top.significand, fpu->status & ~0x3800),
                            text_of("%s: %s, %x", example->program, example->top, example->status));
    }
}

#define CHECK(...)                                                                                 \
    check((const Example[]){__VA_ARGS__}, ARRAY_LENGTH(((const Example[]){__VA_ARGS__})))

#define INFINITIES "number __Infinity__\n fld st0\n"

TEST(infinity_is_projective_unless_made_affine) {
    CHECK({MASKED, INFINITIES "faddp st1", INDEFINITE, FPU_INVALID},
          {MASKED | AFFINE, INFINITIES "faddp st1", PLUS_INFINITY, 0},
          {MASKED, INFINITIES "fchs\n fcomp st1", PLUS_INFINITY, C3},
          {MASKED | AFFINE, INFINITIES "fchs\n fcomp st1", PLUS_INFINITY, C0},
          {MASKED, INFINITIES "ftst", PLUS_INFINITY, C3 | C2 | C0 | FPU_INVALID},
          {MASKED, INFINITIES "fsqrt", INDEFINITE, FPU_INVALID},
          {MASKED | AFFINE, INFINITIES "fsqrt", PLUS_INFINITY, 0});
}

#define HUGE_SQUARED "number 1e4000\n fmul st0\n"
#define TINY_SQUARED "bits80 1FFFh, 1 << 63\n fmul st0\n"

TEST(masked_exceptions_have_default_results) {
    CHECK(
        {MASKED, "fld1\n fldz\n fdivp st1", PLUS_INFINITY, FPU_ZERO_DIVIDE},
        {MASKED, "fldz\n fdiv st0", INDEFINITE, FPU_INVALID},
        {MASKED, "fld1\n fadd st1", INDEFINITE, FPU_INVALID},
        {MASKED, "%rep 9\n fld1\n%endrep", INDEFINITE, FPU_INVALID},
        {MASKED, "fld1\n fxch st1", INDEFINITE, FPU_INVALID},
        {MASKED, "bits80 7FFFh, 8000000000000001h\n bits80 0FFFFh, 8000000000000002h\n fmulp st1",
         "ffff 8000000000000002", FPU_INVALID},
        {MASKED, HUGE_SQUARED, PLUS_INFINITY, FPU_OVERFLOW | FPU_PRECISION},
        {MASKED | CHOP, HUGE_SQUARED, PLUS_INFINITY, FPU_OVERFLOW | FPU_PRECISION},
        {MASKED | DOWN, HUGE_SQUARED, "7ffe ffffffffffffffff", FPU_PRECISION},
        {MASKED, TINY_SQUARED, "0000 2000000000000000", FPU_UNDERFLOW},
        {MASKED, "mov word [SPARE], 1\n fld dword [SPARE]", "3f6a 8000000000000000", FPU_DENORMAL});
}

TEST(unmasked_exceptions_keep_the_operands_or_wrap_the_exponent) {
    CHECK({MASKED & ~FPU_ZERO_DIVIDE, "fldz\n fld1\n fdivrp st1", ONE, REQUEST | FPU_ZERO_DIVIDE},
          {MASKED & ~FPU_ZERO_DIVIDE, "fldz\n fld1\n fdivrp st1\n fclex", ONE, 0},
          {MASKED & ~FPU_UNDERFLOW, TINY_SQUARED, "5fff 8000000000000000", REQUEST | FPU_UNDERFLOW},
          {MASKED & ~FPU_OVERFLOW, "bits80 6000h, 1 << 63\n fmul st0", "2001 8000000000000000",
           REQUEST | FPU_OVERFLOW});
    I8088 *cpu = run(MASKED & ~FPU_UNDERFLOW & ~FPU_OVERFLOW, "number 1e-300\n fstp dword [SPARE]");
    assert_int_equal(cpu->fpu.status, 7 << 11 | REQUEST | FPU_UNDERFLOW);
    assert_int_equal(cpu->bus.ram[SPARE + 1], MASKED >> 8);
}

TEST(results_follow_the_rounding_and_precision_modes) {
    const char *third = "fld1\n number 3.0\n fdivp st1";
    CHECK({MASKED, third, "3ffd aaaaaaaaaaaaaaab", FPU_PRECISION},
          {MASKED | CHOP, third, "3ffd aaaaaaaaaaaaaaaa", FPU_PRECISION},
          {0x2FF | UP, third, "3ffd aaaaaaaaaaaab000", FPU_PRECISION},
          {0x0FF | DOWN, third, "3ffd aaaaaa0000000000", FPU_PRECISION},
          {MASKED | DOWN, "fldpi", "4000 c90fdaa22168c235", 0},
          {MASKED, "number 2.5\n frndint", "4000 8000000000000000", FPU_PRECISION});
}

TEST(functions_give_the_nearest_value) {
    CHECK({MASKED, "fld1\n fld1\n fpatan", "3ffe c90fdaa22168c235", FPU_PRECISION},
          {MASKED, "fld1\n number 10.0\n fyl2x", "4000 d49a784bcd1b8afe", FPU_PRECISION},
          {MASKED, "fld1\n number 0.25\n fyl2x", "c000 8000000000000000", 0},
          {MASKED, "number 0.5\n f2xm1", "3ffd d413cccfe7799211", FPU_PRECISION},
          {MASKED, "fldz\n fxtract\n fstp st0", "0000 0000000000000000", 0},
          {MASKED, "number 3.0\n number 22.0\n fprem", ONE, C0 | C3 | C1});
}

TEST(fxam_knows_the_unnormal) {
    CHECK({MASKED, "bits80 0BFFFh, 1\n fxam", "bfff 0000000000000001", C1},
          {MASKED, "bits80 0, 1\n fxam", "0000 0000000000000001", C3 | C2},
          {MASKED, "fld1\n ffree st0\n fxam", ONE, C3 | C0});
}

TEST(the_environment_holds_tags_and_twenty_bit_addresses) {
    I8088 *cpu = run(MASKED & ~FPU_INVALID, "fld1\n fldz\n number __Infinity__\n"
                                            "mov ax, 9000h\n mov es, ax\n mov ax, here\n"
                                            "db 26h\nhere: fist word [1234h]\n fstenv [SPARE]");
    uint16_t ip = i8088_registers(cpu).ax;
    const uint16_t words[] = {0x3FE, 5 << 11 | REQUEST | FPU_INVALID, 0x1BFF, ip, 0x716, 0x1234,
                              0x9000};
    for (size_t i = 0; i < ARRAY_LENGTH(words); i++) {
        assert_int_equal(little_endian_get(cpu->bus.ram + SPARE + 2 * i, 2), words[i]);
    }
    assert_int_equal(cpu->fpu.control, MASKED);
}

TEST(fsave_resets_and_frstor_brings_everything_back) {
    I8088 *cpu = run(MASKED | UP, "fldpi\n fld1\n fsave [SPARE]\n fstenv [SPARE + 100h]\n"
                                  "fldz\n fldz\n frstor [SPARE]\n fsave [SPARE + 200h]");
    const uint8_t *out = cpu->bus.ram + SPARE;
    assert_int_equal(float80_get(out + 14).sign_exponent, 0x3FFF);
    assert_int_equal(float80_get(out + 24).sign_exponent, 0x4000);
    assert_memory_equal(out + 0x100, "\xFF\x03\x00\x00\xFF\xFF", 6);
    assert_memory_equal(out, out + 0x200, I8087_STATE_SIZE);
}

TEST(programs_can_tell_that_it_is_an_8087) {
    assert_int_equal(run(MASKED, "feni")->fpu.control, 0x37F);
    assert_int_equal(run(0x37F, "fdisi")->fpu.control, MASKED);
    // FSTSW AX, FSIN and FUCOMPP came later.
    I8088 *cpu = run(MASKED, "fld1\n db 0DFh, 0E0h, 0D9h, 0FEh, 0DAh, 0E9h");
    assert_int_equal(i8088_registers(cpu).ax, 0);
    assert_int_equal(cpu->fpu.status, 7 << 11);
    assert_int_equal(cpu->fpu.registers[7].sign_exponent, 0x3FFF);
}

static int64_t clocks_of(const char *program) {
    return bare_cpu_finish(bare_cpu_load(text_of("fld1\n fwait\n%s\n fwait", program), true));
}

TEST(it_works_beside_the_8088) {
    int64_t root = clocks_of("fsqrt");
    assert_in_range(root - clocks_of(""), 175, 195);
    assert_in_range(clocks_of("fsqrt\n mul bx"), root - 8, root + 8);
    I8088 *cpu = run(MASKED, "fld1\n fsqrt\n fnstsw [SPARE]\n fstsw [SPARE + 2]");
    assert_int_equal(cpu->bus.ram[SPARE + 1] & 0x80, 0x80);
    assert_int_equal(cpu->bus.ram[SPARE + 3] & 0x80, 0);
}

// Under the sanitizers this also finds any shift or index that an odd operand takes out of range.
TEST(any_opcode_in_any_state_keeps_to_its_operand) {
    static const uint16_t exponents[] = {0, 1, 0x3F80, 0x3FFE, 0x3FFF, 0x403E, 0x7FFE, 0x7FFF};
    Random random = {8087};
    for (unsigned i = 0; i < 40 * 0x800; i++) {
        I8087 fpu;
        random_fill(&random, &fpu, sizeof fpu);
        fpu.tags &= (uint16_t)random_next(&random);
        for (Float80 *value = fpu.registers; value < fpu.registers + 8; value++) {
            value->significand >>= random_below(&random, 2) ? random_below(&random, 64) : 0;
            if (random_below(&random, 4) != 0) {
                value->sign_exponent &= FLOAT80_SIGN;
                value->sign_exponent |= exponents[random_below(&random, ARRAY_LENGTH(exponents))];
            }
        }
        I8087Instruction before = {.opcode = i & 0x7FF};
        random_fill(&random, before.operand, sizeof before.operand);
        I8087Instruction after = before;
        i8087_execute(&fpu, &after);
        size_t written = i8087_needs(before.opcode).bytes_written;
        assert_memory_equal(before.operand + written, after.operand + written,
                            sizeof before.operand - written);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(infinity_is_projective_unless_made_affine),
        cmocka_unit_test(masked_exceptions_have_default_results),
        cmocka_unit_test(unmasked_exceptions_keep_the_operands_or_wrap_the_exponent),
        cmocka_unit_test(results_follow_the_rounding_and_precision_modes),
        cmocka_unit_test(functions_give_the_nearest_value),
        cmocka_unit_test(fxam_knows_the_unnormal),
        cmocka_unit_test(the_environment_holds_tags_and_twenty_bit_addresses),
        cmocka_unit_test(fsave_resets_and_frstor_brings_everything_back),
        cmocka_unit_test(programs_can_tell_that_it_is_an_8087),
        cmocka_unit_test(it_works_beside_the_8088),
        cmocka_unit_test(any_opcode_in_any_state_keeps_to_its_operand),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
