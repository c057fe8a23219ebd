#include "server/host/shelf.h"

#include "protocol/array.h"
#include "protocol/utf8.h"
#include "server/log.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

void shelf_init(Shelf *shelf, const MachineOptions *options) {
    *shelf = (Shelf){.model = options->model,
                     .has_drives = options_check_slot(options, SLOT_FLOPPY1, &(Error){0}),
                     .has_tape_drive = options_check_slot(options, SLOT_TAPE, &(Error){0})};
}

bool shelf_has_drive(const Shelf *shelf, MediaSlot drive) {
    if (drive <= SLOT_FLOPPY4) {
        return shelf->has_drives;
    }
    return drive == SLOT_TAPE ? shelf->has_tape_drive : shelf->model == MODEL_C;
}

static bool label_is_taken(const Shelf *shelf, const char *label) {
    for (size_t i = 0; i < shelf->disk_count; i++) {
        if (strcmp(shelf->disks[i].label, label) == 0) {
            return true;
        }
    }
    return false;
}

static void write_label(const Shelf *shelf, ShelfDisk *disk, const char *name) {
    if (name == NULL || strcmp(name, MEDIUM_BLANK) != 0) {
        snprintf(disk->label, sizeof disk->label, "%s",
                 name == NULL ? "system disk" : basename(name));
        utf8_make_printable(disk->label);
        return;
    }
    static const char *const nouns[] = {[MEDIUM_FLOPPY] = "work disk",
                                        [MEDIUM_HARD_DISK] = "hard disk",
                                        [MEDIUM_TM_FLOPPY] = "work disk",
                                        [MEDIUM_TAPE] = "work tape"};
    unsigned count = 0;
    do {
        snprintf(disk->label, sizeof disk->label, "%s %u", nouns[disk->kind], ++count);
    } while (label_is_taken(shelf, disk->label));
}

ShelfDisk *shelf_add(Shelf *shelf, Medium *medium, const char *name) {
    assert(shelf->disk_count < ARRAY_LENGTH(shelf->disks));
    ShelfDisk *disk = &shelf->disks[shelf->disk_count];
    *disk = (ShelfDisk){.medium = medium,
                        .kind = medium_kind(medium),
                        .number = ++shelf->last_number,
                        .write_protected = medium_write_protected(medium)};
    write_label(shelf, disk, name);
    shelf->disk_count++;
    return disk;
}

bool shelf_needs_system_disk(const Shelf *shelf, const char *const names[SLOT_COUNT]) {
    return shelf->model == MODEL_C && names[SLOT_FLOPPY1] != NULL;
}

bool shelf_fill(Shelf *shelf, Machine *machine, const char *const names[SLOT_COUNT],
                MediumImage *system_disk, Error *error) {
    for (MediaSlot drive = 0; drive < SLOT_COUNT; drive++) {
        Medium *medium = machine_medium(machine, drive);
        if (medium != NULL) {
            shelf_insert(shelf, drive, shelf_add(shelf, medium, names[drive]));
        }
    }
    if (shelf_needs_system_disk(shelf, names)) {
        Medium *medium = medium_create(system_disk, error);
        if (medium == NULL) {
            return false;
        }
        shelf_add(shelf, medium, NULL);
    }
    return true;
}

void shelf_free(Shelf *shelf, Machine *machine) {
    for (size_t i = 0; i < shelf->disk_count; i++) {
        bool held = false;
        for (MediaSlot drive = 0; machine != NULL && drive < SLOT_COUNT; drive++) {
            held = held || machine_medium(machine, drive) == shelf->disks[i].medium;
        }
        if (!held) {
            medium_destroy(shelf->disks[i].medium);
        }
    }
    shelf->disk_count = 0;
}

bool shelf_copy(const Shelf *shelf, Shelf *copy, Error *error) {
    *copy = *shelf;
    for (copy->disk_count = 0; copy->disk_count < shelf->disk_count; copy->disk_count++) {
        const ShelfDisk *disk = &shelf->disks[copy->disk_count];
        Medium *medium = medium_copy(disk->medium, error);
        if (medium == NULL) {
            return false;
        }
        copy->disks[copy->disk_count].medium = medium;
        const MediaSlot drive = shelf_drive_of(shelf, disk);
        if (drive != SLOT_COUNT) {
            copy->drives.in[drive] = medium;
        }
    }
    return true;
}

