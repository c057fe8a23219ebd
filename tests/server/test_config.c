// The config file: what it sets, how mistakes are reported, and that any spelling reads the same.
#include "server/config/settings.h"
#include "tests/support/caller.h"
#include "tests/support/served.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

static const char EXAMPLE[] = P2000_SOURCE_DIR "/docs/p2000.ini";

static const char *config_file(const char *text) {
    return scratch_text("test.ini", text);
}

static void load(Config *config, const char *path) {
    Error error;
    config_init(config);
    require_ok(config_load(config, path, &error), error);
}

static uint64_t number_of(const Config *config, const Setting *setting) {
    const void *field = (const char *)config + setting->field;
    return setting->quantity == QUANTITY_SWITCH ? *(const bool *)field : *(const uint64_t *)field;
}

TEST(the_example_and_the_manual_give_every_default) {
    Buffer example = read_file(EXAMPLE);
    Buffer manual = read_file(P2000_SOURCE_DIR "/docs/config.md");
    for (const Setting *setting = settings; setting < settings + setting_count; setting++) {
        const bool plain = setting->standard == NULL;
        if (!plain) {
            assert_contains(buffer_text(&example),
                            text_of("\n;%s = %s\n", setting->key, setting->standard));
        } else if (strstr(buffer_text(&example), text_of("\n;%s = ", setting->key)) == NULL) {
            assert_contains(buffer_text(&example), text_of("\n%s = ", setting->key));
        }
        assert_contains(buffer_text(&manual),
                        text_of("| `%s` | %s", setting->key, plain ? "" : setting->standard));
    }
    buffer_free(&example);
    buffer_free(&manual);
}

TEST(the_example_serves_its_kinds_and_options_override_it) {
    const Served served = SERVE("--config", EXAMPLE, "--state", scratch_path("state"));
    assert_int_not_equal(served.telnet_port, 2323);
    Caller *caller = caller_dial(served.telnet_port, CALLER_TELNET);
    const char *lobby = caller_wait(caller, "Choose");
    assert_contains(lobby, "1  P2000C with a hard disk\n    CP/M, an 8088 and an 8087\n 2  P2000T");
    assert_lacks(lobby, "CoPower");
    caller_type(caller, "2PRINT 6*7\r");
    caller_wait(caller, " 42");
    caller_hang_up(caller);
    served_stop(served);
}

TEST(nine_kinds_fit_the_lobby) {
    const char *text = "";
    for (int i = 1; i <= CONFIG_MAX_KINDS; i++) {
        text = text_of("%s[kind Number %d]\ndetail = about %d\ncopower = 0\n", text, i, i);
    }
    const Served served = SERVE("--config", config_file(text));
    Caller *caller = caller_dial(served.telnet_port, CALLER_TELNET);
    assert_contains(caller_wait(caller, "Choose"), "9  Number 9");
    caller_type(caller, "9");
    caller_wait(caller, "A>");
    caller_hang_up(caller);
    served_stop(served);
    assert_bad_input(RUN_P2000("serve", "--config", config_file(text_of("%s[kind More]", text))),
                     "test.ini:28: the lobby has room for 9 kinds");
}

TEST(paths_start_at_the_file) {
    Config config;
    load(&config, config_file("[server]\nstate = kept\n[kind A]\nfloppy1 = \"a ; b.img\" ; why\n"
                              "floppy2 = BLANK\nrom = /rom\nput = one#1 # why\nput = two\n"
                              "fpu = no\nram_card = on\n"));
    const MachineOptions *options = &config.kinds[0].options;
    assert_string_equal(config.state, scratch_path("kept"));
    assert_string_equal(options->media[SLOT_FLOPPY1], scratch_path("a ; b.img"));
    assert_string_equal(options->media[SLOT_FLOPPY2], "blank");
    assert_string_equal(options->rom, "/rom");
    assert_int_equal(options->put_count, 2);
    assert_string_equal(options->puts[0], scratch_path("one#1"));
    assert_true(options->ram_card && !options->fpu);
    assert_string_equal(config.listeners[LISTEN_TELNET], "127.0.0.1:2323");
    config_free(&config);

    load(&config, config_file("[listeners]\nnative = 127.0.0.1:0\n"));
    assert_null(config.listeners[LISTEN_TELNET]);
    config_free(&config);
}

