#include "tests/support/test.h"

#include "machine/host_file.h"

#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { EXIT_SKIPPED = 77, LARGEST_FILE = 64 << 20 };

void assert_contains(const char *text, const char *part) {
    if (strstr(text, part) == NULL) {
        fprintf(stderr, "%s\n", text); // cmocka would cut a long message short
        fail_msg("'%s' is not in the text above", part);
    }
}

void assert_lacks(const char *text, const char *part) {
    if (strstr(text, part) != NULL) {
        fprintf(stderr, "%s\n", text);
        fail_msg("'%s' should not be in the text above", part);
    }
}

size_t lines_in(const char *text) {
    size_t lines = 0;
    for (; *text != '\0'; text++) {
        lines += *text == '\n';
    }
    return lines;
}

// SplitMix64.
uint64_t random_next(Random *random) {
    random->seed += 0x9E3779B97F4A7C15U;
    uint64_t mixed = random->seed;
    mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EBU;
    return mixed ^ (mixed >> 31);
}

uint32_t random_below(Random *random, uint32_t limit) {
    return (uint32_t)(random_next(random) % limit);
}

void random_fill(Random *random, void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        ((uint8_t *)bytes)[i] = (uint8_t)random_next(random);
    }
}

const char *text_of(const char *format, ...) {
    static Buffer kept; // keeps each string reachable, so that it is not reported as a leak
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    require(length >= 0);
    buffer_append(&kept, &text, sizeof text);
    return text;
}

static char scratch_folder[] = "/tmp/p2000-test-XXXXXX";
static pid_t scratch_owner;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status;
    (void)type;
    (void)place;
    return remove(path);
}

static void remove_scratch_folder(void) {
    if (getpid() == scratch_owner) {
        nftw(scratch_folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    }
}

// No server that a test starts may use the state folder of whoever runs the tests. This one cannot
// be made, so a server without --state has throwaway machines only.
__attribute__((constructor)) static void hide_the_default_state_folder(void) {
    setenv("XDG_STATE_HOME", "/dev/null", 1);
}

const char *scratch_path(const char *name) {
    if (scratch_owner == 0) {
        require(mkdtemp(scratch_folder) != NULL);
        scratch_owner = getpid();
        atexit(remove_scratch_folder);
    }
    return text_of("%s/%s", scratch_folder, name);
}

const char *scratch_file(const char *name, const void *bytes, size_t size) {
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    require(file != NULL);
    const size_t written = size == 0 ? 0 : fwrite(bytes, 1, size, file);
    require(fclose(file) == 0 && written == size);
    return path;
}

const char *scratch_text(const char *name, const char *text) {
    return scratch_file(name, text, strlen(text));
}

Buffer read_file(const char *path) {
    Buffer contents = {0};
    Error error;
    require_ok(host_file_read(path, LARGEST_FILE, &contents, &error), error);
    return contents;
}

const char *read_text(const char *path) {
    Buffer contents = read_file(path);
    const char *text = text_of("%s", buffer_text(&contents));
    buffer_free(&contents);
    return text;
}

const char *original_path(const char *name) {
    const char *folder = getenv("P2000_ORIGINALS");
    require(folder != NULL);
    return text_of("%s/%s", folder, name);
}

void skip_without_originals(void) {
    const char *folder = getenv("P2000_ORIGINALS");
    if (folder == NULL || folder[0] == '\0') {
        skip_program("P2000_ORIGINALS is not set");
    }
}

void skip_program(const char *reason) {
    printf("Skipped: %s.\n", reason);
    exit(EXIT_SKIPPED);
}
