// Tapes as a caller meets them: the menu, and not having to wait.
#include "tests/support/caller.h"
#include "tests/support/served.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

static Served serve_rom(const char *source, const char *option, const char *value) {
    const char *rom = assemble_z80("guest.rom", text_of("%s org 0FFFh\n nop\n", source));
    return SERVE("--model", "t", "--rom", rom, "--cartridge", "none", "--tape", "blank", option,
                 value);
}

// Shows the drive's two switches as a digit: 0 for a tape, 1 if it is protected, 3 for none.
static const char SWITCHES[] = " ld hl,'S'+'='*256\n ld (5000h),hl\n"
                               "again: in a,(20h)\n rrca\n rrca\n rrca\n and 3\n or '0'\n"
                               " ld (5002h),a\n jr again\n";

static void choose(Caller *caller, const char *keys, const char *outcome) {
    caller_type(caller, keys);
    caller_wait(caller, outcome);
}

TEST(the_menu_changes_turns_and_protects_the_tape) {
    const Served served = serve_rom(SWITCHES, "--floppy1", "blank");
    Caller *caller = caller_dial(served.telnet_port, CALLER_TELNET);
    caller_wait(caller, "S=0");
    choose(caller, MENU "tp", "S=1");
    choose(caller, MENU "tt" MENU "t", "Turn over (now side B)");
    choose(caller, "ce", "S=3");
    choose(caller, MENU "tcb", "S=0");
    choose(caller, MENU "tc", "1  work tape 1\n 2  work tape 2\n B  A new blank tape");
    choose(caller, "1", "S=1");
    choose(caller, MENU "t", "Turn over (now side A)");
    choose(caller, "\r" MENU "d2", "1  work disk 1 (in drive 1)\n B  A new blank disk");
    caller_hang_up(caller);
    served_stop(served);
}

// At the speed that it is served with, this would take a quarter of an hour.
static const char WIND[] = " ld a,8\n out (10h),a\n"
                           "wind: in a,(20h)\n and 20h\n jr nz,wind\n"
                           " ld hl,'O'+'K'*256\n ld (5000h),hl\n halt\n";

TEST(a_caller_does_not_sit_through_a_tape) {
    const Served served = serve_rom(WIND, "--speed", "0.1");
    Caller *caller = caller_dial(served.telnet_port, CALLER_TELNET);
    caller_wait(caller, "OK");
    caller_type(caller, MENU);
    assert_lacks(caller_wait(caller, "T  Tape"), "disk");
    caller_hang_up(caller);
    served_stop(served);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_menu_changes_turns_and_protects_the_tape),
        cmocka_unit_test(a_caller_does_not_sit_through_a_tape),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
