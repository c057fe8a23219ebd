#include "server/server.h"

#include "protocol/array.h"
#include "server/bbs/bbs.h"
#include "server/entrances.h"
#include "server/lines/config_groups.h"
#include "server/log.h"
#include "server/operations/monitor.h"
#include "server/operations/operations.h"
#include "server/session/guest_memory.h"
#include "server/state.h"

#include <signal.h>

static const int signal_numbers[] = {SIGTERM, SIGINT, SIGHUP, SIGUSR1};

typedef struct {
    uv_loop_t loop;
    uv_signal_t signals[ARRAY_LENGTH(signal_numbers)];
    Catalog *catalog;
    Services services;
    State state;
    Gate *gate;
    Switchboard switchboard;
    ConfigGroups *groups;
    Entrances entrances;
    Monitor *monitor;
    Operations operations;
    bool early_signals[ARRAY_LENGTH(signal_numbers)]; // starting runs the loop too
} Server;

static void announce(const Server *server) {
    log_event("%s", server->state.note);
    for (size_t i = 0; i < server->catalog->kind_count; i++) {
        attachments_announce(server->catalog->kinds[i].attachments);
    }
    monitor_announce(server->monitor);
    config_groups_announce(server->groups);
    entrances_announce(&server->entrances);
}

static bool is_serving(const Server *server) {
    return server->services.operations != NULL;
}

static void shut_down(void *context, const char *cause) {
    Server *server = context;
    if (is_serving(server)) {
        log_event("shutting down at %s", cause);
        server->services.operations = NULL;
        uv_stop(&server->loop);
    }
}

static bool start(Server *server, Config *config, const MachineOptions *machine, Error *error) {
    server->gate = gate_open(&server->loop, config, error);
    server->switchboard = (Switchboard){&server->loop, server->gate, .config = config};
    server->catalog =
        server->gate != NULL ? catalog_open(&server->switchboard, machine, config, error) : NULL;
    if (server->catalog == NULL) {
        return false;
    }
    Pool *pool = pool_open(&server->loop, uv_available_parallelism(), error);
    server->services = (Services){.pool = pool, .catalog = server->catalog, .config = config};
    server->services.guest_memory = guest_memory_open(&server->loop, config, error);
    if (pool == NULL || server->services.guest_memory == NULL ||
        !state_open(&server->state, &server->loop, &server->services, error) ||
        !bbs_open(&server->services, error) ||
        !config_groups_open(&server->groups, &server->services, error)) {
        return false;
    }
    const ReceptionSetup setup = {&server->loop, &server->services, server->gate};
    if (!entrances_open(&server->entrances, &setup, error)) {
        return false;
    }
    server->monitor = monitor_open(&setup, error);
    if (server->monitor == NULL) {
        return false;
    }
    server->operations =
        (Operations){config, &server->services, server->gate,
                     .drain = {server->gate, &server->entrances, shut_down, .context = server}};
    drain_init(&server->operations.drain, &server->loop);
    server->services.operations = &server->operations;
    announce(server);
    return true;
}

static bool stop(Server *server, Error *error) {
    drain_close(&server->operations.drain);
    monitor_close(server->monitor);
    entrances_close(&server->entrances, "The server is shutting down. Goodbye.");
    guest_memory_close(server->services.guest_memory);
    Bbs *bbs = bbs_close(&server->services);
    const bool suspended = state_close(&server->state, &server->services, error);
    bbs_free(bbs);
    config_groups_stop(server->groups);
    pool_close(server->services.pool);
    const bool groups_saved = config_groups_close(server->groups, error);
    const bool saved = catalog_close(server->catalog, error);
    uv_run(&server->loop, UV_RUN_DEFAULT);
    gate_free(server->gate);
    return suspended && groups_saved && saved;
}

static void on_signal(uv_signal_t *handle, int number) {
    Server *server = handle->data;
    Buffer report = {0}; // the log has it too
    if (!is_serving(server)) {
        server->early_signals[handle - server->signals] = true;
    } else if (number == SIGHUP) {
        operations_reload(&server->operations, &report, &(Error){0});
    } else if (number == SIGUSR1) {
        drain_begin(&server->operations.drain, server->services.config->drain_time_ms, &report);
    } else {
        shut_down(server, number == SIGTERM ? "SIGTERM" : "SIGINT");
    }
    buffer_free(&report);
}

static void serve(Server *server) {
    for (size_t i = 0; i < ARRAY_LENGTH(signal_numbers); i++) {
        if (server->early_signals[i]) {
            on_signal(&server->signals[i], signal_numbers[i]);
        }
    }
    uv_run(&server->loop, UV_RUN_DEFAULT);
}

bool server_run(Config *config, const MachineOptions *machine, Error *error) {
    Server server = {.state.folder = -1};
    const int status = uv_loop_init(&server.loop);
    if (status != 0) {
        return error_set(error, ERROR_FAILED, "cannot start: %s", uv_strerror(status));
    }
    // The handlers stay to the end, so that a second signal cannot cut a save short.
    for (size_t i = 0; i < ARRAY_LENGTH(signal_numbers); i++) {
        uv_signal_init(&server.loop, &server.signals[i]);
        server.signals[i].data = &server;
        uv_signal_start(&server.signals[i], on_signal, signal_numbers[i]);
        uv_unref((uv_handle_t *)&server.signals[i]);
    }
    const bool started = start(&server, config, machine, error);
    if (started) {
        serve(&server);
    }
    const bool stopped = stop(&server, error);

    for (size_t i = 0; i < ARRAY_LENGTH(signal_numbers); i++) {
        uv_close((uv_handle_t *)&server.signals[i], NULL);
    }
    uv_run(&server.loop, UV_RUN_DEFAULT);
    const bool closed = uv_loop_close(&server.loop) == 0 ||
                        error_set(error, ERROR_FAILED, "a socket or timer was left open");
    return started && stopped && closed;
}
