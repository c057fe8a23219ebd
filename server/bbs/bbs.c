#include "server/bbs/bbs.h"

#include "server/bbs/base.h"
#include "server/lines/hunt_group.h"
#include "server/reception.h"

#include <stdlib.h>

struct Bbs {
    uv_loop_t *loop;
    NodeRack rack;
    NodeKind kind;
    HuntGroup *group;
    uv_timer_t watchdog;
    int open_handles;
    Node nodes[];
};

NodeRack *bbs_rack(Bbs *bbs) {
    return &bbs->rack;
}

static void on_visitor_progress(void *context) {
    const BbsVisitor *visitor = context;
    visitor->on_progress(visitor->context);
}

static CallerTerminal terminal_of(const Party *party) {
    const BbsVisitor *visitor = party->on_progress == on_visitor_progress ? party->context : NULL;
    return visitor != NULL ? visitor->terminal : (CallerTerminal){0};
}

bool bbs_ring(Bbs *bbs, BbsVisitor *visitor) {
    visitor->party.on_progress = on_visitor_progress;
    visitor->party.context = visitor;
    return hunt_group_ring(bbs->group, &visitor->party);
}

static void for_running_nodes(Bbs *bbs, void (*act)(Node *node)) {
    for (unsigned line = 0; line < bbs->rack.count; line++) {
        if (bbs->nodes[line].cable != NULL) {
            act(&bbs->nodes[line]);
        }
    }
}

static void on_attention(uv_async_t *handle) {
    for_running_nodes(handle->data, node_attend);
}

static void on_watchdog(uv_timer_t *timer) {
    for_running_nodes(timer->data, node_watch_over);
}

static void on_turn(void *context, unsigned line) {
    const Bbs *bbs = context;
    if (bbs->nodes[line].cable != NULL) {
        hosted_wake(bbs->nodes[line].hosted);
    }
}

static bool prepare(void *context, SharedDisk *disk, Error *error) {
    (void)context;
    return base_prepare(disk, error);
}

static bool open_disk(Bbs *bbs, const Services *services, Error *error) {
    const SharedDiskSetup setup = {bbs->loop, services->store, services->config->bbs_patience_ms,
                                   on_turn, bbs};
    SharedDisk *disk = shared_disk_open(&setup, error);
    if (disk == NULL) {
        return false;
    }
    desk_init(&bbs->rack.desk, services, disk);
    Awaited preparing = {0};
    DiskEdit edit = {prepare, awaited_end, .context = &preparing};
    shared_disk_edit(disk, &edit);
    return awaited_wait(&preparing, bbs->loop, error);
}

static bool start(Bbs *bbs, const Services *services, Switchboard *switchboard, Error *error) {
    const Config *config = services->config;
    const HuntGroupSetup group = {.name = BBS_GROUP, .framing = FRAMING_EITHER};
    bbs->rack.files = setup_files_open(services->store, error);
    if (bbs->rack.files == NULL || !open_disk(bbs, services, error)) {
        return false;
    }
    bbs->group = hunt_group_open(switchboard, &group, error);
    if (bbs->group == NULL) {
        return false;
    }
    if (!node_kind_open(&bbs->kind, switchboard, config->bbs_program, error)) {
        return config_blame(config, "bbs-program", error);
    }
    for (unsigned line = 0; line < bbs->rack.count; line++) {
        if (!node_start(&bbs->nodes[line], &bbs->kind, error)) {
            return false;
        }
    }
    const uint64_t round_ms = config->bbs_patience_ms / NODE_SILENT_ROUNDS;
    uv_timer_start(&bbs->watchdog, on_watchdog, round_ms, round_ms);
    return true;
}

bool bbs_open(Services *services, Error *error) {
    if (services->config->listeners[LISTEN_BBS] == NULL) {
        return true;
    }
    if (services->store == NULL) {
        error_format(error, ERROR_BAD_INPUT, "the BBS needs a state folder: name one with --state");
        return config_blame(services->config, "bbs", error);
    }
    Switchboard *switchboard = services->catalog->switchboard;
    const unsigned lines = (unsigned)services->config->bbs_lines;
    Bbs *bbs = calloc(1, sizeof *bbs + lines * sizeof(Node));
    if (bbs == NULL) {
        return error_no_memory(error);
    }
    bbs->loop = switchboard->loop;
    bbs->rack = (NodeRack){.nodes = bbs->nodes, .count = lines, .terminal_of = terminal_of};
    for (unsigned line = 0; line < lines; line++) {
        node_init(&bbs->nodes[line], &bbs->rack, line);
    }
    uv_async_init(bbs->loop, &bbs->rack.attention, on_attention);
    uv_timer_init(bbs->loop, &bbs->watchdog);
    bbs->rack.attention.data = bbs->watchdog.data = bbs;
    const bool started = start(bbs, services, switchboard, error);
    services->bbs = bbs; // only now, since starting runs the loop
    return started;
}

static void on_handle_closed(uv_handle_t *handle) {
    Bbs *bbs = handle->data;
    bbs->open_handles--;
}

Bbs *bbs_close(Services *services) {
    Bbs *bbs = services->bbs;
    if (bbs == NULL) {
        return NULL;
    }
    services->bbs = NULL;
    for_running_nodes(bbs, node_stop);
    for (unsigned line = 0; line < bbs->rack.count; line++) {
        while (bbs->nodes[line].hosted != NULL) {
            uv_run(bbs->loop, UV_RUN_ONCE);
        }
    }
    node_kind_close(&bbs->kind);
    hunt_group_close(bbs->group);
    shared_disk_close(bbs->rack.desk.disk);
    bbs->open_handles = 2;
    uv_close((uv_handle_t *)&bbs->rack.attention, on_handle_closed);
    uv_close((uv_handle_t *)&bbs->watchdog, on_handle_closed);
    while (bbs->open_handles > 0) {
        uv_run(bbs->loop, UV_RUN_NOWAIT);
    }
    return bbs;
}

void bbs_free(Bbs *bbs) {
    if (bbs == NULL) {
        return;
    }
    for (unsigned line = 0; line < bbs->rack.count; line++) {
        node_free(&bbs->nodes[line]);
    }
    desk_free(&bbs->rack.desk);
    setup_files_free(bbs->rack.files);
    free(bbs);
}

static void *open_reception(const ReceptionSetup *setup, Error *error) {
    (void)error;
    return setup->services->bbs;
}

static void answer(void *context, Connection *caller) {
    const Bbs *bbs = context;
    hunt_group_answer(bbs->group, caller);
}

static void warn(void *context, const char *text) {
    Bbs *bbs = context;
    for (unsigned line = 0; line < bbs->rack.count; line++) {
        node_tell(&bbs->nodes[line], text);
    }
}

// The calls end with the nodes, in bbs_close.
static void close_reception(void *context, const char *farewell) {
    (void)context;
    (void)farewell;
}

const Reception bbs_reception = {open_reception, answer, refusal_as_line, warn, close_reception};
