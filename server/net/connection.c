#include "server/net/connection.h"

#include "server/handle.h"
#include "server/net/read_rate.h"

#include <fcntl.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    CLOSING_MS = 1000,
    // A peer that has vanished is given up after five minutes of silence.
    KEEPALIVE_SECONDS = 120,
    PROBE_SECONDS = 30,
    PROBES = 6,
    // Left alone, the kernel would hold megabytes of stale screens for a peer that stops reading.
    UNSENT_BYTES = 16384,
};

struct Connection {
    uv_tcp_t socket;
    uv_timer_t timer; // gives up on the socket, or ends a pause
    uv_shutdown_t shutdown;
    const ConnectionEvents *events; // NULL once the owner has closed it
    void *context;
    Ticket *ticket; // or NULL
    unsigned writes;
    ReadRate rate;
    bool paused; // to keep to that
    bool reading;
    bool input_ended;
    bool shut_down;
};

typedef struct {
    uv_write_t request;
    Buffer bytes;
} Write;

static uv_stream_t *stream_of(Connection *connection) {
    return (uv_stream_t *)&connection->socket;
}

static int descriptor_of(const Connection *connection) {
    int descriptor = -1;
    uv_fileno((const uv_handle_t *)&connection->socket, &descriptor);
    return descriptor;
}

static void on_socket_closed(uv_handle_t *socket) {
    Connection *connection = socket->data;
    handle_close_and_free(&connection->timer);
}

static void give_up_ticket(Connection *connection) {
    ticket_release(connection->ticket);
    connection->ticket = NULL;
}

static void destroy(Connection *connection) {
    give_up_ticket(connection);
    uv_timer_stop(&connection->timer);
    if (!uv_is_closing((uv_handle_t *)&connection->socket)) {
        uv_close((uv_handle_t *)&connection->socket, on_socket_closed);
    }
}

static void lose(Connection *connection) {
    if (connection->events != NULL) {
        connection->events->on_lost(connection->context);
    } else {
        destroy(connection);
    }
}

static void on_timer(uv_timer_t *timer) {
    lose(timer->data);
}

static Connection *create(uv_loop_t *loop) {
    Connection *connection = calloc(1, sizeof *connection);
    if (connection == NULL) {
        return NULL;
    }
    uv_tcp_init(loop, &connection->socket);
    uv_timer_init(loop, &connection->timer);
    connection->socket.data = connection;
    connection->timer.data = connection;
    return connection;
}

Connection *connection_adopt(uv_loop_t *loop, int descriptor, const ConnectionEvents *events,
                             void *context) {
    Connection *connection = create(loop);
    if (connection == NULL) {
        return NULL;
    }
    if (uv_tcp_open(&connection->socket, descriptor) != 0) {
        destroy(connection);
        return NULL;
    }
    connection_set_events(connection, events, context);
    uv_tcp_nodelay(&connection->socket, 1);
    uv_tcp_keepalive(&connection->socket, 1, KEEPALIVE_SECONDS);
    setsockopt(descriptor, IPPROTO_TCP, TCP_KEEPINTVL, &(int){PROBE_SECONDS}, sizeof(int));
    setsockopt(descriptor, IPPROTO_TCP, TCP_KEEPCNT, &(int){PROBES}, sizeof(int));
    setsockopt(descriptor, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &(int){UNSENT_BYTES}, sizeof(int));
    return connection;
}

Connection *connection_accept(const Arrival *arrival, const ConnectionEvents *events,
                              void *context) {
    Connection *connection = connection_adopt(arrival->loop, arrival->descriptor, events, context);
    if (connection == NULL) {
        close(arrival->descriptor);
    }
    return connection;
}

void connection_set_events(Connection *connection, const ConnectionEvents *events, void *context) {
    connection->events = events;
    connection->context = context;
}

void connection_hold(Connection *connection, Ticket *ticket) {
    connection->ticket = ticket;
}

int connection_detach(Connection *connection, Ticket **ticket) {
    const int descriptor = fcntl(descriptor_of(connection), F_DUPFD_CLOEXEC, 0);
    *ticket = NULL;
    if (descriptor >= 0) {
        *ticket = connection->ticket;
        connection->ticket = NULL;
    }
    destroy(connection);
    return descriptor;
}

static void on_allocate(uv_handle_t *socket, size_t suggested, uv_buf_t *space) {
    (void)socket;
    (void)suggested;
    static _Thread_local char bytes[CONNECTION_READ_SIZE]; // each read is used up before the next
    *space = uv_buf_init(bytes, sizeof bytes);
}

static void destroy_if_both_ended(Connection *connection) {
    if (connection->input_ended && connection->shut_down) {
        destroy(connection);
    }
}

static void on_read(uv_stream_t *socket, ssize_t size, const uv_buf_t *space);

