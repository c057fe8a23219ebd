#include "server/net/networks.h"

#include <arpa/inet.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { IPV6_BITS = 128, IPV4_BITS = 32, MAPPED_BITS = IPV6_BITS - IPV4_BITS };

static const char SEPARATORS[] = ", \t\u00A0";

typedef struct {
    struct in6_addr first; // IPv4 in its mapped form
    uint32_t bits;
} Network;

static struct in6_addr mapped(const void *ipv4) {
    struct in6_addr address = {.s6_addr = {[10] = 0xFF, 0xFF}};
    memcpy(address.s6_addr + MAPPED_BITS / CHAR_BIT, ipv4, IPV4_BITS / CHAR_BIT);
    return address;
}

static bool starts_network_of(const Network *network, struct in6_addr address) {
    size_t at = network->bits / CHAR_BIT;
    for (unsigned mask = 0xFF00U >> network->bits % CHAR_BIT; at < sizeof address; mask = 0) {
        address.s6_addr[at++] &= (uint8_t)mask;
    }
    return memcmp(&address, &network->first, sizeof address) == 0;
}

// Returns how many bits an address of that form has, or 0.
static unsigned parse_host(char *host, struct in6_addr *address) {
    struct in_addr ipv4;
    if (inet_pton(AF_INET, host, &ipv4) == 1) {
        *address = mapped(&ipv4);
        return IPV4_BITS;
    }
    char *end = strchr(host, '\0');
    if (host[0] == '[' && end[-1] == ']') {
        end[-1] = '\0';
        host++;
    }
    return inet_pton(AF_INET6, host, address) == 1 ? IPV6_BITS : 0;
}

static bool parse_network(const char *text, int length, Network *network, Error *error) {
    char host[INET6_ADDRSTRLEN + sizeof "[]/128"];
    const bool fits = snprintf(host, sizeof host, "%.*s", length, text) < (int)sizeof host;
    char *prefix = host;
    strsep(&prefix, "/");
    const unsigned width = fits ? parse_host(host, &network->first) : 0;
    if (width == 0) {
        return error_set(error, ERROR_BAD_INPUT,
                         "expected an address or a network, such as 192.0.2.7, 10.0.0.0/8 or "
                         "2001:db8::/32, not '%.*s'",
                         length, text);
    }
    const size_t digits = prefix != NULL ? strspn(prefix, "0123456789") : 0;
    const unsigned long bits = prefix != NULL ? strtoul(prefix, NULL, 10) : width;
    if (prefix != NULL && (digits == 0 || prefix[digits] != '\0' || bits > width)) {
        return error_set(error, ERROR_BAD_INPUT, "%.*s: the prefix must be a number from 0 to %u",
                         length, text, width);
    }
    network->bits = (uint32_t)(IPV6_BITS - width + bits);
    // 10.1.2.3/8 may be a slip for /28, which would let in a million times too many.
    return starts_network_of(network, network->first) ||
           error_set(error, ERROR_BAD_INPUT,
                     "%.*s: the address has bits set past the prefix; give the network's first",
                     length, text);
}

bool networks_add(Networks *networks, const char *text, Error *error) {
    text += strspn(text, SEPARATORS);
    while (*text != '\0') {
        const size_t length = strcspn(text, SEPARATORS);
        Network network;
        if (!parse_network(text, (int)length, &network, error)) {
            return false;
        }
        buffer_append(&networks->items, &network, sizeof network);
        text += length + strspn(text + length, SEPARATORS);
    }
    return !networks->items.failed || error_no_memory(error);
}

void networks_free(Networks *networks) {
    buffer_free(&networks->items);
}

bool networks_empty(const Networks *networks) {
    return networks->items.size == 0;
}

bool networks_equal(const Networks *a, const Networks *b) {
    return a->items.size == b->items.size &&
           memcmp(buffer_text(&a->items), buffer_text(&b->items), a->items.size) == 0;
}

bool networks_hold(const Networks *networks, const struct sockaddr_storage *address) {
    const struct in6_addr host = address->ss_family == AF_INET6
                                     ? ((const struct sockaddr_in6 *)address)->sin6_addr
                                     : mapped(&((const struct sockaddr_in *)address)->sin_addr);
    const Network *items = (const Network *)networks->items.bytes;
    for (size_t i = 0; i < networks->items.size / sizeof *items; i++) {
        if (starts_network_of(&items[i], host) &&
            (items[i].bits >= MAPPED_BITS || !IN6_IS_ADDR_V4MAPPED(&host))) {
            return true;
        }
    }
    return false;
}
