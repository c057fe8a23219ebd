// `p2000 ctl` against one real server.
#include "protocol/control.h"
#include "server/control/verb.h"
#include "server/store/folder.h"
#include "tests/server/guests.h"
#include "tests/server/site.h"
#include "tests/support/test.h"

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static Site site;

static void assert_file_starts(const char *path, const char *start) {
    Buffer file = read_file(path);
    require(file.size >= strlen(start));
    assert_memory_equal(file.bytes, start, strlen(start));
    buffer_free(&file);
}

TEST(help_and_the_manual_name_every_verb) {
    const char *help = output_of_success(RUN_P2000("ctl", "--help"));
    assert_string_equal(output_of_success(RUN_P2000("ctl", "create", "--help")), help);
    const char *manual = output_of_success(RUN("sh", "-c", "cat '" P2000_SOURCE_DIR "'/docs/*.md"));
    for (const VerbGroup *const *group = verb_groups; *group != NULL; group++) {
        for (size_t i = 0; i < (*group)->count; i++) {
            assert_contains(help, text_of("\n  %s ", (*group)->verbs[i].name));
            assert_contains(manual, (*group)->verbs[i].name);
        }
    }
}

TEST(machines_are_made_driven_listed_and_removed) {
    scratch_text("note.txt", "from the client's folder\r\n");
    SITE_DO(&site, "create", "Zoë \"1\"", "--put", "note.txt", "--printer", "paper.txt");
    site_say(&site, "zoë \"1\"", "\\x10type note.txt\\r", "from the client's folder");
    assert_contains(SITE_DO(&site, "list", "--json"),
                    "{\"name\": \"Zoë \\\"1\\\"\", \"model\": \"c\", \"state\": \"running\", "
                    "\"owner\": null, \"viewers\": 0, \"stored_bytes\": 0}");
    const Outcome late = SITE_CTL(&site, "wait", "Zoë \"1\"", "never", "--timeout", "0.1");
    assert_status(late, 3);
    assert_contains(late.errors, "'never' did not appear");
    SITE_DO(&site, "reset", "Zoë \"1\"");
    assert_lacks(site_say(&site, "Zoë \"1\"", "again", "A>again"), "note.txt");
    SITE_DO(&site, "remove", "Zoë \"1\"");
    assert_string_equal(SITE_DO(&site, "list"), "");
    assert_contains(output_of_success(RUN("cat", "paper.txt")), "from the client's folder");
}

TEST(files_go_in_and_out_of_floppies_and_hard_disks) {
    SITE_DO(&site, "create", "files", "--hard-disk1", "blank");
    SITE_DO(&site, "put", "files", scratch_text("one.txt", "first text\r\n"));
    site_say(&site, "files", "type one.txt\\rdir e:\\r", "NO FILE");
    SITE_DO(&site, "put", "files", scratch_text("one.txt", "second text\r\n"));
    SITE_DO(&site, "put", "files", "one.txt", "--drive", "hard-disk1", "--as", "two.txt");
    const char *screen = site_say(&site, "files", "save 30 e:own.com\\rtype one.txt\\rdir e:\\r",
                                  "TWO      TXT : OWN      COM");
    assert_contains(screen, "first text");
    assert_contains(screen, "second text");
    assert_lacks(screen, "^C");

    SITE_DO(&site, "get", "files", "*", "all", "--drive", "hard-disk1");
    assert_file_starts("all/TWO.TXT", "second text\r\n\x1A");
    SITE_DO(&site, "get", "files", "one.txt");
    assert_file_starts("ONE.TXT", "second text");
    assert_bad_input(SITE_CTL(&site, "get", "files", "one.txt"), "--force");
    SITE_DO(&site, "get", "files", "one.txt", "--force");
    assert_bad_input(SITE_CTL(&site, "get", "files", "*.com", "-"), "several files");
    SITE_DO(&site, "export", "files", "hard-disk1", "files.hda");
    assert_contains(output_of_success(RUN_P2000("disk", "ls", "files.hda")), "OWN.COM");
}

