// Drives a machine as `p2000 run` actions do: type, wait for text, let time pass. All in emulated
// time and as fast as the host can, unless the slice callback paces it.
#pragma once

#include "machine/machine.h"
#include "protocol/buffer.h"
#include "protocol/error.h"

#include <stdbool.h>

// Fill in `machine`, and optionally the callback; zero the rest.
typedef struct {
    Machine *machine;
    // Called after each short run, to serve the machine's lines and files. False ends the action.
    bool (*after_slice)(void *context, Error *error);
    void *context;
    bool unhurried; // the callback need not come often, so script_run may take longer slices
    Buffer keys;    // Key values that the machine has had no room for
    size_t keys_taken;
} Script;

void script_free(Script *script);

// Appends the Key values for UTF-8 text with the escapes \r \n \t \e \\ \xNN.
bool script_parse_keys(const char *text, Buffer *keys, Error *error);

// Queues such text. It takes no time: the keys go in during later actions.
bool script_type(Script *script, const char *text, Error *error);

bool script_run(Script *script, double seconds, Error *error);

bool script_shows(const Script *script, const char *text);

// Runs until a screen row contains the text; fails with ERROR_TIMED_OUT.
bool script_wait(Script *script, const char *text, double timeout_seconds, Error *error);

// Whether the guest has yet to get some queued key.
bool script_is_typing(const Script *script);

// Runs until the guest has had every queued key, or for this long at most.
bool script_finish_typing(Script *script, double timeout_seconds, Error *error);
