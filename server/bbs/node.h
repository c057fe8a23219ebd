// One line of the BBS: a hosted P2000C, and the controller between it and the shared disk, which
// also makes up the blocks of machine/firmware/bbs/windows.h.
//
// Calls are for the loop's thread.
#pragma once

#include "server/bbs/desk.h"
#include "server/bbs/node_kind.h"
#include "server/bbs/setup_files.h"

#include <stdatomic.h>

// What the lobby knows of a visitor's terminal. Zeroed for any other caller.
typedef struct {
    uint8_t columns;
    bool no_transfers;
} CallerTerminal;

typedef struct Node Node;

// What the nodes share.
typedef struct {
    BbsDesk desk;
    SetupFiles *files;
    uv_async_t attention; // its callback must call node_attend for each
    Node *nodes;
    unsigned count;
    CallerTerminal (*terminal_of)(const Party *party);
} NodeRack;

struct Node {
    NodeRack *rack;
    unsigned line; // from 0
    SharedUnit unit;
    Hosted *hosted; // NULL unless it runs
    Cable *cable;
    AddressText caller; // empty between calls
    Origin origin;      // of the last caller
    char logged_name[BBS_NAME_SIZE];
    atomic_uint silent_rounds;

    uv_mutex_t lock; // guards the rest
    BbsPresence presence;
    CallerTerminal terminal;
    uint8_t notice_number;
    char notice[BBS_NOTICE_SIZE];
    enum { INQUIRY_NONE, INQUIRY_MADE, INQUIRY_AT_DESK, INQUIRY_ANSWERED } stage;
    Inquiry inquiry; // the loop's while it is at the desk
};

// Every node of a rack is made before any starts.
void node_init(Node *node, NodeRack *rack, unsigned line);
bool node_start(Node *node, const NodeKind *kind, Error *error);

// `hosted` becomes NULL once the loop has run. It is freed when the desk has answered too.
void node_stop(Node *node);
void node_free(Node *node);

void node_attend(Node *node);

// The caller sees it before their next prompt.
void node_tell(Node *node, const char *text);

// Restarts a node that has not used its controller for this many calls.
enum { NODE_SILENT_ROUNDS = 4 };
void node_watch_over(Node *node);

// Its texts are ended and printable.
BbsPresence node_presence(Node *node);
