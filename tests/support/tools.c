#include "tests/support/tools.h"

#include "tests/support/test.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

Outcome run_program(const char *input, const char *const *arguments) {
    const char *output = scratch_path(".stdout");
    const char *errors = scratch_path(".stderr");
    const int create = O_WRONLY | O_CREAT | O_TRUNC;
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, 0, input != NULL ? input : "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, 1, output, create, 0600);
    posix_spawn_file_actions_addopen(&files, 2, errors, create, 0600);
    pid_t child = 0;
    const int failure =
        posix_spawnp(&child, arguments[0], &files, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&files);
    if (failure != 0) {
        fail_msg("cannot start %s: %s", arguments[0], strerror(failure));
    }
    int status = 0;
    require(waitpid(child, &status, 0) == child);
    return (Outcome){.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                     .output = read_text(output),
                     .errors = read_text(errors)};
}

void assert_status(Outcome outcome, int status) {
    if (outcome.status != status) {
        fprintf(stderr, "%s%s", outcome.output, outcome.errors);
        fail_msg("exit status %d, expected %d", outcome.status, status);
    }
}

const char *output_of_success(Outcome outcome) {
    assert_status(outcome, 0);
    return outcome.output;
}

void assert_bad_input(Outcome outcome, const char *cause) {
    assert_status(outcome, ERROR_BAD_INPUT);
    assert_contains(outcome.errors, cause);
    assert_ptr_equal(strchr(outcome.errors, '\n'), outcome.errors + strlen(outcome.errors) - 1);
}

const char *assemble_z80(const char *name, const char *source) {
    const char *input = scratch_text(text_of("%s.asm", name), source);
    const char *output = scratch_path(name);
    assert_status(RUN("pasmo", "-I", P2000_SOURCE_DIR, "-I", scratch_path(""), input, output), 0);
    return output;
}

const char *assemble_8088(const char *name, const char *source) {
    const char *program = text_of("cpu 8086\n%s", source);
    const char *input = scratch_text(text_of("%s.asm", name), program);
    const char *output = scratch_path(name);
    assert_status(RUN("nasm", "-I", P2000_SOURCE_DIR, "-I", scratch_path(""), "-o", output, input),
                  0);
    return output;
}
