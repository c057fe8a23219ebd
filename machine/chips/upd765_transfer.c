// The execution phase. As in the chip, the command's own bytes are the registers: the ID in them
// moves on from sector to sector and ends up in the result.
#include "machine/chips/upd765_parts.h"

#include <string.h>

enum {
    ST1_MISSING_MARK = 0x01,
    ST1_NOT_WRITABLE = 0x02,
    ST1_NO_DATA = 0x04,
    ST1_OVERRUN = 0x10,
    ST1_DATA_ERROR = 0x20,
    ST1_END_OF_CYLINDER = 0x80,
};
enum {
    ST2_MISSING_DATA_MARK = 0x01,
    ST2_BAD_CYLINDER = 0x02,
    ST2_SCAN_NOT_SATISFIED = 0x04,
    ST2_SCAN_HIT = 0x08,
    ST2_WRONG_CYLINDER = 0x10,
    ST2_DATA_ERROR = 0x20,
    ST2_CONTROL_MARK = 0x40,
};
enum { GAP_BYTE = 0x4E, SCAN_WILDCARD = 0xFF, BAD_CYLINDER = 0xFF };

static bool is_scan(const Upd765 *fdc) {
    return upd765_opcode(fdc) >= SCAN_EQUAL;
}

bool upd765_takes_bytes(const Upd765 *fdc) {
    return upd765_writes(fdc) || upd765_formats(fdc) || is_scan(fdc);
}

static uint64_t now(const Upd765 *fdc) {
    return fdc->wiring.scheduler->now;
}

static void go_to(Upd765 *fdc, uint8_t stage, uint64_t due) {
    fdc->lights |= (uint8_t)(1U << (fdc->command[SELECT] & SELECT_UNIT));
    fdc->transfer.stage = stage;
    scheduler_at(fdc->wiring.scheduler, &fdc->transfer_event, due);
}

static void withdraw_byte(Upd765 *fdc) {
    fdc->transfer.byte_waiting = false;
    upd765_update_interrupt(fdc);
}

static void fail_at(Upd765 *fdc, uint8_t st0, uint8_t st1, uint8_t st2, uint64_t due) {
    Upd765Transfer *transfer = &fdc->transfer;
    transfer->st0 |= ST0_ABNORMAL | st0;
    transfer->st1 |= st1;
    transfer->st2 |= st2;
    go_to(fdc, STAGE_END, due);
    withdraw_byte(fdc);
}

static void fail(Upd765 *fdc, uint8_t st0, uint8_t st1, uint8_t st2) {
    fail_at(fdc, st0, st1, st2, now(fdc));
}

static void give_result(Upd765 *fdc) {
    const Upd765Transfer *transfer = &fdc->transfer;
    const uint8_t select = fdc->command[SELECT] & (SELECT_HEAD | SELECT_UNIT);
    uint8_t result[UPD765_LONGEST_RESULT] = {transfer->st0 | select, transfer->st1, transfer->st2};
    memcpy(&result[3], &fdc->command[ID_C], sizeof(FloppyId));
    fdc->head_unloads = now(fdc) + upd765_head_unload_cycles(fdc);
    fdc->result_interrupt = true;
    upd765_give_result(fdc, result, sizeof result);
}

static void start_bytes(Upd765 *fdc, size_t length, uint64_t due) {
    fdc->transfer.offset = 0;
    fdc->transfer.length = (uint16_t)length;
    fdc->transfer.started = due;
    go_to(fdc, STAGE_MOVE, due);
}

// The track under the head, if the command's density can read it.
static const FloppyTrack *readable_track(Upd765 *fdc) {
    Upd765Drive *drive = upd765_selected(fdc);
    const unsigned head = upd765_head(fdc);
    unsigned position = drive->position * (drive->wide_stride ? 2U : 1U);
    // Read ID names no cylinder, so it keeps the stride that last worked.
    if (upd765_opcode(fdc) != READ_ID) {
        position = floppy_locate(drive->medium, drive->position, head, fdc->command[ID_C]);
        drive->wide_stride = position == 0 ? drive->wide_stride : position != drive->position;
    }
    fdc->transfer.position = (uint8_t)position;
    const FloppyTrack *track = floppy_track(drive->medium, position, head);
    const bool fm = !(fdc->command[OPCODE] & OPCODE_MFM);
    return track != NULL && track->layout.fm == fm ? track : NULL;
}

