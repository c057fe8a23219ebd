#include "machine/media/tape/basic_listing.h"

#include "machine/media/tape/basic_line.h"
#include "protocol/little_endian.h"
#include "protocol/user_text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

// A stored line is the address of the next, its number, its bytes and a zero. A zero link ends the
// program.
enum {
    LINK_SIZE = 2,
    LINE_HEAD_SIZE = 4,
    ROOM = 0x10000 - BASIC_PROGRAM_START,
    MOST_LINES = ROOM / (LINE_HEAD_SIZE + 1),
};

// What can be typed.
enum { LAST_LINE_NUMBER = 65529, LONGEST_LINE = 255 };

enum { PRINTER_COLUMNS = 80, REST_BYTES_PER_ROW = 32 };

static const char BLANKS[] = " \t\f";
static const char HARD_SPACE[] = u8"\u00A0";
static const char REST[] = "{rest}";   // starts a row of what follows the last line, in hexadecimal
static const char AS_IS[] = "{as is}"; // a row that lifts the rules of typing, order included

typedef struct {
    size_t row; // in the file
    uint16_t number;
    size_t at, size;
} SourceLine;

typedef struct {
    SourceLine lines[MOST_LINES];
    size_t count;
    bool as_is;
    Buffer bytes; // of all lines
    Buffer rest;
    bool has_rest;
} Source;

// Printouts

static size_t row_length(const char *row) {
    return strcspn(row, "\n");
}

static const char *next_row(const char *row) {
    const char *end = row + row_length(row);
    return *end == '\n' ? end + 1 : end;
}

static bool starts_line_after(const char *row, const char *line) {
    char *end;
    return isdigit((uint8_t)*row) && strtoul(row, &end, 10) > strtoul(line, NULL, 10) &&
           *end == ' ';
}

// LLIST breaks a line at the printer's width. A file is taken for such a printout if no row is
// longer, and a full row is followed by one that has no line number.
static bool is_printout(const char *text) {
    bool broken = false;
    for (const char *row = text; *row != '\0'; row = next_row(row)) {
        const char *next = next_row(row) + strspn(next_row(row), BLANKS);
        if (row_length(row) > PRINTER_COLUMNS) {
            return false;
        }
        broken |= row_length(row) == PRINTER_COLUMNS && row_length(next) > 0 &&
                  !isdigit((uint8_t)*next) && *next != REST[0];
    }
    return broken;
}

// Parsing

static bool parse_rest(Source *source, const char *text, Error *error) {
    source->has_rest = true;
    for (text += strspn(text, BLANKS); *text != '\0'; text += 2 + strspn(text + 2, BLANKS)) {
        if (!isxdigit((uint8_t)text[0]) || !isxdigit((uint8_t)text[1])) {
            return error_set(error, ERROR_BAD_INPUT, "expected bytes in hexadecimal after %s",
                             REST);
        }
        buffer_append_byte(&source->rest,
                           (uint8_t)strtoul((char[]){text[0], text[1], 0}, NULL, 16));
    }
    return true;
}

static size_t linked_size(const Source *source) {
    return source->count * (LINE_HEAD_SIZE + 1) + source->bytes.size + LINK_SIZE;
}

static bool add_line(Source *source, SourceLine line, const char *text, Error *error) {
    line.at = source->bytes.size;
    if (!basic_line_tokenise(text, &source->bytes, error)) {
        return false;
    }
    line.size = source->bytes.size - line.at;
    if (line.size > LONGEST_LINE && !source->as_is) {
        return error_set(error, ERROR_BAD_INPUT, "it takes %zu bytes, and a line of BASIC holds %d",
                         line.size, LONGEST_LINE);
    }
    if (linked_size(source) + LINE_HEAD_SIZE + 1 > ROOM) {
        return error_set(error, ERROR_BAD_INPUT,
                         "from here on the program does not fit BASIC's %d bytes", ROOM);
    }
    source->lines[source->count++] = line;
    return true;
}

static bool parse_line(Source *source, const char *text, size_t row, Error *error) {
    text += strspn(text, BLANKS);
    if (*text == '\0') {
        return true;
    }
    if (strncasecmp(text, AS_IS, strlen(AS_IS)) == 0) {
        source->as_is = true;
        return true;
    }
    if (strncasecmp(text, REST, strlen(REST)) == 0) {
        return parse_rest(source, text + strlen(REST), error);
    }
    char *end;
    const unsigned long number = strtoul(text, &end, 10);
    if (!isdigit((uint8_t)*text) || number > (source->as_is ? UINT16_MAX : LAST_LINE_NUMBER)) {
        return error_set(error, ERROR_BAD_INPUT, "expected a line number from 0 to %d at '%.20s'",
                         LAST_LINE_NUMBER, text);
    }
    // One space after the number is not stored. In a listing from a web page it may be a hard one.
    end += strncmp(end, HARD_SPACE, strlen(HARD_SPACE)) == 0 ? strlen(HARD_SPACE)
                                                             : *end == ' ' || *end == '\t';
    return add_line(source, (SourceLine){.row = row, .number = (uint16_t)number}, end, error);
}

