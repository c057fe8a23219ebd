#include "server/net/outgoing.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct Outgoing {
    OutgoingSetup setup;
    uv_timer_t timer;
    uv_work_t look_up;
    uv_tcp_t socket;
    uv_connect_t request;
    unsigned users; // of those: it is freed after the last
    bool socket_open;
    bool ended;

    bool found; // these three are the look-up's until it is done
    Error error;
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

static void look_up(uv_work_t *work) {
    Outgoing *outgoing = work->data;
    outgoing->found = address_resolve(outgoing->text, &outgoing->address, &outgoing->error);
}

static void on_looked_up(uv_work_t *work, int status) {
    (void)status;
    Outgoing *outgoing = work->data;
    if (!outgoing->ended && outgoing->found) {
        try_next(outgoing);
    } else if (!outgoing->ended) {
        error_format(&outgoing->error, ERROR_FAILED, "cannot connect: %s", outgoing->error.text);
        finish(outgoing, NULL, &outgoing->error);
    }
    let_go(outgoing);
}

static void on_limit(uv_timer_t *timer) {
    fail(timer->data, UV_ETIMEDOUT);
}

static void on_delay_over(uv_timer_t *timer) {
    Outgoing *outgoing = timer->data;
    uv_timer_start(timer, on_limit, outgoing->setup.limit_ms, 0);
    outgoing->users++;
    uv_queue_work(timer->loop, &outgoing->look_up, look_up, on_looked_up);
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
