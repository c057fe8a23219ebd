// A real server with a BBS and cheap hashes, and callers on raw sockets.
#pragma once

#include "tests/server/site.h"
#include "tests/tools/modem_line.h"

#define BBS_PASSWORD "open sesame"
#define BBS_PROMPT "? > "

// `config` is more text for the config file.
Site bbs_start(const char *config);
int bbs_port(const Site *site);

// Installs a board.ini with two boards, two areas and these [limits].
void bbs_set_limits(const Site *site, const char *limits);

// `source` is a loopback address, or NULL.
ModemLine bbs_dial(const Site *site, const char *source);
void bbs_hang_up(ModemLine *line);

// Types, and returns all that comes up to the awaited text.
const char *bbs_say(ModemLine *line, const char *keys, const char *awaited);

// What takes a new user from the welcome to the main menu, with no colour and no pauses.
const char *bbs_sign_up_keys(const char *name);

// Each waits for the main menu's prompt.
ModemLine bbs_sign_up(const Site *site, const char *name);
ModemLine bbs_log_in(const Site *site, const char *name, const char *password);
ModemLine bbs_new_sysop(const Site *site, const char *name);

// Waits until the server has ended the call, and hangs up.
void bbs_expect_end(ModemLine *line, const char *farewell);

// Waits until `ctl bbs who` shows so many free lines.
void bbs_wait_free(const Site *site, size_t lines);

// bbs_start and bbs_set_limits.
Site bbs_start_with(const char *config, const char *limits);

// On board 1, from the main menu and back. The text is "On SUBJECT."
void bbs_post(ModemLine *line, const char *subject);
