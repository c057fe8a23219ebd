// Any program on the terminal board's Z80. Input: the viewers, the address, how long it runs, its
// length, the program, then the codes that follow it.
#include "machine/p2000c/board_cpu.h"
#include "terminal/phosphor.h"
#include "tests/fuzz/viewers.h"

enum { US_IN_A_STEP = 40, TYPE_DATA = 0, TYPE_START = 1, DRAWS = 0x80 };

static void append_record(Buffer *codes, uint8_t type, uint16_t address, Input data) {
    uint8_t sum = (uint8_t)(data.size + type + address + (address >> 8));
    buffer_printf(codes, ":%02zX%04X%02X", data.size, address, type);
    for (size_t i = 0; i < data.size; i++) {
        buffer_printf(codes, "%02X", data.bytes[i]);
        sum += data.bytes[i];
    }
    buffer_printf(codes, "%02X", (uint8_t)-sum);
}

static void forward(void *context, uint8_t code) {
    viewers_forward(context, code);
}

static void run(Input input) {
    static BoardProcessor processor;
    static Screen screen;
    static Picture picture;
    const bool draws = input.size > 0 && input.bytes[0] & DRAWS;
    Viewers *viewers = viewers_open(&input);
    const uint16_t address = input_word(&input);
    const uint32_t us = input_byte(&input) * US_IN_A_STEP;
    Buffer codes = {0};
    APPEND(&codes, "\33p");
    append_record(&codes, TYPE_DATA, address, input_part(&input, input_byte(&input)));
    append_record(&codes, TYPE_START, address, (Input){0});
    APPEND(&codes, "\33:\33x");
    buffer_append(&codes, input.bytes, input.size);

    Board board;
    require(board_init(&board, board_cpu_of(&processor)));
    board.observer = (ScreenObserver){.context = viewers, .on_code = forward};
    for (size_t i = 0; i < codes.size; i++) {
        board_receive(&board, codes.bytes[i]);
    }
    for (int half = 0; half < 2; half++) {
        board_advance(&board, us);
        board_press_key(&board, 'A');
        board_read_screen(&board, &screen);
        viewers_show(viewers, &screen, &board);
    }
    if (draws) {
        board_draw_picture(&board, false, &picture);
    }
    viewers_close(viewers);
    board_destroy(&board);
    buffer_free(&codes);
}

static void seed(Seeds *seeds) {
    // LD HL,B800; LD (HL),L; INC HL; DJNZ back; RET
    SEED(seeds, "\x27\x4F\x18\0\x8E\x40\x08\x21\0\xB8\x75\x23\x10\xFC\xC9text\33?\33x");
    // LD HL,8E00; LD DE,F800; LD B,8; LDIR; EI; HALT; OUT (1),A; IN A,(1); RST 0
    SEED(seeds,
         "\x82\0\0\0\x8E\xFF\x11\x21\0\x8E\x11\0\xF8\6\x08\xED\xB0\xFB\x76\xD3\1\xDB\1\xC7\0333");
    Random random = {80};
    for (int i = 0; i < 4; i++) {
        Buffer *program = seeds_add(seeds);
        uint8_t code[0x30];
        random_fill(&random, code, sizeof code);
        APPEND(program, "\0\0\0\xF0\xB7\x10\x30");
        buffer_append(program, code, sizeof code);
    }
}

const FuzzTarget fuzz_terminal_z80 = {"terminal_z80", 200, 100, seed, run};
