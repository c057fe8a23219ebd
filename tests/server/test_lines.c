// Null modems, outgoing connections and pseudo-terminals, with guests on them.
#include "tests/server/guests.h"
#include "tests/server/line_kit.h"
#include "tests/server/site.h"
#include "tests/support/caller.h"
#include "tests/support/test.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

static void assert_has_sample(const Site *site, const char *machine, const char *name) {
    const char *copy = scratch_path(text_of("%s.%s", machine, name));
    SITE_ASK(site, "get", machine, name, copy);
    assert_status(RUN("cmp", copy, sample_file()), 0);
}

TEST(two_machines_copy_a_file_over_a_null_modem_that_outlasts_a_restart) {
    Site site = site_start("[server]\nsuspend-after = 1 ms\n");
    SITE_ASK(&site, "create", "a", FAST, "--serial", "null=link,handshake", "--put", sample_file());
    SITE_ASK(&site, "create", "b", FAST, "--serial", "null=LINK,handshake");
    assert_bad_input(SITE_CTL(&site, "create", "c", "--serial", "null=link"), "both ends");
    site_say(&site, "a", "TERM\\r", "Ctrl-T");
    site_say(&site, "b", "TERM\\r", "Ctrl-T");
    site_restart(&site);

    site_say(&site, "a", "ahoy" COMMAND "ksample.bin\\r", "Waiting");
    assert_contains(site_say(&site, "b", "", "ahoy"), "Ctrl-T");
    site_say(&site, "b", COMMAND "rcopy.bin\\r", "A:COPY.BIN received.");
    site_say(&site, "a", COMMAND "rnever.bin\\r", "to receive: never.bin");
    assert_has_sample(&site, "b", "copy.bin");
    site_say(&site, "b", COMMAND "h", "Hang up");
    site_say(&site, "a", "", "A:NEVER.BIN: the carrier is lost.");
    site_stop(&site);
}

TEST(an_outgoing_line_keeps_trying_and_converts_parity) {
    const Service service = service_reserve();
    const Site site = site_start("");
    SITE_ASK(&site, "create", "t", "--model", "t", "--speed", "max", "--printer-port",
             text_of("connect=127.0.0.1:%d,peer-7e1", service.port));
    served_wait_log(site.served, "connection refused; it keeps trying");
    for (int call = 0; call < 2; call++) {
        Caller *peer = service_answer(service);
        SITE_ASK(&site, "type", "t", "LPRINT \"AC\"\\r");
        hear(peer, "A\xC3\x8D");
        caller_hang_up(peer);
    }
    close(service.socket);
    site_stop(&site);
}

TEST(a_pseudo_terminal_carries_a_burst_of_all_values) {
    const char *link = scratch_path("tty");
    Site site = site_start("");
    assert_bad_input(SITE_CTL(&site, "create", "x", "--serial", text_of("pty=%s", sample_file())),
                     "exists");
    SITE_ASK(&site, "create", "a", FAST, "--serial", text_of("pty=%s", link), "--put",
             guest_program("relay"));
    assert_bad_input(SITE_CTL(&site, "create", "x", "--serial", text_of("pty=%s", link)), "exists");
    site_kill(&site);
    site_start_again(&site);
    served_wait_log(site.served, "the pseudo-terminal for serial is /dev/pts/");
    Buffer sample = read_file(sample_file());
    const int terminal = open(link, O_RDWR | O_NOCTTY | O_CLOEXEC);
    assert_int_equal(write(terminal, sample.bytes, sample.size), sample.size);
    SITE_ASK(&site, "type", "a", "RELAY\\r");
    for (size_t i = 0; i < sample.size; i++) {
        uint8_t byte = 0;
        require(poll(&(struct pollfd){.fd = terminal, .events = POLLIN}, 1, ANSWER_MS) == 1);
        require(read(terminal, &byte, 1) == 1);
        assert_int_equal(byte, sample.bytes[i] ^ 0xFF);
    }
    close(terminal);
    buffer_free(&sample);
    site_stop(&site);
    assert_int_not_equal(lstat(link, &(struct stat){0}), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_machines_copy_a_file_over_a_null_modem_that_outlasts_a_restart),
        cmocka_unit_test(an_outgoing_line_keeps_trying_and_converts_parity),
        cmocka_unit_test(a_pseudo_terminal_carries_a_burst_of_all_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
