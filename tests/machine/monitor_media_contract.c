// The tape functions, and starting from tape and disk.
#include "machine/media/tape/cas.h"
#include "tests/machine/monitor_kit.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <string.h>

#define OK "40 00 "

// `save` writes SIZE bytes of the cartridge under a one-letter name. `load` reads a file of that
// size to 8000, and reports its name, its last block number and whether the bytes are right.
static const char *const FILE_MACROS =
    "describe macro address,size\n store_word HEADER_ADDRESS,address\n"
    " store_word HEADER_FILE_SIZE,size\n ld (HEADER_DATA_SIZE),hl\n endm\n"
    "save macro name,size\n describe CARTRIDGE,size\n store HEADER_NAME,name\n"
    " tape TAPE_WRITE\n endm\n"
    "load macro size\n describe 8000h,size\n store 8000h+size,0EEh\n tape TAPE_READ\n"
    " ld bc,size\n call verify\n endm\n"
    "skip macro function,count\n store HEADER_BLOCKS,count\n tape function\n endm\n";

static const char *const VERIFY =
    "verify: say (HEADER_NAME)\n say (HEADER_BLOCKS)\n ld hl,8000h\n ld de,CARTRIDGE\n"
    "compare: ld a,(de)\n inc de\n cpi\n ld (8000h),a\n jp nz,say_a\n jp pe,compare\n"
    " say (hl)\n ret";

static const char *tape_cartridge(const char *code) {
    return monitor_kit_cartridge(KIND_PLAIN, text_of("%s%s", FILE_MACROS, code), VERIFY);
}

static Guest *start_with_blank_tape(const char *code) {
    return MONITOR_GUEST(tape_cartridge(code), "--tape", "blank");
}

TEST(files_are_appended_and_read_back) {
    const char *key = tape_cartridge(" tape TAPE_REWIND\n save 'a',1025\n save 'b',1024\n"
                                     " tape TAPE_END_DATA\n save 'c',1\n tape TAPE_REWIND\n"
                                     " load 1025\n load 1024\n load 1\n tape TAPE_READ");
    const char *expected = OK OK OK OK OK OK OK "61 01 EE " OK "62 01 EE " OK "63 01 EE 00 4D";
    assert_last_reported(MONITOR_GUEST(key, "--tape", "blank"), expected);
    assert_last_reported(MONITOR_GUEST(key, "--tape", "blank", "--model", "m", "--floppy1", "none"),
                         expected);
}

TEST(blocks_are_skipped_both_ways_and_replaced_in_place) {
    Guest *guest = start_with_blank_tape(
        " save 'a',10\n save 'b',10\n save 'c',10\n skip TAPE_SKIP_BACK,2\n save 'x',20\n"
        " load 10\n tape TAPE_REWIND\n skip TAPE_SKIP_FORWARD,1\n load 20\n"
        " skip TAPE_SKIP_BACK,2\n load 10\n skip TAPE_SKIP_BACK,2\n skip TAPE_SKIP_FORWARD,4");
    assert_last_reported(guest, OK OK OK OK OK OK "63 01 EE " OK OK OK "78 01 EE " OK OK
                                                  "61 01 EE 00 42 00 4E");
}

TEST(the_end_of_data_hides_the_block_behind_it) {
    Guest *guest = start_with_blank_tape(" save 'a',10\n save 'b',10\n skip TAPE_SKIP_BACK,2\n"
                                         " load 10\n tape TAPE_END_DATA\n tape TAPE_REWIND\n"
                                         " load 10\n tape TAPE_READ\n cp 1\n sbc a,a\n call say_a");
    guest_run(guest, 40);
    require(guest->sent.size == 23);
    assert_memory_equal(guest->sent.bytes + 15, "\x40\0a\1\xEE\0", 6);
    assert_int_not_equal(guest->sent.bytes[21], 0);
    guest_stop(guest);
}

TEST(a_side_fills_up) {
    Guest *guest = start_with_blank_tape(" save 'a',45*1024");
    assert_last_reported(guest, "00 45");
}

TEST(a_missing_or_protected_tape_is_told) {
    const char *key = tape_cartridge(" ld a,TAPE_STATUS\n rst MONITOR_TAPE\n call say_flags\n"
                                     " tape TAPE_REWIND\n save 'a',1\n call mark_pairs\n tape 8\n"
                                     " tape TAPE_INITIALISE\n call say_pairs");
#define KEPT "00 4B " OK "B1 C1 D1 E1 81 91"
    assert_last_reported(MONITOR_GUEST(key, "--tape", "none"), "41 00 41 00 41 " KEPT);
    assert_last_reported(MONITOR_GUEST(key, "--tape", "blank", "--write-protect", "tape"),
                         "01 " OK "00 47 " KEPT);
    assert_last_reported(MONITOR_GUEST(key, "--tape", "blank"), "00 " OK OK KEPT);
}

