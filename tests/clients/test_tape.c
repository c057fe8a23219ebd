// `p2000 tape` and `p2000 cartridge`, listings, and tapes under `p2000 run`.
#include "machine/media/tape/basic_listing.h"
#include "machine/media/tape/cas.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define TAPE(...) output_of_success(RUN_P2000("tape", __VA_ARGS__))

static Buffer parsed(const void *text, size_t size) {
    Buffer file = {0};
    Buffer program = {0};
    Error error;
    buffer_append(&file, text, size);
    require_ok(basic_listing_parse(&file, &program, &error), error);
    buffer_free(&file);
    return program;
}

TEST(a_listing_is_stored_as_basic_stores_it_however_it_was_saved) {
    static const char stored[] = "\x55\x65\x0A\x00\xA5\"a_\":\x92\x88"
                                 "5\0"
                                 "\x62\x65\x14\x00\x83x:A:\x8E\xEBy\0\0";
    static const char utf16[] = "\xFF\xFE"
                                "1\0000\0?\0\"\0a\0\xA3\0\"\0e\0l\0s\0e\0g\0o\0t\0o\0005\0\r\0\n\0"
                                "2\0000\0d\0a\0t\0a\0x\0:\0a\0'\0y";
    static const char *const texts[] = {
        "10 PRINT\"a_\"ELSEGOTO5\n20 DATAx:A'y\n",
        "\xEF\xBB\xBF 20\tdatax:a'y\r\r10?\"a£\"elsego to5\r\x1Ajunk",
        utf16,
    };
    for (size_t i = 0; i < ARRAY_LENGTH(texts); i++) {
        Buffer program = parsed(texts[i], texts[i] == utf16 ? sizeof utf16 : strlen(texts[i]));
        assert_int_equal(program.size, sizeof stored);
        assert_memory_equal(program.bytes, stored, sizeof stored);
        buffer_free(&program);
    }
}

TEST(a_remark_loses_its_accents) {
    const char *tape = scratch_path("remark.cas");
    TAPE("put", tape, scratch_text("r.bas", "10 REM “Frère” Jacques\n"));
    assert_string_equal(TAPE("get", tape, "r", "-"), "10 REM \"Frere\" Jacques\n");
}

TEST(lines_that_a_printer_broke_are_joined) {
    const char *printout = text_of("10 REM%74s\nab\n20 REM%74s\n30 END\n", "x", "y");
    const char *tape = scratch_path("printout.cas");
    TAPE("put", tape, scratch_text("p.log", printout));
    assert_string_equal(TAPE("get", tape, "p", "-"),
                        text_of("10 REM%74sab\n20 REM%74s\n30 END\n", "x", "y"));
}

TEST(any_program_has_a_listing_that_gives_it_back) {
    static const char likely[] = "GOT \"{$41}:?a\x83\x88\x8E\x92\xEB\xA0\xB0";
    Random random = {3};
    for (int round = 0; round < 300; round++) {
        Buffer program = {0};
        for (uint32_t lines = random_below(&random, 4); lines > 0; lines--) {
            const uint32_t size = random_below(&random, 40);
            const size_t next = BASIC_PROGRAM_START + program.size + size + 5;
            const uint8_t head[] = {(uint8_t)next, (uint8_t)(next >> 8), 0xFF,
                                    (uint8_t)random_next(&random)};
            buffer_append(&program, head, sizeof head);
            for (uint32_t i = 0; i < size; i++) {
                buffer_append_byte(&program,
                                   (uint8_t)(round % 2 == 0
                                                 ? 1 + random_below(&random, 255)
                                                 : (uint8_t)likely[random_below(&random, 20)]));
            }
            buffer_append_byte(&program, 0);
        }
        buffer_append(&program, "\0\0code", random_below(&random, 7));
        Buffer text = {0};
        basic_listing_print(&program, &text);
        Buffer again = parsed(text.bytes, text.size);
        assert_int_equal(again.size, program.size);
        assert_memory_equal(buffer_text(&again), buffer_text(&program), program.size);
        buffer_free(&again);
        buffer_free(&text);
        buffer_free(&program);
    }
}

