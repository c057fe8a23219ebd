// The T's and M's video circuits as a guest drives them: ports, wait states, flash and scrolling.
#include "machine/p2000tm/clock.h"
#include "machine/p2000tm/video.h"
#include "tests/support/guest.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <string.h>

static const char *rom_of(const char *body) {
    return assemble_z80("video.rom", text_of("put macro port,value\n ld a,value\n out (port),a\n"
                                             " endm\n%s\n halt\n org 0FFFh\n db 0",
                                             body));
}

#define MACHINE(body, ...) GUEST("--rom", rom_of(body), "--cartridge", "none", __VA_ARGS__)
#define MARKS " ld a,'L'\n ld (5000h),a\n ld a,'R'\n ld (5028h),a\n"

static void assert_screen_starts(Guest *guest, const char *start) {
    guest_run(guest, 0.1);
    assert_string_equal(text_of("%.*s", (int)strlen(start), guest_screen(guest)), start);
    guest_stop(guest);
}

TEST(the_ports_scroll_blank_and_widen_only_a_t) {
    const char *both = text_of("%-40sR\n", "L");
    assert_screen_starts(MACHINE(MARKS " put 3Fh,39", "--model", "t"), " R\n");
    assert_screen_starts(MACHINE(MARKS " put 30h,80h", "--model", "t"), "\n");
    assert_screen_starts(MACHINE(MARKS " put 0,1", "--model", "t"), "L\n");
    assert_screen_starts(MACHINE(MARKS " put 0,1", "--model", "t", "--80-columns"), both);
    assert_screen_starts(MACHINE(MARKS " put 30h,0A7h", "--model", "m"), both);
}

TEST(the_m_waits_for_the_last_line_of_each_displayed_row) {
    static Video video;
    static uint8_t ram[2 * VIDEO_RAM_SIZE];
    static Scheduler clock;
    video_init(&video, ram, &clock, NULL);
    int fetches = 0;
    for (uint32_t line = 0; line < M_FIELD_CYCLES / SCAN_LINE_CYCLES; line++) {
        const bool fetching = line % 12 == 11 && line / 12 >= 1 && line / 12 <= 24;
        clock.now = (uint64_t)line * SCAN_LINE_CYCLES + 60;
        assert_int_equal(video_wait_states(&video), fetching ? SCAN_LINE_CYCLES - 60 : 0);
        fetches += fetching;
    }
    assert_int_equal(fetches, 24);
}

// Fills the character RAM 50 times, and returns how many milliseconds that took.
static int filling_ms(const char *model, int disa) {
    Guest *guest = MACHINE(text_of(" put 70h,%d\n ld a,50\nagain: ld hl,5000h\n ld de,5001h\n"
                                   " ld bc,2047\n ldir\n dec a\n jr nz,again\n ld (hl),a\n"
                                   " ld a,'!'\n ld (5000h),a",
                                   disa),
                           "--model", model);
    guest_wait(guest, "!");
    const int ms = (int)(machine_cycles(guest->machine) / (P2000TM_CLOCK_HZ / 1000));
    guest_stop(guest);
    return ms;
}

TEST(wait_states_slow_an_m_unless_disa_is_on) {
    assert_int_equal(filling_ms("m", 0xFF), filling_ms("t", 0));
    assert_in_range(filling_ms("m", 0) * 100 / filling_ms("t", 0), 105, 108);
}

TEST(flashing_text_is_lit_for_48_fields_of_64) {
    static Picture picture;
    Guest *guest = MACHINE(" ld hl,7F08h\n ld (5000h),hl", "--model", "t");
    machine_run(guest->machine, T_FIELD_CYCLES / 2);
    for (int field = 0; field < 70; field++) {
        machine_draw_picture(guest->machine, &picture);
        assert_int_equal(picture.dots[8][18] == COLOUR_WHITE, field % 64 < 48);
        machine_run(guest->machine, T_FIELD_CYCLES);
    }
    guest_stop(guest);
}

// Scrolling

enum { LINES = 90 }; // each is one character, repeated

typedef struct {
    Machine *machine;
    Buffer left; // the first character of each row that was scrolled off
} Watcher;

static void note_top_row(void *context, ScreenScroll scroll) {
    Watcher *watcher = context;
    Screen screen;
    machine_read_screen(watcher->machine, &screen);
    assert_true(scroll.up && scroll.top == 0 && scroll.bottom == screen.rows - 1);
    if (screen.cells[0][0].character != ' ') {
        buffer_append_utf8(&watcher->left, screen.cells[0][0].character);
    }
}

