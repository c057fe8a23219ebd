#include "server/operations/operations.h"

#include "server/config/reload.h"
#include "server/counters.h"
#include "server/log.h"
#include "server/state.h"

static void tell(Buffer *report, const char *what, const Buffer *keys) {
    log_event("%s%s", what, buffer_text(keys));
    buffer_printf(report, "%s%s\n", what, buffer_text(keys));
}

bool operations_reload(Operations *operations, Buffer *report, Error *error) {
    const Services *services = operations->services;
    Reload reload = {.can_ask_logins = services->catalog->has_lobby && services->accounts != NULL};
    if (!config_reload(operations->config, &reload, error)) {
        counter_add(COUNT_FAILED_RELOADS);
        log_event("the config is not reloaded: %s", error->text);
        return false;
    }
    gate_configure(operations->gate);
    state_configure(services);
    counter_add(COUNT_RELOADS);
    tell(report,
         reload.changed.size > 0 ? "the config is reloaded; changed: "
                                 : "the config is reloaded; nothing has changed",
         &reload.changed);
    if (reload.waiting.size > 0) {
        tell(report, "these changes need a restart: ", &reload.waiting);
    }
    buffer_free(&reload.changed);
    buffer_free(&reload.waiting);
    return true;
}
