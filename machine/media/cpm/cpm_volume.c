#include "machine/media/cpm/cpm_volume.h"

#include "machine/media/floppy/floppy.h"
#include "machine/media/hard_disk.h"
#include "protocol/little_endian.h"

#include <string.h>

enum { SYSTEM_SECTORS = 2 * CPM_TRACK_SECTORS };

typedef struct {
    unsigned position, head, index;
    const FloppyTrack *track;
} FloppyPlace;

// Sectors count from the start of the disk. After the system tracks, CP/M takes the odd sectors of
// a track first and then the even ones.
static bool find_on_floppy(const CpmDisk *disk, unsigned sector, FloppyPlace *place, Error *error) {
    const unsigned logical = sector % CPM_TRACK_SECTORS;
    const unsigned skewed = logical * 2 % CPM_TRACK_SECTORS + logical * 2 / CPM_TRACK_SECTORS;
    const unsigned record = 1 + (sector < SYSTEM_SECTORS ? logical : skewed);
    const unsigned cylinder = sector / CPM_TRACK_SECTORS / disk->format->heads;
    place->head = sector / CPM_TRACK_SECTORS % disk->format->heads;
    place->position = cylinder * floppy_stride(disk->medium);
    place->track = floppy_track(disk->medium, place->position, place->head);
    const int index = floppy_find_record(place->track, (uint8_t)record);
    if (index < 0 || floppy_sector_size(place->track->layout.size_code) != CPM_SECTOR_SIZE) {
        return error_set(error, ERROR_BAD_INPUT,
                         "cylinder %u, head %u has no sector %u of 256 bytes, as format %s needs",
                         cylinder, place->head, record, disk->format->name);
    }
    place->index = (unsigned)index;
    return true;
}

static bool read_sector(const CpmDisk *disk, unsigned sector, uint8_t *bytes, Error *error) {
    if (disk->format->kind == MEDIUM_HARD_DISK) {
        hard_disk_read(disk->medium, sector, bytes);
        return true;
    }
    FloppyPlace place;
    if (!find_on_floppy(disk, sector, &place, error)) {
        return false;
    }
    const FloppySector *found = &place.track->layout.sectors[place.index];
    if (found->data_error || found->data_missing) {
        return error_set(error, ERROR_BAD_INPUT,
                         "the image records a read error at cylinder %u, head %u, sector %u",
                         found->id.cylinder, place.head, found->id.record);
    }
    memcpy(bytes, floppy_sector_data(place.track, place.index), CPM_SECTOR_SIZE);
    return true;
}

static bool write_sector(const CpmDisk *disk, unsigned sector, const uint8_t *bytes, Error *error) {
    if (disk->format->kind == MEDIUM_HARD_DISK) {
        return hard_disk_write(disk->medium, sector, bytes) || error_no_memory(error);
    }
    FloppyPlace place;
    return find_on_floppy(disk, sector, &place, error) &&
           (floppy_write_sector(disk->medium, place.position, place.head, place.index, bytes,
                                false) ||
            error_no_memory(error));
}

static bool read_sectors(const CpmDisk *disk, unsigned first, uint8_t *bytes, size_t size,
                         Error *error) {
    for (unsigned i = 0; i < size / CPM_SECTOR_SIZE; i++) {
        if (!read_sector(disk, first + i, bytes + (size_t)i * CPM_SECTOR_SIZE, error)) {
            return false;
        }
    }
    return true;
}

static bool write_sectors(const CpmDisk *disk, unsigned first, const uint8_t *bytes, size_t size,
                          Error *error) {
    for (unsigned i = 0; i < size / CPM_SECTOR_SIZE; i++) {
        if (!write_sector(disk, first + i, bytes + (size_t)i * CPM_SECTOR_SIZE, error)) {
            return false;
        }
    }
    return true;
}

static unsigned first_sector(const CpmFormat *format, unsigned block) {
    return format->first_track * CPM_TRACK_SECTORS + block * format->block_size / CPM_SECTOR_SIZE;
}

bool cpm_volume_read_block(const CpmDisk *disk, unsigned block, uint8_t *bytes, Error *error) {
    return read_sectors(disk, first_sector(disk->format, block), bytes, disk->format->block_size,
                        error);
}

bool cpm_volume_write_block(const CpmDisk *disk, unsigned block, const uint8_t *bytes,
                            Error *error) {
    return write_sectors(disk, first_sector(disk->format, block), bytes, disk->format->block_size,
                         error);
}

bool cpm_volume_read_directory(const CpmDisk *disk, CpmDirectory *directory, Error *error) {
    memset(directory, CPM_UNUSED, sizeof *directory);
    return read_sectors(disk, first_sector(disk->format, 0), (uint8_t *)directory,
                        disk->format->entries * sizeof(CpmEntry), error);
}

bool cpm_volume_write_directory(const CpmDisk *disk, const CpmDirectory *directory, Error *error) {
    return write_sectors(disk, first_sector(disk->format, 0), (const uint8_t *)directory,
                         disk->format->entries * sizeof(CpmEntry), error);
}

bool cpm_disk_write_system(const CpmDisk *disk, const void *bytes, size_t size, Error *error) {
    uint8_t tracks[SYSTEM_SECTORS * CPM_SECTOR_SIZE];
    if (size > sizeof tracks) {
        return error_set(error, ERROR_BAD_INPUT, "the system is %zu bytes; expected at most %zu",
                         size, sizeof tracks);
    }
    memset(tracks, CPM_UNUSED, sizeof tracks);
    memcpy(tracks, bytes, size);
    return write_sectors(disk, 0, tracks, sizeof tracks, error);
}

static size_t block_number_size(const CpmFormat *format) {
    return format->blocks > 256 ? 2 : 1;
}

unsigned cpm_entry_slots(const CpmFormat *format) {
    return (unsigned)(CPM_BLOCK_MAP_SIZE / block_number_size(format));
}

unsigned cpm_entry_block(const CpmFormat *format, const CpmEntry *entry, unsigned slot) {
    const size_t size = block_number_size(format);
    return (unsigned)little_endian_get(entry->blocks + slot * size, size);
}

void cpm_entry_set_block(const CpmFormat *format, CpmEntry *entry, unsigned slot, unsigned block) {
    const size_t size = block_number_size(format);
    little_endian_put(entry->blocks + slot * size, size, block);
}

bool cpm_entry_is_sound(const CpmFormat *format, const CpmEntry *entry) {
    for (unsigned slot = 0; slot < cpm_entry_slots(format); slot++) {
        const unsigned block = cpm_entry_block(format, entry, slot);
        if (block != 0 && (block < format->directory_blocks || block >= format->blocks)) {
            return false;
        }
    }
    return entry->extent < CPM_MODULE_EXTENTS && entry->records <= CPM_EXTENT_RECORDS;
}
