// The members of the `state` message: all that a terminal's pages would show.
#pragma once

#include "server/web/tab.h"

void tab_state_write(Tab *tab, Buffer *json);

// Its member `machine` alone.
void tab_state_write_machine(const Tab *tab, Buffer *json);