static void update_reading(Connection *connection) {
    if (connection->reading && !connection->paused) {
        uv_read_start(stream_of(connection), on_allocate, on_read);
    } else {
        uv_read_stop(stream_of(connection));
    }
}

static void end_pause(uv_timer_t *timer) {
    Connection *connection = timer->data;
    connection->paused = false;
    update_reading(connection);
}

static void hold_to_rate(Connection *connection, size_t size) {
    const uint64_t pause_ms =
        read_rate_charge(&connection->rate, size, uv_now(connection->timer.loop));
    if (pause_ms > 0 && !uv_is_active((uv_handle_t *)&connection->timer)) {
        connection->paused = true;
        update_reading(connection);
        uv_timer_start(&connection->timer, end_pause, pause_ms, 0);
    }
}

static void on_read(uv_stream_t *socket, ssize_t size, const uv_buf_t *space) {
    Connection *connection = socket->data;
    if (size == UV_EOF) {
        connection->input_ended = true;
        if (connection->events != NULL) {
            connection->events->on_input_ended(connection->context);
        }
        destroy_if_both_ended(connection);
    } else if (size < 0) {
        lose(connection);
    } else if (size > 0 && connection->events != NULL) {
        if (connection->ticket != NULL) {
            hold_to_rate(connection, (size_t)size);
        }
        connection->events->on_bytes(connection->context, (uint8_t *)space->base, (size_t)size);
    }
}

void connection_set_reading(Connection *connection, bool reading) {
    if (reading == connection->reading || connection->input_ended) {
        return;
    }
    connection->reading = reading;
    update_reading(connection);
}

static void on_written(uv_write_t *request, int status) {
    Connection *connection = request->handle->data;
    Write *write = request->data;
    buffer_free(&write->bytes);
    free(write);
    connection->writes--;
    if (status != 0) {
        lose(connection);
    } else if (connection->writes == 0 && connection->events != NULL) {
        connection->events->on_drained(connection->context);
    }
}

static uv_buf_t span_of(const Buffer *bytes) {
    return uv_buf_init((char *)bytes->bytes, (unsigned)bytes->size);
}

// Sends what the kernel takes now, and queues the rest.
static bool send_bytes(Connection *connection, Buffer *bytes) {
    uv_buf_t span = span_of(bytes);
    const int sent = uv_try_write(stream_of(connection), &span, 1);
    if (sent < 0 && sent != UV_EAGAIN) {
        return false;
    }
    buffer_consume(bytes, sent < 0 ? 0 : (size_t)sent);
    if (bytes->size == 0) {
        return true;
    }
    Write *write = malloc(sizeof *write);
    span = span_of(bytes);
    if (write == NULL ||
        uv_write(&write->request, stream_of(connection), &span, 1, on_written) != 0) {
        free(write);
        return false;
    }
    write->request.data = write;
    write->bytes = *bytes;
    *bytes = (Buffer){0};
    connection->writes++;
    return true;
}

void connection_write(Connection *connection, Buffer *bytes) {
    if (bytes->failed || (bytes->size > 0 && !send_bytes(connection, bytes))) {
        uv_timer_start(&connection->timer, on_timer, 0, 0);
    }
    buffer_free(bytes);
}

bool connection_busy(const Connection *connection) {
    return connection->writes > 0;
}

bool connection_broken(const Connection *connection) {
    struct pollfd socket = {.fd = descriptor_of(connection)};
    return poll(&socket, 1, 0) > 0; // errors and hang-ups are reported unasked
}

static void on_shut_down(uv_shutdown_t *request, int status) {
    Connection *connection = request->handle->data;
    connection->shut_down = true;
    if (status != 0) {
        destroy(connection);
    }
    destroy_if_both_ended(connection);
}

void connection_close(Connection *connection) {
    connection->events = NULL;
    give_up_ticket(connection);
    if (uv_shutdown(&connection->shutdown, stream_of(connection), on_shut_down) != 0) {
        destroy(connection);
        return;
    }
    // Closing with input unread would reset the connection, and the peer might lose our last words.
    if (!connection->input_ended) {
        connection->reading = true;
        end_pause(&connection->timer);
    }
    uv_timer_start(&connection->timer, on_timer, CLOSING_MS, 0);
}

static struct sockaddr_storage peer_of(const Connection *connection) {
    if (connection->ticket != NULL) {
        return connection->ticket->peer;
    }
    struct sockaddr_storage peer = {0};
    int size = sizeof peer;
    uv_tcp_getpeername(&connection->socket, (struct sockaddr *)&peer, &size);
    return peer;
}

AddressText connection_peer(const Connection *connection) {
    const struct sockaddr_storage peer = peer_of(connection);
    return address_format(&peer);
}

Origin connection_origin(const Connection *connection) {
    const struct sockaddr_storage peer = peer_of(connection);
    return origin_of(&peer);
}
