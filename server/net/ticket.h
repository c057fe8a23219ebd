// A caller's place under the limits. Its connection holds it, until that is closed or detached.
#pragma once

#include <stddef.h>
#include <sys/socket.h>

typedef struct Ticket {
    struct sockaddr_storage peer; // the caller's true address
    void (*release)(struct Ticket *ticket);
} Ticket;

// Frees it. Takes NULL too.
static inline void ticket_release(Ticket *ticket) {
    if (ticket != NULL) {
        ticket->release(ticket);
    }
}
