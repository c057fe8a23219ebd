// The command processor, driven from the keyboard of a whole machine.
#include "tests/machine/cpm_session.h"
#include "tests/machine/firmware_kit.h"
#include "tests/support/guest.h"
#include "tests/support/test.h"

#include <string.h>

enum { RECORD_SIZE = 128, PROGRAM_AREA = 0xDC00 - 0x100 };

#define START(...) kit_boot(GUEST("--floppy2", "blank", __VA_ARGS__))

// Runs the command; `answer` is all that follows it on the screen, up to the next prompt's '>'.
static void expect(Guest *guest, const char *command, const char *answer) {
    guest_command(guest, command);
    const char *screen = guest_screen(guest);
    const char *ending = text_of(">%s\n%s>", command, answer);
    const size_t end = (size_t)(strrchr(screen, '>') + 1 - screen);
    if (end < strlen(ending) ||
        strncmp(screen + end - strlen(ending), ending, strlen(ending)) != 0) {
        fail_msg("expected\n%s\nat the end of\n%s", ending, screen);
    }
}

static const char *greeter(void) {
    return cpm_program("HI.COM", " ld de,text\n ld c,F_PRINT_STRING\n call BDOS\n rst WARM_BOOT\n"
                                 "text: defb 'Hello$'");
}

TEST(dir_era_and_ren) {
    Guest *guest = START("--copower", "0");
    expect(guest, "b:", "B");
    expect(guest, "dir", "NO FILE\nB");
    guest_command(guest, "save 0 one.txt\\rsave 1 two.txt\\rsave 0 longername.text\\r"
                         "save 0 four\\rsave 0 five.5");
    expect(guest, "dir", "B: ONE      TXT : TWO      TXT : LONGERNA TEX : FOUR\nB: FIVE     5\nB");
    expect(guest, "a:", "A");
    expect(guest, " dir  b:?o*.*", "B: LONGERNA TEX : FOUR\nA");
    expect(guest, "ren b:six=four", "A");
    expect(guest, "ren seven = b:six", "A");
    expect(guest, "ren b:one.txt=two.txt", "FILE EXISTS\nA");
    expect(guest, "ren b:eight=four", "NO FILE\nA");
    expect(guest, "ren a:eight=b:seven", "B:SEVEN?\nA");
    expect(guest, "ren b:*.bak=*.txt", "B:*.BAK=*.TXT?\nA");
    expect(guest, "era b:seven five.5", "FIVE.5?\nA");
    expect(guest, "era b:*.t*", "A");
    expect(guest, "era b:*.t*", "NO FILE\nA");
    expect(guest, "era", "ERA?\nA");
    guest_command(guest, "era b:*.*\\rn");
    assert_contains(guest_screen(guest), "ALL (Y/N)?n");
    expect(guest, "dir b:", "B: SEVEN        : FIVE     5\nA");
    guest_command(guest, "era b:*.*\\ry");
    expect(guest, "dir b:", "NO FILE\nA");
    guest_stop(guest);
}

TEST(mistakes_are_echoed) {
    const char *const cases[][2] = {
        {"nothing here", "NOTHING"},
        {"di*", "DI*"},
        {"dir.txt", "DIR.TXT"},
        {"user 16", "16"},
        {"user", "USER"},
        {"user 1x", "1X"},
        {"save 256 x", "256"},
        {"save 1", "1"},
        {"save 1 *.com", "*.COM"},
        {"type", "TYPE"},
        {"ren only", "ONLY"},
        {"=", "="},
        {"b: extra", "EXTRA"},
        {"b:dir", "B:DIR"},
    };
    Guest *guest = START("--copower", "0");
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        expect(guest, cases[i][0], text_of("%s?\nA", cases[i][1]));
    }
    expect(guest, "; a comment", "A");
    expect(guest, "type none.txt", "NONE.TXT?\nNO FILE\nA");
    guest_stop(guest);
}

TEST(type_stops_for_control_c_but_not_for_type_ahead) {
    Buffer text = {0};
    for (int line = 1; line <= 100; line++) {
        buffer_printf(&text, "line\t%d\r\n", line);
    }
    buffer_append_text(&text, "\x1Ahidden");
    Guest *guest = START("--put", scratch_text("LINES.TXT", buffer_text(&text)));
    buffer_free(&text);
    guest_type(guest, "type lines.txt\\r");
    guest_wait(guest, "line    3");
    guest_command(guest, "\\x03");
    assert_lacks(guest_screen(guest), "line    100");
    guest_command(guest, "type lines.txt\\rdir l*.*\\rdir none");
    assert_contains(guest_screen(guest),
                    "line    100\n\nA>dir l*.*\nA: LINES    TXT\nA>dir none\nNO FILE\n");
    guest_stop(guest);
}

TEST(a_program_gets_two_fcbs_and_the_tail) {
    Guest *guest = START("--put", cpm_program("KEEP.COM", " ld hl,DEFAULT_FCB\n ld de,180h\n"
                                                          " ld bc,128\n ldir\n ret"));
    guest_command(guest, "keep  b:first.a se*.? more");
    expect(guest, "save 1 b:page", "A");
    const char expected[] = "\2FIRST   A  \0\0\0\0\0SE???????  \0\0\0\0\0\0\0\0"
                            "\x16  B:FIRST.A SE*.? MORE";
    Buffer page = cpm_extract(guest, SLOT_FLOPPY2, "0:page");
    require(page.size == (size_t)2 * RECORD_SIZE);
    assert_memory_equal(page.bytes + RECORD_SIZE, expected, sizeof expected);
    buffer_free(&page);
    guest_stop(guest);
}

