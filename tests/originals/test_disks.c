// The original disks as they are, and Philips' disk tools, on both ROMs and under both timings.
#include "machine/media/medium.h"
#include "tests/support/guest.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <string.h>

#define TRANSFER(name) "p2000c-cpm-transfer/diskimages/" name ".img"
#define EMULATOR(name) "p2000c-emulator/" name
#define SYSTEM_DISK TRANSFER("Philips P2000C CP-M 2.2 System disk")
#define SYSTEM_160K TRANSFER("Philips P2010 160K CP-M Boot disk")
#define HARD_DISK_SYSTEM EMULATOR("images/cpm/system.flp")

static const struct {
    const char *name;
    const char *libdsk_type; // NULL where libdsk's raw output is no check
    bool boots;
} images[] = {
    {SYSTEM_DISK, "dsk", true},
    {TRANSFER("Philips P2000C CP-M 2.2 Games & Demos disk"), "dsk", true},
    {TRANSFER("Philips P2000C CP-M 2.2 MBasic & Utilities disk"), "dsk", true},
    {TRANSFER("Philips P2000C CP-M 2.2 Wordstar_Calcstar"), "dsk", true},
    {TRANSFER("Philips P2012 640K CP-M System disk"), "dsk", true},
    {SYSTEM_160K, NULL, true},
    {TRANSFER("CoPower CPM"), "dsk", false},
    {TRANSFER("CoPower MS-DOS 2.11"), "dsk", false},
    {EMULATOR("media/floppies/COPOWERC.IMD"), "imd", true},
    {EMULATOR("media/floppies/COPOWER.IMD"), "imd", false},
    {HARD_DISK_SYSTEM, NULL, true},
    {EMULATOR("images/cpm/copower-boot.flp"), NULL, true},
    {EMULATOR("p2edit-system.flp"), NULL, true},
};

static const char *rom; // NULL for the built-in one
static const char *timing;

// With no ROM, the list ends before that option.
#define MACHINE(...) GUEST(__VA_ARGS__, "--media-timing", timing, rom ? "--rom" : NULL, rom)
#define DISK(...) assert_status(RUN_P2000("disk", __VA_ARGS__, "--force"), 0)

TEST(each_image_has_the_sectors_that_dsktrans_finds) {
    const char *ours = scratch_path("ours");
    const char *theirs = scratch_path("theirs");
    for (size_t i = 0; i < ARRAY_LENGTH(images); i++) {
        const char *path = original_path(images[i].name);
        if (images[i].libdsk_type != NULL) {
            DISK("convert", path, ours);
            assert_status(
                RUN("dsktrans", "-itype", images[i].libdsk_type, "-otype", "raw", path, theirs), 0);
            assert_status(RUN("cmp", ours, theirs), 0);
        }
    }
}

TEST(the_two_cylinder_image_becomes_a_160k_disk) {
    const char *ours = scratch_path("ours");
    DISK("convert", original_path(SYSTEM_160K), ours);
    Buffer raw = read_file(ours);
    Buffer file = read_file(original_path(SYSTEM_160K));
    const size_t track_in_file = 256 + 4096;
    assert_int_equal(raw.size, 163840);
    assert_memory_equal(raw.bytes, file.bytes + 512, 4096);
    assert_memory_equal(raw.bytes + 4096, file.bytes + 512 + 2 * track_in_file, 4096);
    buffer_free(&raw);
    buffer_free(&file);
}

TEST(every_bootable_image_boots_and_stays_unchanged) {
    for (size_t i = 0; i < ARRAY_LENGTH(images); i++) {
        if (images[i].boots) {
            Guest *guest = MACHINE("--floppy1", original_path(images[i].name));
            guest_wait(guest, "A>");
            guest_command(guest, "DIR");
            const bool empty = strcmp(images[i].name, SYSTEM_160K) == 0;
            assert_contains(guest_screen(guest), empty ? "NO FILE" : " COM");
            assert_false(medium_modified(machine_medium(guest->machine, SLOT_FLOPPY1)));
            guest_stop(guest);
        }
    }
}

static const char *payload(void) {
    static uint8_t bytes[70016];
    random_fill(&(Random){1983}, bytes, sizeof bytes);
    return scratch_file("DATA.BIN", bytes, sizeof bytes);
}

// A system disk with UTIL, PIP and the payload on it.
static const char *tool_disk(const char *system) {
    const char *disk = scratch_path("tools");
    DISK("convert", original_path(system), disk);
    static const char *const tools[] = {"UTIL.COM", "UTIL.MSG", "PIP.COM"};
    for (size_t i = 0; i < ARRAY_LENGTH(tools); i++) {
        DISK("get", original_path(SYSTEM_DISK), tools[i], scratch_path(tools[i]));
        DISK("put", disk, scratch_path(tools[i]));
    }
    DISK("put", disk, payload());
    return disk;
}

static void start_util(Guest *guest, const char *choice) {
    guest_answer(guest, "A>", "UTIL\\r");
    guest_answer(guest, "COPY FLOPPY", choice);
}

static void leave_util(Guest *guest) {
    guest_answer(guest, "return to main menu", " ");
    guest_answer(guest, "COPY FLOPPY", "0");
    guest_answer(guest, "system disk in A:", " ");
    guest_wait(guest, "A>");
}

static void assert_holds_payload(Guest *guest, MediaSlot slot, const char *format) {
    const char *saved = scratch_path("saved");
    Error error;
    require_ok(medium_save(machine_medium(guest->machine, slot), saved, &error), error);
    DISK("get", saved, "--format", format, "DATA.BIN", scratch_path("copy"));
    assert_status(RUN("cmp", payload(), scratch_path("copy")), 0);
}

