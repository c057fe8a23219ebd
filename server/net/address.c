#include "server/net/address.h"

#include <netdb.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HIGHEST_PORT = 65535 };

const struct addrinfo ADDRESS_HINTS = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};

bool address_split(const char *text, char host[NI_MAXHOST], const char **port, Error *error) {
    const char *colon = strrchr(text, ':');
    const char *start = text;
    size_t length = colon == NULL ? 0 : (size_t)(colon - text);
    if (length >= 2 && text[0] == '[' && colon[-1] == ']') {
        start++;
        length -= 2;
    } else if (memchr(text, ':', length) != NULL) {
        length = 0;
    }
    if (length == 0 || length >= NI_MAXHOST) {
        return error_set(error, ERROR_BAD_INPUT,
                         "expected HOST:PORT, such as 127.0.0.1:2323 or [::1]:2323, not '%s'",
                         text);
    }
    memcpy(host, start, length);
    host[length] = '\0';
    *port = colon + 1;
    const size_t digits = strspn(*port, "0123456789");
    if (digits == 0 || (*port)[digits] != '\0' || strtoul(*port, NULL, 10) > HIGHEST_PORT) {
        return error_set(error, ERROR_BAD_INPUT, "%s: the port must be a number from 0 to %d", text,
                         HIGHEST_PORT);
    }
    return true;
}

static void add_choice(Address *address, const struct addrinfo *found) {
    for (size_t i = 0; i < address->count; i++) {
        if (memcmp(&address->choices[i], found->ai_addr, found->ai_addrlen) == 0) {
            return;
        }
    }
    if (address->count < ADDRESS_MAX_CHOICES) {
        memcpy(&address->choices[address->count++], found->ai_addr, found->ai_addrlen);
    }
}

void address_from_list(const struct addrinfo *found, Address *address) {
    *address = (Address){0};
    for (; found != NULL; found = found->ai_next) {
        add_choice(address, found);
    }
}

bool address_resolve(const char *text, Address *address, Error *error) {
    char host[NI_MAXHOST];
    const char *port;
    if (!address_split(text, host, &port, error)) {
        return false;
    }
    struct addrinfo *found;
    const int failure = getaddrinfo(host, port, &ADDRESS_HINTS, &found);
    if (failure != 0) {
        return error_set(error, ERROR_BAD_INPUT, "%s: cannot find the host: %s", text,
                         gai_strerror(failure));
    }
    address_from_list(found, address);
    freeaddrinfo(found);
    return true;
}

AddressText address_format(const struct sockaddr_storage *address) {
    AddressText result = {"unknown"};
    char host[INET6_ADDRSTRLEN + 8];
    char port[6];
    if (getnameinfo((const struct sockaddr *)address, sizeof *address, host, sizeof host, port,
                    sizeof port, NI_NUMERICHOST | NI_NUMERICSERV) == 0) {
        snprintf(result.text, sizeof result.text,
                 address->ss_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host, port);
    }
    return result;
}
