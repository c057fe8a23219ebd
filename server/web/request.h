// One request of a browser's, as the functions that carry them out see it. docs/web-protocol.md
// lists them all.
#pragma once

#include "protocol/web_request.h"
#include "server/web/tab.h"

typedef struct Request Request;

// Who may ask. It is checked before an upload, and again after it.
typedef enum {
    FOR_LOBBY,
    FOR_PASSWORD, // one who has given theirs, if only a first one
    FOR_STUDENT,  // a user, even while the teacher holds their keys back
    FOR_USER,
    FOR_WATCHER, // these three are at a machine
    FOR_TYPIST,
    FOR_OWNER,
    FOR_TEACHER,
    FOR_CLASS, // a teacher who has one open
} Asker;

typedef struct {
    const char *name; // NULL after the last of a table
    Asker asker;
    bool uploads;
    bool borrows_pages; // which a terminal would stay on after a failure
    // After true, the answer waits for the visit's own steps, and for request_await's.
    bool (*run)(Request *request, Error *error);
} RequestKind;

extern const RequestKind account_requests[];
extern const RequestKind machine_requests[];
extern const RequestKind file_requests[];
extern const RequestKind class_requests[];

struct Request {
    // In a callback, both are NULL if the visit has ended meanwhile.
    Tab *tab;
    Visit *visit;

    WebRequest fields;
    Buffer upload;
    Buffer answer; // an open JSON object, for the results

    // The rest is for requests.c.
    const RequestKind *kind;
    uint64_t id;
    enum { REQUEST_UPLOADING, REQUEST_AWAITED, REQUEST_RUN, REQUEST_DOWNLOADING } stage;
    Web *throwaway_web; // that counts it as work on a throwaway machine
    bool muted;         // its socket is gone
    Buffer refusal;
    const Page *page; // that was on top before
    uint64_t upload_size;
    Buffer listing; // of the download's files
    Buffer download;
    size_t sent_bytes;
    uint64_t charged_bytes;
    uint64_t deadline_ms;
};

// For work that calls back: `return request_await(request, start(..., request_resume, request))`.
bool request_await(Request *request, bool started);
void request_resume(void *context, const Error *failure);

// Adds a file to what follows the answer. The first failure becomes the answer.
bool request_add_download(Request *request, const char *name, const Buffer *contents);

bool request_check_asker(const Request *request, Error *error);

// Readers of fields that several requests have. With no `drive`, it is DEFAULT_DRIVE unless one
// is needed.
const MachineKind *request_kind(const Request *request, Error *error);
bool request_drive(const Request *request, bool needed, MediaSlot *drive, Error *error);
