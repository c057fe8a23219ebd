// The CoPower board's own software, MS-DOS and Turbo C. Everything runs on both boot ROMs.
#include "tests/support/guest.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <math.h>
#include <string.h>

#define COPOWER_DISK original_path("p2000c-emulator/media/floppies/COPOWERC.IMD")
#define BOOT_DISK original_path("p2000c-emulator/images/cpm/copower-boot.flp")
#define DOS_DISK original_path("p2000c-emulator/media/floppies/COPOWER.IMD")
#define TURBO_C_DISK original_path("p2000c-emulator/images/msdos/applications/turbo-c-2.01-cli.flp")
#define SYSTEM_DISK                                                                                \
    original_path("p2000c-cpm-transfer/diskimages/Philips P2000C CP-M 2.2 System disk.img")

static bool on_philips_rom;

#define START(...)                                                                                 \
    GUEST(on_philips_rom ? "--rom" : "--model", on_philips_rom ? PHILIPS_ROM : "c", __VA_ARGS__)

static Medium *floppy(const char *path) {
    Error error;
    Medium *medium = medium_open(MEDIUM_FLOPPY, path, &error);
    require_ok(medium != NULL, error);
    return medium;
}

static void reset(Guest *guest) {
    machine_reset(guest->machine);
    guest_run(guest, 3);
    guest_wait(guest, "A>");
}

TEST(the_memory_disk_holds_a_file_through_a_reset) {
    static const char *const sizes[][2] = {
        {"128", "C:127K-MEM"}, {"256", "C:254K-MEM"}, {"512", "C:508K-MEM"}};
    for (size_t i = 0; i < ARRAY_LENGTH(sizes); i++) {
        Guest *guest =
            START("--copower", sizes[i][0], "--floppy1", COPOWER_DISK, "--floppy2", SYSTEM_DISK);
        guest_wait(guest, sizes[i][1]);
        guest_command(guest, "B:PIP C:=B:STAT.COM[V]");
        guest_command(guest, "B:PIP C:=MSUTILM.MAC[V]");
        assert_lacks(guest_screen(guest), "ERROR");
        reset(guest);
        guest_expect(guest, "C:STAT C:*.*", "C:MSUTILM.MAC");
        guest_stop(guest);
    }
}

// An error is printed on the line of its pass, and the next pass then starts a new line.
static bool test88_passes(Guest *guest, const char *key) {
    guest_answer(guest, "MENU", key);
    guest_wait_for(guest, "PASS 00002", 600);
    bool passed = strstr(guest_screen(guest), "PASS 00001") == NULL;
    guest_type(guest, "\\e");
    guest_wait_for(guest, "MENU", 600);
    return passed;
}

static Guest *start_test88(Guest *guest, const char *has_8087) {
    guest_answer(guest, "A>", "TEST88\\r");
    guest_answer(guest, "8087", has_8087);
    return guest;
}

TEST(test88_passes_at_every_size) {
    static const char *const sizes[] = {"128", "256", "512"};
    for (size_t i = 0; i < ARRAY_LENGTH(sizes); i++) {
        Guest *guest = start_test88(START("--copower", sizes[i], "--floppy1", COPOWER_DISK), "N");
        assert_true(test88_passes(guest, "S"));
        assert_true(test88_passes(guest, "I"));
        assert_true(test88_passes(guest, "R"));
        guest_stop(guest);
    }
}

TEST(test88_finds_the_8087_only_when_it_is_fitted) {
    Guest *guest = start_test88(START("--fpu", "--floppy1", COPOWER_DISK), "Y");
    assert_true(test88_passes(guest, "S"));
    assert_true(test88_passes(guest, "I"));
    guest_stop(guest);
    guest = start_test88(START("--floppy1", COPOWER_DISK), "Y");
    assert_false(test88_passes(guest, "I"));
    guest_stop(guest);
}

static void skip_date_and_time(Guest *guest) {
    guest_answer(guest, "Enter new date", "\\r");
    guest_wait(guest, "Enter new time");
    guest_command(guest, "");
}

static void boot_dos(Guest *guest, Medium *dos) {
    guest_answer(guest, "A>", "MSBOOT\\r");
    guest_wait(guest, "return to boot");
    medium_destroy(guest_swap(guest, SLOT_FLOPPY1, dos));
    guest_type(guest, "\\r");
    skip_date_and_time(guest);
}

static Guest *in_dos(Guest *guest) {
    boot_dos(guest, floppy(DOS_DISK));
    return guest;
}

