#include "talk/output.h"

#include "node/call.h"
#include "node/modem.h"
#include "node/sasi.h"
#include "talk/input.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define TAB_STOP 8

bool output_has_colour;
uint8_t output_columns;
uint8_t output_rows;
uint8_t output_column;
bool output_stopped;

static uint8_t rows_shown;
static uint8_t colour;

// What waits until it is known to fit the line: some spaces, and a word with its colours.
static uint8_t spaces;
static char word[WIDE];
static uint8_t word_size, word_width;

void output_begin(uint8_t columns, bool with_colour) {
    output_columns = columns;
    output_has_colour = with_colour;
    output_rows = output_column = spaces = word_size = word_width = 0;
    colour = BBS_CODE_PLAIN;
    output_restart_page();
}

void output_restart_page(void) {
    rows_shown = 0;
    output_stopped = false;
}

static void put_text(const char *text) {
    while (*text != '\0') {
        modem_put(*text++);
    }
}

static void put_colour(uint8_t code) {
    if (!output_has_colour) {
        return;
    }
    if (code == BBS_CODE_PLAIN) {
        put_text("\033[0m");
    } else {
        put_text("\033[1;3");
        modem_put('0' + code - BBS_CODE_PLAIN);
        modem_put('m');
    }
}

void output_new_line(void) {
    put_text("\r\n");
    output_column = 0;
}

static void offer_more(void) {
    static const char QUESTION[] = "More? (Y/n) ";
    char reply[4];
    put_colour(BBS_CODE_PLAIN);
    put_text(QUESTION);
    output_column = sizeof QUESTION - 1;
    input_line(reply, sizeof reply, INPUT_SHOWN);
    output_stopped = strchr("NnQq", reply[0]) != NULL && reply[0] != '\0';
    if (!output_stopped) {
        put_colour(colour);
    }
}

static void end_line(void) {
    spaces = 0;
    if (!output_stopped) {
        output_new_line();
        if (output_rows != 0 && ++rows_shown >= output_rows - 1) {
            offer_more();
        }
    }
}

// The last column stays empty, since terminals differ in what they do after it.
static void flush(void) {
    if (output_column + spaces + word_width >= output_columns) {
        if (output_column > 0) {
            end_line();
        }
        spaces = 0;
    }
    if (!output_stopped) {
        output_column += spaces + word_width;
        for (; spaces > 0; spaces--) {
            modem_put(' ');
        }
        for (uint8_t i = 0; i < word_size; i++) {
            if (word[i] < ' ') {
                put_colour(colour = word[i]);
            } else {
                modem_put(word[i]);
            }
        }
    }
    spaces = word_size = word_width = 0;
}

static void emit(uint8_t code) {
    const bool ends_word = code == ' ' || code == '\n';
    if (ends_word ? word_size > 0 : word_size == sizeof word || word_width == output_columns - 1) {
        flush();
    }
    if (code == '\n') {
        end_line();
    } else if (code == ' ') {
        spaces += spaces < WIDE;
    } else {
        word[word_size++] = code;
        word_width += code > ' ';
    }
}

static uint8_t printable(uint8_t code) {
    return code >= ' ' && code <= '~' ? code : '?';
}

void say_untrusted(const char *text, uint16_t most) {
    for (; most > 0 && *text != '\0' && !output_stopped; most--, text++) {
        if (*text == '\t') {
            do {
                emit(' ');
            } while ((output_column + spaces) % TAB_STOP != 0 && spaces < WIDE);
        } else if (*text != '\r') {
            emit(*text == '\n' ? '\n' : printable(*text));
        }
    }
}

static void emit_field(const char *text, uint8_t width) {
    for (; *text != '\0'; text++) {
        emit(printable(*text));
        width -= width > 0;
    }
    while (width-- > 0) {
        emit(' ');
    }
}

static void emit_number(uint32_t number, uint8_t width, char filler) {
    char digits[sizeof "4294967295"];
    __ultoa(number, digits, 10);
    for (uint8_t length = strlen(digits); length < width; length++) {
        emit(filler);
    }
    emit_field(digits, 0);
}

static void emit_stamp(const BbsStamp *stamp) {
    emit_number(stamp->year, 4, '0');
    emit('-');
    emit_number(stamp->month, 2, '0');
    emit('-');
    emit_number(stamp->day, 2, '0');
    emit(' ');
    emit_number(stamp->hour, 2, '0');
    emit(':');
    emit_number(stamp->minute, 2, '0');
}

void say(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    for (; *format != '\0'; format++) {
        if (*format != '%') {
            emit(*format);
            continue;
        }
        uint8_t width = 0;
        while (*++format <= '9') {
            width = width * 10 + (*format - '0');
        }
        if (*format == 's') {
            emit_field(va_arg(arguments, const char *), width);
        } else if (*format == 'c') {
            emit(printable(va_arg(arguments, int)));
        } else if (*format == 'u') {
            emit_number(va_arg(arguments, uint16_t), width, ' ');
        } else if (*format == 'l') {
            emit_number(va_arg(arguments, uint32_t), width, ' ');
        } else {
            emit_stamp(va_arg(arguments, const BbsStamp *));
        }
    }
    va_end(arguments);
    if (word_size > 0 || spaces > 0) {
        flush();
    }
}

void complain(const char *problem) {
    say(RED "%s" PLAIN "\n", problem);
}

void say_notice(void) {
    const char *notice = call_take_notice();
    if (notice != NULL) {
        say("\n" MAGENTA "*** %s" PLAIN "\n", notice);
    }
}

void say_heading(const char *title) {
    say("\n" CYAN "=== " WHITE "%s" CYAN " ===" PLAIN "\n", title);
}

void say_rule(void) {
    say(CYAN "--------------------------------------" PLAIN "\n");
}

void say_text(uint8_t text) {
    static uint8_t block[BBS_BLOCK_SIZE];
    for (uint16_t at = 0; at < BBS_TEXT_BLOCKS * BBS_BLOCK_SIZE && !output_stopped; at++) {
        if ((uint8_t)at == 0) {
            disk_read(BBS_TEXT_BLOCK(text) + at / BBS_BLOCK_SIZE, block, 1);
        }
        const uint8_t code = block[(uint8_t)at];
        if (code == '\0') {
            break;
        }
        const bool is_colour = code >= BBS_CODE_PLAIN && code <= BBS_CODE_WHITE;
        emit(is_colour || code == '\n' ? code : printable(code));
    }
    say(PLAIN);
}
