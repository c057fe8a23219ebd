// The messages on the shared disk. Of the mail, a caller finds only what is addressed to them.
#pragma once

#include "base/header.h"

extern BbsMessage message;
extern BbsEntry entry; // of the message that was last found

typedef struct {
    uint16_t all, unread;
} MessageCount;

// By board, as of the last messages_count.
extern MessageCount message_counts[1 + BBS_BOARDS];
void messages_count(void);

// Reads the board's first message after this number, or its last one before it.
bool message_find(uint8_t board, uint32_t number, bool after);

// Why the caller cannot post now.
Problem message_check_room(void);

// Stores `message`, whose recipient, subject and text are filled in. `to` is for mail.
Problem message_post(uint8_t board, uint32_t to);

// Removes every message that the test picks, a few in each transaction. Returns how many.
uint16_t messages_remove(bool (*picks)(const BbsEntry *candidate));
