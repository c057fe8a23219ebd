// The files of the browser's page, which the program embeds and hands to the server.
#pragma once

#include <stddef.h>
#include <stdint.h>

// A table of them ends with one whose name is NULL.
typedef struct PageFile {
    const char *name; // its path, with no slash in front
    const uint8_t *bytes;
    size_t size;
} PageFile;
