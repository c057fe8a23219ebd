// Another cartridge for a T or M. It is part of the blueprint, so the machine is made anew.
#include "server/registry/drive.h"

typedef struct {
    DriveWork work;
    Machine *machine;
} Refit;

static bool check_slot(Operation *operation, Error *error) {
    return (hosted_model(operation->hosted) != MODEL_C ||
            error_set(error, ERROR_BAD_INPUT, "a P2000C takes no cartridge")) &&
           drive_work_may_swap(operation, error);
}

static bool make_machine(Operation *operation, Database *database, Error *error) {
    Refit *refit = (Refit *)operation;
    const Buffer *image = &refit->work.contents;
    const bool own = refit->work.name.size == 0;
    const Blueprint *blueprint = operation->blueprint;
    Cartridge cartridge = *blueprint_cartridge(blueprint);
    if (!own &&
        !cartridge_decode(&cartridge, (const uint8_t *)buffer_text(image), image->size, error)) {
        return error_set(error, error->kind, "%s: %s", buffer_text(&refit->work.name), error->text);
    }
    refit->machine = stored_machine_boot(blueprint, &cartridge, &operation->capture.shelf, error);
    if (refit->machine == NULL || database == NULL) {
        return refit->machine != NULL;
    }
    SQL_RUN(database, "UPDATE machines SET cartridge = ? WHERE id = ?",
            sql_bytes(own ? NULL : cartridge.bytes, cartridge.size),
            sql_integer(operation->capture.id));
    return stored_machine_save(database, &operation->capture, NULL, error);
}

static bool swap_in(Operation *operation, Error *error) {
    (void)error;
    Refit *refit = (Refit *)operation;
    hosted_replace(operation->hosted, refit->machine, &operation->capture.shelf);
    refit->machine = NULL;
    operation->capture.shelf.disk_count = 0;
    return true;
}

static void end_refit(Operation *operation, const Error *failure) {
    (void)failure;
    Refit *refit = (Refit *)operation;
    shelf_free(&operation->capture.shelf, refit->machine);
    machine_destroy(refit->machine);
    drive_work_free(&refit->work);
}

bool registry_insert_cartridge(Target target, const char *path, const Buffer *contents,
                               Completion *on_done, void *context, Error *error) {
    static const OperationKind kind = {.size = sizeof(Refit),
                                       .begin = check_slot,
                                       .work = make_machine,
                                       .conclude = swap_in,
                                       .end = end_refit};
    DriveWork request = drive_work_request(DEFAULT_DRIVE, path, contents);
    return drive_work_start(target, &kind, &request, 0, on_done, context, error) != NULL;
}
