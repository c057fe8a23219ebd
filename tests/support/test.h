// What every test program includes: cmocka, seeded random numbers and a scratch folder.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "protocol/array.h"
#include "protocol/buffer.h"
#include "protocol/error.h"

// Defines a test that needs no cmocka state.
#define TEST(name) static void name(void **state __attribute__((unused)))

// As assert_true, but the compiler and clang-tidy know that a failure goes no further.
#define require(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg("%s", #condition);                                                            \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

// Fails with the error's own text unless the call succeeded.
#define require_ok(call, error)                                                                    \
    do {                                                                                           \
        if (!(call)) {                                                                             \
            fail_msg("%s", (error).text);                                                          \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

void assert_contains(const char *text, const char *part);
void assert_lacks(const char *text, const char *part);
size_t lines_in(const char *text);

// The same seed gives the same numbers on every host.
typedef struct {
    uint64_t seed;
} Random;
uint64_t random_next(Random *random);
uint32_t random_below(Random *random, uint32_t limit);
void random_fill(Random *random, void *bytes, size_t size);
#define RANDOM_PICK(random, array) (array)[random_below(random, ARRAY_LENGTH(array))]

// A formatted string that lasts until the program ends.
__attribute__((format(printf, 1, 2))) const char *text_of(const char *format, ...);

// A path in a folder that is removed when the program ends.
const char *scratch_path(const char *name);
const char *scratch_file(const char *name, const void *bytes, size_t size);
const char *scratch_text(const char *name, const char *text);

// The caller frees the result.
Buffer read_file(const char *path);

// As text_of.
const char *read_text(const char *path);

// A path under P2000_ORIGINALS, such as "z80/roms/zexall.cim".
const char *original_path(const char *name);

// First call in the main of a program that uses originals: without them, it exits as skipped.
void skip_without_originals(void);

// Ends the program with the status that ctest reports as a skip.
_Noreturn void skip_program(const char *reason);
