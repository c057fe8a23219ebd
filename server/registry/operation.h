// One piece of work on a machine that stands still for it. The operation takes a lease and a
// hold, goes through the steps of its kind, and gives both back.
#pragma once

#include "server/registry/registry.h"
#include "server/registry/stored_machine.h"

#include <stdatomic.h>

typedef struct Operation Operation;

// Any step may be NULL. The first that fails ends the operation.
typedef struct {
    size_t size; // of a struct that starts with an Operation
    bool (*is_ready)(Operation *operation, Machine *machine);             // as for a Hold
    bool (*begin)(Operation *operation, Error *error);                    // on the loop
    bool (*work)(Operation *operation, Database *database, Error *error); // a store job
    bool (*conclude)(Operation *operation, Error *error);                 // on the loop
    void (*end)(Operation *operation, const Error *failure); // always; the machine runs again
    bool only_reads; // then `work` is no store job and gets no database, as for a throwaway machine
} OperationKind;

struct Operation {
    // These may be set before the loop's next turn.
    Completion *on_done; // called last, unless it is NULL
    void *context;
    _Atomic uint64_t deadline_ns; // on uv_hrtime(); it stops waiting for is_ready then. Any time.

    // For the steps.
    bool timed_out;
    Hosted *hosted;
    Machine *machine;
    const Blueprint *blueprint; // that it was first made from
    Capture capture;            // for `work`: the machine's media after `begin`

    const OperationKind *kind;
    Lease lease;
    Hold hold;
    StoreJob job;
    bool throwaway;
    uv_work_t chore; // in place of the job
};

// Zeroed but for its Operation. It is freed after its end, which is never inside this call.
void *operation_start(Target target, const OperationKind *kind, Completion *on_done, void *context,
                      Error *error);

// For `work`: saves the capture of a named machine, and fails if that takes the owner past the
// storage limit.
bool operation_save(Operation *operation, Database *database, Error *error);
bool operation_check_limit(const Operation *operation, Database *database, Error *error);
