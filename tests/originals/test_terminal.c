// Philips' own software on the terminal board, under the Philips ROM and under ours.
#include "machine/media/medium.h"
#include "protocol/utf8.h"
#include "terminal/board/dots.h"
#include "tests/support/guest.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <string.h>

#define DISKS "p2000c-cpm-transfer/diskimages/Philips P2000C CP-M 2.2 "
#define GAMES_DISK original_path(DISKS "Games & Demos disk.img")
#define SYSTEM_DISK original_path(DISKS "System disk.img")
#define COPOWER_DISK original_path("p2000c-emulator/images/cpm/copower-boot.flp")
#define DOS_DISK original_path("p2000c-emulator/images/msdos/copower-msdos-2.11.flp")

// After CONFIG's or MSCONF's choice of tables: no caps lock, defaults, and write to drive 1.
#define WRITE_CONFIGURATION "\\rN4\\r\\r\\r1\\r"

static bool on_philips_rom;

static Guest *boot(const char *disk) {
    Guest *guest = on_philips_rom
                       ? GUEST("--floppy1", disk, "--floppy2", COPOWER_DISK, "--rom", PHILIPS_ROM)
                       : GUEST("--floppy1", disk, "--floppy2", COPOWER_DISK);
    guest_wait(guest, "A>");
    return guest;
}

static const Screen *screen_of(const Guest *guest) {
    static Screen screen;
    machine_read_screen(guest->machine, &screen);
    return &screen;
}

static int lit_dots(const Screen *screen, int left, int top, int width, int height) {
    int count = 0;
    for (int dot = 0; dot < width * height; dot++) {
        count += dots_level(screen, left + dot % width, top + dot / width) != DOT_DARK;
    }
    return count;
}

TEST(clock_draws_a_case_a_dial_and_hands) {
    Guest *guest = boot(GAMES_DISK);
    guest_type(guest, "CLOCK\\r");
    guest_run(guest, 30);
    const Screen *screen = screen_of(guest);
    require(screen->graphics == GRAPHICS_256);
    assert_int_equal(dots_level(screen, 60, 126), DOT_DARK);
    assert_int_equal(dots_level(screen, 80, 126), DOT_NORMAL);
    assert_int_equal(dots_level(screen, 130, 140), DOT_HALF);
    assert_int_equal(dots_level(screen, 250, 48), DOT_BOLD);      // the mark for twelve
    assert_int_equal(lit_dots(screen, 72, 216, 356, 8), 356 * 8); // the foot is at the bottom
    assert_int_equal(lit_dots(screen, 0, 0, DOTS_WIDTH, 30), 0);
    guest_stop(guest);
}

static int lit_in_square(const Screen *screen, int file, int rank) {
    return lit_dots(screen, 112 + 48 * file + 2, 1 + 30 * (8 - rank) + 2, 44, 26);
}

TEST(chess_draws_the_board_with_white_at_the_bottom) {
    Guest *guest = boot(GAMES_DISK);
    guest_type(guest, "CHESS\\r");
    guest_run(guest, 60);
    guest_type(guest, "W\\r");
    guest_run(guest, 60);
    guest_type(guest, "1\\r");
    guest_run(guest, 200);
    const Screen *screen = screen_of(guest);
    require(screen->graphics == GRAPHICS_512);
    for (int file = 0; file < 8; file++) {
        for (int rank = 3; rank <= 6; rank++) {
            assert_int_equal(lit_in_square(screen, file, rank) == 0, (file + rank) % 2 == 1);
        }
    }
    // On dark squares: a solid pawn, and one in outline.
    assert_true(lit_in_square(screen, 1, 2) > lit_in_square(screen, 0, 7));
    assert_true(lit_in_square(screen, 0, 7) > 0);
    guest_stop(guest);
}

static void configure(Guest *guest, const char *command, const char *choices, const char *banner) {
    guest_type(guest, text_of("%s\\r", command));
    guest_wait(guest, "Select or");
    guest_type(guest, text_of("\\r1%s" WRITE_CONFIGURATION, choices));
    guest_run(guest, 20);
    machine_reset(guest->machine);
    guest_wait(guest, banner);
    guest_wait(guest, "A>");
}

