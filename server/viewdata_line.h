// The way out to a viewdata terminal: parity, and the pace of its line. A modem bridge takes all
// that it is sent into buffers that we cannot see, so only keeping to its pace keeps it current.
#pragma once

#include "server/config/config.h"
#include "server/net/gate.h"

// Zeroed, it is idle.
typedef struct {
    uint64_t idle_at_ns; // when the line will have carried all that it was given
} ViewdataLine;

bool viewdata_line_has_room(const ViewdataLine *line, const Config *config);

// Appends the bytes to `wire`, and counts the time that they take.
void viewdata_line_encode(ViewdataLine *line, const Config *config, const Buffer *bytes,
                          Buffer *wire);

void viewdata_line_refuse(const Refusal *refusal, Buffer *wire);
