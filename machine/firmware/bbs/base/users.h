// The users on the shared disk.
#pragma once

#include "base/header.h"

extern BbsUser user;  // the caller; number 0 until they are in
extern BbsUser other; // the one last read or found

bool user_is_sysop(void);

// Each leaves the user in `other`. The name "sysop" finds the first sysop, if nobody has it.
bool user_read(uint16_t slot);
uint16_t user_find(const char *name);
uint16_t user_find_number(uint32_t number);

// Why a new user cannot have this name; and why there can be no new user at all.
Problem user_check_name(const char *name);
Problem user_check_room(void);

// Stores `user`, whose name, hash and terminal are filled in.
Problem user_add(void);

// Makes the user in this slot the caller.
void user_enter(uint16_t slot);

// Reads the caller afresh but for what they have read, and ends the call if they were thrown out.
void user_refresh(void);

// In a transaction, after user_refresh and a change to `user`.
void user_store(void);

// A transaction on the caller's record. Its end also stores how far they have read.
void user_begin_change(void);
Problem user_end_change(Problem problem);

// For the sysop. Both fail if the slot no longer has that user.
Problem user_set_locked(uint16_t slot, uint32_t number, bool locked);
Problem user_remove(uint16_t slot, uint32_t number);
