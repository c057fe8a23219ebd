// The state folder: its file, its lock, and machines that are suspended into it.
#include "protocol/content_hash.h"
#include "protocol/stream.h"
#include "server/store/folder.h"
#include "server/store/schema.h"
#include "tests/server/site.h"
#include "tests/support/test.h"

#include <sodium.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static unsigned permissions(const char *folder, const char *name) {
    struct stat status;
    require(stat(text_of("%s/%s", folder, name), &status) == 0);
    return status.st_mode & 0777;
}

static Outcome try_serving(const char *folder) {
    return RUN_P2000("serve", "--telnet", "127.0.0.1:0", "--state", folder);
}

TEST(a_folder_is_private_and_has_one_server_however_long_its_path) {
    const mode_t mask = umask(0);
    const Site site = site_start_in(text_of("%0200d/state", 0), "");
    umask(mask);
    SITE_DO(&site, "create", "m", "--model", "t");
    assert_int_equal(permissions(site.state, "."), 0700);
    assert_int_equal(permissions(site.state, STATE_SOCKET), 0600);
    assert_int_equal(permissions(site.state, STATE_FILE), 0600);
    assert_int_equal(permissions(site.state, STATE_FILE "-wal"), 0600);
    assert_bad_input(try_serving(site.state), "is in use by another server");
    assert_contains(SITE_DO(&site, "list"), "running");
    site_stop(&site);

    const Outcome unanswered = SITE_CTL(&site, "list");
    assert_status(unanswered, 1);
    assert_contains(unanswered.errors, "no server is running");
}

TEST(only_the_first_plain_server_gets_the_default_folder) {
    const Served homeless = SERVE_LOBBY();
    served_wait_log(homeless, "serving throwaway machines only");
    served_stop(homeless);

    const char *before = text_of("%s", getenv("XDG_STATE_HOME"));
    setenv("XDG_STATE_HOME", scratch_path("xdg"), 1);
    const Served first = SERVE_LOBBY();
    const Served second = SERVE_LOBBY();
    const Outcome listed = RUN_P2000("ctl", "list", "--json");
    setenv("XDG_STATE_HOME", before, 1);
    assert_string_equal(output_of_success(listed), "[]\n");
    served_wait_log(first, text_of("keeping machines in %s", scratch_path("xdg/p2000")));
    served_wait_log(second, "is in use by another server");
    served_stop(first);
    served_stop(second);

    const Outcome at_home =
        RUN("env", "-u", "XDG_STATE_HOME", text_of("HOME=%s", scratch_path("home")),
            (P2000_COMMAND), "ctl", "list");
    assert_contains(at_home.errors, scratch_path("home/.local/state/p2000"));
}

static void assert_refused_untouched(const char *folder, const char *cause) {
    const char *path = text_of("%s/" STATE_FILE, folder);
    Buffer before = read_file(path);
    assert_bad_input(try_serving(folder), cause);
    Buffer after = read_file(path);
    assert_int_equal(after.size, before.size);
    assert_memory_equal(after.bytes, before.bytes, before.size);
    buffer_free(&before);
    buffer_free(&after);
}

TEST(a_newer_or_foreign_file_is_refused_untouched) {
    const Site newer = site_start("");
    site_stop(&newer);
    state_sql(newer.state, text_of("PRAGMA user_version = %d", current_schema.version + 1));
    assert_refused_untouched(newer.state, "from a newer p2000");

    state_sql(scratch_path("foreign"), "CREATE TABLE recipes (name)");
    assert_refused_untouched(scratch_path("foreign"), "belongs to another program");

    scratch_file("foreign/" STATE_FILE, text_of("%500s", "text"), 500);
    assert_refused_untouched(scratch_path("foreign"), "not a database");
}

static bool migrate(const char *folder, const char *const *steps, int version) {
    Database database;
    Error error;
    const Schema schema = {steps, version};
    require(database_open(&database, text_of("%s/" STATE_FILE, folder), true));
    const bool done =
        schema_check(&schema, &database, &error) && schema_migrate(&schema, &database, &error);
    database_close(&database);
    return done;
}

TEST(migration_takes_the_steps_that_are_due_all_or_none) {
    static const char *const steps[] = {"CREATE TABLE t (a); INSERT INTO t VALUES (1)",
                                        "UPDATE t SET a = a * 10", "UPDATE t SET a = a + 5",
                                        "UPDATE t SET a = 0", "UPDATE missing SET a = 0"};
    const char *folder = scratch_path("migrated");
    const char *look = "PRAGMA user_version; SELECT a FROM t";
    state_sql(folder, "SELECT 1");
    assert_true(migrate(folder, steps, 1));
    assert_string_equal(state_sql(folder, look), "1\n1\n");
    assert_true(migrate(folder, steps, 3));
    assert_true(migrate(folder, steps, 3));
    assert_false(migrate(folder, steps, 5));
    assert_false(migrate(folder, steps, 2));
    assert_string_equal(state_sql(folder, look), "3\n15\n");
}

