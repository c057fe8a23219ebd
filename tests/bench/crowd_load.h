// The load generator: thousands of telnet callers on one real server, all read from one thread.
// They keep no terminal, and look for text in the bytes.
#pragma once

#include "tests/support/caller.h"
#include "tests/support/served.h"

typedef struct {
    Caller *caller;
    const char *awaited; // NULL once it has come
    double asked_seconds;
    double answered_seconds;
} Member;

typedef struct {
    Served served;
    int poller;
    size_t count;
    size_t waiting; // members that await something
    Member *members;
} Crowd;

// Raises the open-file limit as far as allowed, and returns how many callers fit in it.
size_t crowd_most_callers(void);

Crowd crowd_begin(Served served, size_t capacity);

// Hangs up on the newest callers, until this many are left.
void crowd_shrink(Crowd *crowd, size_t count);

// Both hang up on all and free the crowd. The second also stops the server.
void crowd_leave(Crowd *crowd);
void crowd_end(Crowd *crowd);

// These two do not wait for the text. What the member had received before is forgotten.
Member *crowd_dial(Crowd *crowd, const char *awaited);
void crowd_ask(Crowd *crowd, Member *member, const char *keys, const char *awaited);

// Reads until no more than this many members await something. Fails if that takes too long.
void crowd_settle(Crowd *crowd, size_t most_waiting);

// Reads whatever comes in this time.
void crowd_listen(Crowd *crowd, double seconds);

// From the call or the keys to the awaited text.
double member_delay_ms(const Member *member);

// What the server's process has used: processor time, and resident memory with its page tables.
double crowd_server_seconds(const Crowd *crowd);
double crowd_server_kb(const Crowd *crowd);

// The number after a label, such as "Threads:", in the status of the server's process.
double served_status(Served served, const char *label);
