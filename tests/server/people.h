// The users of a Site, and their calls.
#pragma once

#include "tests/server/site.h"
#include "tests/support/caller.h"

// Adds a user, who then replaces the first password with password_of(name).
void site_add_user(const Site *site, const char *name, const char *role);
const char *password_of(const char *name);

// Each dials and types, and waits for no answer.
Caller *site_try(const Site *site, const char *name, const char *password);
Caller *site_log_in(const Site *site, const char *name);

// For a user with no machine: makes one of the first kind, and waits for its prompt.
Caller *site_first_machine(const Site *site, const char *name);

// Types a line at the CP/M prompt and waits until it is done. Returns the screen.
const char *run_command(Caller *caller, const char *line);

// Dials the telnet listener from this address or NULL, and hangs up once the text shows.
void site_expect_greeting(const Site *site, const char *source, const char *text);
