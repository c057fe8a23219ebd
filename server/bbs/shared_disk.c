#include "server/bbs/shared_disk.h"

#include "server/bbs/block_map.h"
#include "server/clock.h"
#include "server/log.h"

#include <stdlib.h>
#include <string.h>

// Holders, after the lines.
enum { HOST = BBS_MOST_LINES, NOBODY };

struct SharedDisk {
    SharedDiskSetup setup;
    uv_async_t stirred;
    uv_timer_t hold_timer;
    int open_handles;
    StoreJob job;
    bool job_running;
    DiskEdit *edits; // the first is the one that has the disk, if the host has

    uv_mutex_t lock; // guards the rest; `changes` stand still while they are being committed
    BlockMap blocks;
    BlockMap changes;
    unsigned holder;
    uint64_t held_since_ns;
    bool committing;
    bool host_waits;
    uint64_t last_ticket;
    uint64_t tickets[BBS_MOST_LINES]; // of those that wait to reserve, lowest first; or 0
    bool committed[BBS_MOST_LINES];   // and not yet told so
};

// These need the lock.

static bool may_write(const SharedDisk *disk, unsigned who) {
    return disk->holder == who && !disk->committing;
}

static void read_block(const SharedDisk *disk, unsigned who, uint32_t block, void *bytes) {
    const uint8_t *found = may_write(disk, who) ? block_map_find(&disk->changes, block) : NULL;
    found = found != NULL ? found : block_map_find(&disk->blocks, block);
    if (found != NULL) {
        memcpy(bytes, found, BBS_BLOCK_SIZE);
    } else {
        memset(bytes, 0, BBS_BLOCK_SIZE);
    }
}

static bool write_block(SharedDisk *disk, uint32_t block, const uint8_t *bytes) {
    uint8_t before[BBS_BLOCK_SIZE];
    read_block(disk, disk->holder, block, before);
    return memcmp(before, bytes, sizeof before) == 0 ||
           ((disk->blocks.count + disk->changes.count < SHARED_DISK_MOST_BLOCKS ||
             block_is_blank(bytes)) &&
            block_map_prepare(&disk->blocks, block) && block_map_put(&disk->changes, block, bytes));
}

static void take(SharedDisk *disk, unsigned who) {
    disk->holder = who;
    disk->held_since_ns = uv_hrtime();
}

static void let_go(SharedDisk *disk) {
    block_map_clear(&disk->changes);
    disk->holder = NOBODY;
    disk->committing = false;
}

static unsigned first_in_line(const SharedDisk *disk) {
    unsigned first = NOBODY;
    for (unsigned line = 0; line < BBS_MOST_LINES; line++) {
        if (disk->tickets[line] != 0 &&
            (first == NOBODY || disk->tickets[line] < disk->tickets[first])) {
            first = line;
        }
    }
    return disk->host_waits ? HOST : first;
}

static SharedOutcome reserve(SharedDisk *disk, unsigned line) {
    disk->committed[line] = false;
    if (may_write(disk, line)) {
        return SHARED_DONE;
    }
    if (disk->tickets[line] == 0) {
        disk->tickets[line] = ++disk->last_ticket;
    }
    if (disk->holder != NOBODY || first_in_line(disk) != line) {
        return SHARED_NOT_YET;
    }
    disk->tickets[line] = 0;
    take(disk, line);
    uv_async_send(&disk->stirred);
    return SHARED_DONE;
}

static SharedOutcome release(SharedDisk *disk, unsigned line) {
    if (disk->holder != line) {
        const bool committed = disk->committed[line];
        disk->committed[line] = false;
        return committed ? SHARED_DONE : SHARED_FAILED;
    }
    if (disk->committing) {
        return SHARED_NOT_YET;
    }
    uv_async_send(&disk->stirred);
    if (disk->changes.count == 0) {
        let_go(disk);
        return SHARED_DONE;
    }
    disk->committing = true;
    return SHARED_NOT_YET;
}

static void reset(SharedDisk *disk, unsigned line) {
    disk->tickets[line] = 0;
    if (may_write(disk, line)) {
        let_go(disk);
    }
    uv_async_send(&disk->stirred);
}

