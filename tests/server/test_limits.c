// Callers who send too much, read too little or are too many; bad settings; shutting down.
#include "tests/server/guests.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>

// Lines of random letters. The caller frees them.
static Buffer make_paste(size_t size) {
    Random random = {size};
    Buffer paste = {0};
    while (paste.size < size) {
        const uint8_t letter = (uint8_t)('a' + random_below(&random, 26));
        buffer_append_byte(&paste, paste.size % 60 == 59 ? '\r' : letter);
    }
    return paste;
}

TEST(a_paste_larger_than_the_queue_loses_nothing) {
    const Served served = SERVE("--speed", "max", "--put", guest_program("sum"));
    Caller *caller = call_machine(served, CALLER_TELNET);
    start_program(caller, "sum");
    Buffer paste = make_paste(72000);
    uint16_t sum = 0;
    uint16_t sum_of_sums = 0;
    for (size_t i = 0; i < paste.size; i++) {
        sum += paste.bytes[i];
        sum_of_sums += sum;
    }
    buffer_append_byte(&paste, '.');
    caller_send(caller, paste.bytes, paste.size);
    assert_contains(caller_wait(caller, "\nA>\n"), text_of("%04X%04X\n", sum, sum_of_sums));
    buffer_free(&paste);
    caller_hang_up(caller);
    served_stop(served);
}

TEST(a_guest_that_does_not_read_cannot_hide_the_menu_key_or_a_hang_up) {
    const Served served = SERVE("--put", guest_program("spin"));
    Caller *caller = call_machine(served, CALLER_RAW);
    start_program(caller, "spin");
    Buffer paste = make_paste(50 << 10);
    caller_send(caller, paste.bytes, paste.size);
    caller_type(caller, MENU);
    caller_wait(caller, "Reset");
    caller_type(caller, "rAFTER");
    caller_wait(caller, "A>AFTER");

    // Now until the server stops reading, so that the end of the call is stuck behind the keys.
    start_program(caller, "\b\b\b\b\bspin");
    size_t sent = 0;
    for (ssize_t size = 1; size > 0; sent += size > 0 ? (size_t)size : 0) {
        size = send(caller->socket, paste.bytes, paste.size, MSG_DONTWAIT);
        require(sent < 64 << 20);
    }
    caller_read(caller, 200);
    caller_hang_up(caller);
    served_wait_log(served, "hung up");
    buffer_free(&paste);
    served_stop(served);
}

TEST(a_script_that_ends_its_input_still_sees_the_result) {
    const Served served = SERVE_LOBBY();
    Caller *caller = caller_dial(served.telnet_port, CALLER_RAW);
    caller_type(caller, "1\nSAVE 1 B:LAST\nDIR B:\n");
    shutdown(caller->socket, SHUT_WR);
    caller_wait_closed(caller);
    assert_contains(caller_screen(caller), "B: LAST");
    caller_hang_up(caller);
    served_stop(served);
}

static int count_lines(Caller *caller) {
    buffer_append_text(&caller->scrollback, caller_screen(caller));
    int count = 0;
    for (const char *at = buffer_text(&caller->scrollback); (at = strstr(at, "-fox-")); at++) {
        count++;
    }
    return count;
}

TEST(a_reader_gets_every_line_and_a_non_reader_the_last_screen) {
    const char *printed = scratch_path("printed");
    const Served served =
        SERVE("--speed", "max", "--printer", printed, "--put", guest_program("lines"));
    Caller *stalled = call_machine(served, CALLER_TELNET);
    start_program(stalled, "lines");
    caller_type(stalled, "@"); // 16 times 256

    Caller *reader = call_machine(served, CALLER_TELNET);
    start_program(reader, "lines");
    caller_type(reader, "2");
    caller_wait(reader, "Done");
    assert_int_equal(count_lines(reader), 512);
    const char *at = buffer_text(&reader->scrollback);
    for (int line = 0; line < 512; line++) {
        at = strstr(at, text_of("\n%04X-the-quick", line));
        require(at != NULL);
    }
    caller_hang_up(reader);

    const Patience patience = patience_begin();
    struct stat status;
    while (stat(printed, &status) != 0 || status.st_size < 2) {
        require(patience_pause(patience));
    }
    assert_contains(caller_wait(stalled, "Done"), "0FFF-the-quick");
    assert_in_range(count_lines(stalled), 1000, 4000);
    caller_hang_up(stalled);
    served_stop(served);
}

TEST(more_spinners_than_cores_leave_room_for_a_caller) {
    const Served served = SERVE("--put", guest_program("spin"));
    Caller *spinners[6];
    for (size_t i = 0; i < ARRAY_LENGTH(spinners); i++) {
        spinners[i] = call_machine(served, CALLER_TELNET);
        start_program(spinners[i], "spin");
    }
    for (size_t i = 0; i < ARRAY_LENGTH(spinners); i++) {
        caller_type(spinners[i], MENU "s4" MENU);
        caller_wait(spinners[i], "now max");
    }
    Caller *caller = call_machine(served, CALLER_TELNET);
    caller_type(caller, "DIR\r");
    caller_wait(caller, "SPIN     COM");
    caller_hang_up(caller);
    for (size_t i = 0; i < ARRAY_LENGTH(spinners); i++) {
        caller_hang_up(spinners[i]);
    }
    served_stop(served);
}

