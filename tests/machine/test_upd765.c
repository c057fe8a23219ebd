#include "machine/media/floppy/floppy_file.h"
#include "tests/machine/bare_clock.h"
#include "tests/machine/fdc_rig.h"
#include "tests/support/test.h"

#include <string.h>

enum { READ = 0x46, WRITE = 0x45, READ_DELETED = 0x4C, WRITE_DELETED = 0x49, READ_TRACK = 0x42 };
enum { SKIP = 0x20, MULTI_TRACK = 0x80, SENSE = 0x08, READ_ID = 0x4A };

// Each test runs under both timings.
static MediaTiming timing;

static FdcRig *start(void) {
    return fdc_rig_start(timing, true);
}

// On head 0, in 256-byte sectors up to the sixteenth.
static void transfer(FdcRig *rig, uint8_t opcode, uint8_t cylinder, uint8_t record, size_t size) {
    fdc_rig_dma(rig, (opcode & 1) != 0, size);
    FDC_SEND(rig, opcode, 0, cylinder, 0, record, 1, 16, 0x0E, 1);
}

static void fill_sector(FdcRig *rig, uint8_t opcode, uint8_t record, uint8_t value) {
    memset(rig->memory, value, 256);
    transfer(rig, opcode, 0, record, 256);
    FDC_EXPECT(rig, 0, 0, 0);
}

TEST(unread_ready_changes_do_not_hide_a_seek) {
    FdcRig *rig = start();
    upd765_set_reset(&rig->fdc, true);
    assert_int_equal(upd765_read_status(&rig->fdc), 0);
    upd765_set_reset(&rig->fdc, false);
    fdc_rig_wait(rig);
    FDC_SEND(rig, SENSE);
    FDC_EXPECT(rig, 0xC0, 0);
    bare_clock_advance(&rig->scheduler, 100 * RIG_MS);
    assert_false(rig->interrupt);
    FDC_SEND(rig, 0x0F, 3, 7);
    assert_int_equal(upd765_read_status(&rig->fdc), 0x88);
    fdc_rig_wait(rig);
    FDC_SEND(rig, SENSE);
    FDC_EXPECT(rig, 0x23, 7);
    assert_int_equal(upd765_read_status(&rig->fdc), 0x80);
    fdc_rig_stop(rig);
}

TEST(overlapped_seeks_each_interrupt) {
    FdcRig *rig = start();
    FDC_SEND(rig, 0x0F, 1, 5);
    FDC_SEND(rig, 0x0F, 2, 9);
    bare_clock_advance(&rig->scheduler, 100 * RIG_MS);
    FDC_SEND(rig, SENSE);
    FDC_EXPECT(rig, 0x21, 5);
    assert_false(rig->interrupt);
    fdc_rig_wait(rig);
    FDC_SEND(rig, SENSE);
    FDC_EXPECT(rig, 0x22, 9);
    FDC_SEND(rig, SENSE);
    FDC_EXPECT(rig, 0x80);
    FDC_SEND(rig, 0x1F);
    FDC_EXPECT(rig, 0x80);
    assert_int_equal(rig->result_size, 1);
    fdc_rig_stop(rig);
}

TEST(recalibrate_gives_up_after_77_steps) {
    FdcRig *rig = start();
    fdc_rig_seek(rig, 79);
    const uint8_t expected[][2] = {{0x70, 0x28}, {0x20, 0x38}};
    for (size_t i = 0; i < ARRAY_LENGTH(expected); i++) {
        FDC_SEND(rig, 0x07, 0);
        fdc_rig_wait(rig);
        FDC_SEND(rig, SENSE);
        FDC_EXPECT(rig, expected[i][0], 0);
        FDC_SEND(rig, 0x04, 0);
        FDC_EXPECT(rig, expected[i][1]);
    }
    fdc_rig_stop(rig);
}

