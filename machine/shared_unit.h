// A disk that several P2000Cs have as unit 1 of their SASI controllers, as in the multi-user
// systems of the time. It is outside the machine, as the far end of a line is: no snapshot has it.
#pragma once

#include "machine/media/hard_disk.h"

typedef struct Machine Machine;

typedef enum {
    SHARED_READ,
    SHARED_WRITE,
    SHARED_RESERVE,
    SHARED_RELEASE,
    SHARED_RESET, // of the bus or the machine; its outcome is ignored
} SharedCommand;

typedef enum {
    SHARED_DONE,
    SHARED_NOT_YET, // the controller stays busy, and asks again in an emulated millisecond
    SHARED_FAILED,
} SharedOutcome;

typedef struct {
    // From inside machine_run and machine_reset, once for each block. It must not block.
    SharedOutcome (*serve)(void *context, SharedCommand command, uint32_t block,
                           uint8_t bytes[HARD_DISK_BLOCK_SIZE]);
    void *context;
} SharedUnit;

// For a P2000C, which borrows the unit.
void p2000c_share_unit(Machine *machine, const SharedUnit *unit);