static bool is_wanted(const Upd765 *fdc, const FloppySector *sector) {
    return memcmp(&sector->id, &fdc->command[ID_C], sizeof sector->id) == 0;
}

static void start_sector(Upd765 *fdc, const FloppyTrack *track, unsigned index) {
    Upd765Transfer *transfer = &fdc->transfer;
    const FloppySector *sector = &track->layout.sectors[index];
    const uint64_t due = upd765_id_time(fdc, &track->layout, index) + upd765_id_to_data_cycles(fdc);
    const uint8_t size_code = fdc->command[ID_N];
    size_t length = floppy_sector_size(size_code);
    upd765_selected(fdc)->next_index = (uint8_t)(index + 1);
    transfer->index = (uint8_t)index;
    transfer->stored = (uint16_t)floppy_sector_size(track->layout.size_code);
    transfer->scan_unequal = transfer->scan_failed = false;
    if (upd765_writes(fdc)) {
        memset(transfer->buffer, 0, transfer->stored);
    } else if (sector->data_missing) {
        fail_at(fdc, 0, ST1_MISSING_MARK, ST2_MISSING_DATA_MARK, due);
        return;
    } else {
        memcpy(transfer->buffer, floppy_sector_data(track, index), transfer->stored);
        transfer->data_error = sector->data_error || length != transfer->stored;
        transfer->other_mark = sector->deleted != (upd765_opcode(fdc) == READ_DELETED_DATA);
    }
    if (size_code == 0 && !is_scan(fdc) && fdc->command[DATA_LENGTH] < length) {
        length = fdc->command[DATA_LENGTH];
    }
    const bool may_skip = (fdc->command[OPCODE] & OPCODE_SKIP) && upd765_opcode(fdc) != READ_TRACK;
    if (transfer->other_mark && may_skip) {
        transfer->st2 |= ST2_CONTROL_MARK;
        transfer->other_mark = transfer->data_error = false;
        transfer->scan_failed = true;
        length = 0;
    }
    start_bytes(fdc, length, due);
}

static void find_by_id(Upd765 *fdc, const FloppyTrack *track) {
    const FloppyLayout *layout = &track->layout;
    const unsigned first = upd765_next_sector(fdc, upd765_selected(fdc), layout);
    uint8_t st2 = 0;
    for (unsigned i = 0; i < layout->count; i++) {
        const unsigned index = (first + i) % layout->count;
        const FloppySector *sector = &layout->sectors[index];
        if (is_wanted(fdc, sector)) {
            start_sector(fdc, track, index);
            return;
        }
        if (sector->id.cylinder != fdc->command[ID_C]) {
            st2 |= sector->id.cylinder == BAD_CYLINDER ? ST2_BAD_CYLINDER : ST2_WRONG_CYLINDER;
        }
    }
    fail_at(fdc, 0, ST1_NO_DATA, st2, upd765_index_time(fdc, 2));
}

static void read_id(Upd765 *fdc, const FloppyLayout *layout) {
    Upd765Drive *drive = upd765_selected(fdc);
    const unsigned index = upd765_next_sector(fdc, drive, layout);
    drive->next_index = (uint8_t)(index + 1);
    memcpy(&fdc->command[ID_C], &layout->sectors[index].id, sizeof(FloppyId));
    go_to(fdc, STAGE_END, upd765_id_time(fdc, layout, index));
}

static void find_sector(Upd765 *fdc) {
    const FloppyTrack *track = readable_track(fdc);
    if (track == NULL) {
        fail_at(fdc, 0, ST1_MISSING_MARK, 0, upd765_index_time(fdc, 2));
    } else if (upd765_opcode(fdc) == READ_ID) {
        read_id(fdc, &track->layout);
    } else if (upd765_opcode(fdc) == READ_TRACK) {
        const unsigned index = fdc->transfer.sectors_done % track->layout.count;
        fdc->transfer.st1 |= is_wanted(fdc, &track->layout.sectors[index]) ? 0 : ST1_NO_DATA;
        start_sector(fdc, track, index);
    } else {
        find_by_id(fdc, track);
    }
}

