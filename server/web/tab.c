#include "server/web/tab.h"

#include "protocol/json_writer.h"
#include "protocol/web_record.h"
#include "server/log.h"
#include "server/session/class/attendance.h"
#include "server/session/login.h"
#include "server/web/podium.h"
#include "server/web/requests.h"
#include "server/web/tab_state.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Nobody tells a visit that another has changed the machine's speed or disks, so it looks.
enum { LOOK_MS = 1000 };

Buffer tab_begin_message(const char *type) {
    Buffer message = {0};
    json_open(&message, NULL, '{');
    json_text(&message, "type", type);
    return message;
}

void tab_send(Tab *tab, Buffer *message) {
    json_close(message, '}');
    if (tab->link != NULL) {
        link_send(tab->link, false, message);
    }
    buffer_free(message);
}

void tab_send_screen(Tab *tab, uint32_t number, Viewer *viewer) {
    Buffer records = viewer_take_output(viewer);
    if (records.size > 0 || records.failed) {
        Buffer message = {.failed = records.failed};
        buffer_append_byte(&message, WEB_BINARY_SCREEN);
        web_append_u32(&message, number);
        buffer_append(&message, records.bytes, records.size);
        link_send(tab->link, true, &message);
    }
    buffer_free(&records);
}

bool tab_is_logged_in(const Tab *tab) {
    return tab->visit.attendance != NULL;
}

static void on_timer_closed(uv_handle_t *timer) {
    Tab *tab = timer->data;
    if (--tab->open_timers == 0) {
        free(tab);
    }
}

static void close_link(Tab *tab, const char *reason, const char *farewell) {
    Buffer message = tab_begin_message("end");
    json_text(&message, "reason", reason);
    json_text(&message, "text", farewell);
    tab_send(tab, &message);
    if (tab->link != NULL) {
        link_close(tab->link);
        tab->link = NULL;
    }
}

void tab_end(Tab *tab, const char *reason, const char *farewell) {
    log_event("%s: call ended", tab->visit.setup.peer.text);
    close_link(tab, reason, farewell);
    requests_abandon(tab);
    Tab **place = &tab->web->tabs;
    while (*place != tab) {
        place = &(*place)->next;
    }
    *place = tab->next;
    visit_free(&tab->visit);
    tab->web->transfer_bytes -= tab->inserted_bytes;
    buffer_free(&tab->class_list);
    ticket_release(tab->ticket);
    tab->open_timers = 2;
    tab->visit.wake_timer.data = tab;
    uv_close((uv_handle_t *)&tab->visit.wake_timer, on_timer_closed);
    uv_close((uv_handle_t *)&tab->timer, on_timer_closed);
}

void tab_refuse(Tab *tab, const Error *cause) {
    char farewell[sizeof cause->text + 16];
    snprintf(farewell, sizeof farewell, "Sorry, %s.", cause->text);
    log_event("%s: refused: %s", tab->visit.setup.peer.text, cause->text);
    tab_end(tab, "refused", farewell);
}

static bool replace_hash(ContentHash *hash, const Buffer *text) {
    const ContentHash earlier = *hash;
    *hash = content_hash(text->bytes, text->size);
    return !content_hash_equal(earlier, *hash);
}

// The whole state takes long to write, so that waits for a sign of change.
static void send_state(Tab *tab) {
    Buffer machine = {0};
    tab_state_write_machine(tab, &machine);
    if (replace_hash(&tab->machine_state, &machine) || tab->revision != tab->visit.revision) {
        tab->revision = tab->visit.revision;
        Buffer message = tab_begin_message("state");
        tab_state_write(tab, &message);
        if (replace_hash(&tab->state, &message)) {
            tab_send(tab, &message);
        }
        buffer_free(&message);
    }
    buffer_free(&machine);
    const PasswordHash *hash = &tab->visit.credential.hash;
    if (tab_is_logged_in(tab) && strcmp(tab->pass_hash.text, hash->text) != 0) {
        tab->pass_hash = *hash;
        Buffer message = tab_begin_message("cookie");
        tab_send(tab, &message);
    }
}

// A notice lies over the machine, so it is taken even with nobody to hear it.
static void pass_on_notice(Tab *tab) {
    Visit *visit = &tab->visit;
    if (visit->notice.size > 0 && !requests_take_failure(tab)) {
        Buffer message = tab_begin_message("notice");
        json_text(&message, "text", buffer_text(&visit->notice));
        tab_send(tab, &message);
    }
    buffer_free(&visit->notice);
}

static void count_inserted(Tab *tab) {
    Hosted *hosted = tab->visit.leasing ? NULL : tab->visit.seat.hosted;
    tab->web->transfer_bytes -= tab->inserted_bytes;
    tab->inserted_bytes = hosted != NULL ? shelf_uploaded_bytes(hosted_shelf(hosted)) : 0;
    tab->web->transfer_bytes += tab->inserted_bytes;
}

