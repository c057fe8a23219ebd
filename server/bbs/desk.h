// What the BBS's nodes cannot do for themselves: passwords, with the server's hashing, delays and
// lockouts, and the check of the message base. Users of the BBS have no account on the server.
// For the loop's thread.
#pragma once

#include "server/accounts/failures.h"
#include "server/bbs/shared_disk.h"
#include "server/services.h"

typedef struct {
    const Services *services;
    SharedDisk *disk;
    Failures sign_ups; // by address
} BbsDesk;

void desk_init(BbsDesk *desk, const Services *services, SharedDisk *disk);
void desk_free(BbsDesk *desk);

// Its owner embeds it, fills in the first four, and keeps it until on_answered.
typedef struct {
    BbsRequest request; // its password is wiped
    Origin origin;
    void (*on_answered)(void *context); // perhaps from inside desk_ask
    void *context;

    BbsAnswer answer;
    HashJob hashing;
    DiskEdit checking;
} Inquiry;

void desk_ask(BbsDesk *desk, Inquiry *inquiry);

// Lifts the lockout of a user of the BBS.
void desk_unlock(const BbsDesk *desk, const char *name);