TEST(a_cylinder_is_written_and_read_in_one_command) {
    FdcRig *rig = start();
    uint8_t data[8192];
    random_fill(&(Random){1}, data, sizeof data);
    memcpy(rig->memory, data, sizeof data);
    fdc_rig_seek(rig, 33);
    transfer(rig, WRITE | MULTI_TRACK, 33, 1, sizeof data);
    FDC_EXPECT(rig, 0x04, 0, 0, 34, 0, 1, 1);
    assert_memory_equal(floppy_track(rig->disk, 33, 1)->data, data + 4096, 4096);
    memset(rig->memory, 0, sizeof data);
    transfer(rig, READ | MULTI_TRACK, 33, 1, sizeof data);
    FDC_EXPECT(rig, 0x04, 0, 0, 34, 0, 1, 1);
    assert_memory_equal(rig->memory, data, sizeof data);
    fdc_rig_stop(rig);
}

TEST(terminal_count_decides_the_ending) {
    FdcRig *rig = start();
    transfer(rig, READ, 0, 3, 300);
    FDC_EXPECT(rig, 0, 0, 0, 0, 0, 5, 1);
    transfer(rig, READ, 0, 16, 256);
    FDC_EXPECT(rig, 0, 0, 0, 1, 0, 1, 1);
    transfer(rig, READ, 0, 15, RIG_MEMORY);
    FDC_EXPECT(rig, 0x40, 0x80, 0, 1, 0, 1, 1);
    assert_int_equal(rig->moved, 512);

    memset(rig->memory, 7, 256);
    transfer(rig, WRITE, 0, 1, 10);
    FDC_EXPECT(rig, 0, 0, 0, 0, 0, 2, 1);
    assert_memory_equal(floppy_track(rig->disk, 0, 0)->data + 9, "\7\0\0", 3);
    fdc_rig_stop(rig);
}

TEST(a_sector_that_is_not_there_says_why) {
    FdcRig *rig = start();
    transfer(rig, READ, 0, 17, 256);
    FDC_EXPECT(rig, 0x40, 0x04, 0, 0, 0, 17, 1);
    transfer(rig, READ, 5, 1, 256);
    FDC_EXPECT(rig, 0x40, 0x04, 0x10);
    transfer(rig, READ & ~0x40, 0, 1, 256);
    FDC_EXPECT(rig, 0x40, 0x01, 0);
    fdc_rig_format(rig, 0xFF, 0, 16, 1);
    transfer(rig, READ, 0, 1, 256);
    FDC_EXPECT(rig, 0x40, 0x04, 0x02);
    fdc_rig_stop(rig);
}

TEST(recorded_errors_are_reported_until_rewritten) {
    FdcRig *rig = start();
    FloppyLayout layout = floppy_track(rig->disk, 0, 0)->layout;
    layout.sectors[1].data_error = layout.sectors[2].data_missing = true;
    require(floppy_format(rig->disk, 0, 0, &layout, NULL));
    transfer(rig, READ, 0, 1, 1024);
    FDC_EXPECT(rig, 0x40, 0x20, 0x20, 0, 0, 2, 1);
    assert_int_equal(rig->moved, 512);
    transfer(rig, READ, 0, 3, 256);
    FDC_EXPECT(rig, 0x40, 0x01, 0x01);
    fill_sector(rig, WRITE, 2, 0xE5);
    transfer(rig, READ, 0, 2, 256);
    FDC_EXPECT(rig, 0, 0, 0);
    fdc_rig_stop(rig);
}

TEST(deleted_data_ends_a_read_or_is_skipped) {
    FdcRig *rig = start();
    fill_sector(rig, WRITE_DELETED, 2, 0x22);
    fill_sector(rig, WRITE, 3, 0x33);
    transfer(rig, READ, 0, 1, 1024);
    FDC_EXPECT(rig, 0x40, 0, 0x40, 0, 0, 2, 1);
    assert_int_equal(rig->moved, 512);
    transfer(rig, READ | SKIP, 0, 1, 512);
    FDC_EXPECT(rig, 0, 0, 0x40, 0, 0, 4, 1);
    assert_int_equal(rig->memory[256], 0x33);
    transfer(rig, READ_DELETED, 0, 2, 256);
    FDC_EXPECT(rig, 0, 0, 0);
    assert_int_equal(rig->memory[0], 0x22);
    fdc_rig_stop(rig);
}