TEST(a_caller_past_the_limit_is_told_so) {
    const Served served = SERVE("--max-callers", "1");
    Caller *first = caller_dial(served.telnet_port, CALLER_TELNET);
    caller_wait(first, "Choose a machine");
    Caller *second = caller_dial(served.native_port, CALLER_TELNET);
    caller_wait_closed(second);
    assert_contains(caller_screen(second), "all lines are busy");
    caller_hang_up(second);
    caller_hang_up(first);
    served_wait_log(served, "hung up");
    Caller *third = caller_dial(served.telnet_port, CALLER_TELNET);
    caller_wait(third, "Choose a machine");
    caller_hang_up(third);
    served_stop(served);
}

TEST(a_signal_ends_every_call_and_restores_the_terminals) {
    static const int signals[] = {SIGTERM, SIGINT};
    for (size_t i = 0; i < ARRAY_LENGTH(signals); i++) {
        const Served served = SERVE("--put", guest_program("codes"));
        Caller *caller = call_machine(served, CALLER_TELNET);
        start_program(caller, "codes");
        caller_type(caller, "\033c\0330Pinverse, with no cursor");
        caller_wait(caller, "no cursor");
        served_stop_with(served, signals[i]);
        caller_wait_closed(caller);
        assert_contains(caller_screen(caller), "no cursor\nThe server is shutting down.");
        const char *hidden = buffer_text(&caller->received);
        for (const char *next; (next = strstr(hidden + 1, "\033[?25l")) != NULL;) {
            hidden = next;
        }
        assert_contains(hidden, "\033[?25h");
        VTermValue inverse;
        vterm_state_get_penattr(vterm_obtain_state(caller->terminal), VTERM_ATTR_REVERSE, &inverse);
        assert_false(inverse.boolean);
        caller_hang_up(caller);
    }
}

TEST(random_bytes_harm_nobody_else) {
    // Mostly what the telnet parser, the key decoder and the menu act on.
    static const char favourites[] =
        "\xFF\xFF\xFA\xF0\xFB\xFD\x1F\x18\x56\x1B[\x1C\x1C\rrdbesuh1234";
    const Served served = SERVE_LOBBY();
    Caller *bystander = caller_dial(served.telnet_port, CALLER_TELNET);
    caller_type(bystander, "1");
    Random random = {7};
    for (int round = 0; round < 24; round++) {
        Caller *caller =
            caller_dial(round % 3 == 0 ? served.native_port : served.telnet_port, CALLER_BYTES);
        for (int burst = 0; burst < 8; burst++) {
            uint8_t bytes[500];
            random_fill(&random, bytes, sizeof bytes);
            for (size_t i = 0; round % 4 != 0 && i < sizeof bytes; i++) {
                if (random_below(&random, 16) != 0) {
                    bytes[i] = (uint8_t)favourites[random_below(&random, sizeof favourites)];
                }
            }
            caller_send(caller, bytes, sizeof bytes);
            caller_read(caller, 2);
        }
        caller_hang_up(caller);
    }
    caller_type(bystander, "UNHARMED");
    caller_wait(bystander, "A>UNHARMED");
    caller_hang_up(bystander);
    served_stop(served);
}

#define REFUSED(cause, ...) assert_bad_input(RUN_P2000("serve", __VA_ARGS__), cause)
#define ANY_PORT "--telnet", "127.0.0.1:0"

TEST(bad_settings_get_one_clear_line) {
    const Served served = SERVE_LOBBY();
    const char *taken = text_of("127.0.0.1:%d", served.telnet_port);
    REFUSED("already in use", "--telnet", taken);
    REFUSED("already in use", "--telnet", text_of("localhost:%d", served.telnet_port));
    REFUSED("--native: cannot listen", ANY_PORT, "--native", taken);
    REFUSED("--serial: cannot listen", ANY_PORT, "--serial", taken);
    served_stop(served);

    REFUSED("expected HOST:PORT", "--telnet", "2323");
    REFUSED("expected HOST:PORT", "--telnet", ":2323");
    REFUSED("expected HOST:PORT", "--telnet", "::1:2323");
    REFUSED("from 0 to 65535", "--telnet", "127.0.0.1:65536");
    REFUSED("from 0 to 65535", "--telnet", "[::1]:-1");
    REFUSED("given twice", ANY_PORT, ANY_PORT);
    REFUSED("--max-callers", ANY_PORT, "--max-callers", "0");
    REFUSED("--max-callers", ANY_PORT, "--max-callers", "5x");
    REFUSED("unknown option", ANY_PORT, "--nonsense");
    REFUSED("missing.img", ANY_PORT, "--floppy2", scratch_path("missing.img"));
    REFUSED("cannot write", ANY_PORT, "--printer", scratch_path("no/folder"));
    REFUSED("is not a folder", ANY_PORT, "--state", scratch_file("plain", "", 0));
    assert_contains(RUN_P2000("serve", "--help").output, "--max-callers");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_paste_larger_than_the_queue_loses_nothing),
        cmocka_unit_test(a_guest_that_does_not_read_cannot_hide_the_menu_key_or_a_hang_up),
        cmocka_unit_test(a_script_that_ends_its_input_still_sees_the_result),
        cmocka_unit_test(a_reader_gets_every_line_and_a_non_reader_the_last_screen),
        cmocka_unit_test(more_spinners_than_cores_leave_room_for_a_caller),
        cmocka_unit_test(a_caller_past_the_limit_is_told_so),
        cmocka_unit_test(a_signal_ends_every_call_and_restores_the_terminals),
        cmocka_unit_test(random_bytes_harm_nobody_else),
        cmocka_unit_test(bad_settings_get_one_clear_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
