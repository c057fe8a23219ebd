#include "server/bbs/node.h"

#include "protocol/utf8.h"
#include "server/bbs/base.h"
#include "server/clock.h"
#include "server/log.h"

#include <stdio.h>
#include <string.h>

BbsPresence node_presence(Node *node) {
    uv_mutex_lock(&node->lock);
    BbsPresence presence = node->presence;
    uv_mutex_unlock(&node->lock);
    presence.name[BBS_NAME_SIZE - 1] = presence.doing[BBS_NAME_SIZE - 1] = '\0';
    utf8_make_printable(presence.name);
    utf8_make_printable(presence.doing);
    return presence;
}

// The controller, on the machine's thread

static void read_status(Node *node, uint8_t *bytes) {
    BbsStatus status = {.seconds = (uint32_t)(uv_hrtime() / SECOND_NS),
                        .now = base_stamp_now(),
                        .line = (uint8_t)node->line,
                        .lines = (uint8_t)node->rack->count};
    uv_mutex_lock(&node->lock);
    status.columns = node->terminal.columns;
    status.no_transfers = node->terminal.no_transfers;
    status.notice_number = node->notice_number;
    memcpy(status.notice, node->notice, sizeof status.notice);
    uv_mutex_unlock(&node->lock);
    memcpy(bytes, &status, sizeof status);
}

static void write_presence(Node *node, const BbsPresence *presence) {
    uv_mutex_lock(&node->lock);
    node->presence = *presence;
    uv_mutex_unlock(&node->lock);
    uv_async_send(&node->rack->attention);
}

static SharedOutcome pass_inquiry(Node *node, SharedCommand command, uint8_t *bytes) {
    SharedOutcome outcome = SHARED_DONE;
    uv_mutex_lock(&node->lock);
    if (node->stage == INQUIRY_MADE || node->stage == INQUIRY_AT_DESK) {
        outcome = SHARED_NOT_YET;
    } else if (command == SHARED_WRITE) {
        memcpy(&node->inquiry.request, bytes, BBS_BLOCK_SIZE);
        explicit_bzero(bytes, BBS_BLOCK_SIZE);
        node->stage = INQUIRY_MADE;
        uv_async_send(&node->rack->attention);
    } else if (node->stage == INQUIRY_ANSWERED) {
        memcpy(bytes, &node->inquiry.answer, BBS_BLOCK_SIZE);
        node->stage = INQUIRY_NONE;
    } else {
        outcome = SHARED_FAILED;
    }
    uv_mutex_unlock(&node->lock);
    return outcome;
}

static bool read_window(Node *node, uint32_t block, uint8_t *bytes) {
    NodeRack *rack = node->rack;
    if (block == BBS_STATUS_BLOCK) {
        read_status(node, bytes);
        return true;
    }
    if (block >= BBS_PRESENCE_BLOCK(0) && block < BBS_PRESENCE_BLOCK(rack->count)) {
        const BbsPresence presence = node_presence(&rack->nodes[block - BBS_PRESENCE_BLOCK(0)]);
        memcpy(bytes, &presence, sizeof presence);
        return true;
    }
    return block >= BBS_SETUP_BLOCK &&
           setup_files_read_block(rack->files, (uint32_t)(block - BBS_SETUP_BLOCK), bytes);
}

static SharedOutcome serve(void *context, SharedCommand command, uint32_t block,
                           uint8_t bytes[BBS_BLOCK_SIZE]) {
    Node *node = context;
    BbsPresence presence;
    node->silent_rounds = 0;
    if (block < BBS_STORED_BLOCKS) {
        return shared_disk_serve(node->rack->desk.disk, node->line, command, block, bytes);
    }
    if (block == BBS_REQUEST_BLOCK) {
        return pass_inquiry(node, command, bytes);
    }
    if (command == SHARED_WRITE && block == BBS_PRESENCE_BLOCK(node->line)) {
        memcpy(&presence, bytes, sizeof presence);
        write_presence(node, &presence);
        return SHARED_DONE;
    }
    return command == SHARED_READ && read_window(node, block, bytes) ? SHARED_DONE : SHARED_FAILED;
}

// The loop's side

static void on_answered(void *context) {
    Node *node = context;
    uv_mutex_lock(&node->lock);
    node->stage = INQUIRY_ANSWERED;
    uv_mutex_unlock(&node->lock);
    if (node->cable != NULL) {
        hosted_wake(node->hosted);
    }
}

void node_attend(Node *node) {
    const BbsPresence presence = node_presence(node);
    if (presence.name[0] != '\0' && strcmp(presence.name, node->logged_name) != 0) {
        log_event("%s: %s is on line %u of the BBS", node->origin.text, presence.name,
                  node->line + 1);
    }
    memcpy(node->logged_name, presence.name, sizeof node->logged_name);

    uv_mutex_lock(&node->lock);
    const bool made = node->stage == INQUIRY_MADE;
    node->stage = made ? INQUIRY_AT_DESK : node->stage;
    uv_mutex_unlock(&node->lock);
    if (made) {
        node->inquiry.origin = node->origin;
        desk_ask(&node->rack->desk, &node->inquiry);
    }
}

void node_tell(Node *node, const char *text) {
    uv_mutex_lock(&node->lock);
    node->notice_number++;
    snprintf(node->notice, sizeof node->notice, "%s", text);
    uv_mutex_unlock(&node->lock);
}

void node_watch_over(Node *node) {
    if (++node->silent_rounds > NODE_SILENT_ROUNDS) {
        log_event("bbs: line %u is stuck, and starts again", node->line + 1);
        node->silent_rounds = 0;
        cable_hang_up(node->cable);
        write_presence(node, &(BbsPresence){0});
        hosted_reset(node->hosted);
    }
}

static void on_call(void *context, const Party *party) {
    Node *node = context;
    node->caller = party != NULL ? party->address : (AddressText){0};
    if (party != NULL) {
        node->origin = party->origin;
        uv_mutex_lock(&node->lock);
        node->terminal = node->rack->terminal_of(party);
        uv_mutex_unlock(&node->lock);
    }
}

static void on_stopped(void *context) {
    Node *node = context;
    node->hosted = NULL;
}

void node_init(Node *node, NodeRack *rack, unsigned line) {
    *node = (Node){.rack = rack,
                   .line = line,
                   .unit = {serve, node},
                   .inquiry = {.on_answered = on_answered, .context = node}};
    uv_mutex_init(&node->lock);
}

bool node_start(Node *node, const NodeKind *kind, Error *error) {
    Shelf shelf;
    HostedSetup setup = {.on_stopped = on_stopped, .context = node};
    node->hosted = node_kind_build(kind, &node->unit, &shelf, &setup, error)
                       ? hosted_adopt(node->rack->desk.services->pool, &setup, error)
                       : NULL;
    if (node->hosted == NULL) {
        node_kind_discard(&shelf, &setup);
        return false;
    }
    node->cable = hookup_cable(setup.hookup, LINE_SERIAL);
    cable_watch(node->cable, on_call, node);
    return true;
}

void node_stop(Node *node) {
    if (node->cable != NULL) {
        node->cable = NULL;
        hosted_stop(node->hosted);
    }
}

void node_free(Node *node) {
    uv_mutex_destroy(&node->lock);
    explicit_bzero(&node->inquiry, sizeof node->inquiry);
}
