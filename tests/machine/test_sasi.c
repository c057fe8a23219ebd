#include "machine/chips/sasi.h"
#include "tests/machine/bare_clock.h"
#include "tests/support/test.h"

#include <string.h>

enum { HZ = 4000000, BLOCKS = 40960 };
enum {
    FREE = 0x00,
    COMMAND = 0x0B,
    DATA_IN = 0x19,
    DATA_OUT = 0x09,
    STATUS = 0x1B,
    MESSAGE = 0x1F
};
enum { READY = 0x00, SENSE = 0x03, FORMAT = 0x04, CHECK = 0x05, READ = 0x08, WRITE = 0x0A };
enum { SECOND_DISK = 0x200000, FAILED = 0x02 };

static struct {
    Scheduler scheduler;
    Sasi sasi;
    Medium *disks[SASI_DISKS];
    bool dma; // else the processor polls
    size_t moved;
    uint8_t memory[256 * HARD_DISK_BLOCK_SIZE];
} rig;

static void move_byte(void) {
    uint8_t *byte = &rig.memory[rig.moved++ % sizeof rig.memory];
    if (sasi_read_status(&rig.sasi) == DATA_IN) {
        *byte = sasi_read_data(&rig.sasi);
    } else {
        assert_int_equal(sasi_read_status(&rig.sasi), DATA_OUT);
        sasi_write_data(&rig.sasi, *byte);
    }
}

static void on_request(void *context) {
    require(sasi_requesting(context));
    if (rig.dma) {
        move_byte();
    }
}

static void attach(unsigned unit, bool present) {
    Error error;
    Medium *disk = present ? medium_open(MEDIUM_HARD_DISK, MEDIUM_BLANK, &error) : NULL;
    sasi_attach(&rig.sasi, unit, disk);
    medium_destroy(rig.disks[unit]);
    rig.disks[unit] = disk;
}

static void start(MediaTiming timing) {
    rig.scheduler = (Scheduler){0};
    sasi_init(&rig.sasi, (SasiWiring){&rig.scheduler, HZ, timing, on_request, &rig.sasi});
    attach(0, true);
    attach(1, false);
    rig.dma = true;
}

static void select_controller(void) {
    sasi_write_data(&rig.sasi, 0x01);
    sasi_write_control(&rig.sasi, 0x04);
}

static void send(uint8_t opcode, uint32_t block, uint8_t count, uint8_t control) {
    const uint8_t command[] = {
        opcode, (uint8_t)(block >> 16), (uint8_t)(block >> 8), (uint8_t)block, count, control};
    select_controller();
    for (size_t i = 0; i < sizeof command; i++) {
        assert_int_equal(sasi_read_status(&rig.sasi), COMMAND);
        sasi_write_data(&rig.sasi, command[i]);
    }
    rig.moved = 0;
}

static uint8_t await_status(void) {
    while (sasi_read_status(&rig.sasi) != STATUS) {
        if (sasi_requesting(&rig.sasi)) {
            move_byte();
        } else {
            require(scheduler_next_due(&rig.scheduler) != SCHEDULER_NEVER);
            bare_clock_advance(&rig.scheduler,
                               scheduler_next_due(&rig.scheduler) - rig.scheduler.now);
        }
    }
    const uint8_t status = sasi_read_data(&rig.sasi);
    assert_int_equal(sasi_read_status(&rig.sasi), MESSAGE);
    assert_int_equal(sasi_read_data(&rig.sasi), 0);
    assert_int_equal(sasi_read_status(&rig.sasi), FREE);
    return status;
}

static uint8_t run(uint8_t opcode, uint32_t block, uint8_t count) {
    send(opcode, block, count, 0);
    return await_status();
}

static uint32_t sense(void) {
    assert_int_equal(run(SENSE, 0, 0), 0);
    assert_int_equal(rig.moved, 4);
    return (uint32_t)rig.memory[0] << 24 | rig.memory[1] << 16 | rig.memory[2] << 8 | rig.memory[3];
}

TEST(without_a_disk_nothing_answers) {
    start(MEDIA_TIMING_FAST);
    assert_int_equal(run(READY, 0, 0), 0);
    assert_int_equal(run(READY, SECOND_DISK, 0), 0x20 | FAILED);
    assert_int_equal(sense() >> 24, 0x04);
    attach(0, false);
    select_controller();
    assert_int_equal(sasi_read_status(&rig.sasi), FREE);
}