static SharedOutcome serve(SharedDisk *disk, unsigned line, SharedCommand command, uint32_t block,
                           uint8_t *bytes) {
    if (command == SHARED_RESERVE) {
        return reserve(disk, line);
    }
    if (command == SHARED_RELEASE) {
        return release(disk, line);
    }
    if (command == SHARED_RESET) {
        reset(disk, line);
        return SHARED_DONE;
    }
    if (block >= BBS_STORED_BLOCKS) {
        return SHARED_FAILED;
    }
    if (command == SHARED_READ) {
        read_block(disk, line, block, bytes);
        return SHARED_DONE;
    }
    return may_write(disk, line) && write_block(disk, block, bytes) ? SHARED_DONE : SHARED_FAILED;
}

// These take it themselves.

SharedOutcome shared_disk_serve(SharedDisk *disk, unsigned line, SharedCommand command,
                                uint32_t block, uint8_t bytes[BBS_BLOCK_SIZE]) {
    uv_mutex_lock(&disk->lock);
    const SharedOutcome outcome = serve(disk, line, command, block, bytes);
    uv_mutex_unlock(&disk->lock);
    return outcome;
}

void shared_disk_read(SharedDisk *disk, uint32_t block, void *bytes) {
    uv_mutex_lock(&disk->lock);
    read_block(disk, HOST, block, bytes);
    uv_mutex_unlock(&disk->lock);
}

bool shared_disk_write(SharedDisk *disk, uint32_t block, const void *bytes, Error *error) {
    uv_mutex_lock(&disk->lock);
    const bool written = write_block(disk, block, bytes);
    uv_mutex_unlock(&disk->lock);
    return written || error_set(error, ERROR_FAILED, "the BBS's disk is full, or memory is");
}

uint32_t shared_disk_next_used(SharedDisk *disk, uint32_t block) {
    uv_mutex_lock(&disk->lock);
    const uint32_t next = block_map_next(&disk->blocks, block);
    uv_mutex_unlock(&disk->lock);
    return next;
}

static bool store_changes(void *context, Database *database, Error *error) {
    (void)error;
    const BlockMap *changes = &((const SharedDisk *)context)->changes;
    for (uint32_t block = 0; (block = block_map_next(changes, block)) < BBS_STORED_BLOCKS;
         block++) {
        const uint8_t *bytes = block_map_find(changes, block);
        if (block_is_blank(bytes)) {
            SQL_RUN(database, "DELETE FROM bbs_blocks WHERE number = ?", sql_integer(block));
        } else {
            SQL_RUN(database, "REPLACE INTO bbs_blocks VALUES (?, ?)", sql_integer(block),
                    sql_bytes(bytes, BBS_BLOCK_SIZE));
        }
    }
    return true;
}

static void end_transaction(SharedDisk *disk, const Error *failure) {
    uv_mutex_lock(&disk->lock);
    const unsigned holder = disk->holder;
    if (failure == NULL) {
        block_map_merge(&disk->blocks, &disk->changes);
    }
    if (holder != HOST) {
        disk->committed[holder] = failure == NULL;
    }
    let_go(disk);
    uv_mutex_unlock(&disk->lock);

    uv_async_send(&disk->stirred);
    if (holder == HOST) {
        const DiskEdit *edit = disk->edits;
        disk->edits = edit->next;
        edit->on_done(edit->context, failure);
    } else {
        disk->setup.on_turn(disk->setup.context, holder);
    }
}

static void on_stored(void *context, const Error *failure) {
    SharedDisk *disk = context;
    disk->job_running = false;
    if (failure != NULL) {
        log_event("bbs: a change could not be stored: %s", failure->text);
    }
    end_transaction(disk, failure);
}

static void commit(SharedDisk *disk) {
    disk->job = (StoreJob){store_changes, on_stored, disk, .repeatable = true};
    disk->job_running = true;
    store_submit(disk->setup.store, &disk->job);
}

// While the host has the disk, no other thread touches the changes.
static void run_edit(SharedDisk *disk) {
    Error error;
    if (!disk->edits->work(disk->edits->context, disk, &error)) {
        end_transaction(disk, &error);
    } else if (disk->changes.count == 0) {
        end_transaction(disk, NULL);
    } else {
        uv_mutex_lock(&disk->lock);
        disk->committing = true;
        uv_mutex_unlock(&disk->lock);
        commit(disk);
    }
}

