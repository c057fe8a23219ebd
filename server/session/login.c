#include "server/session/login.h"

#include "server/accounts/users.h"
#include "server/log.h"
#include "server/session/class/attendance.h"
#include "server/session/form.h"
#include "server/session/home.h"
#include "server/session/lobby.h"
#include "server/session/passage.h"

#include <string.h>

enum { LOGIN_NAME, LOGIN_PASSWORD };
enum { CHANGE_OLD, CHANGE_NEW, CHANGE_AGAIN };
enum { FIRST_NEW, FIRST_AGAIN };

static bool read_new_password(const Visit *visit, const char *old, const char *text,
                              const char *again, Password *password, Error *error) {
    Password other;
    const bool usable =
        password_read_new(visit->setup.services->config, text, password, error) &&
        (strcmp(text, again) == 0 ||
         error_set(error, ERROR_BAD_INPUT, "the two new passwords differ")) &&
        password_read(old, &other, error) &&
        (strcmp(other.text, password->text) != 0 ||
         error_set(error, ERROR_BAD_INPUT, "the new password must not be the old one"));
    password_wipe(&other);
    return usable;
}

static void set_password(Visit *visit, const char *old, const char *text, const char *again,
                         Resumption *then) {
    Error error;
    Password password;
    void *wait = visit_wait(visit, then, NULL);
    visit->changing_password = true;
    if (!read_new_password(visit, old, text, again, &password, &error) ||
        !users_set_password(visit->setup.services->accounts, visit->credential.user, &password,
                            false, visit_resume, wait, &error)) {
        visit_resume(wait, &error);
    }
    password_wipe(&password);
}

static void log_change(const Visit *visit) {
    log_event("%s: %s has a new password", visit->setup.peer.text, visit_user(visit)->name.text);
}

static void enter(Visit *visit) {
    visit_set_deadline(visit, false);
    visit_close_pages(visit);
    home_arrive(visit);
    attendance_begin(visit);
}

void login_resume(Visit *visit, const Credential *credential) {
    passage_log_in(visit, credential);
    enter(visit);
}

static void on_first_replaced(Visit *visit, void *state) {
    (void)state;
    log_change(visit);
    enter(visit);
}

static void submit_first(Visit *visit, Answers *answers) {
    const Answers *login = answers->context;
    set_password(visit, login->text[LOGIN_PASSWORD], answers->text[FIRST_NEW],
                 answers->text[FIRST_AGAIN], on_first_replaced);
}

static void on_logged_in(Visit *visit, void *answers) {
    static const Form first = {"Choose your own password",
                               "The one you were given is for the first time only. Nothing shows "
                               "as you type.",
                               {{"New password:", true}, {"Once more:", true}},
                               submit_first,
                               lobby_leave};
    if (visit_user(visit)->first_password) {
        visit_set_deadline(visit, true);
        form_open(visit, &first, answers);
    } else {
        enter(visit);
    }
}

static void on_login_checked(void *wait, const Credential *credential, const Error *failure) {
    const Answers *answers = visit_wait_state(wait);
    if (answers != NULL && credential != NULL) {
        passage_log_in(answers->context, credential);
    }
    visit_resume(wait, failure);
}

static void check(Visit *visit, const char *name, const char *password, LoginChecked *on_checked,
                  void *wait) {
    Error error;
    if (!logins_try(visit->setup.services->logins, name, password, &visit->setup.origin, on_checked,
                    wait, &error)) {
        visit_resume(wait, &error);
    }
}

static void submit_login(Visit *visit, Answers *answers) {
    char *name = answers->text[LOGIN_NAME];
    name += strspn(name, " ");
    for (size_t length = strlen(name); length > 0 && name[length - 1] == ' '; length--) {
        name[length - 1] = '\0';
    }
    check(visit, name, answers->text[LOGIN_PASSWORD], on_login_checked,
          visit_wait(visit, on_logged_in, answers));
}

void login_open(Visit *visit) {
    static const Form form = {"Log in",
                              "The password does not show as you type. Enter alone goes back to "
                              "the name.",
                              {{"Name:", false}, {"Password:", true}},
                              .submit = submit_login};
    form_open(visit, &form, visit);
}

static void on_changed(Visit *visit, void *state) {
    (void)state;
    log_change(visit);
    visit_close_pages(visit);
    visit_tell(visit, "Your password has been changed.");
}

static void on_old_is_right(Visit *visit, void *state) {
    const Answers *answers = state;
    set_password(visit, answers->text[CHANGE_OLD], answers->text[CHANGE_NEW],
                 answers->text[CHANGE_AGAIN], on_changed);
}

static void on_old_checked(void *wait, const Credential *credential, const Error *failure) {
    (void)credential;
    visit_resume(wait, failure);
}

static void submit_change(Visit *visit, Answers *answers) {
    check(visit, visit_user(visit)->name.text, answers->text[CHANGE_OLD], on_old_checked,
          visit_wait(visit, on_old_is_right, answers));
}

void login_change_password(Visit *visit) {
    static const Form form = {
        "Change your password",
        "Nothing shows as you type. Your other calls will end.",
        {{"Old password:", true}, {"New password:", true}, {"Once more:", true}},
        .submit = submit_change};
    form_open(visit, &form, NULL);
}
