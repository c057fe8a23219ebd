#include "server/net/listener.h"

#include "server/log.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    CALLS_PER_TURN = 32, // so that a flood of them leaves the loop to others too
    REST_MS = 100,
    COMPLAINT_EVERY_MS = 60000,
};

// libuv's own listening sockets take callers without end, and spin when descriptors run out.
typedef struct {
    uv_poll_t poll;
    int descriptor;
} Socket;

struct Listener {
    uv_timer_t rest_timer;
    uint64_t quiet_until_ms;
    Socket sockets[ADDRESS_MAX_CHOICES];
    size_t socket_count;
    size_t closed_handles;
    struct sockaddr_storage bound; // of no family until a socket listens
    ListenerCallback *on_caller;
    void *context;
};

static void on_ready(uv_poll_t *poll, int status, int events);

static void on_rested(uv_timer_t *timer) {
    Listener *listener = timer->data;
    for (size_t i = 0; i < listener->socket_count; i++) {
        uv_poll_start(&listener->sockets[i].poll, UV_READABLE, on_ready);
    }
}

// Callers wait in the kernel's queue meanwhile.
static void rest(Listener *listener, uv_poll_t *poll, int cause) {
    if (uv_now(poll->loop) >= listener->quiet_until_ms) {
        listener->quiet_until_ms = uv_now(poll->loop) + COMPLAINT_EVERY_MS;
        log_event("callers to %s must wait: %s", listener_address(listener).text,
                  uv_strerror(-cause));
    }
    uv_poll_stop(poll);
    uv_timer_start(&listener->rest_timer, on_rested, REST_MS, 0);
}

static void on_ready(uv_poll_t *poll, int status, int events) {
    (void)events;
    Listener *listener = poll->data;
    if (status != 0) {
        rest(listener, poll, -status);
    }
    for (int i = 0; i < CALLS_PER_TURN && uv_is_active((uv_handle_t *)poll); i++) {
        Arrival arrival = {.loop = poll->loop};
        socklen_t size = sizeof arrival.peer;
        arrival.descriptor = accept4(((Socket *)poll)->descriptor, (struct sockaddr *)&arrival.peer,
                                     &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (arrival.descriptor >= 0) {
            listener->on_caller(listener->context, &arrival);
        } else if (errno == EAGAIN) {
            return;
        } else if (errno != ECONNABORTED && errno != EINTR) {
            rest(listener, poll, errno);
        }
    }
}

static in_port_t *port_of(struct sockaddr_storage *address) {
    return address->ss_family == AF_INET6 ? &((struct sockaddr_in6 *)address)->sin6_port
                                          : &((struct sockaddr_in *)address)->sin_port;
}

// Fills in the port that it got.
static int bind_and_listen(int descriptor, struct sockaddr_storage *address) {
    setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (address->ss_family == AF_INET6) {
        setsockopt(descriptor, IPPROTO_IPV6, IPV6_V6ONLY, &(int){0}, sizeof(int));
    }
    socklen_t size = sizeof *address;
    const bool done = bind(descriptor, (struct sockaddr *)address, size) == 0 &&
                      listen(descriptor, SOMAXCONN) == 0 &&
                      getsockname(descriptor, (struct sockaddr *)address, &size) == 0;
    return done ? 0 : -errno;
}

static int listen_on(Listener *listener, struct sockaddr_storage *address) {
    if (listener->socket_count > 0) {
        *port_of(address) = *port_of(&listener->bound);
    }
    Socket *next = &listener->sockets[listener->socket_count];
    next->descriptor = socket(address->ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (next->descriptor < 0) {
        return -errno;
    }
    int status = bind_and_listen(next->descriptor, address);
    if (status == 0) {
        status = uv_poll_init_socket(listener->rest_timer.loop, &next->poll, next->descriptor);
    }
    if (status != 0) {
        close(next->descriptor);
        return status;
    }
    if (listener->socket_count++ == 0) {
        listener->bound = *address;
    }
    next->poll.data = listener;
    return uv_poll_start(&next->poll, UV_READABLE, on_ready);
}

// A name may stand for an address that this host lacks, as ::1 with IPv6 turned off.
static int listen_on_all(Listener *listener, Address *address) {
    int status = 0;
    for (size_t i = 0; i < address->count; i++) {
        status = listen_on(listener, &address->choices[i]);
        if (status != 0 && status != UV_EADDRNOTAVAIL && status != UV_EAFNOSUPPORT) {
            return status;
        }
    }
    return listener->socket_count == 0 ? status : 0;
}

Listener *listener_open(uv_loop_t *loop, const char *address, ListenerCallback *on_caller,
                        void *context, Error *error) {
    Address resolved;
    if (!address_resolve(address, &resolved, error)) {
        return NULL;
    }
    Listener *listener = calloc(1, sizeof *listener);
    if (listener == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    listener->on_caller = on_caller;
    listener->context = context;
    uv_timer_init(loop, &listener->rest_timer);
    listener->rest_timer.data = listener;
    const int status = listen_on_all(listener, &resolved);
    if (status != 0) {
        error_format(error, ERROR_BAD_INPUT, "cannot listen on %s: %s", address,
                     uv_strerror(status));
        listener_close(listener);
        return NULL;
    }
    return listener;
}

static void on_closed(uv_handle_t *handle) {
    Listener *listener = handle->data;
    if (listener->closed_handles++ == listener->socket_count) {
        free(listener);
    }
}

void listener_close(Listener *listener) {
    if (listener == NULL) {
        return;
    }
    for (size_t i = 0; i < listener->socket_count; i++) {
        uv_close((uv_handle_t *)&listener->sockets[i].poll, on_closed);
        close(listener->sockets[i].descriptor);
    }
    uv_close((uv_handle_t *)&listener->rest_timer, on_closed);
}

AddressText listener_address(const Listener *listener) {
    return address_format(&listener->bound);
}
