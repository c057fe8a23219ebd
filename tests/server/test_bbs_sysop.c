// The BBS's limits, and what its sysop and the server's operator can do.
#include "tests/server/bbs_kit.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"

#include <string.h>

static void install(const Site *site, const char *name, const char *text) {
    SITE_ASK(site, "bbs", "install", scratch_text(name, text));
}

static const char *password_in(const char *output) {
    const char *password = strrchr(output, ' ') + 1;
    return text_of("%.*s", (int)strcspn(password, "\n"), password);
}

TEST(passwords_lock_out_and_the_operator_gives_new_ones) {
    const Site site =
        bbs_start_with("[logins]\nfailures-per-account = 3\n[limits]\nspare-loopback = no\n"
                       "[bbs]\nbbs-sign-ups = 1\n",
                       "");
    ModemLine line = bbs_dial(&site, NULL);
    bbs_say(&line, "new\rAnna\rshort\rshort\r", "needs at least 8 characters");
    bbs_say(&line, "one thing\ranother thing\r", "The two differ");
    bbs_say(&line, BBS_PASSWORD "\r" BBS_PASSWORD "\rn\r", BBS_PROMPT);
    assert_lacks(bbs_say(&line, "x\r", BBS_PROMPT), "Sysop menu"); // though she was the first
    bbs_say(&line, "s\rp\r" BBS_PASSWORD "\rnew s\xC3\xA9same\rnew s\xC3\xA9same\r", "is changed");
    bbs_hang_up(&line);
    line = bbs_dial(&site, NULL);
    bbs_say(&line, bbs_sign_up_keys("Again"), "has signed up too often");
    bbs_hang_up(&line);
    line = bbs_log_in(&site, "anna", "new se\xCC\x81same");
    bbs_hang_up(&line);

    line = bbs_dial(&site, NULL);
    modem_line_type(&line, "anna\r" BBS_PASSWORD "\ranna\rguess\ranna\rguess\r");
    bbs_expect_end(&line, "That was the last try");
    served_wait_log(site.served, "wrong password for Anna at the BBS; the name is now locked");
    line = bbs_dial(&site, NULL);
    bbs_say(&line, "anna\rnew s\xC3\xA9same\r", "that name is locked");
    bbs_say(&line, text_of("anna\r%s\r", password_in(SITE_ASK(&site, "bbs", "password", "ANNA"))),
            "Hello, Anna.");
    bbs_hang_up(&line);

    line = bbs_log_in(&site, "sysop", password_in(SITE_ASK(&site, "bbs", "sysop", "The Boss")));
    bbs_say(&line, "x\r", "Sysop menu, ");
    SITE_ASK(&site, "bbs", "sysop", "the boss", "--revoke");
    assert_lacks(bbs_say(&line, "l anna\rq\r", "Main menu, "), "Locked.");
    assert_bad_input(SITE_CTL(&site, "bbs", "password", "nobody"), "the BBS has no user 'nobody'");
    assert_bad_input(SITE_CTL(&site, "bbs", "sysop", "7"), "a name has 2 to 23");
    SITE_ASK(&site, "bbs", "drop",
             text_of("%c", strstr(SITE_ASK(&site, "bbs", "who"), "The Boss")[-3]));
    bbs_expect_end(&line, BBS_PROMPT);
    site_stop(&site);
}

