// What callers can and cannot do at the BBS, on every way in.
#include "tests/server/bbs_kit.h"
#include "tests/server/browser.h"
#include "tests/support/caller.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"
#include "tests/terminal/board_rig.h"
#include "tests/terminal/prestel.h"

#include <poll.h>
#include <string.h>
#include <sys/socket.h>

TEST(any_line_end_will_do_and_so_will_typing_ahead) {
    static const struct {
        const char *bytes;
        size_t size;
    } ends[] = {{"\r", 1}, {"\n", 1}, {"\r\n", 2}, {"\r\0", 2}};
    const Site site = bbs_start_with("", "");
    for (size_t i = 0; i < ARRAY_LENGTH(ends); i++) {
        const char *typed[] = {text_of("Ann %zu", i),
                               "",
                               BBS_PASSWORD,
                               BBS_PASSWORD,
                               "",
                               "m 1",
                               "p",
                               "Hix\b",
                               "One",
                               "",
                               "Twp\x7Fo",
                               ".",
                               text_of("r %zu", i + 1),
                               "q",
                               "q",
                               "g"};
        Caller *caller = caller_dial(bbs_port(&site), CALLER_RAW);
        for (size_t line = 0; line < ARRAY_LENGTH(typed); line++) {
            caller_type(caller, typed[line]);
            caller_send(caller, ends[i].bytes, ends[i].size);
        }
        caller_wait_closed(caller);
        const char *seen = buffer_text(&caller->received);
        assert_contains(seen, "Subj: Hi\r\n");
        assert_contains(seen, "-\r\nOne\r\n\r\nTwo\r\n-");
        assert_contains(seen, "Thank you for calling Test Board.");
        assert_lacks(seen, "sesame");
        assert_lacks(seen, "\x1B");
        caller_hang_up(caller);
    }
    site_stop(&site);
}

TEST(a_script_that_closes_its_side_outlasts_a_slow_answer) {
    const Site site = bbs_start("[logins]\nfailure-delay = 600 ms\n");
    ModemLine line = bbs_dial(&site, NULL);
    SITE_ASK(&site, "bbs", "sysop", "Boss");
    modem_line_type(&line, text_of("boss\rwrong\r%s", bbs_sign_up_keys("Anna")));
    require(shutdown(line.socket, SHUT_WR) == 0);
    bbs_expect_end(&line, "no pauses.");
    site_stop(&site);
}

TEST(new_messages_are_new_until_read_and_mail_is_private) {
    const Site site = bbs_start_with("", "");
    ModemLine anna = bbs_sign_up(&site, "Anna");
    ModemLine bert = bbs_sign_up(&site, "Bert");
    ModemLine boss = bbs_new_sysop(&site, "Boss");
    bbs_post(&anna, "first");
    bbs_post(&anna, "second");
    bbs_say(&anna, "p\rs b.e.r.t\rSecret\rFor your eyes.\r/s\r", "message #3");
    assert_lacks(bbs_say(&anna, "r 3\r", "No more messages."), "Secret");
    assert_lacks(bbs_say(&boss, "p\rl\rr 3\rq\rm 1\rr 3\rq\rn\r\r\r", "No more new"), "Secret");
    bbs_say(&anna, "q\rc\rHelp\rPlease.\r/s\r", "Private mail to Boss");

    const char *seen = bbs_say(&bert, "n\rr\rThanks.\r/s\r", "Subj: first");
    assert_contains(seen, "For your eyes.");
    bbs_hang_up(&bert); // with the first on the screen
    bbs_wait_free(&site, 6);
    bert = bbs_log_in(&site, "Bert", BBS_PASSWORD);
    assert_contains(buffer_text(&bert.seen), "New messages: 1. New mail: 0.");
    assert_contains(buffer_text(&bert.seen), "Your last call was on 2");
    assert_lacks(bbs_say(&bert, "n\rd\r", "Only its writer or the sysop"), "first");
    bbs_say(&anna, "n\r", "Subj: Re: Secret");
    bbs_say(&bert, "m 5\rp\r", "Only the sysop posts");
    bbs_hang_up(&anna);
    bbs_hang_up(&bert);
    bbs_hang_up(&boss);
    site_stop(&site);
}

