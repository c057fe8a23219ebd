#include "machine/chips/upd765_parts.h"

#include <assert.h>
#include <string.h>

enum {
    STATUS_BUSY = 0x10,
    STATUS_EXECUTING = 0x20,
    STATUS_TO_PROCESSOR = 0x40,
    STATUS_REQUEST = 0x80,
};
enum { ST3_TWO_SIDED = 0x08, ST3_TRACK_0 = 0x10, ST3_READY = 0x20, ST3_WRITE_PROTECTED = 0x40 };
enum { RECALIBRATE_STEPS = 77, POLL_US = 1024 };

void upd765_update_interrupt(Upd765 *fdc) {
    const bool active = fdc->result_interrupt || fdc->status_interrupt ||
                        (fdc->transfer.byte_waiting && upd765_non_dma(fdc));
    if (active != fdc->interrupt) {
        fdc->interrupt = active;
        fdc->wiring.interrupt(fdc->wiring.context, active);
    }
}

void upd765_give_result(Upd765 *fdc, const uint8_t *bytes, uint8_t size) {
    memcpy(fdc->result, bytes, size);
    fdc->result_size = size;
    fdc->result_next = 0;
    fdc->phase = PHASE_RESULT;
    upd765_update_interrupt(fdc);
}

static uint8_t unit_of(const Upd765Drive *drive) {
    return (uint8_t)(drive - drive->fdc->drives);
}

static bool has_news(const Upd765Drive *drive) {
    return (drive->status & ST0_SEEK_END) || (!drive->busy && drive->ready != upd765_ready(drive));
}

// Between commands the chip keeps looking at its drives. Here it looks only if there is news.
static void poll_soon(Upd765 *fdc) {
    for (size_t unit = 0; unit < UPD765_DRIVES; unit++) {
        if (has_news(&fdc->drives[unit]) && !fdc->in_reset && !fdc->poll_event.pending) {
            scheduler_after(fdc->wiring.scheduler, &fdc->poll_event,
                            upd765_microseconds(fdc, POLL_US));
        }
    }
}

static void poll_drives(void *context) {
    Upd765 *fdc = context;
    for (uint8_t unit = 0; fdc->phase == PHASE_COMMAND && unit < UPD765_DRIVES; unit++) {
        Upd765Drive *drive = &fdc->drives[unit];
        if (!has_news(drive)) {
            continue;
        }
        if (!drive->busy) {
            drive->ready = upd765_ready(drive);
            drive->status = ST0_READY_CHANGED | (drive->ready ? 0 : ST0_NOT_READY) | unit;
        }
        fdc->status_interrupt = true;
    }
    upd765_update_interrupt(fdc);
}

static void end_seek(void *context) {
    Upd765Drive *drive = context;
    drive->status = ST0_SEEK_END | drive->seek_select;
    if (!upd765_ready(drive)) {
        drive->status |= ST0_ABNORMAL | ST0_NOT_READY;
    } else if (drive->recalibrating) {
        drive->cylinder = 0;
        if (drive->position > RECALIBRATE_STEPS) {
            drive->position -= RECALIBRATE_STEPS;
            drive->status |= ST0_ABNORMAL | ST0_EQUIPMENT_CHECK;
        } else {
            drive->position = 0;
        }
    } else {
        const int position = drive->position + drive->seek_cylinder - drive->cylinder;
        const int innermost = FLOPPY_POSITIONS - 1;
        drive->position = position < 0 ? 0 : (uint8_t)(position < innermost ? position : innermost);
        drive->cylinder = drive->seek_cylinder;
    }
    drive->fdc->status_interrupt = true;
    upd765_update_interrupt(drive->fdc);
}

static void start_seek(Upd765 *fdc) {
    Upd765Drive *drive = upd765_selected(fdc);
    drive->recalibrating = upd765_opcode(fdc) == RECALIBRATE;
    drive->busy = true;
    drive->status = 0;
    unsigned steps = 0;
    if (drive->recalibrating) {
        drive->seek_select = unit_of(drive);
        steps = drive->position < RECALIBRATE_STEPS ? drive->position : RECALIBRATE_STEPS;
    } else {
        drive->seek_select = fdc->command[SELECT] & (SELECT_HEAD | SELECT_UNIT);
        drive->seek_cylinder = fdc->command[SEEK_CYLINDER];
        const int distance = drive->seek_cylinder - drive->cylinder;
        steps = distance < 0 ? -distance : distance;
    }
    scheduler_after(fdc->wiring.scheduler, &drive->seek_event,
                    upd765_seek_cycles(fdc, upd765_ready(drive) ? steps : 0));
}