TEST(ms_dos_has_25_lines_and_all_the_memory) {
    static const char *const sizes[][2] = {{"128", "131072"}, {"256", "262144"}, {"512", "524288"}};
    for (size_t i = 0; i < ARRAY_LENGTH(sizes); i++) {
        Guest *guest = in_dos(START("--copower", sizes[i][0], "--floppy1", BOOT_DISK));
        assert_contains(guest_screen(guest), "MS-DOS version 2.11");
        guest_expect(guest, "CHKDSK", text_of("%s bytes total memory", sizes[i][1]));
        guest_expect(guest, "DIR", "File(s)");
        Screen screen;
        machine_read_screen(guest->machine, &screen);
        assert_int_equal(screen.cursor_row, 24);
        guest_stop(guest);
    }
}

TEST(format_and_sys_make_a_disk_that_boots) {
    Guest *guest =
        in_dos(START("--floppy1", BOOT_DISK, "--floppy2", "blank", "--media-timing", "real"));
    guest_type(guest, "FORMAT B:\\r");
    guest_answer(guest, "strike any key", " ");
    guest_wait_for(guest, "Format another", 600);
    guest_command(guest, "N");
    guest_expect(guest, "SYS B:", "System transferred");
    guest_command(guest, "COPY COMMAND.COM B:");
    medium_destroy(guest_swap(guest, SLOT_FLOPPY1, floppy(BOOT_DISK)));
    reset(guest);
    boot_dos(guest, guest_swap(guest, SLOT_FLOPPY2, NULL));
    guest_expect(guest, "DIR", " 1 File(s)");
    guest_stop(guest);
}

// Chooses the PC USA keyboard and the defaults, and writes the system.
static void generate_system(Guest *guest, const char *disk_table, const char *drive) {
    guest_type(guest, text_of("1%sS\\rN4\\r\\r\\r%s", disk_table, drive));
    guest_answer(guest, "Check that", "\\r");
    guest_wait(guest, "MAIN MENU");
    reset(guest);
}

// The steps of docs/ms-dos.md.
TEST(ms_dos_installs_on_the_hard_disk_and_boots_from_it) {
    Guest *guest =
        START("--floppy1", SYSTEM_DISK, "--floppy2", COPOWER_DISK, "--hard-disk1", "blank");
    guest_answer(guest, "A>", "SUBMIT B:INSTIBM\\r");
    guest_answer(guest, "Select or", "\\r21P2012\\r2\\x18\\x18H12\\e3WITHHD\\r0");
    generate_system(guest, "2", "1");
    guest_command(guest, "PIP C:=MS*.*");
    guest_type(guest, "MSUTIL\\r");
    guest_answer(guest, "CONFIGURE HARD DISK", "3");
    guest_answer(guest, "press any key", "\\r");
    guest_answer(guest, "Enter REQUIRED", "7000\\r");
    guest_wait(guest, "MS-DOS is installed");
    reset(guest);
    guest_type(guest, "MSCONF\\r");
    guest_answer(guest, "Select or", "\\r");
    generate_system(guest, "1", "");
    in_dos(guest);
    guest_expect(guest, "SYS C:", "System transferred");
    guest_expect(guest, "COPY *.* C:", "24 File(s) copied");

    medium_destroy(guest_swap(guest, SLOT_FLOPPY1, NULL));
    medium_destroy(guest_swap(guest, SLOT_FLOPPY2, NULL));
    reset(guest);
    guest_type(guest, "MSBOOT\\r");
    skip_date_and_time(guest);
    guest_expect(guest, "CHKDSK", "Volume HARDDISK");
    assert_contains(guest_screen(guest), "in 24 user files");
    guest_stop(guest);
}

// MSBOOT sends the timer interrupt only if its third byte is not zero.
static Guest *start_built_in_system(bool timer) {
    const char *program = scratch_path("MSBOOT.COM");
    const char *keys = scratch_path("MSKEY.TAB");
    assert_status(RUN_P2000("disk", "get", "--force", COPOWER_DISK, "MSBOOT.COM", program), 0);
    assert_status(RUN_P2000("disk", "get", "--force", COPOWER_DISK, "IBMKEY.TAB", keys), 0);
    Buffer code = read_file(program);
    code.bytes[2] = timer;
    program = scratch_file("MSBOOT.COM", code.bytes, code.size);
    buffer_free(&code);
    return START("--put", program, "--put", keys);
}

TEST(msboot_runs_on_the_built_in_system) {
    Guest *guest = in_dos(start_built_in_system(false));
    guest_expect(guest, "CHKDSK", "524288 bytes total memory");
    guest_stop(guest);
}

