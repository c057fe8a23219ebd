// Hunt groups, with guests at one end and real sockets at the other.
#include "server/config/config.h"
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

    SITE_ASK(&site, "create", "extra", FAST, "--put", guest_program("host"), "--serial",
             "modem,group=club,handshake,init=S0=1Q1");
    SITE_ASK(&site, "type", "extra", "HOST\\r");
    callers[2] = call_host(port);
    for (int round = 0; round < 10; round++) { // The reset must not cut off a quick redial.
        leave_host(callers[0], "again");
        callers[0] = call_host(port);
    }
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

TEST(one_address_serves_telnet_and_raw_callers_each_in_their_way) {
    const Site site = site_start(group_of(2, "callers = telnet-or-raw\n"));
    const int port = served_port(site.served, "hunt group club");
    Caller *raw = caller_dial(port, CALLER_BYTES);
    Caller *telnet = caller_dial(port, CALLER_BYTES);
    caller_type(telnet, "\xFF\xFD\x03<\xFF\xFF\r\n>"); // DO SUPPRESS-GO-AHEAD, and one FF
    hear(telnet, "Hello.<\xFF\xFF\r");
    // Too late for a negotiation, so it is data.
    const char *bytes = text_of("\xFF\r%0126d\xFF\xFD\x03>", 0);
    caller_type(raw, bytes);
    hear(raw, text_of("Hello.%s", bytes));
    caller_hang_up(raw);
    caller_hang_up(telnet);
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

// What reading this config file fails with, or "".
static const char *fault_in(const char *text) {
    Config config;
    Error error;
    config_init(&config);
    const bool loaded = config_load(&config, scratch_text("tried.ini", text), &error);
    config_free(&config);
    assert_true(loaded || error.kind == ERROR_BAD_INPUT);
    return loaded ? "" : text_of("%s", error.text);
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
        {"[server]\nring-time = 1\n", ":2: ring-time belongs under [hunt-group NAME]"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        assert_contains(fault_in(cases[i][0]), cases[i][1]);
    }
    const char *absent = "[hunt-group a]\nlisten = 127.0.0.1:0\nmachines = 1\nfloppy2 = absent\n";
    assert_bad_input(RUN_P2000("serve", "--telnet", "127.0.0.1:0", "--state", scratch_path("wrong"),
                               "--config", scratch_text("wrong.ini", absent)),
                     ":4: ");
}

TEST(there_is_room_for_so_many_groups_and_numbers_and_no_more) {
    Buffer text = {0};
    for (int i = 0; i < CONFIG_MAX_GROUPS; i++) {
        buffer_printf(&text, "[hunt-group g%d]\nlisten = 127.0.0.1:0\n", i);
    }
    buffer_append_text(&text, "[phone-book]\n");
    for (int i = 0; i < CONFIG_MAX_NUMBERS; i++) {
        buffer_printf(&text, "%d = 127.0.0.1:1\n", i);
    }
    const char *full = buffer_text(&text);
    assert_string_equal(fault_in(full), "");
    assert_contains(fault_in(text_of("%s[hunt-group more]\n", full)), "room for 16 hunt groups");
    assert_contains(fault_in(text_of("%s5551234 = a:1\n", full)), "room for 1000 numbers");
    buffer_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_hunt_group_rings_its_free_machines_and_then_is_busy),
        cmocka_unit_test(nothing_of_one_caller_reaches_the_next),
        cmocka_unit_test(one_address_serves_telnet_and_raw_callers_each_in_their_way),
        cmocka_unit_test(a_caller_whom_nobody_answers_is_told_so),
        cmocka_unit_test(mistakes_in_the_config_name_their_line),
        cmocka_unit_test(there_is_room_for_so_many_groups_and_numbers_and_no_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
