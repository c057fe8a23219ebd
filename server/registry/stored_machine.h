// From a running machine to its rows in the state file, and back.
#pragma once

#include "server/host/hosted.h"
#include "server/registry/stored_shelf.h"

// What lasts of a machine through a power cut, at one moment.
typedef struct {
    int64_t id;
    Shelf shelf;
    double speed;
} Capture;

// For the holder of the machine, on the loop. It is to be freed even after a failure.
bool capture_take(Capture *capture, int64_t id, Hosted *hosted, Error *error);
void capture_free(Capture *capture);

// The rest are for store jobs.

// With the held machine that it was taken of, this suspends that machine. With NULL it deletes the
// suspended state, which therefore never meets disks that are newer.
bool stored_machine_save(Database *database, const Capture *capture, const Machine *machine,
                         Error *error);

// 0 and an error if there is no such machine.
int64_t stored_machine_find(Database *database, const char *name, Error *error);

// What a machine's owner has stored beyond the limit is an error. A limit of 0 is none.
bool stored_machine_check_limit(Database *database, int64_t id, int64_t limit, Error *error);

// An expression for a query on `machines`.
#define MACHINE_STORED_BYTES                                                                       \
    "((SELECT ifnull(sum(track_bytes), 0) FROM media WHERE machine = machines.id) +"               \
    " (SELECT ifnull(sum(bytes), 0) FROM (SELECT max(uploaded_bytes) AS bytes FROM media"          \
    "  WHERE machine = machines.id GROUP BY image)) +"                                             \
    " (SELECT ifnull(sum(length(state) + ifnull(length(snapshots.cartridge), 0)), 0)"              \
    "  FROM snapshots WHERE machine = machines.id))"

// What a column `cartridge` holds, in `room`; or NULL for the blueprint's own.
const Cartridge *stored_machine_cartridge(Query *row, int column, Cartridge *room);

// Both make a machine that holds the media in the shelf's drives: switched on just now, or as a
// snapshot without tracks has it. The cartridge may be NULL.
Machine *stored_machine_boot(const Blueprint *blueprint, const Cartridge *cartridge,
                             const Shelf *shelf, Error *error);
Machine *stored_machine_resume(const Blueprint *blueprint, const Cartridge *cartridge, Shelf *shelf,
                               const uint8_t *state, size_t size, Error *error);
