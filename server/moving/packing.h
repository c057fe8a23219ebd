// Between a user's rows in the state file and a parcel (protocol/parcel.h). For store jobs.
#pragma once

#include "protocol/buffer.h"
#include "server/store/database.h"

// The same rows always give the same bytes. Fails past `limit` of them.
bool pack_user(Database *database, int64_t user, size_t limit, Buffer *parcel, Error *error);

// Serial lines and printers name ports and files of a host, so the operator must choose.
typedef enum { ATTACHMENTS_REFUSE, ATTACHMENTS_KEEP, ATTACHMENTS_DROP } AttachmentChoice;

typedef struct {
    const char *name; // in place of the user's own, or NULL
    AttachmentChoice attachments;
    Buffer *report; // gets a line for the user, and for each machine that is renamed
} Unpacking;

// The parcel is untrusted. Every machine must be able to go on where it was. Returns the user's id,
// or 0.
int64_t unpack_user(Database *database, const Buffer *parcel, const Unpacking *how, Error *error);
