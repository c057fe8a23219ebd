// Moving a user and their machines from one server to another.
#include "protocol/parcel.h"
#include "server/moving/packing.h"
#include "server/store/folder.h"
#include "tests/server/people.h"
#include "tests/support/test.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *receipt_in(const char *output) {
    assert_contains(output, "\nreceipt ");
    return text_of("%.16s", strstr(output, "\nreceipt ") + strlen("\nreceipt "));
}

static void expect_at_login(const Site *site, const char *password, const char *text) {
    caller_hang_up_at(site_try(site, "anna", password), text);
}

TEST(a_user_goes_on_where_they_were_and_can_come_back) {
    Site old = site_start("");
    const Site new = site_start("");
    site_add_user(&old, "anna", "teacher");
    Caller *anna = site_first_machine(&old, "anna");
    run_command(anna, "SAVE 1 B:EARLY");
    SITE_DO(&old, "snapshot", "anna", "early");
    SITE_DO(&old, "put", "anna", scratch_file("late.txt", "written late\r\n", 14));
    caller_type(anna, "TYPE LA");
    caller_wait(anna, "A>TYPE LA");
    SITE_DO(&old, "create", "tape", "--model", "t", "--tape", "blank", "--keep-running");
    SITE_DO(&old, "owner", "tape", "anna");
    SITE_DO(&new, "create", "tape", "--model", "m");

    const char *file = scratch_path("anna.move");
    assert_string_equal(SITE_DO(&old, "move", "out", "anna", file, "--to", "b.example 2302"), "");
    struct stat status;
    require(stat(file, &status) == 0);
    assert_int_equal(status.st_mode & (S_IRWXG | S_IRWXO), 0);
    caller_wait(anna, "Your account is moving. Please call b.example 2302.");
    caller_hang_up(anna);
    site_restart(&old);
    assert_contains(SITE_CTL(&old, "screen", "anna").errors, "is moving to another host");

    const char *arrival = SITE_DO(&new, "move", "in", file);
    assert_contains(arrival,
                    "the teacher anna has arrived\nthe machine tape is called tape-2 here");
    served_wait_log(new.served, "machine tape-2 resumes");
    anna = site_log_in(&new, "anna");
    caller_type(anna, "1");
    caller_wait(anna, "A>TYPE LA");
    assert_contains(run_command(anna, "TE.TXT"), "written late");

    // The old host may have missed the answer, so each step can be taken again.
    const char *again = SITE_DO(&new, "move", "in", file);
    assert_contains(again, "anna is here already");
    assert_string_equal(receipt_in(again), receipt_in(arrival));
    SITE_DO(&old, "move", "finish", "anna", receipt_in(arrival));
    SITE_DO(&old, "move", "finish", "anna", receipt_in(arrival));
    assert_string_equal(state_sql(old.state, "SELECT count(*) FROM blobs"), "0\n");
    expect_at_login(&old, password_of("anna"), "call b.example 2302");
    expect_at_login(&old, "a guess", "wrong name or password");
    assert_contains(SITE_DO(&old, "user", "list", "--json"), "\"moved_to\": \"b.example 2302\"");
    assert_bad_input(SITE_CTL(&old, "move", "out", "anna", file, "--to", "c"), "left this host");

    static const char pipeline[] = "\"$0\" ctl --state \"$1\" move out anna - --to a | "
                                   "\"$0\" ctl --state \"$2\" move in -";
    output_of_success(RUN("sh", "-c", pipeline, (P2000_COMMAND), new.state, old.state));
    caller_hang_up(anna);
    SITE_DO(&old, "restore", "anna", "early");
    anna = site_log_in(&old, "anna");
    caller_type(anna, "1");
    assert_contains(run_command(anna, "DIR B:"), "B: EARLY");
    assert_lacks(caller_screen(anna), "written late");
    caller_hang_up(anna);
    site_stop(&old);
    site_stop(&new);
}

TEST(a_step_that_fails_loses_nothing) {
    const Site old = site_start("");
    const Site new = site_start("");
    site_add_user(&old, "anna", "student");
    SITE_DO(&old, "create", "own", "--model", "t", "--printer", scratch_path("printed"));
    SITE_DO(&old, "owner", "own", "anna");
    SITE_DO(&old, "type", "own", "KEPT");
    SITE_DO(&old, "wait", "own", "KEPT");
    const char *file = scratch_path("second.move");
    assert_bad_input(SITE_CTL(&old, "move", "out", "anna", file), "give --to");
    assert_bad_input(SITE_CTL(&old, "move", "cancel", "anna"), "not moving out");
    assert_int_not_equal(
        SITE_CTL(&old, "move", "out", "anna", scratch_path("no/folder"), "--to", "b").status, 0);
    SITE_DO(&old, "move", "out", "anna", file, "--to", "b");
    assert_bad_input(SITE_CTL(&old, "move", "in", file), "is moving out of this host");

    Buffer parcel = read_file(file);
    assert_bad_input(SITE_CTL(&new, "move", "in", scratch_file("cut", parcel.bytes, 5000)),
                     "damaged or cut short");
    buffer_free(&parcel);
    require(truncate(scratch_path("cut"), 128 << 20) == 0);
    assert_bad_input(SITE_CTL(&new, "move", "in", scratch_path("cut")), "expected at most");
    assert_bad_input(SITE_CTL(&new, "move", "in", "-"), "not a moving file");
    assert_bad_input(SITE_CTL(&new, "move", "in", file), "--attachments keep or");
    assert_string_equal(SITE_DO(&new, "user", "list"), "");
    SITE_DO(&new, "user", "add", "Anna");
    assert_bad_input(SITE_CTL(&new, "move", "in", file), "already a user 'Anna'");
    const char *receipt =
        receipt_in(SITE_DO(&new, "move", "in", file, "--as", "anna2", "--attachments", "drop"));
    assert_string_equal(state_sql(new.state, "SELECT count(printer) FROM machines"), "0\n");

    assert_bad_input(SITE_CTL(&old, "move", "finish", "anna", "0123456789abcdef"), "not the rec");
    SITE_DO(&old, "create", "added", "--model", "t");
    SITE_DO(&old, "owner", "added", "anna");
    assert_bad_input(SITE_CTL(&old, "move", "finish", "anna", receipt), "nothing is deleted");
    SITE_DO(&old, "move", "cancel", "anna");
    expect_at_login(&old, password_of("anna"), "Machines for");
    assert_contains(SITE_DO(&old, "screen", "own"), "KEPT");
    site_stop(&old);
    site_stop(&new);
}

