// The viewdata listener of a real server, with a strict Prestel terminal on the socket.
#include "tests/server/classes.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"
#include "tests/terminal/prestel.h"

#include <string.h>
#include <sys/socket.h>

#define AT_MAX_SPEED "*0_s4"
#define LISTENER "--viewdata", "127.0.0.1:0"

static Site site;
static Caller *caller;
static Prestel terminal;

static int start_site(void **state) {
    (void)state;
    site = site_start("[listeners]\nviewdata = 127.0.0.1:0\nviewdata-baud = 115200\n");
    return 0;
}

static void dial(Served served) {
    caller = caller_dial(served_port(served, "viewdata"), CALLER_BYTES);
    terminal = prestel_switch_on();
}

static const char *type_and_wait(const char *keys, const char *text) {
    caller_type(caller, keys);
    return prestel_wait(&terminal, caller, text);
}

static void read_on(Patience patience) {
    require(patience_left(patience));
    caller_read(caller, 50);
    prestel_receive(&terminal, &caller->received);
}

TEST(a_keypad_alone_reaches_a_t_its_menu_and_its_special_keys) {
    dial(site.served);
    assert_contains(type_and_wait("", "# is Enter"), "On it, *0# opens the menu.");
    assert_memory_equal(terminal.cells[3],
                        "\x03"
                        "1 \x07P2000C",
                        10);
    type_and_wait("3*0_", "3 S  Speed");
    type_and_wait("34", "Ok");
    type_and_wait("10 FOR I=1 TO 7:PRINT INP(\"\");:NEXT_20 GOTO 20#*0818*0821*0814\r\n"
                  "*011*012*02*054\x0B\x7F*08_",
                  " 128  131  27  16  17  8  35");
    type_and_wait("*03", "Stopped");
    type_and_wait("*0_4", "Enter goes back to the machine.\n\n\n # is Enter");
    type_and_wait("05", "Goodbye.");
    caller_wait_closed(caller);
    caller_hang_up(caller);
}

TEST(a_t_sends_its_attributes_one_byte_for_a_key_and_the_page_on_request) {
    dial(site.served);
    type_and_wait("3" AT_MAX_SPEED, "Ok");
    type_and_wait("A=22080:POKE A,17:POKE A+1,33:POKE A+2,5:POKE A+3,27:POKE A+4,49:?6*7_Y",
                  "Ok\nY");
    assert_memory_equal(terminal.cells[20], "\x11!\x05 1", 5);

    // It takes a key or two for the cursor to be seen at rest.
    size_t fewest = SIZE_MAX;
    for (int length = 2; length < 12; length++) {
        const size_t before = terminal.bytes;
        type_and_wait("Y", text_of("Ok\n%.*s", length, "YYYYYYYYYYYY"));
        fewest = terminal.bytes - before < fewest ? terminal.bytes - before : fewest;
    }
    assert_int_equal(fewest, 1);

    const Prestel before = terminal;
    memset(terminal.cells, '?', sizeof terminal.cells);
    caller_type(caller, "*00");
    for (const Patience patience = patience_begin();
         memcmp(terminal.cells, before.cells, sizeof before.cells) != 0;) {
        read_on(patience);
    }
    caller_hang_up(caller);
}

TEST(a_window_follows_the_cursor_over_80_columns) {
    static const char *const models[][2] = {{"2", "A>"}, {"4", "Ok"}};
    for (size_t i = 0; i < ARRAY_LENGTH(models); i++) {
        dial(site.served);
        type_and_wait(text_of("%s" AT_MAX_SPEED, models[i][0]), models[i][1]);
        assert_lacks(type_and_wait(text_of("FIRST%60sLAST", ""), "LAST"), "FIRST");
        assert_lacks(type_and_wait("*04", "FIRST"), "LAST");
        type_and_wait("!", "LAST!");
        caller_hang_up(caller);
    }
}

TEST(a_file_transfer_is_cancelled_before_it_reaches_the_line) {
    dial(site.served);
    type_and_wait("2" AT_MAX_SPEED, "A>");
    type_and_wait("XMODEM S DUMP.COM_", "cancelled");
    caller_hang_up(caller);
}