// Its last bytes print "!".
static const char *program_of_size(const char *name, int size) {
    return cpm_program(name, text_of(" jp last\n org TPA+%d-7\n"
                                     "last: ld e,'!'\n ld c,F_CONSOLE_OUTPUT\n jp BDOS",
                                     size));
}

TEST(the_largest_program_loads_and_a_larger_one_is_refused) {
    Guest *guest = START("--put", program_of_size("FITS.COM", PROGRAM_AREA), "--put",
                         program_of_size("HUGE.COM", PROGRAM_AREA + 1));
    expect(guest, "fits", "!\nA");
    expect(guest, "huge", "PROGRAM TOO LARGE\nA");
    guest_stop(guest);
}

TEST(programs_on_a_serve_every_drive_and_user) {
    Guest *guest = START("--put", greeter());
    guest_command(guest, "b:\\ruser 7\\rsave 0 mine");
    expect(guest, "hi", "Hello\nB");
    expect(guest, "a:hi", "Hello\nB");
    expect(guest, "b:hi", "B:HI?\nB");
    expect(guest, "dir", "B: MINE\nB");
    expect(guest, "user 0", "B");
    expect(guest, "dir", "NO FILE\nB");
    guest_stop(guest);
}

TEST(a_save_that_does_not_fit_leaves_nothing_behind) {
    Guest *guest = START("--copower", "128");
    guest_command(guest, "save 255 m:one");
    expect(guest, "save 255 m:two", "NO SPACE\nA");
    expect(guest, "save 100 m:three", "A");
    expect(guest, "dir m:", "M: ONE          : THREE\nA");
    guest_stop(guest);
}

TEST(a_missing_drive_leaves_the_prompt_and_the_keys) {
    Guest *guest = START("--copower", "0");
    guest_command(guest, "b:\\ruser 2\\rsave 0 here\\rm:\\rdir z:\\rsave 1 c:x\\rdir");
    const char *screen = guest_screen(guest);
    assert_contains(screen, "Error on M: no disk, or no such drive\nB>dir z:");
    assert_contains(screen, "Error on Z:");
    assert_contains(screen, "Error on C:");
    assert_contains(screen, "B>dir\nB: HERE\n");

    cpm_insert_disk(guest, SLOT_FLOPPY2, NULL);
    guest_command(guest, "\\x03");
    expect(guest, "dir none", "NO FILE\nA");
    guest_stop(guest);
}

TEST(a_disk_swapped_at_the_prompt_just_works) {
    Guest *guest = START("--copower", "0");
    expect(guest, "dir b:", "NO FILE\nA");
    cpm_insert_disk(guest, SLOT_FLOPPY2, scratch_text("THEIRS", "Their text"));
    expect(guest, "save 20 b:mine", "A");
    expect(guest, "dir b:", "B: THEIRS       : MINE\nA");
    expect(guest, "type b:theirs", "Their text\nA");
    guest_stop(guest);
}

// Boots with these commands, ended by NULL, waiting in $$$.SUB.
static Guest *start_batch(const char *const *commands) {
    uint8_t records[8][RECORD_SIZE] = {0};
    size_t count = 0;
    while (commands[count] != NULL) {
        count++;
    }
    for (size_t i = 0; i < count; i++) {
        uint8_t *record = records[count - 1 - i];
        record[0] = (uint8_t)strlen(commands[i]);
        memcpy(record + 1, commands[i], record[0]);
    }
    return START("--put", greeter(), "--put",
                 scratch_file("$$$.SUB", records, count * RECORD_SIZE));
}

TEST(a_batch_runs_across_warm_boots_and_keeps_type_ahead) {
    Guest *guest = start_batch((const char *const[]){"HI", "B:", "SAVE 0 X", "HI", "DIR", NULL});
    guest_command(guest, "dir a:$*.sub");
    assert_contains(guest_screen(guest), "A>HI\nHello\nA>B:\nB>SAVE 0 X\nB>HI\nHello\nB>DIR\nB: X\n"
                                         "B>dir a:$*.sub\nNO FILE\n");
    guest_stop(guest);
}

TEST(a_mistake_ends_a_batch) {
    Guest *guest = start_batch((const char *const[]){"OOPS", "HI", NULL});
    guest_command(guest, "dir $*.sub");
    assert_contains(guest_screen(guest), "OOPS?\nA>dir $*.sub\nNO FILE\n");
    guest_stop(guest);
}

TEST(control_c_ends_a_batch) {
    Guest *guest = start_batch((const char *const[]){"HI", "HI", "SAVE 0 $LATE.SUB", NULL});
    guest_command(guest, "\\x03");
    expect(guest, "dir $*.sub", "NO FILE\nA");
    guest_stop(guest);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dir_era_and_ren),
        cmocka_unit_test(mistakes_are_echoed),
        cmocka_unit_test(type_stops_for_control_c_but_not_for_type_ahead),
        cmocka_unit_test(a_program_gets_two_fcbs_and_the_tail),
        cmocka_unit_test(the_largest_program_loads_and_a_larger_one_is_refused),
        cmocka_unit_test(programs_on_a_serve_every_drive_and_user),
        cmocka_unit_test(a_save_that_does_not_fit_leaves_nothing_behind),
        cmocka_unit_test(a_missing_drive_leaves_the_prompt_and_the_keys),
        cmocka_unit_test(a_disk_swapped_at_the_prompt_just_works),
        cmocka_unit_test(a_batch_runs_across_warm_boots_and_keeps_type_ahead),
        cmocka_unit_test(a_mistake_ends_a_batch),
        cmocka_unit_test(control_c_ends_a_batch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
