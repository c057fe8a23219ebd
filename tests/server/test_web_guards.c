// What the web listener lets in, whom it takes a browser for, and its bounds.
#include "protocol/web_request.h"
#include "tests/server/browser.h"
#include "tests/server/guests.h"
#include "tests/support/test.h"

#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>

static const char UPGRADE[] = "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Key: "
                              "AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Version: 13\r\n";

static const char *fetch(int port, const char *line, const char *headers) {
    return http_exchange(port,
                         text_of("%s HTTP/1.1\r\n%sContent-Length: 0\r\n\r\n", line, headers));
}

TEST(the_page_is_served_with_its_safeguards) {
    const Site site = web_site_start("");
    const int port = web_port(&site);
    Buffer file = read_file(P2000_SOURCE_DIR "/clients/web/index.html");
    const char *page = fetch(port, "GET /", "Host: 127.0.0.1\r\n");
    assert_string_equal(strstr(page, "\r\n\r\n") + 4, buffer_text(&file));
    assert_contains(page, "Content-Type: text/html");
    assert_contains(page, "Content-Security-Policy: default-src 'none'; script-src 'self';");
    assert_contains(page, "X-Content-Type-Options: nosniff");
    const char *tag = strstr(page, "ETag: ") + strlen("ETag: ");
    assert_contains(
        fetch(port, "GET /",
              text_of("Host: localhost\r\nIf-None-Match: %.*s\r\n", (int)strcspn(tag, "\r"), tag)),
        "304 Not Modified");
    assert_lacks(fetch(port, "HEAD /", "Host: localhost\r\n"), "<html");
    assert_contains(fetch(port, "GET /../../CMakeLists.txt", "Host: localhost\r\n"), "404 Not");
    assert_contains(fetch(port, "DELETE /", "Host: localhost\r\n"), "404 Not Found");
    assert_lacks(fetch(port, "CONNECT localhost:1", "Host: localhost\r\n"), "200");

    // Two on one connection, which ends by itself.
    const char *two = http_exchange(port, "GET /a HTTP/1.1\r\nHost: localhost\r\n\r\n"
                                          "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n");
    assert_contains(two, "404 Not Found");
    assert_contains(two, buffer_text(&file));
    buffer_free(&file);
    site_stop(&site);
}

TEST(hosts_and_origins_are_checked) {
    const Site site = web_site_start("web-hosts = p2000.example, other.example:8443\n");
    const int port = web_port(&site);
    assert_contains(fetch(port, "GET /", "Host: rebound.example\r\n"), "add the name to web-hosts");
    assert_contains(fetch(port, "GET /", ""), "403 Forbidden");
    assert_contains(fetch(port, "GET /", "Host: P2000.example:80\r\n"), "200 OK");

    const char *session = "POST /v1/session";
    const char *plain = fetch(port, session, "Host: localhost:1\r\nOrigin: http://localhost:1\r\n");
    assert_contains(plain, "; HttpOnly; SameSite=Strict\r\n");
    assert_contains(fetch(port, session, "Host: 127.0.0.1\r\nOrigin: https://p2000.example\r\n"),
                    "; HttpOnly; SameSite=Strict; Secure\r\n");

    const char *cookie = strstr(plain, "p2000-browser=");
    const char *const origins[] = {"", "Origin: null\r\n", "Origin: http://localhost:2\r\n",
                                   "Origin: https://p2000.example.org\r\n"};
    for (size_t i = 0; i < ARRAY_LENGTH(origins); i++) {
        const char *headers = text_of("Host: localhost:1\r\n%sCookie: %.*s\r\n", origins[i],
                                      (int)strcspn(cookie, ";"), cookie);
        assert_contains(fetch(port, session, headers), "the Origin of the request");
        assert_contains(fetch(port, "GET /v1/socket", text_of("%s%s", headers, UPGRADE)),
                        "the Origin of the request");
    }
    assert_contains(fetch(port, "GET /v1/socket",
                          text_of("Host: localhost\r\nOrigin: http://localhost\r\n%s", UPGRADE)),
                    "needs its cookie");
    site_stop(&site);
}

