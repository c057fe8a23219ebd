// What an operator can do to the server as a whole, by a signal or with `p2000 ctl`. For the loop's
// thread.
#pragma once

#include "server/operations/drain.h"

struct Operations {
    Config *config;
    const Services *services;
    Gate *gate;
    Drain drain;
};

// Reads the config file again, and logs the outcome. A failure changes nothing. Appends lines that
// name the settings that have changed, and those that wait for a restart.
bool operations_reload(Operations *operations, Buffer *report, Error *error);
