// What the BBS's nodes are made from: a P2000C with a modem, a hard disk of its own for uploads,
// and a write-protected floppy on which CP/M starts BBS.COM.
#pragma once

#include "machine/shared_unit.h"
#include "server/host/hosted.h"

#define BBS_GROUP "bbs"

typedef struct {
    Blueprint *blueprint;
    Attachments *attachments;
    MediumImage *floppy;
} NodeKind;

// `program` is a path, or NULL for the built-in one. It is to be closed even after a failure, which
// is harmless for one that is zeroed.
bool node_kind_open(NodeKind *kind, Switchboard *switchboard, const char *program, Error *error);
void node_kind_close(NodeKind *kind);

// Fills in all of the setup but its callback. The shelf and the unit must outlast their use.
bool node_kind_build(const NodeKind *kind, const SharedUnit *unit, Shelf *shelf, HostedSetup *setup,
                     Error *error);

// For a setup that hosted_adopt did not take.
void node_kind_discard(Shelf *shelf, const HostedSetup *setup);
