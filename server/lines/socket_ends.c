#include "server/lines/far_end.h"
#include "server/lines/socket_party.h"
#include "server/net/outgoing.h"

#include <stdlib.h>

// The pause before the next try doubles from the first to the longest.
enum { FIRST_PAUSE_MS = 250, LONGEST_PAUSE_MS = 4000, CONNECT_LIMIT_MS = 15000 };

typedef struct {
    FarEnd base;
    Switchboard *switchboard;
    const LineSpec *spec;
    Cable *cable;
    SocketParty *peer;
    Jack jack;

    Outgoing *outgoing;
    uint64_t pause_ms;
    uint64_t connected_ms; // on the loop's clock
    bool complained;
    bool closing;
} SocketEnd;

static void close_end(FarEnd *base) {
    SocketEnd *end = (SocketEnd *)base;
    end->closing = true;
    if (end->peer != NULL) {
        socket_party_end(end->peer, NULL);
    }
    jack_close(&end->jack);
    outgoing_cancel(end->outgoing);
    free(end);
}

static SocketEnd *create(Switchboard *switchboard, const LineSpec *spec, Cable *cable,
                         Error *error) {
    SocketEnd *end = malloc(sizeof *end);
    if (end == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *end = (SocketEnd){
        .base.close = close_end, .switchboard = switchboard, .spec = spec, .cable = cable};
    return end;
}

static void connect_later(SocketEnd *end);

static void on_peer_ended(void *context) {
    SocketEnd *end = context;
    end->peer = NULL;
    if (end->spec->kind == FAR_CONNECT && !end->closing) {
        if (uv_now(end->switchboard->loop) - end->connected_ms > LONGEST_PAUSE_MS) {
            end->pause_ms = FIRST_PAUSE_MS;
        }
        connect_later(end);
    }
}

static void take_peer(SocketEnd *end, Connection *connection) {
    const bool calls = end->spec->kind == FAR_CONNECT;
    const SocketPartySetup setup = {.framing = end->spec->framing,
                                    .role = calls ? TELNET_CLIENT : TELNET_SERVER,
                                    .ends_with_input = calls || end->spec->handshake,
                                    .logs_end = end->switchboard->gate != NULL,
                                    .on_ended = on_peer_ended,
                                    .context = end};
    end->peer = socket_party_create(connection, &setup);
    if (end->peer == NULL) {
        on_peer_ended(end);
        return;
    }
    Party *party = socket_party_party(end->peer);
    cable_join(end->cable, party);
    party->on_progress(party->context);
}

// Listening

static void on_caller(void *context, Connection *caller) {
    SocketEnd *end = context;
    if (end->peer != NULL && socket_party_is_spent(end->peer)) {
        socket_party_drop(end->peer);
    }
    if (end->peer == NULL) {
        take_peer(end, caller);
    } else {
        switchboard_log(end->switchboard, "%s: the line is in use", connection_peer(caller).text);
        connection_close(caller);
    }
}

// Raw means raw: words would be taken for the guest's.
static void refuse_silently(const Refusal *refusal, Buffer *bytes) {
    (void)refusal;
    (void)bytes;
}

static void announce_address(const FarEnd *base, const char *line_name) {
    const SocketEnd *end = (const SocketEnd *)base;
    log_event("listening for %s on %s", line_name, jack_address(&end->jack).text);
}

FarEnd *listening_end_open(Switchboard *switchboard, const LineSpec *spec, Cable *cable,
                           Error *error) {
    SocketEnd *end = create(switchboard, spec, cable, error);
    const DoorSetup door = {
        .name = "serial", .answer = on_caller, .word_refusal = refuse_silently, .context = end};
    if (end == NULL || !jack_open(&end->jack, switchboard, spec->target, &door, error)) {
        free(end);
        return NULL;
    }
    end->base.announce = announce_address;
    return &end->base;
}

// Connecting

static void on_connected(void *context, Connection *connection, const Error *failure) {
    SocketEnd *end = context;
    end->outgoing = NULL;
    if (connection == NULL) {
        if (!end->complained) {
            log_event("a serial line %s; it keeps trying", failure->text);
        }
        end->complained = true;
        connect_later(end);
        return;
    }
    switchboard_log(end->switchboard, "a serial line is connected to %s", end->spec->target);
    end->complained = false;
    end->connected_ms = uv_now(end->switchboard->loop);
    take_peer(end, connection);
}

static void connect_later(SocketEnd *end) {
    const OutgoingSetup setup = {end->pause_ms, CONNECT_LIMIT_MS, on_connected, end};
    end->outgoing = outgoing_start(end->switchboard->loop, end->spec->target, &setup);
    const uint64_t doubled = end->pause_ms > 0 ? 2 * end->pause_ms : FIRST_PAUSE_MS;
    end->pause_ms = doubled < LONGEST_PAUSE_MS ? doubled : LONGEST_PAUSE_MS;
}

FarEnd *connecting_end_open(Switchboard *switchboard, const LineSpec *spec, Cable *cable,
                            Error *error) {
    SocketEnd *end = create(switchboard, spec, cable, error);
    if (end == NULL) {
        return NULL;
    }
    connect_later(end);
    return &end->base;
}