static FloppyLayout format_layout(const Upd765 *fdc) {
    return (FloppyLayout){.fm = !(fdc->command[OPCODE] & OPCODE_MFM),
                          .size_code = fdc->command[FORMAT_N],
                          .gap = fdc->command[FORMAT_GAP],
                          .filler = fdc->command[FORMAT_FILLER],
                          .count = fdc->command[FORMAT_SECTORS]};
}

// Sectors that do not fit the track are lost.
static void finish_format(Upd765 *fdc) {
    const Upd765Transfer *transfer = &fdc->transfer;
    Upd765Drive *drive = upd765_selected(fdc);
    FloppyLayout layout = format_layout(fdc);
    const unsigned capacity = floppy_capacity(layout.fm, layout.size_code);
    layout.count = transfer->sectors_done < capacity ? transfer->sectors_done : (uint8_t)capacity;
    for (size_t i = 0; i < layout.count; i++) {
        memcpy(&layout.sectors[i].id, transfer->buffer + i * sizeof(FloppyId), sizeof(FloppyId));
    }
    drive->wide_stride = false;
    drive->next_index = 0;
    if (floppy_format(drive->medium, drive->position, upd765_head(fdc), &layout, NULL)) {
        go_to(fdc, STAGE_END, upd765_index_time(fdc, 1));
    } else {
        fail(fdc, ST0_EQUIPMENT_CHECK, 0, 0);
    }
}

static void format_next_sector(Upd765 *fdc) {
    Upd765Transfer *transfer = &fdc->transfer;
    const FloppyLayout layout = format_layout(fdc);
    if (transfer->sectors_done == 0) {
        transfer->turn = now(fdc);
    }
    if (transfer->sectors_done == layout.count || transfer->terminal_count) {
        finish_format(fdc);
    } else {
        start_bytes(fdc, sizeof(FloppyId),
                    upd765_format_id_time(fdc, &layout, transfer->sectors_done));
    }
}

static void begin(Upd765 *fdc) {
    const Upd765Drive *drive = upd765_selected(fdc);
    if (!upd765_ready(drive)) {
        fail(fdc, ST0_NOT_READY, 0, 0);
    } else if (drive->medium != NULL && medium_write_protected(drive->medium) &&
               (upd765_writes(fdc) || upd765_formats(fdc))) {
        fail(fdc, 0, ST1_NOT_WRITABLE, 0);
    } else if (upd765_turning(drive)) {
        const bool from_index = upd765_formats(fdc) || upd765_opcode(fdc) == READ_TRACK;
        go_to(fdc, STAGE_FIND, from_index ? upd765_index_time(fdc, 1) : now(fdc));
    }
}

// Moves the ID on as the data sheet's table has it. Returns false after the cylinder's last sector.
static bool step_id(Upd765 *fdc) {
    uint8_t *command = fdc->command;
    const bool whole_track = upd765_opcode(fdc) == READ_TRACK;
    fdc->transfer.sectors_done++;
    if ((whole_track ? fdc->transfer.sectors_done : command[ID_R]) != command[END_OF_TRACK]) {
        const int step = is_scan(fdc) && command[SCAN_STEP] == 2 ? 2 : 1;
        command[ID_R] = (uint8_t)(command[ID_R] + step);
        return true;
    }
    command[ID_R] = 1;
    if ((command[OPCODE] & OPCODE_MULTI_TRACK) && !whole_track) {
        command[ID_H] ^= 1;
        if (upd765_head(fdc) == 0) {
            command[SELECT] |= SELECT_HEAD;
            return true;
        }
    }
    command[ID_C]++;
    return false;
}

