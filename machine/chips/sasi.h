// The P2000C's SASI port, with a Xebec S1410 controller and up to two hard disks behind it. The
// port acknowledges each byte by itself. With no disk attached there is no controller either.
//
// With real timing the disks are ST-412s: 3600 rpm, 85 ms for an average seek.
//
// Inexact: a disk has no bad spots and keeps no interleave or track flags, so assigning an
// alternate track only formats the bad one; the long reads and writes, with ECC bytes, are invalid
// commands; the port's interrupt, which no known software enables, is never raised.
#pragma once

#include "machine/media/hard_disk.h"
#include "machine/media/medium.h"
#include "machine/options.h"
#include "machine/scheduler.h"
#include "machine/shared_unit.h"

#include <stdbool.h>
#include <stdint.h>

enum { SASI_DISKS = 2, SASI_COMMAND_SIZE = 6, SASI_SENSE_SIZE = 4 };

typedef struct {
    Scheduler *scheduler;
    uint32_t clock_hz; // of the scheduler
    MediaTiming timing;

    // DRQ rose, which it does with REQ in a data phase. The wiring may move the byte from inside
    // this call or at any later time. The call is never nested.
    void (*request)(void *context);
    void *context;
} SasiWiring;

typedef struct {
    SasiWiring wiring;
    Event event;
    Medium *disks[SASI_DISKS];
    const SharedUnit *shared; // in place of the second disk, or NULL; the wiring sets it

    uint8_t phase;
    bool request; // REQ
    bool in_request;
    uint8_t bus; // the last byte that the processor drove
    uint8_t command[SASI_COMMAND_SIZE];
    uint8_t status;
    uint8_t sense[SASI_SENSE_SIZE];
    uint32_t block;
    uint16_t blocks_left;
    uint16_t offset; // bytes moved in this phase
    uint16_t length;
    uint16_t cylinders[SASI_DISKS]; // where the heads are
    uint8_t parameters[8];
    uint8_t buffer[HARD_DISK_BLOCK_SIZE];
    uint8_t lights;
} Sasi;

// Starts with no disks. The chip must not move afterwards.
void sasi_init(Sasi *sasi, SasiWiring wiring);
void sasi_reset(Sasi *sasi);

// Borrows a hard disk, or NULL, at any time. The chip lets go of the previous one at once.
void sasi_attach(Sasi *sasi, unsigned unit, Medium *medium);

// Bit 1 << unit is set for each disk that a command has used since the last call.
unsigned sasi_take_lights(Sasi *sasi);

// The control port. Reading has no side effect.
uint8_t sasi_read_status(const Sasi *sasi);
void sasi_write_control(Sasi *sasi, uint8_t value);

// The data port, for the processor and for DMA alike. Terminal count does not reach the bus.
uint8_t sasi_read_data(Sasi *sasi);
void sasi_write_data(Sasi *sasi, uint8_t value);

// The level of DRQ.
bool sasi_requesting(const Sasi *sasi);

void sasi_snapshot(Sasi *sasi, Stream *stream);