const ShelfDisk *shelf_choice(const Shelf *shelf, MediaSlot drive, size_t index) {
    for (size_t i = 0; i < shelf->disk_count; i++) {
        if (shelf->disks[i].kind == media_slot_kind(shelf->model, drive) && index-- == 0) {
            return &shelf->disks[i];
        }
    }
    return NULL;
}

bool shelf_has_room(const Shelf *shelf, MediaSlot drive) {
    return shelf_choice(shelf, drive, SHELF_MAX_DISKS - 1) == NULL &&
           shelf->disk_count < ARRAY_LENGTH(shelf->disks);
}

const ShelfDisk *shelf_add_blank(Shelf *shelf, MediaSlot drive) {
    if (!shelf_has_room(shelf, drive)) {
        return NULL;
    }
    Error error;
    Medium *medium = drive < SLOT_HARD_DISK1 && shelf->blank_floppy != NULL
                         ? medium_create(shelf->blank_floppy, &error)
                         : medium_open(media_slot_kind(shelf->model, drive), MEDIUM_BLANK, &error);
    return medium != NULL ? shelf_add(shelf, medium, MEDIUM_BLANK) : NULL;
}

void shelf_discard(Shelf *shelf, const ShelfDisk *disk) {
    const size_t place = (size_t)(disk - shelf->disks);
    medium_destroy(disk->medium);
    shelf->disk_count--;
    memmove(&shelf->disks[place], &shelf->disks[place + 1],
            (shelf->disk_count - place) * sizeof *disk);
}

uint64_t shelf_uploaded_bytes(const Shelf *shelf) {
    uint64_t bytes = 0;
    for (size_t i = 0; i < shelf->disk_count; i++) {
        bytes += shelf->disks[i].uploaded_bytes;
    }
    return bytes;
}

MediaSlot shelf_drive_of(const Shelf *shelf, const ShelfDisk *disk) {
    MediaSlot drive = 0;
    while (drive < SLOT_COUNT && shelf->drives.in[drive] != disk->medium) {
        drive++;
    }
    return drive;
}

void shelf_insert(Shelf *shelf, MediaSlot drive, const ShelfDisk *disk) {
    const MediaSlot other = disk != NULL ? shelf_drive_of(shelf, disk) : SLOT_COUNT;
    if (other != SLOT_COUNT) {
        shelf->drives.in[other] = NULL;
    }
    shelf->drives.in[drive] = disk != NULL ? disk->medium : NULL;
    shelf->drives.write_protected[drive] = disk != NULL && disk->write_protected;
    if (drive == SLOT_TAPE) {
        shelf->drives.tape_side = TAPE_SIDE_A;
    }
}

void shelf_turn_tape(Shelf *shelf) {
    shelf->drives.tape_side = shelf->drives.tape_side == TAPE_SIDE_A ? TAPE_SIDE_B : TAPE_SIDE_A;
}

void shelf_protect_tape(Shelf *shelf, bool write_protected) {
    shelf->disks[shelf_disk_in(shelf, SLOT_TAPE) - shelf->disks].write_protected = write_protected;
    shelf->drives.write_protected[SLOT_TAPE] = write_protected;
}

const ShelfDisk *shelf_disk_in(const Shelf *shelf, MediaSlot drive) {
    for (size_t i = 0; i < shelf->disk_count; i++) {
        if (shelf->disks[i].medium == shelf->drives.in[drive]) {
            return &shelf->disks[i];
        }
    }
    return NULL;
}

// What comes out is still on the shelf.
static void swap(Machine *machine, MediaSlot drive, Medium *medium) {
    Error error;
    if (!machine_swap_medium(machine, drive, &medium, &error)) {
        log_event("cannot change a disk: %s", error.text);
    }
}

void drives_load(const Drives *drives, Machine *machine) {
    // All come out before any goes in, so that no disk is ever in two drives.
    for (MediaSlot drive = 0; drive < SLOT_COUNT; drive++) {
        if (machine_medium(machine, drive) != drives->in[drive]) {
            swap(machine, drive, NULL);
        }
    }
    for (MediaSlot drive = 0; drive < SLOT_COUNT; drive++) {
        if (machine_medium(machine, drive) != drives->in[drive]) {
            swap(machine, drive, drives->in[drive]);
        }
        if (drives->in[drive] != NULL) {
            medium_set_write_protected(drives->in[drive],
                                       drives->write_protected[drive] || drives->writes_refused);
        }
    }
    if (drives->in[SLOT_TAPE] != NULL && machine_tape_side(machine) != drives->tape_side) {
        machine_turn_tape(machine, &(Error){0});
    }
}
