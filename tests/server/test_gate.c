// Who gets in: lists, rates and trusted proxies; and callers who cost more than they should.
#include "server/net/proxied.h"
#include "server/net/tally.h"
#include "tests/server/monitor.h"
#include "tests/server/people.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"

#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>

static const char LOBBY[] = "Choose a machine";

static Caller *expect(Caller *caller, const char *text) {
    caller_wait(caller, text);
    return caller;
}

static Caller *dial(const Site *site, const char *source) {
    return caller_dial_from(source, site->served.telnet_port, CALLER_RAW);
}

// As a proxy at 127.0.0.9 would.
static Caller *dial_for(const Site *site, const char *source) {
    Caller *caller = dial(site, "127.0.0.9");
    const bool six = strchr(source, ':') != NULL;
    caller_type(caller, text_of("PROXY TCP%d %s %s 4000 23\r\n", six ? 6 : 4, source,
                                six ? "::1" : "127.0.0.1"));
    return caller;
}

static size_t count_in_log(const Site *site, const char *part) {
    size_t count = 0;
    for (const char *at = served_wait_log(site->served, part); at != NULL; count++) {
        at = strstr(at + 1, part);
    }
    return count;
}

TEST(lists_and_limits_see_the_true_address) {
    const Site site = site_start("[access]\ntrusted-proxies = 127.0.0.9\ndeny = 127.0.0.3\n"
                                 "allow = 127.0.0.2/31, 192.0.2.0/24\nallow = 2001:db8::/32\n"
                                 "deny = 192.0.2.66 2001:db8:bad::/48\n"
                                 "[limits]\ncallers-per-address = 1\n");
    static const char DENIED[] = "takes no calls from your address.\n";
    caller_hang_up(expect(dial(&site, "127.0.0.2"), LOBBY));
    caller_hang_up(expect(dial(&site, "127.0.0.3"), DENIED));
    caller_hang_up(expect(dial(&site, "127.0.0.1"), DENIED));
    caller_hang_up(expect(dial_for(&site, "::ffff:192.0.2.66"), DENIED));
    caller_hang_up(expect(dial_for(&site, "2001:db8:bad::1"), DENIED));

    Caller *four = expect(dial_for(&site, "192.0.2.7"), LOBBY);
    Caller *six = expect(dial_for(&site, "2001:db8::1"), LOBBY);
    caller_hang_up(expect(dial_for(&site, "::ffff:192.0.2.7"), "too many calls"));
    caller_hang_up(expect(dial_for(&site, "2001:db8::2"), "too many calls"));
    caller_hang_up(expect(dial_for(&site, "2001:db8:0:1::2"), LOBBY));
    caller_hang_up(four);
    served_wait_log(site.served, "192.0.2.7:4000: hung up");
    caller_hang_up(expect(dial_for(&site, "192.0.2.7"), LOBBY));
    caller_hang_up(six);

    // From anyone else a header is only keys.
    Caller *stranger = dial(&site, "127.0.0.2");
    caller_type(stranger, "PROXY TCP4 192.0.2.99 127.0.0.1 4000 23\r\n");
    caller_hang_up(expect(stranger, "BASIC"));
    assert_int_equal(monitor_value(site.served, "p2000_refused_calls_total{reason=\"denied\"}"), 4);
    site_stop(&site);
    assert_lacks(served_wait_log(site.served, ""), "192.0.2.99");
}

TEST(a_proxy_must_send_its_header_whole_and_in_time) {
    const Site site = site_start("[access]\ntrusted-proxies = 127.0.0.9\nproxy-time = 2 s\n");
    static const char NO_HEADER[] = "must start with a PROXY header";
    Caller *silent = dial(&site, "127.0.0.9");

    static const char header[] = "\r\n\r\n\0\r\nQUIT\n\x21\x11\x00\x0C"
                                 "\xC0\x00\x02\x07\x7F\x00\x00\x01\x30\x39\x00\x17"
                                 "2AHEAD";
    Caller *slow = caller_dial_from("127.0.0.9", site.served.telnet_port, CALLER_RAW);
    for (size_t at = 0; at < 20; at += 5) {
        caller_send(slow, header + at, 5);
        caller_read(slow, 5);
    }
    caller_send(slow, header + 20, sizeof header - 21);
    caller_hang_up(expect(slow, "A>AHEAD"));
    served_wait_log(site.served, "192.0.2.7:12345: called (telnet)");

    Caller *local = caller_dial_from("127.0.0.9", site.served.native_port, CALLER_BYTES);
    caller_type(local, "PROXY UNKNOWN\r\n");
    caller_wait_received(local, LOBBY, strlen(LOBBY));
    caller_hang_up(local);

    caller_hang_up(expect(silent, NO_HEADER));
    served_wait_log(site.served, "refused: the PROXY header did not come in time");
    Caller *plain = dial(&site, "127.0.0.9");
    caller_type(plain, "1");
    caller_hang_up(expect(plain, NO_HEADER));

    Caller *waiting = dial(&site, "127.0.0.9");
    caller_type(waiting, "PROXY TC");
    monitor_wait(site.served, "p2000_refused_calls_total{reason=\"bad_proxy_header\"}", 2);
    site_stop(&site);
    caller_hang_up(waiting);
}

