#include "tests/server/classes.h"

#include "tests/support/patience.h"
#include "tests/support/test.h"

#include <string.h>

const char *class_make(const Site *site, const char *name, const char *teacher, const char *list) {
    const char *path = scratch_text("list.csv", list);
    return SITE_DO(site, "class", "create", name, path, "--teacher", teacher, "--kind", "2");
}

const char *first_password_in(const char *list, const char *login) {
    const char *at = strstr(list, text_of(",%s,", login));
    at = at != NULL ? at : strstr(list, text_of(" %s ", login));
    require(at != NULL);
    at += strlen(login) + 1;
    at += strspn(at, ", ");
    return text_of("%.*s", (int)strcspn(at, ", "), at);
}

Caller *student_arrive(const Site *site, const char *login, const char *passwords) {
    Caller *caller = site_try(site, login, first_password_in(passwords, login));
    caller_type(caller, text_of("%s\r%s\r", password_of(login), password_of(login)));
    return caller;
}

const char *caller_wait_gone(Caller *caller, const char *text) {
    for (const Patience patience = patience_begin(); strstr(caller_screen(caller), text) != NULL;) {
        if (!patience_left(patience) || caller->closed) {
            fail_msg("'%s' stays on:\n%s", text, caller_screen(caller));
        }
        caller_read(caller, 50);
    }
    return caller_screen(caller);
}

void type_in_vain(Caller *student, const char *keys) {
    caller_type(student, text_of("%s" MENU, keys));
    assert_lacks(caller_wait(student, "Enter goes back."), "Reset");
    caller_type(student, "\r");
    caller_wait_gone(student, "Enter goes back.");
}
