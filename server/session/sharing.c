#include "server/session/sharing.h"

#include "server/accounts/users.h"
#include "server/log.h"
#include "server/session/choice.h"
#include "server/session/form.h"

// The directory keeps one machine's shares together.
typedef struct {
    const Directory *directory;
    const Share *first;
    size_t count;
} Shares;

static Shares shares_of(const Visit *visit) {
    Shares shares = {.directory = visit_directory(visit)};
    for (size_t i = shares.directory->share_count; i-- > 0;) {
        if (shares.directory->shares[i].machine == visit->machine_id) {
            shares.first = &shares.directory->shares[i];
            shares.count++;
        }
    }
    return shares;
}

void sharing_set(Visit *visit, const User *user, Access access, Resumption *then) {
    Error error = {ERROR_BAD_INPUT, "there is no user of that name"};
    void *wait = visit_wait(visit, then, NULL);
    if (user == NULL || !users_share_machine(visit->setup.services->accounts, user->id,
                                             visit->machine, access, visit_resume, wait, &error)) {
        visit_resume(wait, &error);
        return;
    }
    log_event("%s: %s shares %s with %s: %s", visit->setup.peer.text, visit_user(visit)->name.text,
              visit->machine, user->name.text, access_name(access));
}

static void on_granted(Visit *visit, void *state) {
    (void)state;
    visit_pop(visit);
}

static void submit_watcher(Visit *visit, Answers *answers) {
    sharing_set(visit, directory_user_named(visit_directory(visit), answers->text[0]), ACCESS_WATCH,
                on_granted);
}

static void submit_typist(Visit *visit, Answers *answers) {
    sharing_set(visit, directory_user_named(visit_directory(visit), answers->text[0]), ACCESS_TYPE,
                on_granted);
}

static void draw_share(const void *context, size_t index, char key, Screen *screen) {
    const Shares *shares = context;
    const Share *one = &shares->first[index];
    const User *user = directory_user(shares->directory, one->user);
    page_choice(screen, key, "Stop %s (may %s)", user != NULL ? user->name.text : "?",
                one->may_type ? "type" : "watch");
}

static void draw(Visit *visit, void *pager, Screen *screen) {
    const Shares shares = shares_of(visit);
    page_begin(screen, "Sharing");
    if (shares.count == 0) {
        page_line(screen, "You have let nobody in.");
    }
    pager_draw(pager, shares.count, draw_share, &shares, screen);
    page_gap(screen);
    page_choice(screen, 'W', "Let somebody watch");
    page_choice(screen, 'T', "Let somebody type");
    page_prompt(screen, "Enter goes back to the machine.");
}

static void press(Visit *visit, void *pager, Key key) {
    static const Form watcher = {"Let somebody watch",
                                 "They will see all that is on the screen.",
                                 {{"User:", false}},
                                 .submit = submit_watcher};
    static const Form typist = {"Let somebody type",
                                "They will be able to change and erase your files.",
                                {{"User:", false}},
                                .submit = submit_typist};
    const Shares shares = shares_of(visit);
    key = page_key(key);
    const size_t index = pager_press(pager, shares.count, key);
    if (index < shares.count) {
        sharing_set(visit, directory_user(shares.directory, shares.first[index].user), ACCESS_NONE,
                    NULL);
    } else if (key == 'W' || key == 'T') {
        form_open(visit, key == 'W' ? &watcher : &typist, NULL);
    } else if (key_goes_back(key)) {
        visit_close_pages(visit);
    }
}

void sharing_open(Visit *visit) {
    static const Page page = {draw, press, .needs = ACCESS_MANAGE};
    visit_push(visit, &page, sizeof(Pager));
}
