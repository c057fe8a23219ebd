// The 8087's arithmetic against the host's x87, wherever the two are meant to agree: all exceptions
// masked, affine infinity, no NaN operand.
#include "copower/i8087/i8087.h"
#include "protocol/little_endian.h"
#include "tests/support/test.h"

#include <string.h>

#ifdef __x86_64__

enum { C0 = 0x100, C1 = 0x200, C2 = 0x400, C3 = 0x4000, ORDER = C3 | C2 | C0, TOP = 0x3800 };

// What FSAVE stores in 32-bit mode.
typedef struct {
    uint32_t control, status, tags, addresses[4];
    uint8_t stack[8][FLOAT80_SIZE];
} HostState;

typedef enum { EXACT, COMPARES, REMAINDER, SMALL_ARGUMENT, TRANSCENDENTAL } Kind;

// A memory operand is [RDI] to the host and [BX] to an 8088: the ModR/M byte is the same.
// clang-format off
#define ROW(X, escape) \
    X(escape, 07, EXACT) X(escape, 0F, EXACT) X(escape, 17, COMPARES) X(escape, 1F, COMPARES) \
    X(escape, 27, EXACT) X(escape, 2F, EXACT) X(escape, 37, EXACT) X(escape, 3F, EXACT)
#define WITH_ST1(X, escape) \
    X(escape, C1, EXACT) X(escape, C9, EXACT) X(escape, D1, COMPARES) X(escape, D9, COMPARES) \
    X(escape, E1, EXACT) X(escape, E9, EXACT) X(escape, F1, EXACT) X(escape, F9, EXACT)
#define MOVES(X, escape) X(escape, 07, EXACT) X(escape, 17, EXACT) X(escape, 1F, EXACT)
#define INSTRUCTIONS(X) \
    ROW(X, D8) ROW(X, DA) ROW(X, DC) ROW(X, DE) WITH_ST1(X, D8) WITH_ST1(X, DC) WITH_ST1(X, DE) \
    MOVES(X, D9) MOVES(X, DB) MOVES(X, DD) MOVES(X, DF) X(DB, 2F, EXACT) X(DB, 3F, EXACT) \
    X(DF, 27, EXACT) X(DF, 2F, EXACT) X(DF, 37, EXACT) X(DF, 3F, EXACT) \
    X(D9, C1, EXACT) X(D9, C9, EXACT) X(DD, D1, EXACT) X(DD, D9, EXACT) X(DF, C0, EXACT) \
    X(D9, E0, EXACT) X(D9, E1, EXACT) X(D9, E4, COMPARES) X(D9, E5, COMPARES) \
    X(D9, F4, EXACT) X(D9, F8, REMAINDER) X(D9, FA, EXACT) X(D9, FC, EXACT) X(D9, FD, EXACT) \
    X(D9, F0, SMALL_ARGUMENT) X(D9, F2, SMALL_ARGUMENT) X(D9, F9, SMALL_ARGUMENT) \
    X(D9, F1, TRANSCENDENTAL) X(D9, F3, TRANSCENDENTAL)
// clang-format on

#define HOST_FUNCTION(escape, modrm, kind)                                                         \
    static void host_##escape##modrm(HostState *host, const void *operand) {                       \
        __asm__ volatile("frstor %0\n.byte 0x" #escape ", 0x" #modrm "\nfnsave %0"                 \
                         : "+m"(*host)                                                             \
                         : "D"(operand)                                                            \
                         : "memory");                                                              \
    }
INSTRUCTIONS(HOST_FUNCTION)

typedef struct {
    void (*run_on_host)(HostState *host, const void *operand);
    Kind kind;
    uint16_t opcode;
} Instruction;

#define TABLE_ROW(escape, modrm, kind) {host_##escape##modrm, kind, 0x##escape##modrm & 0x7FF},
static const Instruction instructions[] = {INSTRUCTIONS(TABLE_ROW)};

// Long runs of ones and zeros find the ties and carries that uniform bits never do.
static uint64_t random_bits(Random *random) {
    uint64_t bits = random_below(random, 2) ? random_next(random) : 0;
    for (int i = 0; i < 2; i++) {
        uint64_t run = ~UINT64_C(0) >> random_below(random, 64);
        bits = random_below(random, 2) ? bits ^ run : bits & ~run;
    }
    return bits;
}

// Near 1 mostly, and otherwise near the limits of each format.
static Float80 random_number(Random *random, bool unusual) {
    static const int centres[] = {0, 0, 0, 0, 0, 0, 20, 60, -140, 125, -1050, 1020, -16383, 16383};
    int exponent = 0x3FFF + centres[random_below(random, ARRAY_LENGTH(centres))];
    exponent += (int)random_below(random, 70) * (random_below(random, 2) ? 1 : -1) /
                (random_below(random, 2) ? 1 : 16);
    uint64_t significand = random_bits(random) | UINT64_C(1) << 63;
    uint16_t sign = random_below(random, 2) ? FLOAT80_SIGN : 0;
    if (exponent > 0 && exponent < FLOAT80_EXPONENT) {
        return (Float80){significand, (uint16_t)(sign | exponent)};
    }
    if (!unusual) {
        return (Float80){significand, sign | 0x3FFF};
    }
    return exponent > 0 ? (Float80){UINT64_C(1) << 63, sign | FLOAT80_EXPONENT}
                        : (Float80){exponent < -30 ? 0 : significand >> (1 - exponent), sign};
}