TEST(a_copier_can_work_block_by_block) {
    const char *key = monitor_kit_cartridge(
        KIND_PLAIN,
        text_of("%s tape TAPE_REWIND\n describe CARTRIDGE,100\n store HEADER_NAME,'k'\n"
                " ld hl,2049\n call 05ACh\n call say_a\n ld iy,061Fh\n call one_block\n"
                " tape TAPE_REWIND\n describe 8000h,100\n store HEADER_NAME,0\n"
                " ld iy,0872h\n call mark_pairs\n call one_block\n call say_pairs\n"
                " ld bc,100\n call verify",
                FILE_MACROS),
        text_of("one_block: call copy\n jp say_a\n"
                "copy: call 00BCh\n call 05FCh\n call 05A9h\n call 05C6h\n"
                " ld hl,0542h\n push hl\n jp (iy)\n%s",
                VERIFY));
    assert_last_reported(MONITOR_GUEST(key, "--tape", "blank"),
                         OK "03 00 " OK "00 B1 C1 D1 E1 81 91 6B 00 00");
}

TEST(a_bare_record_may_be_longer_than_asked_for) {
    Guest *guest = start_with_blank_tape(
        " tape TAPE_REWIND\n call MONITOR_KEYBOARD_OFF\n"
        " store_word RECORD_HEADER_SIZE,0\n store_word RECORD_PADDING,0\n"
        " store_word RECORD_DATA,CARTRIDGE_NAME\n store_word RECORD_DATA_SIZE,4\n"
        " put PORT_OUTPUT,OUTPUT_FORWARD|OUTPUT_TAPE_WRITE\n call 0AF2h\n call 0AF2h\n call 0735h\n"
        " say (TAPE_ERROR)\n call 0AF2h\n tape TAPE_REWIND\n call MONITOR_KEYBOARD_OFF\n"
        " store_word RECORD_HEADER_SIZE,0\n"
        " store_word RECORD_DATA,8000h\n store_word RECORD_DATA_SIZE,3\n"
        " put PORT_OUTPUT,OUTPUT_FORWARD\n call 0AF2h\n call 091Ch\n put PORT_OUTPUT,0\n"
        " say (TAPE_ERROR)\n exx\n say b\n say c\n say_bytes 8000h,4");
    assert_last_reported(guest, OK "00 " OK "00 00 01 54 65 73 00");
}

static const char *tape_with_program(char type) {
    // The start is not the first byte, and the text is in the second block.
    Buffer program = read_file(assemble_z80(
        "program", " org 7000h\n halt\n ld hl,text\n ld de,5690h\n ld bc,9\n ldir\nrest: halt\n"
                   " jr rest\n ds 1024\ntext: db 'From tape'"));
    CasBlock blocks[2] = {0};
    for (size_t i = 0; i < ARRAY_LENGTH(blocks); i++) {
        const uint8_t low = (uint8_t)program.size;
        const uint8_t header[CAS_HEADER_SIZE] = {0,
                                                 0x90,
                                                 low,
                                                 4,
                                                 low,
                                                 4,
                                                 [17] = (uint8_t)type,
                                                 [19] = 1,
                                                 0x70,
                                                 0,
                                                 0x70,
                                                 [31] = (uint8_t)(2 - i)};
        memcpy(blocks[i].header, header, sizeof header);
        memcpy(blocks[i].data, program.bytes + i * CAS_DATA_SIZE, i == 0 ? CAS_DATA_SIZE : low);
    }
    buffer_free(&program);
    return scratch_file(text_of("%c.cas", type), blocks, sizeof blocks);
}

TEST(with_no_cartridge_a_tape_of_type_p_is_run) {
    Guest *guest = MONITOR_GUEST("none", "--tape", tape_with_program('B'));
    guest_run(guest, 15);
    assert_lacks(guest_screen(guest), "From tape");
    guest_insert(guest, SLOT_TAPE, tape_with_program('P'));
    guest_wait_for(guest, "From tape", 30);
    guest_stop(guest);
}

TEST(a_program_can_ask_for_the_tape_boot) {
    Guest *guest = MONITOR_GUEST(tape_cartridge(" jp 0388h"), "--tape", tape_with_program('P'));
    guest_wait_for(guest, "From tape", 30);
    guest_stop(guest);
}

// The disk

// Its call returns the last byte of the two tracks in C, and the high byte of its stack in B.
static const char *system_disk(const char *first_instruction) {
    return assemble_z80("system.dsk",
                        text_of(" org 0\n %s\n ld (7000h),sp\n ld a,(7001h)\n ld b,a\n"
                                " ld a,(0FFFFh)\n ld c,a\n ei\n ret\n ds 1FFFh-$,0E5h\n db 77h\n"
                                " ds 1000h,33h",
                                first_instruction));
}

static const char *const CALL_DOS = " say (DISK_BOOTED)\n call mark_pairs\n call MONITOR_DOS_CALL\n"
                                    " call say_pairs\n say (0FFFFh)";

