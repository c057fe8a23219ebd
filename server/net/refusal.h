// Why a caller is turned away, and the usual ways to word it.
#pragma once

#include "protocol/buffer.h"
#include "server/config/config.h"

typedef enum {
    REFUSED_FULL,
    REFUSED_CROWDED,
    REFUSED_TOO_OFTEN,
    REFUSED_DENIED,
    REFUSED_DRAINING,
    REFUSED_BAD_HEADER,
    REFUSED_NO_MEMORY,
    REFUSAL_COUNT,
} RefusalKind;

typedef struct {
    const char *reason; // as "the server is full: all lines are busy"
    bool lasting;       // calling again later will not help
    int http_status;
    const char *label;    // for metrics
    const Config *config; // the gate adds it, for a wording that depends on a setting
} Refusal;

extern const Refusal refusals[REFUSAL_COUNT];

// Appends all that a refused caller is sent.
typedef void GateWording(const Refusal *refusal, Buffer *bytes);
void refusal_as_line(const Refusal *refusal, Buffer *bytes);
void refusal_as_http(const Refusal *refusal, Buffer *bytes);
