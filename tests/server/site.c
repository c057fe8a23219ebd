#include "tests/server/site.h"

#include "clients/commands.h"
#include "server/store/folder.h"
#include "tests/support/test.h"

#include <fcntl.h>
#include <signal.h>
#include <sqlite3.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *unless_set(const char *settings, const char *key, const char *value) {
    return strstr(settings, key) != NULL ? "" : text_of("%s = %s\n", key, value);
}

void site_reconfigure(const Site *site, const char *settings) {
    const char *text = text_of(
        "%s\n[logins]\n%s%s%s", settings, unless_set(settings, "hash-memory", "8 KB"),
        unless_set(settings, "hash-passes", "1"), unless_set(settings, "failure-delay", "0"));
    scratch_text(strrchr(site->config, '/') + 1, text);
}

Site site_start_in(const char *folder, const char *settings) {
    static int started;
    Site site = {.state = scratch_path(folder),
                 .config = scratch_path(text_of("site%d.ini", ++started))};
    site_reconfigure(&site, settings);
    site_start_again(&site);
    return site;
}

Site site_start(const char *settings) {
    static int started;
    return site_start_in(text_of("site%d", ++started), settings);
}

void site_stop(const Site *site) {
    served_stop(site->served);
}

void site_start_again(Site *site) {
    site->served = SERVE("--config", site->config, "--state", site->state);
}

void site_restart(Site *site) {
    site_stop(site);
    site_start_again(site);
}

void site_kill(const Site *site) {
    int status = 0;
    require(kill(site->served.process, SIGKILL) == 0);
    require(waitpid(site->served.process, &status, 0) > 0 && WIFSIGNALED(status));
}

static Outcome run_ctl_here(const Site *site, const char *const *words) {
    enum { MOST_WORDS = 32 };
    const char *values[MOST_WORDS] = {"--state", site->state};
    Arguments arguments = {.command = "p2000 ctl", .count = 2, .values = (char **)values};
    for (; *words != NULL; words++) {
        require(arguments.count < MOST_WORDS);
        values[arguments.count++] = *words;
    }
    const char *path = scratch_text("ctl.out", "");
    const int output = open(path, O_WRONLY | O_CLOEXEC);
    const int usual = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    require(output >= 0 && usual >= 0);
    require(fflush(stdout) == 0 && dup2(output, STDOUT_FILENO) >= 0);
    Error error;
    const bool done = command_ctl(&arguments, &error);
    require(fflush(stdout) == 0 && dup2(usual, STDOUT_FILENO) >= 0);
    close(output);
    close(usual);
    return (Outcome){.status = done ? 0 : (int)error.kind,
                     .output = read_text(path),
                     .errors = done ? "" : text_of("%s\n", error.text)};
}

const char *site_ask(const Site *site, const char *const *words) {
    return output_of_success(run_ctl_here(site, words));
}

const char *site_say(const Site *site, const char *machine, const char *keys, const char *awaited) {
    SITE_ASK(site, "type", machine, keys);
    const Outcome waited = run_ctl_here(
        site, (const char *const[]){"wait", machine, awaited, "--timeout", "60", NULL});
    const char *screen = SITE_ASK(site, "screen", machine);
    if (waited.status != 0) {
        fail_msg("%s%s", waited.errors, screen);
    }
    return screen;
}

Buffer site_checked_file(const Site *site, const char *machine, const char *drive,
                         const char *name) {
    const char *definitions = P2000_SOURCE_DIR "/docs"; // cpmtools looks for ./diskdefs
    const char *image = scratch_path("exported.img");
    const char *file = scratch_file("exported", "", 0);
    SITE_DO(site, "export", machine, drive, image);
    assert_lacks(output_of_success(
                     RUN("env", "-C", definitions, "fsck.cpm", "-n", "-f", "p2000c-640k", image)),
                 "Error");
    output_of_success(RUN("env", "-C", definitions, "cpmcp", "-f", "p2000c-640k", image,
                          text_of("0:%s", name), file));
    return read_file(file);
}

static int append_row(void *rows, int count, char **values, char **names) {
    (void)names;
    for (int i = 0; i < count; i++) {
        buffer_printf(rows, "%s\n", values[i] != NULL ? values[i] : "NULL");
    }
    return 0;
}

const char *state_sql(const char *folder, const char *sql) {
    Error error;
    require_ok(folder_make(folder, &error), error);
    sqlite3 *connection = NULL;
    Buffer rows = {0};
    if (sqlite3_open(text_of("%s/" STATE_FILE, folder), &connection) != SQLITE_OK ||
        sqlite3_busy_timeout(connection, 60000) != SQLITE_OK ||
        sqlite3_exec(connection, sql, append_row, &rows, NULL) != SQLITE_OK) {
        fail_msg("%s", sqlite3_errmsg(connection));
    }
    sqlite3_close(connection);
    const char *text = text_of("%s", buffer_text(&rows));
    buffer_free(&rows);
    return text;
}
