// Modems, with guests at one end and real sockets at the other.
#include "tests/server/line_kit.h"
#include "tests/server/site.h"
#include "tests/support/caller.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"
#include "tests/tools/modem_line.h"

#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

TEST(a_terminal_program_dials_what_the_phone_book_has_and_nothing_else) {
    const Service service = service_reserve();
    const Site site = site_start("");
    SITE_ASK(&site, "create", "a", FAST, "--serial", "modem");
    site_say(&site, "a", "TERM 5551234\\r", "NO CARRIER");
    const char *book = text_of("[phone-book]\n555-1234 = 127.0.0.1:%d\n", service.port);
    site_reconfigure(&site, book);
    assert_contains(SITE_ASK(&site, "reload"), "the phone book");
    site_say(&site, "a", COMMAND "d5551234\\r", "BUSY");
    require(listen(service.socket, 1) == 0);
    site_say(&site, "a", "A/", "CONNECT 9600");
    Caller *peer = service_answer(service);
    caller_type(peer, "\x1B[2J\x1B[3;5HWel\x1B[1mcome\x1B"
                      "5\x19!");
    assert_contains(site_say(&site, "a", "hi", "Welcome!"), "\n\n    Welcome!");
    hear(peer, "hi");

    const Patience patience = patience_begin();
    while (SITE_CTL(&site, "wait", "a", "OK", "--timeout", "2").status != 0) {
        require(patience_left(patience));
        SITE_ASK(&site, "type", "a", "+++");
    }
    SITE_ASK(&site, "type", "a", "ATH\\r");
    caller_wait_closed(peer);
    assert_lacks(buffer_text(&peer->received), "ATH");
    caller_hang_up(peer);
    close(service.socket);
    site_stop(&site);
}

TEST(xmodem_passes_a_telnet_call_both_ways_and_the_modem_remembers_its_settings) {
    Site site = site_start("");
    SITE_ASK(&site, "create", "a", FAST, "--serial", "modem=127.0.0.1:0,telnet");
    site_say(&site, "a", "TERM\\rATS0=1\\r", "OK");
    site_restart(&site);

    ModemLine line = modem_line_dial(served_port(site.served, "serial"), CLIENT_TEXT);
    site_say(&site, "a", "", "CONNECT");
    SITE_ASK(&site, "type", "a", (COMMAND "rup.bin\\r"));
    assert_int_equal(modem_line_lend(&line, text_of("sx -k %s", sample_file())), 0);
    site_say(&site, "a", COMMAND "sup.bin\\r", "to send: up.bin");
    assert_int_equal(modem_line_lend(&line, "rx -c down.bin"), 0);
    assert_status(RUN("cmp", scratch_path("down.bin"), sample_file()), 0);
    modem_line_hang_up(&line);
    site_say(&site, "a", "", "NO CARRIER");
    site_stop(&site);
}

TEST(a_script_at_full_speed_waits_for_its_call) {
    const Service service = service_reserve();
    require(listen(service.socket, 1) == 0);
    assert_status(RUN_P2000("run", "--copower", "0", "--serial",
                            text_of("modem,7e1,1=127.0.0.1:%d", service.port), "--type",
                            "TERM 1\\r", "--timeout", "30", "--wait", "CONNECT", "--type",
                            "\\xE1b"),
                  0);
    Caller *peer = service_answer(service);
    caller_wait_closed(peer);
    assert_string_equal(buffer_text(&peer->received), "ab");
    caller_hang_up(peer);
    close(service.socket);
    assert_bad_input(RUN_P2000("run", "--serial", "null=x", "--run", "0"), "one server");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_terminal_program_dials_what_the_phone_book_has_and_nothing_else),
        cmocka_unit_test(
            xmodem_passes_a_telnet_call_both_ways_and_the_modem_remembers_its_settings),
        cmocka_unit_test(a_script_at_full_speed_waits_for_its_call),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
