#include "tests/server/people.h"

#include "tests/support/test.h"

#include <string.h>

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

void site_expect_greeting(const Site *site, const char *source, const char *text) {
    caller_hang_up_at(caller_dial_from(source, site->served.telnet_port, CALLER_TELNET), text);
}