static void on_hold_timer(uv_timer_t *timer) {
    SharedDisk *disk = timer->data;
    uv_async_send(&disk->stirred);
}

// Needs the lock.
static void limit_hold(SharedDisk *disk) {
    if (disk->holder >= HOST || disk->committing) {
        return;
    }
    const uint64_t held_ms = (uv_hrtime() - disk->held_since_ns) / MILLISECOND_NS;
    if (held_ms < disk->setup.longest_hold_ms) {
        uv_timer_start(&disk->hold_timer, on_hold_timer, disk->setup.longest_hold_ms - held_ms, 0);
    } else {
        log_event("bbs: line %u kept the disk too long, and its writes are dropped",
                  disk->holder + 1);
        let_go(disk);
    }
}

static void on_stirred(uv_async_t *handle) {
    SharedDisk *disk = handle->data;
    uv_mutex_lock(&disk->lock);
    limit_hold(disk);
    disk->host_waits = disk->edits != NULL;
    const unsigned next = disk->holder == NOBODY ? first_in_line(disk) : NOBODY;
    if (next == HOST) {
        take(disk, HOST);
    }
    const bool commit_due = disk->committing && !disk->job_running;
    uv_mutex_unlock(&disk->lock);

    if (commit_due) {
        commit(disk);
    } else if (next == HOST) {
        run_edit(disk);
    } else if (next != NOBODY) {
        disk->setup.on_turn(disk->setup.context, next);
    }
}

void shared_disk_edit(SharedDisk *disk, DiskEdit *edit) {
    DiskEdit **link = &disk->edits;
    while (*link != NULL) {
        link = &(*link)->next;
    }
    edit->next = NULL;
    *link = edit;
    uv_async_send(&disk->stirred);
}

static bool load_blocks(void *context, Database *database, Error *error) {
    SharedDisk *disk = context;
    Query *rows = database_query(database, "SELECT number, bytes FROM bbs_blocks", NULL, 0);
    while (query_next(database, rows)) {
        const int64_t block = query_integer(rows, 0);
        size_t size;
        const uint8_t *bytes = query_bytes(rows, 1, &size);
        if (block < 0 || block >= (int64_t)BBS_STORED_BLOCKS || size != BBS_BLOCK_SIZE) {
            return error_set(error, ERROR_BAD_INPUT,
                             "block %jd of the BBS's disk is damaged, or from a newer p2000",
                             (intmax_t)block);
        }
        if (!block_map_put(&disk->blocks, (uint32_t)block, bytes)) {
            return error_no_memory(error);
        }
    }
    return true;
}

SharedDisk *shared_disk_open(const SharedDiskSetup *setup, Error *error) {
    SharedDisk *disk = calloc(1, sizeof *disk);
    if (disk == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    disk->setup = *setup;
    disk->holder = NOBODY;
    uv_mutex_init(&disk->lock);
    uv_async_init(setup->loop, &disk->stirred, on_stirred);
    uv_timer_init(setup->loop, &disk->hold_timer);
    disk->stirred.data = disk->hold_timer.data = disk;
    disk->open_handles = 2;

    if (!store_do(setup->store, load_blocks, disk, error)) {
        shared_disk_close(disk);
        return NULL;
    }
    return disk;
}

static void on_handle_closed(uv_handle_t *handle) {
    SharedDisk *disk = handle->data;
    if (--disk->open_handles == 0) {
        block_map_clear(&disk->blocks);
        block_map_clear(&disk->changes);
        uv_mutex_destroy(&disk->lock);
        free(disk);
    }
}

void shared_disk_close(SharedDisk *disk) {
    if (disk == NULL) {
        return;
    }
    for (unsigned line = 0; line < BBS_MOST_LINES; line++) {
        shared_disk_serve(disk, line, SHARED_RESET, 0, NULL);
    }
    while (disk->edits != NULL || disk->holder != NOBODY) {
        uv_run(disk->setup.loop, UV_RUN_ONCE);
    }
    uv_close((uv_handle_t *)&disk->stirred, on_handle_closed);
    uv_close((uv_handle_t *)&disk->hold_timer, on_handle_closed);
}
