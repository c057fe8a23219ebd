#include "tests/terminal/prestel.h"

#include "tests/support/patience.h"
#include "tests/support/test.h"

#include <string.h>

Prestel prestel_switch_on(void) {
    Prestel terminal = {.row = 7, .column = 13, .cursor_on = true};
    memset(terminal.cells, '?', sizeof terminal.cells);
    return terminal;
}

static void step_down(Prestel *terminal, int rows) {
    terminal->row = (terminal->row + rows + PRESTEL_ROWS) % PRESTEL_ROWS;
}

static void step_right(Prestel *terminal, int columns) {
    terminal->column += columns;
    if (terminal->column < 0 || terminal->column >= PRESTEL_COLUMNS) {
        terminal->column -= columns * PRESTEL_COLUMNS;
        step_down(terminal, columns);
    }
}

static void obey(Prestel *terminal, uint8_t code) {
    if (code == 0x08 || code == 0x09) {
        step_right(terminal, code == 0x09 ? 1 : -1);
    } else if (code == 0x0A || code == 0x0B) {
        step_down(terminal, code == 0x0A ? 1 : -1);
    } else if (code == 0x0C) {
        memset(terminal->cells, ' ', sizeof terminal->cells);
        terminal->clears++;
        terminal->row = terminal->column = 0;
    } else if (code == 0x0D) {
        terminal->column = 0;
    } else if (code == 0x1E) {
        terminal->row = terminal->column = 0;
    } else if (code == 0x11 || code == 0x14) {
        terminal->cursor_on = code == 0x11;
    } else if (code == 0x1B) {
        terminal->escaped = true;
    } else if (code != 0) {
        fail_msg("a terminal was sent the control code %02X", code);
    }
}

static void receive(Prestel *terminal, uint8_t byte) {
    require(terminal->parity ? __builtin_popcount(byte) % 2 == 0 : byte < 0x80);
    uint8_t code = byte & 0x7F;
    if (terminal->escaped) {
        require(code != 0 && strchr("ABCDEFGHILMQRSTUVWXYZ\\]^_", code) != NULL);
        terminal->escaped = false;
        code -= 0x40;
    } else if (code < ' ') {
        obey(terminal, code);
        return;
    }
    terminal->cells[terminal->row][terminal->column] = code;
    step_right(terminal, 1);
}

void prestel_receive(Prestel *terminal, Buffer *bytes) {
    for (size_t i = 0; i < bytes->size; i++) {
        receive(terminal, bytes->bytes[i]);
    }
    terminal->bytes += bytes->size;
    buffer_free(bytes);
}

const char *prestel_text(Prestel *terminal) {
    char *end = terminal->text;
    for (int row = 0; row < PRESTEL_ROWS; row++) {
        const char *start = end;
        for (int column = 0; column < PRESTEL_COLUMNS; column++) {
            const uint8_t code = terminal->cells[row][column];
            const uint8_t shown = code == 0x5F ? '#' : code;
            *end++ = (char)(code < ' ' ? ' ' : shown);
        }
        while (end > start && end[-1] == ' ') {
            end--;
        }
        *end++ = '\n';
    }
    *end = '\0';
    return terminal->text;
}

const char *prestel_wait(Prestel *terminal, Caller *caller, const char *text) {
    const Patience patience = patience_begin();
    while (strstr(prestel_text(terminal), text) == NULL && !caller->closed &&
           patience_left(patience)) {
        caller_read(caller, 50);
        prestel_receive(terminal, &caller->received);
    }
    assert_contains(prestel_text(terminal), text);
    return terminal->text;
}
