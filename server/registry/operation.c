#include "server/registry/operation.h"

#include "server/registry/named.h"

#include <stdlib.h>

static void end(Operation *operation, const Error *failure) {
    if (operation->machine != NULL) {
        hosted_let_go(operation->hosted);
    }
    registry_release(&operation->lease);
    if (operation->throwaway) {
        hosted_stop(operation->hosted);
    }
    if (operation->kind->end != NULL) {
        operation->kind->end(operation, failure);
    }
    if (operation->on_done != NULL) {
        operation->on_done(operation->context, failure);
    }
    capture_free(&operation->capture);
    free(operation);
}

static void conclude(void *context, const Error *failure) {
    Operation *operation = context;
    Error error;
    if (failure == NULL && operation->kind->conclude != NULL) {
        hosted_obey(operation->hosted);
        failure = operation->kind->conclude(operation, &error) ? NULL : &error;
    }
    end(operation, failure);
}

static bool work(void *context, Database *database, Error *error) {
    Operation *operation = context;
    return operation->kind->work(operation, database, error);
}

static void do_chore(uv_work_t *chore) {
    Operation *operation = chore->data;
    operation->job.done = work(operation, NULL, &operation->job.error);
}

static void on_chore_done(uv_work_t *chore, int status) {
    (void)status;
    Operation *operation = chore->data;
    conclude(operation, operation->job.done ? NULL : &operation->job.error);
}

static void on_held(void *context, Machine *machine) {
    Operation *operation = context;
    const OperationKind *kind = operation->kind;
    const Named *named = operation->lease.named;
    operation->machine = machine;
    Error error;
    if ((kind->begin != NULL && !kind->begin(operation, &error)) ||
        (kind->work != NULL && !capture_take(&operation->capture, named != NULL ? named->id : 0,
                                             operation->hosted, &error))) {
        end(operation, &error);
    } else if (kind->work == NULL) {
        conclude(operation, NULL);
    } else if (named == NULL || kind->only_reads) {
        uv_queue_work(hosted_loop(operation->hosted), &operation->chore, do_chore, on_chore_done);
    } else {
        operation->job = (StoreJob){.work = work, .on_done = conclude, .context = operation};
        store_submit(named->registry->store, &operation->job);
    }
}

static bool is_ready(void *context, Machine *machine) {
    Operation *operation = context;
    const bool ready =
        operation->kind->is_ready == NULL || operation->kind->is_ready(operation, machine);
    operation->timed_out = !ready && uv_hrtime() >= operation->deadline_ns;
    return ready || operation->timed_out;
}

static void on_ready(void *context, Hosted *hosted, const Error *failure) {
    Operation *operation = context;
    if (failure != NULL) {
        end(operation, failure);
        return;
    }
    operation->hosted = hosted;
    operation->blueprint =
        operation->throwaway ? hosted_kind(hosted)->blueprint : operation->lease.named->blueprint;
    operation->hold = (Hold){.is_ready = is_ready, .on_held = on_held, .context = operation};
    hosted_hold(hosted, &operation->hold);
}

// The registry holds the machine at this point, so the operation is still waiting for it.
static void on_lost(void *context, const Error *cause) {
    Operation *operation = context;
    hosted_cancel_hold(operation->hosted, &operation->hold);
    end(operation, cause);
}

// Going round the loop gives the caller time to fill the operation in.
static void idle(uv_work_t *chore) {
    (void)chore;
}

static void on_throwaway_ready(uv_work_t *chore, int status) {
    (void)status;
    Operation *operation = chore->data;
    on_ready(operation, operation->hosted, NULL);
}

void *operation_start(Target target, const OperationKind *kind, Completion *on_done, void *context,
                      Error *error) {
    Operation *operation = calloc(1, kind->size);
    if (operation == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    operation->kind = kind;
    operation->on_done = on_done;
    operation->context = context;
    operation->lease = (Lease){.on_ready = on_ready, .on_lost = on_lost, .context = operation};
    operation->chore.data = operation;
    if (target.throwaway != NULL) {
        operation->throwaway = true;
        operation->hosted = hosted_retain(target.throwaway);
        uv_queue_work(hosted_loop(operation->hosted), &operation->chore, idle, on_throwaway_ready);
    } else if (!registry_acquire(target.registry, target.name, &operation->lease, error)) {
        free(operation);
        return NULL;
    }
    return operation;
}

bool operation_check_limit(const Operation *operation, Database *database, Error *error) {
    const int64_t limit = operation->lease.named->registry->settings.bytes_per_owner;
    return stored_machine_check_limit(database, operation->capture.id, limit, error);
}

bool operation_save(Operation *operation, Database *database, Error *error) {
    return operation->throwaway ||
           (stored_machine_save(database, &operation->capture, NULL, error) &&
            operation_check_limit(operation, database, error));
}
