#include "tests/server/bbs_kit.h"

#include "tests/support/caller.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

Site bbs_start(const char *config) {
    return site_start(text_of("[listeners]\nbbs = 127.0.0.1:0\n%s", config));
}

int bbs_port(const Site *site) {
    return served_port(site->served, "bbs");
}

void bbs_set_limits(const Site *site, const char *limits) {
    const char *ini = text_of("[bbs]\nname = Test Board\n[board 1]\nname = Talk\n"
                              "[board 5]\nname = Notices\nsysop-only = yes\n[area 1]\nname = In\n"
                              "[area 2]\nname = Shelf\nsysop-only = yes\n[limits]\n%s",
                              limits);
    SITE_ASK(site, "bbs", "install", scratch_text("board.ini", ini));
}

ModemLine bbs_dial(const Site *site, const char *source) {
    Caller *caller = caller_dial_from(source, bbs_port(site), CALLER_BYTES);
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

ModemLine bbs_sign_up(const Site *site, const char *name) {
    ModemLine line = bbs_dial(site, NULL);
    bbs_say(&line, bbs_sign_up_keys(name), "no pauses.");
    modem_line_wait(&line, "Main menu, ");
    modem_line_wait(&line, BBS_PROMPT);
    return line;
}

ModemLine bbs_log_in(const Site *site, const char *name, const char *password) {
    ModemLine line = bbs_dial(site, NULL);
    bbs_say(&line, text_of("%s\r%s\r", name, password), BBS_PROMPT);
    return line;
}

ModemLine bbs_new_sysop(const Site *site, const char *name) {
    ModemLine line = bbs_sign_up(site, name);
    SITE_ASK(site, "bbs", "sysop", name);
    return line;
}

void bbs_expect_end(ModemLine *line, const char *farewell) {
    modem_line_wait(line, farewell);
    Caller rest = {.kind = CALLER_BYTES, .socket = line->socket};
    caller_wait_closed(&rest);
    buffer_free(&rest.received);
    bbs_hang_up(line);
}

static size_t count_free(const Site *site) {
    size_t count = 0;
    for (const char *at = SITE_ASK(site, "bbs", "who"); (at = strstr(at, "  free\n")) != NULL;
         at++) {
        count++;
    }
    return count;
}

void bbs_wait_free(const Site *site, size_t lines) {
    const Patience patience = patience_begin();
    while (count_free(site) != lines) {
        require(patience_pause(patience));
    }
}

Site bbs_start_with(const char *config, const char *limits) {
    const Site site = bbs_start(config);
    bbs_set_limits(&site, limits);
    return site;
}

void bbs_post(ModemLine *line, const char *subject) {
    bbs_say(line, text_of("m 1\rp\r%s\rOn %s.\r/s\rq\r", subject, subject), "Saved as");
    modem_line_wait(line, "Main menu, ");
}
