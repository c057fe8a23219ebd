#include "tests/server/monitor.h"

#include "tests/support/caller.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"

#include <string.h>

int monitor_port(Served served) {
    static const char before[] = "metrics and health are at http://127.0.0.1:";
    return (int)strtol(served_wait_log(served, before) + strlen(before), NULL, 10);
}

const char *monitor_send(Served served, const char *request) {
    return http_exchange(monitor_port(served), request);
}

const char *monitor_get(Served served, const char *path) {
    return monitor_send(served, text_of("GET %s HTTP/1.1\r\nHost: localhost\r\n\r\n", path));
}

double monitor_value(Served served, const char *sample) {
    const char *metrics = monitor_get(served, "/metrics");
    const char *start = text_of("\n%s ", sample);
    assert_contains(metrics, start);
    return strtod(strstr(metrics, start) + strlen(start), NULL);
}

void monitor_wait(Served served, const char *sample, double value) {
    const Patience patience = patience_begin();
    while (monitor_value(served, sample) != value && patience_pause(patience)) {
    }
    assert_int_equal(monitor_value(served, sample), value);
}
