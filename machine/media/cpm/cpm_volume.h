// Under the CP/M file system: its blocks and directory entries.
#pragma once

#include "machine/media/cpm/cpm_disk.h"

enum {
    CPM_RECORD_SIZE = 128,
    CPM_EXTENT_RECORDS = 128,
    CPM_MODULE_EXTENTS = 32,
    CPM_LARGEST_BLOCK = 4096,
    CPM_MAX_BLOCKS = 2048,
    CPM_BLOCK_MAP_SIZE = 16,
    CPM_UNUSED = 0xE5,
    CPM_ATTRIBUTE = 0x80,
};

typedef struct {
    uint8_t user;
    uint8_t letters[CPM_NAME_LENGTH];
    uint8_t extent;
    uint8_t last_record_bytes; // in CP/M 3 and cpmtools; CP/M 2.2 does not keep it true
    uint8_t module;
    uint8_t records;
    uint8_t blocks[CPM_BLOCK_MAP_SIZE];
} CpmEntry;

typedef struct {
    CpmEntry entries[CPM_MAX_ENTRIES];
} CpmDirectory;

bool cpm_volume_read_block(const CpmDisk *disk, unsigned block, uint8_t *bytes, Error *error);
bool cpm_volume_write_block(const CpmDisk *disk, unsigned block, const uint8_t *bytes,
                            Error *error);

bool cpm_volume_read_directory(const CpmDisk *disk, CpmDirectory *directory, Error *error);
bool cpm_volume_write_directory(const CpmDisk *disk, const CpmDirectory *directory, Error *error);

// The block numbers in an entry, which are bytes or words; 0 is none.
unsigned cpm_entry_slots(const CpmFormat *format);
unsigned cpm_entry_block(const CpmFormat *format, const CpmEntry *entry, unsigned slot);
void cpm_entry_set_block(const CpmFormat *format, CpmEntry *entry, unsigned slot, unsigned block);

// Whether an entry is one that CP/M could have written.
bool cpm_entry_is_sound(const CpmFormat *format, const CpmEntry *entry);
