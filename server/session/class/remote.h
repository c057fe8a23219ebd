// A seat at a named machine other than the visit's own. It checks no permissions.
#pragma once

#include "server/session/visit.h"

// Fill in the first two and zero the rest.
typedef struct {
    Visit *visit;
    Viewer *viewer;
    char machine[REGISTRY_NAME_SIZE];
    Seat seat; // at no machine while that starts, or after it has been lost
    Lease lease;
    bool starting;
    Error trouble;
} Remote;

// An empty name is no machine. The same name again does nothing, even if that machine was lost.
void remote_go_to(Remote *remote, const char *machine);