TEST(a_bad_listing_names_its_line_and_leaves_no_tape) {
    const char *const cases[][2] = {
        {"10 END\n\nprint\n", "line 3: expected a line number"},
        {"70000 END\n", "line 1: expected a line number from 0 to 65529"},
        {"10 END\r10 STOP\r", "line 2: the number 10 was used already, on line 1"},
        {"10 END\r\n20 ?\"é\"\r\n", "line 2: the P2000T has no character 'é'"},
        {"10 END\n20 ?\"\xE9\"\n", "line 2 has the byte E9"},
        {"10 REM {$00}\n", "line 1: {$00}"},
        {text_of("10 REM%300s\n", "x"), "line 1: it takes 301 bytes"},
        {"\n", "has no lines"},
    };
    const char *tape = scratch_path("never.cas");
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        assert_bad_input(RUN_P2000("tape", "put", tape, scratch_text("bad.bas", cases[i][0])),
                         cases[i][1]);
    }
    assert_int_not_equal(access(tape, F_OK), 0);
}

TEST(files_are_put_replaced_listed_fetched_and_removed) {
    const char *tape = scratch_path("Één.CAS");
    TAPE("put", tape, scratch_text("Frère Jacques.bas", "1 end\n"),
         scratch_text("two.txt", "2 end\n"));
    TAPE("put", tape, scratch_text("back.bas", "3 end\n"), "--side", "b");
    TAPE("put", tape, scratch_text("new.bas", "4 stop\n"), "--as", "Frere Jacques");
    assert_string_equal(TAPE("ls", tape), " 1  Frere Jacques     BAS  B  6547      8\n"
                                          " 2  two               BAS  B  6547      8\n"
                                          "2 files, 41K free, side A\n"
                                          " 3  back              BAS  B  6547      8\n"
                                          "1 file, 42K free, side B\n");
    assert_string_equal(TAPE("get", tape, "frère jacques", "-"), "4 STOP\n");
    assert_string_equal(TAPE("get", tape, "BACK.BAS", "-"), "3 END\n");
    assert_contains(RUN_P2000("tape", "put", tape, scratch_text("ten", "5 end")).errors,
                    "finds 'two' before 'ten'");
    TAPE("rm", tape, "1", "two");
    assert_string_equal(TAPE("get", tape, "1", "-"), "5 END\n");
    assert_bad_input(RUN_P2000("tape", "get", tape, "two"), "no file is called 'two'");
    assert_bad_input(RUN_P2000("tape", "get", tape, "ten", tape), "is the image itself");
    assert_bad_input(RUN_P2000("tape", "new", tape), "exists already");
    static const uint8_t large[43 * 1024];
    assert_bad_input(RUN_P2000("tape", "put", tape, scratch_file("large", large, sizeof large),
                               "--address", "100"),
                     "needs 43 blocks, but side A has 42 free");
}

TEST(a_name_from_a_tape_is_neither_a_path_nor_an_escape) {
    CasBlock block = {0};
    memcpy(block.header + 6, "../\x1B[2J/BASB", 12);
    const char *tape = scratch_file("hostile.cas", &block, sizeof block);
    assert_lacks(TAPE("ls", tape), "\x1B");
    assert_int_equal(mkdir(scratch_path("out"), 0700), 0);
    TAPE("get", tape, "1", scratch_path("out"));
    assert_int_equal(access(scratch_path("out/_ [2J_.bas"), F_OK), 0);
    assert_bad_input(RUN_P2000("tape", "get", tape, "1", scratch_path("out")), "exists already");
}

static const char *short_cartridge(uint8_t checksum_low) {
    const uint8_t bytes[] = {0x5C, 2, 0, checksum_low, 0xFF, 'H', 'i', 0x1B, 0, 0, 0, 0, 0,
                             7,    0, 0, 0x76};
    return scratch_file("short.bin", bytes, sizeof bytes);
}