// With no escapes.
static void type_plainly(Guest *guest, const char *text) {
    while (*text != 0) {
        Utf8Character next = utf8_decode(text, strlen(text));
        assert_true(machine_type(guest->machine, next.character));
        text += next.length;
    }
}

TEST(every_national_table_shows_and_types_its_characters) {
    static const struct {
        char choice;
        const char *name;
        const char *characters; // for the codes of #$@[\]`{|}~
    } tables[] = {
        {'1', "CH-D", "£$çàéè`äöü¨"},   {'3', "D/A", "#$§ÄÖÜ`äöüß"}, {'4', "E", "#$@[Ñ]`{ñ}¨"},
        {'5', "F/B", "£$à°ç§`éùè¨"},    {'6', "I", "£$§°çéùàòèì"},   {'7', "S/SF", "#¤ÉÄÖÅéäöåü"},
        {'8', "UK/NL", "£$@[\\]`{|}~"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(tables); i++) {
        Guest *guest = boot(SYSTEM_DISK);
        configure(guest, "CONFIG", text_of("00%c", tables[i].choice),
                  text_of("VIDEO %s,", tables[i].name));
        const char *shown = tables[i].characters;
        type_plainly(guest, text_of("#$@[\\]`{|}~ %s", shown));
        guest_wait_for(guest, text_of("A>%s %s", shown, shown), 2);
        guest_stop(guest);
    }
}

// Prints the scan code and character of each key, as INT 16h gives them.
static const char key_reporter[] = "org 100h\n mov dx,ready\n mov ah,9\n int 21h\n"
                                   "next: mov ah,0\n int 16h\n mov bx,ax\n mov si,4\n"
                                   "digit: mov cl,4\n rol bx,cl\n mov al,bl\n and al,15\n"
                                   " cmp al,10\n sbb al,69h\n das\n int 29h\n dec si\n jnz digit\n"
                                   " mov al,' '\n int 29h\n jmp next\n"
                                   "ready: db 'Press keys',13,10,'$'\n";

// The MS-DOS disk with the key reporter written over the start of CHKDSK.
static const char *dos_disk_with_reporter(void) {
    enum { FIRST_DATA_SECTOR = 21, SECTOR = 512, CLUSTER_FIELD = 26 };
    Buffer disk = read_file(DOS_DISK);
    Buffer program = read_file(assemble_8088("keys.com", key_reporter));
    const uint8_t *entry = memmem(disk.bytes, disk.size, "CHKDSK  COM", 11);
    require(entry != NULL);
    int cluster = entry[CLUSTER_FIELD] | entry[CLUSTER_FIELD + 1] << 8;
    memcpy(disk.bytes + (FIRST_DATA_SECTOR + 2 * (cluster - 2)) * SECTOR, program.bytes,
           program.size);
    const char *path = scratch_file("dos.flp", disk.bytes, disk.size);
    buffer_free(&program);
    buffer_free(&disk);
    return path;
}

static void start_key_reporter(Guest *guest) {
    guest_type(guest, "MSBOOT\\r");
    guest_wait(guest, "return to boot");
    guest_insert(guest, SLOT_FLOPPY1, dos_disk_with_reporter());
    guest_type(guest, "\\r");
    guest_wait(guest, "date:");
    guest_type(guest, "\\r");
    guest_wait(guest, "time:");
    guest_type(guest, "\\r");
    guest_wait(guest, "A>");
    guest_type(guest, "CHKDSK\\r");
    guest_wait(guest, "Press keys");
}

// The key reporter prints 16 keys a row, and each call here starts a new one.
static void assert_keys_arrive(Guest *guest, const Key *keys, const char *codes) {
    enum { KEYS_PER_ROW = 16 };
    int count = 0;
    for (; keys[count] != 0; count++) {
        assert_true(machine_type(guest->machine, keys[count]));
    }
    guest_wait_for(guest, codes, 5);
    guest_type(guest, text_of("%*s", KEYS_PER_ROW - count, ""));
    guest_run(guest, 1);
}
#define ASSERT_KEYS_ARRIVE(guest, codes, ...)                                                      \
    assert_keys_arrive(guest, (const Key[]){__VA_ARGS__, 0}, codes)

static void assert_function_and_alt_keys_arrive(Guest *guest) {
    ASSERT_KEYS_ARRIVE(guest, "3B00 3C00 3D00 3E00 3F00 4000 4100 4200 4300 4400", KEY_F1,
                       KEY_F1 + 1, KEY_F1 + 2, KEY_F1 + 3, KEY_F1 + 4, KEY_F1 + 5, KEY_F1 + 6,
                       KEY_F1 + 7, KEY_F1 + 8, KEY_F1 + 9);
    // An Alt key gives the scan code of its place, in the order of a PC's rows.
    static const struct {
        const char *keys;
        int first_scan_code;
    } rows[] = {
        {"qwertyuiop", 0x10}, {"asdfghjkl", 0x1E}, {"zxcvbnm", 0x2C}, {"1234567890-=", 0x78}};
    for (size_t row = 0; row < ARRAY_LENGTH(rows); row++) {
        Key keys[16] = {0};
        const char *codes = "";
        for (int i = 0; rows[row].keys[i] != '\0'; i++) {
            keys[i] = (Key)rows[row].keys[i] | KEY_ALT;
            codes = text_of("%s%02X00 ", codes, rows[row].first_scan_code + i);
        }
        assert_keys_arrive(guest, keys, codes);
    }
    ASSERT_KEYS_ARRIVE(guest, "1E01 2C1A 5300 0E08 011B 0F00", 'a' | KEY_CONTROL, 0x1A, KEY_DELETE,
                       KEY_BACKSPACE, KEY_ESCAPE, KEY_TAB | KEY_SHIFT);
}

TEST(function_and_alt_keys_reach_dos_from_a_standard_key_table) {
    Guest *guest = boot(COPOWER_DISK);
    start_key_reporter(guest);
    assert_function_and_alt_keys_arrive(guest);
    guest_stop(guest);
}

TEST(all_of_a_pcs_keys_reach_dos_after_msconf) {
    Guest *guest = boot(SYSTEM_DISK);
    configure(guest, "SUBMIT B:INSTIBM", "05", "KEYBOARD PC F/B");
    start_key_reporter(guest);
    assert_function_and_alt_keys_arrive(guest);
    ASSERT_KEYS_ARRIVE(guest, "4800 5000 4B00 4D00 4700 4F00 4900 5100 5200", KEY_UP, KEY_DOWN,
                       KEY_LEFT, KEY_RIGHT, KEY_HOME, KEY_END, KEY_PAGE_UP, KEY_PAGE_DOWN,
                       KEY_INSERT);
    ASSERT_KEYS_ARRIVE(guest, "7300 7400 7700 7500 8400 7600", KEY_LEFT | KEY_CONTROL,
                       KEY_RIGHT | KEY_CONTROL, KEY_HOME | KEY_CONTROL, KEY_END | KEY_CONTROL,
                       KEY_PAGE_UP | KEY_CONTROL, KEY_PAGE_DOWN | KEY_CONTROL);
    ASSERT_KEYS_ARRIVE(guest, "0082 009C 00E1 2D78", u'é', u'£', u'ß', 'x');
    ASSERT_KEYS_ARRIVE(guest, "0000 1579", KEY_F12, 'y');
    assert_true(machine_type(guest->machine, KEY_F1 + 10));
    guest_run(guest, 30);
    assert_contains(buffer_text(&guest->printed), "Press keys");
    guest_stop(guest);
}

int main(void) {
    skip_without_originals();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clock_draws_a_case_a_dial_and_hands),
        cmocka_unit_test(chess_draws_the_board_with_white_at_the_bottom),
        cmocka_unit_test(every_national_table_shows_and_types_its_characters),
        cmocka_unit_test(function_and_alt_keys_reach_dos_from_a_standard_key_table),
        cmocka_unit_test(all_of_a_pcs_keys_reach_dos_after_msconf),
    };
    int failures = cmocka_run_group_tests_name("our ROM", tests, NULL, NULL);
    on_philips_rom = true;
    return failures + cmocka_run_group_tests_name("Philips ROM", tests, NULL, NULL);
}
