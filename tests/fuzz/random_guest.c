#include "tests/fuzz/random_guest.h"

#include "machine/model.h"
#include "tests/support/relay.h"

// Every model has RAM here.
enum { VECTORS = 0x7000, HANDLER = 0x7171, PROGRAM = 0x8000, STACK = 0x9F00 };
enum { VECTOR_BYTES = 0x101, LONGEST_LIST = 32, BOOTED_HARDWARE = 6 };

enum {
    LD_A = 0x3E,
    LD_B = 0x06,
    LD_BC = 0x01,
    LD_HL = 0x21,
    LD_AT_HL = 0x36,
    INC_HL = 0x23,
    OUT_A = 0xD3,
    IN_A = 0xDB,
    AND = 0xE6,
    EX_SP_HL = 0xE3,
    JR = 0x18,
    JR_NZ = 0x20,
    DJNZ = 0x10,
    JP = 0xC3,
    HALT = 0x76,
    EI = 0xFB,
    EXTENDED = 0xED,
    INIR = 0xB2,
    OTIR = 0xB3,
    RETI = 0x4D,
};

#define EMIT(code, ...)                                                                            \
    buffer_append(code, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))
#define WORD(value) (uint8_t)(value), (uint8_t)((value) >> 8)
#define BACK(bytes) (uint8_t)(0 - (bytes))

static Input take_list(Input *input) {
    return input_part(input, input_byte(input) % LONGEST_LIST);
}

static void compile_port_step(Buffer *code, GuestStep step, Input *input) {
    const uint8_t port = input_byte(input);
    if (step == STEP_IN) {
        EMIT(code, IN_A, port);
    } else if (step == STEP_POLL) {
        EMIT(code, LD_B, 0, IN_A, port, AND, input_byte(input), JR_NZ, 2, DJNZ, BACK(8));
    } else if (step == STEP_IN_BLOCK || step == STEP_OUT_BLOCK) {
        EMIT(code, LD_HL, WORD(GUEST_BUFFER), LD_BC, port, input_byte(input), EXTENDED,
             step == STEP_IN_BLOCK ? INIR : OTIR);
    } else {
        for (Input list = step == STEP_OUT ? input_part(input, 1) : take_list(input);
             list.size > 0;) {
            EMIT(code, LD_A, input_byte(&list), OUT_A, port);
        }
    }
}

static void compile_step(Buffer *code, Input *input) {
    const GuestStep step = input_byte(input) % STEP_COUNT;
    if (step == STEP_DELAY) {
        EMIT(code, LD_B, input_byte(input), EX_SP_HL, EX_SP_HL, DJNZ, BACK(4));
    } else if (step == STEP_STORE) {
        const uint16_t address = input_word(input);
        EMIT(code, LD_HL, WORD(address));
        for (Input list = take_list(input); list.size > 0;) {
            EMIT(code, LD_AT_HL, input_byte(&list), INC_HL);
        }
    } else if (step == STEP_CODE) {
        const Input list = take_list(input);
        buffer_append(code, list.bytes, list.size);
    } else if (step == STEP_INTERRUPTS) {
        EMIT(code, EI);
    } else {
        compile_port_step(code, step, input);
    }
}

static void place(Z80 *cpu, uint16_t address, Buffer *code) {
    for (size_t i = 0; i < code->size; i++) {
        z80_poke(cpu, (uint16_t)(address + i), code->bytes[i]);
    }
    buffer_free(code);
}

static void start_program(Z80 *cpu, Input steps, bool loops) {
    Buffer code = {0};
    while (steps.size > 0) {
        compile_step(&code, &steps);
    }
    if (loops) {
        EMIT(&code, JP, WORD(PROGRAM));
    }
    EMIT(&code, HALT, JR, BACK(3));
    place(cpu, PROGRAM, &code);
    cpu->registers.pc = PROGRAM;
    cpu->registers.sp = STACK;
    cpu->registers.halted = false;
}

static void install_handler(Z80 *cpu) {
    Buffer code = {0};
    EMIT(&code, EI, EXTENDED, RETI);
    place(cpu, HANDLER, &code);
    for (int i = 0; i < VECTOR_BYTES; i++) {
        z80_poke(cpu, (uint16_t)(VECTORS + i), HANDLER >> 8);
    }
    cpu->registers.i = VECTORS >> 8;
    cpu->registers.im = 2;
}

