// Serial lines, modems and hunt groups, with guests at one end and real sockets at the other.
#include "tests/server/guests.h"
#include "tests/server/keeper.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"
#include "tests/tools/modem_line.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define FAST "--speed", "max", "--copower", "0"
#define COMMAND "\\x14"
#define LEAVE "\x04"
#define SULK "\x05"

enum { ANSWER_MS = 60000 };

// A port of the test's own, which refuses calls until it listens.
typedef struct {
    int socket;
    int port;
} Service;

static Service service_reserve(void) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    const int descriptor = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    require(bind(descriptor, (struct sockaddr *)&address, sizeof address) == 0);
    require(getsockname(descriptor, (struct sockaddr *)&address, &(socklen_t){sizeof address}) ==
            0);
    return (Service){descriptor, ntohs(address.sin_port)};
}

static Caller *service_answer(Service service) {
    require(listen(service.socket, 1) == 0);
    require(poll(&(struct pollfd){.fd = service.socket, .events = POLLIN}, 1, ANSWER_MS) == 1);
    Caller *peer = calloc(1, sizeof *peer);
    require(peer != NULL);
    *peer =
        (Caller){.kind = CALLER_BYTES, .socket = accept4(service.socket, NULL, NULL, SOCK_CLOEXEC)};
    return peer;
}

static void hear(Caller *caller, const char *text) {
    caller_wait_received(caller, text, strlen(text));
}

// Every value, and the modem's escape.
static const char *sample_file(void) {
    static uint8_t bytes[11 * 128];
    random_fill(&(Random){3}, bytes, sizeof bytes);
    for (size_t i = 0; i < 256; i++) {
        bytes[i] = (uint8_t)i;
    }
    memcpy(bytes + 256, "+++\r\0\xFF\xFF\r\n", sizeof "+++\r\0\xFF\xFF\r\n");
    return scratch_file("sample.bin", bytes, sizeof bytes);
}

static void assert_has_sample(const Keeper *keeper, const char *machine, const char *name) {
    const char *copy = scratch_path(text_of("%s.%s", machine, name));
    CTL(*keeper, "get", machine, name, copy);
    assert_status(RUN("cmp", copy, sample_file()), 0);
}

TEST(two_machines_copy_a_file_over_a_null_modem_that_outlasts_a_restart) {
    Keeper keeper = keeper_start("null", "[server]\nsuspend-after = 1 ms\n");
    CTL(keeper, "create", "a", FAST, "--serial", "null=link,handshake", "--put", sample_file());
    CTL(keeper, "create", "b", FAST, "--serial", "null=LINK,handshake");
    assert_bad_input(TRY(keeper, "create", "c", "--serial", "null=link"), "both ends");
    keeper_say(&keeper, "a", "TERM\\r", "Ctrl-T");
    keeper_say(&keeper, "b", "TERM\\r", "Ctrl-T");
    served_stop(keeper.served);
    keeper_restart(&keeper);

    keeper_say(&keeper, "a", "ahoy" COMMAND "ksample.bin\\r", "Waiting");
    assert_contains(keeper_say(&keeper, "b", "", "ahoy"), "Ctrl-T");
    keeper_say(&keeper, "b", COMMAND "rcopy.bin\\r", "A:COPY.BIN received.");
    keeper_say(&keeper, "a", COMMAND "rnever.bin\\r", "to receive: never.bin");
    assert_has_sample(&keeper, "b", "copy.bin");
    keeper_say(&keeper, "b", COMMAND "h", "Hang up");
    keeper_say(&keeper, "a", "", "A:NEVER.BIN: the carrier is lost.");
    served_stop(keeper.served);
}

TEST(a_terminal_program_dials_what_the_phone_book_has_and_nothing_else) {
    const Service service = service_reserve();
    const Keeper keeper = keeper_start("dial", "");
    CTL(keeper, "create", "a", FAST, "--serial", "modem");
    keeper_say(&keeper, "a", "TERM 5551234\\r", "NO CARRIER");
    const char *book = text_of("[phone-book]\n555-1234 = 127.0.0.1:%d\n", service.port);
    scratch_file("keeper.ini", book, strlen(book));
    assert_contains(CTL(keeper, "reload"), "the phone book");
    keeper_say(&keeper, "a", COMMAND "d5551234\\r", "BUSY");
    require(listen(service.socket, 1) == 0);
    keeper_say(&keeper, "a", "A/", "CONNECT 9600");
    Caller *peer = service_answer(service);
    caller_type(peer, "\x1B[2J\x1B[3;5HWel\x1B[1mcome\x1B"
                      "5\x19!");
    assert_contains(keeper_say(&keeper, "a", "hi", "Welcome!"), "\n\n    Welcome!");
    hear(peer, "hi");

    const Patience patience = patience_begin();
    while (TRY(keeper, "wait", "a", "OK", "--timeout", "2").status != 0) {
        require(patience_left(patience));
        CTL(keeper, "type", "a", "+++");
    }
    CTL(keeper, "type", "a", "ATH\\r");
    caller_wait_closed(peer);
    assert_lacks(buffer_text(&peer->received), "ATH");
    caller_hang_up(peer);
    close(service.socket);
    served_stop(keeper.served);
}

