// What a kind of listener does with its callers. Each row of the table in config/listeners.h names
// one of these. All calls are from the loop's thread.
#pragma once

#include "server/net/gate.h"
#include "server/services.h"

typedef struct {
    uv_loop_t *loop;
    const Services *services;
    Gate *gate; // for more listeners than the row's own
} ReceptionSetup;

typedef struct {
    // Only for a kind that listens. Returns the context for the others, or NULL.
    void *(*open)(const ReceptionSetup *setup, Error *error);
    GateAnswer *answer;
    GateWording *word_refusal;
    // Tells every caller a sentence, and drops nobody. NULL if they cannot be told.
    void (*warn)(void *context, const char *text);
    // Hangs up on every caller and frees the context. The services are still open, and the loop
    // runs afterwards.
    void (*close)(void *context, const char *farewell);
} Reception;

#define LISTENER_RECEPTION(identifier, name, standard, reception, help)                            \
    extern const Reception reception;
LISTENER_TABLE(LISTENER_RECEPTION)
