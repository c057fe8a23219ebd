// What can be at the far end of a wire, which is a cable with no modem. For the loop's thread.
#pragma once

#include "server/lines/cable.h"

// Each kind begins its own struct with this.
typedef struct FarEnd FarEnd;
struct FarEnd {
    void (*announce)(const FarEnd *end, const char *line_name); // logs where it is; may be NULL
    void (*close)(FarEnd *end);                                 // before the cable is closed
};

// They borrow their arguments. The loop must run even after a failure.
typedef FarEnd *FarEndOpener(Switchboard *switchboard, const LineSpec *spec, Cable *cable,
                             Error *error);

// Takes one peer at a time. One that has stopped sending makes way for the next.
FarEndOpener listening_end_open;

// Connects, and does so again whenever that fails or the connection ends.
FarEndOpener connecting_end_open;

// A pseudo-terminal in raw mode, with a symbolic link to it if the spec has a path.
FarEndOpener pty_end_open;

// One of the two ends of the null modem that the spec names.
FarEndOpener null_modem_end_open;
