#include "tests/server/bbs_kit.h"

#include "tests/support/patience.h"
#include "tests/support/test.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

Keeper bbs_start(const char *name, const char *config) {
    return keeper_start(name, text_of("[listeners]\nbbs = 127.0.0.1:0\n[logins]\n"
                                      "hash-memory = 8 KB\nhash-passes = 1\nfailure-delay = 0\n%s",
                                      config));
}

int bbs_port(const Keeper *keeper) {
    return served_port(keeper->served, "bbs");
}

void bbs_set_limits(const Keeper *keeper, const char *limits) {
    const char *ini = text_of("[bbs]\nname = Test Board\n[board 1]\nname = Talk\n"
                              "[board 5]\nname = Notices\nsysop-only = yes\n[area 1]\nname = In\n"
                              "[area 2]\nname = Shelf\nsysop-only = yes\n[limits]\n%s",
                              limits);
    CTL(*keeper, "bbs", "install", scratch_file("board.ini", ini, strlen(ini)));
}

ModemLine bbs_dial(const Keeper *keeper, const char *source) {
    Caller *caller = caller_dial_from(source, bbs_port(keeper), CALLER_BYTES);
    const ModemLine line = {.socket = fcntl(caller->socket, F_DUPFD_CLOEXEC, 0)};
    caller_hang_up(caller);
    return line;
}

void bbs_hang_up(ModemLine *line) {
    close(line->socket);
    buffer_free(&line->seen);
}

const char *bbs_say(ModemLine *line, const char *keys, const char *awaited) {
    modem_line_type(line, keys);
    return modem_line_wait(line, awaited);
}

const char *bbs_sign_up_keys(const char *name) {
    return text_of("new\r%s\r" BBS_PASSWORD "\r" BBS_PASSWORD "\rn\rs\rr 0\rq\r", name);
}

ModemLine bbs_sign_up(const Keeper *keeper, const char *name) {
    ModemLine line = bbs_dial(keeper, NULL);
    bbs_say(&line, bbs_sign_up_keys(name), "no pauses.");
    modem_line_wait(&line, "Main menu, ");
    modem_line_wait(&line, BBS_PROMPT);
    return line;
}

ModemLine bbs_log_in(const Keeper *keeper, const char *name, const char *password) {
    ModemLine line = bbs_dial(keeper, NULL);
    bbs_say(&line, text_of("%s\r%s\r", name, password), BBS_PROMPT);
    return line;
}

ModemLine bbs_new_sysop(const Keeper *keeper, const char *name) {
    ModemLine line = bbs_sign_up(keeper, name);
    CTL(*keeper, "bbs", "sysop", name);
    return line;
}

void bbs_expect_end(ModemLine *line, const char *farewell) {
    modem_line_wait(line, farewell);
    Caller rest = {.kind = CALLER_BYTES, .socket = line->socket};
    caller_wait_closed(&rest);
    buffer_free(&rest.received);
    bbs_hang_up(line);
}

static size_t count_free(const Keeper *keeper) {
    size_t count = 0;
    for (const char *at = CTL(*keeper, "bbs", "who"); (at = strstr(at, "  free\n")) != NULL; at++) {
        count++;
    }
    return count;
}

void bbs_wait_free(const Keeper *keeper, size_t lines) {
    const Patience patience = patience_begin();
    while (count_free(keeper) != lines) {
        require(patience_pause(patience));
    }
}

Keeper bbs_start_with(const char *name, const char *config, const char *limits) {
    const Keeper keeper = bbs_start(name, config);
    bbs_set_limits(&keeper, limits);
    return keeper;
}

void bbs_post(ModemLine *line, const char *subject) {
    bbs_say(line, text_of("m 1\rp\r%s\rOn %s.\r/s\rq\r", subject, subject), "Saved as");
    modem_line_wait(line, "Main menu, ");
}
