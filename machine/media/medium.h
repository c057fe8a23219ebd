// Whatever goes into a drive. A MediumImage is loaded once and never changes, so any number of
// machines and threads share it. A Medium is one machine's view of an image: it owns only the
// tracks that it wrote, and one thread uses it at a time.
//
// The contents are reached through the header of the kind: floppy.h, hard_disk.h, tape.h.
#pragma once

#include "protocol/buffer.h"
#include "protocol/error.h"

#include <stdbool.h>
#include <stdint.h>

// A raw file means one disk to a P2000C and another to a T or M, so their floppies are two kinds.
typedef enum { MEDIUM_FLOPPY, MEDIUM_HARD_DISK, MEDIUM_TM_FLOPPY, MEDIUM_TAPE } MediumKind;

typedef struct MediumImage MediumImage;
typedef struct Medium Medium;

// The name that stands for a new medium: a formatted, empty disk, or an erased tape.
#define MEDIUM_BLANK "blank"

// Of any kind. A smaller file of the wrong kind gets a better message from that kind.
enum { MEDIUM_LARGEST_FILE = 64 << 20 };

// `name` is a path or MEDIUM_BLANK. A file is recognised by its contents, and not kept open.
MediumImage *medium_image_open(MediumKind kind, const char *name, Error *error);

// Gives up the caller's reference, on any thread. Each Medium holds one of its own. NULL is fine.
void medium_image_release(MediumImage *image);

// Takes another reference, and returns the image. NULL is fine.
MediumImage *medium_image_retain(MediumImage *image);

// Whether anyone but the caller has a reference.
bool medium_image_shared(const MediumImage *image);

MediumKind medium_image_kind(const MediumImage *image);

Medium *medium_create(MediumImage *image, Error *error);

// A medium on an image of its own.
Medium *medium_open(MediumKind kind, const char *name, Error *error);

// The same from a file's contents, and back in the format that it came in. Messages leave the path
// to the caller.
Medium *medium_decode(MediumKind kind, const Buffer *file, Error *error);
bool medium_encode(const Medium *medium, Buffer *file, Error *error);

// NULL is fine.
void medium_destroy(Medium *medium);

// The medium as it is now, for another thread to save. No track is copied until one side writes it.
Medium *medium_copy(const Medium *medium, Error *error);

// Swaps the contents of two media of one kind, with no drive noticing. Each keeps its tab.
void medium_exchange(Medium *a, Medium *b);

// The medium as it is now, as a new image with the same file format.
MediumImage *medium_freeze(const Medium *medium, Error *error);

// Replaces the file, all at once, in the format that the image came in (raw for a blank one). Does
// nothing unless the medium is modified. On failure the old file is intact. A floppy that a guest
// is halfway through reformatting may not fit its file format yet: try again after the next write.
bool medium_save(const Medium *medium, const char *path, Error *error);

// What it was created on. The medium keeps its reference.
MediumImage *medium_image(const Medium *medium);

MediumKind medium_kind(const Medium *medium);

// Changes with each write that changes the contents.
uint32_t medium_revision(const Medium *medium);

// The size of the tracks that it has written. Any thread may ask.
size_t medium_written_bytes(const Medium *medium);

// Whether the contents have changed since medium_create. Saving does not clear it.
bool medium_modified(const Medium *medium);

// The tab stops guests, not the host.
void medium_set_write_protected(Medium *medium, bool write_protected);
bool medium_write_protected(const Medium *medium);
