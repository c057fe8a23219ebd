#include "server/operations/monitor.h"

#include "protocol/http.h"
#include "server/log.h"
#include "server/operations/metrics.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

// A new client takes the place of the oldest, so silent ones cannot keep a health check out.
enum { MOST_CLIENTS = 16 };

typedef struct {
    Monitor *monitor;
    Connection *connection; // NULL if the place is free
    uint64_t number;        // of its arrival; 0 if the place is free
    Buffer request;
} Client;

struct Monitor {
    ReceptionSetup server;
    double start_seconds;
    Listener *listener; // NULL if it is off
    uint64_t arrivals;
    Client clients[MOST_CLIENTS];
};

static void hang_up(void *context) {
    Client *client = context;
    if (client->connection != NULL) {
        connection_close(client->connection);
    }
    buffer_free(&client->request);
    *client = (Client){0};
}

static HttpResponse respond(const Monitor *monitor, const HttpRequestLine *request, Buffer *body) {
    HttpResponse response = {request->status, HTTP_PLAIN_TEXT, body, request->head_only};
    if (request->status != 200) {
        buffer_printf(body, "%s\n", http_status_phrase(request->status));
    } else if (strcmp(request->path, "/metrics") == 0) {
        response.type = METRICS_CONTENT_TYPE;
        metrics_append(body, &monitor->server, monitor->start_seconds);
    } else if (strcmp(request->path, "/health") == 0) {
        const bool draining = gate_census(monitor->server.gate)->draining;
        response.status = draining ? 503 : 200;
        buffer_append_text(body, draining ? "draining\n" : "ok\n");
    } else {
        response.status = 404;
        buffer_append_text(body, "This port has /metrics and /health.\n");
    }
    return response;
}

static void on_bytes(void *context, const uint8_t *bytes, size_t size) {
    Client *client = context;
    buffer_append(&client->request, bytes, size);
    const HttpRequestLine request = http_parse_request(client->request.bytes, client->request.size);
    if (request.status == 0) {
        return;
    }
    Buffer body = {0};
    Buffer wire = {0};
    const HttpResponse response = respond(client->monitor, &request, &body);
    http_append_response(&wire, &response);
    buffer_free(&body);
    connection_write(client->connection, &wire);
    hang_up(client);
}

static void on_caller(void *context, const Arrival *arrival) {
    static const ConnectionEvents events = {on_bytes, hang_up, hang_up, hang_up};
    Monitor *monitor = context;
    Client *oldest = monitor->clients;
    for (Client *each = oldest; each < monitor->clients + MOST_CLIENTS; each++) {
        oldest = each->number < oldest->number ? each : oldest;
    }
    hang_up(oldest);
    Connection *connection = connection_accept(arrival, &events, oldest);
    if (connection != NULL) {
        *oldest = (Client){monitor, connection, .number = ++monitor->arrivals};
        connection_set_reading(connection, true);
    }
}

static bool listen_on(Monitor *monitor, const char *address, Error *error) {
    monitor->listener = listener_open(monitor->server.loop, address, on_caller, monitor, error);
    return monitor->listener != NULL;
}

static bool begin_listening(Monitor *monitor, const Config *config, Error *error) {
    if (config->metrics != NULL) {
        return strcasecmp(config->metrics, "off") == 0 ||
               listen_on(monitor, config->metrics, error) || config_blame(config, "metrics", error);
    }
    Error obstacle;
    if (!listen_on(monitor, DEFAULT_METRICS_ADDRESS, &obstacle) &&
        !listen_on(monitor, "127.0.0.1:0", &obstacle)) {
        log_event("serving no metrics: %s", obstacle.text);
    }
    return true;
}

Monitor *monitor_open(const ReceptionSetup *server, Error *error) {
    Monitor *monitor = malloc(sizeof *monitor);
    if (monitor == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *monitor = (Monitor){.server = *server, .start_seconds = (double)time(NULL)};
    uv_loop_configure(server->loop, UV_METRICS_IDLE_TIME);
    if (!begin_listening(monitor, server->services->config, error)) {
        free(monitor);
        return NULL;
    }
    return monitor;
}

void monitor_announce(const Monitor *monitor) {
    if (monitor->listener != NULL) {
        log_event("metrics and health are at http://%s/", listener_address(monitor->listener).text);
    }
}

void monitor_close(Monitor *monitor) {
    if (monitor != NULL) {
        for (size_t i = 0; i < MOST_CLIENTS; i++) {
            hang_up(&monitor->clients[i]);
        }
        listener_close(monitor->listener);
        free(monitor);
    }
}