TEST(a_mistake_is_reported_with_its_file_line_and_cause) {
    scratch_file("junk.img", "junk", 4);
    const char *const mistakes[][2] = {
        {"[limit]", "1: unknown section [limit]"},
        {"[limits", "1: expected a [section]"},
        {"[limits] max-callers = 1", "1: expected a [section]"},
        {"\n\nguests = no", "3: guests belongs under [server]"},
        {"[server]\nmodel = t", "2: model belongs under [kind TITLE]"},
        {"[server]\nguest = no", "2: unknown key 'guest'"},
        {"[server]\nguests\nwhat = 1", "2: expected KEY = VALUE"},
        {"[server]\nguests = maybe", "2: guests: expected yes or no"},
        {"[server]\nguests = 'no", "2: the quotes do not enclose"},
        {"[server]\nguests = \x1B[2J", "2: the line holds a control character"},
        {"[server]\nstate =", "2: state: needs a value"},
        {"[server]\nguests=no\n[SERVER]\n  Guests=no", "4: guests is given twice: first on line 2"},
        {"[limits]\nmax-callers = 1,000", "2: max-callers: expected a number from 1 to 1000000"},
        {"[limits]\nlobby-time = 2 d", "2: lobby-time: expected a time from 100 ms to 1 d"},
        {"[limits]\nstorage-per-user = 17179869185 GB", "2: storage-per-user: expected a size"},
        {text_of(";%0300d\n[server]\nstate = %0300d", 0, 0), "3: the line is too long"},
        {"[listeners]\n\nnative = 2324", "3: native: expected HOST:PORT"},
        {"[access]\nallow = ::1\nallow = 10.0.0.1, school", "3: allow: expected an address or"},
        {"[access]\ndeny = 10.0.0.0/33", "2: deny: 10.0.0.0/33: the prefix must be"},
        {"[access]\nallow = 10.1.2.3/8", "2: allow: 10.1.2.3/8: the address has bits set"},
        {"[access]\nallow = ,", "2: allow: needs a value"},
        {"[kind]", "1: a kind needs a title"},
        {"[kind A]\n[kind a]", "2: [kind a] is given twice"},
        {"[kind A]\nmodel = x", "2: model: expected c|t|m"},
        {"[kind A]\ntape = blank\nfloppy2 = blank", "2: tape needs model t or m"},
        {"[kind A]\n[kind B]\nfloppy2 = junk.img\nfloppy3 = blank",
         text_of("3: %s: ", scratch_path("junk.img"))},
        {"[kind A]\nput = junk.img\nput = gone\nfpu = yes",
         text_of("3: put: %s: ", scratch_path("gone"))},
        {"[kind A]\ndetail = caf\xE9", " line 2 has the byte E9"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(mistakes); i++) {
        assert_bad_input(RUN_P2000("serve", "--telnet", "127.0.0.1:0", "--state",
                                   scratch_path("state"), "--config", config_file(mistakes[i][0])),
                         text_of("test.ini:%s", mistakes[i][1]));
    }
    assert_bad_input(RUN_P2000("serve", "--config", scratch_path("gone.ini")), "gone.ini");
    const char *sections = RUN_P2000("serve", "--config", config_file("[other]")).errors;
    for (const Setting *setting = settings; setting < settings + setting_count; setting++) {
        assert_contains(sections, text_of("[%s]", setting->section));
    }
}

#define PICK(random, ...)                                                                          \
    (const char *[]){__VA_ARGS__}[random_below(random, sizeof(const char *[]){__VA_ARGS__} /       \
                                                           sizeof(const char *))]

static void append_in_any_case(Buffer *text, Random *random, const char *word) {
    for (; *word != '\0'; word++) {
        buffer_append_byte(text, (uint8_t)(random_below(random, 2) ? toupper(*word) : *word));
    }
}

static void append_setting(Buffer *text, Random *random, const Setting *setting, uint64_t value) {
    const char *end = PICK(random, "\n", "\r\n", "\r", " \t\r\n\r\n", " ; why\n", "\n# x = 1\n");
    const char *quote = PICK(random, "", "\"", "'");
    buffer_append_text(text, PICK(random, "[", "  [ "));
    append_in_any_case(text, random, setting->section);
    buffer_printf(text, "]%s%s", end, PICK(random, "", "\t", "    "));
    append_in_any_case(text, random, setting->key);
    buffer_printf(text, "%s%s", PICK(random, "=", " = ", ": ", "\t=\t"), quote);
    append_in_any_case(text, random,
                       setting->quantity == QUANTITY_SWITCH
                           ? (value != 0 ? "yes" : "no")
                           : text_of("%s", quantity_format(setting->quantity, value).text));
    buffer_printf(text, "%s%s", quote, end);
}

static const char *save_in_any_encoding(const Buffer *text, Random *random) {
    static const char *const marks[] = {"", "\xEF\xBB\xBF", "\xFF\xFE", "\xFE\xFF"};
    const uint32_t encoding = random_below(random, ARRAY_LENGTH(marks));
    Buffer file = {0};
    buffer_append_text(&file, marks[encoding]);
    for (size_t i = 0; i < text->size; i++) {
        const uint8_t padded[] = {0, text->bytes[i], 0};
        buffer_append(&file, padded + (encoding != 3), encoding < 2 ? 1 : 2);
    }
    const char *path = scratch_file("test.ini", file.bytes, file.size);
    buffer_free(&file);
    return path;
}

TEST(any_spelling_of_any_values_reads_back) {
    Random random = {1};
    for (int round = 0; round < 60; round++) {
        uint64_t values[64];
        require(setting_count <= ARRAY_LENGTH(values));
        Buffer text = {0};
        for (size_t i = 0; i < setting_count; i++) {
            const Setting *setting = &settings[i];
            values[i] =
                setting->lowest + random_next(&random) % (setting->highest - setting->lowest + 1);
            if (setting->type == SETTING_QUANTITY) {
                append_setting(&text, &random, setting, values[i]);
            }
        }
        Config config;
        load(&config, save_in_any_encoding(&text, &random));
        for (size_t i = 0; i < setting_count; i++) {
            if (settings[i].type == SETTING_QUANTITY) {
                assert_int_equal(number_of(&config, &settings[i]), values[i]);
            }
        }
        config_free(&config);
        buffer_free(&text);
    }
}

TEST(a_damaged_file_gives_values_in_range_or_names_a_line) {
    Random random = {2};
    int refused = 0;
    enum { ROUNDS = 500 };
    for (int round = 0; round < ROUNDS; round++) {
        Buffer text = read_file(EXAMPLE);
        const size_t most_lines = lines_in(buffer_text(&text)) + 3;
        for (size_t i = 0; i + 2 < text.size; i++) {
            if (memcmp(text.bytes + i, "\n;", 2) == 0 && text.bytes[i + 2] != ' ') {
                text.bytes[i + 1] = ' ';
            }
        }
        for (uint32_t changes = 1 + random_below(&random, 3); changes > 0; changes--) {
            text.bytes[random_below(&random, (uint32_t)text.size)] =
                (uint8_t)*PICK(&random, "[", "]", "=", "\"", "\n", ";", "#", "0", "9", "", "\xC2");
        }
        Config config;
        Error error;
        config_init(&config);
        if (!config_load(&config, scratch_file("test.ini", text.bytes, text.size), &error)) {
            refused++;
            assert_int_equal(error.kind, ERROR_BAD_INPUT);
            const char *place = strstr(error.text, "test.ini:");
            require(place != NULL);
            assert_in_range(strtol(place + strcspn(place, "0123456789"), NULL, 10), 1, most_lines);
        }
        for (const Setting *setting = settings; setting < settings + setting_count; setting++) {
            if (setting->type == SETTING_QUANTITY) {
                assert_in_range(number_of(&config, setting), setting->lowest, setting->highest);
            }
        }
        config_free(&config);
        buffer_free(&text);
    }
    assert_in_range(refused, ROUNDS / 10, ROUNDS - ROUNDS / 10);
}

// Numbered lines after a heading.
static const char *repeated(const char *heading, const char *before, const char *after, int count) {
    Buffer lines = {0};
    for (int i = 1; i <= count; i++) {
        buffer_printf(&lines, "%s%d%s\n", before, i, after);
    }
    const char *text = text_of("%s%s", heading, buffer_text(&lines));
    buffer_free(&lines);
    return text;
}

TEST(what_is_too_much_or_too_large_is_refused) {
    const char *huge = scratch_file("huge", "", 0);
    require(truncate(huge, (64 << 20) + 1) == 0);
    const char *const cases[][2] = {
        {repeated("", "[kind ", "]", CONFIG_MAX_KINDS + 1), "room for 9 kinds"},
        {repeated("", "[hunt-group g", "]", CONFIG_MAX_GROUPS + 1), "room for 16 hunt groups"},
        {repeated("[phone-book]\n", "", " = a:1", CONFIG_MAX_NUMBERS + 1), "room for 1000 numbers"},
        {repeated("[kind A]\n", "put = f", "", OPTIONS_MAX_PUTS + 1), "more than 128 files"},
        {"[kind A]\nhard-disk1 = huge", "expected at most 67108864"},
        {text_of(";%01048576d", 0), "expected at most 1048576"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        assert_bad_input(
            RUN_P2000("serve", "--telnet", "127.0.0.1:0", "--config", config_file(cases[i][0])),
            cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_example_and_the_manual_give_every_default),
        cmocka_unit_test(the_example_serves_its_kinds_and_options_override_it),
        cmocka_unit_test(nine_kinds_fit_the_lobby),
        cmocka_unit_test(paths_start_at_the_file),
        cmocka_unit_test(a_mistake_is_reported_with_its_file_line_and_cause),
        cmocka_unit_test(any_spelling_of_any_values_reads_back),
        cmocka_unit_test(a_damaged_file_gives_values_in_range_or_names_a_line),
        cmocka_unit_test(what_is_too_much_or_too_large_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
