// `p2000 disk`, with cpmtools as the independent check.
#include "clients/commands.h"
#include "machine/media/cpm/cpm_format.h"
#include "tests/support/guest.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <string.h>
#include <unistd.h>

#define DISK(...) RUN_P2000("disk", __VA_ARGS__)
#define SUCCEED(...) output_of_success(DISK(__VA_ARGS__))

// For steps that print nothing: under the sanitizers, starting the command costs more than its
// work. `cause` is part of the expected refusal, or NULL for success.
static void run_here(const char *cause, const char *const *values) {
    Arguments arguments = {.command = "p2000 disk", .values = (char **)values};
    while (values[arguments.count] != NULL) {
        arguments.count++;
    }
    Error error;
    const bool done = command_disk(&arguments, &error);
    if (cause == NULL) {
        require_ok(done, error);
    } else {
        require(!done && error.kind == ERROR_BAD_INPUT);
        assert_contains(error.text, cause);
    }
}
#define REFUSED(cause, ...) run_here(cause, (const char *const[]){__VA_ARGS__, NULL})
#define QUIETLY(...) REFUSED(NULL, __VA_ARGS__)

static const char *random_file(const char *name, size_t size) {
    static uint8_t bytes[700000];
    require(size <= sizeof bytes);
    random_fill(&(Random){size}, bytes, size);
    return scratch_file(name, bytes, size);
}

static void assert_same(const char *first, const char *second) {
    output_of_success(RUN("cmp", first, second));
}

static void new_disk(const char *format) {
    QUIETLY("new", "disk", "--force", "--format", format);
}

TEST(cpmtools_agrees_in_both_directions) {
    for (const CpmFormat *format = cpm_formats; format < cpm_formats + CPM_FORMAT_COUNT; format++) {
        const char *theirs = text_of("p2000c-%s", format->name);
        const size_t size = format->kind == MEDIUM_HARD_DISK ? 600064 : 50048;
        new_disk(format->name);
        QUIETLY("put", "disk", "--format", format->name, "--user", "3", random_file("a.bin", size));
        output_of_success(RUN("cpmcp", "-T", "raw", "-f", theirs, "disk",
                              random_file("b.bin", size + 128), "15:b.bin"));
        output_of_success(RUN("cpmcp", "-T", "raw", "-f", theirs, "disk", "3:a.bin", "a.out"));
        QUIETLY("get", "disk", "--format", format->name, "15:B.BIN", "b.out");
        assert_same("a.bin", "a.out");
        assert_same("b.bin", "b.out");
        assert_lacks(output_of_success(RUN("fsck.cpm", "-T", "raw", "-f", theirs, "-n", "disk")),
                     "Error");
    }
}

TEST(the_format_is_detected) {
    const char *file = scratch_text("a", "a");
    static const char *const cases[][2] = {{"640k", "1 file, 624K free, format 640k"},
                                           {"320k", "1 file, 308K free, format 320k"},
                                           {"160k", "1 file, 149K free, format 160k"},
                                           {"5m-high", "0 files, 4880K free, format 5m-low"},
                                           {"8m-high", "0 files, 1944K free, format 2m-low"}};
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        new_disk(cases[i][0]);
        QUIETLY("put", "disk", file, "--format", cases[i][0]);
        assert_contains(SUCCEED("ls", "disk"), cases[i][1]);
    }
    REFUSED("is a hard disk", "ls", "disk", "--format", "640k");
}

TEST(wildcards_and_user_areas_pick_files) {
    new_disk("160k");
    QUIETLY("put", "disk", scratch_text("one.txt", "1"), scratch_text("two.com", "2"));
    QUIETLY("put", "disk", "two.com", "--as", "7:one.txt");
    assert_string_equal(SUCCEED("ls", "disk", "?n*"), " 0:ONE.TXT           128\n"
                                                      " 7:ONE.TXT           128\n"
                                                      "2 files, 147K free, format 160k\n");
    assert_string_equal(SUCCEED("get", "disk", "*", "-", "--text"), "12");
    QUIETLY("get", "disk", "*:*.txt", "--text");
    assert_same("7:ONE.TXT", "two.com");
    assert_same("ONE.TXT", "one.txt");
    REFUSED("ONE.TXT: exists already", "get", "disk", "*.*");
    assert_int_not_equal(access("TWO.COM", F_OK), 0);
    REFUSED("not a folder", "get", "disk", "*.*", "file");
    REFUSED("the image itself", "get", "disk", "one.txt", "disk");
    QUIETLY("rm", "disk", "*.*");
    assert_contains(SUCCEED("ls", "disk"), "1 file,");
    REFUSED("no file matches 'one.txt' in user area 0", "rm", "disk", "one.txt");
}

