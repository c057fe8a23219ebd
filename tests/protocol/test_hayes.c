// The modem, and the syntax of a line.
#include "protocol/hayes.h"
#include "protocol/line_spec.h"
#include "tests/support/test.h"

#include <string.h>

#define OK "\r\nOK\r\n"

enum { NEVER_MS = 10 * HAYES_LONGEST_REST_MS };

static Hayes rested(const char *settings) {
    Hayes modem;
    assert_true(hayes_init(&modem, settings));
    modem.baud = 1202;
    hayes_advance(&modem, HAYES_REST_MS);
    return modem;
}

static const char *heard(Hayes *modem) {
    char text[BYTE_QUEUE_CAPACITY + 1] = "";
    for (size_t i = 0; byte_queue_size(&modem->replies) > 0; i++) {
        text[i] = (char)byte_queue_pop(&modem->replies);
    }
    return text_of("%s", text);
}

static const char *say(Hayes *modem, const char *text) {
    for (; *text != '\0'; text++) {
        hayes_from_guest(modem, (uint8_t)*text);
    }
    return heard(modem);
}

static const char *after(Hayes *modem, uint32_t ms) {
    for (; ms > 0; ms -= 10) {
        hayes_advance(modem, 10);
    }
    return heard(modem);
}

static Hayes online(const char *settings) {
    Hayes modem = rested(settings);
    hayes_set_dtr(&modem, true);
    hayes_caller_arrives(&modem);
    after(&modem, 10);
    assert_contains(say(&modem, "ATA\r"), "CONNECT 1200");
    return modem;
}

TEST(commands_get_their_usual_answers) {
    static const char *const dialogue[][2] = {
        {"noise AT\r", "noise AT\r" OK},
        {"ate0\r\n", "ate0\r" OK},
        {"AT S7 = 45 S7? M0 L2 &K3 %C0 \\N3\r", "\r\n045\r\n" OK},
        {"A/", "\r\n045\r\n" OK},
        {"\xC1\xD4S3X\b?\x8D", "\r\n013\r\n" OK},
        {"ATS0=256\r", "\r\nERROR\r\n"},
        {"ATS95=4S95?\r", "\r\n000\r\n" OK},
        {"ATE2\r", "\r\nERROR\r\n"},
        {"ATV0\r", "0\r"},
        {"ATJ\r", "4\r"},
        {"ATA\r", "3\r"},
        {"ATO\r", "3\r"},
        {"ATQ1\r", ""},
        {"ATQ0&WV1\r", OK},
        {"ATZ\r", "0\r"},
        {"AT&FE0&V\r", "\r\nE0 Q0 V1 X4 &C1 &D2 &S0\r\n\r\nS0=0 S1=0 S2=43 S3=13 S4=10 S5=8 S6=2 "
                       "S7=30 S8=2 S9=6 S10=14 S11=95 S12=50\r\n" OK},
    };
    Hayes modem = rested("");
    for (size_t i = 0; i < ARRAY_LENGTH(dialogue); i++) {
        assert_string_equal(say(&modem, dialogue[i][0]), dialogue[i][1]);
    }
    assert_string_equal(say(&modem, text_of("AT%*s\r", HAYES_LONGEST_COMMAND, "")), OK);
    assert_contains(say(&modem, text_of("AT%*s\r", HAYES_LONGEST_COMMAND + 1, "")), "ERROR");
}

TEST(only_a_telephone_number_is_dialled) {
    Hayes modem = rested("E0");
    assert_contains(say(&modem, "ATDT 127.0.0.1:23\r"), "NO CARRIER");
    assert_contains(say(&modem, text_of("ATD%0*d\r", HAYES_LONGEST_NUMBER + 1, 0)), "NO CARRIER");
    assert_string_equal(say(&modem, "ATDT9,(555) 12-34\r\n"), "");
    assert_int_equal(modem.mode, HAYES_DIALLING);
    assert_string_equal(modem.number, "95551234");
    assert_contains(say(&modem, " "), "NO CARRIER");

    say(&modem, "ATDL\r");
    hayes_dialled(&modem, HAYES_BUSY);
    assert_contains(heard(&modem), "BUSY");
    say(&modem, "ATX0V0DL\r");
    hayes_dialled(&modem, HAYES_BUSY);
    assert_string_equal(heard(&modem), "3\r");
    say(&modem, "A/");
    assert_false(hayes_dcd(&modem));
    hayes_dialled(&modem, HAYES_CONNECT);
    assert_string_equal(heard(&modem), "1\r");
    assert_true(hayes_dcd(&modem));
}

