// The instruction set built for speed: a function for each opcode, which ends in a tail call to
// the next. The Core travels as arguments, so it stays in host registers throughout.
#define Z80_CAREFUL 0

#include "machine/z80/execute.h"
#include "machine/z80/extended.h"

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || defined(__clang_analyzer__)

// A thousand copies would take these tools minutes, and show them nothing that one does not.
void z80_burst(Z80 *cpu, uint32_t cycles) {
    execute_until_stopped(cpu, cycles, NULL);
}

#else

#define CORE_PARAMETERS Z80 *cpu, int64_t fuel, uint32_t pc, uint32_t hl, uint32_t a, uint32_t f
#define CORE_ARGUMENTS(core) (core).cpu, (core).fuel, (core).pc, (core).hl, (core).a, (core).f

typedef void Handler(CORE_PARAMETERS);

enum { PLAIN, BITS, EXTENDED, WITH_IX, WITH_IY, TABLE_COUNT };
static Handler *const handlers[TABLE_COUNT][256];

INLINE Core core_from(CORE_PARAMETERS) {
    if (pc > UINT16_MAX || hl > UINT16_MAX || a > UINT8_MAX || f > UINT8_MAX) {
        __builtin_unreachable(); // spares the compiler from narrowing them again
    }
    return (Core){cpu, &cpu->registers, fuel, (uint16_t)pc, (uint16_t)hl, (uint8_t)a, (uint8_t)f};
}

__attribute__((noinline)) static void finish(CORE_PARAMETERS) {
    const Core core = core_from(cpu, fuel, pc, hl, a, f);
    core_leave(&core);
}

// The handler counts the fetch, where it folds into the instruction's other cycles.
INLINE Handler *next_in(const Core *core, int table) {
    return handlers[table][z80_peek(core->cpu, core->pc)];
}

INLINE int table_after(uint8_t opcode) {
    switch (opcode) {
    case PREFIX_BITS:
        return BITS;
    case PREFIX_EXTENDED:
        return EXTENDED;
    case PREFIX_IX:
        return WITH_IX;
    case PREFIX_IY:
        return WITH_IY;
    default:
        return PLAIN;
    }
}

#define HANDLER(name, next_table, execute)                                                         \
    static void name(CORE_PARAMETERS) {                                                            \
        Core core = core_from(cpu, fuel, pc, hl, a, f);                                            \
        (void)fetch_opcode(&core);                                                                 \
        if ((next_table) == PLAIN) {                                                               \
            execute;                                                                               \
            if (__builtin_expect(core.fuel < 0, 0)) {                                              \
                finish(CORE_ARGUMENTS(core));                                                      \
                return;                                                                            \
            }                                                                                      \
        }                                                                                          \
        next_in(&core, next_table)(CORE_ARGUMENTS(core));                                          \
    }

#define HANDLERS(n)                                                                                \
    HANDLER(plain_##n, table_after(n), EXECUTE_PLAIN(&core, n, NO_INDEX))                          \
    HANDLER(bits_##n, PLAIN, execute_bits(&core, n))                                               \
    HANDLER(extended_##n, PLAIN, EXECUTE_EXTENDED(&core, n))                                       \
    HANDLER(ix_##n, PLAIN, EXECUTE_INDEXED(&core, n, ((Index){true, &cpu->registers.ix})))         \
    HANDLER(iy_##n, PLAIN, EXECUTE_INDEXED(&core, n, ((Index){true, &cpu->registers.iy})))
EACH_BYTE(HANDLERS)

#define ENTRIES(n)                                                                                 \
    [PLAIN][n] = plain_##n, [BITS][n] = bits_##n, [EXTENDED][n] = extended_##n,                    \
    [WITH_IX][n] = ix_##n, [WITH_IY][n] = iy_##n,
static Handler *const handlers[TABLE_COUNT][256] = {EACH_BYTE(ENTRIES)};

void z80_burst(Z80 *cpu, uint32_t cycles) {
    const Core core = core_enter(cpu, cycles);
    next_in(&core, PLAIN)(CORE_ARGUMENTS(core));
}

#endif
