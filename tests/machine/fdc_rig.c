#include "tests/machine/fdc_rig.h"

#include "tests/machine/bare_clock.h"
#include "tests/support/test.h"

static void on_interrupt(void *context, bool active) {
    FdcRig *rig = context;
    require(active != rig->interrupt);
    rig->interrupt = active;
    rig->interrupts += active ? 1 : 0;
}

static void on_request(void *context) {
    FdcRig *rig = context;
    require(upd765_requesting(&rig->fdc));
    if (rig->dma_left == 0) {
        return;
    }
    if (rig->to_disk) {
        upd765_dma_write(&rig->fdc, rig->memory[rig->moved++]);
    } else {
        rig->memory[rig->moved++] = upd765_dma_read(&rig->fdc);
    }
    if (--rig->dma_left == 0 && rig->gives_terminal_count) {
        upd765_terminal_count(&rig->fdc);
    }
}

FdcRig *fdc_rig_start(MediaTiming timing, bool ready_tied_active) {
    FdcRig *rig = calloc(1, sizeof *rig);
    require(rig != NULL);
    upd765_init(&rig->fdc, (Upd765Wiring){&rig->scheduler, RIG_HZ, timing, ready_tied_active,
                                          on_interrupt, on_request, rig});
    Error error;
    fdc_rig_insert(rig, medium_open(MEDIUM_FLOPPY, MEDIUM_BLANK, &error));
    upd765_set_motor(&rig->fdc, true);
    upd765_set_reset(&rig->fdc, false);
    fdc_rig_wait(rig);
    const uint8_t ready_drives = ready_tied_active ? UPD765_DRIVES : 1;
    for (uint8_t unit = 0; unit < ready_drives; unit++) {
        FDC_SEND(rig, 0x08);
        FDC_EXPECT(rig, 0xC0 | unit, 0);
    }
    FDC_SEND(rig, 0x03, 0xDF, 0x0A);
    return rig;
}

void fdc_rig_stop(FdcRig *rig) {
    medium_destroy(rig->disk);
    free(rig);
}

void fdc_rig_insert(FdcRig *rig, Medium *disk) {
    upd765_insert(&rig->fdc, 0, disk);
    medium_destroy(rig->disk);
    rig->disk = disk;
}

void fdc_rig_dma(FdcRig *rig, bool to_disk, size_t size) {
    rig->to_disk = to_disk;
    rig->dma_left = size;
    rig->gives_terminal_count = true;
    rig->moved = 0;
}

void fdc_rig_send(FdcRig *rig, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        assert_int_equal(upd765_read_status(&rig->fdc) & 0xF0, i == 0 ? 0x80 : 0x90);
        upd765_write_data(&rig->fdc, bytes[i]);
    }
}

static void fire_next(FdcRig *rig) {
    const uint64_t due = scheduler_next_due(&rig->scheduler);
    require(due != SCHEDULER_NEVER);
    bare_clock_advance(&rig->scheduler, due > rig->scheduler.now ? due - rig->scheduler.now : 0);
}

uint64_t fdc_rig_wait(FdcRig *rig) {
    const uint64_t start = rig->scheduler.now;
    while (!rig->interrupt) {
        fire_next(rig);
    }
    return rig->scheduler.now - start;
}

static bool has_result(const FdcRig *rig) {
    return (upd765_read_status(&rig->fdc) & 0xF0) == 0xD0;
}

void fdc_rig_expect(FdcRig *rig, const uint8_t *bytes, size_t size) {
    while (!has_result(rig)) {
        fire_next(rig);
    }
    for (rig->result_size = 0; has_result(rig); rig->result_size++) {
        require(rig->result_size < sizeof rig->result);
        rig->result[rig->result_size] = upd765_read_data(&rig->fdc);
    }
    require(rig->result_size >= size);
    assert_memory_equal(rig->result, bytes, size);
}

uint64_t fdc_rig_seek(FdcRig *rig, uint8_t cylinder) {
    FDC_SEND(rig, 0x0F, 0, cylinder);
    const uint64_t cycles = fdc_rig_wait(rig);
    FDC_SEND(rig, 0x08);
    FDC_EXPECT(rig, 0x20, cylinder);
    return cycles;
}

void fdc_rig_format(FdcRig *rig, uint8_t cylinder, uint8_t head, uint8_t count, uint8_t size_code) {
    for (size_t i = 0; i < count; i++) {
        ((FloppyId *)rig->memory)[i] = (FloppyId){cylinder, head, (uint8_t)(i + 1), size_code};
    }
    const uint8_t select = head == 0 ? 0 : 4;
    fdc_rig_dma(rig, true, count * sizeof(FloppyId));
    FDC_SEND(rig, 0x4D, select, size_code, count, 0x32, 0x5A);
    FDC_EXPECT(rig, select, 0, 0);
}
