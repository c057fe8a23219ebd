// Accounts and logging in, through ctl and real calls.
#include "server/accounts/failures.h"
#include "server/net/origin.h"
#include "tests/server/people.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"

#include <string.h>
#include <sys/socket.h>

#define WRONG "wrong name or password"

static Outcome add_with_input(const Site *site, const char *name, const char *input) {
    return run_program(scratch_text("input", input),
                       (const char *const[]){(P2000_COMMAND), "ctl", "--state", site->state, "user",
                                             "add", name, "--password-stdin", NULL});
}

static void assert_kept_nowhere(const Site *site, const char *text) {
    assert_status(RUN("grep", "-r", "-D", "skip", "-F", text, site->state, site->served.log_path),
                  1);
}

TEST(a_first_password_must_be_changed_and_none_is_shown_or_kept) {
    const Site site = site_start("");
    assert_string_equal(
        output_of_success(add_with_input(&site, "anna", "\xEF\xBB\xBFzqx first\r\n")), "");
    caller_hang_up_at(site_try(&site, "anna", "zqx first"), "Choose your own");
    Caller *caller = site_try(&site, "anna", "zqx first");
    caller_wait(caller, "Choose your own");
    caller_type(caller, "zqx\rzqx\r");
    caller_wait(caller, "at least 8");
    caller_type(caller, "zqx second\rzqx secund\r");
    caller_wait(caller, "differ");
    caller_type(caller, "zqx first\rzqx first\r");
    caller_wait(caller, "must not be");
    caller_type(caller, "zqx caf\u00E8\b\u00E9\rzqx caf\u00E9\r");
    caller_wait(caller, "Machines for anna");

    Caller *other = site_try(&site, "anna", "zqx cafe\u0301");
    caller_wait(other, "Machines for anna");
    caller_type(caller, "pzqx wrong\rzqx third\rzqx third\r");
    caller_wait(caller, WRONG);
    caller_type(caller, "zqx caf\u00E9\rzqx third\rzqx third\r");
    caller_wait(caller, "has been changed");
    caller_wait_closed(other);
    caller_hang_up_at(other, "Your password has been changed");
    caller_type(caller, "\r");
    caller_wait(caller, "Machines for anna");
    assert_lacks(buffer_text(&caller->received), "zq");
    caller_hang_up(caller);

    caller_hang_up_at(site_try(&site, "anna", "zqx first"), WRONG);
    caller_hang_up_at(site_try(&site, "zqxthird", "anna"), WRONG);
    caller = site_try(&site, "anna", "zqx thirt");
    caller_wait(caller, WRONG);
    caller_type(caller, "zqx third\r");
    caller_wait(caller, "Machines for anna");
    assert_lacks(buffer_text(&caller->received), "zq");

    const char *made_up = text_of("%.14s", SITE_DO(&site, "user", "password", "anna"));
    caller_wait_closed(caller);
    caller_hang_up(caller);
    caller = site_try(&site, "anna", made_up);
    caller_wait(caller, "Choose your own");
    caller_type(caller, "\x1B");
    caller_wait_closed(caller);
    caller_hang_up(caller);

    assert_status(RUN("grep", "-r", "-D", "skip", "-F", "$argon2id$", site.state), 0);
    assert_kept_nowhere(&site, "zqx ");
    assert_kept_nowhere(&site, "zqxthird");
    assert_kept_nowhere(&site, made_up);
    site_stop(&site);
}

