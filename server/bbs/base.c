#include "server/bbs/base.h"

#include "machine/firmware/bbs/names.h"
#include "protocol/utf8.h"

#include <assert.h>
#include <strings.h>
#include <time.h>

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the records are read as the Z80 wrote");

enum { DAY_SECONDS = 24 * 3600, TM_FIRST_YEAR = 1900 };

BbsStamp base_stamp_now(void) {
    const time_t now = time(NULL);
    struct tm local;
    localtime_r(&now, &local);
    return (BbsStamp){.day_number = (uint16_t)((now + local.tm_gmtoff) / DAY_SECONDS),
                      .year = (uint16_t)(TM_FIRST_YEAR + local.tm_year),
                      .month = (uint8_t)(local.tm_mon + 1),
                      .day = (uint8_t)local.tm_mday,
                      .hour = (uint8_t)local.tm_hour,
                      .minute = (uint8_t)local.tm_min};
}

bool base_prepare(SharedDisk *disk, Error *error) {
    BbsHeader header = {.magic = BBS_MAGIC, .version = BBS_VERSION};
    if (shared_disk_next_used(disk, 0) == BBS_STORED_BLOCKS) {
        return shared_disk_write(disk, BBS_HEADER_BLOCK, &header, error);
    }
    shared_disk_read(disk, BBS_HEADER_BLOCK, &header);
    if (memcmp(header.magic, BBS_MAGIC, sizeof header.magic) != 0) {
        return error_set(error, ERROR_BAD_INPUT, "the BBS's disk has lost its header");
    }
    return header.version == BBS_VERSION ||
           error_set(error, ERROR_BAD_INPUT,
                     "the BBS's message base has version %u, and this p2000 knows only %d",
                     header.version, BBS_VERSION);
}

static void tame(char *text, size_t size) {
    text[size - 1] = '\0';
    utf8_make_printable(text);
}

bool base_read_user(SharedDisk *disk, int slot, BbsUser *user) {
    shared_disk_read(disk, (uint32_t)BBS_USER_BLOCK(slot), user);
    tame(user->name, sizeof user->name);
    tame(user->hash, sizeof user->hash);
    return user->number != 0;
}

bool base_read_file(SharedDisk *disk, int slot, BbsFile *file) {
    shared_disk_read(disk, (uint32_t)BBS_DIRECTORY_BLOCK(slot), file);
    tame(file->name, sizeof file->name);
    tame(file->from, sizeof file->from);
    tame(file->description, sizeof file->description);
    return file->number != 0;
}

int base_find_user(SharedDisk *disk, const char *name, BbsUser *user) {
    char wanted[BBS_NAME_SIZE];
    bbs_name_key(name, wanted);
    for (int slot = 0; slot < BBS_USER_SLOTS; slot++) {
        if (base_read_user(disk, slot, user)) {
            char key[BBS_NAME_SIZE];
            bbs_name_key(user->name, key);
            if (strcmp(key, wanted) == 0) {
                return slot;
            }
        }
    }
    return BASE_NO_SLOT;
}

static bool has_file(SharedDisk *disk, uint8_t area, const char *name) {
    for (int slot = 0; slot < BBS_FILE_SLOTS; slot++) {
        BbsFile file;
        if (base_read_file(disk, slot, &file) && file.area == area &&
            strcasecmp(file.name, name) == 0) {
            return true;
        }
    }
    return false;
}

// Of slots of one block each. Returns the first free one, or `slots` if there is none.
static uint16_t claim_slot(SharedDisk *disk, uint32_t first_block, uint16_t slots,
                           BbsTally *tally) {
    uint16_t slot = 0;
    while (slot < slots && shared_disk_next_used(disk, first_block + slot) == first_block + slot) {
        slot++;
    }
    tally->count++;
    tally->last_number++;
    tally->slots = slot < tally->slots ? tally->slots : slot + 1;
    return slot;
}

bool base_add_user(SharedDisk *disk, BbsUser *user, Error *error) {
    BbsHeader header;
    shared_disk_read(disk, BBS_HEADER_BLOCK, &header);
    const uint16_t slot = claim_slot(disk, BBS_USER_BLOCK(0), BBS_USER_SLOTS, &header.users);
    if (slot == BBS_USER_SLOTS) {
        return error_set(error, ERROR_BAD_INPUT, "the BBS has %d users already", BBS_USER_SLOTS);
    }
    user->number = header.users.last_number;
    return shared_disk_write(disk, (uint32_t)BBS_USER_BLOCK(slot), user, error) &&
           shared_disk_write(disk, BBS_HEADER_BLOCK, &header, error);
}

static bool write_contents(SharedDisk *disk, uint16_t slot, const Buffer *contents, Error *error) {
    for (size_t at = 0; at < contents->size; at += BBS_BLOCK_SIZE) {
        uint8_t block[BBS_BLOCK_SIZE] = {0};
        const size_t left = contents->size - at;
        memcpy(block, contents->bytes + at, left < sizeof block ? left : sizeof block);
        if (!shared_disk_write(disk, (uint32_t)(BBS_FILE_BLOCK(slot) + at / BBS_BLOCK_SIZE), block,
                               error)) {
            return false;
        }
    }
    return true;
}

bool base_add_file(SharedDisk *disk, BbsFile *file, const Buffer *contents, uint32_t file_space,
                   Error *error) {
    if (contents->size > BBS_LARGEST_FILE) {
        return error_set(error, ERROR_BAD_INPUT, "%s is larger than the 1 MB that a file may have",
                         file->name);
    }
    if (has_file(disk, file->area, file->name)) {
        return error_set(error, ERROR_BAD_INPUT, "area %u has a file %s already", file->area,
                         file->name);
    }
    BbsHeader header;
    shared_disk_read(disk, BBS_HEADER_BLOCK, &header);
    const uint16_t slot = claim_slot(disk, BBS_DIRECTORY_BLOCK(0), BBS_FILE_SLOTS, &header.files);
    if (slot == BBS_FILE_SLOTS || header.file_bytes + contents->size > file_space) {
        return error_set(error, ERROR_BAD_INPUT, "the file areas are full");
    }
    file->number = header.files.last_number;
    file->size = (uint32_t)contents->size;
    file->added = base_stamp_now();
    header.file_bytes += file->size;
    return write_contents(disk, slot, contents, error) &&
           shared_disk_write(disk, (uint32_t)BBS_DIRECTORY_BLOCK(slot), file, error) &&
           shared_disk_write(disk, BBS_HEADER_BLOCK, &header, error);
}

void base_append_contents(SharedDisk *disk, int slot, const BbsFile *file, Buffer *contents) {
    for (uint32_t at = 0; at < file->size && at < BBS_LARGEST_FILE; at += BBS_BLOCK_SIZE) {
        uint8_t block[BBS_BLOCK_SIZE];
        shared_disk_read(disk, (uint32_t)(BBS_FILE_BLOCK(slot) + at / BBS_BLOCK_SIZE), block);
        const uint32_t left = file->size - at;
        buffer_append(contents, block, left < sizeof block ? left : sizeof block);
    }
}
