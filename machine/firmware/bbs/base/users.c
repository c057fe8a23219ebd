#include "base/users.h"

#include "names.h"
#include "node/call.h"

BbsUser user;
BbsUser other;

static uint16_t own_slot;

static void make_key(const char *name, char *key) {
    bbs_name_key(name, key);
}

bool user_is_sysop(void) {
    return user.flags & BBS_USER_SYSOP;
}

bool user_read(uint16_t slot) {
    disk_read(BBS_USER_BLOCK(slot), &other, 1);
    return other.number != 0;
}

uint16_t user_find(const char *name) {
    static char wanted[BBS_NAME_SIZE], key[BBS_NAME_SIZE];
    uint16_t sysop = NO_SLOT;
    make_key(name, wanted);
    header_read();
    for (uint16_t slot = 0; slot < header.users.slots; slot++) {
        if (user_read(slot)) {
            make_key(other.name, key);
            if (strcmp(key, wanted) == 0) {
                return slot;
            }
            sysop = sysop == NO_SLOT && (other.flags & BBS_USER_SYSOP) ? slot : sysop;
        }
    }
    return sysop != NO_SLOT && strcmp(wanted, "sysop") == 0 && user_read(sysop) ? sysop : NO_SLOT;
}

uint16_t user_find_number(uint32_t number) {
    for (uint16_t slot = 0; slot < header.users.slots; slot++) {
        user_read(slot);
        if (other.number == number) {
            return slot;
        }
    }
    return NO_SLOT;
}

Problem user_check_name(const char *name) {
    char key[BBS_NAME_SIZE];
    if (!bbs_name_is_valid(name)) {
        return "A name has " BBS_NAME_RULE ".";
    }
    make_key(name, key);
    const bool reserved = !strcmp(key, "sysop") || !strcmp(key, "new") || !strcmp(key, "all");
    return reserved || user_find(name) != NO_SLOT ? "That name is taken." : NULL;
}

Problem user_check_room(void) {
    header_read();
    if (!setup.takes_new_users) {
        return "This board takes no new users.";
    }
    return header.users.count >= setup.most_users ? "The user list is full." : NULL;
}

Problem user_add(void) {
    transaction_begin();
    Problem problem = user_check_room();
    if (problem == NULL && (problem = user_check_name(user.name)) == NULL) {
        for (own_slot = 0; user_read(own_slot); own_slot++) {
        }
        user.number = tally_add(&header.users, own_slot);
        user_store();
    }
    return transaction_end(problem);
}

void user_enter(uint16_t slot) {
    own_slot = slot;
    memcpy(&user, &other, sizeof user);
}

void user_refresh(void) {
    static BbsUser stored;
    disk_read(BBS_USER_BLOCK(own_slot), &stored, 1);
    if (stored.number != user.number || (stored.flags & BBS_USER_LOCKED)) {
        user.number = 0;
        disk_abandon();
        call_end("The sysop has closed your account.");
    }
    for (uint8_t board = 0; board <= BBS_BOARDS; board++) {
        if (stored.last_read[board] < user.last_read[board]) {
            stored.last_read[board] = user.last_read[board];
        }
    }
    if (stored.today.day_number != status.now.day_number) {
        memset(&stored.today, 0, sizeof stored.today);
        stored.today.day_number = status.now.day_number;
    }
    memcpy(&user, &stored, sizeof user);
}

void user_store(void) {
    disk_write(BBS_USER_BLOCK(own_slot), &user, 1);
}

void user_begin_change(void) {
    transaction_begin();
    user_refresh();
}

Problem user_end_change(Problem problem) {
    user_store();
    return transaction_end(problem);
}

static Problem begin_on_other(uint16_t slot, uint32_t number) {
    transaction_begin();
    user_read(slot);
    if (other.number != number) {
        return "That user has just been removed.";
    }
    return other.flags & BBS_USER_SYSOP ? "Only the server's operator can change a sysop." : NULL;
}

Problem user_set_locked(uint16_t slot, uint32_t number, bool locked) {
    const Problem problem = begin_on_other(slot, number);
    other.flags = (other.flags & ~BBS_USER_LOCKED) | (locked ? BBS_USER_LOCKED : 0);
    disk_write(BBS_USER_BLOCK(slot), &other, 1);
    return transaction_end(problem);
}

Problem user_remove(uint16_t slot, uint32_t number) {
    const Problem problem = begin_on_other(slot, number);
    disk_erase(BBS_USER_BLOCK(slot), 1);
    header.users.count--;
    return transaction_end(problem);
}
