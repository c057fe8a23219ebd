#include "xmodem/frames.h"

#include "node/call.h"
#include "node/modem.h"

enum { CONTROL_C = 0x03, ENQUIRY = 0x05, SHIFT_OUT = 0x0E, STOP_SENDING = 0x13, ESCAPE = 0x1B };
enum { FIRST_8_BIT_CONTROL = 0x80, LAST_8_BIT_CONTROL = 0x9F };
enum { BYTE_SECONDS = 3, CANS_TO_CANCEL = 8 };

uint8_t frame[LONG_FRAME];
uint16_t frame_size;
uint8_t frame_number;
bool frame_has_crc;

// Its headers start with '*' and CAN.
static bool heard_zmodem;

const char CANCELLED[] = "The transfer was cancelled.";
const char NO_ANSWER[] = "Your terminal did not answer.";
const char NOISY_LINE[] = "There were too many errors on the line.";

// The CRC's polynomial is 1021h, taken a byte at a time.
static uint16_t work_out_check(void) {
    uint8_t high = 0, low = 0, sum = 0;
    for (const uint8_t *at = frame, *end = frame + frame_size; at != end; at++) {
        uint8_t mixed = high ^ *at;
        mixed ^= mixed >> 4;
        high = low ^ (uint8_t)(mixed << 4) ^ (uint8_t)(mixed >> 3);
        low = mixed ^ (uint8_t)(mixed << 5);
        sum += *at;
    }
    return frame_has_crc ? (uint16_t)high << 8 | low : sum;
}

static void send_with(uint16_t check) {
    modem_put(frame_size == LONG_FRAME ? STX : SOH);
    modem_put(frame_number);
    modem_put(~frame_number);
    for (uint16_t i = 0; i < frame_size; i++) {
        modem_put(frame[i]);
    }
    if (frame_has_crc) {
        modem_put(check >> 8);
    }
    modem_put(check);
}

void frame_send(void) {
    send_with(work_out_check());
}

void frame_send_spoilt(void) {
    send_with((uint8_t)work_out_check() == ' ' ? '.' << 8 | '.' : ' ' << 8 | ' ');
}

static bool is_harmless(uint8_t byte) {
    return byte != ESCAPE && byte != ENQUIRY && byte != SHIFT_OUT && byte != STOP_SENDING &&
           (byte < FIRST_8_BIT_CONTROL || byte > LAST_8_BIT_CONTROL);
}

bool frame_is_harmless(void) {
    for (uint16_t i = 0; i < frame_size; i++) {
        if (!is_harmless(frame[i])) {
            return false;
        }
    }
    const uint16_t check = work_out_check();
    return is_harmless(check) && is_harmless(check >> 8);
}

static bool read_bytes(uint8_t *bytes, uint16_t count) {
    for (; count > 0; count--) {
        const int16_t byte = modem_get(BYTE_SECONDS);
        if (byte == SILENCE) {
            return false;
        }
        *bytes++ = byte;
    }
    return true;
}

static bool read_frame(void) {
    uint8_t number[2], check[2] = {0, 0};
    if (!read_bytes(number, 2) || !read_bytes(frame, frame_size) ||
        !read_bytes(check + !frame_has_crc, 1 + frame_has_crc)) {
        return false;
    }
    frame_number = number[0];
    return (number[0] ^ number[1]) == 0xFF &&
           ((uint16_t)check[0] << 8 | check[1]) == work_out_check();
}

int16_t frame_await(uint8_t seconds, bool takes_frames) {
    int16_t before = SILENCE;
    for (const uint32_t until = status.seconds + seconds; status.seconds <= until;) {
        const int16_t code = modem_get(seconds);
        heard_zmodem = before == '*' && code == CAN;
        before = code;
        if (code == CAN || code == CONTROL_C || code == ESCAPE) {
            return CAN;
        }
        if (takes_frames && (code == SOH || code == STX)) {
            frame_size = code == STX ? LONG_FRAME : SHORT_FRAME;
            if (read_frame()) {
                return GOOD_FRAME;
            }
            modem_purge();
            return BAD_FRAME;
        }
        if (takes_frames ? code == EOT : code == ACK || code == NAK || code == WANT_CRC) {
            return code;
        }
    }
    return SILENCE;
}

Problem transfer_end(Problem problem) {
    if (problem != NULL) {
        for (uint8_t i = 0; i < CANS_TO_CANCEL; i++) {
            modem_put(CAN);
        }
    }
    modem_purge();
    return problem == CANCELLED && heard_zmodem ? "Your terminal uses ZMODEM. Choose YMODEM there."
                                                : problem;
}