TEST(only_so_many_calls_wait_for_their_header) {
    const Site site = site_start("[access]\ntrusted-proxies = 127.0.0.9\nproxy-time = 60 s\n");
    Caller *silent[PROXIED_MOST_WAITING];
    for (size_t i = 0; i < ARRAY_LENGTH(silent); i++) {
        silent[i] = caller_dial_from("127.0.0.9", site.served.telnet_port, CALLER_BYTES);
    }
    caller_hang_up(expect(dial(&site, "127.0.0.9"), "all lines are busy"));
    caller_hang_up(expect(dial(&site, NULL), LOBBY));
    for (size_t i = 0; i < ARRAY_LENGTH(silent); i++) {
        caller_hang_up(silent[i]);
    }
    site_stop(&site);
    assert_int_equal(count_in_log(&site, "127.0.0.9"), 1);
}

TEST(redialling_costs_few_lines_and_files_and_harms_nobody_else) {
    const Site site = site_start("[access]\ndeny = 127.0.1.0/24\n"
                                 "[limits]\ncalls-per-minute = 2\nspare-loopback = no\n");
    caller_hang_up(expect(dial(&site, "127.0.0.2"), LOBBY));
    caller_hang_up(expect(dial(&site, "127.0.0.2"), LOBBY));
    const double files = monitor_value(site.served, "process_open_fds");
    for (int i = 0; i < 100; i++) {
        caller_hang_up(expect(dial(&site, "127.0.0.2"), "calling too often"));
        caller_hang_up(expect(dial(&site, text_of("127.0.1.%d", i + 1)), "takes no calls"));
    }
    assert_in_range(monitor_value(site.served, "process_open_fds"), 1, files + 20);
    caller_hang_up(expect(dial(&site, "127.0.0.3"), LOBBY));
    site_stop(&site);
    assert_int_equal(count_in_log(&site, "refused: your address is calling too often"), 1);
    assert_int_equal(count_in_log(&site, "refused: "), 30);
    served_wait_log(site.served, "with no line of their own: 170\n");
}

TEST(an_address_earns_its_calls_back_and_is_then_forgotten) {
    Tallies tallies = {0};
    require(tallies_init(&tallies));
    Tally *tally = tallies_get(&tallies, &(Origin){.text = "192.0.2.7"});
    require(tally != NULL);
    for (int call = 0; call < 60; call++) {
        assert_true(tally_charge(tally, 60, 5000));
    }
    assert_false(tally_charge(tally, 60, 5600));
    assert_false(tally_charge(tally, 60, 6200));
    assert_true(tally_charge(tally, 60, 7200));
    for (int call = 0; call < 70000; call++) {
        Origin origin = {0};
        snprintf(origin.text, sizeof origin.text, "%d", call);
        tally = tallies_get(&tallies, &origin);
        require(tally != NULL && tally_charge(tally, 60, 8000));
        tallies_settle(&tallies, tally, 8000);
    }
    assert_int_equal(tallies.count, 65536);
    for (int second = 0; second < 8; second++) {
        tallies_sweep(&tallies, 9000);
    }
    assert_int_equal(tallies.count, 1);
    tallies_free(&tallies);
}

TEST(an_idle_guest_is_sent_away_and_a_user_is_not) {
    Site site = site_start("[limits]\n");
    site_add_user(&site, "anna", "student");
    Caller *user = site_first_machine(&site, "anna");
    site_reconfigure(&site, "[limits]\nguest-idle-time = 300 ms\n");
    SITE_DO(&site, "reload");
    caller_type(user, MENU);
    Caller *guest = dial(&site, NULL);
    caller_type(guest, "2");
    caller_hang_up(expect(guest, "you have typed nothing for too long"));
    served_wait_log(site.served, "was idle for too long");
    caller_type(user, "\rSTILL");
    caller_hang_up(expect(user, "STILL"));
    site_stop(&site);
}

