// Shared by the modem's two files: hayes.c has the line, and hayes_commands.c the AT commands.
#pragma once

#include "protocol/hayes.h"

void hayes_say(Hayes *modem, const char *line);
void hayes_report(Hayes *modem, HayesResult result);
void hayes_connect(Hayes *modem);
void hayes_hang_up(Hayes *modem);

HayesProfile hayes_factory_profile(void);
void hayes_reset(Hayes *modem);

// Runs a command line, which has no AT, and reports its result. True if that was OK.
bool hayes_run(Hayes *modem, const char *commands);
