#include "term/line_link.h"

#include "lib/console.h"
#include "term/port.h"
#include "transfer/link.h"

#define SILENCE_TICKS (3 * TICKS_PER_SECOND)
#define SETTLING_TICKS (TICKS_PER_SECOND / 4)
#define MOST_SILENCES 40 // once the other side has been heard

jmp_buf line_link_failed;

static bool is_sending;
static bool had_carrier;
static bool was_heard; // a frame, or the answer to one
static bool frame_broke_off;
static uint8_t silences;

void link_open(bool sending) {
    is_sending = sending;
    had_carrier = port_has_carrier();
    was_heard = false;
    silences = 0;
    print_line("Waiting for the other side. Ctrl-C cancels.");
}

// After link_check's CAN, since it takes two to cancel.
void link_close(void) {
    port_put(CAN);
}

void link_fail(const char *subject, Problem problem) {
    print(subject);
    print(": ");
    print(problem);
    print_line(".");
    longjmp(line_link_failed, 1);
}

void link_send_code(uint8_t code) {
    if (!is_sending && !was_heard && (code == WANT_CRC || code == NAK)) {
        link_uses_crc = code == WANT_CRC;
    }
    port_put(code);
}

// An answer that is older than the frame is not to it.
void link_send_frame(void) {
    while (port_get(was_heard ? 0 : 2) != NO_BYTE) {
    }
    link_put_frame();
}

// For line_bytes.s.
uint8_t line_link_frame_byte(void) {
    const int16_t byte = frame_broke_off ? NO_BYTE : port_get(SILENCE_TICKS);
    frame_broke_off = byte == NO_BYTE;
    return byte;
}

static uint8_t read_frame(uint8_t start) {
    block_size = start == STX ? LONG_BLOCK : SHORT_BLOCK;
    frame_broke_off = false;
    if (link_get_frame(link_uses_crc) && !frame_broke_off) {
        was_heard = true;
        return GOOD_FRAME;
    }
    for (uint16_t left = LONG_BLOCK; left > 0 && port_get(SETTLING_TICKS) != NO_BYTE; left--) {
    }
    return BAD_FRAME;
}

// Other keys wait for the terminal.
static void check_for_an_end(void) {
    if (KEY_IS_WAITING && WAITING_KEY == CONTROL('C')) {
        terminal_get();
        link_check("cancelled");
    }
    if (had_carrier && !port_has_carrier()) {
        link_give_up("the carrier is lost");
    }
}

static bool is_awaited(uint8_t code) {
    return is_sending ? code == ACK || code == NAK || (code == WANT_CRC && !was_heard)
                      : code == EOT;
}

// Text, such as the other side's last prompt, is passed over.
uint8_t link_wait(void) {
    bool after_cancel = false;
    for (uint8_t waited = 0; waited < SILENCE_TICKS;) {
        const int16_t byte = port_get(SETTLING_TICKS);
        if (byte == NO_BYTE) {
            waited += SETTLING_TICKS;
        } else if (is_awaited(byte)) {
            was_heard |= byte == ACK;
            silences = 0;
            return byte;
        } else if (!is_sending && (byte == SOH || byte == STX)) {
            silences = 0;
            return read_frame(byte);
        } else if (byte == CAN && after_cancel) {
            link_give_up("the other side has cancelled");
        }
        after_cancel = byte == CAN;
        check_for_an_end();
    }
    if (was_heard && ++silences == MOST_SILENCES) {
        link_check("no answer for too long");
    }
    return SILENCE;
}