TEST(slow_long_and_broken_input_is_turned_away) {
    const Site site = web_site_start("[limits]\nrequest-time = 1 s\n");
    const int port = web_port(&site);
    assert_string_equal(http_exchange(port, "GET / HTTP/1.1\r\nHost: loc"), "");
    assert_lacks(fetch(port, "GET /", text_of("Host: localhost\r\nCookie: %020000d\r\n", 0)),
                 "200");

    const struct {
        const char *message;
        const char *cause;
    } cases[] = {{text_of("do=text&text=%0*d", WEB_MOST_MESSAGE_BYTES, 0), "64 KB at most"},
                 {"do=text&text=%ff", "not UTF-8"},
                 {"do=reset", "lacks 'id'"},
                 {"", "lacks 'do'"}};
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        Browser *browser = browser_open(port);
        browser_say(browser, cases[i].message);
        assert_contains(browser_wait_end(browser), cases[i].cause);
        browser_close(browser);
    }
    Browser *browser = browser_open(port);
    assert_failed(browser_ask(browser, "%3Cb%3E%22"), "there is no request '<b>\\\"'");
    assert_failed(browser_ask(browser, text_of("login&name=%0256d&password=x", 0)),
                  "255 bytes at most");
    assert_failed(browser_ask(browser, "guest&kind=9"), "'kind' must be a number up to 3");
    assert_failed(browser_ask(browser, "keys&keys=1200000"), "1200000 is no key");
    site_stop(&site);
    assert_contains(browser_wait_end(browser), "shutting down");
    browser_close(browser);
}

TEST(unread_keys_and_unread_answers_are_bounded) {
    enum { KEYS = 60000, NAME_BYTES = 400, REQUESTS = 8000 };
    const char *spinner = guest_program("spin");
    const Served served = SERVE("--web", "127.0.0.1:0", "--copower", "0", "--put", spinner);
    Browser *browser = browser_open(served_port(served, "web"));
    browser_type(browser, "SPIN\n");
    browser_wait_text(browser, "Running");
    const char *paste = text_of("do=text&text=%0*d", KEYS, 0);
    for (int i = 0; i < 3; i++) {
        browser_say(browser, paste);
    }
    BROWSER_WAIT(browser, strstr(browser->notice, "131072 keys wait at most") != NULL);

    // Frames with a zero mask, sent past the Caller, which would read the answers meanwhile.
    Buffer frame = {0};
    buffer_append(&frame, (uint8_t[]){0x81, 0xFE, NAME_BYTES >> 8, NAME_BYTES & 0xFF, 0, 0, 0, 0},
                  8);
    buffer_printf(&frame, "id=7&do=%0*d", NAME_BYTES - (int)strlen("id=7&do="), 0);
    for (int i = 0;
         i < REQUESTS && send(browser->line->socket, frame.bytes, frame.size, MSG_NOSIGNAL) > 0;
         i++) {
    }
    served_wait_log(served, "hung up");
    buffer_free(&frame);
    browser_close(browser);
    served_stop(served);
}

static void assert_new_tab_shows(const Browser *browser, const char *view) {
    Browser *tab = browser_open_tab(browser);
    assert_string_equal(json_member(tab->state, "view"), view);
    browser_close(tab);
}