TEST(a_put_spares_a_file_that_is_open) {
    SITE_DO(&site, "create", "open", "--put", guest_program("pauses"));
    site_say(&site, "open", "pauses mine\\r", "Made");
    SITE_DO(&site, "put", "open", scratch_text("early.txt", "early"));
    site_say(&site, "open", " ", "Half");
    const Outcome refused = SITE_CTL(&site, "put", "open", scratch_text("late.txt", "late"));
    assert_status(refused, 1);
    assert_contains(refused.errors, "may be writing to the disk");
    site_say(&site, "open", " ", "Closed");
    SITE_DO(&site, "put", "open", "late.txt");
    site_say(&site, "open", " save 40 more.com\\rdir more.*\\r", "MORE     COM");

    Buffer mine = site_checked_file(&site, "open", "floppy1", "mine");
    assert_int_equal(mine.size, 80 * 128);
    assert_int_equal(strspn(buffer_text(&mine), "W"), mine.size);
    buffer_free(&mine);
    assert_contains(SITE_DO(&site, "get", "open", "early.txt", "-"), "early");
    assert_contains(SITE_DO(&site, "get", "open", "late.txt", "-"), "late");
}

TEST(puts_go_between_the_writes_of_a_busy_guest) {
    enum { PUTS = 12 };
    SITE_DO(&site, "create", "busy", "--floppy2", "blank", "--speed", "5", "--put",
            guest_program("ledger"));
    site_say(&site, "busy", "ledger bz\\r", "Step");
    for (int i = 0; i < PUTS; i++) {
        SITE_DO(&site, "put", "busy", scratch_text(text_of("%d.txt", i), text_of("%5000d", i)),
                "--drive", "floppy2");
    }
    assert_lacks(SITE_DO(&site, "screen", "busy"), "Failed");
    SITE_DO(&site, "reset", "busy");
    for (int i = 0; i < PUTS; i += PUTS / 3) {
        Buffer file = site_checked_file(&site, "busy", "floppy2", text_of("%d.txt", i));
        assert_contains(buffer_text(&file), text_of("%5000d", i));
        buffer_free(&file);
    }
}

TEST(listings_go_on_and_off_the_tape) {
    SITE_DO(&site, "create", "tape", "--model", "t", "--tape", "blank", "--speed", "4");
    SITE_DO(&site, "wait", "tape", "Ok");
    SITE_DO(&site, "put", "tape", scratch_text("sum.bas", "10 print \"SUM\";6*7\n"));
    site_say(&site, "tape", "cload \"sum\"\\rrun\\r", "SUM 42");
    site_say(&site, "tape", "20 end\\rcsave \"more\"\\rprint 11*11\\r", "121");
    site_restart(&site);
    assert_string_equal(SITE_DO(&site, "get", "tape", "more", "-"),
                        "10 PRINT \"SUM\";6*7\n20 END\n");
    SITE_DO(&site, "export", "tape", "tape", "out.cas");
    assert_contains(output_of_success(RUN_P2000("tape", "ls", "out.cas")), "2 files");
    assert_bad_input(SITE_CTL(&site, "put", "tape", scratch_text("bad.bas", "no number\n")),
                     "bad.bas");
}

TEST(media_are_changed_and_exported) {
    SITE_DO(&site, "create", "media");
    output_of_success(RUN_P2000("disk", "new", "given.imd"));
    output_of_success(RUN_P2000("disk", "put", "given.imd", scratch_text("given.txt", "given")));
    SITE_DO(&site, "insert", "media", "floppy2=given.imd");
    site_say(&site, "media", "save 1 b:made.com\\rdir b:\\r", "GIVEN    TXT : MADE     COM");
    assert_lacks(output_of_success(RUN_P2000("disk", "ls", "given.imd")), "MADE");
    site_restart(&site);
    SITE_DO(&site, "export", "media", "floppy2", "out.imd");
    assert_file_starts("out.imd", "IMD ");
    assert_contains(output_of_success(RUN_P2000("disk", "ls", "out.imd")), "MADE.COM");
    for (int i = 0; i < 10; i++) { // more than the shelf holds
        SITE_DO(&site, "insert", "media", "floppy2=blank");
    }
    SITE_DO(&site, "insert", "media", "floppy2=none");
    assert_bad_input(SITE_CTL(&site, "export", "media", "floppy2", "no.img"), "nothing is in");
    assert_string_equal(
        state_sql(site.state, "SELECT count(*) FROM media WHERE label = 'given.imd'"), "1\n");
}

