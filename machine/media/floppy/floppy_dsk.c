// CPCEMU files: a disk header, then each track as a header and its sectors' data. Tracks are all of
// one size in the standard form; the extended form lists each size, and 0 for no track.
#include "machine/media/floppy/floppy_codec.h"
#include "protocol/little_endian.h"

#include <string.h>

enum { HEADER_SIZE = 256, MOST_SECTORS = 29 };
enum { DISK_CYLINDERS = 0x30, DISK_HEADS, DISK_TRACK_SIZE, DISK_TRACK_SIZES = 0x34 };
enum {
    TRACK_CYLINDER = 0x10,
    TRACK_HEAD,
    TRACK_RATE,
    TRACK_MODE,
    TRACK_SIZE_CODE,
    TRACK_COUNT,
    TRACK_GAP,
    TRACK_FILLER,
    TRACK_SECTORS,
};
enum { SECTOR_ST1 = 4, SECTOR_ST2, SECTOR_LENGTH, SECTOR_ENTRY_SIZE = 8 };
enum { RATE_DOUBLE_DENSITY = 1, MODE_FM = 1, MODE_MFM = 2 };

// What the uPD765 reported for the sector, in both ST1 and ST2 or in ST2 alone.
enum { STATUS_NO_MARK = 0x01, STATUS_CRC_ERROR = 0x20, ST2_DELETED = 0x40 };

static const char standard_magic[] = "MV - CPCEMU Disk-File\r\nDisk-Info\r\np2000";
static const char extended_magic[] = "EXTENDED CPC DSK File\r\nDisk-Info\r\np2000";
static const char track_magic[] = "Track-Info\r\n";

static size_t stored_size(const FloppyLayout *layout) {
    const size_t size = HEADER_SIZE + layout->count * floppy_sector_size(layout->size_code);
    return (size + HEADER_SIZE - 1) / HEADER_SIZE * HEADER_SIZE;
}

static void append_disk_header(Buffer *file, const char *magic, unsigned cylinders,
                               unsigned heads) {
    uint8_t header[HEADER_SIZE] = {
        [DISK_CYLINDERS] = (uint8_t)cylinders, [DISK_HEADS] = (uint8_t)heads};
    memcpy(header, magic, strlen(magic) + 1);
    buffer_append(file, header, sizeof header);
}

// Appends a track of `size` bytes, and enters that size in the disk header.
static void append_track(Buffer *file, unsigned cylinder, unsigned head, const FloppyLayout *layout,
                         const uint8_t *data, size_t size) {
    uint8_t track[HEADER_SIZE + FLOPPY_TRACK_BYTES + HEADER_SIZE] = {
        [TRACK_CYLINDER] = (uint8_t)cylinder,
        [TRACK_HEAD] = (uint8_t)head,
        [TRACK_RATE] = RATE_DOUBLE_DENSITY,
        [TRACK_MODE] = layout->fm ? MODE_FM : MODE_MFM,
        [TRACK_SIZE_CODE] = layout->size_code,
        [TRACK_COUNT] = layout->count,
        [TRACK_GAP] = layout->gap,
        [TRACK_FILLER] = layout->filler,
    };
    memcpy(track, track_magic, sizeof track_magic);
    if (file->failed) {
        return;
    }
    const bool extended = file->bytes[0] == (uint8_t)extended_magic[0];
    const size_t sector_size = floppy_sector_size(layout->size_code);
    for (unsigned i = 0; i < layout->count; i++) {
        const FloppySector *sector = &layout->sectors[i];
        uint8_t *entry = track + TRACK_SECTORS + i * SECTOR_ENTRY_SIZE;
        memcpy(entry, &sector->id, sizeof sector->id);
        entry[SECTOR_ST1] = (sector->data_error ? STATUS_CRC_ERROR : 0) |
                            (sector->data_missing ? STATUS_NO_MARK : 0);
        entry[SECTOR_ST2] = entry[SECTOR_ST1] | (sector->deleted ? ST2_DELETED : 0);
        little_endian_put_word(entry + SECTOR_LENGTH, extended ? sector_size : 0);
        memcpy(track + HEADER_SIZE + i * sector_size, data + i * sector_size, sector_size);
    }
    if (extended) {
        const unsigned index = cylinder * file->bytes[DISK_HEADS] + head;
        file->bytes[DISK_TRACK_SIZES + index] = (uint8_t)(size / HEADER_SIZE);
    } else {
        little_endian_put_word(file->bytes + DISK_TRACK_SIZE, size);
    }
    buffer_append(file, track, size);
}

static bool check_count(unsigned count, Error *error) {
    return count <= MOST_SECTORS ||
           error_set(error, ERROR_BAD_INPUT,
                     "found %u sectors; expected at most %d, all that CPCEMU holds", count,
                     MOST_SECTORS);
}

