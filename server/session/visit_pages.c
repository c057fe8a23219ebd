// A visit's stack of pages, and the work that the top one waits for.
#include "server/session/visit.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

typedef struct Layer {
    struct Layer *below;
    const Page *page;
    size_t state_size;
    alignas(max_align_t) char state[];
} Layer;

typedef struct Wait {
    Visit *visit; // NULL once the wait has been ended
    Resumption *then;
    void *state;
} Wait;

static void end_wait(Visit *visit) {
    if (visit->wait != NULL) {
        visit->wait->visit = NULL;
        visit->wait = NULL;
    }
    visit->changing_password = false;
}

void *visit_push(Visit *visit, const Page *page, size_t state_size) {
    if (visit->ended || visit->access < page->needs) {
        return NULL;
    }
    Layer *layer = calloc(1, sizeof *layer + state_size);
    if (layer == NULL) {
        visit_end(visit, VISIT_NO_MEMORY);
        return NULL;
    }
    *layer = (Layer){visit->pages, page, state_size};
    visit->pages = layer;
    visit_redraw(visit);
    return layer->state;
}

void visit_pop(Visit *visit) {
    Layer *layer = visit->pages;
    end_wait(visit);
    if (layer != NULL) {
        visit->pages = layer->below;
        layer->below = visit->closed_pages;
        visit->closed_pages = layer;
        if (layer->page->on_closed != NULL) {
            layer->page->on_closed(layer->state);
        }
    }
    visit_redraw(visit);
}

void visit_close_pages(Visit *visit) {
    do {
        visit_pop(visit);
    } while (visit->pages != NULL);
}

const Page *visit_top_page(const Visit *visit) {
    return visit->pages != NULL ? visit->pages->page : NULL;
}

void *visit_top_state(const Visit *visit) {
    return visit->pages->state;
}

void visit_pop_to(Visit *visit, const Page *page) {
    while (visit->pages != NULL && visit->pages->page != page) {
        visit_pop(visit);
    }
}

void visit_free_closed_pages(Visit *visit) {
    while (visit->closed_pages != NULL) {
        Layer *layer = visit->closed_pages;
        visit->closed_pages = layer->below;
        explicit_bzero(layer->state, layer->state_size);
        free(layer);
    }
}

void *visit_wait(Visit *visit, Resumption *then, void *state) {
    end_wait(visit);
    visit->wait = malloc(sizeof(Wait));
    if (visit->wait == NULL) {
        visit_end(visit, VISIT_NO_MEMORY);
        return NULL;
    }
    *visit->wait = (Wait){visit, then, state};
    visit_redraw(visit);
    return visit->wait;
}

void *visit_wait_state(void *wait) {
    const Wait *record = wait;
    return record != NULL && record->visit != NULL ? record->state : NULL;
}

void visit_resume(void *wait, const Error *failure) {
    const Wait record = wait != NULL ? *(const Wait *)wait : (Wait){0};
    if (record.visit != NULL) {
        end_wait(record.visit);
        visit_redraw(record.visit);
        if (failure != NULL) {
            visit_fail(record.visit, failure);
        } else if (record.then != NULL) {
            record.then(record.visit, record.state);
        }
    }
    free(wait);
}

void visit_refresh(Visit *visit, Resumption *then, void *state) {
    Error error;
    void *wait = visit_wait(visit, then, state);
    if (!accounts_refresh(visit->setup.services->accounts, visit_resume, wait, &error)) {
        visit_resume(wait, &error);
    }
}
