#include "protocol/proxy.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

static const char TEXT_SIGNATURE[] = "PROXY ";
static const char BINARY_SIGNATURE[] = "\r\n\r\n\0\r\nQUIT\n";

enum { LONGEST_LINE = 107 };
enum { SOURCE_HOST, DESTINATION_HOST, SOURCE_PORT, DESTINATION_PORT, WORD_COUNT };

enum { COMMAND_AT = 12, TRANSPORT_AT = 13, LENGTH_AT = 14, FIXED_SIZE = 16, TLV_HEAD_SIZE = 3 };
enum { COMMAND_LOCAL = 0x20, COMMAND_PROXY = 0x21 };
enum { FAMILY_NONE, FAMILY_IPV4, FAMILY_IPV6, FAMILY_UNIX, FAMILY_COUNT };
enum { TRANSPORT_NONE, TRANSPORT_STREAM, TRANSPORT_DATAGRAM, TRANSPORT_COUNT };

static bool malformed(const char *what, Error *error) {
    return error_set(error, ERROR_BAD_INPUT, "the PROXY header has a bad %s", what);
}

static void set_source(ProxyHeader *header, int family, const void *host, uint16_t port) {
    if (family == AF_INET) {
        struct sockaddr_in source = {.sin_family = AF_INET, .sin_port = htons(port)};
        memcpy(&source.sin_addr, host, sizeof source.sin_addr);
        memcpy(&header->source, &source, sizeof source);
    } else {
        struct sockaddr_in6 source = {.sin6_family = AF_INET6, .sin6_port = htons(port)};
        memcpy(&source.sin6_addr, host, sizeof source.sin6_addr);
        memcpy(&header->source, &source, sizeof source);
    }
}

static bool is_port(const char *text) {
    const size_t digits = strspn(text, "0123456789");
    return digits > 0 && text[digits] == '\0' && (text[0] != '0' || digits == 1) &&
           strtoul(text, NULL, 10) <= UINT16_MAX;
}

static bool read_words(char *rest, int family, ProxyHeader *header, Error *error) {
    const char *words[WORD_COUNT];
    for (size_t i = 0; i < WORD_COUNT; i++) {
        words[i] = strsep(&rest, " ");
        if (words[i] == NULL || (rest == NULL) != (i == WORD_COUNT - 1)) {
            return malformed("number of fields", error);
        }
    }
    struct in6_addr host;
    if (inet_pton(family, words[DESTINATION_HOST], &host) != 1 ||
        inet_pton(family, words[SOURCE_HOST], &host) != 1) {
        return malformed("address", error);
    }
    if (!is_port(words[SOURCE_PORT]) || !is_port(words[DESTINATION_PORT])) {
        return malformed("port", error);
    }
    set_source(header, family, &host, (uint16_t)strtoul(words[SOURCE_PORT], NULL, 10));
    return true;
}

static bool parse_text(const uint8_t *bytes, size_t size, ProxyHeader *header, Error *error) {
    const uint8_t *end = memchr(bytes, '\n', size < LONGEST_LINE ? size : LONGEST_LINE);
    if (end == NULL) {
        return size < LONGEST_LINE || malformed("length", error);
    }
    if (end[-1] != '\r' || memchr(bytes, '\0', (size_t)(end - bytes)) != NULL) {
        return malformed("line end", error);
    }
    header->size = (size_t)(end + 1 - bytes);
    char line[LONGEST_LINE] = "";
    memcpy(line, bytes, (size_t)(end - 1 - bytes));
    char *rest = line + strlen(TEXT_SIGNATURE);
    const char *protocol = strsep(&rest, " ");
    if (strcmp(protocol, "TCP4") == 0) {
        return read_words(rest, AF_INET, header, error);
    }
    if (strcmp(protocol, "TCP6") == 0) {
        return read_words(rest, AF_INET6, header, error);
    }
    return strcmp(protocol, "UNKNOWN") == 0 || malformed("protocol", error);
}

static uint16_t number_at(const uint8_t *bytes) {
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static bool read_addresses(const uint8_t *bytes, ProxyHeader *header, Error *error) {
    // Two hosts, source first, and then for IP two ports.
    static const struct {
        size_t host, all;
    } sizes[FAMILY_COUNT] = {
        [FAMILY_IPV4] = {4, 12}, [FAMILY_IPV6] = {16, 36}, [FAMILY_UNIX] = {108, 216}};
    const unsigned family = bytes[TRANSPORT_AT] >> 4;
    const unsigned transport = bytes[TRANSPORT_AT] & 0x0F;
    if (family >= FAMILY_COUNT || transport >= TRANSPORT_COUNT) {
        return malformed("protocol", error);
    }
    if (family == FAMILY_NONE) {
        return true;
    }
    size_t at = FIXED_SIZE + sizes[family].all;
    while (at + TLV_HEAD_SIZE <= header->size) {
        at += TLV_HEAD_SIZE + number_at(bytes + at + 1);
    }
    if (at != header->size) {
        return malformed("length", error);
    }
    if (family != FAMILY_UNIX && transport == TRANSPORT_STREAM) {
        const uint8_t *hosts = bytes + FIXED_SIZE;
        set_source(header, family == FAMILY_IPV4 ? AF_INET : AF_INET6, hosts,
                   number_at(hosts + 2 * sizes[family].host));
    }
    return true;
}

static bool parse_binary(const uint8_t *bytes, size_t size, ProxyHeader *header, Error *error) {
    if (size < FIXED_SIZE) {
        return true;
    }
    const uint8_t command = bytes[COMMAND_AT];
    if (command != COMMAND_LOCAL && command != COMMAND_PROXY) {
        return malformed("version or command", error);
    }
    const size_t whole = FIXED_SIZE + number_at(bytes + LENGTH_AT);
    if (whole > PROXY_LONGEST_HEADER) {
        return error_set(error, ERROR_BAD_INPUT, "the PROXY header is longer than %d bytes",
                         PROXY_LONGEST_HEADER);
    }
    if (size < whole) {
        return true;
    }
    header->size = whole;
    return command == COMMAND_LOCAL || read_addresses(bytes, header, error);
}

static bool agrees(const uint8_t *bytes, size_t size, const char *signature, size_t length) {
    return memcmp(bytes, signature, size < length ? size : length) == 0;
}

bool proxy_parse(const uint8_t *bytes, size_t size, ProxyHeader *header, Error *error) {
    *header = (ProxyHeader){0};
    if (size == 0) {
        return true;
    }
    if (agrees(bytes, size, TEXT_SIGNATURE, sizeof TEXT_SIGNATURE - 1)) {
        return parse_text(bytes, size, header, error);
    }
    if (agrees(bytes, size, BINARY_SIGNATURE, sizeof BINARY_SIGNATURE - 1)) {
        return parse_binary(bytes, size, header, error);
    }
    return error_set(error, ERROR_BAD_INPUT, "the call does not start with a PROXY header");
}
