// Files and media into and out of a machine while it runs. Calls are as in registry.h, and
// resume the machine if need be. A change to a named one is on disk by the time of its callback.
#pragma once

#include "server/registry/registry.h"

// Drive A of a P2000C; the tape of a T or M.
#define DEFAULT_DRIVE SLOT_COUNT

// Stores a file under the last part of `path`, as `p2000 disk put` and `p2000 tape put` do. It
// waits a few seconds for a moment when that cannot harm the guest's own files, and else refuses.
bool registry_put(Target target, MediaSlot drive, const char *path, const Buffer *contents,
                  Completion *on_done, void *context, Error *error);

typedef struct {
    char name[64]; // safe as one part of a host path, and on a terminal
    Buffer contents;
} GuestFile;

// The files last only for the call.
typedef void FilesRead(void *context, const GuestFile *files, size_t count, const Error *failure);

// The files that match: a CP/M name with wildcards, or a name on the tape; "*" gives all on either.
// BASIC programs come off a tape as listings. Finding none is a failure.
bool registry_get(Target target, MediaSlot drive, const char *pattern, FilesRead *on_read,
                  void *context, Error *error);

// As for "*", but finding none is no failure.
bool registry_get_all(Target target, MediaSlot drive, FilesRead *on_read, void *context,
                      Error *error);

typedef struct {
    MediaSlot drive;
    const char *path;       // "blank", "none", or the name of an image file
    const Buffer *contents; // of that file
    bool discard;           // what comes out, rather than keep it on the shelf
    // For a caller's own file, whatever its name: it counts as storage. A throwaway machine holds
    // so many bytes of them at most. 0 for the operator's.
    uint64_t upload_limit;
} Insertion;

bool registry_insert_medium(Target target, const Insertion *insertion, Completion *on_done,
                            void *context, Error *error);

// One file: an image of what is in the drive, in the format that suits `path`.
bool registry_export(Target target, MediaSlot drive, const char *path, FilesRead *on_read,
                     void *context, Error *error);

// Restarts a T or M with this image for its cartridge, or for an empty path with the one that it
// was made with. The media stay.
bool registry_insert_cartridge(Target target, const char *path, const Buffer *contents,
                               Completion *on_done, void *context, Error *error);

// One file: the screen as a PNG.
bool registry_screenshot(Target target, FilesRead *on_read, void *context, Error *error);
