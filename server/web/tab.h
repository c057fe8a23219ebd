// One browser tab's visit. It is the Visit that a telnet call has, with messages in place of its
// pages and keys, and it outlasts its socket for a while.
#pragma once

#include "protocol/content_hash.h"
#include "server/session/visit.h"
#include "server/web/links.h"
#include "server/web/routes.h"

typedef struct Tab {
    Web *web;
    struct Tab *next;
    Visit visit;
    Token id;
    Token browser;
    PasswordHash pass_hash; // of the credential that the browser's pass was issued for

    Link *link;     // NULL while it waits for the browser to come back
    Ticket *ticket; // which keeps it counted as a caller meanwhile
    uint64_t deadline_ms;
    uv_timer_t timer;
    int open_timers;

    uint32_t revision; // of the visit, as the last state had it
    ContentHash state;
    ContentHash machine_state;
    bool in_lobby;

    struct Request *request; // the one under way
    bool pasting;            // keys wait whose request is yet to be answered
    uint64_t paste_id;
    uint64_t inserted_bytes; // that a throwaway machine holds of the web's transfer_bytes
    struct Podium *podium;   // while a class is open
    int64_t class_id;        // that was opened last
    Buffer class_list;       // that was read last
} Tab;

// The one that the claims are to, or NULL.
Tab *tabs_find(const Web *web, const Claims *claims);

// That one, or a new one. NULL when out of memory.
Tab *tabs_attach(Web *web, const Claims *claims, Link *link);

// For the link. The tab takes the ticket of one that is lost.
void tab_detach(Tab *tab, Ticket *ticket);
void tab_receive(Tab *tab, bool binary, const Buffer *message);
void tab_send_output(Tab *tab);

// Both destroy it. The reasons are those of docs/web-protocol.md.
void tab_end(Tab *tab, const char *reason, const char *farewell);
void tab_refuse(Tab *tab, const Error *cause);

// Past the first password too.
bool tab_is_logged_in(const Tab *tab);

// Soon brings the browser up to date.
void tab_wake(Tab *tab);

// A JSON message is begun, given members, and sent. Without a link it is dropped.
Buffer tab_begin_message(const char *type);
void tab_send(Tab *tab, Buffer *message);

// Sends what a viewer has drawn, as this screen.
void tab_send_screen(Tab *tab, uint32_t number, Viewer *viewer);
