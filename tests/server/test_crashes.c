// What guests wrote survives SIGKILL, a full disk and a storage limit.
#include "tests/server/guests.h"
#include "tests/server/site.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"

#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

// A round takes over a second, so several servers go through theirs side by side.
#ifdef __SANITIZE_ADDRESS__
enum { SERVERS = 2, ROUNDS = 2 };
#else
enum { SERVERS = 10, ROUNDS = 10 };
#endif

enum { RING = 64, RECORD_SIZE = 128, ENTRY_SIZE = 4 };

static void create_writer(const Site *site) {
    SITE_DO(site, "create", "m", "--floppy2", "blank", "--copower", "0", "--speed", "4", "--put",
            guest_program("ledger"));
}

static long last_step_shown(const Site *site) {
    long step = -1;
    const char *screen = SITE_DO(site, "screen", "m");
    while ((screen = strstr(screen, "Step ")) != NULL) {
        char *end;
        const long shown = strtol(screen + strlen("Step "), &end, 16);
        step = *end == '.' ? shown : step;
        screen = end;
    }
    require(step >= 0);
    return step;
}

// Returns the last step in it, having checked that no record is torn and no step is missing.
static long check_ledger(const Site *site, const char *drive, const char *tag) {
    Buffer file = site_checked_file(site, "m", drive, "ledger");
    const long records = (long)(file.size / RECORD_SIZE);
    long steps[RING];
    long last = -1;
    require(records > 0 && records <= RING);
    for (long i = 0; i < records; i++) {
        const uint8_t *record = file.bytes + i * RECORD_SIZE;
        assert_memory_equal(record, tag, 2);
        assert_memory_equal(record, record + ENTRY_SIZE, RECORD_SIZE - ENTRY_SIZE);
        steps[i] = record[2] | record[3] << 8;
        last = steps[i] > last ? steps[i] : last;
    }
    for (long i = 0; i < records; i++) {
        assert_int_equal(steps[i], last - (last - i) % RING);
    }
    buffer_free(&file);
    return last;
}

static void check_disks(const Site *site, const char *tag, long promised) {
    const long on_a = check_ledger(site, "floppy1", tag);
    const long on_b = check_ledger(site, "floppy2", tag);
    assert_in_range(on_a, on_b, on_b + 1);
    assert_in_range(on_b, promised, UINT16_MAX);
}

static void sleep_until(double seconds) {
    const double left = seconds - wall_seconds();
    usleep(left > 0 ? (useconds_t)(left * 1e6) : 0);
}

TEST(sigkill_loses_nothing_older_than_a_second) {
    Random random = {6};
    Site sites[SERVERS];
    for (int i = 0; i < SERVERS; i++) {
        sites[i] = site_start("");
        create_writer(&sites[i]);
    }
    for (int round = 0; round < ROUNDS; round++) {
        const char *tag = text_of("R%c", 'A' + round);
        long promised[SERVERS];
        double seen[SERVERS];
        for (int i = 0; i < SERVERS; i++) {
            SITE_DO(&sites[i], "type", "m", text_of("ledger %s\\r", tag));
        }
        for (int i = 0; i < SERVERS; i++) {
            SITE_DO(&sites[i], "wait", "m", "1.", "--timeout", "60");
            usleep(random_below(&random, 60000));
            promised[i] = last_step_shown(&sites[i]);
            seen[i] = wall_seconds();
        }
        for (int i = 0; i < SERVERS; i++) {
            sleep_until(seen[i] + 1);
            site_kill(&sites[i]);
        }
        for (int i = 0; i < SERVERS; i++) {
            site_start_again(&sites[i]);
            check_disks(&sites[i], tag, promised[i]);
            served_wait_log(sites[i].served, "machine m boots");
        }
    }
    for (int i = 0; i < SERVERS; i++) {
        site_stop(&sites[i]);
    }
}

TEST(a_crash_after_resuming_boots_from_the_newer_disks) {
    Site site = site_start("");
    SITE_DO(&site, "create", "m");
    site_say(&site, "m", "save 1 ", "A>save 1");
    site_restart(&site);
    site_say(&site, "m", "new.com\\rdir new.*\\r", "NEW      COM");
    SITE_DO(&site, "backup", scratch_path("stale-copy")); // which waits for the disks to be saved
    site_kill(&site);
    site_start_again(&site);
    assert_contains(SITE_DO(&site, "list"), "off");
    assert_lacks(site_say(&site, "m", "dir new.*\\r", "NEW      COM"), "save 1");
    site_stop(&site);
}