TEST(names_take_any_case_and_accents_and_nothing_dangerous) {
    const Site site = site_start("");
    site_add_user(&site, "Zo\u00EB", "teacher");
    static const char *const spellings[] = {"ZO\u00CB", "zoe\u0308", "zoe", " Zoe "};
    for (size_t i = 0; i < ARRAY_LENGTH(spellings); i++) {
        caller_hang_up_at(site_try(&site, spellings[i], password_of("Zo\u00EB")),
                          "Machines for Zo\u00EB");
    }
    assert_bad_input(SITE_CTL(&site, "user", "add", "ZOE"), "already a user 'Zo\u00EB'");
    assert_string_equal(SITE_CTL(&site, "user", "add", "ZOE").output, "");
    static const char *const bad[] = {
        "",      "..",        "a/b",      "a\\b",      ".a",
        "a.",    "-a",        "=a",       "a b",       "a\x1B[2J",
        "a\xFF", "\u0430nna", "a\u200Db", "a\xC2\x9B", "abcdefghijklmnopqrstuvwxyz0123456"};
    for (size_t i = 0; i < ARRAY_LENGTH(bad); i++) {
        const Outcome outcome = SITE_CTL(&site, "user", "add", "--", bad[i]);
        assert_bad_input(outcome, "a user's name is");
        assert_lacks(outcome.errors, "\x1B");
    }
    assert_bad_input(SITE_CTL(&site, "user", "add", "b", "--full-name", "\x1B[2J"), "control");
    assert_bad_input(SITE_CTL(&site, "user", "add", "b", "--role", "king"), "a role is");
    assert_bad_input(add_with_input(&site, "b", "short\n"), "at least 8");
    assert_bad_input(add_with_input(&site, "b", text_of("%0129d", 0)), "128 bytes at most");
    assert_bad_input(SITE_CTL(&site, "user", "role", "b", "admin"), "no user 'b'");

    SITE_DO(&site, "user", "add", "b", "--full-name", "B \"Bee\" Bo");
    SITE_DO(&site, "user", "role", "zoe", "ADMIN");
    assert_string_equal(SITE_DO(&site, "user", "list"),
                        "NAME  ROLE     MACHINES  PASSWORD  FULL NAME\n"
                        "Zo\u00EB   admin           0  own       -\n"
                        "b     student         0  first     B \"Bee\" Bo\n");
    assert_contains(
        SITE_DO(&site, "user", "list", "--json"),
        "},\n  {\"name\": \"b\", \"full_name\": \"B \\\"Bee\\\" Bo\", \"role\": "
        "\"student\", \"machines\": 0, \"first_password\": true, \"locked\": false}\n]");
    site_stop(&site);
}

TEST(a_native_caller_and_a_script_can_log_in) {
    const Site site = site_start("");
    site_add_user(&site, "anna", "student");
    Caller *caller = caller_dial(site.served.native_port, CALLER_NATIVE);
    caller_type(caller, text_of("lANNX\177A\r%s\rn1", password_of("anna")));
    caller_wait_received(caller, "A>", 2);
    caller_hang_up(caller);

    caller = caller_dial(site.served.telnet_port, CALLER_RAW);
    caller_type(caller, text_of("l\r\nanna\r\n%s\r\nTYPED\r\n", password_of("anna")));
    require(shutdown(caller->socket, SHUT_WR) == 0);
    caller_hang_up_at(caller, "TYPED?");
    site_stop(&site);
}

TEST(a_name_locks_whether_or_not_it_exists) {
    const Site site = site_start("[logins]\nfailures-per-account = 2\nfailures-per-address = 1");
    site_add_user(&site, "anna", "student");
    site_add_user(&site, "bert", "student");
    caller_hang_up_at(site_try(&site, "anna", "x"), WRONG);
    caller_hang_up_at(site_log_in(&site, "anna"), "Machines for");
    for (int i = 0; i < 3; i++) {
        const char *answer = i < 2 ? WRONG : "that name is locked";
        const char *real = caller_hang_up_at(site_try(&site, "anna", "x"), answer);
        const char *unknown = caller_hang_up_at(site_try(&site, "otto", "x"), answer);
        assert_string_equal(strstr(real, "Password:"), strstr(unknown, "Password:"));
    }
    caller_hang_up_at(site_try(&site, "ANNA", password_of("anna")), "that name is locked");
    caller_hang_up_at(site_log_in(&site, "bert"), "Machines for");
    served_wait_log(site.served, "wrong password for anna; the name is now locked");
    assert_contains(SITE_DO(&site, "user", "list"), "locked");
    SITE_DO(&site, "user", "unlock", "Anna");
    caller_hang_up_at(site_log_in(&site, "anna"), "Machines for");
    assert_bad_input(SITE_CTL(&site, "user", "unlock", "otto"), "neither");
    site_stop(&site);
}

TEST(tries_made_at_once_get_no_further_than_the_limit) {
    const Site site = site_start("[logins]\nfailures-per-account = 3\nhash-memory = 4 MB");
    Caller *callers[10];
    for (size_t i = 0; i < ARRAY_LENGTH(callers); i++) {
        callers[i] = site_try(&site, "otto", "x");
    }
    int judged = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(callers); i++) {
        judged += strstr(caller_hang_up_at(callers[i], "Sorry"), "that name") == NULL;
    }
    assert_int_equal(judged, 3);
    site_stop(&site);
}

