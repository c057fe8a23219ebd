// A user's list of machines: their own, then the others that they may reach.
#pragma once

#include "server/session/visit.h"

void home_open(Visit *visit);

// After logging in: to their machine if it is all that they can reach, or else to the list.
void home_arrive(Visit *visit);

// Its choices, with no question asked. Both take the visit away from the machine that it is at.
void home_make(Visit *visit, const MachineKind *kind);
void home_remove(Visit *visit, const char *name);
