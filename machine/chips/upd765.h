// The NEC uPD765A floppy disk controller, with four 80-track, two-sided drives that turn at 300 rpm
// and record at 250 kbit/s in MFM. Commands and status bits follow the NEC data sheet.
//
// With real timing, steps, head loading, rotation and overrun take their true time. With fast
// timing a sector is under the head at once, each byte is ready as soon as the last was taken, and
// only a byte left waiting for a whole turn overruns.
//
// Inexact: gaps and CRC bytes are not stored, so reading past a sector's end gives gap filler; a
// motor is at speed at once; a seek takes the head to its cylinder when the last step is due.
#pragma once

#include "machine/media/floppy/floppy.h"
#include "machine/media/medium.h"
#include "machine/options.h"
#include "machine/scheduler.h"

#include <stdbool.h>
#include <stdint.h>

enum { UPD765_DRIVES = 4, UPD765_LONGEST_COMMAND = 9, UPD765_LONGEST_RESULT = 7 };

typedef struct {
    Scheduler *scheduler;
    uint32_t clock_hz; // of the scheduler
    MediaTiming timing;
    bool ready_tied_active; // else a drive is ready only while a disk turns in it

    // INT changed; true is active.
    void (*interrupt)(void *context, bool active);
    // DRQ rose. The wiring may move the byte, and give terminal count after it, from inside this
    // call or at any later time. The call is never nested.
    void (*request)(void *context);
    void *context;
} Upd765Wiring;

typedef struct Upd765 Upd765;

typedef struct {
    Upd765 *fdc;
    Medium *medium;
    Event seek_event;

    uint8_t position;      // of the head
    uint8_t cylinder;      // PCN: where the controller believes the head to be
    uint8_t seek_cylinder; // NCN
    uint8_t seek_select;   // head and unit bits of the seek
    uint8_t status;        // ST0 for Sense Interrupt Status, or 0
    uint8_t next_index;    // the sector that comes next under fast timing
    bool recalibrating;
    bool busy;        // its bit in the main status register
    bool ready;       // as last polled
    bool wide_stride; // see floppy_locate
} Upd765Drive;

// Where a command that uses the disk has got to.
typedef struct {
    uint8_t stage;
    uint8_t st0, st1, st2;
    uint8_t position; // of the track in use
    uint8_t index;    // of the sector on that track
    uint8_t sectors_done;
    uint16_t offset;   // bytes moved of this sector, or of its ID when formatting
    uint16_t length;   // bytes to move
    uint16_t stored;   // bytes that the sector really has
    uint64_t started;  // when byte 0 is due
    uint64_t turn;     // when the track being formatted began
    bool byte_waiting; // DRQ, or its stand-in in non-DMA mode
    bool in_request;   // the request callback is running
    bool terminal_count;
    bool data_error;
    bool other_mark; // deleted where normal data was asked for, or the reverse
    bool scan_unequal;
    bool scan_failed;
    uint8_t buffer[FLOPPY_MAX_SECTOR_SIZE]; // a sector reaches the disk whole or not at all
} Upd765Transfer;

struct Upd765 {
    Upd765Wiring wiring;
    Event transfer_event;
    Event poll_event;
    Upd765Drive drives[UPD765_DRIVES];

    uint8_t phase;
    uint8_t command[UPD765_LONGEST_COMMAND];
    uint8_t command_size;
    uint8_t result[UPD765_LONGEST_RESULT];
    uint8_t result_size;
    uint8_t result_next;
    uint8_t data; // the last byte through the data register
    uint8_t specified[2];
    bool in_reset;
    bool motor;
    bool interrupt;
    bool result_interrupt;
    bool status_interrupt;
    uint64_t head_unloads; // when
    Upd765Transfer transfer;
    uint8_t lights;
};

// Starts held in reset, with the motor off and empty drives. The chip must not move afterwards.
void upd765_init(Upd765 *fdc, Upd765Wiring wiring);

// Leaving reset reports each ready drive, with an interrupt.
void upd765_set_reset(Upd765 *fdc, bool held);

// One line for all drives. A command waits for as long as no disk turns.
void upd765_set_motor(Upd765 *fdc, bool on);

// Borrows a floppy, or NULL, at any time. The chip lets go of the previous one at once.
void upd765_insert(Upd765 *fdc, unsigned unit, Medium *medium);

// Whether a command is waiting on a drive in which no disk turns.
bool upd765_waits_for_disk(Upd765 *fdc);

// Bit 1 << unit is set for each drive that a command has used since the last call.
unsigned upd765_take_lights(Upd765 *fdc);

// The processor's side. Reading the status has no side effect, and only events change it.
uint8_t upd765_read_status(const Upd765 *fdc);
uint8_t upd765_read_data(Upd765 *fdc);
void upd765_write_data(Upd765 *fdc, uint8_t value);

// The DMA side: the level of DRQ, a byte moved under DACK, and a pulse on TC.
bool upd765_requesting(const Upd765 *fdc);
uint8_t upd765_dma_read(Upd765 *fdc);
void upd765_dma_write(Upd765 *fdc, uint8_t value);
void upd765_terminal_count(Upd765 *fdc);

// Before loading, insert the disks as they were.
void upd765_snapshot(Upd765 *fdc, Stream *stream);
