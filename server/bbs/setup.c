#include "server/bbs/setup.h"

#include "protocol/array.h"
#include "protocol/utf8.h"
#include "server/config/ini_file.h"
#include "server/config/quantity.h"
#include "terminal/look_alike.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { SECOND_MS = 1000, DAY_MS = 24 * 3600 * SECOND_MS, KB = 1024, MB = KB * KB, TAB_STOP = 8 };

typedef enum {
    CALL_TIME,
    DAY_TIME,
    IDLE_TIME,
    LOGIN_TIME,
    POSTS,
    UPLOADS,
    UPLOAD_SIZE,
    USERS,
    MESSAGES,
    FILE_SPACE,
    LIMIT_COUNT,
} Limit;

static const struct {
    const char *key;
    Quantity quantity;
    uint32_t usual, lowest, highest;
} limits[LIMIT_COUNT] = {
    [CALL_TIME] = {"time-per-call", QUANTITY_TIME, DAY_MS / 24, SECOND_MS, DAY_MS},
    [DAY_TIME] = {"time-per-day", QUANTITY_TIME, DAY_MS / 8, SECOND_MS, DAY_MS},
    [IDLE_TIME] = {"idle-time", QUANTITY_TIME, 300 * SECOND_MS, SECOND_MS, DAY_MS / 2},
    [LOGIN_TIME] = {"login-time", QUANTITY_TIME, 300 * SECOND_MS, SECOND_MS, DAY_MS},
    [POSTS] = {"posts-per-day", QUANTITY_COUNT, 30, 0, BBS_MESSAGE_SLOTS},
    [UPLOADS] = {"uploads-per-day", QUANTITY_COUNT, 10, 0, BBS_FILE_SLOTS},
    [UPLOAD_SIZE] = {"upload-size-per-day", QUANTITY_SIZE, 2 * MB, 0, 32 * MB},
    [USERS] = {"max-users", QUANTITY_COUNT, BBS_USER_SLOTS, 1, BBS_USER_SLOTS},
    [MESSAGES] = {"max-messages", QUANTITY_COUNT, BBS_MESSAGE_SLOTS, 1, BBS_MESSAGE_SLOTS},
    [FILE_SPACE] = {"file-space", QUANTITY_SIZE, 32 * MB, 0, 32 * MB},
};

static const char *const colours[] = {"{plain}", "{red}",     "{green}", "{yellow}",
                                      "{blue}",  "{magenta}", "{cyan}",  "{white}"};

SetupFileName setup_file_name(int file) {
    static const char *const names[] = {[BBS_TEXT_WELCOME] = "welcome.txt",
                                        [BBS_TEXT_NEW_USER] = "newuser.txt",
                                        [BBS_TEXT_NEWS] = "news.txt",
                                        [BBS_TEXT_GOODBYE] = "goodbye.txt",
                                        [SETUP_INI] = "board.ini"};
    SetupFileName name;
    if (names[file] != NULL) {
        snprintf(name.text, sizeof name.text, "%s", names[file]);
    } else {
        snprintf(name.text, sizeof name.text, "bulletin%c.txt", '1' + file - BBS_TEXT_BULLETIN);
    }
    return name;
}

bool setup_file_find(const char *path, int *file, Error *error) {
    for (*file = 0; *file < SETUP_FILES; ++*file) {
        if (strcasecmp(basename(path), setup_file_name(*file).text) == 0) {
            return true;
        }
    }
    return error_set(error, ERROR_BAD_INPUT,
                     "the BBS has no use for a file %s: expected board.ini, welcome.txt, "
                     "newuser.txt, news.txt, goodbye.txt or bulletin1.txt to bulletin%d.txt",
                     basename(path), BBS_BULLETINS);
}

static Utf8Character first_of(const char *text) {
    return utf8_decode(text, strnlen(text, UTF8_MAX_BYTES - 1) + 1);
}

static bool is_accent(Utf8Character next) {
    enum { FIRST_ACCENT = 0x300, LAST_ACCENT = 0x36F };
    return next.status == UTF8_VALID && next.character >= FIRST_ACCENT &&
           next.character <= LAST_ACCENT;
}

