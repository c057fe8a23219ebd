// A client of docs/web-protocol.md on a real socket. It reads only when asked to, and its strings
// last until the program ends.
#pragma once

#include "tests/server/canvas.h"
#include "tests/server/people.h"
#include "tests/support/patience.h"

// A Site that listens for browsers too, and the port for that.
Site web_site_start(const char *settings);
int web_port(const Site *site);

typedef struct {
    int port;
    const char *cookie; // these two as NAME=VALUE, or empty
    const char *login_cookie;
    const char *visit;
    Caller *line;

    const char *hello; // the last of each type
    const char *state;
    const char *notice;
    const char *end;
    const char *answer;
    unsigned pongs;
    bool may_send;
    Canvas screen;
    Canvas wall; // for one student
    uint32_t wall_student;
    Buffer download;
    size_t bytes_received;
} Browser;

// Each returns with a state. Another tab has the cookies, and a visit of its own.
Browser *browser_open(int port);
Browser *browser_open_tab(const Browser *other);
Browser *browser_log_in(const Site *site, const char *name);
void browser_close(Browser *browser);

// The second asks for the same visit.
void browser_drop(Browser *browser);
void browser_connect(Browser *browser);

void browser_send(Browser *browser, bool binary, const void *bytes, size_t size);
void browser_say(Browser *browser, const char *text);

// Takes what arrives within a moment. Fails if it is still waited on after too long.
#define BROWSER_WAIT(browser, condition)                                                           \
    for (const Patience patience = patience_begin(); !(condition);) {                              \
        browser_read(browser, patience, #condition);                                               \
    }
void browser_read(Browser *browser, Patience patience, const char *awaited);
void browser_wait_text(Browser *browser, const char *text);
void browser_wait_state(Browser *browser, const char *part);
const char *browser_wait_end(Browser *browser);

// Returns once the server has dealt with all that was sent.
void browser_ping(Browser *browser);

// A request is what follows "do=". Each returns the answer, once its download is in too.
const char *browser_ask(Browser *browser, const char *request);
const char *browser_upload(Browser *browser, const char *request, const void *bytes, size_t size);

// These check the answer: that it is done, or has failed for this cause.
const char *assert_done(const char *answer);
void assert_failed(const char *answer, const char *cause);
#define BROWSER_DO(browser, request) assert_done(browser_ask(browser, request))

// Encodes it for a request.
void browser_type(Browser *browser, const char *text);

// The value that follows the first "NAME": in some JSON, without quotes.
const char *json_member(const char *json, const char *name);