TEST(an_address_locks_and_has_only_so_many_calls) {
    const Site site = site_start("[limits]\nspare-loopback = no\ncallers-per-address = 4\n"
                                 "[logins]\nfailures-per-address = 2");
    site_add_user(&site, "anna", "student");
    caller_hang_up_at(site_try(&site, "otto", "x"), WRONG);
    caller_hang_up_at(site_try(&site, "piet", "x"), WRONG);
    caller_hang_up_at(site_log_in(&site, "anna"), "your address is locked");

    Caller *callers[5];
    for (size_t i = 0; i < ARRAY_LENGTH(callers); i++) {
        callers[i] = caller_dial_from("127.0.0.2", site.served.telnet_port, CALLER_TELNET);
        caller_wait(callers[i], i < 4 ? "Choose" : "too many calls from your address");
    }
    caller_wait_closed(callers[4]);
    caller_type(callers[0], text_of("lanna\r%s\r", password_of("anna")));
    caller_wait(callers[0], "Machines for");
    SITE_DO(&site, "user", "unlock", "127.0.0.1");
    caller_hang_up_at(site_log_in(&site, "anna"), "Machines for");
    for (size_t i = 0; i < ARRAY_LENGTH(callers); i++) {
        caller_hang_up(callers[i]);
    }
    site_stop(&site);
}

TEST(failures_slow_down_and_a_lock_passes) {
    const Site site = site_start("[limits]\ncallers-per-address = 1\n[logins]\n"
                                 "failure-delay = 100 ms\nhash-queue = 1");
    Caller *caller = site_try(&site, "otto", "x");
    caller_wait(caller, WRONG);
    const double start = wall_seconds();
    caller_type(caller, "x\r");
    const Patience patience = patience_begin();
    while (strstr(served_wait_log(site.served, "unknown name") + 1, "unknown name") == NULL &&
           patience_pause(patience)) {
    }
    // Loopback is spared the limit on calls, but a second call does not cut the delay short.
    caller_hang_up_at(site_try(&site, "otto", "x"), WRONG);
    assert_true(wall_seconds() - start > 0.2 + 0.4 - 0.05);
    caller_hang_up(caller);
    site_stop(&site);

    const Site brief = site_start("[logins]\nfailures-per-account = 1\nlockout-time = 300 ms");
    site_add_user(&brief, "anna", "student");
    caller_hang_up_at(site_try(&brief, "anna", "x"), WRONG);
    served_wait_log(brief.served, "now locked");
    while (strstr(SITE_DO(&brief, "user", "list"), "locked") != NULL && patience_pause(patience)) {
    }
    caller_hang_up_at(site_log_in(&brief, "anna"), "Machines for");
    site_stop(&brief);
}

TEST(the_queue_is_bounded_and_a_shutdown_does_not_wait_for_it) {
    const Site site = site_start("[logins]\nfailure-delay = 60 s\nhash-queue = 1");
    Caller *first = site_try(&site, "otto", "x");
    served_wait_log(site.served, "wrong password");
    Caller *second = site_try(&site, "otto", "x");
    caller_wait(second, "One moment");
    caller_hang_up(second);
    caller_hang_up_at(site_try(&site, "piet", "x"), "too many logins");
    site_stop(&site);
    caller_hang_up_at(first, "shutting down");
}

TEST(a_login_that_must_wait_outlasts_the_time_for_the_lobby) {
    const Site site = site_start("");
    site_add_user(&site, "anna", "student");
    site_reconfigure(&site, "[limits]\nlobby-time = 1 s\n[logins]\nfailure-delay = 1500 ms");
    SITE_DO(&site, "reload");
    Caller *guesser = site_try(&site, "anna", "guess");
    served_wait_log(site.served, "wrong password");
    caller_hang_up_at(site_log_in(&site, "anna"), "Machines for");
    caller_hang_up_at(guesser, "in the lobby is up");
    site_stop(&site);
}

