#include "tests/bench/crowd_rows.h"

#include "tests/bench/row.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdio.h>

enum { AT_ONCE = 200, ECHOES = 500, SINGLE_CALLS = 5, SAMPLE_SECONDS = 3 };
enum { ECHO_TARGET_MS = 20, CONNECT_TARGET_MS = 300, RUSH_TARGET_MS = 2000 };

static const double KEY_GAP_SECONDS = 0.002;

size_t crowd_size(size_t index) {
    static const size_t sizes[CROWD_SIZES] = {50, 500, LARGEST_CROWD};
    const size_t most = crowd_most_callers();
    if (sizes[index] > most) {
        printf("  The open-file limit leaves room for %zu callers, not %zu.\n", most, sizes[index]);
        return most;
    }
    return sizes[index];
}

void crowd_grow(Crowd *crowd, size_t count, const char *prompt) {
    while (crowd->count < count) {
        crowd_dial(crowd, prompt);
        crowd_settle(crowd, AT_ONCE);
    }
    crowd_settle(crowd, 0);
}

void crowd_ask_all(Crowd *crowd, const char *keys, const char *awaited) {
    for (size_t i = 0; i < crowd->count; i++) {
        crowd_ask(crowd, &crowd->members[i], keys, awaited);
        crowd_settle(crowd, AT_ONCE);
    }
    crowd_settle(crowd, 0);
}

double crowd_processor_percent(Crowd *crowd) {
    const double start = wall_seconds();
    const double used = crowd_server_seconds(crowd);
    crowd_listen(crowd, SAMPLE_SECONDS);
    return 100 * (crowd_server_seconds(crowd) - used) / (wall_seconds() - start);
}

static int compare(const void *a, const void *b) {
    const double difference = *(const double *)a - *(const double *)b;
    return (difference > 0) - (difference < 0);
}

void crowd_sort(double *values, size_t count) {
    qsort(values, count, sizeof *values, compare);
}

void crowd_row_echo(Crowd *crowd, const char *key, const char *echo) {
    double delays[ECHOES];
    for (size_t i = 0; i < ECHOES; i++) {
        Member *member = &crowd->members[i % crowd->count];
        crowd_ask(crowd, member, key, echo);
        crowd_settle(crowd, 0);
        delays[i] = member_delay_ms(member);
        crowd_listen(crowd, KEY_GAP_SECONDS);
    }
    crowd_sort(delays, ECHOES);
    bench_row(text_of("key to echo, 99%% (median %.1f)", delays[ECHOES / 2]),
              delays[ECHOES * 99 / 100], AT_MOST, ECHO_TARGET_MS, "ms");
}

void crowd_rows_connect(Crowd *crowd) {
    const size_t present = crowd->count;
    double slowest = 0;
    for (size_t i = 0; i < SINGLE_CALLS; i++) {
        const Member *member = crowd_dial(crowd, "A>");
        crowd_settle(crowd, 0);
        slowest = fmax(slowest, member_delay_ms(member));
        crowd_shrink(crowd, present);
    }
    bench_row(text_of("connect to A>, slowest of %d", SINGLE_CALLS), slowest, AT_MOST,
              CONNECT_TARGET_MS, "ms");

    crowd_listen(crowd, 0.1); // for the server to free the last one's line
    const double start = wall_seconds();
    crowd_grow(crowd, present + CROWD_RUSH, "A>");
    bench_row(text_of("%d at once, to the last A>", CROWD_RUSH), (wall_seconds() - start) * 1000,
              AT_MOST, RUSH_TARGET_MS, "ms");
}
