#include "base/files.h"
#include "node/modem.h"
#include "xmodem/frames.h"
#include "xmodem/transfer.h"

#include <stdlib.h>
#include <string.h>

enum { START_SECONDS = 60, ANSWER_SECONDS = 10, LAST_ANSWER_SECONDS = 2, PADDING = 0x1A };

// The receiver's word to start also chooses the check.
static Problem await_receiver(void) {
    int16_t code;
    do {
        code = frame_await(START_SECONDS, false);
    } while (code == ACK);
    frame_has_crc = code == WANT_CRC;
    return code == CAN ? CANCELLED : code == SILENCE ? NO_ANSWER : NULL;
}

// A receiver that exits can lose its last ACK, so at the very end a silence does as well.
static Problem deliver(bool is_frame, bool last) {
    for (uint8_t tries = 0; tries < MOST_TRIES; tries++) {
        if (is_frame) {
            frame_send();
        } else {
            modem_put(EOT);
        }
        int16_t code;
        do { // words to start may have piled up
            code = frame_await(last ? LAST_ANSWER_SECONDS : ANSWER_SECONDS, false);
        } while (code == WANT_CRC);
        if (code == ACK || (code == SILENCE && last)) {
            return NULL;
        }
        if (code == CAN) {
            return CANCELLED;
        }
    }
    return NOISY_LINE;
}

// Frame 0 has the name and the size, or nothing after the last file.
static Problem send_name(bool last) {
    char *text = (char *)frame;
    memset(frame, 0, SHORT_FRAME);
    if (!last) {
        strcpy(text, file.name);
        text += strlen(text) + 1;
        __ultoa(file.size, text, 10);
        strcat(text, " 0 100644"); // no date, and an ordinary file
    }
    frame_number = 0;
    frame_size = SHORT_FRAME;
    const Problem problem = await_receiver();
    return problem != NULL ? problem : deliver(true, last);
}

static Problem send_contents(bool ymodem) {
    Problem problem = await_receiver();
    frame_number = 1;
    for (uint32_t offset = 0; problem == NULL && offset < file.size; offset += frame_size) {
        const uint16_t place = (uint16_t)offset % CHUNK_SIZE;
        if (place == 0 && !file_read_chunk(offset)) {
            return "The file has just been removed.";
        }
        const uint32_t left = file.size - offset;
        frame_size = ymodem && frame_has_crc && left >= LONG_FRAME ? LONG_FRAME : SHORT_FRAME;
        memset(frame, PADDING, SHORT_FRAME);
        memcpy(frame, chunk + place, left < frame_size ? left : frame_size);
        problem = deliver(true, false);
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