TEST(text_mode_takes_any_line_ends_and_encoding) {
    new_disk("160k");
    static const char utf16[] = "\xFF\xFEx\0\r\0\n\0\n\0y\0\n";
    const char *files[] = {scratch_text("unix", "x\n\ny\n"), scratch_text("mac", "x\r\ry\r"),
                           scratch_text("windows", "\xEF\xBB\xBFx\r\n\r\ny\r\n\x1A"),
                           scratch_file("wide", utf16, sizeof utf16)};
    for (size_t i = 0; i < ARRAY_LENGTH(files); i++) {
        QUIETLY("put", "disk", "--text", "--as", "T", files[i]);
        assert_memory_equal(SUCCEED("get", "disk", "T", "-"), "x\r\n\r\ny\r\n\x1A", 9);
    }
    assert_string_equal(SUCCEED("get", "disk", "--text", "T", "-"), "x\n\ny\n");
    REFUSED("line 2 has the character U+00E9", "put", "disk", "--text",
            scratch_text("french", "a\nété"));
}

TEST(a_refused_change_loses_nothing) {
    new_disk("160k");
    QUIETLY("put", "disk", random_file("keep", 100000), scratch_text("locked", "x"));
    output_of_success(RUN("cpmchattr", "-T", "raw", "-f", "p2000c-160k", "disk", "r", "0:locked"));
    output_of_success(RUN("cp", "disk", "before"));
    REFUSED("KEEP: the disk is full: 157K needed, 148K free; no file was copied", "put", "disk",
            scratch_text("small", "x"), random_file("keep", 160000));
    REFUSED("both become SMALL", "put", "disk", "small", scratch_text("SMALL", "y"));
    REFUSED("--as", "put", "disk", scratch_text("much-too-long.txt", ""));
    REFUSED("absent: No such file", "put", "disk", "absent");
    REFUSED("LOCKED is read-only", "rm", "disk", "*.*");
    REFUSED("exists already", "new", "disk");
    REFUSED("exists already", "convert", "before", "disk");
    assert_bad_input(
        RUN("sh", "-c", "touch $(seq -f n%g 60) && \"$0\" disk put disk n[0-9]*", (P2000_COMMAND)),
        "the directory is full");
    assert_same("disk", "before");
    QUIETLY("rm", "disk", "locked", "--force");
}

TEST(puts_at_the_same_time_all_arrive) {
    new_disk("160k");
    output_of_success(RUN("sh", "-c",
                          "for n in 1 2 3 4; do : >$n; \"$0\" disk put disk $n & done; wait",
                          (P2000_COMMAND)));
    assert_contains(SUCCEED("ls", "disk"), "4 files");
}

TEST(a_new_system_disk_boots_in_any_file_type) {
    QUIETLY("new", "system.imd", "--system");
    QUIETLY("put", "system.imd", "--text", scratch_text("hello.txt", "Goedendag\n"));
    QUIETLY("convert", "system.imd", "system.dsk");
    assert_string_equal(output_of_success(RUN("head", "-qc", "4", "system.imd", "system.dsk")),
                        "IMD MV -");
    Guest *guest = GUEST("--floppy1", "system.dsk");
    guest_command(guest, "TYPE HELLO.TXT");
    assert_contains(guest_screen(guest), "Goedendag");
    guest_stop(guest);
}

TEST(a_bad_image_says_what_was_found_and_expected) {
    REFUSED("is 100000 bytes; expected a floppy", "ls", random_file("short", 100000));
    REFUSED("655360", "ls", scratch_text("empty", ""));
    REFUSED("expected a CP/M directory", "ls", random_file("noise", 655360));
    REFUSED("dos: found an MS-DOS disk", "put", random_file("dos", 368640), "short");
    QUIETLY("new", "cut.dsk");
    require(truncate("cut.dsk", 5000) == 0);
    assert_bad_input(DISK("ls", "cut.dsk"), "ends after 5000 bytes; expected 696576");
    require(truncate("short", 3000000) == 0);
    REFUSED("expected a raw hard disk image", "ls", "short");
}

TEST(bad_arguments_are_named) {
    assert_contains(SUCCEED("put", "--help"), "usage: p2000 disk");
    assert_bad_input(RUN_P2000("disk"), "expected ls");
    assert_bad_input(DISK("copy"), "'copy'");
    REFUSED("IMAGE NAME [DEST]", "get", "disk");
    REFUSED("unknown option", "ls", "disk", "--text");
    REFUSED("0 to 15", "ls", "disk", "--user", "16");
    REFUSED("unknown format", "new", "x", "--format", "1m");
    REFUSED("raw, imd", "new", "x", "--type", "td0");
    REFUSED("needs format 640k", "new", "x.hda", "--system");
}

int main(void) {
    // cpmtools looks for its definitions in the current folder.
    require(chdir(scratch_path(".")) == 0);
    require(symlink(P2000_SOURCE_DIR "/docs/diskdefs", "diskdefs") == 0);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cpmtools_agrees_in_both_directions),
        cmocka_unit_test(the_format_is_detected),
        cmocka_unit_test(wildcards_and_user_areas_pick_files),
        cmocka_unit_test(text_mode_takes_any_line_ends_and_encoding),
        cmocka_unit_test(a_refused_change_loses_nothing),
        cmocka_unit_test(puts_at_the_same_time_all_arrive),
        cmocka_unit_test(a_new_system_disk_boots_in_any_file_type),
        cmocka_unit_test(a_bad_image_says_what_was_found_and_expected),
        cmocka_unit_test(bad_arguments_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