TEST(no_control_code_of_one_caller_reaches_another_or_the_modem) {
    const Site site = bbs_start_with("", "");
    ModemLine eve = bbs_dial(&site, NULL);
    bbs_say(&eve,
            "new\r\x9B"
            "2J\r",
            "A name has 2 to 23");
    bbs_say(&eve, "Sys-op\r", "That name is taken");
    bbs_say(&eve, "E\x1B[2Jve\r" BBS_PASSWORD "\r" BBS_PASSWORD "\rn\r", "Hello, Eve.");
    bbs_say(&eve,
            "m 1\rp\ra\x1B]0;b\x07\x11%s\rc\x1B[31m\x9B\xC2\x9B\x0E\x13"
            "d\r",
            "d\r\n> ");
    bbs_say(&eve, "+++", "+++");
    poll(NULL, 0, 300); // well over the guard time, at the node's speed
    bbs_say(&eve, "\rATH\r/s\r", "Saved as");

    ModemLine bob = bbs_sign_up(&site, "Bob");
    const char *seen = bbs_say(&bob, "w\ru\rm 1\rl\rr 1\r\r", "No more messages.");
    assert_contains(seen, "Subj: a]0;b%s\r\n");
    assert_contains(seen, "c?d\r\n+++\r\nATH\r\n");
    for (const char *at = seen; *at != '\0'; at++) {
        assert_true((*at >= ' ' && *at <= '~') || *at == '\r' || *at == '\n');
    }
    bbs_say(&bob, "q\rs\rc\r", "\x1B[1;32mon\x1B[0m");
    bbs_hang_up(&eve);
    bbs_hang_up(&bob);
    site_stop(&site);
}

TEST(text_fits_a_narrow_screen_and_pauses_at_its_end) {
    const Site site = bbs_start_with("", "");
    ModemLine line = bbs_sign_up(&site, "Anna");
    bbs_say(&line, "s\rw\rr 8\rq\r\r", "[B] Bulletins\r\nMore? (Y/n) ");
    bbs_say(&line, "n\rs\r\rr 0\rq\rm 1\rp\rLong\r", "Subject:");
    for (int i = 0; i < 40; i++) {
        modem_line_type(&line, "wordy words ");
    }
    bbs_say(&line, text_of("%0100d\r%03500d\r", 1, 2), "has no room for that");
    bbs_say(&line, "/s\r", "Saved as");
    const char *seen = bbs_say(&line, "r 1\r\rq\rw\ru\rb 1\r\r", "Which (Enter");
    assert_contains(seen, "\r\nwordy words wordy words wordy words\r\nwordy");
    for (const char *at = seen; *at != '\0'; at += strspn(at, "\r\n")) {
        const size_t width = strcspn(at, "\r");
        assert_in_range(width, 1, 39);
        at += width;
    }
    bbs_hang_up(&line);
    site_stop(&site);
}

static void wait_on_board(Caller *native, const char *text) {
    Board *board = rig_new_board();
    const Patience patience = patience_begin();
    while (!screen_contains(rig_screen(board), text)) {
        require(!native->closed && patience_left(patience));
        caller_read(native, 100);
        rig_send(board, native->received.bytes, native->received.size);
        buffer_free(&native->received);
    }
}

