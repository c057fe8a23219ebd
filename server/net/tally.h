// What the gate remembers of each origin, in a hash table whose hash no caller can predict.
#pragma once

#include "server/net/origin.h"

#include <stdint.h>

typedef struct Tally {
    struct Tally *next;
    Origin origin;
    uint64_t callers;
} Tally;

typedef struct {
    Tally **buckets;
    uint8_t secret[16];
} Tallies;

bool tallies_init(Tallies *tallies);
void tallies_free(Tallies *tallies);

// Adds a blank one if need be. NULL when out of memory.
Tally *tallies_get(Tallies *tallies, const Origin *origin);

// Frees it if it holds nothing worth remembering.
void tallies_settle(Tallies *tallies, Tally *tally);
