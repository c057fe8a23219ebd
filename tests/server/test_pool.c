// Who gets a turn, and how many cycles: the parts of scheduling that need no stopwatch.
#include "machine/options.h"
#include "server/clock.h"
#include "server/host/agenda.h"
#include "server/host/pace.h"
#include "server/host/rhythm.h"
#include "tests/support/test.h"

#include <stdatomic.h>

enum { CLOCK_HZ = 4000000 };

static uint64_t take_all(Pace *pace) {
    uint64_t total = 0;
    for (uint64_t cycles; (cycles = pace_take(pace, 40000)) > 0;) {
        total += cycles;
    }
    return total;
}

TEST(uneven_turns_add_up_to_the_exact_speed) {
    static const double speeds[] = {1, 0.01, 3.7};
    for (size_t i = 0; i < ARRAY_LENGTH(speeds); i++) {
        Random random = {i};
        Pace pace = pace_begin(CLOCK_HZ, speeds[i], 0);
        uint64_t now = 0;
        uint64_t cycles = 0;
        for (int turn = 0; turn < 100000; turn++) {
            now += random_below(&random, 100 * MILLISECOND_NS);
            pace_advance(&pace, now);
            cycles += take_all(&pace);
        }
        const uint64_t exact = (uint64_t)((double)now / 1e9 * CLOCK_HZ * speeds[i]);
        assert_in_range(cycles, exact - 1, exact + 1);
    }
}

TEST(a_long_stall_is_not_made_up) {
    Pace pace = pace_begin(CLOCK_HZ, 1, 0);
    pace_advance(&pace, 3600 * SECOND_NS);
    assert_in_range(take_all(&pace), CLOCK_HZ - 1, CLOCK_HZ);
    pace = pace_begin(CLOCK_HZ, SPEED_MAX, 0);
    assert_int_equal(pace_take(&pace, 123), 123);
}

TEST(cycles_that_are_lent_are_paid_back) {
    Pace pace = pace_begin(CLOCK_HZ, 1, 0);
    uint64_t cycles = 0;
    for (uint64_t now = 0; now <= SECOND_NS; now += MILLISECOND_NS) {
        pace_advance(&pace, now);
        pace_advance(&pace, now + 4 * MILLISECOND_NS);
        cycles += take_all(&pace);
    }
    assert_in_range(cycles, CLOCK_HZ / 1000 * 1004 - 1, CLOCK_HZ / 1000 * 1004);
}

// A multiple of every grid that turns fall on.
static const uint64_t START_NS = 1600 * SECOND_NS;

static uint64_t pause_ms(const Rhythm *rhythm, uint64_t after_ms, size_t machines,
                         Alertness alertness) {
    const uint64_t now = START_NS + after_ms * MILLISECOND_NS;
    return (rhythm_next_turn_ns(rhythm, now, machines, alertness) - now) / MILLISECOND_NS;
}

static Rhythm rhythm_costing(uint64_t us_per_second) {
    Rhythm rhythm = rhythm_begin(START_NS);
    rhythm_note_key(&rhythm, START_NS);
    rhythm_note_cost(&rhythm, SECOND_NS, us_per_second * 1000);
    return rhythm;
}

TEST(pauses_grow_only_for_idle_machines_in_a_crowd) {
    enum { IDLE = 50, BUSY = 1000 };
    static const struct {
        uint64_t cost;
        uint64_t after_ms;
        size_t machines;
        Alertness alertness;
        uint64_t pause_ms;
    } cases[] = {
        {IDLE, 0, 5000, ATTEND_RARELY, 2},       {IDLE, 800, 5000, ATTEND_RARELY, 16},
        {IDLE, 1280, 5000, ATTEND_RARELY, 320},  {IDLE, 8000, 5000, ATTEND_RARELY, 496},
        {IDLE, 8000, 90000, ATTEND_RARELY, 496}, {IDLE, 8000, 2400, ATTEND_RARELY, 240},
        {IDLE, 8000, 1000, ATTEND_RARELY, 96},   {IDLE, 8000, 1, ATTEND_RARELY, 96},
        {IDLE, 8000, 5000, ATTEND_OFTEN, 96},    {IDLE, 8000, 5000, ATTEND_EACH_FRAME, 16},
        {BUSY, 8000, 5000, ATTEND_RARELY, 96},   {300, 8000, 5000, ATTEND_RARELY, 320},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        const Rhythm rhythm = rhythm_costing(cases[i].cost);
        assert_int_equal(
            pause_ms(&rhythm, cases[i].after_ms, cases[i].machines, cases[i].alertness),
            cases[i].pause_ms);
    }
}

