// The disk that the BBS's nodes share. Only the one that has reserved it may write. Its writes are
// its own until it releases the disk, and that ends only when all of them are in the state file.
// They are dropped if it is reset or keeps the disk too long. Anyone may read at any time, and gets
// what was last committed.
//
// Calls are for the loop's thread unless they say otherwise.
#pragma once

#include "machine/firmware/bbs/windows.h"
#include "machine/shared_unit.h"
#include "server/store/store.h"

// More than a full message base needs, so only a faulty program meets it.
enum { SHARED_DISK_MOST_BLOCKS = (64 << 20) / BBS_BLOCK_SIZE };

typedef struct SharedDisk SharedDisk;

typedef struct {
    uv_loop_t *loop;
    Store *store;
    uint64_t longest_hold_ms;
    void (*on_turn)(void *context, unsigned line); // what that node waits for has come
    void *context;
} SharedDiskSetup;

// Runs the loop until the blocks are read.
SharedDisk *shared_disk_open(const SharedDiskSetup *setup, Error *error);

// Once no node runs, and before the store closes. Runs the loop until the edits are done. Takes
// NULL too. The loop frees it.
void shared_disk_close(SharedDisk *disk);

// As SharedUnit.serve, for any thread.
SharedOutcome shared_disk_serve(SharedDisk *disk, unsigned line, SharedCommand command,
                                uint32_t block, uint8_t bytes[BBS_BLOCK_SIZE]);

// A transaction of the host's own. Its owner embeds it, fills in the first three, and keeps it
// until on_done, which never comes from inside shared_disk_edit.
typedef struct DiskEdit {
    bool (*work)(void *context, SharedDisk *disk, Error *error); // false drops its writes
    Completion *on_done;
    void *context;
    struct DiskEdit *next;
} DiskEdit;

void shared_disk_edit(SharedDisk *disk, DiskEdit *edit);

// One block, below BBS_STORED_BLOCKS. Writing is for an edit's work.
void shared_disk_read(SharedDisk *disk, uint32_t block, void *bytes);
bool shared_disk_write(SharedDisk *disk, uint32_t block, const void *bytes, Error *error);

// The first committed block from this one on that is not blank, or BBS_STORED_BLOCKS.
uint32_t shared_disk_next_used(SharedDisk *disk, uint32_t block);
