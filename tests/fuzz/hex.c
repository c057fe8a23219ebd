// The terminal board's Intel HEX loader, against a second reading of the same text. Input: whether
// to put the checksums right, then what follows ESC p.
#include "terminal/board/board.h"
#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <string.h>

enum { OVERHEAD = 5 };

// Returns how many bytes the record after a colon has, or 0 if it is cut short.
static size_t read_record(const char *text, uint8_t record[BOARD_MAX_RECORD]) {
    const size_t size = strspn(text, "0123456789ABCDEFabcdef") / 2;
    for (size_t i = 0; i < size; i++) {
        record[i] = (uint8_t)strtoul((char[]){text[2 * i], text[2 * i + 1], '\0'}, NULL, 16);
        if (i + 1 == OVERHEAD + (size_t)record[0]) {
            return i + 1;
        }
    }
    return 0;
}

static void load(char *text, bool mend, uint8_t *memory) {
    uint8_t record[BOARD_MAX_RECORD] = {0};
    const size_t size = read_record(text, record);
    if (size == 0) {
        return;
    }
    uint8_t checksum = 0;
    for (size_t i = 0; i < size - 1; i++) {
        checksum -= record[i];
    }
    if (mend) {
        char digits[3];
        snprintf(digits, sizeof digits, "%02X", checksum);
        memcpy(text + 2 * (size - 1), digits, 2);
    }
    for (int i = 0; i < record[0] && record[3] == 0 && (mend || checksum == record[size - 1]);
         i++) {
        const uint16_t address = (uint16_t)((record[1] << 8 | record[2]) + i);
        if (address >= BOARD_RAM) {
            memory[address] = record[4 + i];
        }
    }
}

static void run(Input input) {
    static uint8_t expected[BOARD_MEMORY_SIZE];
    const bool mend = input_byte(&input) % 2;
    const uint8_t *end = memmem(input.bytes, input.size, "\33:", 2);
    Buffer text =
        input_copy(input_part(&input, end != NULL ? (size_t)(end - input.bytes) : SIZE_MAX));
    Board board;
    require(board_init(&board, (BoardCpu){0}));
    memcpy(expected, board.memory, sizeof expected);
    board_receive(&board, KEY_ESCAPE);
    board_receive(&board, 'p');
    for (size_t i = 0; i < text.size; i++) {
        if (text.bytes[i] == ':') {
            load((char *)text.bytes + i + 1, mend, expected);
        }
        board_receive(&board, text.bytes[i]);
    }
    board_receive(&board, KEY_ESCAPE);
    board_receive(&board, ':');
    require(board_between_sequences(&board));
    require(memcmp(board.memory, expected, sizeof expected) == 0);
    board_destroy(&board);
    buffer_free(&text);
}

static void seed(Seeds *seeds) {
    SEED(seeds, "\0:068E00003E413200B8C93A\r\n:008E000100\r\n\33:");
    SEED(seeds, "\1:04fffe000102030400 :027FFF00AABB00");
    buffer_printf(seeds_add(seeds), "\1:FFB80000%0512d", 1234);
}

const FuzzTarget fuzz_hex = {"hex", 700, 300, seed, run};
