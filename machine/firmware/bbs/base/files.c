#include "base/files.h"

#include "base/users.h"
#include "names.h"
#include "node/call.h"
#include "talk/input.h"

#define CHUNK_BLOCKS (CHUNK_SIZE / BBS_BLOCK_SIZE)
#define KB 1024

BbsFile file;
uint8_t chunk[CHUNK_SIZE];

static uint16_t file_slot;
static BbsFile stored;

static bool read_stored(uint16_t slot) {
    disk_read(BBS_DIRECTORY_BLOCK(slot), &stored, 1);
    return stored.number != 0;
}

bool file_read(uint16_t slot) {
    disk_read(BBS_DIRECTORY_BLOCK(file_slot = slot), &file, 1);
    return file.number != 0;
}

static bool has_name(const char *name) {
    for (const char *own = stored.name; tolower(*own) == tolower(*name); own++, name++) {
        if (*own == '\0') {
            return true;
        }
    }
    return false;
}

static uint16_t find_slot(uint8_t area, const char *name, uint32_t number) {
    uint16_t numbered = NO_SLOT;
    header_read();
    for (uint16_t slot = 0; slot < header.files.slots; slot++) {
        if (read_stored(slot) && stored.area == area) {
            if (has_name(name)) {
                return slot;
            }
            numbered = stored.number == number ? slot : numbered;
        }
    }
    return numbered;
}

bool file_find(uint8_t area, const char *name) {
    const uint16_t slot = find_slot(area, name, number_in(name));
    return slot != NO_SLOT && file_read(slot);
}

static Problem check_still_there(void) {
    read_stored(file_slot);
    return stored.number != file.number ? "That file has just been removed." : NULL;
}

bool file_read_chunk(uint32_t offset) {
    disk_read(BBS_FILE_BLOCK(file_slot) + offset / BBS_BLOCK_SIZE, chunk, CHUNK_BLOCKS);
    return check_still_there() == NULL;
}

Problem file_remove(void) {
    transaction_begin();
    const Problem problem = check_still_there();
    disk_erase(BBS_DIRECTORY_BLOCK(file_slot), 1);
    disk_erase(BBS_FILE_BLOCK(file_slot), (file.size + BBS_BLOCK_SIZE - 1) / BBS_BLOCK_SIZE);
    header.files.count--;
    header.file_bytes -= file.size;
    return transaction_end(problem);
}

static Problem check_name_is_free(void) {
    const uint16_t slot = find_slot(file.area, file.name, 0);
    return slot != NO_SLOT && stored.number != file.number
               ? "That area has a file of this name already."
               : NULL;
}

Problem file_store_entry(void) {
    transaction_begin();
    Problem problem = check_still_there();
    problem = problem != NULL ? problem : check_name_is_free();
    disk_write(BBS_DIRECTORY_BLOCK(file_slot), &file, 1);
    return transaction_end(problem);
}

void upload_begin(uint8_t area, const char *path, const char *description) {
    memset(&file, 0, sizeof file);
    memset(chunk, 0, sizeof chunk);
    bbs_file_name(path, file.name);
    strcpy(file.description, description);
    strcpy(file.from, user.name);
    file.owner = user.number;
    file.area = area;
}

static uint16_t kilobytes(uint32_t size) {
    return (size + KB - 1) / KB;
}

static Problem check_size(uint32_t size) {
    if (size > BBS_LARGEST_FILE) {
        return "A file may have 1 MB at most.";
    }
    if (header.files.count >= BBS_FILE_SLOTS || header.file_bytes + size > setup.file_space) {
        return "The file areas are full until the sysop makes room.";
    }
    const bool over = user.today.uploads >= setup.uploads_a_day ||
                      user.today.upload_kb + kilobytes(size) > setup.upload_kb_a_day;
    return over && !user_is_sysop() ? "That is more than you may upload in one day." : NULL;
}

Problem upload_check(uint32_t size) {
    const Problem problem = check_name_is_free();
    return problem != NULL ? problem : check_size(size);
}

static void spool_chunk(void) {
    disk_write(OWN_DISK + (file.size - 1) / CHUNK_SIZE * CHUNK_BLOCKS, chunk, CHUNK_BLOCKS);
    memset(chunk, 0, sizeof chunk);
}

Problem upload_append(const uint8_t *bytes, uint16_t size) {
    const Problem problem = check_size(file.size + size);
    while (problem == NULL && size > 0) {
        const uint16_t used = (uint16_t)file.size % CHUNK_SIZE;
        const uint16_t part = size < CHUNK_SIZE - used ? size : CHUNK_SIZE - used;
        memcpy(chunk + used, bytes, part);
        file.size += part;
        bytes += part;
        size -= part;
        if (used + part == CHUNK_SIZE) {
            spool_chunk();
        }
    }
    return problem;
}

static void store_upload(void) {
    for (file_slot = 0; read_stored(file_slot); file_slot++) {
    }
    const uint32_t first = BBS_FILE_BLOCK(file_slot);
    const uint16_t blocks = kilobytes(file.size) * CHUNK_BLOCKS;
    for (uint16_t block = 0; block < blocks; block += CHUNK_BLOCKS) {
        disk_read(OWN_DISK + block, chunk, CHUNK_BLOCKS);
        disk_write(first + block, chunk, CHUNK_BLOCKS);
    }
    file.number = tally_add(&header.files, file_slot);
    memcpy(&file.added, &status.now, sizeof status.now);
    disk_write(BBS_DIRECTORY_BLOCK(file_slot), &file, 1);
    header.file_bytes += file.size;
    if (!user_is_sysop()) {
        user.today.uploads++;
        user.today.upload_kb += kilobytes(file.size);
    }
}

Problem upload_finish(void) {
    if (file.size % CHUNK_SIZE != 0) {
        spool_chunk();
    }
    user_begin_change();
    const Problem problem = upload_check(file.size);
    if (problem == NULL) {
        store_upload();
    }
    return user_end_change(problem);
}
