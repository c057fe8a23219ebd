// A real server with accounts and cheap hashes, and the callers who log in to it.
#pragma once

#include "tests/support/caller.h"
#include "tests/support/served.h"
#include "tests/support/tools.h"

#define MENU "\x1C"

typedef struct {
    Served served;
    const char *state;
    const char *config;
} Site;

// `settings` is config text. Unless it says otherwise, hashes are cheap and failures cost no time.
Site site_start(const char *settings);
void site_stop(const Site *site);

// Writes its config file anew, as site_start does.
void site_reconfigure(const Site *site, const char *settings);

// Stops it with SIGTERM, and starts it again on other ports.
void site_restart(Site *site);

#define SITE_CTL(site, ...) RUN_P2000("ctl", "--state", (site)->state, __VA_ARGS__)

// What a verb printed. It must succeed.
#define SITE_DO(site, ...) output_of_success(SITE_CTL(site, __VA_ARGS__))
const char *output_of_success(Outcome outcome);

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
