// The blocks at the top of the shared disk, which are not stored: the controller makes them up, or
// acts on what is written there. They need no reservation. For the Z80 and the host alike.
#pragma once

#include "format.h"

#define BBS_STATUS_BLOCK 0x1F0000UL  // read: BbsStatus
#define BBS_REQUEST_BLOCK 0x1F0001UL // write a BbsRequest, then read its BbsAnswer
#define BBS_PRESENCE_BLOCK(line) (0x1F0100UL + (line)) // read any BbsPresence; write the node's own
#define BBS_SETUP_BLOCK 0x1F1000UL                     // read: BbsSetup, and then the texts

#define BBS_MOST_LINES 64
#define BBS_NOTICE_SIZE 160

typedef struct {
    uint32_t seconds; // on a clock that never jumps
    BbsStamp now;
    uint8_t line; // from 0
    uint8_t lines;
    uint8_t columns;       // of a visitor from the lobby, whose terminal also has colour; or 0
    uint8_t no_transfers;  // the visitor's terminal is the server's, which cannot move files
    uint8_t notice_number; // changes when the server has something to tell the callers
    char notice[BBS_NOTICE_SIZE];
    uint8_t spare[79];
} BbsStatus;

enum { BBS_ASK_LOGIN = 1, BBS_ASK_FIRST_HASH, BBS_ASK_NEW_HASH, BBS_ASK_CHECK };

#define BBS_PASSWORD_SIZE 129

typedef struct {
    uint8_t kind;
    char name[BBS_NAME_SIZE];
    char password[BBS_PASSWORD_SIZE];
    uint8_t spare[102];
} BbsRequest;

typedef struct {
    uint8_t granted;
    char text[255]; // the hash, the report, or why not
} BbsAnswer;

typedef struct {
    char name[BBS_NAME_SIZE];
    char doing[BBS_NAME_SIZE]; // empty while the line is free
    uint8_t spare[208];
} BbsPresence;

// A board or a file area.
typedef struct {
    char name[31];      // empty if there is none of this number
    uint8_t sysop_only; // for adding to it
    char about[64];
} BbsPlace;

typedef struct {
    uint32_t file_space;
    uint32_t call_seconds, day_seconds, idle_seconds, login_seconds;
    uint16_t most_users, most_messages;
    uint16_t posts_a_day, uploads_a_day, upload_kb_a_day;
    uint8_t takes_new_users;
    char name[41];
    uint8_t spare[184];
    BbsPlace boards[BBS_BOARDS];
    BbsPlace areas[BBS_AREAS];
} BbsSetup;

#define BBS_SETUP_BLOCKS 13
#define BBS_BULLETINS 9
#define BBS_TEXT_BLOCKS 32
#define BBS_TEXT_BLOCK(text) (BBS_SETUP_BLOCK + BBS_SETUP_BLOCKS + (text)*BBS_TEXT_BLOCKS)

enum {
    BBS_TEXT_WELCOME,
    BBS_TEXT_NEW_USER,
    BBS_TEXT_NEWS,
    BBS_TEXT_GOODBYE,
    BBS_TEXT_BULLETIN, // the first of them
    BBS_TEXTS = BBS_TEXT_BULLETIN + BBS_BULLETINS,
};

// In the sysop's texts: back to the usual colour. The next seven codes are ANSI's red to white.
#define BBS_CODE_PLAIN 0x10
#define BBS_CODE_WHITE 0x17

_Static_assert(sizeof(BbsStatus) == BBS_BLOCK_SIZE, "one block");
_Static_assert(sizeof(BbsRequest) == BBS_BLOCK_SIZE, "one block");
_Static_assert(sizeof(BbsAnswer) == BBS_BLOCK_SIZE, "one block");
_Static_assert(sizeof(BbsPresence) == BBS_BLOCK_SIZE, "one block");
_Static_assert(sizeof(BbsSetup) == (uint32_t)BBS_SETUP_BLOCKS * BBS_BLOCK_SIZE, "whole blocks");
