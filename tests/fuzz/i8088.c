// Any code on the CoPower board's 8088. Input: the board, four events from the Z80's side with the
// time before each, then the code. Every interrupt vector leads to an IRET, so faults go on.
#include "copower/copower.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

enum { VECTOR_PORT = 0x30, CONTROL_PORT = 0x31, RUN = 2, EVENTS = 4, CYCLES_IN_A_STEP = 32 };
enum { SHARED_SIZE = 0x10000, CODE_AT = 0x0100, RESET_AT = 0xFFF0, LONGEST_CODE = 0x100 };
enum { WITH_FPU = 1, WITH_VECTORS = 2, IN_OWN_RAM = 4, WITH_SNAPSHOT = 8, HALT = 0xF4 };

static uint8_t shared[SHARED_SIZE];

static uint8_t read_shared(void *context, uint16_t address) {
    return ((uint8_t *)context)[address];
}

static void write_shared(void *context, uint16_t address, uint8_t value) {
    ((uint8_t *)context)[address] = value;
}

static void ignore_pulse(void *context) {
    (void)context;
}

static void place_code(uint8_t choices, Input code) {
    Buffer start = {0};
    if (choices & WITH_VECTORS) {
        // 0000:CFCF in the first 16: MOV AX,CFCF; MOV [CFCF],AL; MOV CX,16; STOSW; INC DI twice;
        // LOOP
        APPEND(&start, "\xB8\xCF\xCF\xA2\xCF\xCF\xB9\x10\0\xAB\x47\x47\xE2\xFB");
    }
    if (choices & IN_OWN_RAM) {
        // MOV SI,100; MOV DI,500; MOV CX,80; REP CS: MOVSW; JMP 0000:0500
        APPEND(&start, "\xBE\0\1\xBF\0\5\xB9\x80\0\xF3\x2E\xA5\xEA\0\5\0\0");
    }
    APPEND(&start, "\xEA\0\1\0\xF0"); // JMP F000:0100
    memset(shared, HALT, sizeof shared);
    memcpy(shared, start.bytes, start.size);
    memcpy(shared + CODE_AT, code.bytes, code.size);
    memcpy(shared + RESET_AT, (uint8_t[]){0xEA, 0, 0, 0, 0xF0}, 5); // JMP F000:0000
    buffer_free(&start);
}

static Copower *create(uint8_t choices) {
    Copower *board = copower_create(128, choices & WITH_FPU,
                                    (CopowerBus){shared, read_shared, write_shared, ignore_pulse});
    require(board != NULL);
    return board;
}

// Whatever state a program reaches can be saved and loaded.
static Copower *restore(Copower *board, uint8_t choices) {
    static const StreamFormat format = {"P2000TST", "board"};
    Buffer bytes = {0};
    Error error;
    Stream stream = stream_for_saving(&format, &bytes, &error);
    copower_snapshot(board, &stream);
    require_ok(stream_finish(&stream), error);
    copower_destroy(board);
    board = create(choices);
    stream = stream_for_loading(&format, bytes.bytes, bytes.size, &error);
    copower_snapshot(board, &stream);
    require_ok(stream_finish(&stream), error);
    buffer_free(&bytes);
    return board;
}

static void run(Input input) {
    const uint8_t choices = input_byte(&input);
    Input events = input_part(&input, 3 * EVENTS);
    place_code(choices, input_part(&input, LONGEST_CODE));
    Copower *board = create(choices);
    copower_write_port(board, CONTROL_PORT, RUN);
    for (int i = 0; i < EVENTS; i++) {
        copower_run(board, input_byte(&events) * CYCLES_IN_A_STEP);
        if (i == EVENTS / 2 && choices & WITH_SNAPSHOT) {
            board = restore(board, choices);
        }
        const uint8_t port = VECTOR_PORT + input_byte(&events) % 2;
        copower_write_port(board, port, input_byte(&events));
    }
    copower_destroy(board);
}

static void seed(Seeds *seeds) {
    Random random = {88};
    for (int choices = 0; choices < 2 * WITH_SNAPSHOT; choices++) {
        Buffer *program = seeds_add(seeds);
        uint8_t code[40];
        random_fill(&random, code, sizeof code);
        buffer_append_byte(program, (uint8_t)choices);
        APPEND(program, "\xA0\1\3\x10\0\5\x10\1\2\x40\1\0");
        // STI; PUSH CS; POP DS; FLDPI; FNSAVE [200]; DIV CL; MOV CL,9; REP MOVSW; OUT 0,AL
        APPEND(program, "\xFB\x0E\x1F\xD9\xEB\xDD\x36\0\2\xF6\xF1\xB1\x09\xF3\xA5\xE6\0");
        buffer_append(program, code, sizeof code);
    }
}

const FuzzTarget fuzz_i8088 = {"i8088", 160, 150, seed, run};