TEST(a_login_cookie_ends_with_the_login) {
    const Site site = web_site_start("");
    site_add_user(&site, "anna", "student");
    Browser *anna = browser_open(web_port(&site));
    assert_failed(browser_ask(anna, "login&name=anna&password=guess"), "password");
    assert_new_tab_shows(anna, "lobby");
    BROWSER_DO(anna, "login&name=anna&password=hush-anna-hush");
    assert_new_tab_shows(anna, "home");

    Browser *stranger = browser_open(anna->port);
    stranger->login_cookie = anna->login_cookie;
    assert_new_tab_shows(stranger, "lobby");
    browser_drop(stranger);
    stranger->visit = anna->visit;
    browser_connect(stranger);
    assert_contains(stranger->hello, "\"resumed\":false");
    browser_close(stranger);

    Browser *elsewhere = browser_log_in(&site, "anna");
    BROWSER_DO(anna, "password&old=hush-anna-hush&new=another-one&again=another-one");
    assert_contains(browser_wait_end(elsewhere), "Your password has been changed");
    assert_new_tab_shows(elsewhere, "lobby");
    assert_new_tab_shows(anna, "home");
    browser_close(elsewhere);

    Browser *tab = browser_open_tab(anna);
    browser_say(anna, "do=leave");
    assert_contains(browser_wait_end(anna), "\"left\"");
    assert_contains(browser_wait_end(tab), "logged out");
    assert_new_tab_shows(anna, "lobby");
    browser_close(tab);

    tab = browser_open_tab(anna);
    BROWSER_DO(tab, "login&name=anna&password=another-one");
    SITE_DO(&site, "user", "remove", "anna");
    assert_contains(browser_wait_end(tab), "has been removed");
    assert_new_tab_shows(tab, "lobby");
    browser_close(tab);
    browser_close(anna);
    site_stop(&site);
}

TEST(a_first_password_opens_nothing_but_its_replacement) {
    const Site site = web_site_start("[server]\nguests = no\n");
    const char *first = SITE_DO(&site, "user", "add", "tom", "--role", "teacher");
    Browser *tom = browser_open(web_port(&site));
    assert_failed(browser_ask(tom, "guest&kind=0"), "takes no guests");
    BROWSER_DO(tom, text_of("login&name=tom&password=%.*s", (int)strcspn(first, "\n"), first));
    browser_wait_state(tom, "first-password");
    assert_failed(browser_ask(tom, "make&kind=0"), "not logged in");
    assert_failed(browser_ask(tom, "class"), "for teachers");
    assert_new_tab_shows(tom, "lobby");
    assert_failed(browser_ask(tom, "password&new=long-enough&again=differs"), "differ");
    BROWSER_DO(tom, "password&new=long-enough&again=long-enough");
    assert_new_tab_shows(tom, "home");
    browser_close(tom);
    site_stop(&site);
}

static const char NEW_SESSION[] =
    "POST /v1/session HTTP/1.1\r\nHost: localhost\r\nOrigin: http://localhost\r\n\r\n";

TEST(a_dropped_guest_keeps_their_machine_and_their_line) {
    const Site site = web_site_start("[limits]\nmax-callers = 3\n");
    Browser *guest = browser_open(web_port(&site));
    BROWSER_DO(guest, "guest&kind=1");
    browser_type(guest, "WASHERE\n");
    browser_wait_text(guest, "WASHERE?");
    browser_drop(guest);
    served_wait_log(site.served, "hung up");

    Caller *callers[3];
    for (size_t i = 0; i < ARRAY_LENGTH(callers); i++) {
        callers[i] = caller_dial(site.served.telnet_port, CALLER_TELNET);
        caller_wait(callers[i], i < 2 ? "Choose a machine" : "all lines are busy");
    }
    assert_contains(http_exchange(guest->port, NEW_SESSION), "all lines are busy");
    memset(guest->screen.rows, 0, sizeof guest->screen.rows);
    browser_connect(guest);
    assert_contains(guest->hello, "\"resumed\":true");
    browser_wait_text(guest, "WASHERE?");
    assert_int_equal(guest->screen.formats, 2);

    Caller *earlier = guest->line;
    browser_connect(guest);
    caller_wait_received(earlier, "replaced", strlen("replaced"));
    caller_hang_up(earlier);
    for (size_t i = 0; i < ARRAY_LENGTH(callers); i++) {
        caller_hang_up(callers[i]);
    }
    browser_close(guest);
    site_stop(&site);
}

