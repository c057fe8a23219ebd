#include "base/messages.h"

#include "base/users.h"
#include "node/call.h"

#include <string.h>

BbsMessage message;
BbsEntry entry;
MessageCount message_counts[1 + BBS_BOARDS];

#define MAP_SIZE 1024

static BbsEntry entries[BBS_ENTRIES_PER_BLOCK];

// The index is in no order, so one pass through it notes where a run of numbers is.
static struct {
    uint32_t first;
    uint16_t slots[MAP_SIZE];
    uint32_t before, after; // the nearest numbers outside the run
    uint8_t board;
    uint32_t reader;
    uint32_t last_number; // a newer message outdates the map
} map;

static BbsEntry *read_entry(uint16_t slot) {
    disk_read(BBS_INDEX_BLOCK(slot), entries, 1);
    return &entries[slot % BBS_ENTRIES_PER_BLOCK];
}

// For going through the slots from 0.
static BbsEntry *next_entry(uint16_t slot) {
    const uint8_t place = slot % BBS_ENTRIES_PER_BLOCK;
    return place == 0 ? read_entry(slot) : &entries[place];
}

static bool is_visible(const BbsEntry *candidate) {
    return candidate->number != 0 && (candidate->board != BBS_MAIL || candidate->to == user.number);
}

void messages_count(void) {
    memset(message_counts, 0, sizeof message_counts);
    header_read();
    for (uint16_t slot = 0; slot < header.messages.slots; slot++) {
        const BbsEntry *candidate = next_entry(slot);
        if (is_visible(candidate) && candidate->board <= BBS_BOARDS) {
            MessageCount *count = &message_counts[candidate->board];
            count->all++;
            count->unread += candidate->number > user.last_read[candidate->board];
        }
    }
}

static bool is_mapped(uint8_t board, uint32_t first) {
    return map.first == first && map.board == board && map.reader == user.number &&
           map.last_number == header.messages.last_number;
}

static void make_map(uint8_t board, uint32_t first) {
    memset(map.slots, 0xFF, sizeof map.slots); // NO_SLOT
    map.first = first;
    map.board = board;
    map.reader = user.number;
    map.last_number = header.messages.last_number;
    map.before = 0;
    map.after = UINT32_MAX;
    for (uint16_t slot = 0; slot < header.messages.slots; slot++) {
        const BbsEntry *candidate = next_entry(slot);
        if (candidate->board != board || !is_visible(candidate)) {
            continue;
        }
        const uint32_t number = candidate->number;
        if (number < first) {
            map.before = number > map.before ? number : map.before;
        } else if (number - first >= MAP_SIZE) {
            map.after = number < map.after ? number : map.after;
        } else {
            map.slots[(uint16_t)number % MAP_SIZE] = slot;
        }
    }
}

// Another node may have given the slot to a new message, so the index is looked at afterwards.
static bool read_message(uint16_t slot, uint32_t number) {
    disk_read(BBS_MESSAGE_BLOCK(slot), &message, BBS_MESSAGE_BLOCKS);
    const BbsEntry *now = read_entry(slot);
    memcpy(&entry, now, sizeof entry);
    return entry.number == number;
}

bool message_find(uint8_t board, uint32_t number, bool after) {
    header_read();
    const uint32_t last = header.messages.last_number;
    number = after ? number + 1 : number > last ? last : number - 1;
    while (number != 0 && number <= last) {
        uint16_t place = (uint16_t)number % MAP_SIZE;
        if (!is_mapped(board, number - place)) {
            make_map(board, number - place);
        }
        for (; place < MAP_SIZE; place += after ? 1 : -1) {
            if (map.slots[place] != NO_SLOT && read_message(map.slots[place], map.first + place)) {
                return true;
            }
        }
        number = after ? map.after : map.before;
    }
    return false;
}

Problem message_check_room(void) {
    header_read();
    if (header.messages.count >= setup.most_messages) {
        return "The message base is full until the sysop makes room.";
    }
    return user.today.posts >= setup.posts_a_day && !user_is_sysop()
               ? "You have written all the messages that one day allows."
               : NULL;
}

static void store(uint8_t board, uint32_t to) {
    uint16_t slot = 0;
    BbsEntry *fresh;
    while ((fresh = next_entry(slot))->number != 0) {
        slot++;
    }
    fresh->number = message.number = tally_add(&header.messages, slot);
    fresh->from = user.number;
    fresh->to = to;
    fresh->day_number = status.now.day_number;
    fresh->board = board;
    disk_write(BBS_INDEX_BLOCK(slot), entries, 1);

    const uint16_t length = strlen(message.text);
    memset(message.text + length, 0, BBS_TEXT_SIZE - length);
    memcpy(&message.written, &status.now, sizeof status.now);
    memcpy(message.from, user.name, BBS_NAME_SIZE);
    disk_write(BBS_MESSAGE_BLOCK(slot), &message, BBS_MESSAGE_BLOCKS);
    user.today.posts++;
}

Problem message_post(uint8_t board, uint32_t to) {
    user_begin_change();
    Problem problem = message_check_room();
    if (problem == NULL && board == BBS_MAIL && user_find_number(to) == NO_SLOT) {
        problem = "That user is no longer here.";
    }
    if (problem == NULL) {
        store(board, to);
    }
    return user_end_change(problem);
}

static uint8_t remove_from_block(uint16_t slot, bool (*picks)(const BbsEntry *candidate)) {
    uint8_t removed = 0;
    transaction_begin();
    BbsEntry *candidate = read_entry(slot);
    for (uint8_t place = 0; place < BBS_ENTRIES_PER_BLOCK; place++, candidate++) {
        if (candidate->number != 0 && picks(candidate)) {
            memset(candidate, 0, sizeof *candidate);
            disk_erase(BBS_MESSAGE_BLOCK(slot + place), BBS_MESSAGE_BLOCKS);
            removed++;
        }
    }
    disk_write(BBS_INDEX_BLOCK(slot), entries, 1);
    header.messages.count -= removed;
    transaction_end(NULL);
    return removed;
}

uint16_t messages_remove(bool (*picks)(const BbsEntry *candidate)) {
    uint16_t removed = 0;
    header_read();
    for (uint16_t slot = 0; slot < header.messages.slots; slot++) {
        const BbsEntry *candidate = next_entry(slot);
        if (candidate->number != 0 && picks(candidate)) {
            removed += remove_from_block(slot - slot % BBS_ENTRIES_PER_BLOCK, picks);
        }
    }
    return removed;
}
