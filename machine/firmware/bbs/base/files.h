// The files on the shared disk. An upload goes to the node's own disk first, so that the shared one
// is reserved only for the copy.
#pragma once

#include "base/header.h"

#define CHUNK_SIZE 1024

extern BbsFile file; // the one last read or found, or the upload
extern uint8_t chunk[CHUNK_SIZE];

// False for a free slot. Those from header.files.slots on are all free.
bool file_read(uint16_t slot);

// By its name in any case, or else by its number.
bool file_find(uint8_t area, const char *name);

// Reads the chunk at a multiple of CHUNK_SIZE. False if the file has been removed meanwhile.
bool file_read_chunk(uint32_t offset);

// Each fails if the file has been removed meanwhile.
Problem file_remove(void);
Problem file_store_entry(void);

// Names the upload, and empties it.
void upload_begin(uint8_t area, const char *path, const char *description);

// Why it could not be stored if it had this size.
Problem upload_check(uint32_t size);

// Adds a multiple of 128 bytes, or the last ones.
Problem upload_append(const uint8_t *bytes, uint16_t size);
Problem upload_finish(void);