// Never make this file anew: it stands for the folders that users have.
TEST(a_folder_of_version_1_opens) {
    Buffer sql = read_file(P2000_SOURCE_DIR "/tests/server/state_v1.sql");
    state_sql(scratch_path("old"), buffer_text(&sql));
    buffer_free(&sql);
    const Site old = site_start_in("old", "");
    assert_contains(SITE_DO(&old, "screen", "recorder"), "KEPT");
    served_wait_log(old.served, "machine recorder resumes");
    SITE_DO(&old, "restore", "recorder", "first");
    assert_string_equal(SITE_DO(&old, "get", "library", "answer", "-"), "10 PRINT 42\n");
    site_stop(&old);

    const Site fresh = site_start("");
    site_stop(&fresh);
    const char *tables = "SELECT sql FROM sqlite_schema ORDER BY name";
    assert_string_equal(state_sql(old.state, tables), state_sql(fresh.state, tables));
}

TEST(a_shutdown_suspends_and_the_next_start_resumes) {
    Site site = site_start("");
    const char *disk = scratch_path("moved.imd");
    output_of_success(RUN_P2000("disk", "new", disk));
    SITE_DO(&site, "create", "c", "--floppy2", disk);
    SITE_DO(&site, "create", "t", "--model", "t");
    SITE_DO(&site, "create", "line", "--model", "m", "--serial", "127.0.0.1:0");
    SITE_DO(&site, "create", "always", "--model", "t", "--keep-running");
    require(remove(disk) == 0);
    const char *screen =
        site_say(&site, "c", "save 2 m:ram.com\\rsave 2 b:disk.com\\rdir m:", "A>dir m:");
    site_say(&site, "t", "x=1234:print x+1\\r", "1235");
    site_restart(&site);
    served_wait_log(site.served, "machine line resumes");
    served_wait_log(site.served, "machine always resumes");
    served_port(site.served, "serial");
    assert_contains(SITE_DO(&site, "list", "--json"),
                    "\"c\", \"model\": \"c\", \"state\": \"suspended\"");
    assert_string_equal(SITE_DO(&site, "screen", "c"), screen);
    assert_contains(site_say(&site, "c", "\\rdir b:\\r", "DISK     COM"), "RAM      COM");
    site_say(&site, "t", "print x*2\\r", "2468");
    site_stop(&site);

    state_sql(site.state, "UPDATE machines SET suspended = substr(suspended, 1, 999)");
    site_start_again(&site);
    assert_lacks(site_say(&site, "c", "dir b:\\r", "DISK     COM"), "save");
    served_wait_log(site.served, "machine c cannot resume");
    site_stop(&site);
}

TEST(an_unattended_machine_is_suspended) {
    const Site site = site_start("[server]\nsuspend-after = 300 ms\n");
    SITE_DO(&site, "create", "always", "--model", "t", "--keep-running");
    SITE_DO(&site, "create", "m");
    site_say(&site, "m", "half a li", "A>half a li");
    served_wait_log(site.served, "machine m is suspended");
    site_say(&site, "m", "ne", "A>half a line");
    assert_lacks(served_wait_log(site.served, "keeping"), "always is suspended");
    site_stop(&site);
}

// The SQL that gives the one snapshot a later format, with a checksum to match.
static const char *make_newer(const Site *site) {
    const char *old = state_sql(site->state, "SELECT hex(state) FROM snapshots");
    const size_t size = strlen(old) / 2;
    uint8_t *state = test_malloc(size);
    char *hex = test_malloc(2 * size + 1);
    require(sodium_hex2bin(state, size, old, 2 * size, NULL, NULL, NULL) == 0);
    state[STREAM_MAGIC_SIZE] = STREAM_VERSION + 1;
    const ContentHash checksum = content_hash(state, size - CONTENT_HASH_SIZE);
    memcpy(state + size - CONTENT_HASH_SIZE, checksum.bytes, CONTENT_HASH_SIZE);
    const char *sql = text_of("UPDATE snapshots SET state = x'%s'",
                              sodium_bin2hex(hex, 2 * size + 1, state, size));
    test_free(hex);
    test_free(state);
    return sql;
}

