// What the parts of the web listener share. For the loop's thread.
//
// links.c has the sockets, routes.c answers HTTP, a Tab (tab.c) is one visit, and requests.c hands
// what it asks for to the same code that serves a terminal's keys.
#pragma once

#include "server/services.h"
#include "server/web/tokens.h"

typedef struct {
    uv_loop_t *loop;
    const Services *services;
    struct Links *links;
    struct Tab *tabs;
    Passes passes;
    uint64_t transfer_bytes; // in memory: uploads, downloads, and what guests have inserted
    size_t throwaway_work;   // requests that keep a throwaway machine from stopping
} Web;

// The headers that matter, each empty if it is missing.
typedef struct {
    bool get;
    bool head;
    bool post;
    const char *path;
    const char *host;
    const char *origin;
    const char *cookies;
    const char *tag;   // If-None-Match
    const char *visit; // from the query
    bool closing;      // the connection ends after the answer
} HttpRequest;
