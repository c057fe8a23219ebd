// Runs other programs to their end: the p2000 command, the assemblers, independent checkers.
#pragma once

#define P2000_COMMAND P2000_BUILD_DIR "/p2000"

// The strings last until the program ends.
typedef struct {
    int status; // the exit status, or 128 plus the signal
    const char *output;
    const char *errors;
} Outcome;

// The list ends with NULL. Standard input is the file `input`, or empty if that is NULL.
Outcome run_program(const char *input, const char *const *arguments);

#define RUN(...) run_program(NULL, (const char *const[]){__VA_ARGS__, NULL})
#define RUN_P2000(...) RUN((P2000_COMMAND), __VA_ARGS__)

// Shows what the program printed if its status is another.
void assert_status(Outcome outcome, int status);
const char *output_of_success(Outcome outcome);

// Exit status 2, and one line on standard error that holds `cause`.
void assert_bad_input(Outcome outcome, const char *cause);

// Each assembles source text to the scratch file `name` and returns its path. INCLUDE finds files
// by their path from the project's root, and INCBIN finds earlier results by name.
const char *assemble_z80(const char *name, const char *source);
const char *assemble_8088(const char *name, const char *source);
