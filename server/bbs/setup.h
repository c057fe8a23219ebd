// The sysop's files, and what the nodes read of them. There is no I/O here.
#pragma once

#include "machine/firmware/bbs/windows.h"
#include "protocol/buffer.h"
#include "protocol/error.h"

enum {
    SETUP_TEXT_SIZE = BBS_TEXT_BLOCKS * BBS_BLOCK_SIZE,
    SETUP_LARGEST_FILE = 64 << 10,
    SETUP_INI = BBS_TEXTS, // the files are the texts, and then this
    SETUP_FILES,
};

// The blocks from BBS_SETUP_BLOCK on.
typedef struct {
    BbsSetup setup;
    char texts[BBS_TEXTS][SETUP_TEXT_SIZE];
} SetupImage;

typedef struct {
    char text[sizeof "bulletin1.txt"];
} SetupFileName;

SetupFileName setup_file_name(int file);

// By the last part of a path, in any case.
bool setup_file_find(const char *path, int *file, Error *error);

// Each takes a file as user_text_decode gives it, and on failure says which line is wrong.
bool setup_read_ini(const char *source, BbsSetup *setup, Error *error);
bool setup_read_text(const char *source, const char *board_name, char text[SETUP_TEXT_SIZE],
                     Error *error);

// UTF-8 as the nearest ASCII. It fails if that is too long, or if there is none.
bool setup_fit_ascii(const char *source, char *text, size_t size, Error *error);
