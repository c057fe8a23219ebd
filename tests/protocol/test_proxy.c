// What a server reads before it knows a caller: PROXY headers, lists of networks, HTTP requests.
#include "protocol/http.h"
#include "protocol/proxy.h"
#include "server/net/address.h"
#include "server/net/networks.h"
#include "tests/support/test.h"

#include <string.h>

#define BYTES(text) text, sizeof(text) - 1
#define V2 "\r\n\r\n\0\r\nQUIT\n"
#define IPV4 "\xC0\x00\x02\x07\x0A\x00\x00\x01\x30\x39\x00\x17"
#define ZEROS "\0\0\0\0\0\0\0\0\0\0\0"
#define IPV6 "\x20\x01\x0D\xB8" ZEROS "\x07\x20\x01\x0D\xB8" ZEROS "\x01\xFF\xFF\x00\x17"

typedef struct {
    const char *bytes;
    size_t size;
    const char *outcome;
} Sample;

static const Sample good[] = {
    {BYTES("PROXY TCP4 192.0.2.7 10.0.0.1 12345 23\r\n"), "192.0.2.7:12345"},
    {BYTES("PROXY TCP6 2001:DB8::7 ::1 0 65535\r\n"), "[2001:db8::7]:0"},
    {BYTES("PROXY UNKNOWN\r\n"), "unknown"},
    {BYTES("PROXY UNKNOWN ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff "
           "ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff 65535 65535\r\n"),
     "unknown"},
    {BYTES(V2 "\x21\x11\x00\x0C" IPV4), "192.0.2.7:12345"},
    {BYTES(V2 "\x21\x11\x00\x14" IPV4 "\x04\x00\x00\xE0\x00\x02hi"), "192.0.2.7:12345"},
    {BYTES(V2 "\x21\x21\x00\x24" IPV6), "[2001:db8::7]:65535"},
    {BYTES(V2 "\x20\x00\x00\x00"), "unknown"},
    {BYTES(V2 "\x20\x11\x00\x0C" IPV4), "unknown"},
    {BYTES(V2 "\x21\x00\x00\x02xy"), "unknown"},
    {BYTES(V2 "\x21\x12\x00\x0C" IPV4), "unknown"},
};

TEST(a_header_is_read_wherever_it_is_split_and_whatever_follows) {
    for (const Sample *sample = good; sample < good + ARRAY_LENGTH(good); sample++) {
        uint8_t bytes[200];
        memset(bytes, '\n', sizeof bytes);
        memcpy(bytes, sample->bytes, sample->size);
        for (size_t size = 0; size <= sizeof bytes; size++) {
            ProxyHeader header;
            Error error;
            require_ok(proxy_parse(bytes, size, &header, &error), error);
            assert_int_equal(header.size, size < sample->size ? 0 : sample->size);
            if (header.size > 0) {
                assert_string_equal(address_format(&header.source).text, sample->outcome);
            }
        }
    }
}

TEST(a_bad_header_is_refused_with_its_cause) {
    const char *endless = text_of("PROXY UNKNOWN %0100d\r\n", 0);
    const Sample bad[] = {
        {BYTES("G"), "does not start"},
        {BYTES("\r\nx"), "does not start"},
        {BYTES("PROXY TCP5 1.1.1.1 2.2.2.2 1 2\r\n"), "protocol"},
        {BYTES("PROXY \r\n"), "protocol"},
        {BYTES("PROXY TCP4\r\n"), "number of fields"},
        {BYTES("PROXY TCP4 1.1.1.1 2.2.2.2 1 2 3\r\n"), "number of fields"},
        {BYTES("PROXY TCP4 ::1 ::1 1 2\r\n"), "address"},
        {BYTES("PROXY TCP4 1.1.1.01 2.2.2.2 1 2\r\n"), "address"},
        {BYTES("PROXY TCP4 1.1.1.1 2.2.2.2 65536 2\r\n"), "port"},
        {BYTES("PROXY TCP4 1.1.1.1 2.2.2.2 1 02\r\n"), "port"},
        {BYTES("PROXY TCP4 1.1.1.1 2.2.2.2 1 2\n"), "line end"},
        {BYTES("PROXY TCP4 1.1.1.1 2.2.2.2 1 2\0x\r\n"), "line end"},
        {endless, strlen(endless), "length"},
        {BYTES(V2 "\x11\x11\x00\x0C" IPV4), "version"},
        {BYTES(V2 "\x22\x11\x00\x0C" IPV4), "command"},
        {BYTES(V2 "\x21\x41\x00\x0C" IPV4), "protocol"},
        {BYTES(V2 "\x21\x21\x00\x0C" IPV4), "length"},
        {BYTES(V2 "\x21\x11\x00\x0F" IPV4 "\x04\x00\x01"), "length"},
        {BYTES(V2 "\x21\x11\x0F\xF1"), "longer than 4096"},
    };
    for (const Sample *sample = bad; sample < bad + ARRAY_LENGTH(bad); sample++) {
        Error error;
        assert_false(
            proxy_parse((const uint8_t *)sample->bytes, sample->size, &(ProxyHeader){0}, &error));
        assert_contains(error.text, sample->outcome);
    }
}

