#include "lib/console.h"

#include <string.h>

#define TAIL_LENGTH (*(uint8_t *)0x0080)
#define TAIL ((char *)0x0081)
#define LONGEST_TAIL 127

char *next_argument(void) {
    static char words[LONGEST_TAIL + 1];
    static char *rest;
    if (rest == NULL) {
        for (uint8_t i = 0; i < TAIL_LENGTH && i < LONGEST_TAIL; i++) {
            words[i] = TAIL[i];
        }
        rest = words;
    }
    while (*rest == ' ' || *rest == '\t') {
        rest++;
    }
    char *word = rest;
    while (*rest != '\0' && *rest != ' ' && *rest != '\t') {
        rest++;
    }
    if (*rest != '\0') {
        *rest++ = '\0';
    }
    return word;
}

void print_character(char character) {
    if (character == '\n') {
        bdos(F_CONSOLE_OUTPUT, '\r');
    }
    bdos(F_CONSOLE_OUTPUT, character);
}

void print(const char *text) {
    while (*text != '\0') {
        print_character(*text++);
    }
}

void print_line(const char *text) {
    print(text);
    print_character('\n');
}

static char digits[sizeof "65535"];

const char *number_text(uint16_t number) {
    char *first = digits + sizeof digits - 1;
    do {
        const uint16_t tens = number / 10;
        *--first = '0' + (uint8_t)(number - tens * 10);
        number = tens;
    } while (number != 0);
    return first;
}

void print_number(uint16_t number, uint8_t width) {
    const char *text = number_text(number);
    for (uint8_t length = digits + sizeof digits - 1 - text; length < width; length++) {
        print_character(' ');
    }
    print(text);
}

void print_hex(uint8_t byte) {
    static const char hex_digits[] = "0123456789ABCDEF";
    print_character(hex_digits[byte >> 4]);
    print_character(hex_digits[byte & 0x0F]);
}

char upper_case(char character) {
    return character >= 'a' && character <= 'z' ? character - ('a' - 'A') : character;
}

bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

void fail(const char *message) {
    static uint8_t batch[36] = "\1$$$     SUB";
    print_line(message);
    bdos(F_USER, CURRENT_USER);
    bdos(F_DELETE, (uint16_t)batch);
    quit();
}

void fail_on(const char *subject, const char *problem) {
    print(subject);
    print(subject[strlen(subject) - 1] == ':' ? " " : ": ");
    print(problem);
    fail(".");
}

void stop_on_request(void) {
    if (KEY_IS_WAITING && WAITING_KEY == CONTROL('C')) {
        terminal_get();
        fail("^C");
    }
}