TEST(xmodem_passes_a_telnet_call_both_ways_and_the_modem_remembers_its_settings) {
    Keeper keeper = keeper_start("telnet", "");
    CTL(keeper, "create", "a", FAST, "--serial", "modem=127.0.0.1:0,telnet");
    keeper_say(&keeper, "a", "TERM\\rATS0=1\\r", "OK");
    served_stop(keeper.served);
    keeper_restart(&keeper);

    ModemLine line = modem_line_dial(served_port(keeper.served, "serial"), CLIENT_TEXT);
    keeper_say(&keeper, "a", "", "CONNECT");
    CTL(keeper, "type", "a", COMMAND "rup.bin\\r");
    assert_int_equal(modem_line_lend(&line, text_of("sx -k %s", sample_file())), 0);
    keeper_say(&keeper, "a", COMMAND "sup.bin\\r", "to send: up.bin");
    assert_int_equal(modem_line_lend(&line, "rx -c down.bin"), 0);
    assert_status(RUN("cmp", scratch_path("down.bin"), sample_file()), 0);
    modem_line_hang_up(&line);
    keeper_say(&keeper, "a", "", "NO CARRIER");
    served_stop(keeper.served);
}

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
    const Keeper keeper = keeper_start("hunt", group_of(2, "reset-after-call = yes\n"));
    const int port = served_port(keeper.served, "hunt group club");
    Caller *callers[3] = {call_host(port), call_host(port)};
    Caller *late = caller_dial(port, CALLER_BYTES);
    caller_wait_closed(late);
    assert_string_equal(buffer_text(&late->received), "Try later.\r\n");
    caller_hang_up(late);

    CTL(keeper, "create", "extra", FAST, "--put", guest_program("host"), "--serial",
        "modem,group=club,handshake,init=S0=1Q1");
    CTL(keeper, "type", "extra", "HOST\\r");
    callers[2] = call_host(port);
    leave_host(callers[0], "first");
    callers[0] = call_host(port);
    for (size_t i = 0; i < ARRAY_LENGTH(callers); i++) {
        leave_host(callers[i], text_of("caller %zu", i));
    }
    served_stop(keeper.served);
}

TEST(nothing_of_one_caller_reaches_the_next) {
    const Keeper keeper = keeper_start("private", group_of(1, ""));
    const int port = served_port(keeper.served, "hunt group club");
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
    served_stop(keeper.served);
}

TEST(a_caller_whom_nobody_answers_is_told_so) {
    const Keeper keeper =
        keeper_start("unanswered",
                     "[hunt-group club]\nlisten = 127.0.0.1:0\nmachines = 1\nring-time = 100 ms\n");
    Caller *caller = caller_dial(served_port(keeper.served, "hunt group club"), CALLER_BYTES);
    caller_wait_closed(caller);
    assert_string_equal(buffer_text(&caller->received), "NO ANSWER\r\n");
    caller_hang_up(caller);
    served_stop(keeper.served);
}

TEST(an_outgoing_line_keeps_trying_and_converts_parity) {
    const Service service = service_reserve();
    const Keeper keeper = keeper_start("outgoing", "");
    CTL(keeper, "create", "t", "--model", "t", "--speed", "max", "--printer-port",
        text_of("connect=127.0.0.1:%d,peer-7e1", service.port));
    served_wait_log(keeper.served, "connection refused; it keeps trying");
    for (int call = 0; call < 2; call++) {
        Caller *peer = service_answer(service);
        CTL(keeper, "type", "t", "LPRINT \"AC\"\\r");
        hear(peer, "A\xC3\x8D");
        caller_hang_up(peer);
    }
    close(service.socket);
    served_stop(keeper.served);
}

TEST(a_pseudo_terminal_carries_a_burst_of_all_values) {
    const char *link = scratch_path("tty");
    const Keeper keeper = keeper_start("pty", "");
    assert_bad_input(TRY(keeper, "create", "x", "--serial", text_of("pty=%s", sample_file())),
                     "exists");
    CTL(keeper, "create", "a", FAST, "--serial", text_of("pty=%s", link), "--put",
        guest_program("relay"));
    Buffer sample = read_file(sample_file());
    const int terminal = open(link, O_RDWR | O_NOCTTY | O_CLOEXEC);
    assert_int_equal(write(terminal, sample.bytes, sample.size), sample.size);
    CTL(keeper, "type", "a", "RELAY\\r");
    for (size_t i = 0; i < sample.size; i++) {
        uint8_t byte = 0;
        require(poll(&(struct pollfd){.fd = terminal, .events = POLLIN}, 1, ANSWER_MS) == 1);
        require(read(terminal, &byte, 1) == 1);
        assert_int_equal(byte, sample.bytes[i] ^ 0xFF);
    }
    close(terminal);
    buffer_free(&sample);
    served_stop(keeper.served);
    assert_int_not_equal(lstat(link, &(struct stat){0}), 0);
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
        cmocka_unit_test(two_machines_copy_a_file_over_a_null_modem_that_outlasts_a_restart),
        cmocka_unit_test(a_terminal_program_dials_what_the_phone_book_has_and_nothing_else),
        cmocka_unit_test(
            xmodem_passes_a_telnet_call_both_ways_and_the_modem_remembers_its_settings),
        cmocka_unit_test(a_hunt_group_rings_its_free_machines_and_then_is_busy),
        cmocka_unit_test(nothing_of_one_caller_reaches_the_next),
        cmocka_unit_test(a_caller_whom_nobody_answers_is_told_so),
        cmocka_unit_test(an_outgoing_line_keeps_trying_and_converts_parity),
        cmocka_unit_test(a_pseudo_terminal_carries_a_burst_of_all_values),
        cmocka_unit_test(a_script_at_full_speed_waits_for_its_call),
        cmocka_unit_test(mistakes_in_the_config_name_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
