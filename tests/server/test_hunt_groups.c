// Hunt groups, with guests at one end and real sockets at the other.
#include "tests/server/guests.h"
#include "tests/server/line_kit.h"
#include "tests/server/site.h"
#include "tests/support/caller.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"

#include <string.h>

#define LEAVE "\x04"
#define SULK "\x05"

static Caller *call_host(int port) {
    Caller *caller = caller_dial(port, CALLER_BYTES);
    hear(caller, "Hello.");
    return caller;
}

static void leave_host(Caller *caller, const char *words) {
    caller_type(caller, text_of("%s" LEAVE "unread", words));
    caller_wait_closed(caller);
    assert_string_equal(buffer_text(&caller->received), text_of("Hello.%sGoodbye.", words));
    caller_hang_up(caller);
}

static const char *group_of(int machines, const char *more) {
    return text_of("[hunt-group club]\nlisten = 127.0.0.1:0\nmachines = %d\nspeed = max\n"
                   "copower = 0\nput = %s\ntype = HOST\\r\nbusy-message = Try later.\n"
                   "modem = handshake, init=S0=1Q1\n%s",
                   machines, guest_program("host"), more);
}

TEST(a_hunt_group_rings_its_free_machines_and_then_is_busy) {
    const Site site = site_start(group_of(2, "reset-after-call = yes\n"));
    const int port = served_port(site.served, "hunt group club");
    Caller *callers[3] = {call_host(port), call_host(port)};
    Caller *late = caller_dial(port, CALLER_BYTES);
    caller_wait_closed(late);
    assert_string_equal(buffer_text(&late->received), "Try later.\r\n");
    caller_hang_up(late);

    SITE_DO(&site, "create", "extra", FAST, "--put", guest_program("host"), "--serial",
            "modem,group=club,handshake,init=S0=1Q1");
    SITE_DO(&site, "type", "extra", "HOST\\r");
    callers[2] = call_host(port);
    leave_host(callers[0], "first");
    callers[0] = call_host(port);
    for (size_t i = 0; i < ARRAY_LENGTH(callers); i++) {
        leave_host(callers[i], text_of("caller %zu", i));
    }
    site_stop(&site);
}

TEST(nothing_of_one_caller_reaches_the_next) {
    const Site site = site_start(group_of(1, ""));
    const int port = served_port(site.served, "hunt group club");
    for (int round = 1; round <= 3; round++) {
        Caller *first = call_host(port);
        caller_type(first, text_of(SULK "%0*d", round * 200, 0));
        hear(first, "secret");
        caller_hang_up(first);
        Caller *next = NULL;
        const Patience patience = patience_begin();
        do { // until the server has noticed
            if (next != NULL) {
                caller_hang_up(next);
            }
            next = caller_dial(port, CALLER_BYTES);
            hear(next, ".");
        } while (next->received.bytes[0] == 'T' && patience_pause(patience));
        leave_host(next, "next");
    }
    site_stop(&site);
}

TEST(a_caller_whom_nobody_answers_is_told_so) {
    const Site site =
        site_start("[hunt-group club]\nlisten = 127.0.0.1:0\nmachines = 1\nring-time = 100 ms\n");
    Caller *caller = caller_dial(served_port(site.served, "hunt group club"), CALLER_BYTES);
    caller_wait_closed(caller);
    assert_string_equal(buffer_text(&caller->received), "NO ANSWER\r\n");
    caller_hang_up(caller);
    site_stop(&site);
}

TEST(mistakes_in_the_config_name_their_line) {
    static const char *const cases[][2] = {
        {"[phone-book]\n1 = host\n", ":2: expected HOST:PORT"},
        {"[phone-book]\n12 = a:1\n1-2 = a:2\n", ":3: the number 12 is given twice"},
        {"[hunt-group]\n", ":1: a hunt group needs a name"},
        {"[hunt-group a]\nmachines = 1\n", ":1: a hunt group needs listen"},
        {"[hunt-group a]\nmachines = 1001\n", ":2: machines: expected"},
        {"[hunt-group a]\nmodem = init=J\n", ":2: modem: init:"},
        {"[hunt-group a]\nserial = pty\n", ":2: serial: the group gives"},
        {"[hunt-group a]\nlisten = 127.0.0.1:0\nmachines = 1\nfloppy2 = absent\n", ":4: "},
        {"[server]\nring-time = 1\n", ":2: ring-time belongs under [hunt-group NAME]"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        const char *path = scratch_file("wrong.ini", cases[i][0], strlen(cases[i][0]));
        assert_bad_input(RUN_P2000("serve", "--telnet", "127.0.0.1:0", "--state",
                                   scratch_path("wrong"), "--config", path),
                         cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_hunt_group_rings_its_free_machines_and_then_is_busy),
        cmocka_unit_test(nothing_of_one_caller_reaches_the_next),
        cmocka_unit_test(a_caller_whom_nobody_answers_is_told_so),
        cmocka_unit_test(mistakes_in_the_config_name_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
