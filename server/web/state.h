// The members of the `state` message: all that a terminal's pages would show.
#pragma once

#include "server/web/tab.h"

void state_write(Tab *tab, Buffer *json);

// Its member `machine` alone.
void state_write_machine(const Tab *tab, Buffer *json);