static void assert_not_torn(const Machine *machine) {
    Screen screen;
    machine_read_screen(machine, &screen);
    for (int row = 0; row < screen.rows - 1; row++) {
        const uint32_t first = screen.cells[row][0].character;
        assert_int_equal(screen.cells[row][29].character, first);
        assert_true(first == ' ' || first != screen.cells[row + 1][0].character);
    }
}

static void assert_followed(const char *model, const char *scroll, int pause, uint64_t seed) {
    Guest *guest = MACHINE(text_of(" ld a,'!'\nline: ld hl,5730h\n ld b,30\n"
                                   "print: ld (hl),a\n inc hl\n djnz print\n ld bc,%d\n"
                                   "pause: cpi\n jp pe,pause\n ex af,af'\n"
                                   " ld hl,5050h\n ld de,5000h\n%s\n ld hl,5730h\n ld b,40\n"
                                   "clear: ld (hl),0\n inc hl\n djnz clear\n"
                                   " ex af,af'\n inc a\n cp '!'+%d\n jr nz,line",
                                   pause, scroll, LINES),
                           "--model", model, "--national", "de");
    Watcher watcher = {guest->machine, {0}};
    machine_observe_screen(guest->machine,
                           (ScreenObserver){.context = &watcher, .before_scroll = note_top_row});
    Random random = {seed};
    while (machine_cycles(guest->machine) < (uint64_t)LINES * (90000 + 26 * pause)) {
        machine_run(guest->machine, random_below(&random, 200000));
        machine_screen_revision(guest->machine);
        assert_not_torn(guest->machine);
    }
    assert_string_equal(buffer_text(&watcher.left),
                        "!\"#$%&'()*+,-./0123456789:;<=>?§ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÜ^_°abc");
    buffer_free(&watcher.left);
    guest_stop(guest);
}

TEST(any_way_of_scrolling_gives_whole_screens_and_every_line) {
    static const char *const ways[] = {
        " ld bc,23*80\n ldir",
        " ld a,23\nrow: ld bc,40\n ldir\n ld c,40\n add hl,bc\n ex de,hl\n add hl,bc\n ex de,hl\n"
        " dec a\n jr nz,row",
        " ld c,23\nrow: ld b,80\nbyte: ld a,(hl)\n ld (de),a\n inc hl\n inc de\n djnz byte\n"
        " dec c\n jr nz,row",
    };
    static const int pauses[] = {1, 300, 5000};
    for (size_t i = 0; i < 2 * ARRAY_LENGTH(ways) * ARRAY_LENGTH(pauses); i++) {
        assert_followed(i % 2 == 0 ? "t" : "m", ways[i / 2 % 3], pauses[i / 6], i);
    }
}

TEST(a_change_that_only_looks_like_the_start_of_a_scroll_is_shown_soon) {
    Guest *guest = MACHINE(" ld hl,4241h\n ld (5050h),hl\n ld bc,9000\npause: cpi\n jp pe,pause\n"
                           " ld a,41h\n ld (5000h),a",
                           "--model", "t");
    guest_run(guest, 0.1);
    assert_screen_starts(guest, "A\nAB\n");
}

TEST(wiping_the_top_of_a_screen_is_no_scroll) {
    for (int rows = 1; rows <= 3; rows++) {
        Guest *guest = MACHINE(text_of(" ld a,'x'\n ld (5640h),a\nblink: ld hl,5000h\n ld b,%d\n"
                                       " ld de,80\nrow: ld (hl),a\n add hl,de\n djnz row\n"
                                       " ld bc,4000\npause: cpi\n jp pe,pause\n xor 'x'\n jr blink",
                                       rows),
                               "--model", "t");
        Watcher watcher = {guest->machine, {0}};
        machine_observe_screen(guest->machine,
                               (ScreenObserver){&watcher, note_top_row, NULL, NULL});
        guest_run(guest, 0.5);
        assert_int_equal(watcher.left.size, 0);
        guest_stop(guest);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wiping_the_top_of_a_screen_is_no_scroll),
        cmocka_unit_test(the_ports_scroll_blank_and_widen_only_a_t),
        cmocka_unit_test(the_m_waits_for_the_last_line_of_each_displayed_row),
        cmocka_unit_test(wait_states_slow_an_m_unless_disa_is_on),
        cmocka_unit_test(flashing_text_is_lit_for_48_fields_of_64),
        cmocka_unit_test(any_way_of_scrolling_gives_whole_screens_and_every_line),
        cmocka_unit_test(a_change_that_only_looks_like_the_start_of_a_scroll_is_shown_soon),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
