// Our BASIC beside Philips' BASIC NL 1.1: random expressions, and an owner's published listings.
#include "tests/machine/basic_kit.h"
#include "tests/support/test.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static Guest *ours(void) {
    return CARTRIDGE_BASIC("--model", "t", "--rom", PHILIPS_MONITOR);
}

static Guest *philips(void) {
    return CARTRIDGE_BASIC("--model", "t", "--rom", PHILIPS_MONITOR, "--cartridge", PHILIPS_BASIC);
}

// Each form has places for a number (n) or a string (s). Subtraction and trigonometry get only
// plain operands (c), since they would magnify a difference in the last bit without limit.
static const char *const number_forms[] = {
    "(n+n)",      "n*n",        "n/(n)",         "ABS(c-c)",      "SQR(n)",     "LOG(2+n)",
    "EXP(-c/99)", "ATN(n)",     "(2+SIN(c/99))", "(2+COS(c/99))", "TAN(c/999)", "(c)^.3",
    "(c)^3",      "INT(c)",     "FIX(c)",        "CINT(c)",       "(c\\7)",     "(c MOD 9)",
    "(c AND c)",  "(c OR c)",   "(c XOR c)",     "(1-(c<c))",     "LEN(s)",     "ASC(s+\"a\")",
    "INSTR(s,s)", "(1-(s>=s))", "VAL(STR$(c))",  "CSNG(c#/c#)",   "c",
};
static const char *const string_forms[] = {
    "s+s", "LEFT$(s,3)", "RIGHT$(s,2)", "MID$(s,2,3)", "HEX$(c)", "OCT$(c)", "STR$(c)", "\"1a\"",
};
static const char *const double_forms[] = {"c#*c#/c#", "c#/c#+c#", "INT(c#*c#*c#)", "1/c#/c#*1D9"};

// Fills the places of one level; at the last, with constants.
static const char *expand_once(Random *random, const char *form, bool last) {
    Buffer text = {0};
    for (const char *at = form; *at != '\0'; at++) {
        if (*at == 'c' || (*at == 'n' && last)) {
            const uint32_t whole = 1 + random_below(random, 999);
            const bool plain = random_below(random, 3) == 0;
            buffer_printf(&text, plain ? "%u" : "%u.%u", whole, random_below(random, 999));
        } else if (*at == 'n') {
            buffer_printf(&text, "%s", RANDOM_PICK(random, number_forms));
        } else if (*at == 's') {
            buffer_printf(&text, "%s", last ? "\"21\"" : RANDOM_PICK(random, string_forms));
        } else {
            buffer_printf(&text, "%c", *at);
        }
    }
    const char *expanded = text_of("%s", buffer_text(&text));
    buffer_free(&text);
    return expanded;
}

static const char *expand(Random *random, const char *form) {
    for (int depth = 3; depth >= 0; depth--) {
        form = expand_once(random, form, depth == 0);
    }
    return form;
}

// The number that was printed, or the error's number negated.
static double evaluate(Guest *guest, const char *expression) {
    char *text = (char *)basic_run(
        guest, text_of("1 CLEAR 200:ON ERROR GOTO 2:?%s:END\n2 ?-ERR:END", expression));
    char *exponent = strchr(text, 'D');
    if (exponent != NULL) {
        *exponent = 'E';
    }
    char *end = NULL;
    const double value = strtod(text, &end);
    assert_string_equal(end, "\n");
    return value;
}

TEST(random_expressions_give_the_original_values) {
    enum { COUNT = 600 };
    Guest *guests[] = {ours(), philips()};
    Random random = {.seed = 1983};
    int identical = 0;
    for (int i = 0; i < COUNT; i++) {
        const bool is_double = i % 6 == 0;
        const char *text = expand(&random, is_double ? RANDOM_PICK(&random, double_forms) : "n");
        const double value = evaluate(guests[0], text);
        const double expected = evaluate(guests[1], text);
        // One unit of the last digit shown.
        const double unit = pow(10, floor(log10(fabs(expected))) - (is_double ? 14 : 5));
        if (fabs(value - expected) > unit * 1.01) {
            fail_msg("%s is %.16g, not %.16g", text, value, expected);
        }
        identical += value == expected;
    }
    printf("%d of %d values are identical in every digit\n", identical, COUNT);
    guest_stop(guests[0]);
    guest_stop(guests[1]);
}

