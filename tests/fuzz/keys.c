// What a caller sends, as each kind of terminal's keys and as a file transfer. Input: those bytes,
// in which PAUSE also stands for a silence.
#include "terminal/native/keys.h"
#include "protocol/xmodem_gate.h"
#include "terminal/ansi/key_decoder.h"
#include "terminal/board/board.h"
#include "terminal/viewdata/keys.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

enum { PAUSE = 0xFE, LEAVE_KEY = 0x1C };

static void press(Board *board, const Key *keys, size_t count) {
    for (size_t i = 0; i < count; i++) {
        board_press_key(board, keys[i]);
        while (board_has_output(board)) {
            native_key_for_tm(board_take_output(board));
        }
    }
}

static void decode_ansi(Board *board, Input input) {
    KeyDecoder decoder = {0};
    Key keys[KEY_DECODER_MAX_KEYS];
    size_t total = 0;
    for (size_t i = 0; i < input.size; i++) {
        if (input.bytes[i] == PAUSE) {
            press(board, keys, key_decoder_flush(&decoder, keys));
            require(!key_decoder_waiting(&decoder));
        }
        const size_t count = key_decoder_feed(&decoder, input.bytes[i], keys);
        for (size_t k = 0; k < count; k++) {
            require((keys[k] & ~(KEY_SHIFT | KEY_ALT | KEY_CONTROL)) <= KEY_F12);
        }
        press(board, keys, count);
        total += count;
    }
    require(total <= input.size);
}

static void decode_viewdata(Board *board, Input input) {
    ViewdataKeys decoder = {0};
    Key keys[VIEWDATA_MAX_KEYS];
    for (size_t i = 0; i < input.size; i++) {
        if (input.bytes[i] == PAUSE) {
            press(board, keys, viewdata_keys_flush(&decoder, keys));
            require(!viewdata_keys_waiting(&decoder));
        }
        const size_t count = viewdata_keys_feed(&decoder, input.bytes[i], keys);
        require(count <= VIEWDATA_MAX_KEYS);
        for (size_t k = 0; k < count; k++) {
            press(board, &keys[k], !viewdata_key_steers(keys[k]));
        }
    }
}

// After a pause comes a message from the guest: its size, the size of its padding, and its bytes.
static void pass_gate(Input input) {
    XmodemGate gate = {0};
    while (input.size > 0) {
        const uint8_t byte = input_byte(&input);
        if (byte == PAUSE) {
            xmodem_gate_tick(&gate);
            const size_t size = input_byte(&input) % 8;
            const size_t padding = input_word(&input) % (GATE_LONGEST_MESSAGE + 1 - size);
            uint8_t message[GATE_LONGEST_MESSAGE] = {0};
            const Input start = input_part(&input, size);
            memcpy(message, start.bytes, start.size);
            xmodem_gate_message(&gate, message, start.size + padding);
        } else {
            xmodem_gate_take(&gate, byte, LEAVE_KEY);
        }
        require(gate.frame.size <= XMODEM_LONGEST_FRAME);
        require(gate.state != GATE_UPLOAD ||
                memchr(buffer_text(&gate.to_caller), KEY_ESCAPE, gate.to_caller.size) == NULL);
        buffer_free(&gate.to_guest);
        buffer_free(&gate.to_caller);
    }
    xmodem_gate_free(&gate);
}

// The board types by the guest's key table, and knows a PC's by the code of its ALT key.
static void load_tables(Board *board, uint8_t choice) {
    enum { PC_TABLE = 1, OTHER_GLYPHS = 2, TALL_SCREEN = 4, PC_ALT = 0xF3 };
    if (choice & PC_TABLE) {
        memset(board->keyboard.table, PC_ALT, sizeof board->keyboard.table);
    }
    if (choice & OTHER_GLYPHS) {
        random_fill(&(Random){choice}, board->screen_table, sizeof board->screen_table);
    }
    board->text.has_25_lines = choice & TALL_SCREEN;
}

static void run(Input input) {
    Board board;
    require(board_init(&board, (BoardCpu){0}));
    load_tables(&board, (uint8_t)input.size);
    decode_ansi(&board, input);
    decode_viewdata(&board, input);
    board_destroy(&board);
    pass_gate(input);
}

static void seed(Seeds *seeds) {
    SEED(seeds, "a\r\n\x7F\33[A\33OP\33[1;5D\33[15~\33[[A\33[7$\33x\33\xFE\33[200~é€\33[201~");
    SEED(seeds, "*00*0#*012_\r\n*0\xFE*09#\x88\x89");
    SEED(seeds, "\xFE\1\0\0SC\xFE\4\x82\0D\1\1\xFE\6\xFE\2\0\0D\4\6\xFE\1\0\0E\x18\x18");
    SEED(seeds, "\xFE\1\0\0R\xFE\2\0\0DC\1\1\xFD\4\x1C");
}

const FuzzTarget fuzz_keys = {"keys", 400, 500, seed, run};
