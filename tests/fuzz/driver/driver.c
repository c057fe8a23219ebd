// Hands one target to libFuzzer, with limits in processor time, which a busy host does not eat up.
//
//     fuzz --list
//     fuzz --target=NAME --seed=FOLDER
//     fuzz --target=NAME [--seconds=N] [LIBFUZZER'S FLAG...] [FOLDER... | FILE...]
#include "tests/fuzz/fuzz.h"

#include "machine/host_file.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

enum { LONGEST_INPUT_SECONDS = 5 };

int LLVMFuzzerInitialize(const int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const FuzzTarget *target;
static long allowed_seconds; // 0 for no end
static volatile sig_atomic_t input_seconds;

// libFuzzer leaves alone what starts with two dashes.
static const char *option(char **arguments, const char *prefix) {
    for (; *arguments != NULL; arguments++) {
        if (strncmp(*arguments, prefix, strlen(prefix)) == 0) {
            return *arguments + strlen(prefix);
        }
    }
    return NULL;
}

static time_t seconds_used(void) {
    struct timespec used;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    return used.tv_sec;
}

// libFuzzer keeps the input on SIGABRT, and ends in good order on SIGUSR1.
static void on_second(int signal) {
    (void)signal;
    static const char message[] = "This input takes too long.\n";
    if (++input_seconds > LONGEST_INPUT_SECONDS) {
        write(STDERR_FILENO, message, sizeof message - 1);
        abort();
    }
    if (allowed_seconds > 0 && seconds_used() >= allowed_seconds) {
        raise(SIGUSR1);
    }
}

static void write_seeds(const char *folder) {
    static Seeds seeds;
    target->seed(&seeds);
    for (size_t i = 0; i < seeds.count; i++) {
        const Buffer *seed = &seeds.items[i];
        Error error;
        require_ok(
            host_file_replace(text_of("%s/seed-%zu", folder, i), seed->bytes, seed->size, &error),
            error);
    }
}

int LLVMFuzzerInitialize(const int *count, char ***arguments) {
    (void)count;
    const bool listing = option(*arguments, "--list") != NULL;
    const char *name = option(*arguments, "--target=");
    for (const FuzzTarget *const *each = fuzz_targets; *each != NULL; each++) {
        if (listing) {
            printf("%s %zu\n", (*each)->name, (*each)->longest);
        } else if (name != NULL && strcmp(name, (*each)->name) == 0) {
            target = *each;
        }
    }
    if (listing) {
        exit(EXIT_SUCCESS);
    }
    if (target == NULL) {
        fputs("fuzz: give --target=NAME, with a name from --list\n", stderr);
        exit(ERROR_BAD_INPUT);
    }
    setenv("CMOCKA_TEST_ABORT", "1", true);
    const char *folder = option(*arguments, "--seed=");
    if (folder != NULL) {
        write_seeds(folder);
        exit(EXIT_SUCCESS);
    }
    const char *seconds = option(*arguments, "--seconds=");
    allowed_seconds = seconds != NULL ? strtol(seconds, NULL, 10) : 0;
    sigaction(SIGPROF, &(struct sigaction){.sa_handler = on_second, .sa_flags = SA_RESTART}, NULL);
    setitimer(ITIMER_PROF, &(struct itimerval){{.tv_sec = 1}, {.tv_sec = 1}}, NULL);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    input_seconds = 0;
    target->run((Input){bytes, size});
    return 0;
}