static void limit_file_size(const Site *site, rlim_t bytes) {
    struct rlimit limit;
    require(prlimit(site->served.process, RLIMIT_FSIZE, NULL, &limit) == 0);
    limit.rlim_cur = bytes < limit.rlim_max ? bytes : limit.rlim_max;
    require(prlimit(site->served.process, RLIMIT_FSIZE, &limit, NULL) == 0);
}

enum { ROOM_FOR_THE_LOG = 4000 };

TEST(a_full_disk_reaches_the_guest_and_the_log_and_passes) {
    Site site = site_start("");
    create_writer(&site);
    site_say(&site, "m", "ledger fd\\r", "Step 00");
    limit_file_size(&site, ROOM_FOR_THE_LOG);
    assert_contains(site_say(&site, "m", "", "Failed"), "cannot write to the disk");
    const long accepted = last_step_shown(&site);
    served_wait_log(site.served, "machine m is refused all writes: the state file: ");

    const char *file = scratch_file("late.txt", "late", 4);
    const Outcome refusals[] = {SITE_CTL(&site, "put", "m", file),
                                SITE_CTL(&site, "snapshot", "m", "s"),
                                SITE_CTL(&site, "create", "other")};
    for (size_t i = 0; i < ARRAY_LENGTH(refusals); i++) {
        assert_status(refusals[i], 1);
        assert_contains(refusals[i].errors, "the state file: ");
    }
    assert_bad_input(SITE_CTL(&site, "get", "m", "late.txt", "-"), "no file matches");

    limit_file_size(&site, RLIM_INFINITY);
    served_wait_log(site.served, "machine m can write again");
    site_say(&site, "m", "save 1 after.com\\rdir after.*\\r", "AFTER    COM");
    site_kill(&site);
    site_start_again(&site);
    check_disks(&site, "FD", accepted);
    site_stop(&site);
}

TEST(a_shutdown_that_cannot_save_says_so) {
    Site site = site_start("");
    SITE_DO(&site, "create", "m");
    limit_file_size(&site, ROOM_FOR_THE_LOG);
    site_say(&site, "m", "hello", "A>hello");
    require(kill(site.served.process, SIGTERM) == 0);
    int status = 0;
    require(waitpid(site.served.process, &status, 0) > 0 && WIFEXITED(status));
    assert_int_equal(WEXITSTATUS(status), 1);
    served_wait_log(site.served, "p2000: machine m was not suspended: the state file: ");
    site_start_again(&site);
    site_say(&site, "m", "dir\\r", "COM");
    site_stop(&site);
}

TEST(a_storage_limit_reaches_the_guest_until_space_is_freed) {
    Site site = site_start("[limits]\nstorage-per-user = 100 KB\n");
    create_writer(&site);
    state_sql(site.state, "INSERT INTO users (name, name_key, role, password_hash)"
                          " VALUES ('pupil', 'pupil', 'student', '');"
                          "UPDATE machines SET owner = last_insert_rowid()");
    SITE_DO(&site, "wait", "m", "A>");
    int taken = 0;
    Outcome outcome;
    while ((outcome = SITE_CTL(&site, "snapshot", "m", text_of("s%d", taken))).status == 0) {
        require(++taken < 50);
    }
    assert_contains(outcome.errors, "storage limit of 100 KB");
    assert_contains(site_say(&site, "m", "ledger sl\\r", "Failed"), "cannot write to the disk");
    served_wait_log(site.served, "refused all writes: the owner's storage limit");
    while (taken > 0) {
        SITE_DO(&site, "forget", "m", text_of("s%d", --taken));
    }
    served_wait_log(site.served, "machine m can write again");
    site_say(&site, "m", "save 1 after.com\\rdir after.*\\r", "AFTER    COM");
    site_stop(&site);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crash_after_resuming_boots_from_the_newer_disks),
        cmocka_unit_test(a_full_disk_reaches_the_guest_and_the_log_and_passes),
        cmocka_unit_test(a_shutdown_that_cannot_save_says_so),
        cmocka_unit_test(a_storage_limit_reaches_the_guest_until_space_is_freed),
        cmocka_unit_test(sigkill_loses_nothing_older_than_a_second),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
