#include "server/web/requests.h"

#include "protocol/array.h"
#include "protocol/json_writer.h"
#include "protocol/web_record.h"
#include "server/web/request.h"
#include "server/web/typing.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { DOWNLOAD_PIECE_BYTES = 64 << 10, FEW_KEYS = 4096 };

static const uint64_t HIGHEST_ID = UINT64_C(1) << 53; // that JavaScript can count to

// Anyone may be a guest, so they cannot use up what users need.
static bool check_room(const Request *request, uint64_t bytes, Error *error) {
    const Web *web = request->tab->web;
    const uint64_t all = web->services->config->transfer_memory;
    return web->transfer_bytes + bytes <= (tab_is_logged_in(request->tab) ? all : all / 2) ||
           error_set(error, ERROR_FAILED,
                     "the server has no room for more transfers now; try again later");
}

static bool charge(Request *request, uint64_t bytes, Error *error) {
    Web *web = request->tab->web;
    if (!check_room(request, bytes, error)) {
        return false;
    }
    web->transfer_bytes += bytes;
    request->charged_bytes += bytes;
    return true;
}

static void free_request(Request *request) {
    web_request_free(&request->fields);
    buffer_free(&request->upload);
    buffer_free(&request->answer);
    buffer_free(&request->refusal);
    buffer_free(&request->listing);
    buffer_free(&request->download);
    free(request);
}

void requests_abandon(Tab *tab) {
    Request *request = tab->request;
    if (request == NULL) {
        return;
    }
    tab->request = NULL;
    tab->web->transfer_bytes -= request->charged_bytes;
    request->tab = NULL;
    request->visit = NULL;
    if (request->stage != REQUEST_AWAITED) {
        free_request(request);
    }
}

void requests_interrupt(Tab *tab) {
    Request *request = tab->request;
    tab->pasting = false;
    if (request != NULL && (request->stage == REQUEST_AWAITED || request->stage == REQUEST_RUN)) {
        request->muted = true;
    } else {
        requests_abandon(tab);
    }
}

static Buffer begin_answer(const char *type, uint64_t id) {
    Buffer answer = tab_begin_message(type);
    json_integer(&answer, "id", (int64_t)id);
    return answer;
}

static void send_failure(Tab *tab, uint64_t id, const char *text) {
    Buffer answer = begin_answer("failed", id);
    json_text(&answer, "error", text);
    tab_send(tab, &answer);
}

static void send_error(Tab *tab, uint64_t id, const Error *error) {
    Buffer text = {0};
    buffer_printf(&text, "Sorry, %s.", error->text);
    send_failure(tab, id, buffer_text(&text));
    buffer_free(&text);
}

static void note_failure(Request *request, const Error *failure) {
    if (request->refusal.size == 0) {
        buffer_printf(&request->refusal, "Sorry, %s.", failure->text);
    }
}

bool requests_take_failure(Tab *tab) {
    Request *request = tab->request;
    const bool taken = tab->visit.notice_is_failure && request != NULL &&
                       request->stage == REQUEST_RUN && !request->muted &&
                       request->refusal.size == 0;
    if (taken) {
        buffer_append_text(&request->refusal, buffer_text(&tab->visit.notice));
    }
    return taken;
}

bool request_await(Request *request, bool started) {
    if (started) {
        request->stage = REQUEST_AWAITED;
        if (request->visit->seat.hosted != NULL && !request->visit->leasing) {
            request->throwaway_web = request->tab->web;
            request->throwaway_web->throwaway_work++;
        }
    }
    return started;
}

void request_resume(void *context, const Error *failure) {
    Request *request = context;
    if (request->throwaway_web != NULL) {
        request->throwaway_web->throwaway_work--;
    }
    if (request->tab == NULL) {
        free_request(request);
        return;
    }
    if (failure != NULL) {
        note_failure(request, failure);
    }
    request->stage = REQUEST_RUN;
    tab_wake(request->tab);
}

static void conclude(Request *request, bool done, const Error *error) {
    if (!done) {
        request->stage = REQUEST_RUN;
        note_failure(request, error);
    }
    tab_wake(request->tab);
}

static void run(Request *request) {
    Error error;
    request->stage = REQUEST_RUN;
    request->page = visit_top_page(request->visit);
    const bool done = request_check_asker(request, &error) &&
                      (!request->upload.failed || error_no_memory(&error)) &&
                      request->kind->run(request, &error);
    conclude(request, done, &error);
}