static void choose_operands(Random *random, const Instruction *instruction, I8087 *fpu,
                            uint8_t *operand) {
    enum { FXTRACT = 0x1F4, FSCALE = 0x1FD };
    bool unusual = instruction->kind < SMALL_ARGUMENT && instruction->opcode != FXTRACT &&
                   instruction->opcode != FSCALE;
    *fpu = (I8087){.control = (uint16_t)(0x107F | random_below(random, 16) << 8), .tags = 0xFFF0};
    fpu->registers[0] = random_number(random, unusual);
    fpu->registers[1] = random_number(random, unusual);
    if (instruction->kind == SMALL_ARGUMENT) {
        fpu->registers[0].sign_exponent = (uint16_t)(0x3FFD - random_below(random, 12));
    }
    little_endian_put(operand, 8, random_bits(random));
    little_endian_put(operand + 8, 2, random_next(random));
    if ((instruction->opcode & 0x200) == 0) { // a real, which must not be a NaN
        operand[(instruction->opcode & 0x400) != 0 ? 7 : 3] &= 0xFD;
    }
}

static bool is_close(Float80 a, Float80 b, uint64_t places) {
    Uint128 x = (Uint128)a.sign_exponent << 63 | (a.significand << 1 >> 1);
    Uint128 y = (Uint128)b.sign_exponent << 63 | (b.significand << 1 >> 1);
    return (x > y ? x - y : y - x) <= places && (places > 0 || a.significand == b.significand);
}

static bool agrees(Kind kind, const I8087 *fpu, const HostState *host) {
    static const unsigned compared[] = {[EXACT] = FPU_OVERFLOW | FPU_PRECISION,
                                        [COMPARES] = ORDER,
                                        [REMAINDER] = ORDER | C1,
                                        [SMALL_ARGUMENT] = 0,
                                        [TRANSCENDENTAL] = 0};
    if ((fpu->status ^ host->status) & (compared[kind] | TOP | FPU_INVALID | FPU_ZERO_DIVIDE)) {
        return false;
    }
    for (unsigned i = 0; i < 8; i++) {
        unsigned index = ((fpu->status >> 11) + i) & 7;
        bool empty = (fpu->tags >> 2 * index & 3) == 3;
        if (empty != ((host->tags >> 2 * index & 3) == 3) ||
            (!empty && !is_close(fpu->registers[index], float80_get(host->stack[i]),
                                 kind >= SMALL_ARGUMENT))) {
            return false;
        }
    }
    return true;
}

// Returns false for a case in which the 8087 is meant to differ.
static bool compare_once(Random *random, const Instruction *instruction) {
    I8087 before;
    I8087Instruction ours = {.opcode = instruction->opcode};
    choose_operands(random, instruction, &before, ours.operand);
    HostState host = {.control = before.control, .tags = before.tags};
    float80_put(host.stack[0], before.registers[0]);
    float80_put(host.stack[1], before.registers[1]);
    uint8_t operand[FLOAT80_SIZE];
    memcpy(operand, ours.operand, sizeof operand);

    I8087 fpu = before;
    assert_true(i8087_execute(&fpu, &ours));
    instruction->run_on_host(&host, operand);
    if (((host.status & FPU_OVERFLOW) && (before.control & 0xC00)) ||
        (instruction->kind == REMAINDER && (host.status & (C2 | FPU_INVALID)))) {
        return false;
    }
    if (!agrees(instruction->kind, &fpu, &host) ||
        memcmp(operand, ours.operand, sizeof operand) != 0) {
        fail_msg("opcode %x, control %x, on %x %lx and %x %lx: status %x, the host's %x",
                 instruction->opcode, before.control, before.registers[0].sign_exponent,
                 before.registers[0].significand, before.registers[1].sign_exponent,
                 before.registers[1].significand, fpu.status, host.status);
    }
    return true;
}

TEST(every_numeric_instruction_agrees_with_the_host) {
    enum { CASES = 3000 };
    Random random = {387};
    for (size_t i = 0; i < ARRAY_LENGTH(instructions); i++) {
        int compared = 0;
        for (int n = 0; n < CASES; n++) {
            compared += compare_once(&random, &instructions[i]);
        }
        assert_true(compared > CASES / 2);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_numeric_instruction_agrees_with_the_host),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#else

int main(void) {
    skip_program("this host has no x87");
}

#endif