static void specify(Upd765 *fdc) {
    memcpy(fdc->specified, &fdc->command[1], sizeof fdc->specified);
}

static void reject(Upd765 *fdc) {
    upd765_give_result(fdc, (const uint8_t[]){ST0_INVALID}, 1);
}

static Upd765Drive *first_with_status(Upd765 *fdc, uint8_t bits) {
    for (size_t unit = 0; unit < UPD765_DRIVES; unit++) {
        if (fdc->drives[unit].status & bits) {
            return &fdc->drives[unit];
        }
    }
    return NULL;
}

// The Philips ROM reads only two of the four ready changes that follow a reset. The others must
// neither hold INT nor come before the result of a seek.
static void sense_interrupt_status(Upd765 *fdc) {
    Upd765Drive *drive = first_with_status(fdc, ST0_SEEK_END);
    if (drive == NULL) {
        drive = first_with_status(fdc, ST0_READY_CHANGED);
    }
    fdc->status_interrupt = false;
    if (drive == NULL) {
        reject(fdc);
        return;
    }
    const uint8_t result[] = {drive->status, drive->cylinder};
    drive->status = 0;
    drive->busy = false;
    upd765_give_result(fdc, result, sizeof result);
}

static void sense_drive_status(Upd765 *fdc) {
    const Upd765Drive *drive = upd765_selected(fdc);
    uint8_t st3 = (fdc->command[SELECT] & (SELECT_HEAD | SELECT_UNIT)) | ST3_TWO_SIDED;
    st3 |= drive->position == 0 ? ST3_TRACK_0 : 0;
    st3 |= upd765_ready(drive) ? ST3_READY : 0;
    st3 |= drive->medium != NULL && medium_write_protected(drive->medium) ? ST3_WRITE_PROTECTED : 0;
    upd765_give_result(fdc, &st3, 1);
}

static const struct {
    uint8_t size;
    void (*run)(Upd765 *fdc);
} commands[OPCODE_MASK + 1] = {
    [READ_TRACK] = {9, upd765_start_transfer},
    [SPECIFY] = {3, specify},
    [SENSE_DRIVE_STATUS] = {2, sense_drive_status},
    [WRITE_DATA] = {9, upd765_start_transfer},
    [READ_DATA] = {9, upd765_start_transfer},
    [RECALIBRATE] = {2, start_seek},
    [SENSE_INTERRUPT_STATUS] = {1, sense_interrupt_status},
    [WRITE_DELETED_DATA] = {9, upd765_start_transfer},
    [READ_ID] = {2, upd765_start_transfer},
    [READ_DELETED_DATA] = {9, upd765_start_transfer},
    [FORMAT_TRACK] = {6, upd765_start_transfer},
    [SEEK] = {3, start_seek},
    [SCAN_EQUAL] = {9, upd765_start_transfer},
    [SCAN_LOW_OR_EQUAL] = {9, upd765_start_transfer},
    [SCAN_HIGH_OR_EQUAL] = {9, upd765_start_transfer},
};

static void take_command_byte(Upd765 *fdc, uint8_t value) {
    fdc->command[fdc->command_size++] = value;
    const uint8_t opcode = upd765_opcode(fdc);
    if (fdc->command_size < commands[opcode].size) {
        return;
    }
    fdc->command_size = 0;
    if (commands[opcode].run == NULL) {
        reject(fdc);
    } else {
        commands[opcode].run(fdc);
    }
}

void upd765_init(Upd765 *fdc, Upd765Wiring wiring) {
    *fdc = (Upd765){.wiring = wiring, .in_reset = true};
    event_init(&fdc->transfer_event, upd765_continue_transfer, fdc);
    event_init(&fdc->poll_event, poll_drives, fdc);
    for (size_t unit = 0; unit < UPD765_DRIVES; unit++) {
        fdc->drives[unit].fdc = fdc;
        event_init(&fdc->drives[unit].seek_event, end_seek, &fdc->drives[unit]);
    }
}

