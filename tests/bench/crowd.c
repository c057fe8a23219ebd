// Callers who wait at their machines' prompts: what they cost, and how the server still answers.
#include "tests/bench/bench.h"
#include "tests/bench/crowd_rows.h"
#include "tests/bench/row.h"
#include "tests/support/test.h"

#include <stdio.h>

enum { PROCESSOR_TARGET_PERCENT = 25, MEMORY_TARGET_KB = 400, KEPT_TARGET_PERCENT = 10 };

// The server takes a machine to be still, and tidies up after callers, within this time.
static const double SETTLING_SECONDS = 3;

static void row_memory(const Crowd *crowd, const char *name, double empty_kb) {
    bench_row(name, (crowd_server_kb(crowd) - empty_kb) / (double)crowd->count, AT_MOST,
              MEMORY_TARGET_KB, "KB");
}

static void rows_idle(Crowd *crowd, double empty_kb) {
    crowd_listen(crowd, SETTLING_SECONDS);
    const double percent = crowd_processor_percent(crowd);
    bench_row(
        text_of("processor (%.0f us a machine a second)", percent * 1e4 / (double)crowd->count),
        percent, AT_MOST, PROCESSOR_TARGET_PERCENT, "% of a core");
    row_memory(crowd, "memory a caller", empty_kb);
}

static void row_refusal(Crowd *crowd) {
    const Member *member = crowd_dial(crowd, "all lines are busy");
    crowd_settle(crowd, 0);
    bench_row("a caller past the limit is told so", member_delay_ms(member), AT_MOST, 300, "ms");
}

static double lowest_kb(Crowd *crowd) {
    double before;
    double after = crowd_server_kb(crowd);
    do {
        before = after;
        crowd_listen(crowd, SETTLING_SECONDS);
        after = crowd_server_kb(crowd);
    } while (after < before * 0.9);
    return after;
}

static void rows_work_and_leave(Crowd *crowd, double empty_kb) {
    crowd_ask_all(crowd, "\x18save 64 m:work.dat\rdir m:\r", "WORK");
    const double full_kb = lowest_kb(crowd);
    row_memory(crowd, "memory a caller, with 16 KB saved on M:", empty_kb);
    crowd_shrink(crowd, 0);
    const double kept_kb = lowest_kb(crowd) - empty_kb;
    bench_row(text_of("memory kept after all left (%.0f MB)", kept_kb / 1024),
              100 * kept_kb / (full_kb - empty_kb), AT_MOST, KEPT_TARGET_PERCENT, "%");
}

void bench_crowd(void) {
    Crowd crowd = CROWD_SERVE("--model", "c");
    const double empty_kb = crowd_server_kb(&crowd);
    for (size_t i = 0; i < CROWD_SIZES; i++) {
        const size_t size = crowd_size(i);
        printf(" %zu at a P2000C's prompt\n", size);
        crowd_grow(&crowd, size, "A>");
        rows_idle(&crowd, empty_kb);
        crowd_row_echo(&crowd, "x", "x");
        crowd_rows_connect(&crowd);
        if (size == LARGEST_CROWD) {
            row_refusal(&crowd);
        }
        crowd_shrink(&crowd, size);
    }
    rows_work_and_leave(&crowd, empty_kb);
    crowd_end(&crowd);
}

static void measure_model(const char *model, const char *name) {
    Crowd crowd = CROWD_SERVE("--model", model);
    const double empty_kb = crowd_server_kb(&crowd);
    const size_t size = crowd_size(CROWD_SIZES - 1);
    printf(" %zu at a %s's BASIC prompt\n", size, name);
    crowd_grow(&crowd, size, "k"); // of "Ok", which may come in two parts
    rows_idle(&crowd, empty_kb);
    crowd_end(&crowd);
}

void bench_crowd_tm(void) {
    measure_model("t", "P2000T");
    measure_model("m", "P2000M");
}
