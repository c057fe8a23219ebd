#include "server/lines/socket_party.h"

#include "server/log.h"

#include <arpa/telnet.h>
#include <stdlib.h>

// A peer that has sent this much and no negotiation is raw.
enum { BYTES_TO_DECIDE = 128 };

struct SocketParty {
    Party party;
    SocketPartySetup setup;
    Buffer unanswered;
    Connection *connection;
    Telnet *telnet;
    bool speaks_telnet;
    size_t undecided_bytes;
    bool input_ended;
};

static void send_output(SocketParty *socket, Buffer *bytes) {
    if (socket->speaks_telnet) {
        Buffer wire = {0};
        telnet_encode(socket->telnet, bytes->bytes, bytes->size, &wire);
        buffer_free(bytes);
        *bytes = wire;
    }
    connection_write(socket->connection, bytes);
}

void socket_party_drop(SocketParty *socket) {
    party_leave(&socket->party);
    if (socket->setup.logs_end) {
        log_event("%s: the call has ended", socket->party.address.text);
    }
    if (socket->setup.on_ended != NULL) {
        socket->setup.on_ended(socket->setup.context);
    }
    connection_close(socket->connection);
    telnet_close(socket->telnet);
    buffer_free(&socket->unanswered);
    free(socket);
}

void socket_party_end(SocketParty *socket, const char *farewell) {
    Buffer bytes = party_take(&socket->party);
    if (farewell != NULL && farewell[0] != '\0') {
        buffer_printf(&bytes, "%s\r\n", farewell);
    }
    send_output(socket, &bytes);
    socket_party_drop(socket);
}

static void pump(void *context) {
    SocketParty *socket = context;
    Party *party = &socket->party;
    if (party_is_over(party)) {
        const bool unanswered = party_stage(party) == PARTY_UNANSWERED;
        socket_party_end(socket, unanswered ? buffer_text(&socket->unanswered) : NULL);
        return;
    }
    if (!connection_busy(socket->connection)) {
        Buffer bytes = party_take(party);
        send_output(socket, &bytes);
    }
    connection_set_reading(socket->connection, party_has_room(party));
}

static bool holds_negotiation(const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i + 2 < size; i++) {
        if (bytes[i] == IAC && bytes[i + 1] >= WILL && bytes[i + 1] <= DONT) {
            return true;
        }
    }
    return false;
}

static void decide_framing(SocketParty *socket, const uint8_t *bytes, size_t size) {
    const size_t seen = size < socket->undecided_bytes ? size : socket->undecided_bytes;
    socket->undecided_bytes -= seen;
    socket->speaks_telnet = socket->speaks_telnet || holds_negotiation(bytes, seen);
}

static bool decode(SocketParty *socket, const uint8_t *bytes, size_t size) {
    Buffer data = {0};
    Buffer wire = {0};
    telnet_decode(socket->telnet, bytes, size, &data, &wire);
    const bool stored = !data.failed && party_send(&socket->party, data.bytes, data.size);
    buffer_free(&data);
    connection_write(socket->connection, &wire);
    return stored;
}

static void on_lost(void *context) {
    socket_party_drop(context);
}

static void on_bytes(void *context, const uint8_t *bytes, size_t size) {
    SocketParty *socket = context;
    decide_framing(socket, bytes, size);
    if (socket->speaks_telnet ? decode(socket, bytes, size)
                              : party_send(&socket->party, bytes, size)) {
        pump(socket);
    } else {
        socket_party_drop(socket);
    }
}

static void on_input_ended(void *context) {
    SocketParty *socket = context;
    socket->input_ended = true;
    if (socket->setup.ends_with_input) {
        socket_party_drop(socket);
    } else {
        party_end_input(&socket->party);
    }
}

SocketParty *socket_party_create(Connection *connection, const SocketPartySetup *setup) {
    static const ConnectionEvents events = {on_bytes, on_input_ended, pump, on_lost};
    Buffer offers = {0};
    Telnet *telnet = setup->framing != FRAMING_RAW ? telnet_open(setup->role, &offers) : NULL;
    SocketParty *socket = malloc(sizeof *socket);
    if (socket == NULL || (telnet == NULL && setup->framing != FRAMING_RAW)) {
        free(socket);
        telnet_close(telnet);
        buffer_free(&offers);
        connection_close(connection);
        return NULL;
    }
    *socket = (SocketParty){
        .party = {.on_progress = pump,
                  .context = socket,
                  .address = connection_peer(connection),
                  .origin = connection_origin(connection)},
        .setup = *setup,
        .connection = connection,
        .telnet = telnet,
        .speaks_telnet = setup->framing == FRAMING_TELNET,
        .undecided_bytes = setup->framing == FRAMING_EITHER ? BYTES_TO_DECIDE : 0,
    };
    buffer_append_text(&socket->unanswered, setup->unanswered != NULL ? setup->unanswered : "");
    connection_set_events(connection, &events, socket);
    connection_write(connection, &offers);
    return socket;
}

Party *socket_party_party(SocketParty *socket) {
    return &socket->party;
}

bool socket_party_is_spent(const SocketParty *socket) {
    return socket->input_ended || connection_broken(socket->connection);
}