TEST(scans_stop_at_the_first_sector_that_satisfies_them) {
    FdcRig *rig = start();
    fill_sector(rig, WRITE, 4, 0x40);
    static const struct {
        uint8_t opcode, wanted, st2, record;
    } cases[] = {{0x51, 0x40, 0x08, 4}, {0x51, 0x41, 0x04, 1}, {0x51, 0xFF, 0x08, 2},
                 {0x59, 0x41, 0x00, 4}, {0x5D, 0x41, 0x00, 2}, {0x5D, 0xE6, 0x04, 1}};
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        memset(rig->memory, cases[i].wanted, RIG_MEMORY);
        transfer(rig, cases[i].opcode, 0, 2, RIG_MEMORY);
        FDC_EXPECT(rig, 0, 0, cases[i].st2);
        assert_int_equal(rig->result[5], cases[i].record);
    }
    fdc_rig_stop(rig);
}

TEST(a_format_is_what_later_commands_find) {
    FdcRig *rig = start();
    fdc_rig_format(rig, 9, 1, 10, 2);
    unsigned seen = 0;
    for (int i = 0; i < 10; i++) {
        FDC_SEND(rig, READ_ID, 4);
        FDC_EXPECT(rig, 4, 0, 0, 9, 1);
        seen |= 1U << rig->result[5];
    }
    assert_int_equal(seen, 0x7FE);

    fdc_rig_format(rig, 0, 0, 26, 0);
    fdc_rig_dma(rig, false, RIG_MEMORY);
    FDC_SEND(rig, READ, 0, 0, 0, 25, 0, 26, 7, 10);
    FDC_EXPECT(rig, 0x40, 0x80, 0);
    assert_int_equal(rig->moved, 20);
    assert_int_equal(rig->memory[19], 0x5A);
    fdc_rig_stop(rig);
}

TEST(write_protection_stops_writes_and_formats) {
    FdcRig *rig = start();
    medium_set_write_protected(rig->disk, true);
    FDC_SEND(rig, 0x04, 0);
    FDC_EXPECT(rig, 0x78);
    transfer(rig, WRITE, 0, 1, 256);
    FDC_EXPECT(rig, 0x40, 0x02, 0);
    FDC_SEND(rig, 0x4D, 0, 1, 16, 0x32, 0);
    FDC_EXPECT(rig, 0x40, 0x02, 0);
    assert_false(medium_modified(rig->disk));
    fdc_rig_stop(rig);
}

TEST(a_40_track_disk_serves_single_and_double_steps) {
    FdcRig *rig = start();
    Error error;
    fdc_rig_insert(rig, floppy_file_formatted(floppy_geometry_cpm(40, 1), &error));
    for (uint8_t cylinder = 0; cylinder < 40; cylinder++) {
        memset(rig->memory, cylinder, 256);
        fdc_rig_seek(rig, cylinder);
        transfer(rig, WRITE, cylinder, 1, 256);
        FDC_EXPECT(rig, 0, 0, 0);
        FDC_SEND(rig, READ_ID, 0);
        FDC_EXPECT(rig, 0, 0, 0, cylinder);
        rig->memory[0] = 0xFF;
        fdc_rig_seek(rig, (uint8_t)(2 * cylinder));
        transfer(rig, READ, cylinder, 1, 1);
        FDC_EXPECT(rig, 0, 0, 0);
        assert_int_equal(rig->memory[0], cylinder);
    }
    fdc_rig_stop(rig);
}

// As the P2000T does: the processor polls DRQ, and here gives no terminal count.
TEST(read_track_works_with_a_polled_request) {
    FdcRig *rig = start();
    fill_sector(rig, WRITE, 16, 0x16);
    transfer(rig, READ_TRACK, 0, 1, 0);
    size_t count = 0;
    uint8_t last = 0;
    while (!rig->interrupt) {
        bare_clock_advance(&rig->scheduler, 60);
        if (upd765_requesting(&rig->fdc)) {
            last = upd765_dma_read(&rig->fdc);
            count++;
        }
    }
    FDC_EXPECT(rig, 0x40, 0x80, 0, 1, 0, 1, 1);
    assert_int_equal(count, 4096);
    assert_int_equal(last, 0x16);
    fdc_rig_stop(rig);
}

