#include "server/net/outgoing.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct Outgoing {
    OutgoingSetup setup;
    uv_timer_t timer;
    uv_getaddrinfo_t look_up;
    uv_tcp_t socket;
    uv_connect_t request;
    unsigned users; // of those: it is freed after the last
    bool looking_up;
    bool socket_open;
    bool ended;

    Address address;
    size_t tried;
    int status; // of the last try
    char text[];
};

static void let_go(Outgoing *outgoing) {
    if (--outgoing->users == 0) {
        free(outgoing);
    }
}

static void try_next(Outgoing *outgoing);

static void on_socket_closed(uv_handle_t *socket) {
    Outgoing *outgoing = socket->data;
    if (!outgoing->ended) {
        try_next(outgoing);
    }
    let_go(outgoing);
}

static void close_socket(Outgoing *outgoing) {
    if (outgoing->socket_open) {
        outgoing->socket_open = false;
        uv_close((uv_handle_t *)&outgoing->socket, on_socket_closed);
    }
}

static void on_timer_closed(uv_handle_t *timer) {
    let_go(timer->data);
}

void outgoing_cancel(Outgoing *outgoing) {
    if (outgoing != NULL) {
        outgoing->ended = true;
        if (outgoing->looking_up) {
            uv_cancel((uv_req_t *)&outgoing->look_up);
        }
        close_socket(outgoing);
        uv_close((uv_handle_t *)&outgoing->timer, on_timer_closed);
    }
}

static void finish(Outgoing *outgoing, Connection *connection, const Error *failure) {
    outgoing_cancel(outgoing);
    outgoing->setup.on_done(outgoing->setup.context, connection, failure);
}

static void fail(Outgoing *outgoing, int status) {
    Error error;
    error_format(&error, status == UV_ETIMEDOUT ? ERROR_TIMED_OUT : ERROR_FAILED,
                 "cannot connect to %s: %s", outgoing->text, uv_strerror(status));
    finish(outgoing, NULL, &error);
}

// A connection has a handle of its own, so it gets a copy of the descriptor.
static Connection *hand_over(Outgoing *outgoing) {
    int descriptor = -1;
    uv_fileno((uv_handle_t *)&outgoing->socket, &descriptor);
    const int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    Connection *connection =
        copy >= 0 ? connection_adopt(outgoing->timer.loop, copy, NULL, NULL) : NULL;
    if (connection == NULL && copy >= 0) {
        close(copy);
    }
    return connection;
}

static void on_connected(uv_connect_t *request, int status) {
    Outgoing *outgoing = request->handle->data;
    Connection *connection = status == 0 && !outgoing->ended ? hand_over(outgoing) : NULL;
    if (connection != NULL) {
        finish(outgoing, connection, NULL);
    } else {
        outgoing->status = status != 0 ? status : UV_EMFILE;
        close_socket(outgoing);
    }
}

static void try_next(Outgoing *outgoing) {
    if (outgoing->tried == outgoing->address.count) {
        fail(outgoing, outgoing->status);
        return;
    }
    uv_tcp_init(outgoing->timer.loop, &outgoing->socket);
    outgoing->socket.data = outgoing;
    outgoing->socket_open = true;
    outgoing->users++;
    const struct sockaddr_storage *choice = &outgoing->address.choices[outgoing->tried++];
    outgoing->status = uv_tcp_connect(&outgoing->request, &outgoing->socket,
                                      (const struct sockaddr *)choice, on_connected);
    if (outgoing->status != 0) {
        close_socket(outgoing);
    }
}

static void on_looked_up(uv_getaddrinfo_t *look_up, int status, struct addrinfo *found) {
    Outgoing *outgoing = look_up->data;
    outgoing->looking_up = false;
    if (!outgoing->ended) {
        // After a failure the list is empty, so this status is the one that is told.
        outgoing->status = status;
        address_from_list(found, &outgoing->address);
        try_next(outgoing);
    }
    uv_freeaddrinfo(found);
    let_go(outgoing);
}

// libuv gives look-ups at most half of its threads, so a slow name server cannot hold up logins.
static void look_up(Outgoing *outgoing) {
    char host[NI_MAXHOST];
    const char *port;
    Error error;
    if (!address_split(outgoing->text, host, &port, &error)) {
        error_format(&error, ERROR_FAILED, "cannot connect: %s", error.text);
        finish(outgoing, NULL, &error);
        return;
    }
    const int status = uv_getaddrinfo(outgoing->timer.loop, &outgoing->look_up, on_looked_up, host,
                                      port, &ADDRESS_HINTS);
    if (status != 0) {
        fail(outgoing, status);
        return;
    }
    outgoing->looking_up = true;
    outgoing->users++;
}

static void on_limit(uv_timer_t *timer) {
    fail(timer->data, UV_ETIMEDOUT);
}

static void on_delay_over(uv_timer_t *timer) {
    Outgoing *outgoing = timer->data;
    uv_timer_start(timer, on_limit, outgoing->setup.limit_ms, 0);
    look_up(outgoing);
}

Outgoing *outgoing_start(uv_loop_t *loop, const char *address, const OutgoingSetup *setup) {
    const size_t size = strlen(address) + 1;
    Outgoing *outgoing = calloc(1, sizeof *outgoing + size);
    if (outgoing == NULL) {
        return NULL;
    }
    memcpy(outgoing->text, address, size);
    outgoing->setup = *setup;
    outgoing->users = 1;
    uv_timer_init(loop, &outgoing->timer);
    outgoing->timer.data = outgoing->look_up.data = outgoing;
    uv_timer_start(&outgoing->timer, on_delay_over, setup->delay_ms, 0);
    return outgoing;
}
