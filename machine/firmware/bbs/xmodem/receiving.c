#include "base/files.h"
#include "node/modem.h"
#include "talk/input.h"
#include "xmodem/frames.h"
#include "xmodem/transfer.h"

#include <string.h>

#define UNKNOWN_SIZE UINT32_MAX

// An invitation lasts three seconds or so. An old sender knows only checksums.
enum { INVITATION_SECONDS = 2, INVITATIONS = 20, CRC_INVITATIONS = 15, FRAME_SECONDS = 10 };

static int16_t invite(bool may_fall_back) {
    int16_t event = SILENCE;
    for (uint8_t count = 0; count < INVITATIONS; count++) {
        frame_has_crc = count < CRC_INVITATIONS || !may_fall_back;
        modem_put(frame_has_crc ? WANT_CRC : NAK);
        event = frame_await(INVITATION_SECONDS, true);
        if (event != SILENCE && event != BAD_FRAME) {
            break;
        }
    }
    return event;
}

static Problem keep_frame(uint32_t size) {
    const uint32_t left = size - file.size;
    return upload_append(frame, left < frame_size ? left : frame_size);
}

// The last ACK goes only when the file is safe.
static Problem finish(uint32_t size) {
    if (size != UNKNOWN_SIZE ? file.size < size : file.size == 0) {
        return "The file ended too soon.";
    }
    const Problem problem = upload_finish();
    if (problem == NULL) {
        modem_put(ACK);
    }
    return problem;
}

static Problem receive_contents(uint32_t size, bool ymodem) {
    uint8_t expected = 1;
    uint8_t errors = 0;
    int16_t event = invite(!ymodem);
    if (event == SILENCE) {
        return NO_ANSWER;
    }
    for (; event != EOT; event = frame_await(FRAME_SECONDS, true)) {
        if (event == CAN) {
            return CANCELLED;
        }
        if (event == GOOD_FRAME && frame_number == expected) {
            const Problem problem = keep_frame(size);
            if (problem != NULL) {
                return problem;
            }
            expected++;
            errors = 0;
        } else if (event == GOOD_FRAME && !ymodem && file.size == 0) {
            return "Your terminal sends YMODEM, not XMODEM.";
        } else if (event == GOOD_FRAME && frame_number != (uint8_t)(expected - 1)) {
            return "A part of the file went missing.";
        } else if (++errors == MOST_TRIES) {
            return NOISY_LINE;
        }
        modem_put(event == GOOD_FRAME ? ACK : NAK);
    }
    return finish(size);
}

Problem receive_xmodem(void) {
    return transfer_end(receive_contents(UNKNOWN_SIZE, false));
}

static Problem receive_name(void) {
    const int16_t event = invite(false);
    if (event != GOOD_FRAME) {
        return event == CAN || event == EOT ? CANCELLED : NO_ANSWER;
    }
    frame[frame_size - 2] = frame[frame_size - 1] = '\0';
    return frame_number != 0 ? "Your terminal sends XMODEM, not YMODEM." : NULL;
}

// The size follows the name, and is itself followed by a space if there is more.
static uint32_t announced_size(void) {
    char *text = (char *)frame + strlen((char *)frame) + 1;
    text[strcspn(text, " ")] = '\0';
    return *text != '\0' ? number_in(text) : UNKNOWN_SIZE;
}

Problem receive_ymodem(uint8_t area, const char *description, uint8_t *count) {
    Problem problem;
    while ((problem = receive_name()) == NULL && frame[0] != '\0') {
        const uint32_t size = announced_size();
        upload_begin(area, (char *)frame, description);
        if ((problem = upload_check(size != UNKNOWN_SIZE ? size : 0)) != NULL) {
            break;
        }
        modem_put(ACK);
        if ((problem = receive_contents(size, true)) != NULL) {
            break;
        }
        ++*count;
    }
    if (problem == NULL) {
        modem_put(ACK);
    }
    return transfer_end(problem);
}