TEST(guests_who_hold_more_than_their_share_of_memory_cannot_write) {
    const Site site = site_start("[limits]\nguest-memory = 64 KB\nmax-callers = 4\n"
                                 "[kind Fast]\ncopower = 0\nspeed = 10\nfloppy2 = blank\n");
    Caller *modest = dial(&site, NULL);
    Caller *greedy = dial(&site, NULL);
    run_command(modest, "1SAVE 1 B:SMALL");
    caller_type(greedy, "1SAVE 200 B:ONE\rSAVE 200 B:TWO\r");
    caller_wait(greedy, "memory for guests");
    caller_type(greedy, "\r" MENU "rSAVE 1 B:MORE\r");
    caller_wait(greedy, "cannot write to the disk");
    assert_contains(run_command(modest, "SAVE 1 B:AGAIN\rDIR B:"), ": AGAIN");
    site_reconfigure(&site, "[limits]\nmax-callers = 4\n");
    SITE_DO(&site, "reload");
    served_wait_log(site.served, "can write again");
    assert_contains(run_command(greedy, MENU "rSAVE 1 B:ROOM\rDIR B:"), ": ROOM");
    caller_hang_up(modest);
    caller_hang_up(greedy);
    site_stop(&site);
}

TEST(a_flood_is_read_at_a_bounded_rate) {
    enum { BYTES_PER_SECOND = 400 << 10, SOCKET_BUFFERS = 2 << 20 };
    const Site site = site_start("");
    Caller *flooder = dial(&site, NULL);
    setsockopt(flooder->socket, SOL_SOCKET, SO_SNDBUF, &(int){16384}, sizeof(int));
    char bytes[16384]; // telnet's "no operation", which nothing else pushes back on
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = i % 2 == 0 ? '\xFF' : '\xF1';
    }
    const double start = wall_seconds();
    size_t sent = 0;
    while (wall_seconds() < start + 0.5) {
        const ssize_t size =
            send(flooder->socket, bytes + sent % 2, sizeof bytes - 2, MSG_DONTWAIT);
        sent += size > 0 ? (size_t)size : 0;
        caller_read(flooder, size > 0 ? 0 : 1);
    }
    assert_in_range(sent, 1, SOCKET_BUFFERS + (wall_seconds() - start) * BYTES_PER_SECOND);
    caller_hang_up(expect(dial(&site, NULL), LOBBY));
    caller_type(flooder, sent % 2 == 0 ? "q" : "\xF1q");
    caller_hang_up(expect(flooder, "Goodbye"));
    site_stop(&site);
}

TEST(with_no_descriptor_left_callers_wait_and_the_loop_rests) {
    const Site site = site_start("");
    Caller *earlier = expect(dial(&site, NULL), LOBBY);
    const double idle = monitor_value(site.served, "p2000_loop_idle_seconds_total");
    struct rlimit usual;
    require(prlimit(site.served.process, RLIMIT_NOFILE, NULL, &usual) == 0);
    require(prlimit(site.served.process, RLIMIT_NOFILE, &(struct rlimit){3, usual.rlim_max},
                    NULL) == 0);
    Caller *later = dial(&site, NULL);
    served_wait_log(site.served, "must wait: too many open files");
    caller_read(later, 500);
    assert_int_equal(later->received.size, 0);
    caller_type(earlier, "l");
    caller_hang_up(expect(earlier, "Name:"));
    require(prlimit(site.served.process, RLIMIT_NOFILE, &usual, NULL) == 0);
    caller_hang_up(expect(later, LOBBY));
    assert_true(monitor_value(site.served, "p2000_loop_idle_seconds_total") > idle + 0.25);
    site_stop(&site);
    assert_int_equal(count_in_log(&site, "must wait"), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_and_limits_see_the_true_address),
        cmocka_unit_test(a_proxy_must_send_its_header_whole_and_in_time),
        cmocka_unit_test(only_so_many_calls_wait_for_their_header),
        cmocka_unit_test(redialling_costs_few_lines_and_files_and_harms_nobody_else),
        cmocka_unit_test(an_address_earns_its_calls_back_and_is_then_forgotten),
        cmocka_unit_test(an_idle_guest_is_sent_away_and_a_user_is_not),
        cmocka_unit_test(guests_who_hold_more_than_their_share_of_memory_cannot_write),
        cmocka_unit_test(a_flood_is_read_at_a_bounded_rate),
        cmocka_unit_test(with_no_descriptor_left_callers_wait_and_the_loop_rests),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
