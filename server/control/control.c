#include "server/control/control.h"

#include "server/control/verb.h"
#include "server/handle.h"
#include "server/store/folder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_CLIENTS = 256,
    READ_SIZE = 64 << 10,
    PATIENCE_MS = 30000, // for a client to send its request, and again to take the reply
    CLOSING_MS = 1000,
};

struct Control {
    uv_pipe_t socket;
    const Services *services;
    int folder;
    LIST_HEAD(, Client) clients;
    size_t count;
    bool caller_waits;
    bool closing;
};

typedef enum { RECEIVING, WORKING, REPLYING, CLOSING } ClientStage;

typedef struct Client {
    Order order;
    Control *control;
    LIST_ENTRY(Client) link;
    ClientStage stage;
    uv_pipe_t socket;
    uv_timer_t timer;
    uv_write_t write;
    Buffer bytes; // of the request, and then of the reply
} Client;

static void take_caller(Control *control);

static void on_timer_closed(uv_handle_t *timer) {
    Client *client = timer->data;
    Control *control = client->control;
    LIST_REMOVE(client, link);
    control->count--;
    buffer_free(&client->bytes);
    free(client);
    take_caller(control);
}

static void on_socket_closed(uv_handle_t *socket) {
    Client *client = socket->data;
    uv_close((uv_handle_t *)&client->timer, on_timer_closed);
}

static void hang_up(Client *client) {
    if (client->stage != CLOSING) {
        client->stage = CLOSING;
        uv_close((uv_handle_t *)&client->socket, on_socket_closed);
    }
}

static void on_timeout(uv_timer_t *timer) {
    hang_up(timer->data);
}

static void on_written(uv_write_t *write, int status) {
    (void)status;
    hang_up(write->handle->data);
}

static void add_failure(ControlMessage *reply, const Error *failure) {
    const char status[] = {(char)('0' + failure->kind), '\0'};
    control_message_add_text(reply, FIELD_FAILURE, status, failure->text);
}

static void encode_reply(Order *order, const Error *failure, Buffer *bytes) {
    control_message_add(&order->reply, FIELD_OUTPUT, "", buffer_text(&order->output),
                        order->output.size);
    order->reply.failed = order->reply.failed || order->output.failed;
    if (failure != NULL) {
        add_failure(&order->reply, failure);
    }
    Error error;
    if (!control_message_encode(&order->reply, bytes, &error)) {
        buffer_free(bytes);
        control_message_free(&order->reply);
        add_failure(&order->reply, &error);
        control_message_encode(&order->reply, bytes, &error);
    }
}

void order_finish(void *order, const Error *failure) {
    Client *client = order;
    buffer_free(&client->bytes);
    encode_reply(&client->order, failure, &client->bytes);
    control_message_free(&client->order.request);
    control_message_free(&client->order.reply);
    buffer_free(&client->order.output);
    free(client->order.state);

    client->stage = REPLYING;
    uv_read_stop((uv_stream_t *)&client->socket);
    uv_timer_start(&client->timer, on_timeout, client->control->closing ? CLOSING_MS : PATIENCE_MS,
                   0);
    const uv_buf_t span = uv_buf_init((char *)client->bytes.bytes, (unsigned)client->bytes.size);
    if (uv_write(&client->write, (uv_stream_t *)&client->socket, &span, 1, on_written) != 0) {
        hang_up(client);
    }
}

static bool run(Client *client, Error *error) {
    Order *order = &client->order;
    const bool decoded = control_message_decode(&client->bytes, &order->request, error);
    buffer_free(&client->bytes);
    if (!decoded) {
        return false;
    }
    const char *name = control_message_word(&order->request, 0);
    const ControlVerb *verb = name != NULL ? verb_find(name) : NULL;
    if (verb == NULL) {
        return error_set(error, ERROR_BAD_INPUT, "the server does not know the verb '%s'",
                         name != NULL ? name : "");
    }
    return verb_check(verb, &order->request, error) && verb->run(order, error);
}

static void receive(Client *client, const char *bytes, size_t size) {
    buffer_append(&client->bytes, bytes, size);
    Error error;
    size_t missing = 0;
    const bool valid = control_message_missing(&client->bytes, &missing, &error);
    if (valid && missing > 0) {
        return;
    }
    client->stage = WORKING;
    uv_timer_stop(&client->timer);
    if (!valid || !run(client, &error)) {
        order_finish(client, &error);
    }
}

