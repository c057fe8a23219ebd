// The web listener's row in the table of listeners.
#include "server/reception.h"

#include "server/web/links.h"
#include "server/web/tab.h"

#include <sodium.h>
#include <stdlib.h>

static void *open_web(const ReceptionSetup *setup, Error *error) {
    Web *web = sodium_init() >= 0 ? malloc(sizeof *web) : NULL;
    if (web == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *web = (Web){.loop = setup->loop, .services = setup->services};
    web->links = links_open(web, error);
    if (web->links == NULL) {
        free(web);
        return NULL;
    }
    return web;
}

static void answer(void *web, Connection *caller) {
    links_adopt(((Web *)web)->links, caller);
}

static void warn(void *web, const char *text) {
    for (Tab *tab = ((Web *)web)->tabs; tab != NULL; tab = tab->next) {
        visit_tell(&tab->visit, "%s", text);
    }
}

static void close_web(void *context, const char *farewell) {
    Web *web = context;
    while (web->tabs != NULL) {
        tab_end(web->tabs, "stopped", farewell);
    }
    links_close(web->links);
    while (web->throwaway_work > 0) {
        uv_run(web->loop, UV_RUN_ONCE);
    }
    passes_free(&web->passes);
    free(web);
}

const Reception web_reception = {open_web, answer, refusal_as_http, warn, close_web};
