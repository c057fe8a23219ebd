// Metrics, the health check, reloading and draining.
#include "tests/server/monitor.h"
#include "tests/server/people.h"
#include "tests/support/test.h"

#include <regex.h>
#include <signal.h>
#include <string.h>

#define NAME "[a-zA-Z_:][a-zA-Z0-9_:]*"
#define LABEL "[a-zA-Z_][a-zA-Z0-9_]*=\"([^\"\\]|\\\\[\\\"n])*\""

static bool matches(const char *line, const char *pattern) {
    regex_t compiled;
    require(regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB) == 0);
    const bool found = regexec(&compiled, line, 0, NULL, 0) == 0;
    regfree(&compiled);
    return found;
}

// By Prometheus' "Exposition formats": one HELP and one TYPE for a name, before its samples; these
// in one group, each with its own labels; and a line feed after every line.
static void check_exposition(const char *text) {
    assert_int_equal(text[strlen(text) - 1], '\n');
    const char *family = "";
    bool typed = false;
    for (const char *at = text; *at != '\0'; at = strchr(at, '\n') + 1) {
        const char *line = text_of("%.*s", (int)strcspn(at, "\n"), at);
        if (matches(line, "^# HELP " NAME " [^\\]+$")) {
            const char *name = line + strlen("# HELP ");
            family = text_of("%.*s", (int)strcspn(name, " "), name);
            assert_lacks(at + 1, text_of("# HELP %s ", family));
            typed = false;
        } else if (!typed) {
            const char *type = matches(family, "_total$") ? "counter" : "gauge";
            assert_string_equal(line, text_of("# TYPE %s %s", family, type));
            typed = true;
        } else {
            require(matches(line, text_of("^%s(\\{" LABEL "\\})? [0-9.]+(e[-+][0-9]+)?$", family)));
            assert_lacks(at, text_of("\n%.*s ", (int)(strrchr(line, ' ') - line), line));
        }
    }
}

TEST(the_metrics_follow_what_happens) {
    const Site site = site_start("");
    const Served served = site.served;
    site_add_user(&site, "anna", "student");
    Caller *anna = site_first_machine(&site, "anna");
    Caller *guest = site_try(&site, "anna", "not-the-password");
    caller_wait(guest, "wrong name or password");
    caller_hang_up(guest);
    guest = caller_dial(served.telnet_port, CALLER_TELNET);
    caller_type(guest, "2");
    monitor_wait(served, "p2000_machines", 2);
    monitor_wait(served, "p2000_callers{listener=\"telnet\"}", 2);
    assert_int_equal(monitor_value(served, "p2000_calls_total{listener=\"telnet\"}"), 4);
    assert_int_equal(monitor_value(served, "p2000_calls_total{listener=\"native\"}"), 0);
    assert_int_equal(monitor_value(served, "p2000_named_machines"), 1);
    assert_int_equal(monitor_value(served, "p2000_logins_total"), 2);
    assert_int_equal(monitor_value(served, "p2000_wrong_passwords_total"), 1);
    caller_hang_up(guest);
    monitor_wait(served, "p2000_machines", 1);

    const char *response = monitor_get(served, "/metrics");
    assert_contains(response, "\r\nContent-Type: text/plain; version=0.0.4");
    const char *body = strstr(response, "\r\n\r\n") + 4;
    assert_contains(response, text_of("\r\nContent-Length: %zu\r\n", strlen(body)));
    check_exposition(body);
    caller_hang_up(anna);
    site_stop(&site);
    assert_lacks(served_wait_log(served, ""), "not-the-password");
    assert_lacks(served_wait_log(served, ""), password_of("anna"));
}

TEST(the_health_check_answers_whatever_others_do) {
    const Served served = SERVE("--metrics", "127.0.0.1:0", "--max-callers", "1");
    Caller *others[40] = {caller_dial(served.telnet_port, CALLER_TELNET)};
    for (size_t i = 1; i < ARRAY_LENGTH(others); i++) {
        others[i] = caller_dial(monitor_port(served), CALLER_BYTES);
    }
    assert_contains(monitor_get(served, "/health"), "HTTP/1.1 200 OK\r\n");
    caller_wait_closed(others[1]);
    assert_lacks(monitor_send(served, "HEAD /health HTTP/1.0\r\n\r\n"), "ok\n");
    assert_contains(monitor_get(served, "/"), "HTTP/1.1 404 ");
    assert_contains(monitor_send(served, "hello\n\n"), "HTTP/1.1 400 ");
    assert_contains(monitor_get(served, text_of("/%09000d", 0)), "HTTP/1.1 431 ");

    const char *taken = text_of("127.0.0.1:%d", monitor_port(served));
    assert_bad_input(RUN_P2000("serve", "--telnet", "127.0.0.1:0", "--metrics", taken),
                     "--metrics: cannot listen");
    served_stop(served);
    for (size_t i = 0; i < ARRAY_LENGTH(others); i++) {
        caller_hang_up(others[i]);
    }
}

TEST(servers_on_one_host_each_get_a_port_for_metrics) {
    const Served servers[] = {SERVE("--max-callers", "7"), SERVE("--max-callers", "8"),
                              SERVE("--metrics", "off")};
    assert_int_equal(monitor_value(servers[0], "p2000_max_callers"), 7);
    assert_int_equal(monitor_value(servers[1], "p2000_max_callers"), 8);
    assert_lacks(served_wait_log(servers[2], ""), "metrics");
    require(kill(servers[2].process, SIGHUP) == 0);
    served_wait_log(servers[2], "not reloaded: the server was started without --config");
    for (size_t i = 0; i < ARRAY_LENGTH(servers); i++) {
        served_stop(servers[i]);
    }
}