TEST(a_caller_is_answered_after_the_set_rings_and_only_with_dtr) {
    Hayes modem = rested("S0=2");
    hayes_caller_arrives(&modem);
    assert_string_equal(after(&modem, 1000), "\r\nRING\r\n");
    assert_true(hayes_ri(&modem));
    assert_string_equal(after(&modem, 4000), "");
    assert_false(hayes_ri(&modem) || hayes_is_free(&modem));
    assert_string_equal(after(&modem, 2000), "\r\nRING\r\n\r\nCONNECT 1200\r\n");

    hayes_set_dtr(&modem, true);
    hayes_set_dtr(&modem, false);
    assert_false(hayes_dcd(&modem));
    hayes_caller_arrives(&modem);
    assert_lacks(after(&modem, 20000), "CONNECT");
    hayes_set_dtr(&modem, true);
    assert_contains(after(&modem, 10), "CONNECT");
}

TEST(the_escape_needs_its_guard_times) {
    Hayes modem = online("E0");
    after(&modem, 900);
    say(&modem, "+++");
    assert_string_equal(after(&modem, 2000), "");
    say(&modem, "++++");
    assert_string_equal(after(&modem, 2000), "");
    say(&modem, "+");
    after(&modem, 1100);
    say(&modem, "++");
    assert_string_equal(after(&modem, 2000), "");
    say(&modem, "+++");
    assert_string_equal(after(&modem, 900), "");
    assert_true(hayes_from_guest(&modem, 'x'));
    assert_string_equal(after(&modem, 2000), "");

    say(&modem, "+++");
    assert_string_equal(after(&modem, 1000), OK);
    assert_true(hayes_dcd(&modem));
    assert_contains(say(&modem, "ATS2=255O\r"), "CONNECT");
    after(&modem, 2000);
    say(&modem, "\xFF\xFF\xFF");
    assert_string_equal(after(&modem, 2000), "");
}

TEST(dropping_dtr_does_what_is_set) {
    static const HayesMode modes[] = {HAYES_ONLINE, HAYES_ESCAPED, HAYES_ON_HOOK, HAYES_ON_HOOK};
    for (size_t i = 0; i < ARRAY_LENGTH(modes); i++) {
        Hayes modem = online(text_of("&D%zu", i));
        hayes_set_dtr(&modem, false);
        assert_int_equal(modem.mode, modes[i]);
    }
}

TEST(the_next_caller_waits_until_the_guest_has_finished_with_the_last) {
    Hayes modem = online("S0=1");
    say(&modem, "for the first");
    hayes_party_left(&modem);
    hayes_caller_arrives(&modem);
    assert_string_equal(say(&modem, "AT H1\r"), "\r\nNO CARRIER\r\n");
    for (int i = 0; i < 30; i++) {
        assert_string_equal(after(&modem, 100), "");
        assert_false(hayes_from_guest(&modem, 'x'));
    }
    assert_contains(after(&modem, HAYES_QUIET_MS + 300), "CONNECT");
    assert_true(modem.stale_input);
}

// How long the next caller waits for a ring while the guest says the same again and again.
static uint32_t wait_behind(const char *words, uint32_t every_ms, bool drops_dtr) {
    Hayes modem = online("S0=1");
    say(&modem, words);
    hayes_party_left(&modem);
    hayes_set_dtr(&modem, !drops_dtr);
    hayes_caller_arrives(&modem);
    uint32_t ms = 0;
    for (; !hayes_ri(&modem) && ms < NEVER_MS; ms += every_ms) {
        say(&modem, words);
        hayes_advance(&modem, every_ms);
    }
    return ms;
}

TEST(a_guest_that_never_pauses_is_rung_only_if_it_knows_that_the_call_is_over) {
    assert_int_equal(wait_behind("look at\r", 100, false), NEVER_MS);
    assert_int_equal(wait_behind("secret\r", 200, false), NEVER_MS);
    assert_int_equal(wait_behind("ATS1?\r", 200, false), HAYES_LONGEST_REST_MS);
    assert_int_equal(wait_behind("x", 100, true), HAYES_LONGEST_REST_MS);
}