TEST(a_teacher_logs_in_and_has_whole_pages_at_40_columns) {
    site_add_user(&site, "teacher", "teacher");
    dial(site.served);
    type_and_wait(text_of("lteacher_%s_", password_of("teacher")), "Machines for");
    type_and_wait("cn3B_2Name_Wilhelmina Vandenberghe-Oosterhuis_*07d", "The list has 1");
    const char *page = type_and_wait("y", "Q goes on.");
    assert_contains(page, "Wilhelmina Vandenberghe-Oosterhuis\n");
    const char *first = text_of("%.14s", strstr(page, "-oost\n   ") + strlen("-oost\n   "));
    page = type_and_wait("q", "Esc back");
    assert_contains(page, "K take keyboard  N next hand\n D hand down\n");
    assert_contains(page, "C collect  R reset\n W wall  L lesson's snapshot\n");

    Caller *student = site_try(&site, "wilhelmina.vandenberghe-oost", first);
    caller_type(student, "a new password\ra new password\r");
    caller_wait(student, "A>");
    type_and_wait("k", "*0# goes back");
    type_and_wait("HELLO THERE", "A>HELLO THERE");
    caller_hang_up(student);
    caller_hang_up(caller);
}

TEST(a_script_that_stops_sending_still_sees_the_result) {
    dial(site.served);
    caller_type(caller, "3" AT_MAX_SPEED "?6*7_*");
    shutdown(caller->socket, SHUT_WR);
    prestel_wait(&terminal, caller, " 42\n Ok\n*");
    caller_hang_up(caller);
}

TEST(a_busy_screen_keeps_to_the_pace_of_the_line) {
    enum { BYTES_PER_SECOND = 960, LEAD_AND_A_PIECE = 512 + 100 };
    const Served served =
        SERVE(LISTENER, "--viewdata-baud", "9600", "--model", "t", "--speed", "5");
    const double start = wall_seconds();
    dial(served);
    type_and_wait("", "*0# opens the menu.");
    caller_type(caller, "FOR I=1 TO 1E9:?I;I*7;:NEXT_");
    for (const Patience patience = patience_begin(); terminal.bytes < 2 * LEAD_AND_A_PIECE;) {
        read_on(patience);
    }
    type_and_wait("*03", "Stopped");
    assert_in_range(terminal.bytes, 0,
                    LEAD_AND_A_PIECE + (wall_seconds() - start) * BYTES_PER_SECOND);
    caller_hang_up(caller);
    served_stop(served);
}

TEST(parity_is_on_every_byte_also_of_a_refusal_and_a_farewell) {
    const Served served = SERVE(LISTENER, "--viewdata-parity", "yes", "--max-callers", "1");
    dial(served);
    terminal.parity = true;
    type_and_wait("", "Choose a machine");

    Caller *second = caller_dial(served_port(served, "viewdata"), CALLER_BYTES);
    Prestel other = {.parity = true};
    prestel_wait(&other, second, "lines\n are busy. Please call again later.");
    caller_hang_up(second);

    served_stop(served);
    prestel_wait(&terminal, caller, "Goodbye.");
    caller_hang_up(caller);
    assert_bad_input(RUN_P2000("serve", LISTENER, "--viewdata-baud", "0"), "from 300 to 115200");
}

TEST(the_server_ends_cleanly) {
    site_stop(&site);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_keypad_alone_reaches_a_t_its_menu_and_its_special_keys),
        cmocka_unit_test(a_t_sends_its_attributes_one_byte_for_a_key_and_the_page_on_request),
        cmocka_unit_test(a_window_follows_the_cursor_over_80_columns),
        cmocka_unit_test(a_file_transfer_is_cancelled_before_it_reaches_the_line),
        cmocka_unit_test(a_teacher_logs_in_and_has_whole_pages_at_40_columns),
        cmocka_unit_test(a_script_that_stops_sending_still_sees_the_result),
        cmocka_unit_test(a_busy_screen_keeps_to_the_pace_of_the_line),
        cmocka_unit_test(parity_is_on_every_byte_also_of_a_refusal_and_a_farewell),
        cmocka_unit_test(the_server_ends_cleanly),
    };
    return cmocka_run_group_tests(tests, start_site, NULL);
}
