// Network addresses as users write them: HOST:PORT, where HOST is a name, an IPv4 address, or an
// IPv6 address in brackets.
#pragma once

#include "protocol/error.h"

#include <netdb.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/socket.h>

enum { ADDRESS_MAX_CHOICES = 8 };

// A name may stand for several, as localhost does for 127.0.0.1 and ::1.
typedef struct {
    struct sockaddr_storage choices[ADDRESS_MAX_CHOICES];
    size_t count; // at least 1
} Address;

typedef struct {
    char text[64];
} AddressText;

// Looking a name up may block, so this is for start-up.
bool address_resolve(const char *text, Address *address, Error *error);

// Its steps before and after getaddrinfo, for a look-up that does not block. `port` is in `text`.
extern const struct addrinfo ADDRESS_HINTS;
bool address_split(const char *text, char host[NI_MAXHOST], const char **port, Error *error);
void address_from_list(const struct addrinfo *found, Address *address);

// In the form that address_resolve reads.
AddressText address_format(const struct sockaddr_storage *address);
