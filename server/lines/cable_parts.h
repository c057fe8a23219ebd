// Shared by a cable's files: cable.c is the loop's side, party.c the party's view of it,
// cable_dial.c makes a modem's calls, and cable_serve.c is the machine's side.
#pragma once

#include "server/lines/cable.h"
#include "server/net/outgoing.h"

struct Cable {
    const LineSpec *spec;
    MachineLine line;
    bool has_modem;

    // The loop's.
    Switchboard *switchboard;
    uv_async_t moved;
    uv_timer_t patience; // of a waiting caller
    Party *party;
    Outgoing *outgoing;
    bool dialled_telnet;
    void (*wake)(void *context);
    void *wake_context;
    CableWatcher *on_call;
    void *call_context;

    uv_mutex_t lock; // guards these
    Buffer to_guest;
    Buffer to_party;
    Handshake guest;
    Handshake far_end;
    bool input_ended;
    Hayes modem;
    uint32_t calls_settled;
    bool answered;    // the call has been up
    bool call_over;   // and the loop has yet to let its party go
    bool discard_due; // and the machine may still hold some of its bytes

    // The machine's thread's.
    uint64_t served_ms;
    uint64_t moved_ms;
    uint64_t moved_ns; // the same moment in the host's time
    bool has_party;    // or is about to
    bool dialling;
    size_t unread;
    size_t replies_since_data; // of the bytes that the machine was given
    bool had_carrier;
    uint64_t carrier_down_until_ms;
};

// With the lock held, after anything that may have ended the modem's call.
void cable_settle(Cable *cable);

void cable_wake(const Cable *cable);
void cable_take_party(Cable *cable, Party *party, PartyStage stage);

// Ends the call of the party or of the dialling, if any, and tells nobody but the watcher.
void cable_release(Cable *cable);

// Starts the call that the modem is dialling.
void cable_dial(Cable *cable, const char *number, unsigned seconds);