TEST(cartridge_info_checks_the_sum) {
    const char *info = output_of_success(RUN_P2000("cartridge", "info", short_cartridge(0x4F)));
    assert_contains(info, "name       Hi{$1B}\nrelease    7\n");
    assert_contains(info, "FF4F over 2 bytes from 1005: correct");
    assert_contains(output_of_success(RUN_P2000("cartridge", "info", short_cartridge(0))),
                    "should be FF4F");
}

TEST(a_file_of_the_wrong_kind_is_named) {
    const char *tape = scratch_path("kind.cas");
    const char *listing = scratch_text("kind.bas", "10 PRINT \"a listing\"\n");
    TAPE("put", tape, listing);
    static const uint8_t disk[143360];
    const char *const cases[][3] = {
        {"--cartridge", tape, "of a tape image"},
        {"--cartridge", scratch_file("kind.dsk", disk, sizeof disk), "of a disk image"},
        {"--floppy1", tape, "of a tape image"},
        {"--tape", listing, "of text"},
        {"--tape", scratch_path("kind.dsk"), "of a disk image"},
        {"--tape", short_cartridge(0), "of a cartridge"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        assert_bad_input(RUN_P2000("run", "--model", "t", cases[i][0], cases[i][1], "--run", "0"),
                         cases[i][2]);
    }
    assert_bad_input(RUN_P2000("tape", "put", listing, tape), "of text");
    assert_bad_input(RUN_P2000("run", "--turn-tape"), "no tape");
}

// Saves the top of the screen through the monitor, then says so.
static const char SAVER[] =
    " org 7000h\n ld hl,5000h\n ld (6030h),hl\n ld hl,40\n"
    " ld (6032h),hl\n ld (6034h),hl\n ld hl,'X'*257\n ld (6036h),hl\n"
    " ld a,5\n call 18h\n ld hl,'O'+'K'*256\n jr z,say\n ld hl,'N'+'O'*256\n"
    "say: ld (5000h),hl\n ld hl,'?'*257\n ld (5002h),hl\n jr $\n";

TEST(the_monitor_boots_side_b_and_what_it_writes_reaches_the_file) {
    const char *tape = scratch_path("boot.cas");
    TAPE("put", tape, assemble_z80("saver.bin", SAVER), "--address", "7000", "--side", "b");
#define BOOT(...)                                                                                  \
    output_of_success(RUN_P2000("run", "--model", "t", "--cartridge", "none", "--insert",          \
                                text_of("tape=%s", tape), "--turn-tape", "--timeout", "30",        \
                                __VA_ARGS__))
    BOOT("--write-through", "--write-protect", "tape", "--wait", "NO??");
    BOOT("--wait", "OK??");
    assert_contains(TAPE("ls", tape), "1 file, 42K free, side B");
    BOOT("--write-through", "--wait", "OK??");
    assert_contains(TAPE("ls", tape), " 2  XXver ");
    assert_contains(TAPE("ls", tape), "2 files, 41K free, side B");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_listing_is_stored_as_basic_stores_it_however_it_was_saved),
        cmocka_unit_test(a_remark_loses_its_accents),
        cmocka_unit_test(lines_that_a_printer_broke_are_joined),
        cmocka_unit_test(any_program_has_a_listing_that_gives_it_back),
        cmocka_unit_test(a_bad_listing_names_its_line_and_leaves_no_tape),
        cmocka_unit_test(files_are_put_replaced_listed_fetched_and_removed),
        cmocka_unit_test(a_name_from_a_tape_is_neither_a_path_nor_an_escape),
        cmocka_unit_test(cartridge_info_checks_the_sum),
        cmocka_unit_test(a_file_of_the_wrong_kind_is_named),
        cmocka_unit_test(the_monitor_boots_side_b_and_what_it_writes_reaches_the_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
