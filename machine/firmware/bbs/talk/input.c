#include "talk/input.h"

#include "node/call.h"
#include "node/modem.h"
#include "talk/output.h"

#include <ctype.h>
#include <string.h>

enum { BELL = 0x07, BACKSPACE = 0x08, KILL_LINE = 0x15, CANCEL = 0x18, ESCAPE = 0x1B, DEL = 0x7F };
enum { UTF8_TAIL = 0x80, UTF8_HEAD = 0xC0 };

static bool after_return;

// The line that is being typed.
static char *line;
static uint16_t length;
static uint8_t erasable; // characters that are on the cursor's row

void input_begin(void) {
    after_return = false;
}

static uint8_t next_byte(void) {
    const uint16_t grace = setup.idle_seconds / 5;
    int16_t byte = modem_get(setup.idle_seconds - grace);
    if (byte == SILENCE) {
        for (const char *at = "\a\r\nAre you still there?\r\n"; *at != '\0'; at++) {
            modem_put(*at);
        }
        output_column = erasable = 0;
        byte = modem_get(grace);
    }
    if (byte == SILENCE) {
        call_end("You have been idle for too long.");
    }
    return byte;
}

// Passes over the second half of an Enter, and over the sequences of cursor and function keys.
static uint8_t next_key(void) {
    for (;;) {
        uint8_t byte = next_byte();
        if (byte == ESCAPE) {
            byte = next_byte();
            if (byte == '[' || byte == 'O') {
                do {
                    byte = next_byte();
                } while (byte >= ' ' && byte < '@');
                byte = byte < ' ' ? byte : '\0';
            }
        }
        const bool second_half = after_return && byte == '\n';
        after_return = byte == '\r';
        if (!second_half) {
            return byte == '\n' ? '\r' : byte;
        }
    }
}

static void echo(char character) {
    modem_put(character);
    output_column++;
    erasable++;
}

static void rub_out(void) {
    if (erasable > 0) {
        modem_put(BACKSPACE);
        modem_put(' ');
        modem_put(BACKSPACE);
        output_column--;
        erasable--;
    }
}

// Goes on to the next row, with the last word if that is not the whole row.
static void wrap(bool with_word) {
    uint8_t size = 0;
    while (with_word && size < erasable && line[length - size - 1] != ' ') {
        size++;
    }
    size = size < erasable ? size : 0;
    for (uint8_t i = 0; i < size; i++) {
        rub_out();
    }
    output_new_line();
    for (erasable = 0; size > 0; size--) {
        echo(line[length - size]);
    }
}

static void erase(void) {
    while (length > 0 && (line[--length] & UTF8_HEAD) == UTF8_TAIL) {
    }
    rub_out();
}

// A character outside ASCII becomes one question mark, except in a password.
static void add(uint8_t key, InputKind kind) {
    const bool is_tail = (key & UTF8_HEAD) == UTF8_TAIL;
    if (kind != INPUT_PASSWORD) {
        if (is_tail) {
            return;
        }
        key = key > DEL ? '?' : key;
    }
    if (!is_tail) {
        if (output_column >= output_columns - 1) {
            wrap(kind == INPUT_PROSE && key != ' ');
        }
        echo(kind == INPUT_PASSWORD ? '*' : key);
    }
    line[length++] = key;
}

bool input_line(char *text, uint16_t size, InputKind kind) {
    bool fits = true;
    line = text;
    length = erasable = 0;
    for (uint8_t key; (key = next_key()) != '\r';) {
        key = key == '\t' ? ' ' : key;
        if (key == BACKSPACE || key == DEL) {
            erase();
            fits = true;
        } else if (key == KILL_LINE || key == CANCEL) {
            while (length > 0) {
                erase();
            }
            fits = true;
        } else if (key < ' ' || (key == ' ' && length == 0 && kind == INPUT_SHOWN)) {
            continue;
        } else if (length < size - 1) {
            add(key, kind);
        } else if (fits) {
            modem_put(BELL);
            fits = false;
        }
    }
    while (kind != INPUT_PASSWORD && length > 0 && line[length - 1] == ' ') {
        length--;
    }
    line[length] = '\0';
    output_new_line();
    output_restart_page();
    return fits;
}

bool ask(const char *question, char *text, uint8_t size) {
    for (;;) {
        output_restart_page();
        say(YELLOW "%s" PLAIN " ", question);
        if (input_line(text, size, INPUT_SHOWN)) {
            return text[0] != '\0';
        }
        say(RED "That is too long: %u characters fit." PLAIN "\n", (uint16_t)(size - 1));
    }
}

bool ask_yes(const char *question, bool usual) {
    for (char reply[4];;) {
        output_restart_page();
        say(YELLOW "%s %s" PLAIN " ", question, usual ? "(Y/n)" : "(y/N)");
        input_line(reply, sizeof reply, INPUT_SHOWN);
        const char letter = toupper(reply[0]);
        if (letter == '\0' || letter == 'Y' || letter == 'N') {
            return letter == '\0' ? usual : letter == 'Y';
        }
    }
}

uint32_t number_in(const char *text) {
    uint32_t number = 0;
    for (text += *text == '#'; isdigit(*text); text++) {
        number = number > (UINT32_MAX - 9) / 10 ? UINT32_MAX : number * 10 + (*text - '0');
    }
    return *text == '\0' ? number : 0;
}
