// Tapes, BASIC listings and cartridges. Input: a Way, then what that describes.
#include "machine/media/cartridge.h"
#include "machine/media/file_guess.h"
#include "machine/media/tape/basic_listing.h"
#include "machine/media/tape/cas_copy.h"
#include "machine/media/tape/tape_file.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

typedef enum {
    BLOCKS,    // for each: its label's start, its header and its data's start
    SIGNAL,    // a block like that, then where the head records over it, for how long, and what
    PROGRAM,   // BASIC as it is in memory
    LISTING,   // BASIC as text
    CARTRIDGE, // the file, which is also tried as a tape
    WAY_COUNT,
} Way;

enum { LABEL_BYTES = 16, DATA_BYTES = 16, MOST_FILES_READ = 3, SAMPLES_IN_A_STEP = 64 };

static void append_block(Buffer *file, Input *input) {
    CasBlock block = {0};
    const Input label = input_part(input, LABEL_BYTES);
    const Input header = input_part(input, CAS_HEADER_SIZE);
    const Input data = input_part(input, DATA_BYTES);
    memcpy(block.label, label.bytes, label.size);
    memcpy(block.header, header.bytes, header.size);
    memcpy(block.data, data.bytes, data.size);
    buffer_append(file, &block, sizeof block);
}

static void use_files(Cas *cas) {
    static CasDirectory directory;
    cas_list(cas, &directory);
    Error error;
    for (size_t i = 0; i < directory.count && i < MOST_FILES_READ; i++) {
        const CasFile *file = &directory.files[i];
        Buffer contents = {0};
        Buffer path = {0};
        check_printable(file->name);
        check_outcome(cas_find(&directory, TAPE_SIDES, file->name, &error) != NULL, &error);
        check_outcome(cas_get(cas, file, i % 2, &contents, &error), &error);
        cas_append_host_name(file, i % 2, &path);
        check_printable(buffer_text(&path));
        require(!strchr(buffer_text(&path), '/') && !strchr(".-", buffer_text(&path)[0]));
        buffer_free(&contents);
        buffer_free(&path);
    }
    if (directory.count > 1) {
        cas_remove(cas, &directory.files[1]);
    }
    Buffer listing = {0};
    APPEND(&listing, "10 END\n");
    check_outcome(cas_put(cas, &(CasPut){.name = "Game"}, &listing, &error), &error);
    buffer_free(&listing);
}

static void use_tape(Buffer file) {
    static Cas cas;
    cas.sides[TAPE_SIDE_A].count = cas.sides[TAPE_SIDE_B].count = 0;
    Error error;
    if (check_outcome(cas_decode(&cas, file.bytes, file.size, &error), &error)) {
        use_files(&cas);
    }
    buffer_free(&file);
}

static void record_over(Input input) {
    Buffer file = {0};
    append_block(&file, &input);
    Error error;
    Medium *medium = tape_file_decode(&file, &error);
    buffer_free(&file);
    if (!check_outcome(medium != NULL, &error)) {
        return;
    }
    uint32_t sample = input_word(&input) * SAMPLES_IN_A_STEP;
    for (bool high = false; input.size > 0; high = !high) {
        const uint8_t length = input_byte(&input);
        const uint32_t end =
            sample + (length < 0x80 ? length : (length - 0x7F) * SAMPLES_IN_A_STEP);
        require(end > TAPE_SIDE_SAMPLES || tape_record(medium, TAPE_SIDE_A, sample, end, high));
        sample = end;
    }
    if (tape_file_encode(medium, &file, &error)) {
        use_tape(file);
    } else {
        buffer_free(&file);
    }
    medium_destroy(medium);
}

// Any program has a listing that parses, to a program with the same listing.
static void check_listing(Buffer program) {
    Buffer text = {0};
    Buffer parsed = {0};
    Buffer again = {0};
    Error error;
    basic_listing_print(&program, &text);
    require_ok(basic_listing_parse(&text, &parsed, &error), error);
    assert_int_equal(parsed.size, program.size);
    basic_listing_print(&parsed, &again);
    assert_string_equal(buffer_text(&again), buffer_text(&text));
    buffer_free(&program);
    buffer_free(&text);
    buffer_free(&parsed);
    buffer_free(&again);
}

static void read_listing(Input input) {
    Buffer file = input_copy(input);
    Buffer program = {0};
    Error error;
    if (check_outcome(basic_listing_parse(&file, &program, &error), &error)) {
        check_listing(input_copy(input_of(&program)));
    }
    buffer_free(&program);
    buffer_free(&file);
}

static void read_cartridge(Input input) {
    static Cartridge cartridge;
    Error error;
    if (check_outcome(cartridge_decode(&cartridge, input.bytes, input.size, &error), &error)) {
        require(cartridge.size == input.size && !memcmp(cartridge.bytes, input.bytes, input.size));
        cartridge_checksum(&cartridge, 0);
        cartridge_checksum(&cartridge, CARTRIDGE_SECOND_SECTION);
    }
}

static void run(Input input) {
    const Way way = input_byte(&input) % WAY_COUNT;
    if (way == BLOCKS) {
        Buffer file = {0};
        while (input.size > 0) {
            append_block(&file, &input);
        }
        use_tape(file);
    } else if (way == SIGNAL) {
        record_over(input);
    } else if (way == PROGRAM) {
        check_listing(input_copy(input));
    } else if (way == LISTING) {
        read_listing(input);
    } else {
        read_cartridge(input);
        use_tape(input_copy(input));
    }
}

static void seed(Seeds *seeds) {
    static Cas cas;
    Buffer *listing = seeds_add(seeds);
    APPEND(listing,
           "\00310 ?\"£{$81}\":GO TO 20'x\r\n20 IF A$<>\"\" THEN 10 ELSE DATA a,b:REM é\n");
    const Buffer text = {listing->bytes + 1, .size = listing->size - 1};
    Buffer *program = seeds_add(seeds);
    Buffer file = {0};
    Error error;
    require_ok(basic_listing_parse(&text, &file, &error), error);
    buffer_append_byte(program, PROGRAM);
    buffer_append(program, file.bytes, file.size);
    buffer_free(&file);

    memset(&cas, 0, sizeof cas);
    require_ok(
        cas_put(&cas, &(CasPut){.name = "Game"}, &text, &error) &&
            cas_put(&cas, &(CasPut){"../Code", TAPE_SIDE_B, .address = 0x7000}, &text, &error) &&
            cas_encode(&cas, &file, &error),
        error);
    for (Way way = BLOCKS; way <= SIGNAL; way++) {
        Buffer *blocks = seeds_add(seeds);
        buffer_append_byte(blocks, (uint8_t)way);
        for (size_t at = 0; at < file.size; at += sizeof(CasBlock)) {
            const CasBlock *block = (const CasBlock *)(file.bytes + at);
            buffer_append(blocks, block->label, LABEL_BYTES);
            buffer_append(blocks, block->header, CAS_HEADER_SIZE);
            buffer_append(blocks, block->data, DATA_BYTES);
        }
    }
    buffer_free(&file);
    SEED(seeds, "\4\x5E\x0B\0\x34\x12"
                "EXAMPLE \1\0\0\x18\xFE");
}

const FuzzTarget fuzz_tapes = {"tapes", 1400, 200, seed, run};