TEST(non_dma_mode_interrupts_for_each_byte) {
    FdcRig *rig = start();
    FDC_SEND(rig, 0x03, 0xDF, 0x0B);
    const unsigned before = rig->interrupts;
    transfer(rig, WRITE, 0, 16, 0);
    for (int i = 0; i < 256; i++) {
        fdc_rig_wait(rig);
        assert_int_equal(upd765_read_status(&rig->fdc), 0xB0);
        assert_false(upd765_requesting(&rig->fdc));
        upd765_write_data(&rig->fdc, (uint8_t)i);
    }
    bare_clock_advance(&rig->scheduler, 200);
    upd765_terminal_count(&rig->fdc);
    FDC_EXPECT(rig, 0, 0, 0, 1, 0, 1, 1);
    assert_int_equal(rig->interrupts - before, 257);
    assert_int_equal(floppy_track(rig->disk, 0, 0)->data[4094], 254);
    fdc_rig_stop(rig);
}

TEST(an_unserved_request_overruns_and_tears_no_sector) {
    FdcRig *rig = start();
    transfer(rig, WRITE, 0, 1, 100);
    rig->gives_terminal_count = false;
    FDC_EXPECT(rig, 0x40, 0x10, 0);
    assert_false(medium_modified(rig->disk));
    fdc_rig_stop(rig);
}

TEST(an_empty_drive_waits_for_a_disk_or_is_not_ready) {
    FdcRig *rig = start();
    Error error;
    fdc_rig_insert(rig, NULL);
    fdc_rig_seek(rig, 2);
    transfer(rig, READ, 2, 1, 256);
    bare_clock_advance(&rig->scheduler, 5000 * RIG_MS);
    assert_false(rig->interrupt);
    fdc_rig_insert(rig, medium_open(MEDIUM_FLOPPY, MEDIUM_BLANK, &error));
    FDC_EXPECT(rig, 0, 0, 0);
    fdc_rig_stop(rig);

    rig = fdc_rig_start(timing, false);
    fdc_rig_insert(rig, NULL);
    fdc_rig_wait(rig);
    FDC_SEND(rig, SENSE);
    FDC_EXPECT(rig, 0xC8);
    transfer(rig, READ, 0, 1, 256);
    FDC_EXPECT(rig, 0x48);
    fdc_rig_stop(rig);
}

TEST(a_swap_in_mid_write_spares_the_new_disk) {
    FdcRig *rig = start();
    transfer(rig, WRITE, 0, 1, 100);
    rig->gives_terminal_count = false;
    while (rig->moved < 100) {
        bare_clock_advance(&rig->scheduler, 50);
    }
    Error error;
    fdc_rig_insert(rig, medium_open(MEDIUM_FLOPPY, MEDIUM_BLANK, &error));
    FDC_EXPECT(rig, 0x40, 0x20, 0x20);
    assert_false(medium_modified(rig->disk));
    fdc_rig_stop(rig);
}

TEST(steps_and_turns_take_their_time) {
    FdcRig *rig = start();
    const uint64_t seek = fdc_rig_seek(rig, 50);
    uint64_t again = 0;
    for (int i = 0; i < 2; i++) {
        transfer(rig, READ, 50, 1, 256);
        again = fdc_rig_wait(rig);
        FDC_EXPECT(rig, 0, 0, 0);
    }
    transfer(rig, READ, 50, 2, 15 * 256);
    const uint64_t rest = fdc_rig_wait(rig);
    if (timing == MEDIA_TIMING_REAL) {
        assert_int_equal(seek, 300 * RIG_MS);
        assert_int_equal(again, 200 * RIG_MS);
        assert_in_range(rest, 170 * RIG_MS, 190 * RIG_MS);
    } else {
        assert_true(seek + again + rest < 3 * RIG_MS);
    }
    fdc_rig_stop(rig);
}