static void set_deadline(Request *request) {
    const Web *web = request->tab->web;
    request->deadline_ms = uv_now(web->loop) + web->services->config->transfer_time_ms;
}

static bool check_file_name(const Request *request, Error *error) {
    const char *name = web_request_line(&request->fields, "name", error);
    return name != NULL &&
           ((name[0] != '\0' && strlen(name) <= NAME_MAX) ||
            error_set(error, ERROR_BAD_INPUT, "a file's name has 1 to %d bytes", NAME_MAX));
}

static bool begin_upload(Request *request, Error *error) {
    const Web *web = request->tab->web;
    const uint64_t most = web->services->config->upload_size;
    if (!request_check_asker(request, error) || !check_file_name(request, error) ||
        !web_request_number(&request->fields, "size", HIGHEST_ID, &request->upload_size, error)) {
        return false;
    }
    if (request->upload_size > most) {
        return error_set(error, ERROR_BAD_INPUT,
                         "the file is too large: an upload has %ju KB at most",
                         (uintmax_t)most >> 10);
    }
    if (!check_room(request, request->upload_size, error)) {
        return false;
    }
    set_deadline(request);
    Buffer message = begin_answer("send", request->id);
    tab_send(request->tab, &message);
    if (request->upload_size == 0) {
        run(request);
    }
    return true;
}

// What arrives after a refusal was under way already, and is dropped.
void requests_take_upload(Tab *tab, const Buffer *bytes) {
    Request *request = tab->request;
    if (request == NULL || request->stage != REQUEST_UPLOADING) {
        return;
    }
    Error error;
    if (!(bytes->size <= request->upload_size - request->upload.size ||
          error_set(&error, ERROR_BAD_INPUT, "the upload is longer than its size")) ||
        !charge(request, bytes->size, &error)) {
        conclude(request, false, &error);
        return;
    }
    buffer_append(&request->upload, bytes->bytes, bytes->size);
    Buffer message = begin_answer("progress", request->id);
    json_integer(&message, "bytes", (int64_t)request->upload.size);
    tab_send(tab, &message);
    if (request->upload.size == request->upload_size || request->upload.failed) {
        run(request);
    }
}

bool request_add_download(Request *request, const char *name, const Buffer *contents) {
    Error error;
    if (request->tab == NULL) {
        return false;
    }
    if (!charge(request, contents->size, &error)) {
        note_failure(request, &error);
        return false;
    }
    json_open(&request->listing, NULL, '{');
    json_text(&request->listing, "name", name);
    json_integer(&request->listing, "size", (int64_t)contents->size);
    json_close(&request->listing, '}');
    buffer_append(&request->download, contents->bytes, contents->size);
    if (contents->failed || request->download.failed || request->listing.failed) {
        (void)error_no_memory(&error);
        note_failure(request, &error);
    }
    return request->refusal.size == 0;
}

void requests_send_download(Tab *tab) {
    Request *request = tab->request;
    if (request == NULL || request->stage != REQUEST_DOWNLOADING) {
        return;
    }
    const size_t left = request->download.size - request->sent_bytes;
    const size_t size = left < DOWNLOAD_PIECE_BYTES ? left : DOWNLOAD_PIECE_BYTES;
    Buffer piece = {0};
    buffer_append_byte(&piece, WEB_BINARY_DOWNLOAD);
    buffer_append(&piece, request->download.bytes + request->sent_bytes, size);
    link_send(tab->link, true, &piece);
    request->sent_bytes += size;
    if (size == left) {
        requests_abandon(tab);
    }
}

static bool request_is_ready(Tab *tab) {
    return tab->request != NULL && tab->request->stage == REQUEST_RUN &&
           !visit_waiting(&tab->visit);
}

static bool paste_is_ready(Tab *tab) {
    return tab->pasting && typing_backlog(&tab->visit) < FEW_KEYS;
}

bool requests_ready(Tab *tab) {
    return request_is_ready(tab) || paste_is_ready(tab);
}

void requests_return_pages(Tab *tab) {
    if (request_is_ready(tab) && tab->request->kind->borrows_pages) {
        visit_pop_to(&tab->visit, tab->request->page);
        visit_update(&tab->visit);
    }
}

static void answer(Request *request) {
    Tab *tab = request->tab;
    if (request->refusal.size > 0) {
        send_failure(tab, request->id, buffer_text(&request->refusal));
        return;
    }
    if (request->listing.size > 0) {
        json_open(&request->answer, "download", '[');
        buffer_append(&request->answer, request->listing.bytes, request->listing.size);
        json_close(&request->answer, ']');
    }
    tab_send(tab, &request->answer);
    if (request->download.size > 0) {
        request->stage = REQUEST_DOWNLOADING;
        set_deadline(request);
    }
}

