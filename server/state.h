// The services that need a state folder, opened and closed in the order in which they use each
// other.
#pragma once

#include "server/control/control.h"
#include "server/services.h"
#include "server/store/folder.h"

// Zero it, with a folder of -1.
typedef struct {
    int folder; // the claim on it
    Path folder_path;
    Control *control;
    char note[PATH_MAX]; // for the log, once nothing else can fail
} State;

// Any number of servers may run without naming a folder. The first gets the default one, and the
// others go without these services.
bool state_open(State *state, uv_loop_t *loop, Services *services, Error *error);

// Also after a failure to open. Fails if a machine could not be suspended.
bool state_close(State *state, Services *services, Error *error);

// After the config has changed.
void state_configure(const Services *services);
