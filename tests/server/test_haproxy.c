// Two servers behind the real HAProxy, with the config that is shipped.
#include "tests/server/people.h"
#include "tests/support/test.h"

#include <grp.h>
#include <netinet/in.h>
#include <pwd.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define CONFIG P2000_SOURCE_DIR "/packaging/haproxy.cfg"

enum { HOSTS = 2 };
static const char *const addresses[HOSTS] = {"127.0.0.11", "127.0.0.12"};

static Site hosts[HOSTS]; // their telnet ports are the proxy's, pinned to each
static Served proxy;
static int pinned_ports[HOSTS];
static int telnet_port;
static int telnet_tls_port;
static int web_tls_port;
static int bbs_port;

// The socket never listens and stays open, so that the port is nobody else's while a server is
// down.
static int reserve_port(const char *variable, const char *prefix) {
    const int holder = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    struct sockaddr_in address = {.sin_family = AF_INET};
    socklen_t size = sizeof address;
    require(bind(holder, (struct sockaddr *)&address, size) == 0);
    require(getsockname(holder, (struct sockaddr *)&address, &size) == 0);
    setsockopt(holder, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    setenv(variable, text_of("%s%d", prefix, ntohs(address.sin_port)), true);
    return ntohs(address.sin_port);
}

static const char *on_host(int host, const char *port_variable) {
    return text_of("%s:%s", addresses[host], getenv(port_variable));
}

static void start_host(int host) {
    Site *site = &hosts[host];
    site->served =
        SERVE("--config", site->config, "--state", site->state, "--telnet",
              on_host(host, "P2000_TELNET_PORT"), "--metrics", on_host(host, "P2000_METRICS_PORT"));
    site->served.telnet_port = pinned_ports[host];
}

static void make_certificate(void) {
    const char *path = scratch_path("site.pem");
    const char *key = scratch_path("site.pem.key"); // HAProxy looks for it there too
    assert_status(RUN("openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj",
                      "/CN=test", "-addext", "subjectAltName=DNS:any.test,DNS:a.test,DNS:b.test",
                      "-keyout", key, "-out", path),
                  0);
    setenv("P2000_CERTIFICATE", path, true);
}

// None of the file's own addresses may be used.
static void require_every_variable(void) {
    Buffer config = read_file(CONFIG);
    static const char mark[] = "presetenv ";
    for (const char *at = buffer_text(&config); (at = strstr(at, mark)) != NULL;) {
        at += strlen(mark);
        require(getenv(text_of("%.*s", (int)strcspn(at, " "), at)) != NULL);
    }
    buffer_free(&config);
}

static void start_proxy(void) {
    const struct passwd *user = getpwuid(getuid());
    const struct group *group = getgrgid(getgid());
    require(user != NULL && group != NULL);
    setenv("P2000_PROXY_GROUP", group->gr_name, true);
    setenv("P2000_PROXY_USER", user->pw_name, true);
    setenv("P2000_PROXY_LOG", "stderr", true);
    setenv("P2000_MOST_CALLERS", "100", true);
    setenv("P2000_CHECK_EVERY", "100ms", true);
    make_certificate();
    require_every_variable();
    proxy =
        served_spawn((const char *const[]){"/usr/sbin/haproxy", "-W", "-db", "-f", (CONFIG), NULL});
    served_wait_log(proxy, "Loading success");
}

static int start_all(void **state) {
    (void)state;
    reserve_port("P2000_TELNET_PORT", "");
    reserve_port("P2000_WEB_PORT", "");
    reserve_port("P2000_BBS_PORT", "");
    reserve_port("P2000_METRICS_PORT", "");
    bbs_port = reserve_port("P2000_BBS", "127.0.0.1:");
    telnet_port = reserve_port("P2000_TELNET", "127.0.0.1:");
    telnet_tls_port = reserve_port("P2000_TELNET_TLS", "127.0.0.1:");
    web_tls_port = reserve_port("P2000_WEB_TLS", "127.0.0.1:");
    for (int host = 0; host < HOSTS; host++) {
        pinned_ports[host] = reserve_port(text_of("P2000_TELNET_%c", 'A' + host), "127.0.0.1:");
        setenv(text_of("P2000_HOST_%c", 'A' + host), addresses[host], true);
        setenv(text_of("P2000_NAME_%c", 'A' + host), text_of("%c.test", 'a' + host), true);
        hosts[host] = (Site){.state = scratch_path(text_of("host%d", host)),
                             .config = scratch_path(text_of("host%d.ini", host))};
        const char *bbs =
            text_of("bbs = %s\n[bbs]\nbbs-lines = 1\n", on_host(host, "P2000_BBS_PORT"));
        site_reconfigure(&hosts[host],
                         text_of("[access]\ntrusted-proxies = 127.0.0.1\ndeny = 127.0.0.66\n"
                                 "[limits]\nspare-loopback = no\ncallers-per-address = 4\n"
                                 "[kind Host %c]\n"
                                 "[listeners]\nweb = %s\nweb-hosts = any.test, %c.test\n%s",
                                 'A' + host, on_host(host, "P2000_WEB_PORT"), 'a' + host,
                                 host == 1 ? bbs : ""));
        start_host(host);
    }
    start_proxy();
    return 0;
}

// Returns the host that answered.
static int host_of(Caller *caller) {
    return strstr(caller_wait(caller, "Choose a machine"), "Host B") != NULL;
}

static int call_as_guest(void) {
    static int calls;
    Caller *caller = caller_dial_from(text_of("127.0.1.%d", ++calls), telnet_port, CALLER_TELNET);
    const int host = host_of(caller);
    caller_hang_up(caller);
    return host;
}

static void expect_refusal(const char *source, int port, const char *text) {
    caller_hang_up_at(caller_dial_from(source, port, CALLER_TELNET), text);
}

TEST(guests_are_spread_and_limits_and_logs_see_their_addresses) {
    Caller *callers[8];
    int on_b = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(callers); i++) {
        callers[i] = caller_dial_from("127.0.0.21", telnet_port, CALLER_TELNET);
        on_b += host_of(callers[i]);
    }
    assert_int_equal(on_b, 4);
    expect_refusal("127.0.0.21", pinned_ports[0], "too many calls from your address");
    expect_refusal("127.0.0.66", telnet_port, "takes no calls from your address");
    call_as_guest();

    struct sockaddr_in own = {0};
    require(getsockname(callers[0]->socket, (struct sockaddr *)&own, &(socklen_t){sizeof own}) ==
            0);
    served_wait_log(hosts[host_of(callers[0])].served,
                    text_of(" 127.0.0.21:%d: called (telnet)\n", ntohs(own.sin_port)));
    for (size_t i = 0; i < ARRAY_LENGTH(callers); i++) {
        caller_hang_up(callers[i]);
    }
}