TEST(a_machine_with_timed_output_stays_alert_for_more) {
    Rhythm rhythm = rhythm_costing(50);
    rhythm_note_activity(&rhythm, START_NS + SECOND_NS / 2);
    assert_false(rhythm_is_resting(&rhythm, START_NS + 2 * SECOND_NS));
    assert_true(rhythm_is_resting(&rhythm, START_NS + 3 * SECOND_NS));

    rhythm_note_activity(&rhythm, START_NS + 5 * SECOND_NS);
    assert_int_equal(pause_ms(&rhythm, 12000, 5000, ATTEND_RARELY), 96);
    assert_false(rhythm_is_resting(&rhythm, START_NS + 12 * SECOND_NS));
    assert_int_equal(pause_ms(&rhythm, 16000, 5000, ATTEND_RARELY), 496);
    assert_true(rhythm_is_resting(&rhythm, START_NS + 16 * SECOND_NS));

    rhythm_note_key(&rhythm, START_NS + 17 * SECOND_NS);
    assert_int_equal(pause_ms(&rhythm, 20000, 5000, ATTEND_RARELY), 496);
}

TEST(machines_share_wake_ups) {
    const Rhythm rhythm = rhythm_costing(50);
    Random random = {5};
    for (int i = 0; i < 1000; i++) {
        const uint64_t now = START_NS + 20 * MILLISECOND_NS + random_below(&random, 4 * SECOND_NS);
        const uint64_t due =
            rhythm_next_turn_ns(&rhythm, now, random_below(&random, 9000), ATTEND_RARELY);
        assert_true(due > now && due % (16 * MILLISECOND_NS) == 0);
    }
}

enum { EACH_KIND = 200 };

// One worker gives turns of a millisecond for two seconds, to tasks that are always behind and to
// greedy ones. The first greedy one may be woken all the time.
static void simulate(size_t behind, bool flood, unsigned turns[2 * EACH_KIND]) {
    Task *tasks = calloc(2 * (size_t)EACH_KIND, sizeof *tasks);
    Agenda agenda = {0};
    require(tasks != NULL && agenda_reserve(&agenda, 2 * (size_t)EACH_KIND));
    for (size_t i = 0; i < EACH_KIND + behind; i++) {
        agenda_add(&agenda, &tasks[i], (Turn){.due_ns = i, .greedy = i < EACH_KIND});
    }
    for (uint64_t now = START_NS; now < START_NS + 2 * SECOND_NS;) {
        Task *task = agenda_take(&agenda, now);
        require(task != NULL);
        const bool greedy = task - tasks < EACH_KIND;
        turns[task - tasks]++;
        now += MILLISECOND_NS;
        if (flood && task == tasks) {
            agenda_add_woken(&agenda, task, now);
        } else {
            agenda_add(&agenda, task,
                       (Turn){now + (greedy ? SECOND_NS / 10 : 0), .greedy = greedy});
        }
    }
    agenda_free(&agenda);
    free(tasks);
}

TEST(greedy_tasks_share_what_is_left_and_the_rest_slow_down_evenly) {
    unsigned alone[2 * EACH_KIND] = {0};
    unsigned crowded[2 * EACH_KIND] = {0};
    simulate(0, false, alone);
    simulate(EACH_KIND, false, crowded);
    for (size_t i = 0; i < EACH_KIND; i++) {
        assert_int_equal(alone[i], 10);
        assert_int_equal(crowded[i], 1);
        assert_int_equal(crowded[EACH_KIND + i], 9);
    }
}

TEST(a_flood_of_wakes_wins_a_bounded_share) {
    unsigned turns[2 * EACH_KIND] = {0};
    simulate(EACH_KIND, true, turns);
    assert_in_range(turns[0], 400, 2 * SECOND_NS / AGENDA_WAKE_SPACING_NS + 1);
}

TEST(a_second_worker_is_woken_only_for_a_backlog) {
    Task task = {0};
    Agenda agenda = {0};
    require(agenda_reserve(&agenda, 1));
    agenda_add(&agenda, &task, (Turn){.due_ns = START_NS});
    assert_null(agenda_take(&agenda, START_NS - 1));
    assert_int_equal(agenda_due_ns(&agenda), START_NS);
    assert_false(agenda_needs_help(&agenda, START_NS + AGENDA_PATIENCE_NS));
    assert_true(agenda_needs_help(&agenda, START_NS + AGENDA_PATIENCE_NS + 1));
    task_heap_remove(&task);
    agenda_add_woken(&agenda, &task, START_NS);
    assert_true(agenda_needs_help(&agenda, START_NS));
    agenda_free(&agenda);
}

TEST(the_heap_always_knows_the_earliest_task) {
    Task tasks[50] = {0};
    uint64_t due_ns[ARRAY_LENGTH(tasks)] = {0};
    TaskHeap heap = {0};
    require(task_heap_reserve(&heap, ARRAY_LENGTH(tasks)));
    Random random = {3};
    for (int step = 0; step < 20000; step++) {
        Task *task = &tasks[random_below(&random, ARRAY_LENGTH(tasks))];
        if (task->heap == NULL) {
            due_ns[task - tasks] = random_below(&random, 200);
            task_heap_push(&heap, task, due_ns[task - tasks]);
        } else {
            task_heap_remove(step % 2 == 0 ? task : heap.entries[0].task);
        }
        uint64_t earliest = UINT64_MAX;
        for (size_t i = 0; i < ARRAY_LENGTH(tasks); i++) {
            if (tasks[i].heap != NULL && due_ns[i] < earliest) {
                earliest = due_ns[i];
            }
        }
        assert_int_equal(task_heap_due_ns(&heap), earliest);
    }
    task_heap_free(&heap);
}