void requests_advance(Tab *tab) {
    Request *request = tab->request;
    if (paste_is_ready(tab)) {
        Buffer message = begin_answer("done", tab->paste_id);
        tab_send(tab, &message);
        tab->pasting = false;
    }
    if (request_is_ready(tab)) {
        if (!request->muted) {
            answer(request);
        }
        if (request->stage == REQUEST_RUN) {
            requests_abandon(tab);
        }
    } else if (request != NULL && uv_now(tab->web->loop) >= request->deadline_ms &&
               (request->stage == REQUEST_UPLOADING || request->stage == REQUEST_DOWNLOADING)) {
        send_failure(tab, request->id, "Sorry, the transfer took too long.");
        requests_abandon(tab);
    }
}

static const RequestKind *find_kind(const char *name, Error *error) {
    static const RequestKind *const tables[] = {account_requests, machine_requests, file_requests,
                                                class_requests};
    for (size_t i = 0; i < ARRAY_LENGTH(tables); i++) {
        for (const RequestKind *kind = tables[i]; kind->name != NULL; kind++) {
            if (strcmp(kind->name, name) == 0) {
                return kind;
            }
        }
    }
    error_format(error, ERROR_BAD_INPUT, "there is no request '%s'", name);
    return NULL;
}

// It takes the fields, unless it fails.
static bool start(Tab *tab, const char *name, uint64_t id, WebRequest *fields, Error *error) {
    const RequestKind *kind = find_kind(name, error);
    if (kind == NULL) {
        return false;
    }
    if (tab->request != NULL || visit_waiting(&tab->visit)) {
        return error_set(error, ERROR_BAD_INPUT, "the last request is still under way");
    }
    Request *request = tab->request = malloc(sizeof *request);
    if (request == NULL) {
        return error_no_memory(error);
    }
    *request = (Request){tab,          &tab->visit, *fields, .answer = begin_answer("done", id),
                         .kind = kind, .id = id};
    *fields = (WebRequest){0};
    if (kind->uploads) {
        conclude(request, begin_upload(request, error), error);
    } else {
        run(request);
    }
    return true;
}

// Its other tabs that the same user has open end with it.
static void leave(Tab *tab) {
    const int64_t user = tab->visit.credential.user;
    for (Tab *other = tab->web->tabs; other != NULL && user != 0; other = other->next) {
        if (other->visit.credential.user == user && token_equal(&other->browser, &tab->browser)) {
            visit_end(&other->visit, "You have logged out.");
        }
    }
    if (user != 0) {
        passes_revoke(&tab->web->passes, &tab->browser);
    }
    tab_end(tab, "left", "Goodbye.");
}

static bool dispatch(Tab *tab, const char *name, WebRequest *fields, Error *error) {
    const bool typing = strcmp(name, "keys") == 0 || strcmp(name, "text") == 0;
    uint64_t id = 0;
    if (strcmp(name, "ping") == 0) {
        Buffer pong = tab_begin_message("pong");
        tab_send(tab, &pong);
        return true;
    }
    visit_hear(&tab->visit);
    if (strcmp(name, "leave") == 0) {
        leave(tab);
    } else if (typing && web_request_find(fields, "id") == NULL) {
        if (!typing_take(&tab->visit, fields, error)) {
            visit_fail(&tab->visit, error);
        }
    } else if (!web_request_number(fields, "id", HIGHEST_ID, &id, error)) {
        return false;
    } else if (!typing) {
        if (!start(tab, name, id, fields, error)) {
            send_error(tab, id, error);
        }
    } else if ((!tab->pasting ||
                error_set(error, ERROR_BAD_INPUT, "the last keys are still under way")) &&
               typing_take(&tab->visit, fields, error)) {
        tab->pasting = true;
        tab->paste_id = id;
        tab_wake(tab);
    } else {
        send_error(tab, id, error);
    }
    return true;
}

void requests_take(Tab *tab, const Buffer *message) {
    WebRequest fields;
    Error error;
    const char *name = web_request_parse(&fields, message->bytes, message->size, &error)
                           ? web_request_line(&fields, "do", &error)
                           : NULL;
    if (name == NULL || !dispatch(tab, name, &fields, &error)) {
        tab_refuse(tab, &error);
    }
    web_request_free(&fields);
}
