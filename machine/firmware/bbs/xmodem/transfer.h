// Whole files by XMODEM, and by YMODEM, which also carries their names and exact sizes.
#pragma once

#include "base/header.h"

// Sends `file`.
Problem send_file(bool ymodem);

// Receives the upload that has been begun, and stores it.
Problem receive_xmodem(void);

// Receives any number of files, and counts those that it stores.
Problem receive_ymodem(uint8_t area, const char *description, uint8_t *count);