// What Specify set, and each drive's cylinder, outlast a reset.
void upd765_set_reset(Upd765 *fdc, bool held) {
    if (held == fdc->in_reset) {
        return;
    }
    fdc->in_reset = held;
    if (!held) {
        poll_soon(fdc);
        return;
    }
    Scheduler *scheduler = fdc->wiring.scheduler;
    scheduler_cancel(scheduler, &fdc->transfer_event);
    scheduler_cancel(scheduler, &fdc->poll_event);
    for (size_t unit = 0; unit < UPD765_DRIVES; unit++) {
        Upd765Drive *drive = &fdc->drives[unit];
        scheduler_cancel(scheduler, &drive->seek_event);
        drive->status = 0;
        drive->busy = drive->ready = false;
    }
    fdc->phase = PHASE_COMMAND;
    fdc->command_size = 0;
    fdc->head_unloads = 0;
    fdc->transfer.byte_waiting = fdc->result_interrupt = fdc->status_interrupt = false;
    upd765_update_interrupt(fdc);
}

void upd765_set_motor(Upd765 *fdc, bool on) {
    if (on == fdc->motor) {
        return;
    }
    fdc->motor = on;
    if (fdc->phase == PHASE_EXECUTION) {
        upd765_disk_changed(fdc);
    }
    poll_soon(fdc);
}

void upd765_insert(Upd765 *fdc, unsigned unit, Medium *medium) {
    assert(unit < UPD765_DRIVES && (medium == NULL || medium_kind(medium) == MEDIUM_FLOPPY ||
                                    medium_kind(medium) == MEDIUM_TM_FLOPPY));
    Upd765Drive *drive = &fdc->drives[unit];
    drive->medium = medium;
    drive->wide_stride = false;
    if (fdc->phase == PHASE_EXECUTION && drive == upd765_selected(fdc)) {
        upd765_disk_changed(fdc);
    }
    poll_soon(fdc);
}

uint8_t upd765_read_status(const Upd765 *fdc) {
    if (fdc->in_reset) {
        return 0;
    }
    uint8_t status = 0;
    for (size_t unit = 0; unit < UPD765_DRIVES; unit++) {
        if (fdc->drives[unit].busy) {
            status |= (uint8_t)(1U << unit);
        }
    }
    if (fdc->phase == PHASE_COMMAND) {
        return status | STATUS_REQUEST | (fdc->command_size > 0 ? STATUS_BUSY : 0);
    }
    status |= STATUS_BUSY;
    if (fdc->phase == PHASE_RESULT) {
        return status | STATUS_REQUEST | STATUS_TO_PROCESSOR;
    }
    if (upd765_non_dma(fdc)) {
        status |= STATUS_EXECUTING;
        status |= fdc->transfer.byte_waiting ? STATUS_REQUEST : 0;
        status |= upd765_takes_bytes(fdc) ? 0 : STATUS_TO_PROCESSOR;
    }
    return status;
}

uint8_t upd765_read_data(Upd765 *fdc) {
    if (fdc->phase == PHASE_EXECUTION && upd765_non_dma(fdc)) {
        return upd765_dma_read(fdc);
    }
    if (fdc->phase == PHASE_RESULT) {
        fdc->data = fdc->result[fdc->result_next++];
        fdc->result_interrupt = false;
        if (fdc->result_next == fdc->result_size) {
            fdc->phase = PHASE_COMMAND;
            poll_soon(fdc);
        }
        upd765_update_interrupt(fdc);
    }
    return fdc->data;
}

void upd765_write_data(Upd765 *fdc, uint8_t value) {
    if (fdc->phase == PHASE_EXECUTION && upd765_non_dma(fdc)) {
        upd765_dma_write(fdc, value);
    } else if (fdc->phase == PHASE_COMMAND && !fdc->in_reset) {
        fdc->data = value;
        take_command_byte(fdc, value);
    }
}

bool upd765_waits_for_disk(Upd765 *fdc) {
    return fdc->phase == PHASE_EXECUTION && !upd765_turning(upd765_selected(fdc));
}

unsigned upd765_take_lights(Upd765 *fdc) {
    const unsigned lights = fdc->lights;
    fdc->lights = 0;
    return lights;
}
