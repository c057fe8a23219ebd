// Programs and disks for tests of the built-in CP/M.
#pragma once

#include "tests/support/guest.h"

// Assembles a .COM file from source that may use the names in layout.inc; returns its path.
const char *cpm_program(const char *name, const char *source);

// Swaps the slot's 640K disk for a new one that holds this host file, or for none if that is NULL.
void cpm_insert_disk(Guest *guest, MediaSlot slot, const char *path);

// A file such as "0:name.txt" on the slot's 640K disk, as cpmtools reads it after finding the
// directory sound. The caller frees it.
Buffer cpm_extract(Guest *guest, MediaSlot slot, const char *name);
