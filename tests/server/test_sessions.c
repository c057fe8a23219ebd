// What a caller sees and types: the lobby, keys, the menu, and the native listener.
#include "tests/server/guests.h"
#include "tests/server/people.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <string.h>

static Served lobby;
static Served direct;

static int start_servers(void **state) {
    (void)state;
    const char *offered = scratch_path("offered.img");
    assert_status(RUN_P2000("disk", "new", offered), 0);
    assert_status(RUN_P2000("disk", "put", offered, scratch_file("OFFERED.TXT", "x", 1)), 0);
    lobby = SERVE_LOBBY();
    direct =
        SERVE("--floppy3", offered, "--put", guest_program("hex"), "--put", guest_program("codes"));
    return 0;
}

static Caller *call_lobby(CallerKind kind, const char *keys) {
    Caller *caller = caller_dial(lobby.telnet_port, kind);
    caller_wait(caller, "Choose a machine");
    caller_type(caller, keys);
    return caller;
}

TEST(every_way_of_choosing_leads_to_one_prompt) {
    static const char *const choices[] = {"1", "1\r", "1\r\n", "1\n", "\r", "\r\n", "x9\x1B[A1"};
    for (size_t i = 0; i < ARRAY_LENGTH(choices); i++) {
        Caller *caller = call_lobby(i % 2 == 0 ? CALLER_TELNET : CALLER_RAW, choices[i]);
        caller_type(caller, "HERE");
        const char *screen = caller_wait(caller, "A>HERE");
        assert_ptr_equal(strstr(screen, "A>"), strstr(screen, "A>HERE"));
        assert_lacks(screen, "Choose");
        caller_hang_up(caller);
    }
}

TEST(the_second_kind_has_a_work_disk_and_no_memory_disk) {
    Caller *caller = call_lobby(CALLER_TELNET, "2SAVE 1 B:KEPT\rDIR B:\rDIR M:\r");
    assert_contains(caller_wait(caller, "no such drive"), "B: KEPT");
    caller_hang_up(caller);
}

TEST(the_lobby_can_be_left) {
    Caller *caller = call_lobby(CALLER_RAW, "q");
    caller_wait_closed(caller);
    assert_contains(caller_screen(caller), "Goodbye.");
    caller_hang_up(caller);
}

TEST(keys_reach_the_guest_as_its_own_codes) {
    for (CallerKind kind = CALLER_TELNET; kind <= CALLER_RAW; kind++) {
        Caller *caller = call_machine(direct, kind);
        start_program(caller, "hex");
        caller_send(caller, "\r1\r\n2\r\0003\n4\b\x7F", 12);
        caller_type(caller, "\x1B[A\x1B[B\x1B[C\x1B[D\x1BOA" MENU MENU);
        caller_wait(caller, "\n0D310D320D330D34080805180413051C\n");
        caller_type(caller, "\x1B");
        caller_wait(caller, "1C1B\n");
        caller_type(caller, "[A");
        caller_wait(caller, "1C1B5B41\n");
        caller_type(caller, MENU "j");
        caller_wait(caller, "5B410A\n");
        caller_hang_up(caller);
    }
}

TEST(a_disk_that_comes_out_keeps_its_files) {
    Caller *caller = call_lobby(CALLER_TELNET, "1");
    run_command(caller, "SAVE 1 B:FIRST");
    run_command(caller, MENU "d2b" MENU "rSAVE 1 B:SECOND");
    const char *screen = run_command(caller, "DIR B:");
    assert_contains(screen, "B: SECOND");
    assert_lacks(screen, "FIRST");

    caller_type(caller, MENU "d2");
    caller_wait(caller,
                "1  system disk (in drive 1)\n 2  work disk 1\n 3  work disk 2 (in drive 2)");
    screen = run_command(caller, "2" MENU "rDIR B:");
    assert_contains(screen, "B: FIRST");
    assert_lacks(screen, "SECOND");

    caller_type(caller, MENU "d2e" MENU "rDIR B:\r");
    caller_wait(caller, "no disk");
    caller_hang_up(caller);
}

