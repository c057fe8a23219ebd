// Whoever is at the far end of a cable: a socket, a pseudo-terminal, another machine, or a visitor
// whom the server puts through. For the loop's thread. No callback is made from inside these calls.
#pragma once

#include "protocol/buffer.h"
#include "server/net/origin.h"

typedef struct Cable Cable;

typedef enum {
    PARTY_OVER,       // it has not called yet, or the call has ended
    PARTY_WAITING,    // for a modem to answer
    PARTY_UNANSWERED, // over, and no modem did
    PARTY_CONNECTED,
} PartyStage;

// Its owner embeds it, fills in the first four and zeroes the rest.
typedef struct {
    // There may be output, room, or a new stage. The owner may free a party that is over.
    void (*on_progress)(void *context);
    void *context;
    AddressText address;
    Origin origin;

    Cable *cable;
    PartyStage stage;
    Buffer last_words;
} Party;

PartyStage party_stage(const Party *party);
bool party_is_over(const Party *party);

// Takes all the bytes, so the owner asks for room before it fetches more. What is sent before the
// answer waits for it. False when out of memory.
bool party_send(Party *party, const uint8_t *bytes, size_t size);
bool party_has_room(const Party *party);

// What the guest has sent, also once the call is over. The guest is held back while much is not
// taken. The caller frees the result.
Buffer party_take(Party *party);

// It will send no more. A modem hangs up once the guest has stopped reading and answering.
void party_end_input(Party *party);

// Hangs up, and frees what the party holds. Harmless at any stage.
void party_leave(Party *party);

// The wires that a null modem crosses. Both are on until a party says otherwise.
typedef struct {
    bool dtr;
    bool rts;
    bool dtr_fell; // since the last call, however briefly
} Handshake;
Handshake party_guest_handshake(const Party *party);
void party_set_handshake(Party *party, Handshake handshake);
