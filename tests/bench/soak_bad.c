// The soak's callers who misbehave. Those that the limits per address would soon stop call from
// loopback addresses of their own.
#include "tests/bench/soak.h"

#include "tests/server/browser.h"

#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { NOISE_BYTES = 4096, FLOOD_SECONDS = 3, STALL_SECONDS = 12, REDIALS = 100 };

static Caller *dial(const SoakRound *round, const char *source, SoakPort port) {
    return caller_dial_from(source, round->soak->ports[port], CALLER_BYTES);
}

// The server may have hung up, or stopped reading.
static bool offer(const Caller *caller, const void *bytes, size_t size) {
    return send(caller->socket, bytes, size, MSG_NOSIGNAL | MSG_DONTWAIT) > 0;
}

static void reset_on_close(const Caller *caller) {
    setsockopt(caller->socket, SOL_SOCKET, SO_LINGER, &(struct linger){.l_onoff = 1},
               sizeof(struct linger));
}

// On every listener at once, for longer than the server waits.
static void stall_after(const SoakRound *round, const char *text) {
    Caller *callers[PORT_COUNT];
    for (SoakPort port = 0; port < PORT_COUNT; port++) {
        callers[port] = dial(round, "127.0.1.1", port);
        offer(callers[port], text, strlen(text));
    }
    sleep(STALL_SECONDS);
    for (SoakPort port = 0; port < PORT_COUNT; port++) {
        caller_hang_up(callers[port]);
    }
}

static void be_silent(const SoakRound *round) {
    stall_after(round, "");
}

static void send_half_a_request(const SoakRound *round) {
    stall_after(round, "GET /v1/socket HTTP/1.1\r\nHost: local");
}

static void send_garbage(const SoakRound *round) {
    uint8_t noise[NOISE_BYTES];
    random_fill(round->random, noise, sizeof noise);
    Caller *caller = dial(round, "127.0.1.2", (SoakPort)(round->number % PORT_COUNT));
    offer(caller, noise, 1 + random_below(round->random, sizeof noise));
    poll(NULL, 0, (int)random_below(round->random, 500));
    caller_hang_up(caller);
}

static void pour(Caller *caller, const void *bytes, size_t size) {
    for (const double end = wall_seconds() + FLOOD_SECONDS; wall_seconds() < end;) {
        if (!offer(caller, bytes, size)) {
            poll(NULL, 0, 50);
        }
    }
    reset_on_close(caller);
}

static void flood_keys(const SoakRound *round) {
    char keys[NOISE_BYTES];
    memset(keys, '1', sizeof keys);
    Caller *caller = dial(round, "127.0.1.3", (SoakPort)(round->number % PORT_METRICS));
    pour(caller, keys, sizeof keys);
    caller_hang_up(caller);
}

static void flood_socket(const SoakRound *round) {
    static const char ping[] = "\x81\x87\0\0\0\0do=ping";
    char pings[256][sizeof ping - 1];
    for (size_t i = 0; i < ARRAY_LENGTH(pings); i++) {
        memcpy(pings[i], ping, sizeof pings[i]);
    }
    Browser *browser = browser_open(round->soak->ports[PORT_WEB]);
    pour(browser->line, pings, sizeof pings);
    browser_close(browser);
}

static void never_read(const SoakRound *round) {
    static const char program[] = "BASIC\r1 PRINT RND(1);:GOTO 1\rRUN\r";
    Caller *caller = dial(round, "127.0.1.4", round->number % 2 == 0 ? PORT_TELNET : PORT_NATIVE);
    caller_type(caller, text_of("2" MENU "s3%s", program));
    Browser *browser = browser_open(round->soak->ports[PORT_WEB]);
    BROWSER_DO(browser, "guest&kind=1");
    browser_type(browser, program);
    sleep(STALL_SECONDS);
    browser_close(browser);
    caller_hang_up(caller);
}

static void redial(const SoakRound *round) {
    for (int call = 0; call < REDIALS; call++) {
        Caller *caller = dial(round, "127.0.1.5", (SoakPort)(call % PORT_BBS));
        offer(caller, "1", 1);
        caller_hang_up(caller);
    }
}

static void reset_in_a_transfer(const SoakRound *round) {
    Browser *browser = browser_open(round->soak->ports[PORT_WEB]);
    BROWSER_DO(browser, "guest&kind=1");
    if (round->number % 2 == 0) {
        browser_say(browser, "do=put-medium&id=7&drive=floppy2&name=half&size=655360");
        BROWSER_WAIT(browser, browser->may_send);
        browser_send(browser, true, (uint8_t[NOISE_BYTES]){0}, NOISE_BYTES);
    } else {
        browser_say(browser, "do=get-medium&id=7&drive=floppy1");
        BROWSER_WAIT(browser, browser->download.size > 0);
    }
    reset_on_close(browser->line);
    browser_close(browser);

    Caller *caller = caller_dial(round->soak->ports[PORT_TELNET], CALLER_TELNET);
    caller_type(caller, "2XMODEM R HALF\r");
    caller_wait(caller, "XMODEM R HALF\n");
    caller_read(caller, 1000);
    caller_type(caller, "\x01\x01\xFEhalf a frame");
    reset_on_close(caller);
    caller_hang_up(caller);
}

static void guess_passwords(const SoakRound *round) {
    Caller *caller = caller_dial_from(text_of("127.0.2.%u", 1 + round->number % 200),
                                      round->soak->ports[PORT_TELNET], CALLER_TELNET);
    caller_type(caller, text_of("lnobody%u\rguess%u\r", round->number % 20, round->number));
    if (round->number % 2 == 0) {
        caller_wait(caller, "Sorry");
    }
    caller_hang_up(caller);
}

const SoakRole soak_bad_roles[] = {
    {"silent", be_silent, .every_seconds = 15},
    {"half-a-request", send_half_a_request, .every_seconds = 15},
    {"garbage", send_garbage, .every_seconds = 1},
    {"key-flood", flood_keys, .every_seconds = 6},
    {"socket-flood", flood_socket, .every_seconds = 15},
    {"never-reads", never_read, .every_seconds = 15},
    {"redials", redial, .every_seconds = 5},
    {"resets", reset_in_a_transfer, .every_seconds = 5},
    {"wrong-passwords", guess_passwords, .every_seconds = 1},
    {0},
};
