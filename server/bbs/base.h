// The message base on the shared disk, from the host's side. What is on the disk is not trusted.
// The calls that take an Error are for a DiskEdit's work.
#pragma once

#include "protocol/buffer.h"
#include "server/bbs/shared_disk.h"

enum { BASE_NO_SLOT = -1 };

BbsStamp base_stamp_now(void);

// Formats a blank disk, and refuses one of another format.
bool base_prepare(SharedDisk *disk, Error *error);

// False for a free slot. Texts come out ended and printable.
bool base_read_user(SharedDisk *disk, int slot, BbsUser *user);
bool base_read_file(SharedDisk *disk, int slot, BbsFile *file);

// Returns the slot.
int base_find_user(SharedDisk *disk, const char *name, BbsUser *user);

// Gives the record its number.
bool base_add_user(SharedDisk *disk, BbsUser *user, Error *error);

// The area, name and description are filled in.
bool base_add_file(SharedDisk *disk, BbsFile *file, const Buffer *contents, uint32_t file_space,
                   Error *error);

void base_append_contents(SharedDisk *disk, int slot, const BbsFile *file, Buffer *contents);

// Fails with the first thing that does not agree with the rest.
bool base_check(SharedDisk *disk, Error *error);
