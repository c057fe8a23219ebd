// The rules for the names of users and files, for the Z80 and the host alike.
#pragma once

#include "format.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

#define BBS_NAME_RULE "2 to 23 letters, digits, spaces or .-_' and starts with a letter"

static inline bool bbs_name_is_valid(const char *name) {
    const size_t length = strlen(name);
    for (const char *at = name; *at != '\0'; at++) {
        if (!isalnum((uint8_t)*at) && strchr(" .-_'", *at) == NULL) {
            return false;
        }
    }
    return length >= 2 && length < BBS_NAME_SIZE && isalpha((uint8_t)name[0]);
}

// Only letters and digits tell two users apart, so that nobody can pass for another.
static inline void bbs_name_key(const char *name, char *key) {
    for (uint8_t i = 0; i < BBS_NAME_SIZE - 1 && name[i] != '\0'; i++) {
        if (isalnum((uint8_t)name[i])) {
            *key++ = (char)tolower((uint8_t)name[i]);
        }
    }
    *key = '\0';
}

// The last part of a path, made safe for any downloader's disk.
static inline void bbs_file_name(const char *path, char *name) {
    uint8_t length = 0;
    for (; *path != '\0'; path++) {
        if (*path == '/' || *path == '\\') {
            length = 0;
        } else if (length < BBS_FILE_NAME_SIZE - 1) {
            const bool kept =
                isalnum((uint8_t)*path) || (length > 0 && (*path == '.' || *path == '-'));
            name[length++] = (char)(kept ? *path : '_');
        }
    }
    if (length == 0) {
        name[length++] = '_';
    }
    name[length] = '\0';
}
