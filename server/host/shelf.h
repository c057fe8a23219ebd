// The media that one machine has to hand, and which should be in which drive: those it began with,
// the system disk, and later ones. A medium keeps its contents in or out of a drive.
//
// The loop keeps the shelf, and looks inside a medium only while it holds the machine. The
// machine's thread does the moving.
#pragma once

#include "machine/machine.h"

enum {
    SHELF_DRIVES = SLOT_FLOPPY4 + 1,
    SHELF_MAX_DISKS = 9, // of one kind, so that a digit picks one
    SHELF_MAX_KINDS = 2, // floppies, and hard disks or tapes
};

typedef struct {
    char label[64];
    Medium *medium;
    MediumKind kind;
    uint32_t number; // which no other medium of this shelf has had
    bool write_protected;
    uint32_t uploaded_bytes; // what its image counts as storage, if a caller brought it
} ShelfDisk;

typedef struct {
    Medium *in[SLOT_COUNT]; // NULL for an empty drive
    bool write_protected[SLOT_COUNT];
    bool writes_refused; // by every drive, since they could not be kept
    TapeSide tape_side;
} Drives;

typedef struct {
    ShelfDisk disks[SHELF_MAX_KINDS * SHELF_MAX_DISKS];
    size_t disk_count;
    uint32_t last_number;
    MachineModel model;
    MediumImage *blank_floppy; // borrowed, to save memory; may be NULL
    bool has_drives;           // for floppies: a T or M has none without its extension board
    bool has_tape_drive;
    Drives drives;
} Shelf;

void shelf_init(Shelf *shelf, const MachineOptions *options);

bool shelf_has_drive(const Shelf *shelf, MediaSlot drive);

// With the media of a machine that has not run yet, and the system disk if it needs that: if it is
// a P2000C that began with something else. `names` is as MachineOptions.media.
bool shelf_needs_system_disk(const Shelf *shelf, const char *const names[SLOT_COUNT]);
bool shelf_fill(Shelf *shelf, Machine *machine, const char *const names[SLOT_COUNT],
                MediumImage *system_disk, Error *error);

// Destroys the media that the machine does not hold; all of them, for no machine.
void shelf_free(Shelf *shelf, Machine *machine);

// As it is now, for another thread. The copy is to be freed even after a failure.
bool shelf_copy(const Shelf *shelf, Shelf *copy, Error *error);

// The medium with this many before it among those that fit the drive, or NULL.
const ShelfDisk *shelf_choice(const Shelf *shelf, MediaSlot drive, size_t index);
bool shelf_has_room(const Shelf *shelf, MediaSlot drive);

// Takes a medium that there is room for. `name` is a path, "blank", or NULL for the system disk.
ShelfDisk *shelf_add(Shelf *shelf, Medium *medium, const char *name);

// NULL when the shelf is full or memory is short.
const ShelfDisk *shelf_add_blank(Shelf *shelf, MediaSlot drive);

// Destroys one that is in no drive of the shelf or of the machine.
void shelf_discard(Shelf *shelf, const ShelfDisk *disk);

// NULL is no disk. One that is in another drive comes out of that.
void shelf_insert(Shelf *shelf, MediaSlot drive, const ShelfDisk *disk);
const ShelfDisk *shelf_disk_in(const Shelf *shelf, MediaSlot drive);

uint64_t shelf_uploaded_bytes(const Shelf *shelf);

// SLOT_COUNT if it is in none.
MediaSlot shelf_drive_of(const Shelf *shelf, const ShelfDisk *disk);

// Both need a tape in the drive.
void shelf_turn_tape(Shelf *shelf);
void shelf_protect_tape(Shelf *shelf, bool write_protected);

// Makes the machine's drives match.
void drives_load(const Drives *drives, Machine *machine);
