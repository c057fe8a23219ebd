// A visitor's call to the BBS, from the lobby. An ANSI terminal is put straight through, so that
// files pass. For any other the server is the terminal, and shows its screen as a page.
#pragma once

#include "server/session/visit.h"

bool bbs_call_is_offered(const Visit *visit);
void bbs_call_open(Visit *visit);

// During a call in which the server is the terminal: for a browser, which draws no pages.
void bbs_call_read_screen(Visit *visit, Screen *screen);

// The rest is for the visit and its session, and harmless without a call.

// Whether the BBS has the terminal, so that nothing may be drawn on it.
bool bbs_call_has_terminal(const Visit *visit);

// False unless the bytes are the BBS's as they are.
bool bbs_call_take_input(Visit *visit, const uint8_t *bytes, size_t size);
bool bbs_call_has_room(const Visit *visit);

// Passes what the BBS has sent to a terminal that it has. For when the transport has room.
void bbs_call_serve(Visit *visit);
