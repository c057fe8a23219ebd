// What a fuzz target is, and what all of them use. docs/fuzzing.md says how to run and add one.
#pragma once

#include "tests/support/test.h"

// The bytes that are yet to be used. Past their end, every number is 0.
typedef struct {
    const uint8_t *bytes;
    size_t size;
} Input;

Input input_of(const Buffer *buffer);
uint8_t input_byte(Input *input);
uint16_t input_word(Input *input);

// The next `most` bytes, or as many as are left.
Input input_part(Input *input, size_t most);

// A copy with no spare room, so that ASan sees a read past its NUL. The caller frees it.
Buffer input_copy(Input input);

enum { MOST_SEEDS = 48 };

typedef struct {
    size_t count;
    Buffer items[MOST_SEEDS];
} Seeds;

// An empty seed, to append to.
Buffer *seeds_add(Seeds *seeds);
void seeds_free(Seeds *seeds);

// For a literal, which may hold NULs.
#define APPEND(buffer, literal) buffer_append(buffer, literal, sizeof(literal) - 1)
#define SEED(seeds, literal) APPEND(seeds_add(seeds), literal)

typedef struct {
    const char *name;
    size_t longest;     // input, in bytes
    unsigned mutations; // for the short run among the tests
    void (*seed)(Seeds *seeds);
    // Fails as a test does. Nothing of one input may change what the next one does.
    void (*run)(Input input);
} FuzzTarget;

// Ended by NULL.
extern const FuzzTarget *const fuzz_targets[];

// Runs the target on a copy with no spare room.
void fuzz_run(const FuzzTarget *target, const uint8_t *bytes, size_t size);

// Valid UTF-8 with nothing that a terminal would act on.
void check_printable(const char *text);

// Passes `accepted` on. A refusal must blame the input, in words.
bool check_outcome(bool accepted, const Error *error);

void check_same_bytes(const Buffer *a, const Buffer *b);