TEST(whatever_happens_data_flows_only_in_a_call_and_each_call_ends_once) {
    static const char *const words[] = {"\rAT", "\rAT", "\r", "A/", "A",   "D1", "H",   "H1",
                                        "O",    "Z",    "+",  "&F", "&D3", "S",  "12=", "0"};
    Random random = {7};
    Hayes modem = rested("S0=1");
    unsigned calls = 0;
    for (int step = 0; step < 50000; step++) {
        const Hayes before = modem;
        const uint32_t choice = random_below(&random, 16);
        if (choice == 0 && hayes_is_free(&modem)) {
            hayes_caller_arrives(&modem);
        } else if (choice == 1) {
            hayes_party_left(&modem);
        } else if (choice == 2) {
            hayes_set_dtr(&modem, random_below(&random, 2) == 0);
        } else if (choice == 3 && modem.mode == HAYES_DIALLING) {
            hayes_dialled(&modem, HAYES_CONNECT);
        } else if (choice <= 6) {
            hayes_advance(&modem, random_below(&random, 1500));
        } else if (choice == 7) {
            assert_int_equal(hayes_from_guest(&modem, (uint8_t)random_next(&random)),
                             before.mode == HAYES_ONLINE);
        } else {
            for (const char *at = words[random_below(&random, ARRAY_LENGTH(words))]; *at != '\0';
                 at++) {
                hayes_from_guest(&modem, (uint8_t)*at);
            }
        }
        if (hayes_is_connected(&before) && !hayes_is_connected(&modem)) {
            assert_int_not_equal(modem.calls_ended, before.calls_ended);
            calls++;
        }
        assert_false(modem.caller_waiting && modem.mode != HAYES_ON_HOOK);
    }
    assert_true(calls > 100);
}

TEST(a_line_is_read_as_written) {
    LineSpec spec;
    Error error;
    require_ok(line_spec_parse("[::1]:0", &spec, &error), error);
    assert_true(spec.kind == FAR_LISTEN && spec.bare);
    require_ok(line_spec_parse("modem:23", &spec, &error), error); // a host of that name
    assert_int_equal(spec.kind, FAR_LISTEN);
    require_ok(line_spec_parse("Connect = a:1, 7E1, baud=1200/75", &spec, &error), error);
    assert_true(spec.kind == FAR_CONNECT && spec.guest_parity && spec.baud_from_guest == 75);
    assert_string_equal(spec.target, "a:1");
    require_ok(line_spec_parse("modem,555-12=b:2,telnet,init=ATS0=1", &spec, &error), error);
    assert_string_equal(spec.init, "S0=1");
    assert_true(phone_entry_find(spec.numbers, spec.number_count, "55512")->telnet);
}

TEST(a_wrong_line_is_refused_with_its_cause) {
    const char *const cases[][2] = {
        {"modme", "not 'modme'"},
        {"connect=host", "HOST:PORT"},
        {"connect=host:0", "1 to 65535"},
        {"null", "needs a value"},
        {"pty,telnet", "needs a socket"},
        {"a:1,8n1", "not '8n1'"},
        {"a:1,init=E0", "needs a modem"},
        {"a:1,baud=44", "from 45 to 9600"},
        {"modem,init=D1", "not a list of modem settings"},
        {"modem=a:1,group=b", "not both"},
        {"modem,1=a:1,1=a:2", "given twice"},
        {"modem,1x=a:1", "not '1x'"},
        {"modem,1=a:1,2=a:1,3=a:1,4=a:1,5=a:1,6=a:1,7=a:1,8=a:1,9=a:1", "room for 8"},
        {text_of("modem,%0*d=a:1", HAYES_LONGEST_NUMBER + 1, 0), "1 to 32 digits"},
        {text_of("null=%0*d", LINE_SPEC_TEXT_SIZE, 0), "longer than 255"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        Error error;
        assert_false(line_spec_parse(cases[i][0], &(LineSpec){0}, &error));
        assert_contains(error.text, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_get_their_usual_answers),
        cmocka_unit_test(only_a_telephone_number_is_dialled),
        cmocka_unit_test(a_caller_is_answered_after_the_set_rings_and_only_with_dtr),
        cmocka_unit_test(the_escape_needs_its_guard_times),
        cmocka_unit_test(dropping_dtr_does_what_is_set),
        cmocka_unit_test(the_next_caller_waits_until_the_guest_has_finished_with_the_last),
        cmocka_unit_test(a_guest_that_never_pauses_is_rung_only_if_it_knows_that_the_call_is_over),
        cmocka_unit_test(whatever_happens_data_flows_only_in_a_call_and_each_call_ends_once),
        cmocka_unit_test(a_line_is_read_as_written),
        cmocka_unit_test(a_wrong_line_is_refused_with_its_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
