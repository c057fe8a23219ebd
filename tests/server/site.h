// A real server with a state folder and a config file, and `p2000 ctl` to talk to it.
#pragma once

#include "protocol/buffer.h"
#include "tests/support/served.h"
#include "tests/support/tools.h"

typedef struct {
    Served served;
    const char *state;
    const char *config;
} Site;

// `settings` is config text. Unless it says otherwise, hashes are cheap and failures cost no time.
Site site_start(const char *settings);

// The same in the scratch folder of this name, which may hold state already.
Site site_start_in(const char *folder, const char *settings);

// Writes its config file anew, as site_start does.
void site_reconfigure(const Site *site, const char *settings);

// With SIGTERM, and with SIGKILL.
void site_stop(const Site *site);
void site_kill(const Site *site);

// On other ports. The first is for one that has ended; the second stops it first.
void site_start_again(Site *site);
void site_restart(Site *site);

#define SITE_CTL(site, ...) RUN_P2000("ctl", "--state", (site)->state, __VA_ARGS__)

// What a verb printed. It must succeed.
#define SITE_DO(site, ...) output_of_success(SITE_CTL(site, __VA_ARGS__))

// The same, but ctl's code runs in the test's own process, which under a sanitizer costs far less.
// Not for a verb that reads the standard input. The list ends with NULL.
const char *site_ask(const Site *site, const char *const *words);
#define SITE_ASK(site, ...) site_ask(site, (const char *const[]){__VA_ARGS__, NULL})

// Types on a named machine, and waits for text. Returns the screen.
const char *site_say(const Site *site, const char *machine, const char *keys, const char *awaited);

// Exports a 640K disk, has cpmtools check it, and returns a file as cpmtools reads it.
Buffer site_checked_file(const Site *site, const char *machine, const char *drive,
                         const char *name);

// Runs SQL on a folder's state file. Returns what it selected, a line a value.
const char *state_sql(const char *folder, const char *sql);
