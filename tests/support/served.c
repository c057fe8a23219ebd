#include "tests/support/served.h"

#include "tests/support/patience.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_ARGUMENTS = 64 };

const char *served_wait_log(Served served, const char *part) {
    const Patience patience = patience_begin();
    const char *log = read_text(served.log_path);
    while (strstr(log, part) == NULL && patience_pause(patience)) {
        log = read_text(served.log_path);
    }
    assert_contains(log, part);
    return strstr(log, part);
}

int served_port(Served served, const char *listener) {
    const char *line = served_wait_log(served, text_of("listening for %s on ", listener));
    return (int)strtol(strchr(line, ':') + 1, NULL, 10);
}

Served served_spawn(const char *const *arguments) {
    static int started;
    Served served = {.log_path = scratch_file(text_of("serve%d.log", started++), "", 0)};
    served.process = fork();
    require(served.process >= 0);
    if (served.process == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        const int log = open(served.log_path, O_WRONLY | O_APPEND | O_CLOEXEC);
        dup2(log, STDOUT_FILENO);
        dup2(log, STDERR_FILENO);
        execv(arguments[0], (char *const *)arguments);
        _exit(EXIT_FAILURE);
    }
    return served;
}

Served served_start(const char *const *options) {
    enum { TELNET_ADDRESS = 3 };
    const char *arguments[MAX_ARGUMENTS] = {(P2000_COMMAND), "serve",    "--telnet",
                                            "127.0.0.1:0",   "--native", "127.0.0.1:0"};
    for (size_t count = 6; *options != NULL; options++) {
        require(count + 1 < MAX_ARGUMENTS);
        if (strcmp(*options, "--telnet") == 0) {
            arguments[TELNET_ADDRESS] = *++options;
        } else {
            arguments[count++] = *options;
        }
    }
    Served served = served_spawn(arguments);
    served.telnet_port = served_port(served, "telnet");
    served.native_port = served_port(served, "native");
    return served;
}

void served_stop_with(Served served, int signal_number) {
    require(kill(served.process, signal_number) == 0);
    served_wait_exit(served);
}

void served_wait_exit(Served served) {
    const Patience patience = patience_begin();
    int status = -1;
    while (waitpid(served.process, &status, WNOHANG) == 0 && patience_pause(patience)) {
    }
    if (status != 0) {
        fputs(read_text(served.log_path), stderr);
        fail_msg("the server did not end cleanly: wait status %d", status);
    }
}

void served_stop(Served served) {
    served_stop_with(served, SIGTERM);
}
