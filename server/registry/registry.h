// The named machines, which last. One runs while anybody holds a lease on it, and for a while after
// that; then it is suspended into the store. docs/state.md has the guarantees.
//
// Calls are for the loop's thread, and borrow nothing unless they say so. One that returns true
// calls back exactly once, from the loop and never from inside the call; it cannot be cancelled, so
// its context must last. The registry checks no permissions.
#pragma once

#include "server/host/hosted.h"
#include "server/store/store.h"

enum { REGISTRY_NAME_SIZE = 101 };

typedef struct Registry Registry;

typedef struct {
    double suspend_after_seconds;    // without a lease
    _Atomic int64_t bytes_per_owner; // 0 for no limit; machines without an owner have none
    Switchboard *switchboard;
} RegistrySettings;

// Resumes the machines that keep running. It borrows the store and the pool.
Registry *registry_open(Store *store, Pool *pool, const RegistrySettings *settings, Error *error);

// Ends all leases and suspends every machine, running the loop meanwhile. False if one could not be
// saved. From then on no machine starts. It is freed after store_close. Both take NULL too.
bool registry_close(Registry *registry, Error *error);
void registry_free(Registry *registry);

// Takes the first two settings from the config.
void registry_set_limits(Registry *registry, const Config *config);

// Resumes any machine that should keep running, and does not.
void registry_start_kept(Registry *registry);

typedef struct {
    size_t running;
    size_t refusing; // their guests' writes
} RegistryCensus;

RegistryCensus registry_census(const Registry *registry);

// Ends a machine's leases and suspends it, once its owner has been marked as moving. Ask again
// until it is no longer under way.
typedef enum { EVICTION_DONE, EVICTION_UNDER_WAY, EVICTION_FAILED } Eviction;
Eviction registry_evict(Registry *registry, const char *name, Error *error);

// A machine's name or a snapshot's label: up to 100 bytes of printable UTF-8 without slashes, not
// starting with a dash, dot or space. The case of ASCII letters makes no difference. `what` is for
// the message: "a machine's name".
bool registry_check_name(const char *name, const char *what, Error *error);

// Its holder embeds it, fills in the first three and zeroes the rest.
typedef struct Lease {
    // After a failure, the lease has ended.
    void (*on_ready)(void *context, Hosted *hosted, const Error *failure);
    // After on_ready: the machine was removed, or the server stops. The lease has ended; end every
    // watch and hold on the machine before returning.
    void (*on_lost)(void *context, const Error *cause);
    void *context;

    struct Named *named;
    struct Lease *next;
    bool ready;
} Lease;

// Resumes or boots the machine if need be. All leases on it get the same Hosted, which stays the
// same across a restore. Never give it to hosted_stop.
bool registry_acquire(Registry *registry, const char *name, Lease *lease, Error *error);

// At any time, after its watches have ended; no callback follows. Harmless if the lease has ended.
void registry_release(Lease *lease);

// Whose drives are meant: a named machine's, or else those of one from hosted_start.
typedef struct {
    Registry *registry;
    const char *name;
    Hosted *throwaway;
} Target;

static inline Target registry_target(Registry *registry, const char *name) {
    return (Target){registry, name, NULL};
}

// NULL unless it is running. To keep it beyond this turn of the loop, take a lease.
Hosted *registry_running(const Registry *registry, const char *name);

typedef struct {
    const char *name;
    int64_t owner;                  // an id in `users`, or 0
    unsigned most_machines;         // that the owner may have, with this one; 0 for no limit
    const Blueprint *blueprint;     // with its speed
    const char *const *media_names; // as MachineOptions.media; NULL for the blueprint's own
    const char *serial;             // as the machine options; these three may be NULL
    const char *printer_port;
    const char *printer;
    bool keep_running; // never suspended while the server runs, as with a serial line
} NewMachine;

// The machine boots at its first lease. All but its name is borrowed until the callback.
bool registry_create(Registry *registry, const NewMachine *machine, Completion *on_done,
                     void *context, Error *error);

// The same from inside a store job, so that users and their machines are made all or none.
bool registry_insert(Database *database, const NewMachine *machine, Error *error);

// With its media and snapshots. A user can be deleted only after their machines.
bool registry_remove(Registry *registry, const char *name, Completion *on_done, void *context,
                     Error *error);

// Calls back once all that guests have written so far is on disk.
bool registry_flush(Registry *registry, Completion *on_done, void *context, Error *error);

typedef enum { MACHINE_OFF, MACHINE_SUSPENDED, MACHINE_RUNNING } MachineState;

typedef struct {
    char name[REGISTRY_NAME_SIZE];
    int64_t owner;
    char owner_name[REGISTRY_NAME_SIZE];
    MachineModel model;
    MachineState state;
    size_t viewers;
    int64_t stored_bytes; // what it has written, and its snapshots
} MachineEntry;

// By name. The entries last only for the call.
typedef void MachinesListed(void *context, const MachineEntry *entries, size_t count,
                            const Error *failure);

// Owner 0 lists all.
bool registry_list(Registry *registry, int64_t owner, MachinesListed *on_listed, void *context,
                   Error *error);

// As --model takes it.
const char *registry_model_name(MachineModel model);