static void assert_restore_refused(const Site *site, const char *damage, const char *cause) {
    static int count;
    const char *file = text_of("%d.com", ++count);
    const char *screen =
        site_say(site, "m", text_of("\\x18save 1 %s\\r%d?", file, count), text_of("A>%d?", count));
    state_sql(site->state, damage);
    assert_bad_input(SITE_CTL(site, "restore", "m", "s"), cause);
    assert_string_equal(SITE_DO(site, "screen", "m"), screen);
    SITE_DO(site, "get", "m", file, "-");
    SITE_DO(site, "snapshot", "m", "s");
}

TEST(a_damaged_or_newer_snapshot_leaves_the_machine_untouched) {
    const Site site = site_start("");
    SITE_DO(&site, "create", "m");
    SITE_DO(&site, "snapshot", "m", "s");
    assert_restore_refused(&site, "UPDATE snapshots SET state = substr(state, 1, 999)", "damaged");
    assert_restore_refused(&site, make_newer(&site), "from a newer p2000");
    assert_restore_refused(&site,
                           "UPDATE tracks SET bytes = zeroblob(99) WHERE medium IN"
                           " (SELECT id FROM media WHERE snapshot NOT NULL)",
                           "cannot restore");
    SITE_DO(&site, "create", "t", "--model", "t");
    assert_bad_input(SITE_CTL(&site, "restore", "t", "s", "--from", "m"), "cannot restore");
    site_stop(&site);
}

TEST(images_are_kept_once_and_freed_with_their_last_user) {
    const Site site = site_start("");
    const char *count = "SELECT count(*) FROM blobs";
    SITE_DO(&site, "create", "one");
    SITE_DO(&site, "create", "two");
    assert_string_equal(state_sql(site.state, count), "2\n");
    SITE_DO(&site, "insert", "one", "floppy2=blank");
    SITE_DO(&site, "snapshot", "one", "with-disk");
    SITE_DO(&site, "insert", "one", "floppy2=none", "--discard");
    assert_string_equal(state_sql(site.state, count), "3\n");
    SITE_DO(&site, "forget", "one", "with-disk");
    SITE_DO(&site, "remove", "one");
    assert_string_equal(state_sql(site.state, count), "2\n");
    SITE_DO(&site, "remove", "two");
    assert_string_equal(state_sql(site.state, count), "0\n");
    site_stop(&site);
}

TEST(a_backup_opens_as_a_state_folder) {
    const Site site = site_start("");
    SITE_DO(&site, "create", "m");
    site_say(&site, "m", "save 1 fresh.com\\rdir fresh.*\\r", "FRESH    COM");
    SITE_DO(&site, "backup", scratch_path("early")); // with nothing collected
    const char *work = text_of("%s/" STATE_COLLECTED "/ada/3B/anna", site.state);
    output_of_success(RUN("mkdir", "-p", work));
    output_of_success(RUN("cp", scratch_text("SUM.BAS", "10 END"), work));
    SITE_DO(&site, "backup", scratch_path("copy"));
    assert_string_equal(read_text(scratch_path("copy/" STATE_COLLECTED "/ada/3B/anna/SUM.BAS")),
                        "10 END");
    assert_bad_input(SITE_CTL(&site, "backup", scratch_path("copy")), "already holds a state file");
    assert_bad_input(SITE_CTL(&site, "backup", site.state), "in use");
    assert_bad_input(SITE_CTL(&site, "backup", site.config), "is not a folder");
    const Site copy = site_start_in("copy", "");
    assert_int_equal(permissions(copy.state, STATE_FILE), 0600);
    site_say(&copy, "m", "dir f*.*\\r", "FRESH    COM");
    site_stop(&copy);
    site_stop(&site);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_folder_is_private_and_has_one_server_however_long_its_path),
        cmocka_unit_test(only_the_first_plain_server_gets_the_default_folder),
        cmocka_unit_test(a_newer_or_foreign_file_is_refused_untouched),
        cmocka_unit_test(migration_takes_the_steps_that_are_due_all_or_none),
        cmocka_unit_test(a_folder_of_version_1_opens),
        cmocka_unit_test(a_shutdown_suspends_and_the_next_start_resumes),
        cmocka_unit_test(an_unattended_machine_is_suspended),
        cmocka_unit_test(a_damaged_or_newer_snapshot_leaves_the_machine_untouched),
        cmocka_unit_test(images_are_kept_once_and_freed_with_their_last_user),
        cmocka_unit_test(a_backup_opens_as_a_state_folder),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