TEST(a_damaged_header_never_claims_more_than_has_come) {
    Random random = {1};
    int refused = 0;
    for (int round = 0; round < 20000; round++) {
        const Sample *sample = &good[random_below(&random, ARRAY_LENGTH(good))];
        uint8_t *bytes = malloc(sample->size); // exact, for the sanitizer
        require(bytes != NULL);
        memcpy(bytes, sample->bytes, sample->size);
        random_fill(&random, bytes + random_below(&random, (uint32_t)sample->size), 1);
        ProxyHeader header;
        if (proxy_parse(bytes, sample->size, &header, &(Error){0})) {
            assert_in_range(header.size, 0, sample->size);
        } else {
            refused++;
        }
        free(bytes);
    }
    assert_in_range(refused, 5000, 19000);
}

TEST(a_list_holds_exactly_its_networks) {
    static const struct {
        const char *list, *inside, *outside;
    } cases[] = {
        {"192.0.2.7", "192.0.2.7", "192.0.2.6"},
        {"192.0.2.7", "[::ffff:192.0.2.7]", "[::192.0.2.7]"},
        {"::1,10.0.0.0/9\t192.0.2.0/24", "10.127.255.255", "10.128.0.0"},
        {"::ffff:10.0.0.0/104", "10.1.2.3", "11.0.0.0"},
        {"0.0.0.0/0", "255.255.255.255", "[2001:db8::1]"},
        {"::/0", "[2001:db8::1]", "192.0.2.7"},
        {"[2001:DB8::]/33", "[2001:db8:7fff::1]", "[2001:db8:8000::]"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        Networks networks = {0};
        Address address;
        Error error;
        require_ok(networks_add(&networks, cases[i].list, &error), error);
        require_ok(address_resolve(text_of("%s:1", cases[i].inside), &address, &error), error);
        assert_true(networks_hold(&networks, address.choices));
        require_ok(address_resolve(text_of("%s:1", cases[i].outside), &address, &error), error);
        assert_false(networks_hold(&networks, address.choices));
        networks_free(&networks);
    }
}

TEST(a_request_is_settled_by_its_blank_line) {
    const char *endless = text_of("GET / HTTP/1.1\r\nX: %0*d\r\n\r\n", HTTP_LONGEST_REQUEST, 0);
    const Sample samples[] = {
        {BYTES("GET /health HTTP/1.1\r\nHost: x\r\n"), "0 "},
        {BYTES("GET /health?x=1 HTTP/1.1\r\nHost: x\r\n\r\n"), "200 /health"},
        {BYTES("HEAD /a HTTP/1.0\n\n"), "200 /a"},
        {BYTES("POST /a HTTP/1.0\r\n\r\n"), "405 /a"},
        {BYTES("GET /a\r\n\r\n"), "400 "},
        {BYTES("\x16\x03\x01\x00"), "400 "},
        {endless, strlen(endless), "431 "},
    };
    for (const Sample *sample = samples; sample < samples + ARRAY_LENGTH(samples); sample++) {
        const HttpRequestLine got =
            http_parse_request((const uint8_t *)sample->bytes, sample->size);
        assert_string_equal(text_of("%d %s", got.status, got.path), sample->outcome);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_header_is_read_wherever_it_is_split_and_whatever_follows),
        cmocka_unit_test(a_bad_header_is_refused_with_its_cause),
        cmocka_unit_test(a_damaged_header_never_claims_more_than_has_come),
        cmocka_unit_test(a_list_holds_exactly_its_networks),
        cmocka_unit_test(a_request_is_settled_by_its_blank_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
