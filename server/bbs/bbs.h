// The bulletin board: some nodes in one hunt group, with one shared disk. docs/bbs.md has the whole
// picture. For the loop's thread.
#pragma once

#include "server/bbs/node.h"

// Sets services->bbs if the config asks for one, and runs the loop until the message base is read.
bool bbs_open(Services *services, Error *error);

// Also after a failure to open. Ends the calls, and runs the loop until the nodes and their writes
// are done. It returns what bbs_free is to get once the state folder's services have closed.
Bbs *bbs_close(Services *services);
void bbs_free(Bbs *bbs);

NodeRack *bbs_rack(Bbs *bbs);

// A caller from the lobby. Its owner embeds it, and fills in all but the party's callback.
typedef struct {
    Party party;
    CallerTerminal terminal;
    void (*on_progress)(void *context);
    void *context;
} BbsVisitor;

// False if all lines are busy.
bool bbs_ring(Bbs *bbs, BbsVisitor *visitor);
