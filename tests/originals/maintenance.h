// Drives Philips' Maintenance 2 cartridge.
#pragma once

#include "tests/support/guest.h"

// Presses one key for each menu, the first for the national version. Returns the guest.
Guest *maintenance_choose(Guest *guest, const char *keys);

// Waits for a test's second pass, and fails if the first one found an error.
void maintenance_assert_clean_pass(Guest *guest);