static void on_allocate(uv_handle_t *socket, size_t suggested, uv_buf_t *space) {
    (void)socket;
    (void)suggested;
    static _Thread_local char bytes[READ_SIZE]; // each read is used up before the next
    *space = uv_buf_init(bytes, sizeof bytes);
}

// A client keeps its sending side open until it has the reply, so the end of that means it is gone.
static void on_read(uv_stream_t *socket, ssize_t size, const uv_buf_t *space) {
    Client *client = socket->data;
    if (client->stage == RECEIVING && size > 0) {
        receive(client, space->base, (size_t)size);
    } else if (client->stage == RECEIVING && size < 0) {
        hang_up(client);
    } else if (size != 0) {
        uv_read_stop(socket);
        if (client->order.on_abandoned != NULL) {
            client->order.on_abandoned(&client->order);
        }
    }
}

// Past the limit, a caller waits in the socket's queue.
static void take_caller(Control *control) {
    if (!control->caller_waits || control->count == MOST_CLIENTS || control->closing) {
        return;
    }
    Client *client = malloc(sizeof *client);
    if (client == NULL) {
        return;
    }
    *client = (Client){.order.services = control->services, .control = control};
    LIST_INSERT_HEAD(&control->clients, client, link);
    control->count++;
    control->caller_waits = false;
    uv_pipe_init(control->socket.loop, &client->socket, 0);
    uv_timer_init(control->socket.loop, &client->timer);
    client->socket.data = client->timer.data = client;
    uv_timer_start(&client->timer, on_timeout, PATIENCE_MS, 0);
    uv_stream_t *socket = (uv_stream_t *)&client->socket;
    if (uv_accept((uv_stream_t *)&control->socket, socket) != 0 ||
        uv_read_start(socket, on_allocate, on_read) != 0) {
        hang_up(client);
    }
}

static void on_connection(uv_stream_t *socket, int status) {
    Control *control = socket->data;
    if (status == 0) {
        control->caller_waits = true;
        take_caller(control);
    }
}

// Nobody can connect before it listens, so there is no moment when it is open to others. Any
// socket that is there already was left by a crash, since the folder is ours.
static int listen_in(Control *control) {
    const struct sockaddr_un address = folder_socket_address(control->folder);
    struct stat status;
    if (lstat(address.sun_path, &status) == 0 && S_ISSOCK(status.st_mode)) {
        unlink(address.sun_path);
    }
    const int descriptor = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (descriptor < 0) {
        return -errno;
    }
    const bool bound = bind(descriptor, (const struct sockaddr *)&address, sizeof address) == 0 &&
                       chmod(address.sun_path, S_IRUSR | S_IWUSR) == 0;
    const int opened = bound ? uv_pipe_open(&control->socket, descriptor) : -errno;
    if (opened != 0) {
        close(descriptor);
        return opened;
    }
    return uv_listen((uv_stream_t *)&control->socket, SOMAXCONN, on_connection);
}

Control *control_open(const Services *services, int folder, Error *error) {
    Control *control = malloc(sizeof *control);
    if (control == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *control = (Control){.services = services, .folder = folder};
    uv_pipe_init(pool_loop(services->pool), &control->socket, 0);
    control->socket.data = control;
    const int status = listen_in(control);
    if (status != 0) {
        error_format(error, ERROR_BAD_INPUT, "cannot make the socket '" STATE_SOCKET "': %s",
                     uv_strerror(status));
        handle_close_and_free(&control->socket);
        return NULL;
    }
    return control;
}

void control_close(Control *control) {
    if (control == NULL) {
        return;
    }
    control->closing = true;
    unlinkat(control->folder, STATE_SOCKET, 0);
    Client *client;
    LIST_FOREACH(client, &control->clients, link) {
        if (client->stage == RECEIVING) {
            hang_up(client);
        } else if (client->stage == REPLYING) {
            uv_timer_start(&client->timer, on_timeout, CLOSING_MS, 0);
        }
    }
    while (!LIST_EMPTY(&control->clients)) {
        uv_run(control->socket.loop, UV_RUN_ONCE);
    }
    handle_close_and_free(&control->socket);
}
