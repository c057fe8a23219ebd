// The verbs for machines as a whole.
#include "server/control/create.h"
#include "server/control/groups.h"

#include "protocol/array.h"
#include "protocol/bounds.h"
#include "protocol/json.h"
#include "server/store/backup.h"

#include <string.h>

static const char *const state_names[] = {
    [MACHINE_OFF] = "off", [MACHINE_SUSPENDED] = "suspended", [MACHINE_RUNNING] = "running"};

static void append_json(Buffer *json, const MachineEntry *entries, size_t count) {
    buffer_append_text(json, "[");
    for (size_t i = 0; i < count; i++) {
        const MachineEntry *entry = &entries[i];
        buffer_printf(json, "%s\n  {\"name\": ", i > 0 ? "," : "");
        json_append_string(json, entry->name);
        buffer_printf(json, ", \"model\": \"%s\", \"state\": \"%s\", \"owner\": ",
                      registry_model_name(entry->model), state_names[entry->state]);
        if (entry->owner != 0) {
            json_append_string(json, entry->owner_name);
        } else {
            buffer_append_text(json, "null");
        }
        buffer_printf(json, ", \"viewers\": %zu, \"stored_bytes\": %jd}", entry->viewers,
                      (intmax_t)entry->stored_bytes);
    }
    buffer_append_text(json, count > 0 ? "\n]\n" : "]\n");
}

static void append_table(Buffer *table, const MachineEntry *entries, size_t count) {
    int width = (int)strlen("NAME");
    for (size_t i = 0; i < count; i++) {
        width = larger(width, (int)strlen(entries[i].name));
    }
    if (count > 0) {
        buffer_printf(table, "%-*s  MODEL  STATE      VIEWERS   STORED  OWNER\n", width, "NAME");
    }
    for (const MachineEntry *entry = entries; entry != entries + count; entry++) {
        buffer_printf(table, "%-*s  %-5s  %-9s  %7zu  %6jdK  %s\n", width, entry->name,
                      registry_model_name(entry->model), state_names[entry->state], entry->viewers,
                      (intmax_t)(entry->stored_bytes + 1023) / 1024,
                      entry->owner != 0 ? entry->owner_name : "-");
    }
}

static void on_listed(void *context, const MachineEntry *entries, size_t count,
                      const Error *failure) {
    Order *order = context;
    if (failure == NULL) {
        (order_option(order, "json") != NULL ? append_json : append_table)(&order->output, entries,
                                                                           count);
    }
    order_finish(order, failure);
}

static bool list(Order *order, Error *error) {
    return registry_list(order->services->registry, 0, on_listed, order, error);
}

// A class that was being shown the machine must hear that it is gone.
static void on_removed(void *context, const Error *failure) {
    Order *order = context;
    if (failure != NULL ||
        !accounts_refresh(order->services->accounts, order_finish, order, &(Error){0})) {
        order_finish(order, failure);
    }
}

static bool remove_machine(Order *order, Error *error) {
    return registry_remove(order->services->registry, order_word(order, 1), on_removed, order,
                           error);
}

static bool flush(Order *order, Error *error) {
    return registry_flush(order->services->registry, order_finish, order, error);
}

static bool back_up(const ControlMessage *request, const char *state_folder, Error *error) {
    return backup_make(state_folder, control_message_word(request, 1), error);
}

static const ControlVerb verbs[] = {
    {"list", "[--json]", "the named machines", .options = {"json"}, .run = list},
    {"create", "NAME [--keep-running] [MACHINE OPTION...]", "make a machine and start it", 1, 1,
     .options = {"keep-running"}, .takes_machine_options = true, .prepare = create_prepare,
     .run = create_run},
    {"remove", "NAME", "delete it, with its disks and snapshots", 1, 1, .run = remove_machine},
    {"backup", "FOLDER", "copy the state into a new state folder", 1, 1, .conclude = back_up,
     .run = flush},
};

const VerbGroup machine_verbs = {"Machines", verbs, ARRAY_LENGTH(verbs)};
