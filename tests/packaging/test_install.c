// What `cmake --install` leaves: a working command, its man page, completion, config and unit.
#include "server/config/config.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

static const char *installed(const char *path) {
    return text_of("%s%s", scratch_path("root"), path);
}

static void install(void) {
    assert_status(RUN("env", text_of("DESTDIR=%s", installed("")), "cmake", "--install",
                      P2000_BUILD_DIR, "--prefix", "/usr"),
                  0);
}

static int set_up(void **state __attribute__((unused))) {
    install();
    return 0;
}

// What bash offers for the last word.
static const char *completions(const char *words) {
    const Outcome outcome =
        RUN("bash", "-c",
            text_of("source \"$1\"; COMP_WORDS=(p2000 %s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
                    "_p2000 \"$2\"; echo \"${COMPREPLY[*]}\"",
                    words),
            "bash", installed("/usr/share/bash-completion/completions/p2000"),
            installed("/usr/bin/p2000"));
    assert_status(outcome, 0);
    return outcome.output;
}

TEST(the_command_runs_with_nothing_beside_it) {
    const char *command = installed("/usr/bin/p2000");
    assert_string_equal(RUN(command, "--version").output, "p2000 " P2000_VERSION "\n");
    assert_status(RUN("env", "-C", "/", command, "run", "--wait", "A>"), 0);
}

TEST(the_man_page_lists_commands_options_and_verbs) {
    const char *page = RUN("zcat", installed("/usr/share/man/man1/p2000.1.gz")).output;
    assert_contains(page, "p2000 " P2000_VERSION);
    assert_contains(page, ".SS p2000 cartridge\n");
    assert_contains(page, ".TP\n\\fB\\-\\-rom FILE\\fR\n\\&a boot ROM");
    assert_contains(page, "3\\-20\\fR\n\\&T, M: a test plug");
    assert_contains(page, ".TP\n\\fBuser remove USER\\fR\n");
}

TEST(completion_offers_commands_verbs_options_and_choices) {
    assert_string_equal(completions("se"), "serve\n");
    assert_string_equal(completions("disk co"), "convert\n");
    assert_string_equal(completions("ctl --state folder user un"), "unlock\n");
    assert_string_equal(completions("run --scr"), "--screenshot\n");
    assert_string_equal(completions("run --model ''"), "c t m\n");
    assert_string_equal(completions("run --speed ''"), "real max\n");
    assert_string_equal(completions("ctl --state ''"), "\n"); // so bash offers files
}

TEST(the_unit_names_a_config_that_loads_and_that_an_install_keeps) {
    Buffer unit = read_file(installed("/lib/systemd/system/p2000.service"));
    assert_contains(buffer_text(&unit),
                    "ExecStart=/usr/bin/p2000 serve --config /etc/p2000/p2000.ini ");
    buffer_free(&unit);

    const char *path = installed("/etc/p2000/p2000.ini");
    Config config;
    Error error;
    config_init(&config);
    require_ok(config_load(&config, path, &error), error);
    config_free(&config);

    scratch_file("root/etc/p2000/p2000.ini", "; mine", 6);
    install();
    assert_string_equal(RUN("cat", path).output, "; mine");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_command_runs_with_nothing_beside_it),
        cmocka_unit_test(the_man_page_lists_commands_options_and_verbs),
        cmocka_unit_test(completion_offers_commands_verbs_options_and_choices),
        cmocka_unit_test(the_unit_names_a_config_that_loads_and_that_an_install_keeps),
    };
    return cmocka_run_group_tests(tests, set_up, NULL);
}