TEST(a_reload_changes_what_it_can_and_drops_nobody) {
    const Site site = site_start("");
    site_add_user(&site, "anna", "student");
    Caller *anna = site_first_machine(&site, "anna");
    run_command(anna, "SAVE 9 B:SOME");
    SITE_DO(&site, "snapshot", "anna", "large");
    assert_string_equal(SITE_DO(&site, "reload"), "the config is reloaded; nothing has changed\n");

    site_reconfigure(&site, "[access]\ndeny = 127.0.0.1\n[limits]\nmax-callers = many\n");
    assert_bad_input(SITE_CTL(&site, "reload"), ".ini:4: max-callers: expected a number");
    site_expect_greeting(&site, "127.0.0.1", "Choose a machine");

    // The command line names the state and the telnet listener, so the file's do not count.
    site_reconfigure(&site, "[access]\ndeny = 127.0.0.1\n[server]\nguests = no\nstate = other\n"
                            "[limits]\nmax-callers = 9\nstorage-per-user = 1 KB\n"
                            "[listeners]\ntelnet = 127.0.0.1:1\nmetrics = off\n[kind New]\n"
                            "[hunt-group club]\nlisten = 127.0.0.1:0\n");
    assert_string_equal(
        SITE_DO(&site, "reload"),
        "the config is reloaded; changed: guests, deny, max-callers, storage-per-user\n"
        "these changes need a restart: metrics, the kinds, the hunt groups\n");
    site_expect_greeting(&site, "127.0.0.1", "takes no calls");
    site_expect_greeting(&site, "127.0.0.2", "takes no guests");
    assert_int_equal(monitor_value(site.served, "p2000_max_callers"), 9);
    monitor_wait(site.served, "p2000_write_refused_machines", 1);

    site_reconfigure(&site, "[logins]\nfailures-per-account = 1\n");
    require(kill(site.served.process, SIGHUP) == 0);
    served_wait_log(site.served, "storage-per-user, failures-per-account\n");
    monitor_wait(site.served, "p2000_write_refused_machines", 0);
    Caller *guesser = site_try(&site, "nobody", "wrong");
    served_wait_log(site.served, "the name is now locked");
    caller_hang_up(guesser);
    assert_contains(run_command(anna, "DIR B:"), "SOME");
    assert_int_equal(monitor_value(site.served, "p2000_failed_reloads_total"), 1);
    caller_hang_up(anna);
    site_stop(&site);
}

TEST(a_drain_ends_when_the_callers_have_gone) {
    const Site site = site_start("");
    assert_bad_input(SITE_CTL(&site, "drain", "--cancel"), "not draining");
    assert_bad_input(SITE_CTL(&site, "drain", "--time", "soon"), "--time: expected a time");
    Caller *guest = caller_dial(site.served.telnet_port, CALLER_TELNET);
    caller_type(guest, "2");
    caller_wait(guest, "A>");
    assert_contains(SITE_DO(&site, "drain", "--time", "1h"), "1 caller, for 1 h at most");
    caller_wait(guest, "restart in 1 h");
    assert_contains(monitor_get(site.served, "/health"), "HTTP/1.1 503 ");
    site_expect_greeting(&site, NULL, "about to restart");

    SITE_DO(&site, "drain", "--cancel");
    caller_wait(guest, "called off");
    assert_contains(monitor_get(site.served, "/health"), "HTTP/1.1 200 ");
    site_expect_greeting(&site, NULL, "Choose a machine");

    require(kill(site.served.process, SIGUSR1) == 0);
    caller_wait(guest, "restart in 5 min");
    caller_type(guest, "\rSTILL");
    caller_wait(guest, "A>STILL");
    caller_hang_up(guest);
    served_wait_exit(site.served);
    served_wait_log(site.served, "all callers have gone");
}

TEST(the_warning_of_a_drain_waits_for_a_file_transfer) {
    const Site site = site_start("");
    Caller *guest = caller_dial(site.served.telnet_port, CALLER_TELNET);
    caller_type(guest, "2XMODEM R NEW.TXT\r");
    caller_wait(guest, "Esc to cancel.");
    SITE_DO(&site, "drain");
    caller_read(guest, 300);
    assert_lacks(caller_screen(guest), "will restart");
    caller_type(guest, "\x1B");
    caller_wait(guest, "will restart");
    site_stop(&site);
    caller_hang_up(guest);
}

TEST(a_drain_ends_in_time_and_keeps_named_machines) {
    Site site = site_start("");
    site_add_user(&site, "anna", "student");
    Caller *anna = site_first_machine(&site, "anna");
    caller_type(anna, "HALF A LINE");
    caller_wait(anna, "A>HALF A LINE");
    SITE_DO(&site, "drain", "--time", "200ms");
    caller_wait(anna, "The server is shutting down.");
    caller_hang_up(anna);
    served_wait_exit(site.served);
    served_wait_log(site.served, "its time is up");
    site_start_again(&site);
    assert_contains(SITE_DO(&site, "screen", "anna"), "A>HALF A LINE");
    site_stop(&site);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_metrics_follow_what_happens),
        cmocka_unit_test(the_health_check_answers_whatever_others_do),
        cmocka_unit_test(servers_on_one_host_each_get_a_port_for_metrics),
        cmocka_unit_test(a_reload_changes_what_it_can_and_drops_nobody),
        cmocka_unit_test(a_drain_ends_when_the_callers_have_gone),
        cmocka_unit_test(the_warning_of_a_drain_waits_for_a_file_transfer),
        cmocka_unit_test(a_drain_ends_in_time_and_keeps_named_machines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
