// What we parse of a browser's or a monitor's bytes. Input: a socket message or an HTTP request; or
// the Origin, Host and Cookie headers and the server's names, with NULs between them.
#include "protocol/http.h"
#include "protocol/web_headers.h"
#include "protocol/web_request.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static void check_field(const WebRequest *request, const char *name) {
    Error error;
    const char *line = web_request_line(request, name, &error);
    if (check_outcome(line != NULL, &error)) {
        check_printable(line);
    }
    uint64_t number = 0;
    if (check_outcome(web_request_number(request, name, UINT32_MAX, &number, &error), &error)) {
        require(number == strtoull(web_request_find(request, name), NULL, 10));
        require(number <= UINT32_MAX);
    }
    require(!web_request_flag(request, name) || number == 1);
    Buffer numbers = {0};
    check_outcome(web_request_list(request, name, &numbers, &error), &error);
    buffer_free(&numbers);
}

static void read_message(Input input) {
    WebRequest request = {0};
    Error error;
    if (check_outcome(web_request_parse(&request, input.bytes, input.size, &error), &error)) {
        const char *name = buffer_text(&request.strings);
        const char *end = name + request.strings.size;
        for (int count = 0; name < end; count++) {
            const char *value = name + strlen(name) + 1;
            require(count < WEB_MOST_FIELDS && web_request_find(&request, name) == value);
            check_field(&request, name);
            name = value + strlen(value) + 1;
        }
        check_field(&request, "do");
    }
    web_request_free(&request);
}

static void read_http(Input input) {
    const HttpRequestLine whole = http_parse_request(input.bytes, input.size);
    const HttpRequestLine early = http_parse_request(input.bytes, input.size / 2);
    require(early.status == 0 || early.status == whole.status);
    require(whole.status == 0 || strlen(http_status_phrase(whole.status)) > 0);
    require(strlen(whole.path) < sizeof whole.path);
}

static void read_headers(Input input) {
    enum { ORIGIN, HOST, COOKIE, NAMES, COUNT };
    Buffer copies[COUNT];
    const char *texts[COUNT];
    for (int i = 0; i < COUNT; i++) {
        copies[i] = input_copy(input_part(&input, strnlen((const char *)input.bytes, input.size)));
        texts[i] = buffer_text(&copies[i]);
        input_byte(&input);
    }
    require(!web_host_is_known(texts[HOST], "") || web_host_is_known(texts[HOST], texts[NAMES]));
    if (web_origin_is_own(texts[ORIGIN], texts[HOST], texts[NAMES])) {
        require(web_origin_is_secure(texts[ORIGIN]) || strncmp(texts[ORIGIN], "http://", 7) == 0);
    }
    char value[16];
    if (web_cookie_find(texts[COOKIE], "p2000", value, sizeof value)) {
        require(strstr(texts[COOKIE], value) != NULL && strchr(value, ';') == NULL);
    }
    for (int i = 0; i < COUNT; i++) {
        buffer_free(&copies[i]);
    }
}

static void run(Input input) {
    read_message(input);
    read_http(input);
    read_headers(input);
}

static void seed(Seeds *seeds) {
    SEED(seeds, "do=keys&id=4294967295&keys=65%2C1114112,13&text=caf%C3%A9+au%0Alait&all=1");
    SEED(seeds, "GET /metrics?name=up HTTP/1.1\r\nHost: localhost\r\n\r\n");
    SEED(seeds, "HEAD /health HTTP/1.0\n\n");
    SEED(seeds, "https://p2000.example\0[::1]:8080\0a=b; p2000=token\0p2000.example, b.example:81");
    SEED(seeds, "http://localhost:80\0localhost:80\0p2000=\0");
}

const FuzzTarget fuzz_web = {"web", 400, 2000, seed, run};
