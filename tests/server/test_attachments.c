// --printer, --serial and --write-through, where each caller has a fresh machine.
#include "tests/server/guests.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool file_holds(const char *path, const char *text) {
    Buffer contents = read_file(path);
    const bool found = memmem(buffer_text(&contents), contents.size, text, strlen(text)) != NULL;
    buffer_free(&contents);
    return found;
}

static void wait_for_file(const char *path, const char *text) {
    const Patience patience = patience_begin();
    while (!file_holds(path, text)) {
        require(patience_pause(patience));
    }
}

TEST(print_jobs_are_appended_whole) {
    const char *path = scratch_file("printed", "earlier;", 8);
    const Served served = SERVE("--printer", path, "--put", guest_program("list"));
    Caller *first = call_machine(served, CALLER_TELNET);
    Caller *second = call_machine(served, CALLER_TELNET);
    start_program(first, "list");
    start_program(second, "list");
    caller_type(first, "the first caller's job;");
    caller_type(second, "THE SECOND CALLER'S JOB;");
    wait_for_file(path, "the first caller's job;");
    wait_for_file(path, "THE SECOND CALLER'S JOB;");

    // A byte takes 8 ms at 1200 baud, so the blanks see the words out of the printer port.
    caller_type(first, "last words    !");
    caller_wait(first, "!");
    served_stop(served);
    assert_true(file_holds(path, "earlier;"));
    assert_true(file_holds(path, ";last words"));
    caller_hang_up(first);
    caller_hang_up(second);
}

TEST(a_full_printer_file_keeps_its_jobs_until_it_is_emptied) {
    static const char config[] = "[limits]\nprinter-size = 1 KB\n";
    const char *path = scratch_file("full", (char[1024]){0}, 1024);
    const Served served = SERVE("--config", scratch_file("full.ini", config, strlen(config)),
                                "--printer", path, "--put", guest_program("list"));
    Caller *caller = call_machine(served, CALLER_TELNET);
    start_program(caller, "list");
    caller_type(caller, "held back");
    served_wait_log(served, "it has reached printer-size");
    assert_false(file_holds(path, "held"));
    require(truncate(path, 0) == 0);
    wait_for_file(path, "held back");
    caller_hang_up(caller);
    served_stop(served);
}

static void check_relay(Caller *peer, size_t size) {
    Random random = {size};
    uint8_t *bytes = malloc(size);
    require(bytes != NULL);
    random_fill(&random, bytes, size);
    caller_send(peer, bytes, size);
    for (size_t i = 0; i < size; i++) {
        bytes[i] = (uint8_t)~bytes[i];
    }
    caller_wait_received(peer, bytes, size);
    assert_int_equal(peer->received.size, size);
    free(bytes);
}

TEST(the_serial_line_is_raw_and_loses_nothing_in_a_burst) {
    const Served served =
        SERVE("--serial", "127.0.0.1:0", "--speed", "max", "--put", guest_program("relay"));
    const int port = served_port(served, "serial");
    Caller *caller = call_machine(served, CALLER_TELNET);
    start_program(caller, "relay");
    Caller *without_line = call_machine(served, CALLER_TELNET);
    start_program(without_line, "relay");
    Caller *peer = caller_dial(port, CALLER_BYTES);
    check_relay(peer, 2000);
    caller_hang_up(without_line);

    Caller *intruder = caller_dial(port, CALLER_BYTES);
    caller_wait_closed(intruder);
    assert_int_equal(intruder->received.size, 0);
    caller_hang_up(intruder);

    buffer_free(&peer->received);
    check_relay(peer, 72000); // more than the server holds
    caller_hang_up(peer);
    caller_hang_up(caller);
    served_stop(served);
}

static const char *new_image(const char *name) {
    const char *path = scratch_path(name);
    assert_status(RUN_P2000("disk", "new", path), 0);
    return path;
}

static void save_on_b(Caller *caller, const char *name) {
    caller_type(caller, text_of("SAVE 1 B:%s\rDIR B:%s\r", name, name));
    caller_wait(caller, text_of("B: %s", name));
}

