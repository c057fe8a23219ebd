#include "protocol/json_writer.h"
#include "protocol/web_headers.h"
#include "protocol/web_request.h"
#include "tests/support/test.h"

#include <string.h>

static bool parse(WebRequest *request, const char *text, Error *error) {
    return web_request_parse(request, (const uint8_t *)text, strlen(text), error);
}

TEST(fields_are_read_as_a_browser_writes_them) {
    WebRequest request;
    Error error;
    uint64_t number;
    Buffer list = {0};
    require_ok(parse(&request, "a=x+%C3%a9%26%3D&n=12&l=1,0%2C4294967295&e=&c=%0A&on=1", &error),
               error);
    assert_string_equal(web_request_line(&request, "a", &error), "x é&=");
    assert_true(web_request_number(&request, "n", 12, &number, &error) && number == 12);
    assert_false(web_request_number(&request, "n", 11, &number, &error));
    assert_false(web_request_number(&request, "e", 11, &number, &error));
    assert_true(web_request_list(&request, "l", &list, &error));
    assert_true(web_request_list(&request, "e", &list, &error));
    assert_int_equal(list.size, 3 * sizeof(uint32_t));
    assert_memory_equal(list.bytes, ((uint32_t[]){1, 0, UINT32_MAX}), list.size);
    assert_false(web_request_list(&request, "a", &list, &error));
    assert_null(web_request_line(&request, "c", &error));
    assert_true(web_request_flag(&request, "on") && !web_request_flag(&request, "n"));
    buffer_free(&list);
    web_request_free(&request);
}

TEST(broken_requests_are_refused) {
    static const char *const cases[][2] = {
        {"a=%4", "hex digits"},
        {"a=%zz", "hex digits"},
        {"a=%00", "not UTF-8"},
        {"a=%C3", "not UTF-8"},
        {"a=1&&b=2", "lacks its ="},
        {"a=1&%61=2", "comes twice"},
        {"a=&b=&c=&d=&e=&f=&g=&h=&i=&j=&k=&l=&m=&n=&o=&p=&q=", "16 fields at most"}};
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        WebRequest request;
        Error error;
        assert_false(parse(&request, cases[i][0], &error));
        assert_contains(error.text, cases[i][1]);
        web_request_free(&request);
    }
}

TEST(what_is_read_from_noise_can_be_written_and_read_again) {
    static const char alphabet[] = "aa==&%%0419C3,+\xC3\xA9";
    Random random = {8};
    size_t accepted = 0;
    for (int round = 0; round < 50000; round++) {
        char text[16] = "a=";
        for (size_t i = 2 * random_below(&random, 2), n = random_below(&random, 16); i < n; i++) {
            text[i] = alphabet[random_below(&random, sizeof alphabet - 1)];
        }
        WebRequest request;
        Error error;
        const char *value = parse(&request, text, &error) ? web_request_find(&request, "a") : NULL;
        if (value != NULL) {
            Buffer written = {0};
            WebRequest again;
            buffer_append_text(&written, "a=");
            for (const char *at = value; *at != '\0'; at++) {
                buffer_printf(&written, "%%%02x", (uint8_t)*at);
            }
            require_ok(parse(&again, buffer_text(&written), &error), error);
            assert_string_equal(web_request_find(&again, "a"), value);
            web_request_free(&again);
            buffer_free(&written);
            accepted++;
        }
        web_request_free(&request);
    }
    assert_true(accepted > 1000);
}

TEST(only_addresses_and_own_names_are_known_hosts) {
    static const char names[] = "one.example,two.example:8443  three";
    static const char *const known[] = {"localhost",  "LocalHost:80",  "192.0.2.7:1", "[::1]",
                                        "[::1]:2380", "one.example:5", "two.example", "three"};
    static const char *const unknown[] = {"",     ":80",          "localhost.example", "one",
                                          "[::1", "[localhost]:", "127.0.0.1.example", "::1"};
    for (size_t i = 0; i < ARRAY_LENGTH(known); i++) {
        assert_true(web_host_is_known(known[i], names));
        assert_false(web_host_is_known(unknown[i], names));
    }
    assert_true(web_origin_is_own("https://two.example:8443", "127.0.0.1", names));
    assert_false(web_origin_is_own("https://two.example", "127.0.0.1", names));
    assert_false(web_origin_is_own("http://localhost:81", "localhost:80", names));
    assert_false(web_origin_is_own("ftp://three", "three", names));
}

TEST(a_cookie_is_found_by_its_whole_name) {
    char value[4];
    assert_true(web_cookie_find("xa=1; ab=2;a=abc; a=4", "a", value, sizeof value));
    assert_string_equal(value, "abc");
    assert_false(web_cookie_find("a=abcd; a", "a", value, sizeof value));
}

TEST(any_text_stays_a_json_string) {
    Buffer json = {0};
    json_open(&json, NULL, '[');
    json_text(&json, NULL, "\"\\\n\xFF{");
    json_open(&json, NULL, '{');
    json_null(&json, "a");
    json_integer(&json, "b", -1);
    json_close(&json, '}');
    json_close(&json, ']');
    assert_string_equal(buffer_text(&json), "[\"\\\"\\\\??{\",{\"a\":null,\"b\":-1}]");
    buffer_free(&json);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_are_read_as_a_browser_writes_them),
        cmocka_unit_test(broken_requests_are_refused),
        cmocka_unit_test(what_is_read_from_noise_can_be_written_and_read_again),
        cmocka_unit_test(only_addresses_and_own_names_are_known_hosts),
        cmocka_unit_test(a_cookie_is_found_by_its_whole_name),
        cmocka_unit_test(any_text_stays_a_json_string),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
