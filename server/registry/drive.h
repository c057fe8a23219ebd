// What putting, getting, inserting and exporting have in common. Private to server/registry/.
#pragma once

#include "machine/cpm_guest.h"
#include "machine/media/tape/cas.h"
#include "server/registry/files.h"
#include "server/registry/operation.h"

typedef struct {
    Operation operation;
    MediaSlot drive; // as it was asked for, until drive_work_choose
    Buffer name;     // a path or a pattern
    Buffer contents;
    Stillness stillness;
} DriveWork;

// For a kind whose struct starts with a DriveWork. It takes the request's buffers, and waits this
// long at most for its moment.
void *drive_work_start(Target target, const OperationKind *kind, DriveWork *request,
                       unsigned patience_ms, Completion *on_done, void *context, Error *error);
void drive_work_free(DriveWork *work);

// Fills in the copies of a request. `contents` may be NULL.
DriveWork drive_work_request(MediaSlot drive, const char *name, const Buffer *contents);

// What DEFAULT_DRIVE stands for at present, or any other drive itself.
MediaSlot drive_resolve(Machine *machine, MediaSlot drive);

// A `begin` step: settles on the drive, which must hold a medium.
bool drive_work_choose(Operation *operation, Error *error);

// Fails for a machine whose media are the host's own files.
bool drive_work_may_swap(const Operation *operation, Error *error);

// An `is_ready` step: the medium has not been written, nor a tape moved, for a while.
bool drive_work_is_quiet(Operation *operation, Machine *machine);

// In `work`: the capture's copy of the medium.
Medium *drive_work_medium(const DriveWork *work);

// Puts the drive's name in front of a failure, and returns false.
bool drive_work_blame(const DriveWork *work, Error *error);

bool drive_open_disk(CpmDisk *disk, Medium *medium, Error *error);

// NULL on failure. The caller frees it.
Cas *drive_read_tape(const Medium *tape, Error *error);
