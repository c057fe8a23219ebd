#include "machine/media/cpm/cpm_disk.h"

#include "machine/host_file.h"
#include "machine/media/cpm/cpm_volume.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum { READ_ONLY_LETTER = 8, SYSTEM_LETTER = 9, MODULE_MASK = 0x0F, END_OF_TEXT = 0x1A };
enum { LARGEST_FILE = 8 << 20 };

static CpmName name_of(const CpmEntry *entry) {
    CpmName name = {.user = entry->user};
    for (size_t i = 0; i < CPM_NAME_LENGTH; i++) {
        name.letters[i] = entry->letters[i] & (uint8_t)~CPM_ATTRIBUTE;
    }
    return name;
}

static bool belongs_to(const CpmEntry *entry, const CpmName *name) {
    const CpmName own = name_of(entry);
    return memcmp(&own, name, sizeof own) == 0;
}

static size_t entry_bytes(const CpmFormat *format) {
    return (size_t)cpm_entry_slots(format) * format->block_size;
}

// Where the last 16K extent that an entry uses starts in its file.
static size_t extent_start(const CpmEntry *entry) {
    const size_t extent =
        (entry->module & MODULE_MASK) * CPM_MODULE_EXTENTS + entry->extent % CPM_MODULE_EXTENTS;
    return extent * CPM_EXTENT_RECORDS * CPM_RECORD_SIZE;
}

static size_t entry_end(const CpmEntry *entry) {
    const size_t records =
        entry->records < CPM_EXTENT_RECORDS ? entry->records : CPM_EXTENT_RECORDS;
    return extent_start(entry) + records * CPM_RECORD_SIZE;
}

// Like CP/M, counts the blocks of every entry that is not erased. Returns how many are free.
static size_t find_used_blocks(const CpmFormat *format, const CpmDirectory *directory,
                               bool used[CPM_MAX_BLOCKS]) {
    for (size_t block = 0; block < CPM_MAX_BLOCKS; block++) {
        used[block] = block < format->directory_blocks || block >= format->blocks;
    }
    size_t free_blocks = format->blocks - format->directory_blocks;
    for (size_t i = 0; i < format->entries; i++) {
        const CpmEntry *entry = &directory->entries[i];
        for (unsigned slot = 0; entry->user != CPM_UNUSED && slot < cpm_entry_slots(format);
             slot++) {
            const unsigned block = cpm_entry_block(format, entry, slot);
            if (block < format->blocks && !used[block]) {
                used[block] = true;
                free_blocks--;
            }
        }
    }
    return free_blocks;
}

static int compare_files(const void *left, const void *right) {
    return memcmp(&((const CpmFile *)left)->name, &((const CpmFile *)right)->name, sizeof(CpmName));
}

static void add_to_listing(CpmListing *listing, const CpmEntry *entry) {
    CpmFile *file = listing->files;
    while (file < listing->files + listing->count && !belongs_to(entry, &file->name)) {
        file++;
    }
    if (file == listing->files + listing->count) {
        *file = (CpmFile){.name = name_of(entry)};
        listing->count++;
    }
    file->read_only |= (entry->letters[READ_ONLY_LETTER] & CPM_ATTRIBUTE) != 0;
    file->system |= (entry->letters[SYSTEM_LETTER] & CPM_ATTRIBUTE) != 0;
    if (entry_end(entry) > file->size) {
        file->size = (uint32_t)entry_end(entry);
    }
}

bool cpm_disk_allocation(const CpmDisk *disk, uint8_t vector[CPM_ALLOCATION_SIZE], Error *error) {
    static_assert(CPM_ALLOCATION_SIZE * 8 == CPM_MAX_BLOCKS, "a bit for each block");
    CpmDirectory directory;
    if (!cpm_volume_read_directory(disk, &directory, error)) {
        return false;
    }
    bool used[CPM_MAX_BLOCKS];
    find_used_blocks(disk->format, &directory, used);
    memset(vector, 0, CPM_ALLOCATION_SIZE);
    for (unsigned block = 0; block < disk->format->blocks; block++) {
        vector[block / 8] |= (uint8_t)(used[block] ? 0x80 >> block % 8 : 0);
    }
    return true;
}

