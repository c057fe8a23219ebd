// The header with which a proxy says whose connection it passes on: versions 1 and 2 of HAProxy's
// "The PROXY protocol". Extensions (TLVs) must be well formed, and are then skipped; so is the
// optional checksum, which is one of them.
#pragma once

#include "protocol/error.h"

#include <stddef.h>
#include <stdint.h>
#include <sys/socket.h>

enum { PROXY_LONGEST_HEADER = 4096 };

typedef struct {
    size_t size; // 0 while more bytes are needed
    // AF_UNSPEC if the proxy calls for itself, or for someone without a TCP address.
    struct sockaddr_storage source;
} ProxyHeader;

// Reads the header at the start of what has arrived so far. PROXY_LONGEST_HEADER bytes always
// settle it.
bool proxy_parse(const uint8_t *bytes, size_t size, ProxyHeader *header, Error *error);