static Guest switch_on(GuestKind *kind, unsigned hardware) {
    Error error;
    if (kind->blueprints[hardware] == NULL) {
        MachineOptions options = kind->options(hardware);
        options.media_timing = hardware & GUEST_REAL_TIMING ? MEDIA_TIMING_REAL : MEDIA_TIMING_FAST;
        kind->blueprints[hardware] = blueprint_load(&options, &error);
        require_ok(kind->blueprints[hardware] != NULL, error);
    }
    const Guest guest = {kind->blueprints[hardware],
                         .machine = machine_create(kind->blueprints[hardware], &error)};
    require_ok(guest.machine != NULL, error);
    install_handler(&guest.machine->cpu);
    return guest;
}

static Guest boot(GuestKind *kind) {
    if (kind->booted.size == 0) {
        Machine *machine = switch_on(kind, BOOTED_HARDWARE).machine;
        machine_reset(machine);
        machine_run(machine, machine_clock_hz(machine));
        kind->booted = save_machine(machine, SNAPSHOT_WITH_TRACKS);
        machine_destroy(machine);
    }
    Guest guest = {.blueprint = kind->blueprints[BOOTED_HARDWARE]};
    Error error;
    guest.machine =
        snapshot_restore(guest.blueprint, kind->booted.bytes, kind->booted.size, NULL, &error);
    require_ok(guest.machine != NULL, error);
    return guest;
}

void random_guest_run(GuestKind *kind, Input input) {
    static BeeperEdges edges;
    const uint8_t choices = input_byte(&input);
    Guest guest =
        choices & GUEST_BOOTED ? boot(kind) : switch_on(kind, choices % GUEST_HARDWARE_KINDS);
    edges.count = 0;
    machine_listen(guest.machine, &edges);
    const bool attached = kind->attach != NULL && choices & GUEST_ATTACHED;
    if (attached) {
        kind->attach(guest.machine);
    }
    const Input events = host_events_take(&input);
    if (input.size > 0) {
        start_program(&guest.machine->cpu, input, choices & GUEST_LOOPS);
    }
    host_events_play(&guest, events, !attached);
    machine_destroy(guest.machine);
}

void random_guest_seed(Seeds *seeds, const uint8_t *steps, size_t size) {
    enum { WAYS = 3, EVENTS = (HOST_EVENT_COUNT + WAYS - 1) / WAYS, TIME = 0xC0 };
    static const uint8_t choices[WAYS] = {0, GUEST_ATTACHED, GUEST_BOOTED};
    for (unsigned way = 0; way < WAYS; way++) {
        const uint8_t number = (uint8_t)seeds->count;
        const unsigned hardware = BOOTED_HARDWARE - 4 * (number % 2) + way % 2;
        Buffer *seed = seeds_add(seeds);
        EMIT(seed, (uint8_t)(hardware | choices[way]), EVENTS);
        for (unsigned i = 0; i < EVENTS; i++) {
            EMIT(seed, TIME, (uint8_t)(WAYS * i + way), number);
        }
        buffer_append(seed, steps, size);
    }
}

void random_guest_seed_common(Seeds *seeds) {
    enum { PROGRAMS = 8, STEPS = 4, WAIT = 20 };
    Random random = {80};
    for (int i = 0; i < PROGRAMS; i++) {
        Buffer *seed = seeds_add(seeds);
        EMIT(seed, (uint8_t)(i | GUEST_LOOPS), 1, 0x10, HOST_READS, 0);
        for (int step = 0; step < STEPS; step++) {
            uint8_t code[2 + LONGEST_LIST - 1] = {STEP_CODE, LONGEST_LIST - 1};
            random_fill(&random, code + 2, LONGEST_LIST - 1);
            buffer_append(seed, code, sizeof code);
        }
    }
    EMIT(seeds_add(seeds), GUEST_BOOTED, 6, 0, HOST_TYPES, 'A', 0, HOST_TYPES, KEY_ENTER, 0,
         HOST_WAITS, 4 * WAIT, 0, HOST_HOLDS_KEY, 0xE0, 0, HOST_HOLDS_KEY, 'b', 0, HOST_WAITS,
         WAIT);
}
