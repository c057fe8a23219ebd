#include "tests/server/browser.h"

#include "protocol/web_record.h"
#include "protocol/web_request.h"
#include "tests/support/test.h"

#include <string.h>

enum { FINAL = 0x80, MASKED = 0x80, TEXT = 1, BINARY = 2, TWO_BYTES = 126, EIGHT_BYTES = 127 };

Site web_site_start(const char *settings) {
    return site_start(text_of("[listeners]\nweb = 127.0.0.1:0\n%s", settings));
}

int web_port(const Site *site) {
    return served_port(site->served, "web");
}

const char *json_member(const char *json, const char *name) {
    assert_contains(json, text_of("\"%s\":", name));
    const char *at = strstr(json, text_of("\"%s\":", name)) + strlen(name) + 3;
    const bool quoted = *at == '"';
    return text_of("%.*s", (int)strcspn(at + quoted, quoted ? "\"" : ",}]"), at + quoted);
}

static const char *headers_of(const Browser *browser) {
    return text_of("?visit=%s HTTP/1.1\r\nHost: localhost\r\nOrigin: http://localhost\r\n"
                   "Cookie: %s; %s\r\n",
                   browser->visit, browser->cookie, browser->login_cookie);
}

static void keep_cookie(const char *response, const char *name, const char **cookie) {
    const char *at = strstr(response, name);
    if (at != NULL) {
        *cookie = text_of("%.*s", (int)strcspn(at, ";"), at);
    }
}

static void fetch_cookies(Browser *browser) {
    const char *response = http_exchange(
        browser->port, text_of("POST /v1/session%sContent-Length: 0\r\n\r\n", headers_of(browser)));
    assert_contains(response, "HTTP/1.1 204");
    keep_cookie(response, "p2000-browser=", &browser->cookie);
    keep_cookie(response, "p2000-login=", &browser->login_cookie);
}

static void take_text(Browser *browser, const char *message) {
    const char *type = json_member(message, "type");
    const struct {
        const char *type;
        const char **kept;
    } places[] = {{"hello", &browser->hello},   {"state", &browser->state},
                  {"notice", &browser->notice}, {"end", &browser->end},
                  {"done", &browser->answer},   {"failed", &browser->answer}};
    for (size_t i = 0; i < ARRAY_LENGTH(places); i++) {
        if (strcmp(type, places[i].type) == 0) {
            *places[i].kept = message;
        }
    }
    browser->pongs += strcmp(type, "pong") == 0;
    browser->may_send |= strcmp(type, "send") == 0;
    if (strcmp(type, "hello") == 0) {
        browser->visit = json_member(message, "visit");
    } else if (strcmp(type, "cookie") == 0) {
        fetch_cookies(browser);
    }
}

static void take_binary(Browser *browser, const uint8_t *bytes, size_t size) {
    if (bytes[0] == WEB_BINARY_DOWNLOAD) {
        buffer_append(&browser->download, bytes + 1, size - 1);
        return;
    }
    uint32_t screen;
    memcpy(&screen, bytes + 1, sizeof screen);
    if (screen == 0 || screen == browser->wall_student) {
        canvas_take(screen == 0 ? &browser->screen : &browser->wall, bytes + 1 + sizeof screen,
                    size - 1 - sizeof screen);
    }
}

static bool take_frame(Browser *browser) {
    Buffer *received = &browser->line->received;
    const uint8_t *bytes = received->bytes;
    if (received->size < 2) {
        return false;
    }
    const size_t header = 2 + (bytes[1] == TWO_BYTES ? 2 : 0) + (bytes[1] == EIGHT_BYTES ? 8 : 0);
    size_t size = header == 2 ? bytes[1] : 0;
    for (size_t at = 2; at < header && at < received->size; at++) {
        size = size << 8 | bytes[at];
    }
    if (received->size < header + size) {
        return false;
    }
    if (bytes[0] == (FINAL | TEXT)) {
        take_text(browser, text_of("%.*s", (int)size, bytes + header));
    } else if (bytes[0] == (FINAL | BINARY)) {
        take_binary(browser, bytes + header, size);
    }
    browser->bytes_received += header + size;
    buffer_consume(received, header + size);
    return true;
}

void browser_read(Browser *browser, Patience patience, const char *awaited) {
    if (take_frame(browser)) {
        return;
    }
    if (!patience_left(patience) || browser->line->closed) {
        for (size_t row = 0; row < browser->screen.format.rows; row++) {
            print_error("%s\n", browser->screen.rows[row]);
        }
        fail_msg("waited in vain for %s\n%s\n%s\n%s", awaited, browser->state, browser->notice,
                 browser->end);
    }
    caller_read(browser->line, 20);
}

void browser_connect(Browser *browser) {
    browser->state = browser->notice = browser->end = "";
    browser->line = caller_dial(browser->port, CALLER_BYTES);
    caller_type(browser->line,
                text_of("GET /v1/socket%sUpgrade: websocket\r\nConnection: Upgrade\r\n"
                        "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n"
                        "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Protocol: p2000.v1\r\n\r\n",
                        headers_of(browser)));
    caller_wait_received(browser->line, "\r\n\r\n", 4);
    const char *response = buffer_text(&browser->line->received);
    assert_contains(response, "HTTP/1.1 101");
    buffer_consume(&browser->line->received, (size_t)(strstr(response, "\r\n\r\n") + 4 - response));
    BROWSER_WAIT(browser, browser->state[0] != '\0');
}

