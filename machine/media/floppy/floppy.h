// The surface of a floppy, as an 80-track drive finds it: a track at each head position and side,
// with sectors in the order in which they pass the head. A 40-track disk uses the even positions.
#pragma once

#include "machine/media/medium.h"
#include "machine/media/track_store.h"
#include "protocol/stream.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    FLOPPY_POSITIONS = 84,
    FLOPPY_HEADS = 2,
    FLOPPY_MAX_SECTORS = 32,
    FLOPPY_TRACK_BYTES = 6250, // one turn in MFM, gaps included; FM holds half
    FLOPPY_MAX_SIZE_CODE = 5,  // the largest sector that fits a track
    FLOPPY_MAX_SECTOR_SIZE = 128 << FLOPPY_MAX_SIZE_CODE,
    FLOPPY_USUAL_GAP = 0x32,
    FLOPPY_USUAL_FILLER = 0xE5,
};

typedef struct {
    uint8_t cylinder, head, record, size_code;
} FloppyId;

typedef struct {
    FloppyId id;
    bool deleted;
    bool data_error;
    bool data_missing; // an ID with no data field
} FloppySector;

typedef struct {
    bool fm;
    uint8_t size_code; // of every data field, whatever the IDs claim
    uint8_t gap;
    uint8_t filler;
    uint8_t count;
    FloppySector sectors[FLOPPY_MAX_SECTORS];
} FloppyLayout;

typedef struct {
    FloppyLayout layout;
    uint32_t formatted_at; // revisions of the medium
    uint32_t written_at;
    uint8_t data[];
} FloppyTrack;

void floppy_layout_snapshot(FloppyLayout *layout, Stream *stream);

// An unformatted disk of either floppy kind.
Medium *floppy_create(MediumKind kind, MediumOrigin origin, Error *error);

// Codes above 7 count as 7, as on the uPD765.
size_t floppy_sector_size(uint8_t size_code);

// The bytes that a sector takes on the track, with its ID, marks and CRCs but no gap after it.
size_t floppy_sector_span(bool fm, uint8_t size_code);

// How many sectors fit one track.
unsigned floppy_capacity(bool fm, uint8_t size_code);

// NULL where nothing is recorded. The pointer lasts until the medium is next written.
const FloppyTrack *floppy_track(const Medium *medium, unsigned position, unsigned head);

const uint8_t *floppy_sector_data(const FloppyTrack *track, unsigned index);

// Whether every sector has sound, normal data; whether all its bytes are the same.
bool floppy_track_is_plain(const FloppyTrack *track);
bool floppy_track_is_empty(const FloppyTrack *track);

// The index of the first sector with this record number, or -1. The track may be NULL.
int floppy_find_record(const FloppyTrack *track, uint8_t record);

// The head positions from one cylinder to the next: 2 on a 40-track disk, else 1.
unsigned floppy_stride(const Medium *medium);

// Software for 80-track drives steps twice for each cylinder of a 40-track disk; software for
// 40-track drives steps once. To serve both, a drive that finds no ID of the wanted cylinder under
// its head looks where the head of a 40-track drive would be, if the disk is a 40-track one.
// Returns the position to use.
unsigned floppy_locate(const Medium *medium, unsigned position, unsigned head, uint8_t cylinder);

// Gives an existing sector a sound data field. False without memory.
bool floppy_write_sector(Medium *medium, unsigned position, unsigned head, unsigned index,
                         const uint8_t *bytes, bool deleted);

// Replaces a track with sectors that fit it. `data` holds them all, or is NULL for filler. False
// without memory.
bool floppy_format(Medium *medium, unsigned position, unsigned head, const FloppyLayout *layout,
                   const uint8_t *data);
