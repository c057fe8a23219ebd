// The listeners that the config names, each with its reception. For the loop's thread.
#pragma once

#include "server/reception.h"

// Zero it.
typedef struct {
    struct {
        Door *door;
        void *context; // of the reception
    } kinds[LISTEN_COUNT];
} Entrances;

// Close them even after a failure.
bool entrances_open(Entrances *entrances, const ReceptionSetup *setup, Error *error);
void entrances_close(Entrances *entrances, const char *farewell);

// Logs where each listens.
void entrances_announce(const Entrances *entrances);

void entrances_warn(const Entrances *entrances, const char *text);