TEST(limits_refuse_clearly_and_the_sysop_makes_room) {
    const Site site = bbs_start_with("", "posts-per-day = 2\nmax-messages = 3\nmax-users = 3\n");
    ModemLine anna = bbs_sign_up(&site, "Anna");
    ModemLine bert = bbs_sign_up(&site, "Bert");
    ModemLine boss = bbs_new_sysop(&site, "Boss");
    ModemLine late = bbs_dial(&site, NULL);
    bbs_say(&late, "new\r", "The user list is full.");
    bbs_post(&anna, "one");
    bbs_post(&anna, "two");
    bbs_say(&anna, "m 1\rp\r", "all the messages that one day allows");
    bbs_say(&bert, "m 1\rp\rSlow\rI was here first.\r", "first.\r\n");
    bbs_say(&boss, "p\rs bert\rHello\rHello.\r/s\rq\r", "Saved as");
    bbs_say(&bert, "/s\r", "The message base is full");

    bbs_say(&boss, "x\rw anna\ry\r", "Messages deleted: 2.");
    bbs_say(&bert, "/s\r", "Saved as message #4");
    bbs_say(&boss, "o 1\ry\r", "Messages deleted: 0.");
    bbs_say(&boss, "l anna\rr bert\ry\r", "Messages deleted: 1.");
    modem_line_type(&anna, "l\r");
    bbs_expect_end(&anna, "The sysop has closed your account.");
    bbs_say(&late, bbs_sign_up_keys("Bert"), "New messages: 1. New mail: 0.");
    modem_line_type(&bert, "l\r");
    bbs_expect_end(&bert, "The sysop has closed your account.");
    assert_contains(SITE_ASK(&site, "bbs", "users"), "calls  locked");
    bbs_say(&boss, "d 4\rr boss\ry\r", "Only the server's operator");
    assert_contains(bbs_say(&boss, "c\r", "is consistent"), "Messages: 0 of 3.");
    bbs_hang_up(&boss);
    bbs_hang_up(&late);
    site_stop(&site);
}

TEST(calls_end_when_time_is_up) {
    const Site site = bbs_start_with("", "idle-time = 1 s\n");
    ModemLine idler = bbs_dial(&site, NULL);
    modem_line_wait(&idler, "Your name");
    bbs_set_limits(&site, "login-time = 1 s\n");
    ModemLine stranger = bbs_dial(&site, NULL);
    modem_line_wait(&stranger, "Your name");
    bbs_set_limits(&site, "time-per-call = 1 s\n");
    ModemLine anna = bbs_dial(&site, NULL);
    bbs_say(&anna, bbs_sign_up_keys("Anna"), "Hello");
    bbs_set_limits(&site, "time-per-day = 1 s\n");
    ModemLine bert = bbs_dial(&site, NULL);
    modem_line_type(&bert, bbs_sign_up_keys("Bert"));
    modem_line_wait(&idler, "Are you still there?");
    bbs_expect_end(&idler, "You have been idle for too long.");
    bbs_expect_end(&stranger, "Your time is up.");
    bbs_expect_end(&anna, "Your time is up.");
    bbs_expect_end(&bert, "Your time is up.");
    bbs_wait_free(&site, 8);
    bert = bbs_dial(&site, NULL);
    modem_line_type(&bert, "bert\r" BBS_PASSWORD "\r");
    bbs_expect_end(&bert, "You have used up your time for today.");
    site_stop(&site);
}

TEST(the_sysop_s_files_last_and_callers_hear_of_a_restart) {
    Site site = bbs_start_with("", "");
    install(&site, "welcome.txt", "\xEF\xBB\xBF{red}Caf\xC3\xA9{plain} {name}\r\n");
    install(&site, "news.txt", "Fresh news.");
    install(&site, "bulletin9.txt", "{green}Rules\nBe kind.\n");
    install(&site, "bulletin2.txt", "");
    assert_bad_input(
        SITE_CTL(&site, "bbs", "install", scratch_file("board.ini", "[bbs]\nnmae=x", 12)),
        "board.ini: line 2: nmae: there is no such setting");
    assert_bad_input(SITE_CTL(&site, "bbs", "install", scratch_file("logo.txt", "", 0)),
                     "no use for a file logo.txt");
    site_restart(&site);

    ModemLine line = bbs_dial(&site, NULL);
    const char *seen = bbs_say(&line, text_of("%sb\r9\r", bbs_sign_up_keys("Anna")), "Be kind.");
    assert_contains(seen, "Cafe Test Board\r\n");
    assert_contains(seen, "Fresh news.\r\n");
    assert_contains(seen, " 1 Finding your way\r\n 9 Rules\r\n");
    SITE_DO(&site, "bbs", "setup", scratch_path("out"));
    assert_string_equal(RUN("cat", scratch_path("out/news.txt")).output, "Fresh news.");

    SITE_ASK(&site, "drain", "--time", "10min");
    served_wait_log(site.served, "drain");
    const Patience patience = patience_begin();
    while (strstr(bbs_say(&line, "\r", BBS_PROMPT), "*** ") == NULL) {
        require(patience_left(patience));
    }
    assert_contains(buffer_text(&line.seen), "restart");
    site_stop(&site);
    bbs_hang_up(&line);
}

