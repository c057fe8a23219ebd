// What is at the far end of a serial line, as a user writes it: "127.0.0.1:7000",
// "connect=host:23,7e1", "modem=0.0.0.0:2300,telnet". docs/serial.md has the whole syntax.
#pragma once

#include "protocol/error.h"
#include "protocol/hayes.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    LINE_SPEC_TEXT_SIZE = 256,
    LINE_SPEC_MAX_NUMBERS = 8,
    LINE_SLOWEST_BAUD = 45,
    LINE_FASTEST_BAUD = 9600,
};

typedef struct {
    char number[HAYES_LONGEST_NUMBER + 1];
    char address[LINE_SPEC_TEXT_SIZE];
    bool telnet;
} PhoneEntry;

// FRAMING_EITHER offers telnet, and is raw for a peer that does not negotiate.
typedef enum { FRAMING_RAW, FRAMING_TELNET, FRAMING_EITHER } Framing;

typedef enum { FAR_LISTEN, FAR_CONNECT, FAR_PTY, FAR_NULL_MODEM, FAR_MODEM } FarEndKind;

typedef struct {
    FarEndKind kind;
    char target[LINE_SPEC_TEXT_SIZE]; // an address, a link's path or a cable's name; may be empty
    bool bare;                        // nothing but HOST:PORT
    Framing framing;
    bool handshake;
    bool guest_parity; // 7E1 on that side, and plain seven bits between the two
    bool peer_parity;
    uint16_t baud_to_guest; // 0 if not given
    uint16_t baud_from_guest;

    // For a modem.
    char group[LINE_SPEC_TEXT_SIZE];
    char init[HAYES_LONGEST_COMMAND + 1];
    PhoneEntry numbers[LINE_SPEC_MAX_NUMBERS];
    size_t number_count;
} LineSpec;

// "raw", "telnet" or "telnet-or-raw".
bool framing_parse(const char *text, Framing *framing);

bool line_spec_parse(const char *text, LineSpec *spec, Error *error);

// A number is digits, * and #, which dashes and spaces may divide. The place is HOST:PORT, with or
// without ",telnet".
bool phone_entry_parse(const char *number, const char *place, PhoneEntry *entry, Error *error);

// NULL if none has this number.
const PhoneEntry *phone_entry_find(const PhoneEntry *entries, size_t count, const char *number);