// The numbered lines of the owner's notes, from the one that starts with this text.
static const char *published_listing(const char *start) {
    Buffer notes = read_file(original_path("P2000/readme.md"));
    Buffer listing = {0};
    const char *line = strstr(buffer_text(&notes), start);
    require(line != NULL);
    for (; isdigit((unsigned char)*line); line += strspn(line, "\r\n ")) {
        const size_t length = strcspn(line, "\r\n");
        buffer_printf(&listing, "%.*s\n", (int)length, line);
        line += length;
    }
    const char *text = text_of("%s", buffer_text(&listing));
    buffer_free(&listing);
    buffer_free(&notes);
    return text;
}

TEST(the_colour_demo_shows_the_same_cells) {
    Guest *guests[] = {ours(), philips()};
    Screen screens[2];
    for (int i = 0; i < 2; i++) {
        assert_contains(basic_run(guests[i], published_listing("100 REM Color demo")), "P2");
        machine_read_screen(guests[i]->machine, &screens[i]);
        guest_stop(guests[i]);
    }
    for (int row = 0; row < screens[0].rows; row++) {
        assert_memory_equal(screens[0].cells[row], screens[1].cells[row],
                            screens[0].columns * sizeof(ScreenCell));
    }
}

TEST(frere_jacques_plays_for_as_long) {
    Guest *guests[] = {ours(), philips()};
    uint64_t cycles[2];
    for (int i = 0; i < 2; i++) {
        basic_run(guests[i], published_listing("90 CLEAR 500:REM Frere"));
        const uint64_t start = machine_cycles(guests[i]->machine);
        assert_string_equal(basic_do(guests[i], "RUN"), "\n");
        cycles[i] = machine_cycles(guests[i]->machine) - start;
        guest_stop(guests[i]);
    }
    assert_in_range(cycles[0], cycles[1] * 9 / 10, cycles[1] * 11 / 10);
}

TEST(the_header_checker_accepts_our_cartridge) {
    Guest *guest = ours();
    const char *output = basic_run(guest, published_listing("110 DEFFNH2$"));
    assert_contains(output, "1000 sig   5E");
    assert_contains(output, "cname BASIC");
    assert_contains(output, "CSUM 0000 ok");
    guest_stop(guest);
}

TEST(the_program_dumper_prints_the_same_bytes) {
    Guest *guests[] = {ours(), philips()};
    for (int i = 0; i < 2; i++) {
        basic_type(guests[i], published_listing("10 PRINT \"ABCDE\";"));
        assert_string_equal(basic_do(guests[i], "RUN 9000"), "");
    }
    assert_contains(buffer_text(&guests[0]->printed), "6686 0000");
    assert_string_equal(buffer_text(&guests[0]->printed), buffer_text(&guests[1]->printed));
    guest_stop(guests[0]);
    guest_stop(guests[1]);
}

TEST(philips_basic_reads_a_tape_that_ours_wrote) {
    Guest *writer = CARTRIDGE_BASIC("--model", "t", "--rom", PHILIPS_MONITOR, "--tape", "blank");
    basic_type(writer, "10 DIM A#(200):CLOAD*A#@\"a\":IF A#(200)>0 THEN ?A#(200) ELSE STOP\n");
    assert_string_equal(basic_do(writer, "CSAVE \"p\":DIM A#(200):A#(200)=1/3#:CSAVE*A#@\"a\""),
                        "");
    Guest *reader = philips();
    Medium *tape = NULL;
    Error error;
    require_ok(machine_swap_medium(writer->machine, SLOT_TAPE, &tape, &error), error);
    require_ok(machine_swap_medium(reader->machine, SLOT_TAPE, &tape, &error), error);
    assert_string_equal(basic_do(reader, "RUN \"p\""), " .3333333333333333\n");
    guest_stop(writer);
    guest_stop(reader);
}

int main(void) {
    skip_without_originals();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_expressions_give_the_original_values),
        cmocka_unit_test(the_colour_demo_shows_the_same_cells),
        cmocka_unit_test(frere_jacques_plays_for_as_long),
        cmocka_unit_test(the_header_checker_accepts_our_cartridge),
        cmocka_unit_test(the_program_dumper_prints_the_same_bytes),
        cmocka_unit_test(philips_basic_reads_a_tape_that_ours_wrote),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
