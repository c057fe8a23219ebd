// Callers whose machines compute without pause, up to more work than there are cores for. Speeds
// are read from each guest's own 60 Hz clock.
#include "tests/bench/bench.h"
#include "tests/bench/crowd_rows.h"
#include "tests/bench/row.h"
#include "tests/server/guests.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { TICKS_PER_SECOND = 60, MEASURING_SECONDS = 10, MAX_SPEED_NEIGHBOURS = 200 };
enum { SPEED_TARGET_PERCENT = 1, EVENNESS_TARGET_PERCENT = 20 };

#define MAX_SPEED "\x1Cs4"

typedef struct {
    double wall_seconds;
    uint16_t ticks;
} Reading;

typedef struct {
    double least;
    double median;
    double most;
} Speeds; // in percent of true speed

static void start_computing(Crowd *crowd, size_t count) {
    const size_t first = crowd->count;
    crowd_grow(crowd, count, "A>");
    for (size_t i = first; i < count; i++) {
        crowd_ask(crowd, &crowd->members[i], "clock\r", "Running");
    }
    crowd_settle(crowd, 0);
}

// One at a time, so that the moment of each answer is known.
static Reading read_clock(Crowd *crowd, Member *member) {
    crowd_ask(crowd, member, "k", ">");
    crowd_settle(crowd, 0);
    const char *mark = strrchr(buffer_text(&member->caller->received), '<');
    require(mark != NULL);
    return (Reading){member->answered_seconds, (uint16_t)strtoul(mark + 1, NULL, 16)};
}

// Of up to this many members, spread over the crowd.
static Speeds measure_speeds(Crowd *crowd) {
    enum { MOST_READ = 500 };
    const size_t count = crowd->count < MOST_READ ? crowd->count : MOST_READ;
    const size_t stride = crowd->count / count;
    Reading first[MOST_READ];
    for (size_t i = 0; i < count; i++) {
        first[i] = read_clock(crowd, &crowd->members[i * stride]);
    }
    crowd_listen(crowd, MEASURING_SECONDS);
    double speeds[MOST_READ];
    for (size_t i = 0; i < count; i++) {
        const Reading last = read_clock(crowd, &crowd->members[i * stride]);
        const double emulated = (uint16_t)(last.ticks - first[i].ticks) / (double)TICKS_PER_SECOND;
        speeds[i] = 100 * emulated / (last.wall_seconds - first[i].wall_seconds);
    }
    crowd_sort(speeds, count);
    return (Speeds){speeds[0], speeds[count / 2], speeds[count - 1]};
}

static void rows_true_speed(Crowd *crowd) {
    const Speeds speeds = measure_speeds(crowd);
    bench_row("furthest from 4 MHz", fmax(100 - speeds.least, speeds.most - 100), AT_MOST,
              SPEED_TARGET_PERCENT, "%");
    crowd_row_echo(crowd, "k", ">");
}

// Machines that would take all the time there is, and one whose caller has stopped reading.
static void rows_with_neighbours(Crowd *crowd) {
    printf(" %zu computing, beside %d at --speed max and a caller that does not read\n",
           crowd->count, MAX_SPEED_NEIGHBOURS);
    Caller *non_reader = call_machine(crowd->served, CALLER_TELNET);
    start_program(non_reader, "lines");
    caller_type(non_reader, MAX_SPEED "~~~~~~~~~~~~~~~~~~~~");
    Crowd neighbours = crowd_begin(crowd->served, MAX_SPEED_NEIGHBOURS);
    start_computing(&neighbours, MAX_SPEED_NEIGHBOURS);
    crowd_ask_all(&neighbours, MAX_SPEED "k", ">");
    rows_true_speed(crowd);
    crowd_leave(&neighbours);
    caller_hang_up(non_reader);
}

static void rows_overload(Crowd *crowd) {
    const Speeds speeds = measure_speeds(crowd);
    const double furthest = fmax(speeds.median - speeds.least, speeds.most - speeds.median);
    bench_row(text_of("furthest from their median, %.2f MHz", speeds.median * 4 / 100),
              100 * furthest / speeds.median, AT_MOST, EVENNESS_TARGET_PERCENT, "%");
    crowd_row_echo(crowd, "k", ">");
}

void bench_crowd_busy(void) {
    Crowd crowd = CROWD_SERVE("--put", guest_program("clock"), "--put", guest_program("lines"));
    for (size_t i = 0; i < CROWD_SIZES - 1; i++) {
        const size_t size = crowd_size(i);
        start_computing(&crowd, size);
        printf(" %zu computing, on %.1f%% of a core\n", size, crowd_processor_percent(&crowd));
        rows_true_speed(&crowd);
        crowd_rows_connect(&crowd);
        crowd_shrink(&crowd, size);
    }
    rows_with_neighbours(&crowd);
    const size_t size = crowd_size(CROWD_SIZES - 1);
    printf(" %zu computing, which is more work than two cores can do\n", size);
    start_computing(&crowd, size);
    rows_overload(&crowd);
    crowd_end(&crowd);
}
