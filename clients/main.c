// The `p2000` command: picks a subcommand and turns its result into the exit status.
#include "clients/commands.h"
#include "server/log.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name;
    Command *run;
    const char *summary;
} Subcommand;

static const Subcommand subcommands[] = {
    {"run", command_run, "one machine, in this terminal or driven by a script"},
    {"connect", command_connect, "call a server's native listener"},
    {"serve", command_serve, "give each caller a machine of their own"},
    {"ctl", command_ctl, "manage the named machines of a running server"},
    {"disk", command_disk, "list, copy and remove CP/M files; make and convert disk images"},
    {"tape", command_tape, "list, copy and remove the files of a tape; BASIC listings"},
    {"cartridge", command_cartridge, "show a cartridge's header, name and checksum"},
    {NULL, NULL, NULL},
};

static void print_help(void) {
    puts("usage: p2000 COMMAND [OPTION...]\n\nHosts emulated Philips P2000 computers.\n");
    for (const Subcommand *subcommand = subcommands; subcommand->name != NULL; subcommand++) {
        printf("  %-10s %s\n", subcommand->name, subcommand->summary);
    }
    puts("\nEach command has --help.\n"
         "Exit status: 0 done, 1 failed, 2 bad arguments or input, 3 a wait timed out.");
}

static bool dispatch(int count, char **values, Error *error) {
    if (count < 2) {
        return error_set(error, ERROR_BAD_INPUT, "no command given; see 'p2000 --help'");
    }
    const char *name = values[1];
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_help();
        return true;
    }
    if (strcmp(name, "--version") == 0) {
        puts("p2000 " P2000_VERSION);
        return true;
    }
    for (const Subcommand *subcommand = subcommands; subcommand->name != NULL; subcommand++) {
        if (strcmp(name, subcommand->name) == 0) {
            char command[32];
            snprintf(command, sizeof command, "p2000 %s", subcommand->name);
            Arguments arguments = {.command = command, .count = count - 2, .values = values + 2};
            return subcommand->run(&arguments, error);
        }
    }
    return error_set(error, ERROR_BAD_INPUT, "unknown command '%s'; see 'p2000 --help'", name);
}

static bool flush_output(Error *error) {
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           error_set(error, ERROR_FAILED, "cannot write the output: %s", strerror(errno));
}

int main(int count, char **values) {
    // A closed socket or pipe, or a file at its size limit, is an error to report.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    Error error;
    const bool done = dispatch(count, values, &error);
    log_flush();
    if (done && flush_output(&error)) {
        return 0;
    }
    fflush(stdout);
    fprintf(stderr, "p2000: %s\n", error.text);
    return (int)error.kind;
}
