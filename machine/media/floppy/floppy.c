#include "machine/media/floppy/floppy.h"

#include <assert.h>
#include <string.h>

enum { MFM_SECTOR_OVERHEAD = 62, FM_SECTOR_OVERHEAD = 33 };

Medium *floppy_create(MediumKind kind, MediumOrigin origin, Error *error) {
    return track_store_create(kind, (size_t)FLOPPY_POSITIONS * FLOPPY_HEADS, origin, error);
}

size_t floppy_sector_size(uint8_t size_code) {
    return (size_t)128 << (size_code < 7 ? size_code : 7);
}

size_t floppy_sector_span(bool fm, uint8_t size_code) {
    return floppy_sector_size(size_code) + (fm ? FM_SECTOR_OVERHEAD : MFM_SECTOR_OVERHEAD);
}

unsigned floppy_capacity(bool fm, uint8_t size_code) {
    return (unsigned)(FLOPPY_TRACK_BYTES / (fm ? 2 : 1) / floppy_sector_span(fm, size_code));
}

static size_t track_index(unsigned position, unsigned head) {
    return (size_t)position * FLOPPY_HEADS + head;
}

const FloppyTrack *floppy_track(const Medium *medium, unsigned position, unsigned head) {
    if (position >= FLOPPY_POSITIONS) {
        return NULL;
    }
    const FloppyTrack *track = track_store_read(medium, track_index(position, head));
    return track != NULL && track->layout.count > 0 ? track : NULL;
}

const uint8_t *floppy_sector_data(const FloppyTrack *track, unsigned index) {
    return track->data + index * floppy_sector_size(track->layout.size_code);
}

bool floppy_track_is_plain(const FloppyTrack *track) {
    for (unsigned i = 0; i < track->layout.count; i++) {
        const FloppySector *sector = &track->layout.sectors[i];
        if (sector->deleted || sector->data_error || sector->data_missing) {
            return false;
        }
    }
    return true;
}

bool floppy_track_is_empty(const FloppyTrack *track) {
    const size_t size = track->layout.count * floppy_sector_size(track->layout.size_code);
    return memcmp(track->data, track->data + 1, size - 1) == 0;
}

int floppy_find_record(const FloppyTrack *track, uint8_t record) {
    for (int i = 0; track != NULL && i < track->layout.count; i++) {
        if (track->layout.sectors[i].id.record == record) {
            return i;
        }
    }
    return -1;
}

static bool has_cylinder(const FloppyTrack *track, uint8_t cylinder) {
    for (unsigned i = 0; track != NULL && i < track->layout.count; i++) {
        if (track->layout.sectors[i].id.cylinder == cylinder) {
            return true;
        }
    }
    return false;
}

// The IDs count too, since a disk reformatted with double steps keeps its old odd tracks.
unsigned floppy_stride(const Medium *medium) {
    if (medium_kind(medium) == MEDIUM_TM_FLOPPY) {
        return 1;
    }
    if (floppy_track(medium, 1, 0) == NULL && floppy_track(medium, 3, 0) == NULL) {
        return 2;
    }
    const FloppyTrack *first = floppy_track(medium, 0, 0);
    const uint8_t next = first == NULL ? 1 : (uint8_t)(first->layout.sectors[0].id.cylinder + 1);
    return has_cylinder(floppy_track(medium, 2, 0), next) ? 2 : 1;
}

unsigned floppy_locate(const Medium *medium, unsigned position, unsigned head, uint8_t cylinder) {
    const FloppyTrack *near = floppy_track(medium, position, head);
    const FloppyTrack *far = floppy_track(medium, 2 * position, head);
    if (floppy_stride(medium) == 1 || !has_cylinder(far, cylinder)) {
        return position;
    }
    // If both have the cylinder, one is left over from an earlier format.
    const bool near_wins = has_cylinder(near, cylinder) && near->formatted_at > far->formatted_at;
    return near_wins ? position : 2 * position;
}

bool floppy_write_sector(Medium *medium, unsigned position, unsigned head, unsigned index,
                         const uint8_t *bytes, bool deleted) {
    const FloppyTrack *old = floppy_track(medium, position, head);
    assert(old != NULL && index < old->layout.count);
    const size_t size = floppy_sector_size(old->layout.size_code);
    const FloppySector was = old->layout.sectors[index];
    if (was.deleted == deleted && !was.data_error && !was.data_missing &&
        memcmp(floppy_sector_data(old, index), bytes, size) == 0) {
        return true;
    }
    FloppyTrack *track = track_store_edit(medium, track_index(position, head));
    if (track == NULL) {
        return false;
    }
    track->layout.sectors[index] = (FloppySector){.id = was.id, .deleted = deleted};
    track->written_at = medium_revision(medium);
    memcpy(track->data + index * size, bytes, size);
    return true;
}

bool floppy_format(Medium *medium, unsigned position, unsigned head, const FloppyLayout *layout,
                   const uint8_t *data) {
    assert(layout->count <= floppy_capacity(layout->fm, layout->size_code));
    const size_t size = layout->count * floppy_sector_size(layout->size_code);
    FloppyTrack *track =
        track_store_replace(medium, track_index(position, head), sizeof *track + size);
    if (track == NULL) {
        return false;
    }
    track->layout = *layout;
    track->formatted_at = track->written_at = medium_revision(medium);
    if (data != NULL) {
        memcpy(track->data, data, size);
    } else {
        memset(track->data, layout->filler, size);
    }
    return true;
}

void floppy_layout_snapshot(FloppyLayout *layout, Stream *stream) {
    stream_bool(stream, &layout->fm);
    STREAM_U8S(stream, &layout->size_code, &layout->gap, &layout->filler, &layout->count);
    for (unsigned i = 0; i < layout->count && stream_require(stream, i < FLOPPY_MAX_SECTORS); i++) {
        FloppySector *sector = &layout->sectors[i];
        FloppyId *id = &sector->id;
        STREAM_U8S(stream, &id->cylinder, &id->head, &id->record, &id->size_code);
        STREAM_BOOLS(stream, &sector->deleted, &sector->data_error, &sector->data_missing);
    }
}