TEST(the_lobby_puts_every_kind_of_terminal_through) {
    const Site site = bbs_start_with("[bbs]\nbbs-lines = 2\n[listeners]\nviewdata = 127.0.0.1:0\n"
                                     "viewdata-baud = 115200\n",
                                     "");
    Caller *ansi = caller_dial(site.served.telnet_port, CALLER_TELNET);
    caller_wait(ansi, "B  Call the BBS");
    caller_type(ansi, "bnew\rAnna\r" BBS_PASSWORD "\r" BBS_PASSWORD "\r\r");
    assert_contains(caller_wait(ansi, "G,? >"), "[N] New since your last call");

    Caller *native = caller_dial(site.served.native_port, CALLER_NATIVE);
    caller_type(native, "banna\r" BBS_PASSWORD "\rf 1\rd\r");
    wait_on_board(native, "Files move only over telnet.");
    Caller *viewdata = caller_dial(served_port(site.served, "viewdata"), CALLER_BYTES);
    caller_type(viewdata, "b");
    Prestel prestel = prestel_switch_on();
    prestel_wait(&prestel, viewdata, "all lines of the BBS are busy");
    caller_type(native, MENU);
    bbs_wait_free(&site, 1);
    caller_type(viewdata, "_banna_" BBS_PASSWORD "_"); // 5F is its # key, which is Enter
    assert_contains(prestel_wait(&prestel, viewdata, "G,? >"),
                    "\n  (N) New since your last call\n  (M) Message boards\n");
    assert_int_equal(prestel.cells[prestel.row][0], COLOUR_YELLOW); // from the prompt's first word

    caller_type(ansi, "g\r");
    caller_wait(ansi, "NO CARRIER");
    caller_type(ansi, "\r");
    caller_wait(ansi, "Choose a machine");
    site_stop(&site);
    caller_hang_up(ansi);
    caller_hang_up(native);
    caller_hang_up(viewdata);
}

TEST(a_browser_gets_the_screen_as_text_and_keeps_its_call_through_a_drop) {
    const Site site = bbs_start("[bbs]\nbbs-lines = 1\n[listeners]\nweb = 127.0.0.1:0\n");
    Browser *browser = browser_open(served_port(site.served, "web"));
    Browser *second = browser_open_tab(browser);
    assert_string_equal(json_member(browser->state, "hasBbs"), "true");
    BROWSER_DO(browser, "bbs");
    assert_failed(browser_ask(second, "bbs"), "all lines of the BBS are busy");
    assert_failed(browser_ask(browser, "guest&kind=0"), "that is for the lobby");
    browser_type(browser, "Anna\n\n" BBS_PASSWORD "\n");
    browser_wait_state(browser, "Once more:");
    browser_drop(browser);
    browser_connect(browser);
    browser_type(browser, BBS_PASSWORD "\n\n");
    browser_wait_state(browser, "{\"text\":\"[G] \",\"colour\":2}");
    browser_say(browser, "do=keys&keys=28,49"); // the 1 must not pick a machine
    browser_wait_state(browser, "\"view\":\"lobby\"");
    bbs_wait_free(&site, 1);
    browser_close(browser);
    browser_close(second);
    site_stop(&site);
}

TEST(a_guest_s_terminal_program_dials_in_and_reads_a_message) {
    const Site site = bbs_start_with("", "");
    ModemLine line = bbs_sign_up(&site, "Anna");
    bbs_post(&line, "modems");
    bbs_hang_up(&line);
    SITE_ASK(&site, "create", "home", "--serial",
             text_of("modem,555=127.0.0.1:%d,telnet", bbs_port(&site)), "--speed", "10");
    site_say(&site, "home", "TERM 555\\r", "Your name");
    const char *screen = site_say(&site, "home", "anna\\r" BBS_PASSWORD "\\rn\\r", "Enter=next");
    assert_contains(screen, "From: Anna\nTo:   All\nSubj: modems\n");
    assert_contains(screen, "\nOn modems.\n");
    site_say(&site, "home", "q\\rg\\r", "NO CARRIER");
    site_stop(&site);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_line_end_will_do_and_so_will_typing_ahead),
        cmocka_unit_test(a_script_that_closes_its_side_outlasts_a_slow_answer),
        cmocka_unit_test(new_messages_are_new_until_read_and_mail_is_private),
        cmocka_unit_test(no_control_code_of_one_caller_reaches_another_or_the_modem),
        cmocka_unit_test(text_fits_a_narrow_screen_and_pauses_at_its_end),
        cmocka_unit_test(the_lobby_puts_every_kind_of_terminal_through),
        cmocka_unit_test(a_browser_gets_the_screen_as_text_and_keeps_its_call_through_a_drop),
        cmocka_unit_test(a_guest_s_terminal_program_dials_in_and_reads_a_message),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
