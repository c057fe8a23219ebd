// The kinds of machine that callers can have, and the disks that anyone may put in a drive.
#pragma once

#include "machine/blueprint.h"
#include "machine/media/medium.h"
#include "server/attach/attachments.h"
#include "server/config/config.h"

typedef struct {
    const char *title; // for the lobby, with the line below it
    const char *detail;
    Blueprint *blueprint;
    Attachments *attachments;
    MediumImage *blank_disk; // of the sort that this model takes
} MachineKind;

// Fills in all but the words. It is to be closed even after a failure; see attachments_close.
bool machine_kind_open(MachineKind *kind, Switchboard *switchboard, const MachineOptions *options,
                       Error *error);
bool machine_kind_close(MachineKind *kind, Error *error);

typedef struct {
    MachineKind kinds[CONFIG_MAX_KINDS];
    size_t kind_count;
    bool has_lobby; // otherwise there is one kind, and callers go straight to it
    MediumImage *system_disk;
    Switchboard *switchboard;
} Catalog;

// The one kind that the options describe; or for NULL the config's kinds, or else the built-in
// ones. Their strings must outlive the catalog. So must the switchboard, whose loop must run
// even after a failure.
Catalog *catalog_open(Switchboard *switchboard, const MachineOptions *options, const Config *config,
                      Error *error);

// After its last machine has gone. As attachments_close.
bool catalog_close(Catalog *catalog, Error *error);
