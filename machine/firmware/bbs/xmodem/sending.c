#include "base/files.h"
#include "node/call.h"
#include "node/modem.h"
#include "xmodem/frames.h"
#include "xmodem/transfer.h"

#include <stdlib.h>
#include <string.h>

enum { START_SECONDS = 60, ANSWER_SECONDS = 10, LAST_ANSWER_SECONDS = 2, PILE_SECONDS = 2 };
enum { PADDING = 0x1A, NAME_ROOM = SHORT_FRAME - 2 }; // lrzsz reads a size in the last two

static const char WARNING[] =
    "\r\nOnly an XMODEM program can take this\r\nfile. Do not type: Esc cancels.\r\n";

static Problem await_request(bool chooses_check) {
    int16_t code;
    do {
        code = frame_await(START_SECONDS, false);
    } while (code == ACK);
    if (chooses_check) {
        frame_has_crc = code == WANT_CRC;
    }
    return code == CAN ? CANCELLED : code == SILENCE ? NO_ANSWER : NULL;
}

// Words to start may have piled up. One that comes much later asks for a first frame again.
static int16_t await_answer(uint8_t seconds) {
    const uint32_t sent_at = status.seconds;
    int16_t code;
    do {
        code = frame_await(seconds, false);
    } while (code == WANT_CRC && (frame_number > 1 || status.seconds - sent_at <= PILE_SECONDS));
    return code;
}

// A frame is repeated only on request: after a silence, a bare terminal may be all that is left.
// A receiver that exits can lose its last ACK, so at the very end a silence does as well.
static Problem deliver(bool is_frame, bool last) {
    int16_t code = NAK;
    for (uint8_t tries = 0; tries < MOST_TRIES; tries++) {
        if (!is_frame) {
            modem_put(EOT);
        } else if (code != SILENCE) {
            frame_send();
        }
        code = await_answer(last ? LAST_ANSWER_SECONDS : ANSWER_SECONDS);
        if (code == ACK || (code == SILENCE && last)) {
            return NULL;
        }
        if (code == CAN) {
            return CANCELLED;
        }
    }
    return code == SILENCE ? NO_ANSWER : NOISY_LINE;
}

// The name is harmless, but its uploader can choose the check. More zeros in the date change that.
static void describe_file(void) {
    static const char mode[] = " 100644"; // an ordinary file
    char *text = strcpy((char *)frame, file.name) + strlen(file.name) + 1;
    __ultoa(file.size, text, 10);
    text += strlen(text);
    *text++ = ' ';
    do {
        *text++ = '0';
        strcpy(text, mode);
    } while (!frame_is_harmless() && text + sizeof mode < (char *)frame + NAME_ROOM);
}

// Frame 0 has the name and the size, or nothing after the last file.
static Problem send_name(bool last) {
    const Problem problem = await_request(true);
    memset(frame, 0, SHORT_FRAME);
    frame_number = 0;
    frame_size = SHORT_FRAME;
    if (!last) {
        describe_file();
    }
    return problem != NULL ? problem : deliver(true, last);
}

// XMODEM's word to start is a letter, which a person may have typed. They read this warning, where
// a program finds a damaged frame and asks again.
static Problem make_sure_of_program(void) {
    modem_purge();
    memset(frame, '\r', SHORT_FRAME);
    memcpy(frame, WARNING, sizeof WARNING - 1);
    frame_send_spoilt();
    return await_request(false);
}

static void fill_frame(uint32_t offset, bool may_be_long) {
    const uint32_t left = file.size - offset;
    frame_size = may_be_long && left >= LONG_FRAME ? LONG_FRAME : SHORT_FRAME;
    memset(frame, PADDING, SHORT_FRAME);
    memcpy(frame, chunk + (uint16_t)offset % CHUNK_SIZE, left < frame_size ? left : frame_size);
}

static Problem send_contents(bool ymodem) {
    Problem problem = await_request(true);
    frame_number = 1;
    for (uint32_t offset = 0; problem == NULL && offset < file.size; offset += frame_size) {
        if ((uint16_t)offset % CHUNK_SIZE == 0 && !file_read_chunk(offset)) {
            return "The file has just been removed.";
        }
        fill_frame(offset, ymodem && frame_has_crc);
        if (offset == 0 && !ymodem && !frame_is_harmless()) {
            problem = make_sure_of_program();
            fill_frame(offset, false);
        }
        problem = problem != NULL ? problem : deliver(true, false);
        frame_number++;
    }
    return problem != NULL ? problem : deliver(false, !ymodem);
}

Problem send_file(bool ymodem) {
    Problem problem = ymodem ? send_name(false) : NULL;
    if (problem == NULL) {
        problem = send_contents(ymodem);
    }
    return transfer_end(problem == NULL && ymodem ? send_name(true) : problem);
}