TEST(a_snapshot_takes_memory_and_disks_back) {
    SITE_DO(&site, "create", "back");
    SITE_DO(&site, "create", "twin");
    const char *screen = site_say(&site, "back", "save 1 kept.com\\rdir ", "A>dir");
    SITE_DO(&site, "snapshot", "back", "before");
    site_say(&site, "back", "\\rera kept.com\\rsave 1 later.com\\rdir l*.*\\r", "LATER");
    SITE_DO(&site, "snapshot", "back", "after");
    SITE_DO(&site, "restore", "back", "before");
    SITE_DO(&site, "restore", "twin", "before", "--from", "back");
    assert_contains(SITE_DO(&site, "screen", "twin"), "A>save 1 kept.com\nA>dir");
    assert_contains(screen, "A>save 1 kept.com\nA>dir");
    site_kill(&site);
    site_start_again(&site);
    assert_lacks(site_say(&site, "back", "dir\\r", "KEPT"), "LATER");
    SITE_DO(&site, "forget", "back", "before");
    const char *listed = SITE_DO(&site, "snapshots", "back");
    assert_contains(listed, "Z  after\n");
    assert_lacks(listed, "before");
    SITE_DO(&site, "restore", "back", "after");
    SITE_DO(&site, "get", "back", "later.com", "-");
}

#define REFUSED(cause, ...) assert_bad_input(SITE_CTL(&site, __VA_ARGS__), cause)

TEST(bad_input_gets_one_clear_line) {
    const char *junk = scratch_text("junk.img", "junk");
    SITE_DO(&site, "create", "c");
    SITE_DO(&site, "create", "t", "--model", "t");
    assert_bad_input(RUN_P2000("ctl"), "no verb");
    REFUSED("unknown verb 'frob'", "frob");
    REFUSED("--frob", "list", "--frob");
    REFUSED("too many", "list", "c");
    REFUSED("too few", "create");
    REFUSED("exists already", "create", "C");
    static const char *const names[] = {"", "../x", "a/b", ".x", "\x1B[2J", "\xC3", "a\nb"};
    for (size_t i = 0; i < ARRAY_LENGTH(names); i++) {
        REFUSED("a machine's name", "create", names[i]);
        REFUSED("a snapshot's label", "snapshot", "c", names[i]);
    }
    REFUSED("a machine's name", "screen", text_of("%0101d", 0));
    REFUSED("--model", "create", "x", "--model", "z");
    REFUSED("gone.imd", "create", "x", "--floppy1", "gone.imd");
    REFUSED("--write-through", "create", "x", "--write-through");
    REFUSED("cannot listen", "create", "x", "--serial",
            text_of("127.0.0.1:%d", site.served.telnet_port));
    static const char *const orders[][3] = {{"remove"},
                                            {"reset"},
                                            {"screen"},
                                            {"snapshots"},
                                            {"type", "a"},
                                            {"wait", "a"},
                                            {"put", "junk.img"},
                                            {"get", "a"},
                                            {"insert", "floppy1=blank"},
                                            {"snapshot", "a"},
                                            {"restore", "a"},
                                            {"forget", "a"},
                                            {"export", "tape", "a.cas"}};
    for (size_t i = 0; i < ARRAY_LENGTH(orders); i++) {
        REFUSED("no machine is called 'x'", orders[i][0], "x", orders[i][1], orders[i][2]);
    }
    REFUSED("\\q", "type", "c", "\\q");
    REFUSED("--timeout", "wait", "c", "a", "--timeout", "nan");
    REFUSED("gone.txt", "put", "c", "gone.txt");
    REFUSED("toolongname", "put", "c", junk, "--as", "toolongname.text");
    REFUSED("the disk is full", "put", "c", scratch_text("big", text_of("%700000d", 0)));
    REFUSED("--drive", "put", "c", junk, "--drive", "a");
    REFUSED("nothing is in the drive 'tape'", "put", "t", junk);
    REFUSED("no file matches", "get", "c", "gone.txt");
    REFUSED("DRIVE=FILE", "insert", "c", junk + strlen(junk) - 8);
    REFUSED("junk.img", "insert", "c", "floppy1=junk.img");
    REFUSED("no tape", "insert", "c", "tape=blank");
    REFUSED("no disk drives", "insert", "t", "floppy1=blank");
    REFUSED("expected floppy1", "export", "c", "floppy9", "a.img");
    REFUSED("no snapshot called", "restore", "c", "gone");
    REFUSED("no snapshot called", "forget", "c", "gone");
    site_say(&site, "c", "dir\\r", "COM");
}