typedef struct {
    Task task;
    atomic_uint turns;
    bool greedy; // otherwise it is always behind
    bool retired;
} Counter;

static Turn count_turn(void *context) {
    Counter *counter = context;
    counter->turns++;
    return (Turn){counter->greedy ? UINT64_MAX - 1 : uv_hrtime(), counter->greedy, true};
}

static void check_not_retired(void *context) {
    assert_false(((Counter *)context)->retired);
}

static void note_retired(void *context) {
    check_not_retired(context);
    ((Counter *)context)->retired = true;
}

static void add_counter(Pool *pool, Counter *counter, bool greedy) {
    *counter = (Counter){{count_turn, check_not_retired, note_retired, .context = counter},
                         .greedy = greedy};
    Error error;
    require_ok(pool_add(pool, &counter->task, &error), error);
}

static void run_until_turn(uv_loop_t *loop, Counter *counter, unsigned turns) {
    while (counter->turns < turns) {
        uv_run(loop, UV_RUN_ONCE);
    }
}

TEST(under_overload_all_get_turns_but_the_greedy_only_when_woken) {
    uv_loop_t loop;
    require(uv_loop_init(&loop) == 0);
    Error error;
    Pool *pool = pool_open(&loop, 1, &error);
    require_ok(pool != NULL, error);
    Counter busy[2];
    Counter greedy;
    add_counter(pool, &busy[0], false);
    add_counter(pool, &busy[1], false);
    add_counter(pool, &greedy, true);
    run_until_turn(&loop, &greedy, 1);
    run_until_turn(&loop, &busy[0], busy[0].turns + 2000);
    run_until_turn(&loop, &busy[1], busy[1].turns + 2000);
    assert_int_equal(greedy.turns, 1);

    pool_wake(pool, &greedy.task);
    run_until_turn(&loop, &greedy, 2);
    pool_retire(pool, &busy[0].task);
    pool_retire(pool, &busy[1].task);
    run_until_turn(&loop, &greedy, 100);
    pool_retire(pool, &greedy.task);
    pool_close(pool);
    assert_true(busy[0].retired && busy[1].retired && greedy.retired);
    uv_run(&loop, UV_RUN_DEFAULT);
    assert_int_equal(uv_loop_close(&loop), 0);
}

static size_t count_retired(const Counter *counters, size_t count) {
    size_t retired = 0;
    for (size_t i = 0; i < count; i++) {
        retired += counters[i].retired;
    }
    return retired;
}

TEST(a_crowd_that_leaves_is_let_go_a_few_at_a_time) {
    enum { COUNT = 10 * POOL_RETIREMENTS_AT_ONCE };
    uv_loop_t loop;
    require(uv_loop_init(&loop) == 0);
    Error error;
    Pool *pool = pool_open(&loop, 0, &error); // with no worker, no turn is under way
    require_ok(pool != NULL, error);
    Counter counters[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        add_counter(pool, &counters[i], false);
        pool_retire(pool, &counters[i].task);
    }
    for (size_t round = 1; round <= 2; round++) {
        uv_run(&loop, UV_RUN_ONCE);
        assert_int_equal(count_retired(counters, COUNT), round * POOL_RETIREMENTS_AT_ONCE);
    }
    pool_close(pool);
    assert_int_equal(count_retired(counters, COUNT), COUNT);
    uv_run(&loop, UV_RUN_DEFAULT);
    assert_int_equal(uv_loop_close(&loop), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(uneven_turns_add_up_to_the_exact_speed),
        cmocka_unit_test(a_long_stall_is_not_made_up),
        cmocka_unit_test(cycles_that_are_lent_are_paid_back),
        cmocka_unit_test(pauses_grow_only_for_idle_machines_in_a_crowd),
        cmocka_unit_test(a_machine_with_timed_output_stays_alert_for_more),
        cmocka_unit_test(machines_share_wake_ups),
        cmocka_unit_test(greedy_tasks_share_what_is_left_and_the_rest_slow_down_evenly),
        cmocka_unit_test(a_flood_of_wakes_wins_a_bounded_share),
        cmocka_unit_test(a_second_worker_is_woken_only_for_a_backlog),
        cmocka_unit_test(the_heap_always_knows_the_earliest_task),
        cmocka_unit_test(under_overload_all_get_turns_but_the_greedy_only_when_woken),
        cmocka_unit_test(a_crowd_that_leaves_is_let_go_a_few_at_a_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
