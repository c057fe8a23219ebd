// What the serial lines of one process share: the way in for callers, the phone book, and the names
// by which hunt groups and null modems are found. For the loop's thread.
#pragma once

#include "protocol/line_spec.h"
#include "server/log.h"
#include "server/net/gate.h"
#include "server/net/listener.h"

#include <sys/queue.h>

typedef struct HuntGroup HuntGroup;
typedef struct NullModem NullModem;

// Its owner fills in the first three and zeroes the rest. It must outlast its lines.
typedef struct {
    uv_loop_t *loop;
    Gate *gate; // these two are NULL for a lone machine
    const Config *config;
    LIST_HEAD(, HuntGroup) groups;
    LIST_HEAD(, NullModem) null_modems;
} Switchboard;

// A lone machine's standard error may be its screen, so there a call is not worth a line.
#define switchboard_log(switchboard, ...)                                                          \
    ((switchboard)->gate != NULL ? log_event(__VA_ARGS__) : (void)0)

// An address at which a line takes callers: through the gate, if there is one.
typedef struct {
    Door *door;
    Listener *listener;
    DoorSetup setup;
} Jack;

// The jack stays where it is until it is closed, which is harmless for one that is zeroed.
bool jack_open(Jack *jack, const Switchboard *switchboard, const char *address,
               const DoorSetup *setup, Error *error);
void jack_close(Jack *jack);
bool jack_is_open(const Jack *jack);
AddressText jack_address(const Jack *jack);
