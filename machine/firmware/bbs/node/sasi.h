// The SASI bus. Unit 0 is the node's own disk, and unit 1 the one that all nodes share. A command
// that fails ends the call.
#pragma once

#include "windows.h"

// Added to a block's number.
#define OWN_DISK 0x200000UL

// Before any other call.
void disk_take_over(void);

void disk_read(uint32_t block, void *bytes, uint8_t blocks);
void disk_write(uint32_t block, const void *bytes, uint8_t blocks);
void disk_erase(uint32_t block, uint16_t blocks);

// What is written between these two is kept whole or not at all. Other nodes see none of it, and
// cannot write, until the release. Nothing between them may wait for the caller.
void disk_reserve(void);
void disk_release(void);

// Drops a reservation with all its writes.
void disk_abandon(void);
