// Brings the config of a running server up to date with its file.
#pragma once

#include "server/config/config.h"

// Fill in the first; zero the rest.
typedef struct {
    bool can_ask_logins; // otherwise `guests` has to wait
    Buffer changed;      // keys, with commas between them
    Buffer waiting;      // those that differ in the file, and cannot change before a restart
} Reload;

// Only live settings change, and the command line still overrides the file. After a failure nothing
// has changed; after success the caller frees the two lists.
bool config_reload(Config *config, Reload *reload, Error *error);