static Browser *open_with(int port, const char *cookie, const char *login_cookie) {
    Browser *browser = calloc(1, sizeof *browser);
    require(browser != NULL);
    browser->port = port;
    browser->cookie = cookie;
    browser->login_cookie = login_cookie;
    browser->visit = "";
    fetch_cookies(browser);
    browser_connect(browser);
    return browser;
}

Browser *browser_open(int port) {
    return open_with(port, "", "");
}

Browser *browser_open_tab(const Browser *other) {
    return open_with(other->port, other->cookie, other->login_cookie);
}

Browser *browser_log_in(const Site *site, const char *name) {
    Browser *browser = browser_open(web_port(site));
    BROWSER_DO(browser, text_of("login&name=%s&password=%s", name, password_of(name)));
    return browser;
}

void browser_drop(Browser *browser) {
    if (browser->line != NULL) {
        caller_hang_up(browser->line);
        browser->line = NULL;
    }
}

void browser_close(Browser *browser) {
    browser_drop(browser);
    canvas_free(&browser->screen);
    canvas_free(&browser->wall);
    buffer_free(&browser->download);
    free(browser);
}

// The mask is zero, which leaves the bytes as they are.
void browser_send(Browser *browser, bool binary, const void *bytes, size_t size) {
    Buffer frame = {0};
    const size_t long_form = size > UINT16_MAX ? 8 : 2;
    buffer_append_byte(&frame, FINAL | (binary ? BINARY : TEXT));
    if (size < TWO_BYTES) {
        buffer_append_byte(&frame, (uint8_t)(MASKED | size));
    } else {
        buffer_append_byte(&frame, MASKED | (long_form == 2 ? TWO_BYTES : EIGHT_BYTES));
        for (size_t place = long_form; place-- > 0;) {
            buffer_append_byte(&frame, (uint8_t)(size >> 8 * place));
        }
    }
    buffer_append(&frame, (uint8_t[4]){0}, 4);
    buffer_append(&frame, bytes, size);
    caller_send(browser->line, frame.bytes, frame.size);
    buffer_free(&frame);
}

void browser_say(Browser *browser, const char *text) {
    browser_send(browser, false, text, strlen(text));
}

void browser_wait_text(Browser *browser, const char *text) {
    for (const Patience patience = patience_begin(); !canvas_has_text(&browser->screen, text);) {
        browser_read(browser, patience, text);
    }
}

void browser_wait_state(Browser *browser, const char *part) {
    for (const Patience patience = patience_begin(); strstr(browser->state, part) == NULL;) {
        browser_read(browser, patience, part);
    }
}

const char *browser_wait_end(Browser *browser) {
    BROWSER_WAIT(browser, browser->end[0] != '\0');
    caller_wait_closed(browser->line);
    return browser->end;
}

void browser_ping(Browser *browser) {
    const unsigned earlier = browser->pongs;
    browser_say(browser, "do=ping");
    BROWSER_WAIT(browser, browser->pongs > earlier);
}

static void begin_request(Browser *browser, const char *request) {
    browser->answer = NULL;
    browser->may_send = false;
    buffer_free(&browser->download);
    browser_say(browser, text_of("id=7&do=%s", request));
}

static const char *wait_for_answer(Browser *browser) {
    BROWSER_WAIT(browser, browser->answer != NULL);
    size_t size = 0;
    const char *at = strstr(browser->answer, "\"download\":");
    for (; at != NULL && (at = strstr(at, "\"size\":")) != NULL; at++) {
        size += strtoul(json_member(at, "size"), NULL, 10);
    }
    BROWSER_WAIT(browser, browser->download.size == size);
    return browser->answer;
}

const char *browser_ask(Browser *browser, const char *request) {
    begin_request(browser, request);
    return wait_for_answer(browser);
}

const char *browser_upload(Browser *browser, const char *request, const void *bytes, size_t size) {
    begin_request(browser, text_of("%s&size=%zu", request, size));
    BROWSER_WAIT(browser, browser->may_send || browser->answer != NULL);
    for (size_t at = 0; browser->may_send && at < size; at += WEB_MOST_MESSAGE_BYTES) {
        browser_send(browser, true, (const uint8_t *)bytes + at,
                     size - at < WEB_MOST_MESSAGE_BYTES ? size - at : WEB_MOST_MESSAGE_BYTES);
    }
    return wait_for_answer(browser);
}

const char *assert_done(const char *answer) {
    assert_contains(answer, "{\"type\":\"done\",\"id\":7");
    return answer;
}

void assert_failed(const char *answer, const char *cause) {
    assert_contains(answer, "{\"type\":\"failed\",\"id\":7");
    assert_contains(answer, cause);
}

void browser_type(Browser *browser, const char *text) {
    Buffer request = {0};
    buffer_append_text(&request, "do=text&text=");
    for (; *text != '\0'; text++) {
        buffer_printf(&request, "%%%02X", (uint8_t)*text);
    }
    browser_send(browser, false, request.bytes, request.size);
    buffer_free(&request);
}