// Until the server hangs up. Telnet's negotiation has NULs, which would cut the answer short.
static const char *talk_over_tls(const char *name, const char *source, int port, const char *text) {
    const char *command = text_of(
        "set -o pipefail; openssl s_client -quiet -connect 127.0.0.1:%d -bind %s:0 -servername %s"
        " -verify_hostname %s -verify_return_error -CAfile \"$P2000_CERTIFICATE\""
        " -ignore_unexpected_eof | tr -d '\\000'",
        port, source, name, name);
    return output_of_success(run_program(scratch_text("said", text),
                                         (const char *const[]){"bash", "-c", command, NULL}));
}

TEST(telnet_works_over_tls_and_a_name_picks_the_host) {
    assert_contains(talk_over_tls("any.test", "127.0.0.31", telnet_tls_port, "q"), "Goodbye");
    for (int call = 0; call < 4; call++) {
        const int host = call / 2;
        const char *source = text_of("127.0.0.4%d", call);
        assert_contains(talk_over_tls(text_of("%c.test", 'a' + host), source, telnet_tls_port, "q"),
                        "Goodbye");
        served_wait_log(hosts[host].served, text_of(" %s:", source));
    }
}

static const char *browse(const char *name, const char *source, const char *request) {
    return talk_over_tls(name, source, web_tls_port,
                         text_of("%s HTTP/1.1\r\nHost: %s\r\nOrigin: https://%s\r\n"
                                 "Content-Length: 0\r\nConnection: close\r\n\r\n",
                                 request, name, name));
}

