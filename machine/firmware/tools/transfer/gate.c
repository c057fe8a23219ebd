// Carries a transfer to the caller, through the terminal board's ESC X and the server's gate; see
// docs/transfers.md. The gate keeps the time, since a machine may run at any speed, and hands over
// whole frames.
#include "lib/console.h"
#include "transfer/link.h"

// The first byte of a message to the gate.
enum { OFFER = 'S', REQUEST = 'R', DATA = 'D', FINISH = 'E' };
// What the gate types.
enum { OPENED = 0x1C, CLOSED = 0x1D, FRAME = 0x1E };

static void begin_message(uint8_t kind, uint16_t size) {
    size++;
    terminal_put(ESCAPE);
    terminal_put('X');
    terminal_put(size);
    terminal_put(size >> 8);
    terminal_put(kind);
}

void link_send_code(uint8_t code) {
    begin_message(DATA, 1);
    terminal_put(code);
}

void link_send_frame(void) {
    begin_message(DATA, FRAME_HEAD + block_size + 1 + link_uses_crc);
    link_put_frame();
}

// The frame's length tells which check it has.
static bool read_frame(void) {
    uint16_t length = terminal_get();
    length |= terminal_get() << 8;
    block_size = length > LONG_BLOCK ? LONG_BLOCK : SHORT_BLOCK;
    const uint16_t check_size = length - FRAME_HEAD - block_size;
    if (check_size != 1 && check_size != 2) {
        while (length-- > 0) {
            terminal_get();
        }
        return false;
    }
    const bool right_start = terminal_get() == (block_size == LONG_BLOCK ? STX : SOH);
    return link_get_frame(check_size == 2) && right_start;
}

// Where there is no gate, Ctrl-C does as its closing would.
static uint8_t next_event(void) {
    const uint8_t code = terminal_get();
    if (code == FRAME) {
        return read_frame() ? GOOD_FRAME : BAD_FRAME;
    }
    return code == CONTROL('C') ? CLOSED : code;
}

void link_open(bool sending) {
    print_line(sending ? "Start your terminal's download now. Ctrl-C cancels."
                       : "Start your terminal's upload now. Ctrl-C cancels.");
    begin_message(sending ? OFFER : REQUEST, 0);
    for (uint8_t key; (key = terminal_get()) != OPENED;) {
        if (key == CONTROL('C')) {
            begin_message(FINISH, 0);
            link_give_up("cancelled");
        }
    }
}

void link_close(void) {
    begin_message(FINISH, 0);
    while (next_event() != CLOSED) {
    }
}

void link_fail(const char *subject, Problem problem) {
    fail_on(subject, problem);
}

uint8_t link_wait(void) {
    const uint8_t event = next_event();
    if (event == CLOSED) {
        link_give_up("cancelled, or no answer for too long");
    }
    return event;
}
