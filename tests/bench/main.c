#include "protocol/array.h"
#include "protocol/error.h"
#include "tests/bench/bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
    const char *name;
    void (*run)(void);
    const char *summary;
} Benchmark;

static const Benchmark benchmarks[] = {
    {"z80", bench_z80, "our Z80 beside libz80ex, on the same program"},
    {"peers", bench_peers, "the Philips software in P2000_ORIGINALS, beside other emulators"},
    {"slices", bench_slices, "the built-in machines, in the server's slices of 100 ms"},
    {"disks", bench_disks, "one file-heavy job on a floppy and on the memory disk"},
    {"basic", bench_basic, "our BASIC, and with P2000_ORIGINALS set Philips', on the P2000T"},
    {"crowd", bench_crowd, "a server with 50, 500 and 5,000 callers at their own prompts"},
    {"crowd-tm", bench_crowd_tm, "the same with 5,000 on P2000Ts, and on P2000Ms"},
    {"busy", bench_crowd_busy, "a server with 50, 500 and 5,000 callers whose machines compute"},
    {"soak", bench_soak, "good and misbehaving callers, for 20 or MINUTES; only if named"},
};

enum { MOST_SOAK_MINUTES = 120 }; // its writers' disks hold no more

PeerPaths bench_peer_paths;
unsigned bench_soak_minutes = 20;

double bench_processor_seconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static const Benchmark *find(const char *name) {
    for (size_t i = 0; i < ARRAY_LENGTH(benchmarks); i++) {
        if (strcmp(name, benchmarks[i].name) == 0) {
            return &benchmarks[i];
        }
    }
    return NULL;
}

static void run(const Benchmark *benchmark) {
    printf("%s: %s\n", benchmark->name, benchmark->summary);
    benchmark->run();
    putchar('\n');
}

static void print_help(FILE *to) {
    fputs("usage: ./dev bench [--p2000c-cli PROGRAM] [--m2000 LIBRETRO-CORE] [NAME...]\n"
          "       ./dev bench soak [MINUTES]\n\n",
          to);
    for (size_t i = 0; i < ARRAY_LENGTH(benchmarks); i++) {
        fprintf(to, "  %-8s %s\n", benchmarks[i].name, benchmarks[i].summary);
    }
}

static const char **peer_path_for(const char *option) {
    if (strcmp(option, "--p2000c-cli") == 0) {
        return &bench_peer_paths.cli;
    }
    return strcmp(option, "--m2000") == 0 ? &bench_peer_paths.m2000 : NULL;
}

static bool take_minutes(const char *word) {
    char *end;
    const unsigned long minutes = strtoul(word, &end, 10);
    bench_soak_minutes = (unsigned)minutes;
    return *end == '\0' && minutes >= 1 && minutes <= MOST_SOAK_MINUTES;
}

int main(int count, char **words) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    // Outside a test, cmocka prints a failed check of the support code only when told to abort.
    setenv("CMOCKA_TEST_ABORT", "1", 1);
    bool chosen[ARRAY_LENGTH(benchmarks)] = {0};
    bool any_chosen = false;
    for (int i = 1; i < count; i++) {
        const char **path = peer_path_for(words[i]);
        if (path != NULL && i + 1 < count) {
            *path = realpath(words[++i], NULL);
            if (*path == NULL) {
                perror(words[i]);
                return ERROR_BAD_INPUT;
            }
        } else if (find(words[i]) != NULL) {
            chosen[find(words[i]) - benchmarks] = any_chosen = true;
        } else if (strcmp(words[i - 1], "soak") != 0 || !take_minutes(words[i])) {
            const bool asked = strcmp(words[i], "--help") == 0;
            print_help(asked ? stdout : stderr);
            return asked ? 0 : ERROR_BAD_INPUT;
        }
    }
    for (size_t i = 0; i < ARRAY_LENGTH(benchmarks); i++) {
        if (chosen[i] || (!any_chosen && benchmarks[i].run != bench_soak)) {
            run(&benchmarks[i]);
        }
    }
    return 0;
}