TEST(an_offered_image_moves_between_drives_and_the_shelf_is_bounded) {
    Caller *caller = call_machine(direct, CALLER_TELNET);
    caller_type(caller, MENU "d22" MENU "d");
    assert_lacks(caller_wait(caller, "Drive 2: offered.img\n 3  Drive 3: empty"), "/");
    assert_contains(run_command(caller, "\rDIR B:"), "B: OFFERED  TXT");
    for (int i = 0; i < 12; i++) {
        caller_type(caller, i < 7 ? MENU "d4b" : MENU "d4b\r");
    }
    caller_type(caller, MENU "d4");
    assert_lacks(caller_wait(caller, "9  work disk 7 (in drive 4)\n E"), "new blank");
    caller_hang_up(caller);
}

TEST(the_menu_sets_speed_and_characters_and_gives_the_screen_back) {
    Caller *caller = call_machine(direct, CALLER_TELNET);
    start_program(caller, "codes");
    caller_type(caller, "\0331\x7E\0332end"); // a mosaic with all but one block
    const char *unicode = text_of("%s", caller_wait(caller, "end"));
    assert_contains(unicode, "\xF0\x9F\xAC");
    caller_type(caller, MENU "s3" MENU "h");
    caller_wait(caller, "At the CP/M prompt");
    caller_type(caller, " ");
    caller_wait(caller, "Speed (now 10 times real)");
    caller_type(caller, "u");
    assert_lacks(caller_wait(caller, "end"), "\xF0");
    caller_type(caller, MENU);
    caller_wait(caller, "now ASCII");
    caller_type(caller, "u");
    caller_wait(caller, unicode);
    caller_hang_up(caller);
}

#define WAIT_RECEIVED(caller, text) caller_wait_received(caller, text, sizeof(text) - 1)

TEST(a_native_caller_gets_the_boards_codes_but_not_its_queries) {
    Caller *caller = caller_dial(direct.native_port, CALLER_NATIVE);
    WAIT_RECEIVED(caller, "A>");
    caller_type(caller, "CODES\r");
    WAIT_RECEIVED(caller, "Running\r\n");
    buffer_free(&caller->received);
    caller_type(caller, "\033Y%*\xFF\x1A\033k\033?");
    WAIT_RECEIVED(caller, "\033Y%*\xFF\x1A\033k");

    // The server's board answers with 12 bytes, which the guest shows in hexadecimal.
    enum { SHOWN = 8 + 2 * 12 };
    const Patience patience = patience_begin();
    while (caller->received.size < SHOWN && patience_left(patience)) {
        caller_read(caller, 100);
    }
    caller_type(caller, ".end");
    WAIT_RECEIVED(caller, "end");
    assert_int_equal(caller->received.size, SHOWN + 3);
    assert_lacks(buffer_text(&caller->received), "\033?");

    caller_type(caller, MENU);
    WAIT_RECEIVED(caller, "Reset");
    buffer_free(&caller->received);
    caller_type(caller, "\r");
    WAIT_RECEIVED(caller, "A>CODES");
    caller_type(caller, "\033Y!!\033k");
    WAIT_RECEIVED(caller, "\033Y!!\033k");
    caller_hang_up(caller);
}

TEST(a_native_caller_has_the_lobby_too) {
    Caller *caller = caller_dial(lobby.native_port, CALLER_NATIVE);
    WAIT_RECEIVED(caller, "CoPower");
    caller_type(caller, "1");
    WAIT_RECEIVED(caller, "A>");
    assert_null(memmem(caller->received.bytes, caller->received.size, "\033[", 2));
    caller_hang_up(caller);
}

TEST(both_servers_end_cleanly) {
    served_stop(lobby);
    served_stop(direct);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_of_choosing_leads_to_one_prompt),
        cmocka_unit_test(the_second_kind_has_a_work_disk_and_no_memory_disk),
        cmocka_unit_test(the_lobby_can_be_left),
        cmocka_unit_test(keys_reach_the_guest_as_its_own_codes),
        cmocka_unit_test(a_disk_that_comes_out_keeps_its_files),
        cmocka_unit_test(an_offered_image_moves_between_drives_and_the_shelf_is_bounded),
        cmocka_unit_test(the_menu_sets_speed_and_characters_and_gives_the_screen_back),
        cmocka_unit_test(a_native_caller_gets_the_boards_codes_but_not_its_queries),
        cmocka_unit_test(a_native_caller_has_the_lobby_too),
        cmocka_unit_test(both_servers_end_cleanly),
    };
    return cmocka_run_group_tests(tests, start_servers, NULL);
}
