// The verbs for the server as a whole.
#include "server/control/groups.h"

#include "protocol/array.h"
#include "server/config/settings.h"
#include "server/operations/operations.h"

// The socket for these verbs opens before the listeners do, and closes after them.
static bool check_serving(const Order *order, Error *error) {
    return order->services->operations != NULL ||
           error_set(error, ERROR_FAILED, "the server is starting or shutting down");
}

static bool reload(Order *order, Error *error) {
    if (!check_serving(order, error) ||
        !operations_reload(order->services->operations, &order->output, error)) {
        return false;
    }
    order_finish(order, NULL);
    return true;
}

static bool begin_drain(Order *order, Error *error) {
    const Setting *setting = setting_find("drain-time");
    const char *text = order_option(order, "time");
    uint64_t time_ms = order->services->config->drain_time_ms;
    if (text != NULL &&
        !quantity_parse(QUANTITY_TIME, text, setting->lowest, setting->highest, &time_ms, error)) {
        return error_set(error, error->kind, "--time: %s", error->text);
    }
    drain_begin(&order->services->operations->drain, time_ms, &order->output);
    return true;
}

static bool drain(Order *order, Error *error) {
    const bool cancel = order_option(order, "cancel") != NULL;
    if (cancel && order_option(order, "time") != NULL) {
        return error_set(error, ERROR_BAD_INPUT, "give either --time or --cancel");
    }
    const bool done = check_serving(order, error) &&
                      (cancel ? drain_cancel(&order->services->operations->drain, error)
                              : begin_drain(order, error));
    if (done) {
        order_finish(order, NULL);
    }
    return done;
}

static const ControlVerb verbs[] = {
    {"reload", "", "read the config file again, as SIGHUP does", .run = reload},
    {"drain", "[--time TIME] [--cancel]", "take no new callers and exit, as SIGUSR1 does",
     .options = {"time=", "cancel"}, .run = drain},
};

const VerbGroup server_verbs = {"The server", verbs, ARRAY_LENGTH(verbs)};
