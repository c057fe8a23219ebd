// Copies a state folder while a server uses it. It blocks, so it is for another process.
#pragma once

#include "protocol/error.h"

// Makes `destination` a state folder with what the state file holds at one moment, and with the
// collected files.
bool backup_make(const char *folder, const char *destination, Error *error);