TEST(a_visit_waits_only_so_long) {
    const Site site = web_site_start("[limits]\nreconnect-time = 100 ms\nlobby-time = 2 s\n");
    Browser *idler = browser_open(web_port(&site));
    Browser *guest = browser_open(web_port(&site));
    BROWSER_DO(guest, "guest&kind=1");
    browser_drop(guest);
    assert_contains(browser_wait_end(idler), "\"idle\"");
    for (const Patience patience = patience_begin();
         strstr(served_wait_log(site.served, "call ended") + 1, "call ended") == NULL;) {
        require(patience_pause(patience));
    }
    browser_connect(guest);
    assert_contains(guest->hello, "\"resumed\":false");
    browser_close(idler);
    browser_close(guest);
    site_stop(&site);
}

static const char FETCH[] = "HEAD /icon.svg HTTP/1.1\r\nHost: localhost\r\n\r\n";

TEST(loading_the_page_has_wider_limits_than_calling) {
    enum { AT_ONCE = 6, REQUESTS_PER_CALL = 32 };
    static const char again[] = "GET /icon.svg HTTP/1.1\r\nHost: localhost\r\n\r\n";
    const Site site = web_site_start("[limits]\nspare-loopback = no\ncallers-per-address = 1\n"
                                     "calls-per-minute = 8\nrequest-time = 60 s\n");
    Browser *browser = browser_open(web_port(&site));
    assert_contains(http_exchange(browser->port, FETCH), "200 OK");
    assert_contains(http_exchange(browser->port, NEW_SESSION), "too many calls from your address");

    Caller *errands[AT_ONCE + 1];
    for (size_t i = 0; i <= AT_ONCE; i++) {
        errands[i] = caller_dial_from("127.0.0.2", browser->port, CALLER_BYTES);
    }
    caller_wait_received(errands[AT_ONCE], "429", 3);
    Caller *eager = errands[0];
    for (int i = 0; strstr(buffer_text(&eager->received), "calling too often") == NULL; i++) {
        assert_in_range(i, 0, 16 * REQUESTS_PER_CALL);
        buffer_free(&eager->received);
        caller_type(eager, again);
        caller_wait_received(eager, "\r\n\r\n", 4);
    }
    for (size_t i = 0; i <= AT_ONCE; i++) {
        caller_hang_up(errands[i]);
    }
    browser_close(browser);
    site_stop(&site);
}

TEST(a_school_behind_one_address_gets_in_at_once) {
    enum { PUPILS = 300, AT_ONCE = 3 };
    const Site site = web_site_start("[limits]\nspare-loopback = no\nrequest-time = 60 s\n");
    site_add_user(&site, "anna", "student");
    static Caller *loading[PUPILS * AT_ONCE];
    static Caller *pupils[PUPILS];
    struct rlimit files;
    require(getrlimit(RLIMIT_NOFILE, &files) == 0);
    require(setrlimit(RLIMIT_NOFILE, &(struct rlimit){files.rlim_max, files.rlim_max}) == 0);
    const int port = web_port(&site);
    for (size_t i = 0; i < ARRAY_LENGTH(loading); i++) {
        loading[i] = caller_dial(port, CALLER_BYTES);
    }
    for (size_t i = 0; i < PUPILS; i++) {
        pupils[i] = caller_dial(site.served.telnet_port, CALLER_BYTES);
        caller_type(pupils[i], text_of("lanna\r%s\r", password_of("anna")));
    }
    for (size_t i = 0; i < PUPILS; i++) {
        caller_wait_received(pupils[i], "Machines for", strlen("Machines for"));
    }
    for (size_t i = 0; i < ARRAY_LENGTH(loading); i++) {
        caller_type(loading[i], FETCH);
        caller_wait_received(loading[i], "200 OK", strlen("200 OK"));
        caller_hang_up(loading[i]);
    }
    site_stop(&site);
    for (size_t i = 0; i < PUPILS; i++) {
        caller_hang_up(pupils[i]);
    }
}

