// The pages that take passwords.
#pragma once

#include "server/session/visit.h"

void login_open(Visit *visit);
void login_change_password(Visit *visit);

// In the lobby, for one who has logged in before and may go on with that.
void login_resume(Visit *visit, const Credential *credential);
