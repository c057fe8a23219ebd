// What --serial or --printer-port makes for a kind of machine. With a modem, each machine of the
// kind gets one of its own. Anything else is one wire, which goes to a machine that starts while it
// is free. For the loop's thread, which must run after a close or a failed open.
#pragma once

#include "server/lines/cable.h"

typedef struct Outlet Outlet;

Outlet *outlet_open(Switchboard *switchboard, MachineLine line, const char *text, Error *error);

// Once every cable is back. Takes NULL too.
void outlet_close(Outlet *outlet);

// Logs where it can be reached, if anywhere.
void outlet_announce(const Outlet *outlet);

// NULL if the wire is taken, or when out of memory.
Cable *outlet_lend(Outlet *outlet);
void outlet_take_back(Outlet *outlet, Cable *cable);
