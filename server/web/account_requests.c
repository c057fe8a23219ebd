// Getting in and getting about. Each does what the key of a terminal's page does, and the visit's
// own steps tell of a failure.
#include "server/web/request.h"

#include "server/session/bbs_call.h"
#include "server/session/class/attendance.h"
#include "server/session/form.h"
#include "server/session/home.h"
#include "server/session/login.h"
#include "server/session/passage.h"

static bool go_as_guest(Request *request, Error *error) {
    if (!request->tab->web->services->config->guests) {
        return error_set(error, ERROR_BAD_INPUT, "this server takes no guests");
    }
    const MachineKind *kind = request_kind(request, error);
    if (kind != NULL) {
        passage_to_throwaway(request->visit, kind);
    }
    return kind != NULL;
}

static bool call_bbs(Request *request, Error *error) {
    if (!bbs_call_is_offered(request->visit)) {
        return error_set(error, ERROR_BAD_INPUT, "this server has no BBS");
    }
    bbs_call_open(request->visit);
    return true;
}

// Submits the form that is on top, with these fields, which end with NULL.
static bool fill_in(Request *request, const char *const *names, Error *error) {
    const char *texts[FORM_MAX_FIELDS] = {0};
    for (size_t i = 0; names[i] != NULL; i++) {
        texts[i] = web_request_line(&request->fields, names[i], error);
        if (texts[i] == NULL) {
            return false;
        }
    }
    return form_submit(request->visit, texts, error);
}

static bool log_in(Request *request, Error *error) {
    if (request->tab->web->services->accounts == NULL) {
        return error_set(error, ERROR_BAD_INPUT, "this server has no accounts");
    }
    visit_close_pages(request->visit);
    login_open(request->visit);
    return fill_in(request, (const char *[]){"name", "password", NULL}, error);
}

static bool change_password(Request *request, Error *error) {
    if (!tab_is_logged_in(request->tab)) {
        return fill_in(request, (const char *[]){"new", "again", NULL}, error);
    }
    login_change_password(request->visit);
    return fill_in(request, (const char *[]){"old", "new", "again", NULL}, error);
}

static bool go_home(Request *request, Error *error) {
    (void)error;
    passage_to_home(request->visit);
    return true;
}

static bool with_machine(Request *request, void (*act)(Visit *, const char *), Error *error) {
    const char *name = web_request_line(&request->fields, "machine", error);
    if (name != NULL) {
        act(request->visit, name);
    }
    return name != NULL;
}

static bool go(Request *request, Error *error) {
    return with_machine(request, passage_to_machine, error);
}

static bool remove_machine(Request *request, Error *error) {
    return with_machine(request, home_remove, error);
}

static bool make(Request *request, Error *error) {
    const MachineKind *kind = request_kind(request, error);
    if (kind != NULL) {
        home_make(request->visit, kind);
    }
    return kind != NULL;
}

static bool set_hand(Request *request, Error *error) {
    const Visit *visit = request->visit;
    if (student_class(visit_user(visit)) == 0) {
        return error_set(error, ERROR_BAD_INPUT, "you are in no class");
    }
    lesson_set_hand(visit->setup.services->classroom, visit->credential.user,
                    web_request_flag(&request->fields, "up"));
    return true;
}

static bool read_message(Request *request, Error *error) {
    (void)error;
    lesson_clear_message(request->tab->web->services->classroom, request->visit->credential.user);
    return true;
}

const RequestKind account_requests[] = {
    {"guest", FOR_LOBBY, .run = go_as_guest},
    {"bbs", FOR_LOBBY, .run = call_bbs},
    {"login", FOR_LOBBY, .run = log_in},
    {"password", FOR_PASSWORD, .run = change_password, .borrows_pages = true},
    {"home", FOR_USER, .run = go_home},
    {"go", FOR_USER, .run = go},
    {"make", FOR_USER, .run = make, .borrows_pages = true},
    {"remove", FOR_USER, .run = remove_machine, .borrows_pages = true},
    {"hand", FOR_STUDENT, .run = set_hand},
    {"read-message", FOR_STUDENT, .run = read_message},
    {0},
};
