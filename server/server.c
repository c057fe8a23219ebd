#include "server/server.h"

#include "protocol/array.h"
#include "server/bbs/bbs.h"
#include "server/entrances.h"
#include "server/log.h"
#include "server/state.h"

#include <signal.h>

static const int stop_signals[] = {SIGTERM, SIGINT};

typedef struct {
    uv_loop_t loop;
    uv_signal_t signals[ARRAY_LENGTH(stop_signals)];
    Catalog *catalog;
    Services services;
    State state;
    Gate *gate;
    Switchboard switchboard;
    Entrances entrances;
    bool serving;
    bool stop_wanted; // starting runs the loop too
} Server;

static void announce(const Server *server) {
    log_event("%s", server->state.note);
    for (size_t i = 0; i < server->catalog->kind_count; i++) {
        attachments_announce(server->catalog->kinds[i].attachments);
    }
    entrances_announce(&server->entrances);
}

static bool start(Server *server, const Config *config, const MachineOptions *machine,
                  Error *error) {
    server->gate = gate_open(&server->loop, config, error);
    server->switchboard = (Switchboard){&server->loop, server->gate, .config = config};
    server->catalog =
        server->gate != NULL ? catalog_open(&server->switchboard, machine, config, error) : NULL;
    if (server->catalog == NULL) {
        return false;
    }
    Pool *pool = pool_open(&server->loop, uv_available_parallelism(), error);
    server->services = (Services){.pool = pool, .catalog = server->catalog, .config = config};
    if (pool == NULL || !state_open(&server->state, &server->loop, &server->services, error) ||
        !bbs_open(&server->services, error)) {
        return false;
    }
    const ReceptionSetup setup = {&server->loop, &server->services, server->gate};
    if (!entrances_open(&server->entrances, &setup, error)) {
        return false;
    }
    announce(server);
    return true;
}

static bool stop(Server *server, Error *error) {
    entrances_close(&server->entrances, "The server is shutting down. Goodbye.");
    Bbs *bbs = bbs_close(&server->services);
    const bool suspended = state_close(&server->state, &server->services, error);
    bbs_free(bbs);
    pool_close(server->services.pool);
    const bool saved = catalog_close(server->catalog, error);
    uv_run(&server->loop, UV_RUN_DEFAULT);
    gate_free(server->gate);
    return suspended && saved;
}

static void on_signal(uv_signal_t *handle, int number) {
    Server *server = handle->data;
    server->stop_wanted = true;
    if (server->serving) {
        log_event("shutting down at %s", number == SIGTERM ? "SIGTERM" : "SIGINT");
        server->serving = false;
        uv_stop(handle->loop);
    }
}

bool server_run(const Config *config, const MachineOptions *machine, Error *error) {
    Server server = {.state.folder = -1};
    const int status = uv_loop_init(&server.loop);
    if (status != 0) {
        return error_set(error, ERROR_FAILED, "cannot start: %s", uv_strerror(status));
    }
    // The handlers stay to the end, so that a second signal cannot cut a save short.
    for (size_t i = 0; i < ARRAY_LENGTH(stop_signals); i++) {
        uv_signal_init(&server.loop, &server.signals[i]);
        server.signals[i].data = &server;
        uv_signal_start(&server.signals[i], on_signal, stop_signals[i]);
        uv_unref((uv_handle_t *)&server.signals[i]);
    }
    const bool started = start(&server, config, machine, error);
    if (started && !server.stop_wanted) {
        server.serving = true;
        uv_run(&server.loop, UV_RUN_DEFAULT);
    }
    const bool stopped = stop(&server, error);

    for (size_t i = 0; i < ARRAY_LENGTH(stop_signals); i++) {
        uv_close((uv_handle_t *)&server.signals[i], NULL);
    }
    uv_run(&server.loop, UV_RUN_DEFAULT);
    const bool closed = uv_loop_close(&server.loop) == 0 ||
                        error_set(error, ERROR_FAILED, "a socket or timer was left open");
    return started && stopped && closed;
}
