// The BBS's shared disk on a real store, and the reading of the sysop's files.
#include "server/bbs/base.h"
#include "server/bbs/setup.h"
#include "server/store/folder.h"
#include "tests/server/site.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"

#include <string.h>

static uv_loop_t loop;
static Store *store;
static SharedDisk *disk;

static void ignore_turn(void *context, unsigned line) {
    (void)context;
    (void)line;
}

static void open_disk(const char *name, uint64_t longest_hold_ms) {
    Error error;
    require(uv_loop_init(&loop) == 0);
    require_ok(folder_make(scratch_path(name), &error), error);
    require_ok((store = store_open(&loop, scratch_path(name), &error)) != NULL, error);
    const SharedDiskSetup setup = {&loop, store, longest_hold_ms, .on_turn = ignore_turn};
    require_ok((disk = shared_disk_open(&setup, &error)) != NULL, error);
}

static void close_disk(void) {
    shared_disk_close(disk);
    store_close(store);
    uv_run(&loop, UV_RUN_DEFAULT);
    assert_int_equal(uv_loop_close(&loop), 0);
}

static SharedOutcome try(unsigned line, SharedCommand command) {
    return shared_disk_serve(disk, line, command, 0, NULL);
}

static SharedOutcome await(unsigned line, SharedCommand command) {
    const Patience patience = patience_begin();
    SharedOutcome outcome;
    while ((outcome = try(line, command)) == SHARED_NOT_YET) {
        require(patience_pause(patience));
        uv_run(&loop, UV_RUN_NOWAIT);
    }
    return outcome;
}

static SharedOutcome write_byte(unsigned line, uint32_t block, uint8_t value) {
    return shared_disk_serve(disk, line, SHARED_WRITE, block, (uint8_t[BBS_BLOCK_SIZE]){value});
}

static uint8_t read_byte(unsigned line, uint32_t block) {
    uint8_t bytes[BBS_BLOCK_SIZE];
    require(shared_disk_serve(disk, line, SHARED_READ, block, bytes) == SHARED_DONE);
    return bytes[0];
}

TEST(writes_show_only_once_they_are_stored_and_waiters_go_in_turn) {
    open_disk("turns", 600000);
    assert_int_equal(write_byte(0, 5, 1), SHARED_FAILED);
    assert_int_equal(try(0, SHARED_RESERVE), SHARED_DONE);
    assert_int_equal(try(2, SHARED_RESERVE), SHARED_NOT_YET);
    assert_int_equal(try(1, SHARED_RESERVE), SHARED_NOT_YET);
    assert_int_equal(write_byte(1, 5, 1), SHARED_FAILED);
    assert_int_equal(write_byte(0, BBS_STORED_BLOCKS, 1), SHARED_FAILED);
    assert_int_equal(write_byte(0, 5, 7), SHARED_DONE);
    assert_int_equal(read_byte(0, 5), 7);
    assert_int_equal(try(0, SHARED_RELEASE), SHARED_NOT_YET);
    assert_int_equal(read_byte(1, 5), 0);
    assert_int_equal(await(0, SHARED_RELEASE), SHARED_DONE);
    assert_string_equal(state_sql(scratch_path("turns"), "SELECT number FROM bbs_blocks"), "5\n");
    assert_int_equal(read_byte(1, 5), 7);

    assert_int_equal(try(1, SHARED_RESERVE), SHARED_NOT_YET);
    assert_int_equal(try(2, SHARED_RESERVE), SHARED_DONE);
    assert_int_equal(write_byte(2, 5, 8), SHARED_DONE);
    try(2, SHARED_RESET);
    assert_int_equal(try(2, SHARED_RELEASE), SHARED_FAILED);
    assert_int_equal(try(1, SHARED_RESERVE), SHARED_DONE);
    assert_int_equal(write_byte(1, 6, 9), SHARED_DONE);
    close_disk();
    open_disk("turns", 600000);
    assert_int_equal(read_byte(0, 5), 7);
    assert_int_equal(read_byte(0, 6), 0);
    close_disk();
}

TEST(a_slow_holder_and_a_failed_commit_leave_nothing) {
    open_disk("slow", 20);
    assert_int_equal(try(0, SHARED_RESERVE), SHARED_DONE);
    assert_int_equal(write_byte(0, 5, 7), SHARED_DONE);
    assert_int_equal(await(1, SHARED_RESERVE), SHARED_DONE);
    assert_int_equal(write_byte(0, 6, 7), SHARED_FAILED);
    assert_int_equal(try(0, SHARED_RELEASE), SHARED_FAILED);

    state_sql(scratch_path("slow"), "CREATE TRIGGER fault BEFORE INSERT ON bbs_blocks WHEN "
                                    "new.number = 6 BEGIN SELECT RAISE(FAIL, 'no'); END");
    assert_int_equal(write_byte(1, 4, 7), SHARED_DONE);
    assert_int_equal(write_byte(1, 6, 7), SHARED_DONE);
    assert_int_equal(await(1, SHARED_RELEASE), SHARED_FAILED);
    assert_int_equal(shared_disk_next_used(disk, 0), BBS_STORED_BLOCKS);
    assert_string_equal(state_sql(scratch_path("slow"), "SELECT number FROM bbs_blocks"), "");
    close_disk();
}

