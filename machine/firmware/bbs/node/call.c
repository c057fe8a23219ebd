#include "node/call.h"

#include "node/modem.h"
#include "node/sasi.h"

#include <string.h>

BbsStatus status;
BbsSetup setup;
jmp_buf call_exit;
const char *call_farewell;
BbsRequest request;
BbsAnswer answer;
bool call_time_is_up;

static uint32_t deadline;
static uint8_t notice_number;

void call_look_at_clock(void) {
    disk_read(BBS_STATUS_BLOCK, &status, 1);
    call_time_is_up = status.seconds > deadline;
}

void call_begin(void) {
    call_look_at_clock();
    disk_read(BBS_SETUP_BLOCK, &setup, BBS_SETUP_BLOCKS);
    notice_number = status.notice_number;
    call_allow(setup.login_seconds);
    call_report("", "Logging in");
}

void call_allow(uint32_t seconds) {
    deadline = status.seconds + seconds;
    call_time_is_up = false;
}

const char *call_take_notice(void) {
    const bool is_new = notice_number != status.notice_number;
    notice_number = status.notice_number;
    return is_new ? status.notice : NULL;
}

uint16_t call_minutes_left(void) {
    return call_time_is_up ? 0 : (deadline - status.seconds + 59) / 60;
}

void call_end(const char *farewell) {
    call_farewell = farewell;
    longjmp(call_exit, 1);
}

void call_report(const char *name, const char *doing) {
    static BbsPresence presence;
    if (name != NULL) {
        strcpy(presence.name, name);
    }
    strcpy(presence.doing, doing);
    disk_write(BBS_PRESENCE_BLOCK(status.line), &presence, 1);
}

bool call_ask(uint8_t kind) {
    request.kind = kind;
    disk_write(BBS_REQUEST_BLOCK, &request, 1);
    memset(request.password, 0, sizeof request.password);
    modem_hold_back(true);
    disk_read(BBS_REQUEST_BLOCK, &answer, 1);
    modem_hold_back(false);
    return answer.granted;
}