TEST(the_first_two_tracks_go_to_bank_1) {
    const char *key = monitor_kit_cartridge(KIND_WITH_DISK, CALL_DOS, "");
    const char *disk = system_disk("di");
    assert_last_reported(MONITOR_GUEST(key, "--floppy1", disk), "01 61 77 D1 E1 81 91 00");
    assert_last_reported(MONITOR_GUEST(key, "--floppy1", disk, "--media-timing", "real", "--model",
                                       "m", "--ram", "2080"),
                         "01 61 77 D1 E1 81 91 00");
    assert_last_reported(MONITOR_GUEST(key, "--floppy1", system_disk("nop")),
                         "00 61 77 D1 E1 81 91 00");
}

TEST(a_cartridge_may_boot_the_disk_itself) {
    const char *key = monitor_kit_cartridge(
        KIND_PLAIN, text_of(" say (DISK_BOOTED)\n call MONITOR_DISK_BOOT\n%s", CALL_DOS), "");
    assert_last_reported(MONITOR_GUEST(key, "--floppy1", system_disk("di")),
                         "00 01 61 77 D1 E1 81 91 00");
}

TEST(a_cartridge_starts_without_its_disk) {
    const char *key = monitor_kit_cartridge(KIND_WITH_DISK, " halt\n say (DISK_BOOTED)", "");
    assert_last_reported(MONITOR_GUEST(key, "--floppy1", "none"), "01");
    assert_last_reported(MONITOR_GUEST(key, "--ram", "48"), "00");
}

// `sector` moves sector 2 of the current track as the JWS system does, and reports the results.
static const char *disk_driver(const char *code) {
    return monitor_kit_cartridge(
        KIND_PLAIN,
        text_of(
            "sector macro command,entry,address\n store DISK_TRANSFER+1,command\n"
            " ld hl,DISK_TRANSFER\n call 0FA5h\n put PORT_FLOPPY,0Dh\n"
            " ld hl,address\n ld bc,PORT_FDC_DATA\n call entry\n put PORT_FLOPPY,0Eh\n halt\n"
            " call 0F62h\n say_bytes DISK_RESULTS,7\n endm\n"
            " call MONITOR_KEYBOARD_OFF\n ld hl,0FE8h\n ld de,DISK_BUFFER\n ld bc,23\n ldir\n"
            " call 0EE2h\n call 0F88h\n store DISK_CYLINDER,3\n call 0F7Dh\n"
            " say_bytes DISK_RESULTS,2\n store DISK_SECTOR,2\n store_word CTC_VECTORS,0FD6h\n%s",
            code),
        "");
}

#define SEEK_DONE "21 02 "
#define SECTOR_DONE "01 00 00 03 00 03 01 "

TEST(a_disk_system_can_drive_the_controller_through_the_monitor) {
    const char *key = disk_driver(" sector 46h,MONITOR_DISK_INPUT,8000h\n say_bytes 80FFh,2\n"
                                  " sector 45h,MONITOR_DISK_OUTPUT,CARTRIDGE\n"
                                  " sector 46h,046Ah,0E000h\n say (0E005h)\n"
                                  " sector 45h,047Dh,0E001h\n"
                                  " sector 46h,MONITOR_DISK_INPUT,0E000h\n say (0E005h)\n"
                                  " put PORT_BANK,0\n say (0E005h)");
    assert_last_reported(
        MONITOR_GUEST(key, "--floppy1", system_disk("di"), "--media-timing", "real"),
        SEEK_DONE SECTOR_DONE "33 00 " SECTOR_DONE SECTOR_DONE "54 " SECTOR_DONE SECTOR_DONE
                              "54 65");
}

TEST(turning_the_keyboard_on_ends_an_abandoned_interrupt) {
    const char *key = disk_driver(" store_word CTC_VECTORS,handler\n ld hl,DISK_RECALIBRATE\n"
                                  " call 0FA5h\n jr $\n"
                                  "handler: call MONITOR_KEYBOARD_ON\n halt\n say 1");
    assert_last_reported(MONITOR_GUEST(key, "--floppy1", "blank"), SEEK_DONE "01");
}

int monitor_media_contract_run(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_are_appended_and_read_back),
        cmocka_unit_test(blocks_are_skipped_both_ways_and_replaced_in_place),
        cmocka_unit_test(the_end_of_data_hides_the_block_behind_it),
        cmocka_unit_test(a_side_fills_up),
        cmocka_unit_test(a_missing_or_protected_tape_is_told),
        cmocka_unit_test(a_copier_can_work_block_by_block),
        cmocka_unit_test(a_bare_record_may_be_longer_than_asked_for),
        cmocka_unit_test(with_no_cartridge_a_tape_of_type_p_is_run),
        cmocka_unit_test(a_program_can_ask_for_the_tape_boot),
        cmocka_unit_test(the_first_two_tracks_go_to_bank_1),
        cmocka_unit_test(a_cartridge_may_boot_the_disk_itself),
        cmocka_unit_test(a_cartridge_starts_without_its_disk),
        cmocka_unit_test(a_disk_system_can_drive_the_controller_through_the_monitor),
        cmocka_unit_test(turning_the_keyboard_on_ends_an_abandoned_interrupt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