// Steps over one character, and over any accents that follow it.
static bool take_ascii(const char **source, char *ascii, Error *error) {
    const Utf8Character next = first_of(*source);
    if (next.status != UTF8_VALID || utf8_is_control(next.character)) {
        return error_set(error, ERROR_BAD_INPUT, "has a control character, or is not UTF-8");
    }
    *ascii = look_alike_ascii(next.character);
    if (*ascii == '?' && next.character != '?') {
        return error_set(error, ERROR_BAD_INPUT, "has '%.*s', for which ASCII has no likeness",
                         (int)next.length, *source);
    }
    *source += next.length;
    while (is_accent(first_of(*source))) {
        *source += first_of(*source).length;
    }
    return true;
}

bool setup_fit_ascii(const char *source, char *text, size_t size, Error *error) {
    memset(text, 0, size);
    for (size_t length = 0; *source != '\0'; length++) {
        if (length == size - 1) {
            return error_set(error, ERROR_BAD_INPUT, "is longer than %zu characters", size - 1);
        }
        if (!take_ascii(&source, &text[length], error)) {
            return false;
        }
    }
    return true;
}

typedef struct {
    BbsSetup *setup;
    enum { IN_NOTHING, IN_BBS, IN_LIMITS, IN_PLACE } section;
    BbsPlace *place;
    uint64_t values[LIMIT_COUNT];
    char seen[256]; // the section's keys, each between spaces
} IniReading;

static bool end_section(const IniReading *reading, Error *error) {
    return reading->section != IN_PLACE || reading->place->name[0] != '\0' ||
           error_set(error, ERROR_BAD_INPUT, "the board or area above has no name");
}

// For a heading such as "board 3". NULL for any other.
static BbsPlace *place_of(const char *heading, const char *word, BbsPlace *places, long count) {
    if (strncasecmp(heading, word, strlen(word)) != 0) {
        return NULL;
    }
    char *end;
    const long number = strtol(heading + strlen(word), &end, 10);
    return number >= 1 && number <= count && *end == '\0' ? &places[number - 1] : NULL;
}

static bool on_section(void *context, const char *heading, Error *error) {
    IniReading *reading = context;
    if (!end_section(reading, error)) {
        return false;
    }
    BbsPlace *board = place_of(heading, "board", reading->setup->boards, BBS_BOARDS);
    reading->place =
        board != NULL ? board : place_of(heading, "area", reading->setup->areas, BBS_AREAS);
    strcpy(reading->seen, " ");
    if (reading->place != NULL) {
        reading->section = IN_PLACE;
        return reading->place->name[0] == '\0' ||
               error_set(error, ERROR_BAD_INPUT, "[%s] is there twice", heading);
    }
    reading->section = strcasecmp(heading, "bbs") == 0 ? IN_BBS : IN_LIMITS;
    return reading->section == IN_BBS || strcasecmp(heading, "limits") == 0 ||
           error_set(error, ERROR_BAD_INPUT,
                     "expected [bbs], [limits], [board 1] to [board %d] or [area 1] to [area %d], "
                     "not [%s]",
                     BBS_BOARDS, BBS_AREAS, heading);
}

static bool read_switch(const char *value, uint8_t *flag, Error *error) {
    uint64_t number = 0;
    const bool read = quantity_parse(QUANTITY_SWITCH, value, 0, 1, &number, error);
    *flag = number != 0;
    return read;
}

static bool read_setting(IniReading *reading, const char *key, const char *value, Error *error) {
    BbsSetup *setup = reading->setup;
    BbsPlace *place = reading->place;
    if (reading->section == IN_BBS && strcmp(key, "name") == 0) {
        return setup_fit_ascii(value, setup->name, sizeof setup->name, error);
    }
    if (reading->section == IN_BBS && strcmp(key, "new-users") == 0) {
        return read_switch(value, &setup->takes_new_users, error);
    }
    if (place != NULL && strcmp(key, "name") == 0) {
        return setup_fit_ascii(value, place->name, sizeof place->name, error);
    }
    if (place != NULL && strcmp(key, "about") == 0) {
        return setup_fit_ascii(value, place->about, sizeof place->about, error);
    }
    if (place != NULL && strcmp(key, "sysop-only") == 0) {
        return read_switch(value, &place->sysop_only, error);
    }
    for (Limit limit = 0; reading->section == IN_LIMITS && limit < LIMIT_COUNT; limit++) {
        if (strcmp(key, limits[limit].key) == 0) {
            return quantity_parse(limits[limit].quantity, value, limits[limit].lowest,
                                  limits[limit].highest, &reading->values[limit], error);
        }
    }
    return error_set(error, ERROR_BAD_INPUT, "there is no such setting %s",
                     reading->section == IN_NOTHING ? "outside a section" : "in this section");
}