// Collects the first copy of each sector's data. A sector that is cut short has a data error.
static bool survey_track(const uint8_t *track, size_t size, bool extended, FloppyLayout *layout,
                         uint8_t *data, Error *error) {
    if (size < HEADER_SIZE || memcmp(track, track_magic, strlen("Track-Info")) != 0) {
        return error_set(error, ERROR_BAD_INPUT, "found no track header; expected 'Track-Info'");
    }
    *layout = (FloppyLayout){
        .fm = track[TRACK_MODE] == MODE_FM, .gap = track[TRACK_GAP], .filler = track[TRACK_FILLER]};
    const uint8_t size_code = track[TRACK_SECTORS + offsetof(FloppyId, size_code)];
    if (!check_count(track[TRACK_COUNT], error) ||
        !floppy_codec_start_track(layout, track[TRACK_COUNT], size_code, error)) {
        return false;
    }
    const size_t sector_size = floppy_sector_size(size_code);
    size_t offset = HEADER_SIZE;
    for (unsigned i = 0; i < layout->count; i++) {
        const uint8_t *entry = track + TRACK_SECTORS + i * SECTOR_ENTRY_SIZE;
        const size_t length = extended ? little_endian_word(entry + SECTOR_LENGTH) : sector_size;
        if (length > size - offset) {
            return error_set(error, ERROR_BAD_INPUT,
                             "the track is %zu bytes; expected at least %zu for its sectors", size,
                             offset + length);
        }
        FloppySector *sector = &layout->sectors[i];
        memcpy(&sector->id, entry, sizeof sector->id);
        sector->deleted = entry[SECTOR_ST2] & ST2_DELETED;
        sector->data_missing = length == 0 || (entry[SECTOR_ST2] & STATUS_NO_MARK);
        sector->data_error =
            !sector->data_missing &&
            (length < sector_size || ((entry[SECTOR_ST1] | entry[SECTOR_ST2]) & STATUS_CRC_ERROR));
        memcpy(data + i * sector_size, track + offset, length < sector_size ? length : sector_size);
        offset += length;
    }
    return floppy_codec_check_ids(layout, error);
}

static size_t size_in_file(const uint8_t *header, bool extended, unsigned index) {
    return extended ? (size_t)header[DISK_TRACK_SIZES + index] * HEADER_SIZE
                    : little_endian_word(header + DISK_TRACK_SIZE);
}

static bool check_disk_header(const Buffer *file, bool extended, Error *error) {
    size_t expected = HEADER_SIZE;
    if (file->size >= HEADER_SIZE) {
        const unsigned cylinders = file->bytes[DISK_CYLINDERS];
        const unsigned heads = file->bytes[DISK_HEADS];
        if (cylinders > FLOPPY_POSITIONS || heads > FLOPPY_HEADS) {
            return error_set(error, ERROR_BAD_INPUT,
                             "found %u cylinders and %u heads; expected at most %d and %d",
                             cylinders, heads, FLOPPY_POSITIONS, FLOPPY_HEADS);
        }
        for (unsigned i = 0; i < cylinders * heads; i++) {
            expected += size_in_file(file->bytes, extended, i);
        }
    }
    return file->size >= expected ||
           error_set(error, ERROR_BAD_INPUT, "the file ends after %zu bytes; expected %zu",
                     file->size, expected);
}

// libdsk overruns its buffers on absent tracks and short sectors, and picks among the copies of a
// weak sector at random, so it gets a file that has none of these.
bool floppy_dsk_survey(const Buffer *file, FloppySurvey *survey, Error *error) {
    const bool extended = file->bytes[0] == (uint8_t)extended_magic[0];
    if (!check_disk_header(file, extended, error)) {
        return false;
    }
    const unsigned cylinders = file->bytes[DISK_CYLINDERS];
    const unsigned heads = file->bytes[DISK_HEADS];
    append_disk_header(&survey->checked, extended_magic, cylinders, heads);
    const uint8_t *track = file->bytes + HEADER_SIZE;
    for (unsigned i = 0; i < cylinders * heads; i++) {
        FloppyLayout *layout = &survey->layouts[i / heads][i % heads];
        const size_t size = size_in_file(file->bytes, extended, i);
        uint8_t data[FLOPPY_TRACK_BYTES] = {0};
        if (size > 0 && !survey_track(track, size, extended, layout, data, error)) {
            return floppy_codec_blame_track(i / heads, i % heads, error);
        }
        append_track(&survey->checked, i / heads, i % heads, layout, data, stored_size(layout));
        track += size;
    }
    return true;
}

static const FloppyTrack *track_in_file(const Medium *medium, FloppyExtent extent, unsigned index) {
    static const FloppyTrack absent;
    const FloppyTrack *track =
        floppy_track(medium, index / extent.heads * extent.stride, index % extent.heads);
    return track != NULL ? track : &absent;
}

static bool encode(const Medium *medium, bool extended, Buffer *file, Error *error) {
    FloppyExtent extent;
    if (!floppy_codec_extent(medium, &extent, error)) {
        return false;
    }
    const unsigned heads = extent.heads;
    size_t largest = 0;
    for (unsigned i = 0; i < extent.cylinders * heads; i++) {
        const FloppyLayout *layout = &track_in_file(medium, extent, i)->layout;
        if (!check_count(layout->count, error)) {
            return floppy_codec_blame_track(i / heads, i % heads, error);
        }
        largest = stored_size(layout) > largest ? stored_size(layout) : largest;
    }
    append_disk_header(file, extended ? extended_magic : standard_magic, extent.cylinders, heads);
    for (unsigned i = 0; i < extent.cylinders * heads; i++) {
        const FloppyTrack *track = track_in_file(medium, extent, i);
        append_track(file, i / heads, i % heads, &track->layout, track->data,
                     extended ? stored_size(&track->layout) : largest);
    }
    return true;
}

bool floppy_dsk_encode(const Medium *medium, Buffer *file, Error *error) {
    return encode(medium, false, file, error);
}

bool floppy_edsk_encode(const Medium *medium, Buffer *file, Error *error) {
    return encode(medium, true, file, error);
}
