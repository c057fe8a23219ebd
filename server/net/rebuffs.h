// Turns callers away at a bounded cost in descriptors and in lines of the log, however many they
// are. For the loop's thread.
#pragma once

#include "server/net/listener.h"
#include "server/net/origin.h"
#include "server/net/refusal.h"

enum { REBUFFS_LINGERING = 16, REBUFFS_LINES_PER_MINUTE = 30 };

// Zeroed, it is ready.
typedef struct {
    uint64_t totals[REFUSAL_COUNT];

    // Closing a socket with input unread resets it, and the caller might lose the reason.
    struct {
        int descriptor;
        uint64_t until_ms;
    } lingering[REBUFFS_LINGERING];
    size_t oldest;
    size_t lingering_count;

    struct {
        Origin origin;
        RefusalKind kind;
    } logged[REBUFFS_LINES_PER_MINUTE];
    size_t logged_count;
    uint64_t unlogged;
    uint64_t minute_ends_ms;
} Rebuffs;

// Takes the socket, and sends it the words. The log gets `detail`, or the reason if that is NULL.
void rebuffs_add(Rebuffs *rebuffs, const Arrival *arrival, RefusalKind kind, const Buffer *words,
                 const char *detail);

// Only counts and logs it, and leaves the socket alone.
void rebuffs_note(Rebuffs *rebuffs, const Arrival *arrival, RefusalKind kind, const char *detail);

// About once a second, and with UINT64_MAX at the end. Returns whether it needs more of these.
bool rebuffs_tick(Rebuffs *rebuffs, uint64_t now_ms);
