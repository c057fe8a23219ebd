#include "lib/file.h"

#include "lib/console.h"

#include <string.h>

#define DRIVES 16
#define USERS 16

static const char BAD_NAME[] = "bad file name (8 characters, a dot and 3 at most)";

// Returns what follows the colon, or NULL.
static const char *parse_place(File *file, const char *text) {
    const uint8_t drive = upper_case(*text) - 'A';
    if (drive < DRIVES) {
        file->drive = drive + 1;
        text++;
    }
    if (is_digit(*text)) {
        file->user = *text++ - '0';
        if (is_digit(*text)) {
            file->user = file->user * 10 + *text++ - '0';
        }
    }
    return *text == ':' && file->user < USERS ? text + 1 : NULL;
}

// Returns where it stopped.
static const char *parse_part(char *part, const char *text, uint8_t room) {
    for (; room > 0 && *text > ' ' && *text <= '~' && !strchr("<>.,;:=[]|/\\", *text); room--) {
        *part++ = *text == '*' ? '?' : upper_case(*text++);
    }
    return *text == '*' ? text + 1 : text;
}

Problem file_parse(File *file, const char *text) {
    memset(file, 0, sizeof *file);
    memset(file->name, ' ', FULL_NAME_LENGTH);
    file->drive = bdos(F_CURRENT_DRIVE, 0) + 1;
    file->user = CURRENT_USER;
    if (strchr(text, ':') != NULL) {
        text = parse_place(file, text);
        if (text == NULL) {
            return "bad drive or user area (A: to P:, 0 to 15)";
        }
    }
    text = parse_part(file->name, text, NAME_LENGTH);
    if (*text == '.' && file_has_name(file)) {
        text = parse_part(file->name + NAME_LENGTH, text + 1, TYPE_LENGTH);
    }
    return *text == '\0' ? NULL : BAD_NAME;
}

Problem file_parse_single(File *file, const char *text) {
    const Problem problem = file_parse(file, text);
    if (problem != NULL) {
        return problem;
    }
    return file_has_name(file) && !file_has_wildcards(file) ? NULL
                                                            : "name one file, with no * or ?";
}

void file_name_argument(File *file, const char *text) {
    const Problem problem = file_parse_single(file, text);
    if (problem != NULL) {
        fail_on(text, problem);
    }
}

bool file_has_name(const File *file) {
    return file->name[0] != ' ';
}

bool file_has_wildcards(const File *file) {
    return memchr(file->name, '?', FULL_NAME_LENGTH) != NULL;
}

bool file_is_same(const File *file, const File *other) {
    for (uint8_t i = 0; i < FULL_NAME_LENGTH; i++) {
        if ((file->name[i] ^ other->name[i]) & ~ATTRIBUTE_BIT) {
            return false;
        }
    }
    return file->drive == other->drive && file->user == other->user;
}

void file_set_type(File *file, const char *type) {
    memcpy(file->name + NAME_LENGTH, type, TYPE_LENGTH);
}

void file_default_type(File *file, const char *type) {
    if (file->name[NAME_LENGTH] == ' ') {
        file_set_type(file, type);
    }
}

const char *file_text(const File *file) {
    static char text[sizeof "A15:FILENAME.TYP"];
    char *end = text;
    *end++ = 'A' - 1 + file->drive;
    if (file->user != CURRENT_USER) {
        strcpy(end, number_text(file->user));
        end += strlen(end);
    }
    *end++ = ':';
    for (uint8_t i = 0; i < FULL_NAME_LENGTH; i++) {
        const char character = file->name[i] & ~ATTRIBUTE_BIT;
        if (character > ' ') {
            if (i == NAME_LENGTH) {
                *end++ = '.';
            }
            *end++ = character;
        }
    }
    *end = '\0';
    return text;
}

void file_check(const File *file, Problem problem) {
    if (problem != NULL) {
        fail_on(file_text(file), problem);
    }
}

uint8_t file_call(uint8_t function, File *file) {
    bdos(F_USER, file->user);
    disk_fault = FAULT_NONE;
    return bdos(function, (uint16_t)file);
}

Problem file_problem(Problem otherwise) {
    switch (disk_fault) {
    case FAULT_SECTOR:
        return "the disk is write-protected or damaged";
    case FAULT_SELECT:
        return "no disk, or no such drive";
    case FAULT_DRIVE:
        return "the drive is read-only";
    case FAULT_FILE:
        return "the file is read-only";
    default:
        return otherwise;
    }
}

Problem file_open(File *file) {
    memset(&file->extent, 0, offsetof(File, user) - offsetof(File, extent));
    return file_call(F_OPEN, file) == FAILED ? file_problem("no such file") : NULL;
}

uint16_t file_records(File *file) {
    file_call(F_FILE_SIZE, file);
    return file->random_overflow ? UINT16_MAX : file->random_record;
}

uint16_t file_read(File *file, uint8_t *bytes, uint16_t records) {
    uint16_t count = 0;
    bdos(F_USER, file->user);
    disk_fault = FAULT_NONE;
    for (; count < records; count++, bytes += RECORD_SIZE) {
        bdos(F_SET_DMA, (uint16_t)bytes);
        if ((uint8_t)bdos(F_READ, (uint16_t)file) != 0 || disk_fault != FAULT_NONE) {
            break;
        }
    }
    return count;
}
