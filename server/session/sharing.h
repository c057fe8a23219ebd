// The menu's page where an owner lets others watch or type, and takes that back.
#pragma once

#include "server/session/visit.h"

void sharing_open(Visit *visit);

// For the owner of the visit's machine. It refuses a NULL user. `then` is as for visit_wait.
void sharing_set(Visit *visit, const User *user, Access access, Resumption *then);