static void format_and_use_floppy(const char *system, const char *arrangement, const char *format) {
    // It starts as an MS-DOS disk, so CP/M cannot use any track that the format missed.
    Guest *guest = MACHINE("--floppy1", tool_disk(system), "--floppy2",
                           original_path(EMULATOR("images/msdos/copower-msdos-2.11.flp")));
    start_util(guest, "4");
    guest_answer(guest, "key when ready", " ");
    guest_answer(guest, "DRIVE - 1", arrangement);
    guest_answer(guest, "COPY FLOPPY", "1");
    guest_answer(guest, "to format", "2\\r");
    guest_answer(guest, "key when ready", " ");
    guest_wait_for(guest, "Ready: 2", 300);
    assert_lacks(guest_screen(guest), "ERROR");
    leave_util(guest);
    guest_command(guest, "PIP B:=DATA.BIN[OV]");
    assert_holds_payload(guest, SLOT_FLOPPY2, format);
    guest_stop(guest);
}

TEST(util_formats_a_640k_floppy_for_cpm) {
    format_and_use_floppy(SYSTEM_DISK, "2233", "640k");
}

TEST(util_formats_a_160k_floppy_on_the_40_track_system) {
    format_and_use_floppy(SYSTEM_160K, "1133", "160k");
}

TEST(util_reads_a_160k_floppy_with_double_steps) {
    const char *source = scratch_path("source");
    DISK("new", source, "--format", "160k");
    DISK("put", source, payload());
    Guest *guest = MACHINE("--floppy1", original_path(SYSTEM_DISK), "--floppy2", "blank");
    start_util(guest, "3");
    guest_wait(guest, "SOURCE drive");
    guest_insert(guest, SLOT_FLOPPY1, source);
    guest_type(guest, "1");
    guest_answer(guest, "DESTINATION drive", "2");
    guest_answer(guest, "verify", "y");
    guest_answer(guest, "P2000C 160K", "2");
    guest_answer(guest, "p-System", "1");
    guest_answer(guest, "key when ready", " ");
    guest_wait_for(guest, "Next copy", 300);
    assert_holds_payload(guest, SLOT_FLOPPY2, "640k");
    guest_stop(guest);
}

TEST(util_formats_a_hard_disk_for_cpm) {
    // Of zeros, in which CP/M would find no free directory entry.
    const char *unformatted = scratch_path("unformatted");
    assert_status(RUN("truncate", "-s", "10M", unformatted), 0);
    Guest *guest = MACHINE("--floppy1", tool_disk(HARD_DISK_SYSTEM), "--hard-disk1", "blank",
                           "--hard-disk2", unformatted);
    start_util(guest, "2");
    guest_answer(guest, "1 or 2", "2");
    guest_answer(guest, "type YES", "YES");
    guest_wait_for(guest, "KBYTES: 10240", 300);
    assert_contains(guest_screen(guest), "BAD TRACKs: 00");
    leave_util(guest);
    guest_command(guest, "PIP E:=DATA.BIN[OV]");
    guest_command(guest, "PIP F:=E:DATA.BIN[OV]");
    assert_holds_payload(guest, SLOT_HARD_DISK2, "5m-low");
    assert_holds_payload(guest, SLOT_HARD_DISK2, "5m-high");
    assert_false(medium_modified(machine_medium(guest->machine, SLOT_HARD_DISK1)));
    guest_stop(guest);
}

TEST(a_write_protected_or_empty_drive_is_an_error_for_cpm) {
    Guest *guest = MACHINE("--floppy1", original_path(SYSTEM_DISK));
    medium_set_write_protected(machine_medium(guest->machine, SLOT_FLOPPY1), true);
    guest_answer(guest, "A>", "SAVE 1 X\\r");
    guest_answer(guest, "Bdos Err On A", "\\x03");
    assert_false(medium_modified(machine_medium(guest->machine, SLOT_FLOPPY1)));
    guest_run(guest, 5);
    guest_type(guest, "DIR B:\\r");
    guest_wait(guest, "Bdos Err On B");
    guest_stop(guest);
}

int main(void) {
    skip_without_originals();
    const struct CMUnitTest files[] = {
        cmocka_unit_test(each_image_has_the_sectors_that_dsktrans_finds),
        cmocka_unit_test(the_two_cylinder_image_becomes_a_160k_disk),
    };
    const struct CMUnitTest machines[] = {
        cmocka_unit_test(every_bootable_image_boots_and_stays_unchanged),
        cmocka_unit_test(util_formats_a_640k_floppy_for_cpm),
        cmocka_unit_test(util_formats_a_160k_floppy_on_the_40_track_system),
        cmocka_unit_test(util_reads_a_160k_floppy_with_double_steps),
        cmocka_unit_test(util_formats_a_hard_disk_for_cpm),
        cmocka_unit_test(a_write_protected_or_empty_drive_is_an_error_for_cpm),
    };
    int failed = cmocka_run_group_tests(files, NULL, NULL);
    for (int i = 0; i < 4; i++) {
        rom = i < 2 ? PHILIPS_ROM : NULL;
        timing = i % 2 == 0 ? "fast" : "real";
        print_message("%s ROM, %s timing\n", rom != NULL ? "Philips" : "Built-in", timing);
        failed += cmocka_run_group_tests(machines, NULL, NULL);
    }
    return failed;
}
