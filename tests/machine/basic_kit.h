// Drives BASIC, ours or Philips', from its prompt.
#pragma once

#include "tests/support/guest.h"

// A guest at the prompt, with these further machine options.
#define DISK_BASIC(...) basic_from_cpm(GUEST(__VA_ARGS__))
#define CARTRIDGE_BASIC(...) basic_ready(GUEST(__VA_ARGS__))

Guest *basic_from_cpm(Guest *guest);

// Runs until every key is typed and the cursor rests under "Ok".
Guest *basic_ready(Guest *guest);

// Types text exactly, but each \n is Enter and \x03 is the break key.
void basic_type(Guest *guest, const char *text);

// Types a command, and any answers on further lines. Returns the rows that it printed before "Ok",
// each ended by \n.
const char *basic_do(Guest *guest, const char *command);

// Replaces the program with the listing, and returns what RUN prints.
const char *basic_run(Guest *guest, const char *listing);

// The same, with keys to type after RUN.
const char *basic_run_with(Guest *guest, const char *listing, const char *answers);
