#include "machine/media/tape/cas_directory.h"

#include "machine/media/tape/basic_listing.h"
#include "protocol/little_endian.h"

#include <string.h>

// Offsets in a header. BASIC keeps the second half of a name in the reserved bytes.
enum {
    ADDRESS = 0,
    TAPE_LENGTH = 2,
    DATA_LENGTH = 4,
    NAME = 6,
    EXTENSION = 14,
    TYPE = 17,
    DATA_CODE = 18,
    START_ADDRESS = 19,
    LOAD_ADDRESS = 21,
    NAME_REST = 23,
    BLOCKS_LEFT = 31,
};
enum { HALF_NAME = CAS_NAME_LENGTH / 2 };

static size_t blocks_for(size_t size) {
    return size == 0 ? 1 : (size + CAS_DATA_SIZE - 1) / CAS_DATA_SIZE;
}

// Colour codes and the like show as spaces on the machine too.
static char shown(uint8_t code) {
    return (char)(code >= ' ' && code <= '~' ? code : ' ');
}

static void read_text(char *text, const uint8_t *codes, size_t length) {
    for (size_t i = 0; i < length; i++) {
        text[i] = shown(codes[i]);
    }
    while (length > 0 && text[length - 1] == ' ') {
        length--;
    }
    text[length] = '\0';
}

// Block counters are often wrong, so a file goes by its length, as it does for the monitor.
static CasFile read_file(const Cas *cas, TapeSide side, size_t first) {
    const CasSide *blocks = &cas->sides[side];
    const uint8_t *header = blocks->blocks[first].header;
    CasFile file = {.type = shown(header[TYPE]),
                    .address =
                        little_endian_word(header + (header[TYPE] == 'P' ? LOAD_ADDRESS : ADDRESS)),
                    .size = little_endian_word(header + DATA_LENGTH),
                    .side = side,
                    .first_block = first,
                    .block_count = 1};
    uint8_t name[CAS_NAME_LENGTH];
    memcpy(name, header + NAME, HALF_NAME);
    memcpy(name + HALF_NAME, header + NAME_REST, HALF_NAME);
    read_text(file.name, name, sizeof name);
    read_text(file.extension, header + EXTENSION, CAS_EXTENSION_LENGTH);

    const size_t wanted = blocks_for(little_endian_word(header + TAPE_LENGTH));
    while (file.block_count < wanted && first + file.block_count < blocks->count &&
           memcmp(blocks->blocks[first + file.block_count].header + NAME, name, HALF_NAME) == 0) {
        file.block_count++;
    }
    file.cut_short = file.block_count < wanted;
    if (file.size > file.block_count * CAS_DATA_SIZE) {
        file.size = (uint16_t)(file.block_count * CAS_DATA_SIZE);
    }
    return file;
}

void cas_list(const Cas *cas, CasDirectory *directory) {
    directory->count = 0;
    for (TapeSide side = 0; side < TAPE_SIDES; side++) {
        for (size_t block = 0; block < cas->sides[side].count;) {
            directory->files[directory->count] = read_file(cas, side, block);
            block += directory->files[directory->count++].block_count;
        }
    }
}

bool cas_file_is_basic(const CasFile *file) {
    return file->type == 'B' &&
           (file->address == BASIC_PROGRAM_START || strcmp(file->extension, "BAS") == 0);
}

static size_t bytes_in_block(size_t size, size_t block) {
    const size_t left = size - block * CAS_DATA_SIZE;
    return left < CAS_DATA_SIZE ? left : CAS_DATA_SIZE;
}

void cas_read(const Cas *cas, const CasFile *file, Buffer *contents) {
    const CasBlock *blocks = &cas->sides[file->side].blocks[file->first_block];
    for (size_t i = 0; i * CAS_DATA_SIZE < file->size; i++) {
        buffer_append(contents, blocks[i].data, bytes_in_block(file->size, i));
    }
}

static void move_blocks(CasSide *side, size_t from, size_t to) {
    memmove(side->blocks + to, side->blocks + from, (side->count - from) * sizeof(CasBlock));
    side->count = side->count - from + to;
}

void cas_remove(Cas *cas, const CasFile *file) {
    move_blocks(&cas->sides[file->side], file->first_block + file->block_count, file->first_block);
}

static void write_text(uint8_t *codes, size_t length, const char *text) {
    memset(codes, ' ', length);
    memcpy(codes, text, strnlen(text, length));
}

static void write_header(uint8_t *header, const CasFile *file, size_t size, size_t blocks_left) {
    uint8_t name[CAS_NAME_LENGTH];
    write_text(name, sizeof name, file->name);
    memcpy(header + NAME, name, HALF_NAME);
    memcpy(header + NAME_REST, name + HALF_NAME, HALF_NAME);
    write_text(header + EXTENSION, CAS_EXTENSION_LENGTH, file->extension);
    little_endian_put_word(header + ADDRESS, file->address);
    little_endian_put_word(header + TAPE_LENGTH, size);
    little_endian_put_word(header + DATA_LENGTH, size);
    header[TYPE] = (uint8_t)file->type;
    header[DATA_CODE] = 'N';
    // BASIC keeps the length where a program has its start address.
    little_endian_put_word(header + START_ADDRESS, file->type == 'P' ? file->address : size);
    little_endian_put_word(header + LOAD_ADDRESS, file->type == 'P' ? file->address : 0);
    header[BLOCKS_LEFT] = (uint8_t)blocks_left;
}

bool cas_insert(Cas *cas, const CasFile *file, const Buffer *contents, Error *error) {
    CasSide *side = &cas->sides[file->side];
    const size_t count = blocks_for(contents->size);
    if (count > CAS_SIDE_BLOCKS - side->count) {
        return error_set(error, ERROR_BAD_INPUT, "needs %zu block%s, but side %c has %zu free",
                         count, count == 1 ? "" : "s", cas_side_letter(file->side),
                         CAS_SIDE_BLOCKS - side->count);
    }
    move_blocks(side, file->first_block, file->first_block + count);
    for (size_t i = 0; i < count; i++) {
        CasBlock *block = &side->blocks[file->first_block + i];
        *block = (CasBlock){0};
        write_header(block->header, file, contents->size, count - i);
        memcpy(block->data, buffer_text(contents) + i * CAS_DATA_SIZE,
               bytes_in_block(contents->size, i));
    }
    return true;
}
