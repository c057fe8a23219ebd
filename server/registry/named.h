// A named machine while it is in memory, and the registry of them. Private to server/registry/.
//
// A machine has one step under way at most: loading (loading.c), saving or suspending (saving.c),
// or stopping. named_advance starts the next one that is due.
#pragma once

#include "server/registry/registry.h"
#include "server/registry/stored_machine.h"

#include <stdatomic.h>
#include <sys/queue.h>

typedef struct Named Named;
typedef struct Flush Flush;

struct Registry {
    Store *store;
    Pool *pool;
    RegistrySettings settings;
    ImageCache images;
    LIST_HEAD(, Named) machines;
    void *by_name;  // for tsearch: the newest of each name
    Named *hurried; // to be advanced before the next round
    Flush *flushes;
    uv_timer_t timer;
    uint64_t round_ms; // when every machine is next advanced
    StoreJob start_job;
    bool starting;
    bool start_wanted; // again, after that job
    Buffer names_to_start;
    StoreJob tidy_job;
    bool tidying;
    atomic_bool tidy_wanted;
    bool closing;
    bool lost_state; // while closing; `loss` says why
    Error loss;
};

typedef enum { NAMED_LOADING, NAMED_RUNNING, NAMED_REMOVED, NAMED_STOPPING } NamedStage;

// Whether a registry_flush waits for the next save, or for the one under way.
typedef enum { FLUSH_DONE, FLUSH_SAVING, FLUSH_WANTED } FlushStage;

struct Named {
    Registry *registry;
    LIST_ENTRY(Named) link;
    Named *next_hurried;
    bool hurried;
    char name[REGISTRY_NAME_SIZE];
    NamedStage stage;
    Lease *leases;
    uint64_t leased_ns; // when one last began or ended
    Completion *on_gone;
    void *gone_context;

    // The store's thread has these while the machine loads.
    int64_t id;
    bool keep_running;
    Buffer serial, printer_port, printer;
    Blueprint *blueprint;

    Attachments *attachments;
    Hosted *hosted;

    // The step under way.
    bool busy;
    Hold hold;
    StoreJob job;
    Capture capture;
    Machine *machine; // one that is loaded, or held to be suspended
    uint64_t captured_ns;
    bool within_limit;
    Error limit;

    bool must_save;
    bool refusing; // the guest's writes
    bool cannot_suspend;
    Eviction eviction;
    FlushStage flush;
};

// NULL unless it is loading or running.
Named *named_find(const Registry *registry, const char *name);

// Starts to load it.
Named *named_open(Registry *registry, const char *name, Error *error);
void named_load(Named *named);

void named_advance(Named *named);
void named_save(Named *named);

// Whether it is to be suspended, whoever wants it.
bool named_must_go(const Named *named);

// Whether nobody has wanted it for long enough.
bool named_is_idle(const Named *named);

void named_end_leases(Named *named, const Error *cause);

// For its holder.
void named_stop(Named *named);

// Once it has no Hosted.
void named_destroy(void *named);

// These advance every machine, or just this one, at the next turn of the loop.
void registry_hurry(Registry *registry);
void registry_hurry_one(Named *named);

// Soon gives the system the memory that machines have left.
void registry_tidy(Registry *registry);

// Copies a name that is to be looked up.
bool registry_copy_name(char copy[REGISTRY_NAME_SIZE], const char *name, const char *what,
                        Error *error);

#define MACHINE_NAME "a machine's name"
