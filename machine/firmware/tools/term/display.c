#include "term/display.h"

#define ROWS 24
#define COLUMNS 80
#define CLEAR_SCREEN '\f'

static enum { IN_TEXT, AFTER_ESCAPE, IN_SEQUENCE } state;
static uint8_t numbers[2];
static uint8_t number_count;

static void put_escape(uint8_t code) {
    terminal_put(ESCAPE);
    terminal_put(code);
}

// From ANSI's count, which starts at 1, to the board's code.
static uint8_t place_code(uint8_t number, uint8_t limit) {
    return ' ' + (number == 0 ? 0 : (number < limit ? number : limit) - 1);
}

static void obey(uint8_t command) {
    if (command == 'H' || command == 'f') {
        put_escape('Y');
        terminal_put(place_code(numbers[0], ROWS));
        terminal_put(place_code(numbers[1], COLUMNS));
    } else if (command == 'J' && numbers[0] == 2) {
        terminal_put(CLEAR_SCREEN);
    } else if (command == 'K' && numbers[0] == 0) {
        put_escape('K');
    }
}

static void add_to_sequence(uint8_t byte) {
    if (byte >= '@' || byte < ' ') {
        state = IN_TEXT;
        obey(byte);
    } else if (number_count < ARRAY_LENGTH(numbers)) {
        uint8_t *number = &numbers[number_count];
        if (byte >= '0' && byte <= '9') {
            *number = *number < UINT8_MAX / 10 ? *number * 10 + (byte - '0') : UINT8_MAX;
        }
        number_count += byte == ';';
    }
}

void display(uint8_t byte) {
    byte &= DELETE;
    if (state == IN_SEQUENCE) {
        add_to_sequence(byte);
    } else if (state == AFTER_ESCAPE) {
        state = byte == '[' ? IN_SEQUENCE : IN_TEXT;
        numbers[0] = numbers[1] = number_count = 0;
    } else if (byte == ESCAPE) {
        state = AFTER_ESCAPE;
    } else if (byte >= ' ' ? byte != DELETE : byte >= '\a' && byte <= '\r' && byte != '\v') {
        terminal_put(byte);
    }
}