// The last machine takes a moment to stop.
static Caller *call_when_free(Served served) {
    const Patience patience = patience_begin();
    for (;;) {
        Caller *caller = caller_dial(served.telnet_port, CALLER_TELNET);
        while (!caller->closed && strstr(caller_screen(caller), "A>") == NULL) {
            require(patience_left(patience));
            caller_read(caller, 100);
        }
        if (!caller->closed) {
            return caller;
        }
        caller_hang_up(caller);
        require(patience_pause(patience));
    }
}

TEST(write_through_takes_callers_in_turn_and_keeps_all_their_writes) {
    const char *written = new_image("written.img");
    const char *only_read = new_image("read.img");
    struct stat before;
    require(stat(only_read, &before) == 0);
    const Served served = SERVE("--write-through", "--floppy2", written, "--floppy3", only_read);
    Caller *first = call_machine(served, CALLER_TELNET);
    caller_type(first, "DIR C:\r");
    save_on_b(first, "SOON");
    wait_for_file(written, "SOON");

    Caller *second = caller_dial(served.telnet_port, CALLER_TELNET);
    caller_wait_closed(second);
    assert_contains(caller_screen(second), "one caller at a time");
    caller_hang_up(second);

    save_on_b(first, "EJECTED");
    caller_type(first, "\x1C"
                       "d2b");
    wait_for_file(written, "EJECTED");
    save_on_b(first, "OTHER");
    caller_hang_up(first);

    Caller *third = call_when_free(served);
    save_on_b(third, "LAST");
    served_stop(served);
    caller_hang_up(third);
    const char *listing = RUN_P2000("disk", "ls", written).output;
    assert_contains(listing, "SOON");
    assert_contains(listing, "EJECTED");
    assert_contains(listing, "LAST");
    assert_lacks(listing, "OTHER");
    struct stat after;
    require(stat(only_read, &after) == 0);
    assert_int_equal(after.st_ino, before.st_ino);
}

TEST(a_save_that_fails_is_logged_and_tried_again) {
    require(mkdir(scratch_path("folder"), 0700) == 0);
    const char *image = new_image("folder/disk.img");
    const Served served = SERVE("--write-through", "--floppy2", image);
    Caller *caller = call_machine(served, CALLER_TELNET);
    require(rename(scratch_path("folder"), scratch_path("away")) == 0);
    save_on_b(caller, "DELAYED");
    served_wait_log(served, "trying again");
    require(rename(scratch_path("away"), scratch_path("folder")) == 0);
    wait_for_file(image, "DELAYED");
    caller_hang_up(caller);
    served_stop(served);
}

TEST(without_write_through_an_image_is_never_changed) {
    const char *image = new_image("shared.img");
    const Served served = SERVE("--floppy2", image);
    Caller *caller = call_machine(served, CALLER_TELNET);
    save_on_b(caller, "PRIVATE");
    caller_hang_up(caller);
    served_stop(served);
    assert_false(file_holds(image, "PRIVATE"));
}

TEST(one_file_cannot_be_written_from_two_drives) {
    const char *image = new_image("twice.img");
    require(symlink(image, scratch_path("link.img")) == 0);
    assert_bad_input(RUN_P2000("serve", "--telnet", "127.0.0.1:0", "--write-through", "--floppy2",
                               image, "--floppy3", scratch_path("link.img")),
                     "both floppy2 and floppy3");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(print_jobs_are_appended_whole),
        cmocka_unit_test(a_full_printer_file_keeps_its_jobs_until_it_is_emptied),
        cmocka_unit_test(the_serial_line_is_raw_and_loses_nothing_in_a_burst),
        cmocka_unit_test(write_through_takes_callers_in_turn_and_keeps_all_their_writes),
        cmocka_unit_test(a_save_that_fails_is_logged_and_tried_again),
        cmocka_unit_test(without_write_through_an_image_is_never_changed),
        cmocka_unit_test(one_file_cannot_be_written_from_two_drives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