// Mostly plausible, so that commands get far enough to do harm.
static void send_random_command(FdcRig *rig, Random *random) {
    static const uint8_t opcodes[] = {2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 13, 15, 17, 25, 29};
    const uint8_t flags = (uint8_t)(random_next(random) | (random_below(random, 8) > 0 ? 0x40 : 0));
    const uint8_t opcode = opcodes[random_below(random, sizeof opcodes)] | (flags & 0xE0);
    const uint8_t usual[] = {opcode, 0, 0, 0, 1, 1, 4, 0, 1};
    for (size_t i = 0; i < sizeof usual && upd765_read_status(&rig->fdc) >> 6 == 2; i++) {
        const uint32_t range = random_below(random, 4) == 0 ? 256 : 4;
        const bool odd = i > 0 && random_below(random, 5) == 0;
        upd765_write_data(&rig->fdc, odd ? (uint8_t)random_below(random, range) : usual[i]);
    }
}

TEST(it_survives_any_guest_and_works_after_a_reset) {
    FdcRig *rig = start();
    Random random = {765};
    Error error;
    MediumImage *blank = medium_image_open(MEDIUM_FLOPPY, MEDIUM_BLANK, &error);
    for (int i = 0; i < 1500; i++) {
        fdc_rig_dma(rig, random_below(&random, 2), random_below(&random, 1200));
        random_fill(&random, rig->memory, 64);
        send_random_command(rig, &random);
        bare_clock_advance(&rig->scheduler, random_below(&random, 1U << random_below(&random, 23)));
        const uint32_t choice = random_below(&random, 16);
        upd765_set_motor(&rig->fdc, choice != 0);
        upd765_set_reset(&rig->fdc, choice == 1);
        if (choice == 2 || choice == 3) {
            fdc_rig_insert(rig, choice == 2 ? medium_create(blank, &error) : NULL);
        } else if (choice == 4) {
            upd765_terminal_count(&rig->fdc);
        }
        for (int j = 0; j < UPD765_LONGEST_RESULT; j++) {
            upd765_read_data(&rig->fdc);
        }
    }
    upd765_set_reset(&rig->fdc, true);
    upd765_set_reset(&rig->fdc, false);
    upd765_set_motor(&rig->fdc, true);
    fdc_rig_wait(rig);
    FDC_SEND(rig, SENSE);
    FDC_EXPECT(rig, 0xC0);
    medium_image_release(blank);
    fdc_rig_stop(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unread_ready_changes_do_not_hide_a_seek),
        cmocka_unit_test(overlapped_seeks_each_interrupt),
        cmocka_unit_test(recalibrate_gives_up_after_77_steps),
        cmocka_unit_test(a_cylinder_is_written_and_read_in_one_command),
        cmocka_unit_test(terminal_count_decides_the_ending),
        cmocka_unit_test(a_sector_that_is_not_there_says_why),
        cmocka_unit_test(recorded_errors_are_reported_until_rewritten),
        cmocka_unit_test(deleted_data_ends_a_read_or_is_skipped),
        cmocka_unit_test(scans_stop_at_the_first_sector_that_satisfies_them),
        cmocka_unit_test(a_format_is_what_later_commands_find),
        cmocka_unit_test(write_protection_stops_writes_and_formats),
        cmocka_unit_test(a_40_track_disk_serves_single_and_double_steps),
        cmocka_unit_test(read_track_works_with_a_polled_request),
        cmocka_unit_test(non_dma_mode_interrupts_for_each_byte),
        cmocka_unit_test(an_unserved_request_overruns_and_tears_no_sector),
        cmocka_unit_test(an_empty_drive_waits_for_a_disk_or_is_not_ready),
        cmocka_unit_test(a_swap_in_mid_write_spares_the_new_disk),
        cmocka_unit_test(steps_and_turns_take_their_time),
        cmocka_unit_test(it_survives_any_guest_and_works_after_a_reset),
    };
    timing = MEDIA_TIMING_FAST;
    const int failed = cmocka_run_group_tests_name("fast", tests, NULL, NULL);
    timing = MEDIA_TIMING_REAL;
    return failed + cmocka_run_group_tests_name("real", tests, NULL, NULL);
}
