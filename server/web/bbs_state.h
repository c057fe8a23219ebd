// What a browser's state says of the BBS: whether there is one, and the screen of a call to it.
#pragma once

#include "server/session/visit.h"

void bbs_state_write(Visit *visit, Buffer *json);