TEST(the_lobby_has_a_time_limit_and_may_take_no_guests) {
    Site site = site_start("");
    site_add_user(&site, "anna", "student");
    const char *first = SITE_DO(&site, "user", "add", "bert");
    static const char hasty[] = "[limits]\nlobby-time = 2";
    site.config = scratch_text("hasty.ini", hasty);
    site_restart(&site);
    Caller *guest = caller_dial(site.served.telnet_port, CALLER_TELNET);
    caller_type(guest, "1");
    Caller *user = site_log_in(&site, "anna");
    caller_wait(user, "Machines for");
    Caller *idle[] = {caller_dial(site.served.telnet_port, CALLER_RAW),
                      site_try(&site, "anna", "x"),
                      site_try(&site, "bert", text_of("%.14s", first))};
    for (size_t i = 0; i < ARRAY_LENGTH(idle); i++) {
        caller_wait_closed(idle[i]);
        caller_hang_up_at(idle[i], "in the lobby is up");
    }
    run_command(guest, "");
    caller_hang_up(guest);
    caller_type(user, "n");
    caller_hang_up_at(user, "Which kind");
    site_stop(&site);

    static const char closed[] = "[server]\nguests = no";
    const Served served = SERVE("--config", scratch_text("closed.ini", closed), "--state",
                                site.state, "--copower", "0");
    Caller *caller = caller_dial(served.telnet_port, CALLER_TELNET);
    assert_lacks(caller_wait(caller, "takes no guests"), "1  ");
    caller_type(caller, text_of("12\ranna\r%s\rn1", password_of("anna")));
    caller_wait(caller, "A>");
    caller_type(caller, MENU);
    caller_hang_up_at(caller, "Menu of anna");
    served_stop(served);
}

TEST(an_origin_is_an_ipv4_address_or_an_ipv6_network) {
    static const struct {
        const char *address;
        const char *origin;
        bool loopback;
    } cases[] = {
        {"192.0.2.7", "192.0.2.7", false},
        {"::ffff:192.0.2.7", "192.0.2.7", false},
        {"::ffff:127.0.0.9", "127.0.0.9", true},
        {"::1", "::/64", true},
        {"2001:db8:0:1:a:b:c:d", "2001:db8:0:1::/64", false},
        {"2001:DB8:0:1::/64", "2001:db8:0:1::/64", false},
        {"[2001:db8:0:2::1]", "2001:db8:0:2::/64", false},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        Origin origin;
        require(origin_parse(cases[i].address, &origin));
        assert_string_equal(origin.text, cases[i].origin);
        assert_int_equal(origin.loopback, cases[i].loopback);
    }
}

TEST(a_count_of_failures_lasts_from_the_first_and_from_the_lock) {
    Failures failures = {.limit = 3, .lasts_ms = 100};
    failures_add(&failures, "a", 0, 0);
    failures_add(&failures, "a", 90, 0);
    assert_int_equal(failures_find(&failures, "a", 99).count, 2);
    assert_int_equal(failures_find(&failures, "a", 100).count, 0);
    for (uint64_t now = 100; now <= 180; now += 40) {
        failures_add(&failures, "a", now, 0);
    }
    assert_int_equal(failures_find(&failures, "a", 279).count, 3);
    assert_int_equal(failures_find(&failures, "b", 279).count, 0);
    for (uint64_t now = 280; now < 5000; now += 10) {
        failures_add(&failures, text_of("%ju", (uintmax_t)now), now, 0);
    }
    assert_in_range(failures.used, 10, 11);
    failures_free(&failures);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_first_password_must_be_changed_and_none_is_shown_or_kept),
        cmocka_unit_test(names_take_any_case_and_accents_and_nothing_dangerous),
        cmocka_unit_test(a_native_caller_and_a_script_can_log_in),
        cmocka_unit_test(a_name_locks_whether_or_not_it_exists),
        cmocka_unit_test(tries_made_at_once_get_no_further_than_the_limit),
        cmocka_unit_test(an_address_locks_and_has_only_so_many_calls),
        cmocka_unit_test(failures_slow_down_and_a_lock_passes),
        cmocka_unit_test(the_queue_is_bounded_and_a_shutdown_does_not_wait_for_it),
        cmocka_unit_test(a_login_that_must_wait_outlasts_the_time_for_the_lobby),
        cmocka_unit_test(the_lobby_has_a_time_limit_and_may_take_no_guests),
        cmocka_unit_test(an_origin_is_an_ipv4_address_or_an_ipv6_network),
        cmocka_unit_test(a_count_of_failures_lasts_from_the_first_and_from_the_lock),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
