#include "tests/server/people.h"

#include "tests/support/test.h"

#include <string.h>

static const char *unless_set(const char *settings, const char *key, const char *value) {
    return strstr(settings, key) != NULL ? "" : text_of("%s = %s\n", key, value);
}

void site_reconfigure(const Site *site, const char *settings) {
    const char *text = text_of(
        "%s\n[logins]\n%s%s%s", settings, unless_set(settings, "hash-memory", "8 KB"),
        unless_set(settings, "hash-passes", "1"), unless_set(settings, "failure-delay", "0"));
    scratch_file(strrchr(site->config, '/') + 1, text, strlen(text));
}

Site site_start(const char *settings) {
    static int started;
    started++;
    Site site = {.state = scratch_path(text_of("site%d", started)),
                 .config = scratch_path(text_of("site%d.ini", started))};
    site_reconfigure(&site, settings);
    site.served = SERVE("--config", site.config, "--state", site.state);
    return site;
}

void site_stop(const Site *site) {
    served_stop(site->served);
}

void site_restart(Site *site) {
    site_stop(site);
    site->served = SERVE("--config", site->config, "--state", site->state);
}

const char *output_of_success(Outcome outcome) {
    assert_status(outcome, 0);
    return outcome.output;
}

const char *password_of(const char *name) {
    return text_of("hush-%s-hush", name);
}

Caller *site_try(const Site *site, const char *name, const char *password) {
    Caller *caller = caller_dial(site->served.telnet_port, CALLER_TELNET);
    caller_type(caller, text_of("l%s\r%s\r", name, password));
    return caller;
}

Caller *site_log_in(const Site *site, const char *name) {
    return site_try(site, name, password_of(name));
}

void site_add_user(const Site *site, const char *name, const char *role) {
    const char *printed = SITE_DO(site, "user", "add", name, "--role", role);
    Caller *caller = site_try(site, name, text_of("%.*s", (int)strcspn(printed, "\n"), printed));
    caller_type(caller, text_of("%s\r%s\r", password_of(name), password_of(name)));
    caller_wait(caller, "Machines for");
    caller_hang_up(caller);
}

Caller *site_first_machine(const Site *site, const char *name) {
    Caller *caller = site_log_in(site, name);
    caller_type(caller, "n\r");
    caller_wait(caller, "A>");
    return caller;
}

const char *run_command(Caller *caller, const char *line) {
    static int count;
    count++;
    caller_type(caller, text_of("%s\rMARK%d\r", line, count));
    return caller_wait(caller, text_of("MARK%d?", count));
}