bool cpm_disk_list(const CpmDisk *disk, CpmListing *listing, Error *error) {
    CpmDirectory directory;
    if (!cpm_volume_read_directory(disk, &directory, error)) {
        return false;
    }
    listing->count = 0;
    for (size_t i = 0; i < disk->format->entries; i++) {
        if (directory.entries[i].user < CPM_USERS) {
            add_to_listing(listing, &directory.entries[i]);
        }
    }
    qsort(listing->files, listing->count, sizeof(CpmFile), compare_files);
    bool used[CPM_MAX_BLOCKS];
    listing->free_bytes =
        (uint32_t)find_used_blocks(disk->format, &directory, used) * disk->format->block_size;
    return true;
}

static bool blame_file(const CpmName *name, Error *error) {
    return error_set(error, error->kind, "%s: %s", cpm_name_text(name).text, error->text);
}

static bool no_such_file(const CpmName *name, Error *error) {
    error_format(error, ERROR_BAD_INPUT, "no such file in user area %u", name->user);
    return blame_file(name, error);
}

static bool measure_file(const CpmFormat *format, const CpmDirectory *directory,
                         const CpmName *name, size_t *size, Error *error) {
    bool found = false;
    *size = 0;
    for (size_t i = 0; i < format->entries; i++) {
        const CpmEntry *entry = &directory->entries[i];
        if (!belongs_to(entry, name)) {
            continue;
        }
        if (!cpm_entry_is_sound(format, entry)) {
            error_format(error, ERROR_BAD_INPUT,
                         "directory entry %zu is damaged: expected blocks %u to %u, an extent "
                         "below 32 and at most 128 records",
                         i, format->directory_blocks, format->blocks - 1U);
            return blame_file(name, error);
        }
        found = true;
        *size = entry_end(entry) > *size ? entry_end(entry) : *size;
    }
    return found || no_such_file(name, error);
}

// The block that holds a file's bytes from `offset`, or 0 in a hole.
static unsigned block_at(const CpmFormat *format, const CpmDirectory *directory,
                         const CpmName *name, size_t offset) {
    const size_t span = entry_bytes(format);
    for (size_t i = 0; i < format->entries; i++) {
        const CpmEntry *entry = &directory->entries[i];
        if (extent_start(entry) / span == offset / span && belongs_to(entry, name)) {
            return cpm_entry_block(format, entry, (unsigned)(offset % span / format->block_size));
        }
    }
    return 0;
}

bool cpm_disk_read(const CpmDisk *disk, const CpmName *name, Buffer *contents, Error *error) {
    const CpmFormat *format = disk->format;
    CpmDirectory directory;
    size_t size = 0;
    if (!cpm_volume_read_directory(disk, &directory, error) ||
        !measure_file(format, &directory, name, &size, error)) {
        return false;
    }
    for (size_t offset = 0; offset < size; offset += format->block_size) {
        uint8_t bytes[CPM_LARGEST_BLOCK] = {0};
        const unsigned block = block_at(format, &directory, name, offset);
        if (block != 0 && !cpm_volume_read_block(disk, block, bytes, error)) {
            return blame_file(name, error);
        }
        const size_t left = size - offset;
        buffer_append(contents, bytes, left < format->block_size ? left : format->block_size);
    }
    return !contents->failed || error_no_memory(error);
}

static bool erase_entries(const CpmFormat *format, CpmDirectory *directory, const CpmName *name) {
    bool found = false;
    for (size_t i = 0; i < format->entries; i++) {
        if (belongs_to(&directory->entries[i], name)) {
            directory->entries[i].user = CPM_UNUSED;
            found = true;
        }
    }
    return found;
}

bool cpm_disk_has(const CpmDisk *disk, const CpmName *name) {
    CpmDirectory directory;
    if (!cpm_volume_read_directory(disk, &directory, &(Error){0})) {
        return false;
    }
    for (size_t i = 0; i < disk->format->entries; i++) {
        if (belongs_to(&directory.entries[i], name)) {
            return true;
        }
    }
    return false;
}

