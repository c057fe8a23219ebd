// A machine that runs on the pool at its own speed, whether or not anyone watches. It knows nothing
// of callers: any number of viewers may watch it, and anyone who holds it may type.
//
// Calls are for the loop's thread. They leave word for the machine's next turn, and wake it.
#pragma once

#include "server/host/audience.h"
#include "server/host/catalog.h"
#include "server/host/hold.h"
#include "server/host/pool.h"
#include "server/host/shelf.h"

typedef struct Hosted Hosted;

// A fresh machine of one of the catalog's kinds, with a first watch that misses none of its output.
Hosted *hosted_start(Pool *pool, const Catalog *catalog, const MachineKind *kind, Watch *watch,
                     Error *error);

typedef struct {
    Machine *machine;
    const Shelf *shelf;
    Hookup *hookup;
    double speed;
    void (*on_stopped)(void *context); // the machine is gone; may be NULL
    void *context;
} HostedSetup;

// Runs a machine that is made already. It takes all three, unless it fails.
Hosted *hosted_adopt(Pool *pool, const HostedSetup *setup, Error *error);

// After its last watch has ended, and with no hold waiting. The loop frees it soon.
void hosted_stop(Hosted *hosted);

// It then takes one more hosted_stop to stop it, and only the last needs the above.
Hosted *hosted_retain(Hosted *hosted);

uv_loop_t *hosted_loop(const Hosted *hosted);

// NULL unless it is from hosted_start.
const MachineKind *hosted_kind(const Hosted *hosted);

// As hookup_printout.
Channel *hosted_printout(Hosted *hosted);

void hosted_watch(Hosted *hosted, Watch *watch);
void hosted_unwatch(Hosted *hosted, Watch *watch);
void hosted_hide(Hosted *hosted, Watch *watch, bool hidden);
Mailbox *hosted_mailbox(Hosted *hosted);

// Gives a turn at once, for a viewer whose settings have changed.
void hosted_wake(Hosted *hosted);

// Keys wait for the guest however long it takes, so whoever types must bound how many are waiting.
// False when out of memory.
bool hosted_type(Hosted *hosted, Key key);
bool hosted_type_keys(Hosted *hosted, const Buffer *keys);                  // an array of Key
bool hosted_type_codes(Hosted *hosted, const uint8_t *codes, size_t count); // each as KEY_RAW
size_t hosted_keys_waiting(Hosted *hosted);

// Those that the machine has not been handed yet.
void hosted_drop_keys(Hosted *hosted);

// Also drops the keys that are waiting.
void hosted_reset(Hosted *hosted);

MachineModel hosted_model(const Hosted *hosted);

double hosted_speed(const Hosted *hosted);
void hosted_set_speed(Hosted *hosted, double speed);

// Changes to the shelf reach the machine at hosted_load_drives.
Shelf *hosted_shelf(Hosted *hosted);
void hosted_load_drives(Hosted *hosted);

// No time passes for a frozen machine, and keys wait. Viewers and holds are still served.
void hosted_set_frozen(Hosted *hosted, bool frozen);

size_t hosted_viewer_count(const Hosted *hosted);

// Whether its media, its drives or its speed have changed since the last call.
bool hosted_take_change(Hosted *hosted);

// The holder finds all earlier orders carried out. A hold is cancelled before on_held, or let go of
// after it.
void hosted_hold(Hosted *hosted, Hold *hold);
void hosted_cancel_hold(Hosted *hosted, Hold *hold);
void hosted_let_go(Hosted *hosted);

// For the holder: carries out the orders given since the hold began.
void hosted_obey(Hosted *hosted);

// For the holder: destroys the machine and its media, and takes these instead. Viewers stay.
void hosted_replace(Hosted *hosted, Machine *machine, const Shelf *shelf);