static bool store_sector(Upd765 *fdc) {
    const Upd765Transfer *transfer = &fdc->transfer;
    return floppy_write_sector(upd765_selected(fdc)->medium, transfer->position, upd765_head(fdc),
                               transfer->index, transfer->buffer,
                               upd765_opcode(fdc) == WRITE_DELETED_DATA);
}

// Returns false if the command ends at this sector, whose ID then stays in the result.
static bool accept_sector(Upd765 *fdc) {
    Upd765Transfer *transfer = &fdc->transfer;
    if (upd765_writes(fdc) && !store_sector(fdc)) {
        fail(fdc, ST0_EQUIPMENT_CHECK, 0, 0);
        return false;
    }
    transfer->st1 |= transfer->data_error ? ST1_DATA_ERROR : 0;
    transfer->st2 |= transfer->data_error ? ST2_DATA_ERROR : 0;
    transfer->st2 |= transfer->other_mark ? ST2_CONTROL_MARK : 0;
    if (upd765_opcode(fdc) == READ_TRACK) {
        // An ID that differs is only noted: the P2000T's maintenance program counts on that.
        transfer->st0 |= transfer->data_error ? ST0_ABNORMAL : 0;
        return true;
    }
    if (transfer->data_error || (transfer->other_mark && !is_scan(fdc))) {
        fail(fdc, 0, 0, 0);
        return false;
    }
    if (is_scan(fdc) && (!transfer->scan_failed || transfer->other_mark)) {
        transfer->st2 |= transfer->scan_failed ? ST2_SCAN_NOT_SATISFIED : 0;
        transfer->st2 |= transfer->scan_unequal ? 0 : ST2_SCAN_HIT;
        give_result(fdc);
        return false;
    }
    return true;
}

static void end_sector(Upd765 *fdc) {
    Upd765Transfer *transfer = &fdc->transfer;
    if (!accept_sector(fdc)) {
        return;
    }
    const bool more = step_id(fdc);
    if (more && !transfer->terminal_count) {
        find_sector(fdc);
    } else if (transfer->terminal_count || is_scan(fdc)) {
        transfer->st2 |= is_scan(fdc) ? ST2_SCAN_NOT_SATISFIED : 0;
        give_result(fdc);
    } else {
        fail(fdc, 0, ST1_END_OF_CYLINDER, 0);
    }
}

static uint64_t next_byte_time(const Upd765 *fdc) {
    return fdc->transfer.started + upd765_byte_cycles(fdc, fdc->transfer.offset);
}

static void move_bytes(Upd765 *fdc) {
    Upd765Transfer *transfer = &fdc->transfer;
    while (transfer->offset < transfer->length && !transfer->terminal_count) {
        if (next_byte_time(fdc) > now(fdc)) {
            go_to(fdc, STAGE_MOVE, next_byte_time(fdc));
            return;
        }
        transfer->byte_waiting = true;
        if (upd765_non_dma(fdc)) {
            upd765_update_interrupt(fdc);
        } else {
            transfer->in_request = true;
            fdc->wiring.request(fdc->wiring.context);
            transfer->in_request = false;
        }
        if (fdc->phase != PHASE_EXECUTION || transfer->stage != STAGE_MOVE) {
            return;
        }
        if (transfer->byte_waiting) {
            go_to(fdc, STAGE_MOVE, now(fdc) + upd765_overrun_cycles(fdc));
            return;
        }
    }
    if (upd765_formats(fdc)) {
        if (transfer->offset == transfer->length) {
            transfer->sectors_done++;
        }
        format_next_sector(fdc);
    } else {
        const size_t size = floppy_sector_size(fdc->command[ID_N]);
        go_to(fdc, STAGE_SECTOR_END, upd765_sector_end_time(fdc, transfer->started, size));
    }
}

void upd765_continue_transfer(void *context) {
    Upd765 *fdc = context;
    switch (fdc->transfer.stage) {
    case STAGE_BEGIN:
        begin(fdc);
        break;
    case STAGE_FIND:
        (upd765_formats(fdc) ? format_next_sector : find_sector)(fdc);
        break;
    case STAGE_MOVE:
        if (fdc->transfer.byte_waiting) {
            fail(fdc, 0, ST1_OVERRUN, 0);
        } else {
            move_bytes(fdc);
        }
        break;
    case STAGE_SECTOR_END:
        end_sector(fdc);
        break;
    default:
        give_result(fdc);
    }
}

