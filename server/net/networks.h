// Lists of networks as users write them: "192.0.2.7, 10.0.0.0/8 2001:db8::/32". An IPv4 address and
// its mapped form, ::ffff:192.0.2.7, are the same; no wider IPv6 network holds either.
#pragma once

#include "protocol/buffer.h"
#include "protocol/error.h"

#include <sys/socket.h>

// Zeroed, it is empty.
typedef struct {
    Buffer items;
} Networks;

// It looks up no names.
bool networks_add(Networks *networks, const char *text, Error *error);
void networks_free(Networks *networks);

bool networks_empty(const Networks *networks);
bool networks_equal(const Networks *a, const Networks *b);
bool networks_hold(const Networks *networks, const struct sockaddr_storage *address);
