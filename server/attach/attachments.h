// What joins machines to the host: --printer, --serial, --printer-port and --write-through.
// Attachments belong to a kind of machine, and a Hookup joins one machine to them.
//
// Any number of machines share the printer. server/lines/outlet.h says who gets a line. With image
// files to write, there is one machine at a time.
//
// Calls are for the loop's thread unless they say otherwise. The loop must run now and then for the
// lines to move, and after attachments_close or a failed open to free it.
#pragma once

#include "machine/machine.h"
#include "server/channel.h"
#include "server/lines/cable.h"

typedef struct Attachments Attachments;
typedef struct Hookup Hookup;

// The options must outlive the attachments.
Attachments *attachments_open(Switchboard *switchboard, const MachineOptions *options,
                              Error *error);

// After the last hookup. Waits for the files to be written, and fails if one could not be. Takes
// NULL too.
bool attachments_close(Attachments *attachments, Error *error);

// Logs where the lines can be reached.
void attachments_announce(const Attachments *attachments);

// For a machine that has not run yet.
Hookup *hookup_create(Attachments *attachments, Machine *machine, Error *error);

// To another machine, while neither runs. Not with image files to write.
void hookup_move(Hookup *hookup, Machine *machine);

// Before the machine, or a medium that it began with, is destroyed. Takes NULL too.
void hookup_destroy(Hookup *hookup);

// For the thread that runs the machine, after each 50 emulated milliseconds at most. Never blocks.
void hookup_serve(Hookup *hookup);

// For the same thread: whether bytes have moved on a line lately, so that more may soon.
bool hookup_is_active(const Hookup *hookup);
bool hookup_awaits_party(const Hookup *hookup); // as cable_awaits_party

// As cable_set_waker, for each line.
void hookup_set_waker(Hookup *hookup, void (*wake)(void *context), void *context);

// From now on the machine always has a printer, unless a cable is in that socket. What it prints
// is kept until the printout is full, and any thread may read and empty that.
enum { PRINTOUT_BYTES = 256 << 10 };
void hookup_keep_printout(Hookup *hookup);
Channel *hookup_printout(Hookup *hookup);

// NULL unless this machine has that line.
Cable *hookup_cable(const Hookup *hookup, MachineLine line);

// Puts an image file, "blank" or "none" in a drive, and discards what was there once it is saved.
// It waits for files, so it is for scripts. The name is borrowed.
bool hookup_insert(Hookup *hookup, MediaSlot slot, const char *name, Error *error);