void upd765_start_transfer(Upd765 *fdc) {
    memset(&fdc->transfer, 0, offsetof(Upd765Transfer, buffer));
    fdc->phase = PHASE_EXECUTION;
    go_to(fdc, STAGE_BEGIN, now(fdc) + upd765_head_load_cycles(fdc));
}

static bool between_sectors(const Upd765 *fdc) {
    const Upd765Transfer *transfer = &fdc->transfer;
    return transfer->stage < STAGE_MOVE ||
           (transfer->stage == STAGE_MOVE && transfer->offset == 0 && !upd765_formats(fdc));
}

void upd765_disk_changed(Upd765 *fdc) {
    if (fdc->transfer.stage == STAGE_END) {
        return;
    }
    if (!fdc->wiring.ready_tied_active) {
        fail(fdc, ST0_READY_CHANGED | ST0_NOT_READY, 0, 0);
    } else if (between_sectors(fdc) && fdc->transfer.sectors_done == 0) {
        withdraw_byte(fdc);
        go_to(fdc, STAGE_BEGIN, now(fdc));
    } else {
        fail(fdc, 0, ST1_DATA_ERROR, ST2_DATA_ERROR);
    }
}

bool upd765_requesting(const Upd765 *fdc) {
    return fdc->transfer.byte_waiting && !upd765_non_dma(fdc);
}

// The next byte comes from the loop in move_bytes, or else from an event.
static void resume_bytes(Upd765 *fdc) {
    withdraw_byte(fdc);
    if (!fdc->transfer.in_request) {
        go_to(fdc, STAGE_MOVE, now(fdc));
    }
}

static uint8_t byte_on_disk(const Upd765Transfer *transfer) {
    return transfer->offset < transfer->stored ? transfer->buffer[transfer->offset] : GAP_BYTE;
}

uint8_t upd765_dma_read(Upd765 *fdc) {
    if (fdc->transfer.byte_waiting && !upd765_takes_bytes(fdc)) {
        fdc->data = byte_on_disk(&fdc->transfer);
        fdc->transfer.offset++;
        resume_bytes(fdc);
    }
    return fdc->data;
}

static void scan_byte(Upd765 *fdc, uint8_t wanted) {
    const uint8_t found = byte_on_disk(&fdc->transfer);
    if (found != wanted && found != SCAN_WILDCARD && wanted != SCAN_WILDCARD) {
        fdc->transfer.scan_unequal = true;
        fdc->transfer.scan_failed |=
            upd765_opcode(fdc) != (found < wanted ? SCAN_LOW_OR_EQUAL : SCAN_HIGH_OR_EQUAL);
    }
}

void upd765_dma_write(Upd765 *fdc, uint8_t value) {
    Upd765Transfer *transfer = &fdc->transfer;
    if (!transfer->byte_waiting || !upd765_takes_bytes(fdc)) {
        return;
    }
    fdc->data = value;
    if (is_scan(fdc)) {
        scan_byte(fdc, value);
    } else if (upd765_formats(fdc)) {
        transfer->buffer[transfer->sectors_done * sizeof(FloppyId) + transfer->offset] = value;
    } else if (transfer->offset < transfer->stored) {
        transfer->buffer[transfer->offset] = value;
    }
    transfer->offset++;
    resume_bytes(fdc);
}

void upd765_terminal_count(Upd765 *fdc) {
    Upd765Transfer *transfer = &fdc->transfer;
    if (fdc->phase != PHASE_EXECUTION || transfer->stage == STAGE_END) {
        return;
    }
    transfer->terminal_count = true;
    if (between_sectors(fdc)) {
        withdraw_byte(fdc);
        go_to(fdc, STAGE_END, now(fdc));
    } else if (transfer->stage == STAGE_MOVE) {
        resume_bytes(fdc);
    }
}
