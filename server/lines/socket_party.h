// A connection as the party on a cable, raw or through telnet. It frees itself when the call is
// over or the connection is lost. For the loop's thread.
#pragma once

#include "protocol/line_spec.h"
#include "protocol/telnet.h"
#include "server/lines/party.h"
#include "server/net/connection.h"

typedef struct SocketParty SocketParty;

typedef struct {
    Framing framing;
    TelnetRole role;
    bool ends_with_input; // otherwise a peer that has stopped sending may still be reading
    bool logs_end;
    const char *unanswered;          // the line for a caller whom no modem answers; copied
    void (*on_ended)(void *context); // just before it is freed; may be NULL
    void *context;
} SocketPartySetup;

// It takes the connection, even when it fails for lack of memory. Nothing moves until the party has
// a cable and has been told of progress.
SocketParty *socket_party_create(Connection *connection, const SocketPartySetup *setup);
Party *socket_party_party(SocketParty *socket);

// Whether the peer has sent its last byte or is known to be gone.
bool socket_party_is_spent(const SocketParty *socket);

// Sends what the guest has said, and a line of text unless that is NULL; then ends it.
void socket_party_end(SocketParty *socket, const char *farewell);

// Ends it and sends nothing, so that on a wire the guest's bytes wait for the next peer.
void socket_party_drop(SocketParty *socket);