TEST(a_socket_is_read_at_a_bounded_rate_and_pings_are_no_way_round_it) {
    enum { MESSAGES = 5, BYTES = 60000, BYTES_PER_SECOND = 400 << 10, PINGS = 20000 };
    const Site site = web_site_start("");
    Browser *browser = browser_open(web_port(&site));
    const double start = wall_seconds();
    for (int i = 0; i < MESSAGES; i++) {
        browser_say(browser, text_of("do=ping&filler=%0*d", BYTES, 0));
    }
    BROWSER_WAIT(browser, browser->pongs == MESSAGES);
    assert_true((wall_seconds() - start) * BYTES_PER_SECOND > (MESSAGES - 1) * BYTES);

    const uint8_t ping[6 + 120] = {0x89, 0x80 | 120};
    for (int i = 0; i < PINGS && send(browser->line->socket, ping, sizeof ping, MSG_NOSIGNAL) > 0;
         i++) {
        caller_read(browser->line, 0);
    }
    served_wait_log(site.served, "a flood of pings");
    browser_close(browser);
    site_stop(&site);
}

TEST(what_one_user_may_pile_up_is_bounded) {
    enum { SNAPSHOTS = 100, CLASSES = 50, BROWSERS = 16, SCREENS = 64 };
    const Site site = web_site_start("");
    site_add_user(&site, "tom", "teacher");
    Browser *tom = browser_log_in(&site, "tom");
    BROWSER_DO(tom, "make&kind=2");
    for (int i = 0; i < SNAPSHOTS; i++) {
        BROWSER_DO(tom, text_of("snapshot&label=s%d", i));
    }
    assert_failed(browser_ask(tom, "snapshot&label=more"), "100 snapshots at most");

    for (int i = 0; i <= CLASSES; i++) {
        assert_done(browser_upload(tom, "read-list&name=l.csv", "Name\nCas\n", 9));
        assert_contains(browser_ask(tom, text_of("enrol&name=c%d&kind=2", i)),
                        i < CLASSES ? "\"done\"" : "50 classes at most");
    }
    const char *wall = "wall&students=1";
    for (int i = 0; i < SCREENS; i++) {
        wall = text_of("%s,1", wall);
    }
    assert_failed(browser_ask(tom, wall), "64 screens at most");
    assert_failed(browser_ask(tom, text_of("message&text=%0161d", 0)), "1 to 160 characters");

    for (int i = 0; i < BROWSERS; i++) {
        Browser *other = browser_log_in(&site, "tom");
        assert_new_tab_shows(other, "machine");
        browser_close(other);
    }
    assert_new_tab_shows(tom, "lobby");
    browser_close(tom);
    site_stop(&site);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_page_is_served_with_its_safeguards),
        cmocka_unit_test(hosts_and_origins_are_checked),
        cmocka_unit_test(slow_long_and_broken_input_is_turned_away),
        cmocka_unit_test(unread_keys_and_unread_answers_are_bounded),
        cmocka_unit_test(a_login_cookie_ends_with_the_login),
        cmocka_unit_test(a_first_password_opens_nothing_but_its_replacement),
        cmocka_unit_test(a_dropped_guest_keeps_their_machine_and_their_line),
        cmocka_unit_test(a_visit_waits_only_so_long),
        cmocka_unit_test(loading_the_page_has_wider_limits_than_calling),
        cmocka_unit_test(a_school_behind_one_address_gets_in_at_once),
        cmocka_unit_test(a_socket_is_read_at_a_bounded_rate_and_pings_are_no_way_round_it),
        cmocka_unit_test(what_one_user_may_pile_up_is_bounded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
