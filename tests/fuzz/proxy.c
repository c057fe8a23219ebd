// The PROXY header. Input: where the bytes are cut off for a first look, then the bytes.
#include "protocol/proxy.h"
#include "server/net/address.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

#define SIGNATURE "\r\n\r\n\0\r\nQUIT\n"

static bool parse(Input input, size_t size, ProxyHeader *header) {
    Buffer bytes = input_copy(input_part(&input, size));
    Error error;
    const bool accepted =
        check_outcome(proxy_parse(bytes.bytes, bytes.size, header, &error), &error);
    require(!accepted || header->size <= bytes.size);
    buffer_free(&bytes);
    return accepted;
}

static void run(Input input) {
    const uint16_t cut = input_word(&input);
    ProxyHeader whole;
    ProxyHeader early;
    Error error;
    const bool accepted = proxy_parse(input.bytes, input.size, &whole, &error);
    // More bytes never change what fewer have settled.
    if (!parse(input, cut, &early)) {
        require(!accepted);
    } else if (early.size > 0) {
        require(accepted && whole.size == early.size);
        assert_string_equal(address_format(&whole.source).text, address_format(&early.source).text);
    }
    if (check_outcome(accepted, &error)) {
        require(whole.size > 0 || input.size < PROXY_LONGEST_HEADER);
        require(whole.size == 0 || (parse(input, whole.size - 1, &early) && early.size == 0));
    }
}

static void seed(Seeds *seeds) {
    SEED(seeds, "\x20\0PROXY TCP4 192.0.2.7 192.0.2.1 40000 23\r\nDIR");
    SEED(seeds, "\x40\0PROXY TCP6 2001:db8::7 ::ffff:192.0.2.1 65535 23\r\n");
    SEED(seeds, "\7\0PROXY UNKNOWN whatever\r\n");
    SEED(seeds, "\x10\0" SIGNATURE "\x21\x11\0\x11\xC0\0\2\7\xC0\0\2\1\x9C\x40\0\x17\4\0\2ab");
    SEED(seeds, "\x40\0" SIGNATURE "\x21\x21\0\x24sixteen bytes...and sixteen more\x9C\x40\0\x17");
    SEED(seeds, "\0\0" SIGNATURE "\x20\0\0\0");
}

const FuzzTarget fuzz_proxy = {"proxy", PROXY_LONGEST_HEADER + 16, 3000, seed, run};