bool cpm_disk_remove(const CpmDisk *disk, const CpmName *name, Error *error) {
    CpmDirectory directory;
    return cpm_volume_read_directory(disk, &directory, error) &&
           (erase_entries(disk->format, &directory, name) || no_such_file(name, error)) &&
           cpm_volume_write_directory(disk, &directory, error);
}

static size_t units_for(size_t size, size_t unit) {
    return (size + unit - 1) / unit;
}

// Enters a file in the directory, with free blocks, but writes nothing.
static bool allocate(const CpmFormat *format, CpmDirectory *directory, const CpmName *name,
                     size_t size, Error *error) {
    bool used[CPM_MAX_BLOCKS];
    const size_t free_blocks = find_used_blocks(format, directory, used);
    const size_t needed = units_for(size, format->block_size);
    if (needed > free_blocks) {
        return error_set(error, ERROR_BAD_INPUT, "the disk is full: %zuK needed, %zuK free",
                         needed * format->block_size / 1024,
                         free_blocks * format->block_size / 1024);
    }
    CpmEntry *entry = directory->entries;
    unsigned block = 0;
    size_t offset = 0;
    do {
        while (entry->user != CPM_UNUSED) {
            if (++entry == directory->entries + format->entries) {
                return error_set(error, ERROR_BAD_INPUT, "the directory is full: it has %u entries",
                                 format->entries);
            }
        }
        *entry = (CpmEntry){.user = name->user};
        memcpy(entry->letters, name->letters, sizeof entry->letters);
        for (unsigned slot = 0; slot < cpm_entry_slots(format) && offset < size; slot++) {
            while (used[block]) {
                block++;
            }
            cpm_entry_set_block(format, entry, slot, block++);
            offset += format->block_size;
        }
        const size_t records = units_for(offset < size ? offset : size, CPM_RECORD_SIZE);
        const size_t extent = records == 0 ? 0 : (records - 1) / CPM_EXTENT_RECORDS;
        entry->extent = extent % CPM_MODULE_EXTENTS;
        entry->module = (uint8_t)(extent / CPM_MODULE_EXTENTS);
        entry->records = (uint8_t)(records - extent * CPM_EXTENT_RECORDS);
    } while (offset < size);
    return true;
}

static bool write_file(const CpmDisk *disk, const CpmDirectory *directory, const CpmName *name,
                       const uint8_t *bytes, size_t size, Error *error) {
    const size_t block_size = disk->format->block_size;
    for (size_t offset = 0; offset < size; offset += block_size) {
        uint8_t block[CPM_LARGEST_BLOCK];
        memset(block, END_OF_TEXT, sizeof block);
        memcpy(block, bytes + offset, size - offset < block_size ? size - offset : block_size);
        if (!cpm_volume_write_block(disk, block_at(disk->format, directory, name, offset), block,
                                    error)) {
            return false;
        }
    }
    return cpm_volume_write_directory(disk, directory, error);
}

bool cpm_disk_write(const CpmDisk *disk, const CpmName *name, const void *bytes, size_t size,
                    Error *error) {
    CpmDirectory directory;
    if (!cpm_volume_read_directory(disk, &directory, error)) {
        return false;
    }
    erase_entries(disk->format, &directory, name);
    // A trial on a copy finds a missing sector before the old file's blocks are overwritten.
    const CpmDisk trial = {medium_copy(disk->medium, error), disk->format};
    const bool fits = trial.medium != NULL &&
                      allocate(disk->format, &directory, name, size, error) &&
                      write_file(&trial, &directory, name, bytes, size, error);
    medium_destroy(trial.medium);
    return (fits && write_file(disk, &directory, name, bytes, size, error)) ||
           blame_file(name, error);
}

bool cpm_disk_put(const CpmDisk *disk, const char *path, Error *error) {
    CpmName name;
    Buffer contents = {0};
    const bool done = host_file_read(path, LARGEST_FILE, &contents, error) &&
                      cpm_name_from_path(&name, path, 0, error) &&
                      cpm_disk_write(disk, &name, contents.bytes, contents.size, error);
    buffer_free(&contents);
    return done;
}
