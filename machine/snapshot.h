// A whole machine as bytes: the same state gives the same bytes on any host, and a restored machine
// runs on exactly as the saved one would have. docs/snapshots.md has the layout.
//
// A snapshot names its ROM, cartridge and base images by hash and does not hold them. To keep
// those, see blueprint_encode and machine/media/medium_archive.h.
#pragma once

#include "machine/machine.h"
#include "protocol/buffer.h"

typedef enum {
    SNAPSHOT_WITHOUT_TRACKS, // to suspend: someone else keeps what the guest wrote on its media
    SNAPSHOT_WITH_TRACKS,    // to go back to: restoring it takes the media back too
} SnapshotExtent;

// Appends the snapshot. Call it between runs; the machine is not changed.
bool snapshot_save(const Machine *machine, SnapshotExtent extent, Buffer *bytes, Error *error);

// A new machine, or NULL if the bytes are damaged, newer, or from another kind of machine.
//
// `media` is only read. For each slot that the snapshot has filled, it gives a medium on the same
// image; NULL, for a slot or for all, stands for the blueprint's image. A snapshot with tracks uses
// just the image. One without takes a copy of the medium, which must be at the saved revision.
//
// The new machine has no screen observer and counts screen revisions afresh. Its lines are
// connected as they were when saved.
Machine *snapshot_restore(const Blueprint *blueprint, const uint8_t *bytes, size_t size,
                          Medium *const media[SLOT_COUNT], Error *error);
