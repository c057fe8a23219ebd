// The sysop's files: those that were installed, in the state file, and else the built-in ones.
//
// Calls are for the loop's thread unless they say otherwise.
#pragma once

#include "server/bbs/setup.h"
#include "server/store/store.h"

typedef struct SetupFiles SetupFiles;

// Runs the loop until they are read.
SetupFiles *setup_files_open(Store *store, Error *error);

// After the store has closed. Takes NULL too.
void setup_files_free(SetupFiles *files);

const BbsSetup *setup_files_setup(const SetupFiles *files);
const char *setup_files_source(const SetupFiles *files, int file);

// For any thread. False for a block past the end of the SetupImage.
bool setup_files_read_block(SetupFiles *files, uint32_t block, uint8_t bytes[BBS_BLOCK_SIZE]);

// Checks a file as it was saved, and puts it to use. After true it calls back once, from the loop.
bool setup_files_install(SetupFiles *files, int file, const Buffer *contents, Completion *on_done,
                         void *context, Error *error);
