// Whether the header, the users, the index, the messages and the files all agree.
#include "server/bbs/base.h"

#include "machine/firmware/bbs/names.h"

#define FAULT(check, ...) error_set((check)->error, ERROR_FAILED, __VA_ARGS__)

// One of the three tables, as far as it has been gone through.
typedef struct {
    const char *noun;
    const BbsTally *tally;
    uint32_t numbers[BBS_MESSAGE_SLOTS];
    size_t count;
} Census;

typedef struct {
    SharedDisk *disk;
    BbsHeader header;
    Census census;
    Error *error;
} Check;

static bool is_text(const char *text, size_t size, bool has_lines) {
    for (size_t i = 0; i < size; i++) {
        if (text[i] == '\0') {
            return true;
        }
        if ((text[i] < ' ' || text[i] > '~') && !(has_lines && text[i] == '\n')) {
            return false;
        }
    }
    return false;
}

static void begin_census(Check *check, const char *noun, const BbsTally *tally) {
    check->census.noun = noun;
    check->census.tally = tally;
    check->census.count = 0;
}

static bool count_one(Check *check, uint32_t slot, uint32_t number) {
    Census *census = &check->census;
    if (slot >= census->tally->slots || number > census->tally->last_number) {
        return FAULT(check, "the header does not know of %s %u", census->noun, number);
    }
    for (size_t i = 0; i < census->count; i++) {
        if (census->numbers[i] == number) {
            return FAULT(check, "%s %u is there twice", census->noun, number);
        }
    }
    census->numbers[census->count++] = number;
    return true;
}

static bool end_census(const Check *check, uint32_t slots) {
    const Census *census = &check->census;
    return (census->count == census->tally->count && census->tally->slots <= slots) ||
           FAULT(check, "the header counts %u %ss in %u slots, and there are %zu",
                 census->tally->count, census->noun, census->tally->slots, census->count);
}

static bool check_blank(const Check *check, uint64_t first, uint64_t end) {
    const uint32_t used = shared_disk_next_used(check->disk, (uint32_t)first);
    return used >= end || FAULT(check, "block %u belongs to nothing, and is not blank", used);
}

// Reads the record of a slot of one block. A free one must be blank.
static bool check_slot(Check *check, uint64_t block, uint32_t slot, void *record) {
    uint32_t number;
    shared_disk_read(check->disk, (uint32_t)block, record);
    memcpy(&number, record, sizeof number);
    return number != 0 ? count_one(check, slot, number) : check_blank(check, block, block + 1);
}

static bool check_users(Check *check) {
    static const char HASH_START[] = "$argon2id$";
    char keys[BBS_USER_SLOTS][BBS_NAME_SIZE] = {{0}};
    begin_census(check, "user", &check->header.users);
    for (uint32_t slot = 0; slot < BBS_USER_SLOTS; slot++) {
        BbsUser user;
        if (!check_slot(check, BBS_USER_BLOCK(slot), slot, &user)) {
            return false;
        }
        if (user.number == 0) {
            continue;
        }
        if (!is_text(user.name, sizeof user.name, false) || !bbs_name_is_valid(user.name) ||
            strncmp(user.hash, HASH_START, sizeof HASH_START - 1) != 0) {
            return FAULT(check, "user %u is damaged", user.number);
        }
        bbs_name_key(user.name, keys[slot]);
        for (uint32_t earlier = 0; earlier < slot; earlier++) {
            if (strcmp(keys[earlier], keys[slot]) == 0) {
                return FAULT(check, "two users have the name %s", user.name);
            }
        }
    }
    return end_census(check, BBS_USER_SLOTS);
}

static bool check_message(Check *check, uint32_t slot, const BbsEntry *entry) {
    if (entry->number == 0) {
        return check_blank(check, BBS_MESSAGE_BLOCK(slot), BBS_MESSAGE_BLOCK(slot + 1));
    }
    BbsMessage message;
    for (size_t i = 0; i < BBS_MESSAGE_BLOCKS; i++) {
        shared_disk_read(check->disk, (uint32_t)(BBS_MESSAGE_BLOCK(slot) + i),
                         (uint8_t *)&message + i * BBS_BLOCK_SIZE);
    }
    const uint32_t last_user = check->header.users.last_number;
    const bool sound = message.number == entry->number && entry->board <= BBS_BOARDS &&
                       (entry->board == BBS_MAIL) == (entry->to != 0) && entry->to <= last_user &&
                       entry->from != 0 && entry->from <= last_user &&
                       is_text(message.from, sizeof message.from, false) &&
                       is_text(message.to, sizeof message.to, false) &&
                       is_text(message.subject, sizeof message.subject, false) &&
                       is_text(message.text, sizeof message.text, true) && message.text[0] != '\0';
    return sound ? count_one(check, slot, entry->number)
                 : FAULT(check, "message %u is damaged", entry->number);
}

static bool check_messages(Check *check) {
    BbsEntry entries[BBS_ENTRIES_PER_BLOCK];
    begin_census(check, "message", &check->header.messages);
    for (uint32_t slot = 0; slot < BBS_MESSAGE_SLOTS; slot++) {
        if (slot % BBS_ENTRIES_PER_BLOCK == 0) {
            shared_disk_read(check->disk, (uint32_t)BBS_INDEX_BLOCK(slot), entries);
        }
        if (!check_message(check, slot, &entries[slot % BBS_ENTRIES_PER_BLOCK])) {
            return false;
        }
    }
    return end_census(check, BBS_MESSAGE_SLOTS);
}

static bool is_sound_file(const BbsFile *file) {
    return file->size <= BBS_LARGEST_FILE && file->area >= 1 && file->area <= BBS_AREAS &&
           is_text(file->name, sizeof file->name, false) &&
           is_text(file->from, sizeof file->from, false) &&
           is_text(file->description, sizeof file->description, false);
}

static bool check_files(Check *check) {
    uint64_t bytes = 0;
    begin_census(check, "file", &check->header.files);
    for (uint32_t slot = 0; slot < BBS_FILE_SLOTS; slot++) {
        BbsFile file;
        if (!check_slot(check, BBS_DIRECTORY_BLOCK(slot), slot, &file)) {
            return false;
        }
        if (file.number != 0 && !is_sound_file(&file)) {
            return FAULT(check, "file %u is damaged", file.number);
        }
        const uint32_t blocks = (file.size + BBS_BLOCK_SIZE - 1) / BBS_BLOCK_SIZE;
        if (!check_blank(check, BBS_FILE_BLOCK(slot) + blocks, BBS_FILE_BLOCK(slot + 1))) {
            return false;
        }
        bytes += file.size;
    }
    return end_census(check, BBS_FILE_SLOTS) &&
           (bytes == check->header.file_bytes ||
            FAULT(check, "the header counts %u bytes of files, and there are %ju",
                  check->header.file_bytes, (uintmax_t)bytes));
}

bool base_check(SharedDisk *disk, Error *error) {
    Check check = {.disk = disk, .error = error};
    shared_disk_read(disk, BBS_HEADER_BLOCK, &check.header);
    return (base_prepare(disk, error) && check_users(&check) && check_messages(&check) &&
            check_files(&check)) ||
           error_set(error, ERROR_FAILED, "the message base is not consistent: %s", error->text);
}