static bool on_setting(void *context, const char *key, const char *value, Error *error) {
    IniReading *reading = context;
    if (!read_setting(reading, key, value, error)) {
        return error_set(error, error->kind, "%s: %s", key, error->text);
    }
    char word[32];
    snprintf(word, sizeof word, " %s ", key);
    if (strstr(reading->seen, word) != NULL) {
        return error_set(error, ERROR_BAD_INPUT, "%s is set twice", key);
    }
    const size_t used = strlen(reading->seen);
    snprintf(reading->seen + used, sizeof reading->seen - used, "%s", word + 1);
    return true;
}

static void store_limits(const uint64_t values[LIMIT_COUNT], BbsSetup *setup) {
    setup->call_seconds = (uint32_t)(values[CALL_TIME] / SECOND_MS);
    setup->day_seconds = (uint32_t)(values[DAY_TIME] / SECOND_MS);
    setup->idle_seconds = (uint32_t)(values[IDLE_TIME] / SECOND_MS);
    setup->login_seconds = (uint32_t)(values[LOGIN_TIME] / SECOND_MS);
    setup->posts_a_day = (uint16_t)values[POSTS];
    setup->uploads_a_day = (uint16_t)values[UPLOADS];
    setup->upload_kb_a_day = (uint16_t)(values[UPLOAD_SIZE] / KB);
    setup->most_users = (uint16_t)values[USERS];
    setup->most_messages = (uint16_t)values[MESSAGES];
    setup->file_space = (uint32_t)values[FILE_SPACE];
}

bool setup_read_ini(const char *source, BbsSetup *setup, Error *error) {
    *setup = (BbsSetup){.takes_new_users = true};
    IniReading reading = {.setup = setup};
    for (Limit limit = 0; limit < LIMIT_COUNT; limit++) {
        reading.values[limit] = limits[limit].usual;
    }
    unsigned line = 0;
    if (!ini_file_read(source, &(IniEvents){on_section, on_setting, &reading}, &line, error) ||
        !end_section(&reading, error)) {
        return error_set(error, error->kind, "line %u: %s", line, error->text);
    }
    store_limits(reading.values, setup);
    return setup->name[0] != '\0' ||
           error_set(error, ERROR_BAD_INPUT, "the board needs a name, in [bbs]");
}

// Steps over the word if the source starts with it.
static bool take_word(const char **source, const char *word) {
    const bool found = strncasecmp(*source, word, strlen(word)) == 0;
    *source += found ? strlen(word) : 0;
    return found;
}

// Steps over one character or one word in braces, and gives what the nodes get for it.
static bool take_piece(const char **source, const char *board_name, size_t column, char *piece,
                       size_t size, Error *error) {
    memset(piece, 0, size);
    for (size_t i = 0; i < ARRAY_LENGTH(colours); i++) {
        if (take_word(source, colours[i])) {
            piece[0] = (char)(BBS_CODE_PLAIN + i);
            return true;
        }
    }
    if (take_word(source, "{name}")) {
        snprintf(piece, size, "%s", board_name);
    } else if (take_word(source, "\t")) {
        memset(piece, ' ', TAB_STOP - column % TAB_STOP);
    } else if (take_word(source, "\n")) {
        piece[0] = '\n';
    } else {
        return take_ascii(source, piece, error);
    }
    return true;
}

bool setup_read_text(const char *source, const char *board_name, char text[SETUP_TEXT_SIZE],
                     Error *error) {
    memset(text, 0, SETUP_TEXT_SIZE);
    size_t length = 0;
    size_t column = 0;
    for (unsigned line = 1; *source != '\0';) {
        char piece[sizeof((BbsSetup){0}.name)];
        if (!take_piece(&source, board_name, column, piece, sizeof piece, error)) {
            return error_set(error, error->kind, "line %u %s%s", line, error->text,
                             *source == '\033' ? "; colours are written as {red}" : "");
        }
        const size_t size = strlen(piece);
        if (length + size + sizeof "\n" > SETUP_TEXT_SIZE) {
            return error_set(error, ERROR_BAD_INPUT, "line %u: the text is longer than 8 KB", line);
        }
        memcpy(text + length, piece, size + 1);
        length += size;
        line += piece[0] == '\n';
        column = piece[0] == '\n' ? 0 : column + (piece[0] >= ' ' ? size : 0);
    }
    if (length > 0 && text[length - 1] != '\n') {
        text[length] = '\n';
    }
    return true;
}
