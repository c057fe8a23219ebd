// A Hayes modem, with no I/O and no clock of its own. Its owner passes it the guest's bytes, the
// guest's time and what happens on the telephone line, and carries the data of a call itself.
// docs/serial.md lists the commands.
//
// Software that never raises DTR is taken to have a three-wire cable, on which the modem still
// answers. Missing: the tones and the training, so a call connects at once, at the guest's rate.
#pragma once

#include "protocol/byte_queue.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    HAYES_LONGEST_COMMAND = 80, // after the AT
    HAYES_LONGEST_NUMBER = 32,
    HAYES_REGISTERS = 40,
    // After a call the next caller is not rung through until the carrier has been down for a rest
    // and the guest has fallen quiet. One that shows that it knows of the end, by a command or by
    // dropping DTR, need not fall quiet after the longest rest.
    HAYES_REST_MS = 1000,
    HAYES_QUIET_MS = 500,
    HAYES_LONGEST_REST_MS = 10000,
};

enum {
    HAYES_S_RINGS_TO_ANSWER = 0,
    HAYES_S_RINGS = 1,
    HAYES_S_ESCAPE = 2,
    HAYES_S_RETURN = 3,
    HAYES_S_LINE_FEED = 4,
    HAYES_S_BACKSPACE = 5,
    HAYES_S_DIAL_SECONDS = 7,
    HAYES_S_GUARD_TIME = 12, // in fiftieths of a second
};

// The values are the codes that V0 gives.
typedef enum {
    HAYES_OK = 0,
    HAYES_CONNECT = 1,
    HAYES_RING = 2,
    HAYES_NO_CARRIER = 3,
    HAYES_ERROR = 4,
    HAYES_BUSY = 7,
    HAYES_NO_ANSWER = 8,
} HayesResult;

typedef enum {
    HAYES_ON_HOOK,
    HAYES_OFF_HOOK, // by H1, with no call
    HAYES_DIALLING, // the owner calls `number`, and reports with hayes_dialled
    HAYES_ONLINE,
    HAYES_ESCAPED, // the call is up, and the guest gives commands
} HayesMode;

// Stored in snapshots as these bytes. Any values are safe.
typedef struct {
    uint8_t registers[HAYES_REGISTERS];
    uint8_t echo;         // E
    uint8_t quiet;        // Q
    uint8_t words;        // V
    uint8_t result_set;   // X
    uint8_t true_carrier; // &C
    uint8_t dtr_action;   // &D
    uint8_t true_dsr;     // &S
} HayesProfile;

typedef enum { HAYES_BEFORE_A, HAYES_BEFORE_T, HAYES_IN_COMMAND } HayesTyping;

typedef struct {
    HayesProfile active;
    HayesProfile stored; // by &W, for Z
    HayesMode mode;
    ByteQueue replies; // for the guest, ahead of any data; what does not fit is lost
    char number[HAYES_LONGEST_NUMBER + 1];
    uint32_t calls_ended; // counts those too that never connected
    uint32_t baud;        // the owner keeps it up to date, for CONNECT
    bool needs_dtr;       // the owner sets it for a guest that is known to raise DTR
    bool stale_input;     // the owner clears it, and drops what the guest has not read

    HayesTyping typing;
    char command[HAYES_LONGEST_COMMAND + 1];
    size_t command_length; // may be one more than fits
    uint8_t chosen_register;
    uint8_t escapes;
    bool dtr;
    bool dtr_seen;
    bool caller_waiting;
    bool ringing;
    bool deaf;     // to the rest of what the guest was sending when the party left
    bool had_call; // since the last ring
    bool unaware;  // for all that the guest has shown, that call is still up
    uint32_t quiet_ms;
    uint32_t rest_ms;
    uint32_t ring_ms;
} Hayes;

// The commands, with no AT, make the stored profile. False if one is wrong or is not a setting.
bool hayes_init(Hayes *modem, const char *commands);

// The guest's side. True for a byte that is to go to the other party.
bool hayes_from_guest(Hayes *modem, uint8_t byte);
void hayes_set_dtr(Hayes *modem, bool on);
void hayes_advance(Hayes *modem, uint32_t ms);
bool hayes_dcd(const Hayes *modem);
bool hayes_dsr(const Hayes *modem);
bool hayes_ri(const Hayes *modem);

// The telephone's side. A free modem takes a caller; a ready one would also ring at once.
bool hayes_is_free(const Hayes *modem);
bool hayes_is_ready(const Hayes *modem);
bool hayes_is_connected(const Hayes *modem);
void hayes_caller_arrives(Hayes *modem);
void hayes_dialled(Hayes *modem, HayesResult result);

// The other party has gone, whether the call was up or ringing.
void hayes_party_left(Hayes *modem);