static bool parse_rows(Source *source, const char *text, Error *error) {
    const bool printout = is_printout(text);
    for (size_t rows = 0; *text != '\0';) {
        const size_t first_row = rows + 1;
        Buffer line = {0};
        bool full;
        do {
            full = row_length(text) == PRINTER_COLUMNS;
            buffer_append(&line, text, row_length(text));
            text = next_row(text);
            rows++;
        } while (printout && full && !starts_line_after(text, buffer_text(&line)));
        const bool done = line.failed ? error_no_memory(error)
                                      : parse_line(source, buffer_text(&line), first_row, error);
        buffer_free(&line);
        if (!done) {
            return error_set(error, error->kind, "line %zu: %s", first_row, error->text);
        }
    }
    return (!source->bytes.failed && !source->rest.failed) || error_no_memory(error);
}

static int compare_lines(const void *first, const void *second) {
    const SourceLine *a = first;
    const SourceLine *b = second;
    return a->number != b->number ? a->number - b->number : (a->row > b->row) - (a->row < b->row);
}

static bool sort_lines(Source *source, Error *error) {
    qsort(source->lines, source->count, sizeof *source->lines, compare_lines);
    for (size_t i = 1; i < source->count; i++) {
        const SourceLine *line = &source->lines[i];
        if (line->number == line[-1].number) {
            return error_set(error, ERROR_BAD_INPUT,
                             "line %zu: the number %u was used already, on line %zu", line->row,
                             line->number, line[-1].row);
        }
    }
    return true;
}

static bool link_lines(const Source *source, Buffer *program, Error *error) {
    for (size_t i = 0; i < source->count; i++) {
        const SourceLine *line = &source->lines[i];
        little_endian_append(program, sizeof(uint16_t),
                             BASIC_PROGRAM_START + program->size + LINE_HEAD_SIZE + line->size + 1);
        little_endian_append(program, sizeof(uint16_t), line->number);
        buffer_append(program, buffer_text(&source->bytes) + line->at, line->size);
        buffer_append_byte(program, 0);
    }
    if (source->has_rest) {
        buffer_append(program, buffer_text(&source->rest), source->rest.size);
    } else if (program->size > 0) {
        little_endian_append(program, sizeof(uint16_t), 0);
    } else {
        return error_set(error, ERROR_BAD_INPUT, "has no lines of BASIC");
    }
    return !program->failed || error_no_memory(error);
}

bool basic_listing_parse(const Buffer *file, Buffer *program, Error *error) {
    Source *source = calloc(1, sizeof *source);
    if (source == NULL) {
        return error_no_memory(error);
    }
    Buffer text = {0};
    const bool done =
        user_text_decode(file, &text, error) && parse_rows(source, buffer_text(&text), error) &&
        (source->as_is || sort_lines(source, error)) && link_lines(source, program, error);
    buffer_free(&text);
    buffer_free(&source->bytes);
    buffer_free(&source->rest);
    free(source);
    return done;
}

// Printing

// The line at an offset. False where the lines end, properly or not.
static bool find_line(const Buffer *program, size_t at, SourceLine *line) {
    if (at + LINE_HEAD_SIZE >= program->size) {
        return false;
    }
    const uint8_t *head = program->bytes + at;
    *line = (SourceLine){.number = little_endian_word(head + LINK_SIZE),
                         .at = at + LINE_HEAD_SIZE,
                         .size = strlen((const char *)head + LINE_HEAD_SIZE)};
    const size_t next = line->at + line->size + 1;
    return little_endian_word(head) != 0 && line->size <= BASIC_LONGEST_LISTED_LINE &&
           next <= program->size && next + LINK_SIZE <= ROOM;
}

static bool could_be_typed(const Buffer *program) {
    SourceLine line;
    unsigned least = 0;
    for (size_t at = 0; find_line(program, at, &line); at = line.at + line.size + 1) {
        if (line.number < least || line.number > LAST_LINE_NUMBER || line.size > LONGEST_LINE) {
            return false;
        }
        least = line.number + 1U;
    }
    return true;
}

void basic_listing_print(const Buffer *program, Buffer *text) {
    if (!could_be_typed(program)) {
        buffer_printf(text, "%s\n", AS_IS);
    }
    size_t at = 0;
    for (SourceLine line; find_line(program, at, &line); at = line.at + line.size + 1) {
        buffer_printf(text, "%u ", line.number);
        basic_line_list(program->bytes + line.at, line.size, text);
        buffer_append_byte(text, '\n');
    }
    if (at > 0 && program->size == at + LINK_SIZE && little_endian_word(program->bytes + at) == 0) {
        return;
    }
    do {
        buffer_printf(text, "%s ", REST);
        for (int i = 0; i < REST_BYTES_PER_ROW && at < program->size; i++) {
            buffer_printf(text, "%02X", program->bytes[at++]);
        }
        buffer_append_byte(text, '\n');
    } while (at < program->size);
}