// It may destroy the tab.
static void serve(Tab *tab) {
    Visit *visit = &tab->visit;
    visit_update(visit);
    if (visit->ended) {
        const bool idle = tab->in_lobby && tab->request == NULL;
        tab_end(tab, idle ? "idle" : "ended", buffer_text(&visit->notice));
        return;
    }
    if (tab->link == NULL && uv_now(tab->web->loop) >= tab->deadline_ms) {
        tab_end(tab, "ended", "");
        return;
    }
    if (visit->notice.size > 0) {
        pass_on_notice(tab);
        visit_update(visit);
    }
    requests_return_pages(tab);
    tab->in_lobby =
        visit->credential.user == 0 && visit->seat.hosted == NULL && visit->bbs_call == NULL;
    count_inserted(tab);
    podium_update(tab->podium);
    const bool answering = requests_ready(tab);
    if (tab->link != NULL && !visit_waiting(visit) && (answering || !link_busy(tab->link))) {
        send_state(tab);
    }
    requests_advance(tab);
    tab_send_output(tab);
}

static void on_timer(uv_timer_t *timer) {
    serve(timer->data);
}

void tab_wake(Tab *tab) {
    uv_timer_start(&tab->timer, on_timer, 0, LOOK_MS);
}

void tab_send_output(Tab *tab) {
    if (tab->link == NULL || link_busy(tab->link)) {
        return;
    }
    if (tab->revision != tab->visit.revision && !visit_waiting(&tab->visit)) {
        tab_wake(tab); // a screen waits for the state that says whose it is
        return;
    }
    tab_send_screen(tab, 0, tab->visit.viewer);
    podium_send_wall(tab->podium);
    requests_send_download(tab);
}

// A machine calls this while it goes through its watches, so the rest is left to the timer.
static void on_progress(void *context) {
    Tab *tab = context;
    if (!attendance_locks(&tab->visit)) {
        seat_serve_transfer(&tab->visit.seat); // which cancels it, so that the guest need not wait
    }
    if (tab->revision != tab->visit.revision || tab->visit.ended || requests_ready(tab)) {
        tab_wake(tab);
    }
    tab_send_output(tab);
}

void tab_receive(Tab *tab, bool binary, const Buffer *message) {
    if (tab->visit.ended) {
        return;
    }
    if (binary) {
        requests_take_upload(tab, message);
    } else {
        requests_take(tab, message);
    }
}

Tab *tabs_find(const Web *web, const Claims *claims) {
    Tab *tab = web->tabs;
    while (tab != NULL && !(token_equal(&tab->id, &claims->visit) &&
                            token_equal(&tab->browser, &claims->browser) && !tab->visit.ended)) {
        tab = tab->next;
    }
    return tab;
}

static void log_in_by_pass(Tab *tab, const Claims *claims) {
    const Credential *credential = passes_find(&tab->web->passes, &claims->browser, &claims->pass);
    if (credential != NULL && credential_user(credential, visit_directory(&tab->visit)) != NULL) {
        tab->pass_hash = credential->hash;
        login_resume(&tab->visit, credential);
    }
}

static Tab *create(Web *web, const Claims *claims, const Link *link) {
    Tab *tab = calloc(1, sizeof *tab);
    const VisitSetup setup = {.services = web->services,
                              .terminal = VIEWER_WEB,
                              .peer = link_peer(link),
                              .origin = link_origin(link),
                              .on_progress = on_progress,
                              .context = tab};
    if (tab == NULL || !visit_init(&tab->visit, &setup)) {
        free(tab);
        return NULL;
    }
    tab->web = web;
    tab->next = web->tabs;
    web->tabs = tab;
    tab->id = token_make();
    tab->browser = claims->browser;
    uv_timer_init(web->loop, &tab->timer);
    tab->timer.data = tab;
    log_in_by_pass(tab, claims);
    return tab;
}

static void resume(Tab *tab, const Link *link) {
    log_event("%s: is back, from %s", tab->visit.setup.peer.text, link_peer(link).text);
    close_link(tab, "replaced", "This visit goes on in another tab.");
    requests_interrupt(tab);
    ticket_release(tab->ticket);
    tab->ticket = NULL;
    tab->visit.setup.peer = link_peer(link);
    tab->visit.setup.origin = link_origin(link);
    tab->state = (ContentHash){{0}};
    visit_show_afresh(&tab->visit);
    podium_show_afresh(tab->podium);
}

Tab *tabs_attach(Web *web, const Claims *claims, Link *link) {
    Tab *tab = tabs_find(web, claims);
    const bool resumed = tab != NULL;
    if (resumed) {
        resume(tab, link);
    } else if ((tab = create(web, claims, link)) == NULL) {
        return NULL;
    }
    tab->link = link;
    Buffer hello = tab_begin_message("hello");
    json_text(&hello, "visit", tab->id.text);
    json_flag(&hello, "resumed", resumed);
    json_open(&hello, "limits", '{');
    json_integer(&hello, "message", WEB_MOST_MESSAGE_BYTES);
    json_integer(&hello, "upload", (int64_t)web->services->config->upload_size);
    json_close(&hello, '}');
    tab_send(tab, &hello);
    visit_redraw(&tab->visit);
    tab_wake(tab);
    return tab;
}

void tab_detach(Tab *tab, Ticket *ticket) {
    log_event("%s: hung up", tab->visit.setup.peer.text);
    const uint64_t patience_ms = tab->web->services->config->reconnect_time_ms;
    tab->link = NULL;
    tab->ticket = ticket;
    tab->deadline_ms = uv_now(tab->web->loop) + (tab->in_lobby ? 0 : patience_ms);
    requests_interrupt(tab);
    tab_wake(tab);
}