TEST(reading_passes_over_any_gap_in_the_numbers) {
    static const char *const last_numbers[] = {"FE030000", "70110100"}; // little-endian
    Site site = bbs_start_with("", "");
    ModemLine line = bbs_sign_up(&site, "Anna");
    for (size_t i = 0; i < ARRAY_LENGTH(last_numbers); i++) {
        site_stop(&site);
        bbs_hang_up(&line);
        state_sql(site.state, text_of("UPDATE bbs_blocks SET bytes = CAST(substr(bytes, 1, 28) "
                                      "|| x'%s' || substr(bytes, 33) AS BLOB) WHERE number = 0",
                                      last_numbers[i]));
        site_start_again(&site);
        line = bbs_log_in(&site, "Anna", BBS_PASSWORD);
        bbs_post(&line, "far");
        bbs_post(&line, "further");
    }
    bbs_say(&line, "m 1\rr 1\r", "#1023 in");
    bbs_say(&line, "\r", "#1024 in");
    bbs_say(&line, "\r", "#70001 in");
    bbs_say(&line, "b\r", "#1024 in");
    bbs_say(&line, "d\ry\r", "#70001 in");
    bbs_say(&line, "b\r", "#1023 in");
    assert_lacks(bbs_say(&line, "q\rl\r", "A * marks"), "1024");
    bbs_hang_up(&line);
    site_stop(&site);
}

TEST(damage_is_found_and_a_newer_message_base_is_refused) {
    Site site = bbs_start_with("", "");
    ModemLine line = bbs_sign_up(&site, "Anna");
    bbs_post(&line, "one");
    bbs_hang_up(&line);
    site_stop(&site);
    state_sql(site.state, "DELETE FROM bbs_blocks WHERE number = 4096");
    // Anna's hash now asks for days of work.
    state_sql(site.state, "UPDATE bbs_blocks SET bytes = substr(CAST(replace(bytes, ',t=1,', "
                          "',t=4000000000,') AS BLOB), 1, 256) WHERE number = 256");
    site_start_again(&site);
    line = bbs_dial(&site, NULL);
    bbs_say(&line, "anna\r" BBS_PASSWORD "\r", "password is damaged");
    bbs_hang_up(&line);
    const Outcome checked = SITE_CTL(&site, "bbs", "check");
    assert_status(checked, 1);
    assert_contains(checked.errors, "not consistent: message 1 is damaged");
    site_stop(&site);

    state_sql(site.state, "UPDATE bbs_blocks SET bytes = CAST(substr(bytes, 1, 8) || x'02' || "
                          "substr(bytes, 10) AS BLOB) WHERE number = 0");
    assert_bad_input(RUN_P2000("serve", "--state", site.state, "--bbs", "127.0.0.1:0"),
                     "message base has version 2");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(passwords_lock_out_and_the_operator_gives_new_ones),
        cmocka_unit_test(limits_refuse_clearly_and_the_sysop_makes_room),
        cmocka_unit_test(calls_end_when_time_is_up),
        cmocka_unit_test(the_sysop_s_files_last_and_callers_hear_of_a_restart),
        cmocka_unit_test(reading_passes_over_any_gap_in_the_numbers),
        cmocka_unit_test(damage_is_found_and_a_newer_message_base_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
