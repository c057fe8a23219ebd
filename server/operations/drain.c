#include "server/operations/drain.h"

#include "server/config/quantity.h"
#include "server/log.h"

#include <stdio.h>

enum { CHECK_MS = 100, LAST_WARNING_MS = 60000 };

void drain_init(Drain *drain, uv_loop_t *loop) {
    uv_timer_init(loop, &drain->timer);
    drain->timer.data = drain;
}

void drain_close(Drain *drain) {
    if (drain->timer.loop != NULL) {
        uv_close((uv_handle_t *)&drain->timer, NULL);
    }
}

static void warn(Drain *drain, uint64_t left_ms) {
    char text[256];
    snprintf(text, sizeof text,
             "The server will restart in %s at most. Please finish and hang up. Named machines "
             "are kept; a guest's machine is not.",
             quantity_format(QUANTITY_TIME, left_ms).text);
    entrances_warn(drain->entrances, text);
    drain->warns_again = left_ms >= 2 * LAST_WARNING_MS;
}

static void on_check(uv_timer_t *timer) {
    Drain *drain = timer->data;
    const uint64_t now = uv_now(timer->loop);
    const bool empty = gate_census(drain->gate)->callers == 0;
    if (empty || now >= drain->ends_ms) {
        uv_timer_stop(timer);
        drain->on_over(drain->context, empty ? "the end of the drain: all callers have gone"
                                             : "the end of the drain: its time is up");
    } else if (drain->warns_again && drain->ends_ms - now <= LAST_WARNING_MS) {
        warn(drain, LAST_WARNING_MS);
    }
}

void drain_begin(Drain *drain, uint64_t time_ms, Buffer *report) {
    gate_set_draining(drain->gate, true);
    drain->ends_ms = uv_now(drain->timer.loop) + time_ms;
    uv_timer_start(&drain->timer, on_check, CHECK_MS, CHECK_MS);
    if (time_ms > 0) {
        warn(drain, time_ms);
    }
    const size_t callers = gate_census(drain->gate)->callers;
    char line[96];
    snprintf(line, sizeof line, "draining: waiting for %zu caller%s, for %s at most", callers,
             callers == 1 ? "" : "s", quantity_format(QUANTITY_TIME, time_ms).text);
    log_event("%s", line);
    buffer_printf(report, "%s\n", line);
}

bool drain_cancel(Drain *drain, Error *error) {
    if (!uv_is_active((uv_handle_t *)&drain->timer)) {
        return error_set(error, ERROR_BAD_INPUT, "the server is not draining");
    }
    uv_timer_stop(&drain->timer);
    gate_set_draining(drain->gate, false);
    entrances_warn(drain->entrances, "The restart has been called off.");
    log_event("the drain is called off");
    return true;
}