// The program hooks the 18.2 Hz interrupt that the Z80 sends, and counts it during a long repeat.
TEST(debug_traces_and_the_timer_interrupts) {
    Guest *guest = in_dos(start_built_in_system(true));
    guest_type(guest,
               "DEBUG\\rA\\rMOV AX,251C\\rMOV DX,120\\rINT 21\\rSTI\\rMOV CX,FFFF\\rREP\\rLODSW\\r"
               "CS:\\rCMP BY [130],12\\rJB 108\\rMOV BX,4321\\rINT 3\\r\\r"
               "A 120\\rCS:\\rINC BY [130]\\rIRET\\r\\rE 130 0\\rT\\r");
    guest_wait(guest, "IP=0103");
    assert_contains(guest_screen(guest), "AX=251C");
    uint64_t start = machine_cycles(guest->machine);
    guest_type(guest, "G\\r");
    guest_wait(guest, "BX=4321");
    assert_in_range(machine_cycles(guest->machine) - start, 3600000, 6000000);
    guest_stop(guest);
}

static void compile_and_run(Guest *guest, const char *name, const char *output) {
    guest_command(guest, "CLS");
    guest_command(guest, text_of("TCC %s.C", name));
    guest_expect(guest, name, output);
}

TEST(turbo_c_builds_and_runs_its_samples) {
    Guest *guest = in_dos(START("--floppy1", BOOT_DISK, "--floppy2", TURBO_C_DISK));
    guest_command(guest, "B:");
    compile_and_run(guest, "HELLO", "Hello from");
    compile_and_run(guest, "PRIMES", "25 primes");
    compile_and_run(guest, "FILEIO", "Read back: Turbo C");
    guest_stop(guest);
}

// Both compilers get these expressions, in which x is 0.7.
// clang-format off
#define EXPRESSIONS(X) \
    X(1 / x) X(sqrt(x)) X(sin(x)) X(cos(9 * x)) X(tan(x)) X(atan2(-x, -2)) X(asin(x)) \
    X(exp(30 * x)) X(log(x)) X(log10(x)) X(pow(x, 2.5)) X(sinh(x)) X(fmod(100, x)) \
    X(floor(-9 * x)) X(ldexp(x, 70)) X((double)(long)(1e6 / x))
// clang-format on
#define GUEST_LINE(expression) "printf(\"[%.14g]\\\\n\", " #expression ");\\r"
#define HOST_VALUE(expression) expression,

// Turbo C's library uses the 8087 if there is one, and otherwise its own software.
TEST(floating_point_answers_do_not_depend_on_the_8087) {
    const double x = 0.7;
    const double values[] = {EXPRESSIONS(HOST_VALUE)};
    for (int fpu = 0; fpu <= 1; fpu++) {
        Guest *guest =
            in_dos(START("--floppy1", BOOT_DISK, "--floppy2", TURBO_C_DISK, fpu ? "--fpu" : NULL));
        guest_command(guest, "B:");
        guest_command(guest, "COPY CON FLOAT.C\\r#include <math.h>\\rextern int _8087;\\r"
                             "double x = 0.7;\\rmain() {\\r" EXPRESSIONS(
                                 GUEST_LINE) "printf(\"coprocessor %d\", _8087); }\\r\\x1A");
        compile_and_run(guest, "FLOAT", text_of("coprocessor %d", fpu));
        for (size_t i = 0; i < ARRAY_LENGTH(values); i++) {
            assert_contains(guest_screen(guest), text_of("[%.14g]", values[i]));
        }
        guest_stop(guest);
    }
}

int main(void) {
    skip_without_originals();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_memory_disk_holds_a_file_through_a_reset),
        cmocka_unit_test(test88_passes_at_every_size),
        cmocka_unit_test(test88_finds_the_8087_only_when_it_is_fitted),
        cmocka_unit_test(ms_dos_has_25_lines_and_all_the_memory),
        cmocka_unit_test(format_and_sys_make_a_disk_that_boots),
        cmocka_unit_test(ms_dos_installs_on_the_hard_disk_and_boots_from_it),
        cmocka_unit_test(msboot_runs_on_the_built_in_system),
        cmocka_unit_test(debug_traces_and_the_timer_interrupts),
        cmocka_unit_test(turbo_c_builds_and_runs_its_samples),
        cmocka_unit_test(floating_point_answers_do_not_depend_on_the_8087),
    };
    int failed = cmocka_run_group_tests_name("built-in ROM", tests, NULL, NULL);
    on_philips_rom = true;
    return failed + cmocka_run_group_tests_name("Philips ROM", tests, NULL, NULL);
}
