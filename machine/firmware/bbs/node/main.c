// BBS.COM: one node of the bulletin board. It answers one call after another, and never ends.
#include "base/users.h"
#include "menus/menus.h"
#include "node/call.h"
#include "node/modem.h"
#include "node/sasi.h"
#include "talk/input.h"
#include "talk/output.h"

#include <string.h>

static void hold_call(void) {
    call_begin();
    input_begin();
    output_begin(status.columns != 0 ? status.columns : WIDE, status.columns != 0);
    say("\n");
    say_text(BBS_TEXT_WELCOME);
    say("Line %u of %u, %t\n", (uint16_t)(status.line + 1), (uint16_t)status.lines, &status.now);
    log_in();
    main_menu();
    output_rows = 0;
    say("\n");
    say_text(BBS_TEXT_GOODBYE);
}

static void bid_farewell(void) {
    if (call_farewell != NULL) {
        output_begin(output_columns, output_has_colour);
        say(PLAIN "\n%s\n", call_farewell);
    }
}

static void settle_account(void) {
    if (user.number != 0) {
        log_out();
    }
}

static void show_as_free(void) {
    call_report("", "");
}

// The end of the call cuts a step short, and the next one follows.
static void attempt(void (*step)(void)) {
    if (setjmp(call_exit) == 0) {
        step();
    }
}

void main(void) {
    disk_take_over();
    for (;;) {
        attempt(modem_await_call);
        call_farewell = NULL;
        attempt(hold_call);
        attempt(bid_farewell);
        attempt(modem_hang_up);
        attempt(settle_account);
        memset(&user, 0, sizeof user);
        memset(&request, 0, sizeof request);
        attempt(show_as_free);
    }
}
