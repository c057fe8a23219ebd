// Where one visitor is, key by key: who they are, the machine they are at, and the pages that lie
// over it. This is what pages see of a session.
//
// A new page is a Page, opened with visit_push from a Choice in the menu (menu.c) or in the list of
// machines (home.c). Calls are for the loop's thread. Any visit may be called at any time, also
// from another's page: its transport hears of the result later, so nobody is freed meanwhile.
#pragma once

#include "server/accounts/logins.h"
#include "server/accounts/permissions.h"
#include "server/services.h"
#include "server/session/page.h"
#include "server/session/seat.h"

typedef struct Visit Visit;

typedef struct {
    void (*draw)(Visit *visit, void *state, Screen *screen);
    void (*press)(Visit *visit, void *state, Key key); // most pages want page_key(key)
    void (*on_closed)(void *state);                    // may be NULL
    Access needs;       // to the visit's machine; the pages close when that is lost
    bool takes_notices; // they show below its cursor until the next key, not as a page
    // In place of `draw`, on a blank frame that fills the window.
    void (*draw_wide)(Visit *visit, void *state, Frame *frame);
} Page;

typedef struct {
    const Services *services;
    ViewerKind terminal;
    AddressText peer; // for the log
    Origin origin;
    void (*on_progress)(void *context); // from the loop, never from inside a call
    void *context;
} VisitSetup;

struct Visit {
    VisitSetup setup;
    Viewer *viewer;
    bool charset_chosen; // in the menu, so the transport's guess no longer counts
    bool ended;
    bool changing_password;
    bool page_changed;
    bool woken;
    uint32_t revision; // rises at each visit_redraw

    Credential credential; // of user 0 for a guest
    Presence presence;     // its context is the visit

    Seat seat;
    Access access;
    const char *hint;                 // as viewer_set_hint; the first key that is typed ends it
    char machine[REGISTRY_NAME_SIZE]; // empty at a throwaway machine, or at none
    int64_t machine_id;
    Lease lease;
    bool leasing;
    struct Attendance *attendance; // once a user is in; see class/attendance.h
    struct BbsCall *bbs_call;      // while the visitor is at the BBS; see bbs_call.h

    struct Layer *pages; // the top one first
    struct Layer *closed_pages;
    Buffer notice; // once the visit has ended, its farewell
    bool notice_is_failure;
    struct Wait *wait;
    Buffer held_keys;
    uint64_t skip_enter_until_ns;
    uv_timer_t wake_timer;
    uint64_t deadline_ms; // to pass the lobby; 0 for none
    uint64_t heard_ms;    // when the visitor last sent something
};

// NULL for a guest. Pointers into the directory last until the loop next runs.
const User *visit_user(const Visit *visit);
const Directory *visit_directory(const Visit *visit);

// Such a terminal may have only a keypad, and its own name for the menu key.
bool visit_is_viewdata(const Visit *visit);
const char *visit_menu_key_name(const Visit *visit);

// Opens a page over the others, with a zeroed state of this size, which it returns. NULL if memory
// ran out, and the visit has ended; or if the visitor lacks the access that the page needs.
void *visit_push(Visit *visit, const Page *page, size_t state_size);

// A closed page's state lasts until the loop next runs, and is then wiped. Both end a wait.
void visit_pop(Visit *visit);
void visit_close_pages(Visit *visit);
void visit_free_closed_pages(Visit *visit); // not from a page

// NULL if none is open.
const Page *visit_top_page(const Visit *visit);
void *visit_top_state(const Visit *visit); // of one that is

// Closes the pages that lie over this one.
void visit_pop_to(Visit *visit, const Page *page);

// Shows a message over everything until it is dismissed, in place of any earlier one.
__attribute__((format(printf, 2, 3))) void visit_tell(Visit *visit, const char *format, ...);

// Tells of a failure, and drops the keys that were typed ahead in the hope of success.
void visit_fail(Visit *visit, const Error *failure);

// Forgets what has been typed ahead, which must not close a page that is yet to be seen.
void visit_drop_keys(Visit *visit);

// Something that the top page shows has changed, other than by this visitor's keys.
void visit_redraw(Visit *visit);

// For work that calls back. Keys are held meanwhile. After success `then` is called, unless it is
// NULL or the wait has been ended; a failure goes to visit_fail.
//
//     void *wait = visit_wait(visit, on_saved, state);
//     if (!registry_snapshot(registry, name, label, visit_resume, wait, &error)) {
//         visit_resume(wait, &error);
//     }
typedef void Resumption(Visit *visit, void *state);
void *visit_wait(Visit *visit, Resumption *then, void *state);
void visit_resume(void *wait, const Error *failure);

// For a callback with results, before it calls visit_resume. NULL if the wait has been ended.
void *visit_wait_state(void *wait);

// Waits for the directory's list of machines to be up to date.
void visit_refresh(Visit *visit, Resumption *then, void *state);

// Restores the terminal, and adds a last line unless that is NULL.
void visit_end(Visit *visit, const char *farewell);
extern const char VISIT_NO_MEMORY[]; // such a line

// The visitor has the lobby's time from now on, or is free of it.
void visit_set_deadline(Visit *visit, bool counting);

// The visitor is not idle. visit_press does this too.
void visit_hear(Visit *visit);

// Gives a key to the visit's machine, if the visitor may type.
void visit_type(Visit *visit, Key key);
void visit_type_at(Visit *visit, Seat *seat, Key key);

// Many people press Enter after a digit. The next, if it comes soon, is not meant for the guest.
void visit_skip_enter(Visit *visit);
bool visit_skips_enter(Visit *visit, Key key); // to be asked of the next key

// The rest is for the session. The loop must keep the visit until wake_timer, which the session
// closes, is done with.
bool visit_init(Visit *visit, const VisitSetup *setup);
void visit_free(Visit *visit);

// Keys take effect at visit_update, which also gives the viewer to the machine or draws the page.
void visit_press(Visit *visit, const Key *keys, size_t count);
void visit_update(Visit *visit);

bool visit_wants_keys(Visit *visit);
bool visit_busy(Visit *visit);          // some keys have yet to take effect
bool visit_waiting(const Visit *visit); // for work that calls back, or for a machine to start

// For a browser, whose pages are never drawn and get no keys. The seat whose machine has the
// viewer, or NULL; and a fresh start for that viewer, as for another terminal.
Seat *visit_seat_in_view(Visit *visit);
void visit_show_afresh(Visit *visit);
