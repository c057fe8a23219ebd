// What the gate remembers of each origin, in a hash table whose hash no caller can predict.
#pragma once

#include "server/net/origin.h"

#include <stdint.h>

typedef struct Tally {
    struct Tally *next;
    Origin origin;
    uint64_t callers;
    uint64_t errands;       // of those
    uint64_t paid_until_us; // each call uses up its share of a minute
} Tally;

typedef struct {
    Tally **buckets;
    size_t count;
    size_t swept; // the next bucket
    uint8_t secret[16];
} Tallies;

bool tallies_init(Tallies *tallies);
void tallies_free(Tallies *tallies);

// Adds a blank one if need be. NULL when out of memory.
Tally *tallies_get(Tallies *tallies, const Origin *origin);

// Frees it if it holds nothing worth remembering, or has no callers and the table is crowded.
void tallies_settle(Tallies *tallies, Tally *tally, uint64_t now_ms);

// Settles a part of the table. It is for once a second.
void tallies_sweep(Tallies *tallies, uint64_t now_ms);

// Whether a new call is within the rate. A minute's worth may come at once. Calls past the rate
// count too, so one who redials without a pause stays out.
bool tally_charge(Tally *tally, uint64_t calls_per_minute, uint64_t now_ms);
