// The steps that take a user from one host to another. Each is one transaction and may be repeated.
// The old host deletes nothing until it is shown the receipt for exactly what it holds.
//
// In the table `users`, `moved_to` is set from the first step on, and `receipt` once the move is
// finished. On the new host `receipt` is that of the arrival.
//
// Calls are as in accounts.h, and borrow a Move until they call back.
#pragma once

#include "server/moving/packing.h"
#include "server/services.h"

typedef struct {
    char text[17];
} Receipt;

// Its owner zeroes it, and fills in the first three and what the step needs.
typedef struct Move {
    const Services *services;
    Completion *on_done;
    void *context;

    int64_t user;
    const char *destination;
    size_t largest_parcel;
    Buffer parcel; // the owner frees it
    Unpacking unpacking;
    Receipt receipt;

    AccountsWork *last_work;
    uv_timer_t timer;
    Error failure;
    bool failed;
} Move;

// Needs the user, the destination and the largest parcel; gives the parcel. The user's calls end
// and their machines are suspended, and neither can start again.
bool move_out(Move *move, Error *error);

// Needs the parcel and the unpacking; gives the receipt.
bool move_in(Move *move, Error *error);

// Needs the user, the largest parcel and the receipt. Deletes their machines. The account stays, to
// tell them where to call.
bool move_finish(Move *move, Error *error);

// Needs the user, who can then log in here again.
bool move_cancel(Move *move, Error *error);
