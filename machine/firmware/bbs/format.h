// The BBS's shared disk, for the Z80 and the host alike. Blocks have 256 bytes, numbers are
// little-endian, and texts are printable ASCII ended by a NUL.
//
// Everything has a slot of a fixed size, and a free slot is all zeros. The host keeps only the
// blocks that are not, so the gaps cost nothing. A change to this file needs a new BBS_VERSION.
#pragma once

#include <stdint.h>

#define BBS_MAGIC "P2K-BBS"
#define BBS_VERSION 1

#define BBS_BLOCK_SIZE 256
#define BBS_USER_SLOTS 1000
#define BBS_MESSAGE_SLOTS 4096
#define BBS_FILE_SLOTS 400
#define BBS_MESSAGE_BLOCKS 16
#define BBS_FILE_BLOCKS 4096UL
#define BBS_LARGEST_FILE (BBS_FILE_BLOCKS * BBS_BLOCK_SIZE)
#define BBS_ENTRIES_PER_BLOCK 16

#define BBS_HEADER_BLOCK 0UL
#define BBS_USER_BLOCK(slot) (0x100UL + (slot))
#define BBS_INDEX_BLOCK(slot) (0x500UL + (slot) / BBS_ENTRIES_PER_BLOCK)
#define BBS_DIRECTORY_BLOCK(slot) (0x600UL + (slot))
#define BBS_MESSAGE_BLOCK(slot) (0x1000UL + (uint32_t)(slot)*BBS_MESSAGE_BLOCKS)
#define BBS_FILE_BLOCK(slot) (0x20000UL + (slot)*BBS_FILE_BLOCKS)
#define BBS_STORED_BLOCKS BBS_FILE_BLOCK(BBS_FILE_SLOTS)

// Boards and file areas count from 1. Private mail is board 0.
#define BBS_MAIL 0
#define BBS_BOARDS 16
#define BBS_AREAS 16

#define BBS_NAME_SIZE 24
#define BBS_SUBJECT_SIZE 68
#define BBS_TEXT_SIZE 3968
#define BBS_FILE_NAME_SIZE 36
#define BBS_DESCRIPTION_SIZE 76
#define BBS_HASH_SIZE 128

// In the server's local time.
typedef struct {
    uint16_t day_number; // since 1970
    uint16_t year;
    uint8_t month, day, hour, minute;
} BbsStamp;

// What the header knows of the users, the messages or the files.
typedef struct {
    uint32_t last_number; // none is ever used twice
    uint16_t count;
    uint16_t slots; // those from here on have never been used
} BbsTally;

typedef struct {
    char magic[8];
    uint32_t version;
    uint32_t calls;
    uint32_t file_bytes;
    BbsTally users, messages, files;
    uint8_t spare[212];
} BbsHeader;

enum { BBS_USER_SYSOP = 1, BBS_USER_LOCKED = 2, BBS_USER_ANSI = 4 };

// What a user has had on one day.
typedef struct {
    uint32_t seconds;
    uint16_t day_number;
    uint16_t posts;
    uint16_t uploads;
    uint16_t upload_kb;
} BbsRation;

typedef struct {
    uint32_t number;
    uint32_t last_read[1 + BBS_BOARDS];
    BbsStamp last_call;
    BbsRation today;
    uint16_t calls;
    uint8_t flags;
    uint8_t columns;
    uint8_t rows; // 0 for no pauses
    uint8_t spare[7];
    char name[BBS_NAME_SIZE];
    char hash[BBS_HASH_SIZE]; // Argon2id, as libsodium writes it
} BbsUser;

// The index has one for each message slot.
typedef struct {
    uint32_t number;
    uint32_t from, to; // users' numbers; only mail has a `to`
    uint16_t day_number;
    uint8_t board;
    uint8_t spare;
} BbsEntry;

typedef struct {
    uint32_t number;
    BbsStamp written;
    char from[BBS_NAME_SIZE];
    char to[BBS_NAME_SIZE];
    char subject[BBS_SUBJECT_SIZE];
    char text[BBS_TEXT_SIZE]; // paragraphs, each ended by LF
} BbsMessage;

// The directory has one for each file slot.
typedef struct {
    uint32_t number;
    uint32_t size;
    uint32_t owner; // a user's number, or 0 for the operator
    BbsStamp added;
    char from[BBS_NAME_SIZE];
    char name[BBS_FILE_NAME_SIZE];
    char description[BBS_DESCRIPTION_SIZE];
    uint8_t area;
    uint8_t spare[99];
} BbsFile;

_Static_assert(sizeof(BbsHeader) == BBS_BLOCK_SIZE, "one block");
_Static_assert(sizeof(BbsUser) == BBS_BLOCK_SIZE, "one block");
_Static_assert(sizeof(BbsFile) == BBS_BLOCK_SIZE, "one block");
_Static_assert(sizeof(BbsEntry) * BBS_ENTRIES_PER_BLOCK == BBS_BLOCK_SIZE, "one block");
_Static_assert(sizeof(BbsMessage) == (uint32_t)BBS_MESSAGE_BLOCKS * BBS_BLOCK_SIZE, "whole blocks");
