// A caller on a real loopback socket, with libvterm for its terminal. It reads only when asked to.
#pragma once

#include "protocol/buffer.h"
#include "protocol/telnet.h"

#include <vterm.h>

#define MENU "\x1C" // the key that opens it

typedef enum {
    CALLER_TELNET, // answers the negotiation, and escapes what it types
    CALLER_RAW,    // never answers, and sends bytes as they are
    CALLER_BYTES,  // as raw, for a line with no telnet and no ANSI on it
    CALLER_NATIVE, // as telnet, with no ANSI terminal
} CallerKind;

typedef struct {
    CallerKind kind;
    int socket;
    Telnet *telnet;
    VTerm *terminal;
    Buffer received;   // all of it, without telnet's commands
    Buffer scrollback; // the lines that have left the top of the terminal
    Buffer screen;
    bool closed; // by the other side
} Caller;

Caller *caller_dial(int port, CallerKind kind);
Caller *caller_dial_from(const char *source, int port, CallerKind kind); // such as "127.0.0.2"
void caller_hang_up(Caller *caller);

// Waits for room if need be, reading meanwhile.
void caller_send(Caller *caller, const void *bytes, size_t size);
void caller_type(Caller *caller, const char *text);

// Takes what arrives within this time, once.
void caller_read(Caller *caller, int timeout_ms);

// The terminal's rows, each with '\n' and no trailing blanks. It lasts until the next call.
const char *caller_screen(Caller *caller);

// Each reads until the screen holds the text, the bytes have been received, or the other side has
// closed; and fails if that does not happen in time.
const char *caller_wait(Caller *caller, const char *text);
void caller_wait_received(Caller *caller, const void *bytes, size_t size);
void caller_wait_closed(Caller *caller);

// Hangs up once the screen holds the text. Returns that screen, as text_of.
const char *caller_hang_up_at(Caller *caller, const char *text);

// Sends the bytes, and returns all that comes back until the other side closes, as text_of.
const char *http_exchange(int port, const char *request);
