// One serial line between the thread that runs a machine and the loop, with or without a modem.
// It has one party at a time, and neither side loses a byte to a slow other side.
//
// With no modem it is a wire: what either side sends waits for whoever is next at the other end.
// With one, the bytes belong to a call and end with it.
//
// Calls are for the loop's thread unless they say otherwise.
#pragma once

#include "machine/machine.h"
#include "protocol/line_spec.h"
#include "server/lines/party.h"
#include "server/lines/switchboard.h"

enum { CABLE_BACKLOG_BYTES = 64 << 10 }; // each way

// It borrows the spec. NULL when out of memory.
Cable *cable_open(Switchboard *switchboard, const LineSpec *spec, MachineLine line);

// Tells its party that the call is over. The loop frees it.
void cable_close(Cable *cable);

// To a machine that is not running, in place of the last. A modem hangs up, and takes the settings
// that this machine's last modem had.
void cable_plug(Cable *cable, Machine *machine);

// `wake` asks for the machine's next turn to come soon; NULL for none.
void cable_set_waker(Cable *cable, void (*wake)(void *context), void *context);

// Moves bytes and signals both ways, and lets the modem's time pass. For the machine's thread.
void cable_serve(Cable *cable, Machine *machine);

// Whether bytes have moved in the guest's last second, or it awaits its party. For the machine's
// thread.
bool cable_is_active(const Cable *cable);

// For the machine's thread: whether a machine at max speed should go at real speed for now, since
// its guest may be waiting for a party that lives in the host's time, and would soon time out.
bool cable_awaits_party(const Cable *cable);

// For a wire that has no party.
void cable_join(Cable *cable, Party *party);

// How well a modem could take a caller, from worst to best.
typedef enum {
    VACANCY_NONE,
    VACANCY_LINGERING, // its caller has said all, and may well be gone
    VACANCY_RESTING,   // the caller would have to wait
    VACANCY_READY,
} Vacancy;
Vacancy cable_vacancy(Cable *cable);

// For a modem with a vacancy. A caller who is not answered in this time is turned away.
void cable_ring(Cable *cable, Party *party, uint64_t patience_ms);

// Ends a modem's call as if the party had left, and tells the party.
void cable_hang_up(Cable *cable);

// Tells of each party as it comes, before the carrier rises, and with NULL of its going. The
// callback may not use the cable.
typedef void CableWatcher(void *context, const Party *party);
void cable_watch(Cable *cable, CableWatcher *on_call, void *context);
