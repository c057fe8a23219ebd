// Files, images and printing, to and from the machine that the visit is at. A name is only ever a
// label or a guest's file name, never a path on the host.
#include "server/web/request.h"

#include "protocol/json_writer.h"
#include "server/registry/files.h"

#include <string.h>

static Target target_of(const Request *request) {
    const Visit *visit = request->visit;
    return visit->leasing ? registry_target(visit->setup.services->registry, visit->machine)
                          : (Target){.throwaway = visit->seat.hosted};
}

static const char *upload_name(const Request *request) {
    return web_request_find(&request->fields, "name");
}

static bool put(Request *request, Error *error) {
    MediaSlot drive;
    return request_drive(request, false, &drive, error) &&
           request_await(request, registry_put(target_of(request), drive, upload_name(request),
                                               &request->upload, request_resume, request, error));
}

static bool insert(Request *request, Insertion insertion, Error *error) {
    return request_drive(request, true, &insertion.drive, error) &&
           request_await(request, registry_insert_medium(target_of(request), &insertion,
                                                         request_resume, request, error));
}

static bool put_medium(Request *request, Error *error) {
    return insert(
        request,
        (Insertion){.path = upload_name(request),
                    .contents = &request->upload,
                    .upload_limit = request->tab->web->services->config->storage_per_user},
        error);
}

static bool discard(Request *request, Error *error) {
    return insert(request, (Insertion){.path = MEDIUM_NONE, .discard = true}, error);
}

static bool put_cartridge(Request *request, Error *error) {
    const char *name = request->kind->uploads ? upload_name(request) : "";
    return request_await(request,
                         registry_insert_cartridge(target_of(request), name, &request->upload,
                                                   request_resume, request, error));
}

static void on_listed(void *context, const GuestFile *files, size_t count, const Error *failure) {
    Buffer *json = &((Request *)context)->answer;
    json_open(json, "files", '[');
    for (size_t i = 0; i < count; i++) {
        json_open(json, NULL, '{');
        json_text(json, "name", files[i].name);
        json_integer(json, "size", (int64_t)files[i].contents.size);
        json_close(json, '}');
    }
    json_close(json, ']');
    request_resume(context, failure);
}

static bool read_all(Request *request, FilesRead *on_read, Error *error) {
    MediaSlot drive;
    return request_drive(request, false, &drive, error) &&
           request_await(request,
                         registry_get_all(target_of(request), drive, on_read, request, error));
}

static bool list_files(Request *request, Error *error) {
    return read_all(request, on_listed, error);
}

static void on_read(void *context, const GuestFile *files, size_t count, const Error *failure) {
    for (size_t i = 0; i < count; i++) {
        request_add_download(context, files[i].name, &files[i].contents);
    }
    request_resume(context, failure);
}

// A listed name need not be one that the guest knows, so it is looked for in the same list.
static void on_files_read(void *context, const GuestFile *files, size_t count,
                          const Error *failure) {
    const char *wanted = web_request_find(&((Request *)context)->fields, "file");
    const bool all = strcmp(wanted, "*") == 0;
    size_t first = 0;
    while (!all && first < count && strcmp(files[first].name, wanted) != 0) {
        first++;
    }
    Error missing;
    if (first < count) {
        on_read(context, files + first, all ? count : 1, NULL);
        return;
    }
    error_format(&missing, ERROR_BAD_INPUT, "no file matches '%s'", wanted);
    request_resume(context, failure != NULL ? failure : &missing);
}

static bool get(Request *request, Error *error) {
    return web_request_line(&request->fields, "file", error) != NULL &&
           read_all(request, on_files_read, error);
}

static bool get_medium(Request *request, Error *error) {
    MediaSlot drive;
    return request_drive(request, true, &drive, error) &&
           request_await(request,
                         registry_export(target_of(request), drive, "", on_read, request, error));
}

static bool get_screenshot(Request *request, Error *error) {
    return request_await(request, registry_screenshot(target_of(request), on_read, request, error));
}

static bool get_printout(Request *request, Error *error) {
    (void)error;
    Channel *printout = hosted_printout(request->visit->seat.hosted);
    Buffer bytes = channel_copy(printout);
    if (request_add_download(request, "printout.txt", &bytes) &&
        web_request_flag(&request->fields, "clear")) {
        channel_consume(printout, bytes.size);
    }
    buffer_free(&bytes);
    return true;
}

const RequestKind file_requests[] = {
    {"put", FOR_TYPIST, .run = put, .uploads = true},
    {"put-medium", FOR_TYPIST, .run = put_medium, .uploads = true},
    {"put-cartridge", FOR_TYPIST, .run = put_cartridge, .uploads = true},
    {"own-cartridge", FOR_TYPIST, .run = put_cartridge},
    {"discard", FOR_TYPIST, .run = discard},
    {"files", FOR_TYPIST, .run = list_files},
    {"get", FOR_TYPIST, .run = get},
    {"get-medium", FOR_TYPIST, .run = get_medium},
    {"get-printout", FOR_TYPIST, .run = get_printout},
    {"get-screenshot", FOR_WATCHER, .run = get_screenshot},
    {0},
};
