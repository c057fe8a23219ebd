// A hunt group: a caller rings the next free one of its modems, in turn, and is told so if all are
// busy. One who finds only a modem that is not ready yet waits for it. For the loop's thread.
#pragma once

#include "server/lines/cable.h"

typedef struct {
    const char *name;    // for `group=`, in any letter case; NULL if it goes by its address alone
    const char *address; // NULL for a group that takes only hunt_group_ring's callers
    Framing framing;
    const char *busy_message; // NULL for the usual one
    uint64_t ring_time_ms;    // 0 for the usual one
} HuntGroupSetup;

// Shares the group that has this name, or this address and no name, if there is one. A group that
// was only named so far takes this setup. The strings are copied.
HuntGroup *hunt_group_open(Switchboard *switchboard, const HuntGroupSetup *setup, Error *error);

// Once for each open. Takes NULL too.
void hunt_group_close(HuntGroup *group);

bool hunt_group_listens(const HuntGroup *group);
AddressText hunt_group_address(const HuntGroup *group);

// For a cable with a modem. False when out of memory.
bool hunt_group_add(HuntGroup *group, Cable *cable);
void hunt_group_remove(HuntGroup *group, const Cable *cable);

// The one that was last added or rung; NULL if it has none.
Cable *hunt_group_last(const HuntGroup *group);

// Puts a caller through, who is then waiting. False if all lines are busy.
bool hunt_group_ring(HuntGroup *group, Party *party);

// The same for an admitted connection, which it takes, as if that had come to its own address.
void hunt_group_answer(HuntGroup *group, Connection *caller);