TEST(a_node_cannot_fill_the_host) {
    open_disk("full", 600000);
    assert_int_equal(try(0, SHARED_RESERVE), SHARED_DONE);
    uint32_t block = 0;
    while (write_byte(0, block, 1) == SHARED_DONE) {
        block++;
    }
    assert_int_equal(block, SHARED_DISK_MOST_BLOCKS);
    close_disk();
}

TEST(a_mistake_in_board_ini_is_named_with_its_line) {
    static const char *const cases[][2] = {
        {"[board 17]\n", "line 3: expected [bbs]"},
        {"[board 1]\nname = a\n[Board 1]\n", "line 5: [Board 1] is there twice"},
        {"[area 2]\nabout = b\n[limits]\n", "the board or area above has no name"},
        {"name = again\n", "line 3: name is set twice"},
        {"[area 2]\nname = 1234567890123456789012345678901\n", "name: is longer than 30"},
        {"[limits]\nmax-messages = 4097\n", "line 4: max-messages: "},
        {"[limits]\nname = x\n", "no such setting in this section"},
    };
    BbsSetup setup;
    Error error;
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        assert_false(setup_read_ini(text_of("[bbs]\nname = x\n%s", cases[i][0]), &setup, &error));
        assert_contains(error.text, cases[i][1]);
    }
    assert_false(setup_read_ini("", &setup, &error));
    assert_contains(error.text, "needs a name");
}

TEST(texts_get_colours_and_no_other_control_code) {
    char text[SETUP_TEXT_SIZE];
    Error error;
    require_ok(setup_read_text("{Red}a\tb {name} {x}", "N", text, &error), error);
    assert_string_equal(text, "\x11"
                              "a       b N {x}\n");
    assert_false(setup_read_text("a\n\x1B[31m", "N", text, &error));
    assert_contains(error.text, "line 2 has a control character");
    require_ok(setup_read_text("e\xCC\x81\xC3\xA9?", "N", text, &error), error);
    assert_string_equal(text, "ee?\n");
    assert_false(setup_read_text("\xD0\x96", "N", text, &error));
    assert_contains(error.text, "line 1 has '\xD0\x96', for which ASCII has no likeness");
    assert_true(setup_read_text(text_of("%0*d", SETUP_TEXT_SIZE - 2, 0), "N", text, &error));
    assert_false(setup_read_text(text_of("%0*d", SETUP_TEXT_SIZE - 1, 0), "N", text, &error));
    assert_contains(error.text, "longer than 8 KB");
}

TEST(random_files_give_an_error_or_clean_text) {
    static const char *const pieces[] = {"[bbs]\n",  "[area 3]\n", "[board ", "16]", "[limits]\n",
                                         "name = ",  "about=",     "{name}",  "{",   "{cyan}",
                                         "\xC3\xA9", "\xC3",       "\t",      "\n",  "\x1B",
                                         "9",        " ",          "x"};
    Random random = {5};
    for (int round = 0; round < 2000; round++) {
        Buffer source = {0};
        buffer_append_text(&source, round % 2 ? "[bbs]\nname = " : "");
        for (uint32_t count = random_below(&random, 8); count > 0; count--) {
            buffer_append_text(&source, pieces[random_below(&random, ARRAY_LENGTH(pieces))]);
        }
        BbsSetup setup;
        char text[SETUP_TEXT_SIZE];
        Error error;
        const bool named = setup_read_ini(buffer_text(&source), &setup, &error);
        if (setup_read_text(buffer_text(&source), named ? setup.name : "", text, &error)) {
            for (const char *at = text; *at != '\0'; at++) {
                assert_true((*at >= ' ' && *at <= '~') || *at == '\n' || *at == BBS_CODE_WHITE - 1);
            }
        }
        buffer_free(&source);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writes_show_only_once_they_are_stored_and_waiters_go_in_turn),
        cmocka_unit_test(a_slow_holder_and_a_failed_commit_leave_nothing),
        cmocka_unit_test(a_node_cannot_fill_the_host),
        cmocka_unit_test(a_mistake_in_board_ini_is_named_with_its_line),
        cmocka_unit_test(texts_get_colours_and_no_other_control_code),
        cmocka_unit_test(random_files_give_an_error_or_clean_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
