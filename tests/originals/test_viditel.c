// `Viditel terminal 3.2` on one hosted P2000T, as the terminal of another. It works the printer
// port bit by bit: 1200 baud in on bit 0 of port 20, and 75 baud out on bit 7 of port 10.
#include "tests/support/caller.h"
#include "tests/support/guest.h"
#include "tests/support/patience.h"
#include "tests/support/served.h"
#include "tests/support/test.h"

#include <string.h>

#define TAPE "software/cassettes/Telecom/Viditel terminal 3.2.cas"

// Each key scatters codes over the screen: first a great many, then a few. Then row 0 counts it.
static const char *const PROGRAM[] = {
    "1 N=3000:K=48",
    "2 A=INP(\"\"):FOR I=1 TO N",
    "3 P=RND(1)*1920:POKE 20480+P,RND(1)*127",
    "4 NEXT:N=99:K=K+1",
    "5 POKE 20480,64:POKE 20481,K:GOTO 2",
};

// The program has room for few keys, so each waits for its echo. A * is echoed with the next.
static void type_line(Caller *viditel, const char *line) {
    for (size_t length = 1; length <= strlen(line); length++) {
        caller_send(viditel, &line[length - 1], 1);
        if (strchr("* ", line[length - 1]) == NULL) {
            caller_wait(viditel, text_of("\n%.*s", (int)length, line));
        }
    }
    caller_type(viditel, "\r");
}

static bool look_the_same(VTermScreenCell a, VTermScreenCell b) {
    const bool blank = a.chars[0] <= ' ' && b.chars[0] <= ' ';
    return vterm_color_is_equal(&a.bg, &b.bg) &&
           (blank || (a.chars[0] == b.chars[0] && vterm_color_is_equal(&a.fg, &b.fg) &&
                      a.attrs.blink == b.attrs.blink && a.attrs.bold == b.attrs.bold));
}

static int count_differences(Caller *one, Caller *other) {
    int count = 0;
    for (int cell = 0; cell < 24 * 40; cell++) {
        const VTermPos place = {cell / 40, cell % 40};
        VTermScreenCell cells[2];
        vterm_screen_get_cell(vterm_obtain_screen(one->terminal), place, &cells[0]);
        vterm_screen_get_cell(vterm_obtain_screen(other->terminal), place, &cells[1]);
        count += !look_the_same(cells[0], cells[1]);
    }
    return count;
}

static void wait_until_alike(Caller *viditel, Caller *direct) {
    const Patience patience = patience_begin();
    while (count_differences(viditel, direct) > 0 && patience_left(patience)) {
        caller_read(viditel, 20);
        caller_read(direct, 20);
    }
    assert_string_equal(caller_screen(viditel), caller_screen(direct));
    assert_int_equal(count_differences(viditel, direct), 0);
}

TEST(it_shows_another_t_in_the_same_colours_and_mosaics_and_its_keys_work) {
    const Served far = SERVE("--viewdata", "127.0.0.1:0", "--viewdata-baud", "4800", "--model", "t",
                             "--speed", "5");
    const Served near =
        SERVE("--model", "t", "--speed", "5", "--rom", PHILIPS_MONITOR, "--cartridge",
              PHILIPS_BASIC, "--tape", original_path(TAPE), "--printer-port",
              text_of("connect=127.0.0.1:%d,baud=1200/75,7e1", served_port(far, "viewdata")));
    Caller *viditel = caller_dial(near.telnet_port, CALLER_TELNET);
    caller_wait(viditel, "On line");
    caller_type(viditel, "*00");
    caller_wait(viditel, "*0# opens the menu.\n");

    // What a caller with no Viditel in between sees of a machine that gets the same keys.
    Caller *direct = caller_dial(far.telnet_port, CALLER_TELNET);
    for (size_t i = 0; i < ARRAY_LENGTH(PROGRAM); i++) {
        type_line(viditel, PROGRAM[i]);
        caller_type(direct, text_of("%s\r", PROGRAM[i]));
    }
    type_line(viditel, "RUN");
    caller_type(direct, "RUN\r");
    caller_wait(direct, "RUN");
    wait_until_alike(viditel, direct);
    for (int round = 1; round <= 4; round++) {
        caller_type(viditel, "x");
        caller_type(direct, "x");
        caller_wait(direct, text_of("@%d", round));
        wait_until_alike(viditel, direct);
    }

    caller_type(viditel, "*0#");
    caller_wait(viditel, "5 Q  Leave");
    caller_type(viditel, "#");
    wait_until_alike(viditel, direct);
    caller_hang_up(viditel);
    caller_hang_up(direct);
    served_stop(near);
    served_stop(far);
}

int main(void) {
    skip_without_originals();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_shows_another_t_in_the_same_colours_and_mosaics_and_its_keys_work)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