TEST(the_web_works_over_tls_and_a_browser_keeps_its_host) {
    assert_contains(browse("b.test", "127.0.0.61", "GET /"), "<html");
    served_wait_log(hosts[1].served, " 127.0.0.61:");
    assert_contains(browse("a.test", "127.0.0.66", "GET /"), "HTTP/1.1 403 ");

    assert_contains(browse("any.test", "127.0.0.62", "POST /v1/session"), "; Secure\r\n");
    assert_contains(browse("any.test", "127.0.0.62", "GET /"), "<html");
    const int host = strstr(served_wait_log(hosts[1].served, ""), " 127.0.0.62:") != NULL;
    served_wait_log(hosts[host].served, " 127.0.0.62:");
    assert_lacks(served_wait_log(hosts[1 - host].served, ""), " 127.0.0.62:");
}

TEST(the_bbs_is_on_its_own_host) {
    Caller *caller = caller_dial_from("127.0.0.71", bbs_port, CALLER_TELNET);
    assert_contains(served_wait_log(hosts[1].served, " 127.0.0.71:"), ": called (bbs)");
    caller_wait(caller, "Your name");
    caller_hang_up(caller);
}

TEST(when_a_host_dies_guests_reach_the_other_and_its_machines_return) {
    site_add_user(&hosts[0], "anna", "student");
    Caller *anna = site_first_machine(&hosts[0], "anna");
    run_command(anna, "SAVE 1 LASTING");
    SITE_DO(&hosts[0], "backup", scratch_path("backup")); // which waits for the write

    site_kill(&hosts[0]);
    for (int call = 0; call < 4; call++) {
        assert_int_equal(call_as_guest(), 1);
    }
    caller_wait_closed(anna);
    caller_hang_up(anna);
    served_wait_log(proxy, "telnet_guests/a is DOWN");

    start_host(0);
    anna = site_log_in(&hosts[0], "anna");
    assert_contains(run_command(anna, "DIR LAST*"), "A: LASTING");
    caller_hang_up(anna);
    served_wait_log(proxy, "telnet_guests/a is UP");
}

TEST(a_host_that_drains_gets_no_more_guests) {
    Caller *staying = caller_dial_from("127.0.0.51", pinned_ports[1], CALLER_TELNET);
    assert_int_equal(host_of(staying), 1);
    SITE_DO(&hosts[1], "drain");
    served_wait_log(proxy, "telnet_guests/b is DOWN, reason: Layer7 wrong status, code: 503");
    for (int call = 0; call < 4; call++) {
        assert_int_equal(call_as_guest(), 0);
    }
    expect_refusal("127.0.0.52", pinned_ports[1], "about to restart");
    caller_wait(staying, "will restart");
    caller_hang_up(staying);
    served_wait_exit(hosts[1].served);
}

// Not a group's teardown, whose failure cmocka leaves out of the exit status.
TEST(the_other_host_ends_cleanly) {
    kill(proxy.process, SIGTERM);
    waitpid(proxy.process, NULL, 0);
    site_stop(&hosts[0]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(guests_are_spread_and_limits_and_logs_see_their_addresses),
        cmocka_unit_test(telnet_works_over_tls_and_a_name_picks_the_host),
        cmocka_unit_test(the_web_works_over_tls_and_a_browser_keeps_its_host),
        cmocka_unit_test(the_bbs_is_on_its_own_host),
        cmocka_unit_test(when_a_host_dies_guests_reach_the_other_and_its_machines_return),
        cmocka_unit_test(a_host_that_drains_gets_no_more_guests),
        cmocka_unit_test(the_other_host_ends_cleanly),
    };
    return cmocka_run_group_tests(tests, start_all, NULL);
}