static int send_raw(const void *bytes, size_t size) {
    const int folder = open(site.state, O_RDONLY | O_CLOEXEC);
    const int line = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const struct sockaddr_un address = folder_socket_address(folder);
    require(connect(line, (const struct sockaddr *)&address, sizeof address) == 0);
    require(write(line, bytes, size) == (ssize_t)size);
    close(folder);
    return line;
}

static int send_words(const char *verb, const char *name, const char *text) {
    ControlMessage request = {0};
    Buffer bytes = {0};
    Error error;
    control_message_add_text(&request, FIELD_WORD, "", verb);
    control_message_add_text(&request, FIELD_WORD, "", name);
    control_message_add_text(&request, FIELD_WORD, "", text);
    require_ok(control_message_encode(&request, &bytes, &error), error);
    const int line = send_raw(bytes.bytes, bytes.size);
    control_message_free(&request);
    buffer_free(&bytes);
    return line;
}

static void assert_answer(int line, const char *part) {
    char answer[1024];
    const ssize_t size = recv(line, answer, sizeof answer, MSG_WAITALL);
    require(size > 0 && memmem(answer, (size_t)size, part, strlen(part)) != NULL);
    close(line);
}

TEST(waiting_keys_and_clients_are_bounded) {
    enum { CLIENTS = 256 };
    SITE_DO(&site, "create", "slow", "--model", "t");
    assert_answer(send_words("type", "slow", text_of("%01100000d", 0)), "P2KC");
    assert_answer(send_words("type", "slow", "more"), "yet to take over 1048576 keys");
    SITE_DO(&site, "remove", "slow");
    int silent[CLIENTS];
    for (size_t i = 0; i < CLIENTS; i++) {
        silent[i] = send_raw("P2", 2);
    }
    const int late = send_words("type", "slow", "a");
    assert_int_equal(poll(&(struct pollfd){.fd = late, .events = POLLIN}, 1, 200), 0);
    for (size_t i = 0; i < CLIENTS; i++) {
        close(silent[i]);
    }
    assert_answer(late, "no machine is called");
}

TEST(the_server_outlasts_odd_clients) {
    SITE_DO(&site, "create", "doomed", "--model", "t");
    SITE_DO(&site, "create", "odd", "--model", "t");
    assert_answer(send_raw("GET / HTTP/1.0\r\n\r\n", 18), "not a control message");
    assert_answer(send_raw("P2KC\2\0\0\0\0\0\0\0", 12), "version 2");
    assert_answer(send_raw("P2KC\1\0\0\0\xFF\xFF\xFF\xFF", 12), "at most");
    assert_answer(send_raw("P2KC\1\0\0\0\0\0\0\0", 12), "does not know the verb");
    assert_answer(send_words("put", "odd", "a.bas"), "lacks its file");
    close(send_words("wait", "odd", "never"));
    const int removed = send_words("wait", "doomed", "never");
    const int stopped = send_words("wait", "odd", "never");
    const int silent = send_raw("P2", 2);
    SITE_DO(&site, "screen", "doomed");
    SITE_DO(&site, "remove", "doomed");
    assert_answer(removed, "was removed");
    site_restart(&site);
    assert_answer(stopped, "shutting down");
    close(silent);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(help_and_the_manual_name_every_verb),
        cmocka_unit_test(machines_are_made_driven_listed_and_removed),
        cmocka_unit_test(files_go_in_and_out_of_floppies_and_hard_disks),
        cmocka_unit_test(a_put_spares_a_file_that_is_open),
        cmocka_unit_test(puts_go_between_the_writes_of_a_busy_guest),
        cmocka_unit_test(listings_go_on_and_off_the_tape),
        cmocka_unit_test(media_are_changed_and_exported),
        cmocka_unit_test(a_snapshot_takes_memory_and_disks_back),
        cmocka_unit_test(bad_input_gets_one_clear_line),
        cmocka_unit_test(waiting_keys_and_clients_are_bounded),
        cmocka_unit_test(the_server_outlasts_odd_clients),
    };
    site = site_start("");
    require(chdir(scratch_path("")) == 0); // where the first server is not
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    site_stop(&site);
    return failures;
}