TEST(blocks_go_to_the_right_disk_by_dma_or_polling) {
    static uint8_t data[sizeof rig.memory];
    for (int dma = 0; dma <= 1; dma++) {
        start(MEDIA_TIMING_FAST);
        attach(1, true);
        rig.dma = dma;
        random_fill(&(Random){dma}, data, sizeof data);
        memcpy(rig.memory, data, sizeof data);
        assert_int_equal(run(WRITE, SECOND_DISK | 1000, 0), 0x20);
        assert_int_equal(rig.moved, sizeof data);
        assert_int_equal(run(READ, SECOND_DISK | 1253, 3), 0x20);
        assert_memory_equal(rig.memory, data + sizeof data - 768, 768);
        assert_false(medium_modified(rig.disks[0]));
    }
}

TEST(a_format_fills_the_disk_and_tells_its_size) {
    start(MEDIA_TIMING_FAST);
    memset(rig.memory, 0x77, 256);
    assert_int_equal(run(0x0F, 0, 0), 0);
    send(FORMAT, 64, 5, 0x20);
    assert_int_equal(await_status(), 0);
    assert_int_equal(sense(), 0x80000000 | BLOCKS);
    assert_int_equal(sense(), 0x80000000 | BLOCKS);
    assert_int_equal(run(CHECK, BLOCKS - 32, 5), 0);
    assert_int_equal(run(0x0E, 96, 5), 0);
    assert_int_equal(rig.moved, 3);
    const uint32_t expected[][2] = {{63, 0xE5}, {64, 0x77}, {96, 0x6C}, {BLOCKS - 1, 0x77}};
    for (size_t i = 0; i < ARRAY_LENGTH(expected); i++) {
        assert_int_equal(run(READ, expected[i][0], 1), 0);
        assert_int_equal(rig.memory[255], expected[i][1]);
    }
}

TEST(errors_have_their_sense_codes) {
    start(MEDIA_TIMING_FAST);
    assert_int_equal(run(READ, BLOCKS - 1, 2), FAILED);
    assert_int_equal(rig.moved, 256);
    assert_int_equal(sense(), 0xA1000000 | BLOCKS);
    assert_int_equal(run(0x1F, 0, 0), FAILED);
    assert_int_equal(sense() >> 24, 0x20);
    medium_set_write_protected(rig.disks[0], true);
    assert_int_equal(run(FORMAT, 0, 1), FAILED);
    assert_int_equal(run(WRITE, 5, 1), FAILED);
    assert_int_equal(sense(), 0x83000005);
    assert_false(medium_modified(rig.disks[0]));
    send(WRITE, 0, 1, 0);
    attach(0, true);
    assert_int_equal(await_status(), FAILED);
    assert_false(medium_modified(rig.disks[0]));
}

TEST(real_timing_waits_for_the_heads) {
    start(MEDIA_TIMING_REAL);
    assert_int_equal(run(READ, BLOCKS / 3, 1), 0);
    assert_in_range(rig.scheduler.now, HZ / 1000 * 80, HZ / 1000 * 110);
    start(MEDIA_TIMING_FAST);
    assert_int_equal(run(READ, BLOCKS / 3, 1), 0);
    assert_true(rig.scheduler.now < HZ / 1000);
}

TEST(it_survives_any_guest_and_works_after_a_reset) {
    Random random = {1410};
    for (int real = 0; real <= 1; real++) {
        start(real ? MEDIA_TIMING_REAL : MEDIA_TIMING_FAST);
        for (int i = 0; i < 20000; i++) {
            const uint32_t choice = random_below(&random, 100);
            const uint8_t value = (uint8_t)random_below(&random, 1U << random_below(&random, 9));
            rig.dma = random_below(&random, 2);
            if (choice < 60) {
                sasi_write_data(&rig.sasi, value);
            } else if (choice < 80) {
                sasi_read_data(&rig.sasi);
            } else if (choice < 99) {
                sasi_write_control(&rig.sasi, choice < 98 ? 0x04 : value);
            } else {
                attach(value & 1, value & 2);
            }
            bare_clock_advance(&rig.scheduler, value * value);
        }
        attach(0, true);
        sasi_write_control(&rig.sasi, 0x08);
        assert_int_equal(run(READ, 0, 1), 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_a_disk_nothing_answers),
        cmocka_unit_test(blocks_go_to_the_right_disk_by_dma_or_polling),
        cmocka_unit_test(a_format_fills_the_disk_and_tells_its_size),
        cmocka_unit_test(errors_have_their_sense_codes),
        cmocka_unit_test(real_timing_waits_for_the_heads),
        cmocka_unit_test(it_survives_any_guest_and_works_after_a_reset),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