// Every column of every row, but for the ids and what belongs to a host.
static const char *contents_of(const Site *site) {
    static const char *const tables[] = {"users", "machines", "snapshots", "media", "tracks"};
    const char *contents = "";
    for (size_t i = 0; i < ARRAY_LENGTH(tables); i++) {
        const char *columns = state_sql(
            site->state, text_of("SELECT group_concat('quote(' || name || ')', ' || ') FROM "
                                 "pragma_table_info('%s') WHERE name NOT IN ('id', 'owner', "
                                 "'machine', 'snapshot', 'medium', 'class', 'moved_to', 'receipt')",
                                 tables[i]));
        contents = text_of(
            "%s%s", contents,
            state_sql(site->state, text_of("SELECT %s FROM %s ORDER BY 1", columns, tables[i])));
    }
    return contents;
}

// A column that is added to these tables must travel too: give it a value here.
TEST(every_column_arrives) {
    Site old = site_start("");
    const Site new = site_start("");
    SITE_DO(&old, "user", "add", "anna", "--full-name", "Anna");
    SITE_DO(&old, "create", "own", "--speed", "2", "--copower", "0", "--write-protect", "floppy2",
            "--floppy2", "blank");
    SITE_DO(&old, "owner", "own", "anna");
    SITE_DO(&old, "put", "own", scratch_file("some.txt", "some", 4));
    SITE_DO(&old, "snapshot", "own", "one");
    site_stop(&old);
    state_sql(old.state, "UPDATE machines SET cartridge = x'01', tape_side = 1, serial = 'a', "
                         "printer = 'b', printer_port = 'c'; UPDATE snapshots SET cartridge = "
                         "x'02'; UPDATE media SET uploaded_bytes = 3");
    site_start_again(&old);
    const char *file = scratch_path("columns.move");
    SITE_DO(&old, "move", "out", "anna", file, "--to", "b");
    SITE_DO(&new, "move", "in", file, "--attachments", "keep");
    site_stop(&old);
    site_stop(&new);
    assert_contains(contents_of(&new), "X'02'");
    assert_true(strcmp(contents_of(&old), contents_of(&new)) == 0);
}

// With one field of one record changed, and a checksum that is right again.
static Buffer with_a_change(const Buffer *parcel, size_t index, Random *random) {
    Error error;
    Buffer changed = {0};
    Stream from = stream_for_loading(&parcel_format, parcel->bytes, parcel->size, &error);
    Stream to = stream_for_saving(&parcel_format, &changed, &error);
    Record record;
    for (size_t i = 0; parcel_record(&from, &record); i++) {
        if (i == index) {
            RecordField *field = &record.fields[random_below(random, 6)];
            field->integer = (int64_t)random_next(random);
            field->size = 0;
        }
        if (i != index || random_below(random, 4) != 0) {
            parcel_record(&to, &record);
        }
    }
    parcel_record(&to, &record);
    require_ok(stream_finish(&from) && stream_finish(&to), error);
    return changed;
}

TEST(a_file_that_is_wrong_inside_arrives_whole_or_not_at_all) {
    const Site site = site_start("");
    SITE_DO(&site, "user", "add", "anna");
    SITE_DO(&site, "create", "own", "--model", "t", "--tape", "blank");
    SITE_DO(&site, "owner", "own", "anna");
    SITE_DO(&site, "snapshot", "own", "one");
    const char *file = scratch_path("third.move");
    SITE_DO(&site, "move", "out", "anna", file, "--to", "b");
    site_stop(&site);

    Buffer parcel = read_file(file);
    Buffer report = {0};
    Database database;
    Error error;
    require(database_open(&database, text_of("%s/" STATE_FILE, site.state), true));
    database_script(&database, "PRAGMA foreign_keys = ON");
    assert_false(pack_user(&database, 1, 1000, &report, &error));
    assert_contains(error.text, "that one move can carry");
    database_finish(&database, false, &error);
    Random random = {1};
    int refused = 0;
    enum { ROUNDS = 21, RECORDS = 7 };
    for (size_t round = 0; round < ROUNDS; round++) {
        Buffer changed = with_a_change(&parcel, round % RECORDS, &random);
        database_script(&database, "BEGIN");
        error.text[0] = '\0';
        const Unpacking how = {.name = "other", .report = &report};
        const bool arrived = unpack_user(&database, &changed, &how, &error) != 0;
        database_finish(&database, false, &error);
        assert_true(arrived || error.text[0] != '\0');
        refused += !arrived;
        buffer_free(&changed);
    }
    assert_in_range(refused, 3, ROUNDS - 3);
    database_close(&database);
    buffer_free(&report);
    buffer_free(&parcel);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_user_goes_on_where_they_were_and_can_come_back),
        cmocka_unit_test(a_step_that_fails_loses_nothing),
        cmocka_unit_test(every_column_arrives),
        cmocka_unit_test(a_file_that_is_wrong_inside_arrives_whole_or_not_at_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
