#include "machine/chips/sasi.h"

#include <assert.h>
#include <string.h>

enum {
    PHASE_FREE,
    PHASE_COMMAND,
    PHASE_DATA_IN, // to the processor
    PHASE_DATA_OUT,
    PHASE_WORKING, // the disk is on its way
    PHASE_STATUS,
    PHASE_MESSAGE,
};

enum { LINE_REQ = 0x01, LINE_CD = 0x02, LINE_MSG = 0x04, LINE_BSY = 0x08, LINE_IO = 0x10 };
enum { CONTROL_SELECT = 0x04, CONTROL_RESET = 0x08, CONTROLLER_ID = 0x01 };

enum {
    TEST_DRIVE_READY = 0x00,
    RECALIBRATE = 0x01,
    REQUEST_SENSE = 0x03,
    FORMAT_DRIVE = 0x04,
    CHECK_TRACK_FORMAT = 0x05,
    FORMAT_TRACK = 0x06,
    FORMAT_BAD_TRACK = 0x07,
    READ = 0x08,
    WRITE = 0x0A,
    SEEK = 0x0B,
    INITIALIZE_DRIVE = 0x0C,
    READ_BURST_LENGTH = 0x0D,
    FORMAT_ALTERNATE_TRACK = 0x0E,
    WRITE_SECTOR_BUFFER = 0x0F,
    READ_SECTOR_BUFFER = 0x10,
    RESERVE_UNIT = 0x16, // these two are SCSI's, and only a shared unit knows them
    RELEASE_UNIT = 0x17,
    RAM_DIAGNOSTIC = 0xE0,
    DRIVE_DIAGNOSTIC = 0xE3,
    CONTROLLER_DIAGNOSTIC = 0xE4,
};

// The bytes of a command, and the bits in them.
enum { OPCODE, ADDRESS_HIGH, ADDRESS_MIDDLE, ADDRESS_LOW, BLOCK_COUNT, CONTROL };
enum { UNIT_BIT = 0x20, ADDRESS_HIGH_MASK = 0x1F, FORMAT_FROM_BUFFER = 0x20, USUAL_FILLER = 0x6C };

enum { STATUS_ERROR = 0x02 };
enum {
    SENSE_GOOD = 0x00,
    SENSE_WRITE_FAULT = 0x03,
    SENSE_NOT_READY = 0x04,
    SENSE_INVALID_COMMAND = 0x20,
    SENSE_ILLEGAL_ADDRESS = 0x21,
    SENSE_ADDRESS_VALID = 0x80,
};

// An ST-412 with buffered seeks. The interleave is a guess.
enum {
    TURN_US = 16667,
    SETTLE_US = 16000,
    STEP_US = 680,
    CYLINDER_BLOCKS = 4 * HARD_DISK_TRACK_BLOCKS,
    INTERLEAVE = 5,
    CONTROLLER_US = 100,
};

enum { SHARED_UNIT = 1, SHARED_RETRY_US = 1000 };

static unsigned unit_of(const Sasi *sasi) {
    return sasi->command[ADDRESS_HIGH] & UNIT_BIT ? 1 : 0;
}

static uint64_t cycles_of(const Sasi *sasi, uint64_t microseconds) {
    return microseconds * sasi->wiring.clock_hz / 1000000;
}

static void enter(Sasi *sasi, uint8_t phase, uint16_t length) {
    sasi->phase = phase;
    sasi->length = length;
    sasi->offset = 0;
    sasi->request = phase != PHASE_FREE && phase != PHASE_WORKING;
    if (phase == PHASE_DATA_IN || phase == PHASE_DATA_OUT) {
        sasi->request = false;
        scheduler_after(sasi->wiring.scheduler, &sasi->event, 0);
    }
}

static void finish(Sasi *sasi, uint8_t code) {
    const uint8_t unit = sasi->command[ADDRESS_HIGH] & UNIT_BIT;
    sasi->status = unit | ((code & ~SENSE_ADDRESS_VALID) != SENSE_GOOD ? STATUS_ERROR : 0);
    sasi->sense[0] = code;
    sasi->sense[1] = unit | ((sasi->block >> 16) & ADDRESS_HIGH_MASK);
    sasi->sense[2] = (uint8_t)(sasi->block >> 8);
    sasi->sense[3] = (uint8_t)sasi->block;
    enter(sasi, PHASE_STATUS, 1);
}

// How many tracks the command formats or checks.
static uint32_t track_count(const Sasi *sasi, const Medium *disk) {
    const uint32_t to_end = (hard_disk_blocks(disk) - sasi->block + HARD_DISK_TRACK_BLOCKS - 1) /
                            HARD_DISK_TRACK_BLOCKS;
    return sasi->command[OPCODE] == FORMAT_DRIVE ? to_end : 1;
}

static bool formats(uint8_t opcode) {
    return opcode == FORMAT_DRIVE || opcode == FORMAT_TRACK || opcode == FORMAT_BAD_TRACK ||
           opcode == FORMAT_ALTERNATE_TRACK;
}

static bool has_address(uint8_t opcode) {
    return formats(opcode) || opcode == CHECK_TRACK_FORMAT || opcode == READ || opcode == WRITE ||
           opcode == SEEK;
}

// Moves the heads, and returns the cycles until the command's work on the disk is done.
static uint64_t disk_cycles(Sasi *sasi) {
    const uint8_t opcode = sasi->command[OPCODE];
    const Medium *disk = sasi->disks[unit_of(sasi)];
    if (disk == NULL || sasi->block >= hard_disk_blocks(disk) ||
        !(has_address(opcode) || opcode == RECALIBRATE)) {
        return 0;
    }
    const uint16_t from = sasi->cylinders[unit_of(sasi)];
    const uint16_t to = (uint16_t)(sasi->block / CYLINDER_BLOCKS);
    sasi->cylinders[unit_of(sasi)] = to;
    const uint64_t distance = to > from ? to - from : from - to;
    const uint64_t seek = distance == 0 ? 0 : cycles_of(sasi, SETTLE_US + distance * STEP_US);
    const uint64_t turn = cycles_of(sasi, TURN_US);
    if (opcode == READ || opcode == WRITE) {
        const uint64_t sector = turn / HARD_DISK_TRACK_BLOCKS;
        const uint64_t angle = sasi->block * INTERLEAVE % HARD_DISK_TRACK_BLOCKS * sector;
        return seek + (angle + turn - (sasi->wiring.scheduler->now + seek) % turn) % turn + sector;
    }
    return seek + (opcode == SEEK || opcode == RECALIBRATE ? 0 : track_count(sasi, disk) * turn);
}

static void start_work(Sasi *sasi) {
    const uint64_t wait = sasi->wiring.timing == MEDIA_TIMING_REAL ? disk_cycles(sasi) : 0;
    enter(sasi, PHASE_WORKING, 0);
    scheduler_after(sasi->wiring.scheduler, &sasi->event, cycles_of(sasi, CONTROLLER_US) + wait);
}

// The sense address ends up just past the tracks done, which is how UTIL learns a disk's size.
static uint8_t format_or_check(Sasi *sasi, Medium *disk) {
    const uint32_t first = sasi->block / HARD_DISK_TRACK_BLOCKS;
    const uint32_t count = track_count(sasi, disk);
    if (formats(sasi->command[OPCODE])) {
        if (!(sasi->command[CONTROL] & FORMAT_FROM_BUFFER)) {
            memset(sasi->buffer, USUAL_FILLER, sizeof sasi->buffer);
        }
        if (!hard_disk_format(disk, first, count, sasi->buffer)) {
            return SENSE_WRITE_FAULT;
        }
    }
    sasi->block = (first + count) * HARD_DISK_TRACK_BLOCKS;
    return SENSE_GOOD;
}

// Ends the command, or returns true if it has more blocks.
static bool next_block(Sasi *sasi) {
    sasi->block++;
    if (--sasi->blocks_left == 0) {
        finish(sasi, SENSE_ADDRESS_VALID);
    }
    return sasi->blocks_left > 0;
}

static void work_on_disk(Sasi *sasi, Medium *disk) {
    const uint8_t opcode = sasi->command[OPCODE];
    if (sasi->block >= hard_disk_blocks(disk)) {
        finish(sasi, SENSE_ADDRESS_VALID | SENSE_ILLEGAL_ADDRESS);
    } else if (opcode == READ) {
        hard_disk_read(disk, sasi->block, sasi->buffer);
        enter(sasi, PHASE_DATA_IN, HARD_DISK_BLOCK_SIZE);
    } else if (opcode == SEEK) {
        finish(sasi, SENSE_ADDRESS_VALID);
    } else if ((opcode != CHECK_TRACK_FORMAT && medium_write_protected(disk)) ||
               (opcode == WRITE && !hard_disk_write(disk, sasi->block, sasi->buffer))) {
        finish(sasi, SENSE_ADDRESS_VALID | SENSE_WRITE_FAULT);
    } else if (opcode != WRITE) {
        finish(sasi, SENSE_ADDRESS_VALID | format_or_check(sasi, disk));
    } else if (next_block(sasi)) {
        enter(sasi, PHASE_DATA_OUT, HARD_DISK_BLOCK_SIZE);
    }
}

static bool is_for_shared_unit(const Sasi *sasi) {
    const uint8_t opcode = sasi->command[OPCODE];
    return sasi->shared != NULL && unit_of(sasi) == SHARED_UNIT &&
           (opcode == READ || opcode == WRITE || opcode == RESERVE_UNIT || opcode == RELEASE_UNIT);
}

static void work_on_shared_unit(Sasi *sasi) {
    static const SharedCommand commands[] = {[READ] = SHARED_READ,
                                             [WRITE] = SHARED_WRITE,
                                             [RESERVE_UNIT] = SHARED_RESERVE,
                                             [RELEASE_UNIT] = SHARED_RELEASE};
    const SharedCommand command = commands[sasi->command[OPCODE]];
    const SharedOutcome outcome =
        sasi->shared->serve(sasi->shared->context, command, sasi->block, sasi->buffer);
    if (outcome == SHARED_NOT_YET) {
        scheduler_after(sasi->wiring.scheduler, &sasi->event, cycles_of(sasi, SHARED_RETRY_US));
    } else if (outcome == SHARED_FAILED) {
        finish(sasi, command == SHARED_READ ? SENSE_ILLEGAL_ADDRESS : SENSE_WRITE_FAULT);
    } else if (command == SHARED_READ) {
        enter(sasi, PHASE_DATA_IN, HARD_DISK_BLOCK_SIZE);
    } else if (command != SHARED_WRITE) {
        finish(sasi, SENSE_GOOD);
    } else if (next_block(sasi)) {
        enter(sasi, PHASE_DATA_OUT, HARD_DISK_BLOCK_SIZE);
    }
}

static void work(Sasi *sasi) {
    const uint8_t opcode = sasi->command[OPCODE];
    Medium *disk = sasi->disks[unit_of(sasi)];
    if (is_for_shared_unit(sasi)) {
        work_on_shared_unit(sasi);
    } else if (has_address(opcode) && disk != NULL) {
        sasi->lights |= (uint8_t)(1U << unit_of(sasi));
        work_on_disk(sasi, disk);
    } else if (has_address(opcode) || opcode == TEST_DRIVE_READY || opcode == RECALIBRATE ||
               opcode == DRIVE_DIAGNOSTIC) {
        finish(sasi, disk != NULL ? SENSE_GOOD : SENSE_NOT_READY);
    } else if (opcode == INITIALIZE_DRIVE || opcode == WRITE_SECTOR_BUFFER ||
               opcode == RAM_DIAGNOSTIC || opcode == CONTROLLER_DIAGNOSTIC) {
        finish(sasi, SENSE_GOOD);
    } else {
        finish(sasi, SENSE_INVALID_COMMAND);
    }
}

static void start_command(Sasi *sasi) {
    const uint8_t *command = sasi->command;
    const uint32_t address = (command[ADDRESS_HIGH] & ADDRESS_HIGH_MASK) << 16 |
                             command[ADDRESS_MIDDLE] << 8 | command[ADDRESS_LOW];
    sasi->block = has_address(command[OPCODE]) ? address : 0;
    sasi->blocks_left = command[BLOCK_COUNT] == 0 ? 256 : command[BLOCK_COUNT];
    memset(sasi->parameters, 0, sizeof sasi->parameters);
    switch (command[OPCODE]) {
    case REQUEST_SENSE:
        memcpy(sasi->parameters, sasi->sense, sizeof sasi->sense);
        enter(sasi, PHASE_DATA_IN, sizeof sasi->sense);
        break;
    case READ_BURST_LENGTH:
        enter(sasi, PHASE_DATA_IN, 1);
        break;
    case READ_SECTOR_BUFFER:
        enter(sasi, PHASE_DATA_IN, HARD_DISK_BLOCK_SIZE);
        break;
    case INITIALIZE_DRIVE:
        enter(sasi, PHASE_DATA_OUT, sizeof sasi->parameters);
        break;
    case FORMAT_ALTERNATE_TRACK:
        enter(sasi, PHASE_DATA_OUT, 3);
        break;
    case WRITE:
    case WRITE_SECTOR_BUFFER:
        enter(sasi, PHASE_DATA_OUT, HARD_DISK_BLOCK_SIZE);
        break;
    default:
        start_work(sasi);
    }
}

static void end_data(Sasi *sasi) {
    if (sasi->command[OPCODE] == REQUEST_SENSE) {
        // The sense bytes stay as they are: UTIL asks for them twice.
        sasi->status = sasi->command[ADDRESS_HIGH] & UNIT_BIT;
        enter(sasi, PHASE_STATUS, 1);
    } else if (sasi->phase == PHASE_DATA_IN && sasi->command[OPCODE] != READ) {
        finish(sasi, SENSE_GOOD);
    } else if (sasi->phase == PHASE_DATA_OUT || next_block(sasi)) {
        start_work(sasi);
    }
}

static bool in_data_phase(const Sasi *sasi) {
    return sasi->phase == PHASE_DATA_IN || sasi->phase == PHASE_DATA_OUT;
}

static void on_event(void *context) {
    Sasi *sasi = context;
    if (sasi->phase == PHASE_WORKING) {
        work(sasi);
        return;
    }
    sasi->in_request = true;
    while (in_data_phase(sasi) && !sasi->request) {
        sasi->request = true;
        sasi->wiring.request(sasi->wiring.context);
    }
    sasi->in_request = false;
}

static uint8_t *data_byte(Sasi *sasi) {
    uint8_t *bytes = sasi->length == HARD_DISK_BLOCK_SIZE ? sasi->buffer : sasi->parameters;
    return &bytes[sasi->offset];
}

// The next REQ comes from the loop in on_event, or else from a new event.
static void acknowledge_data(Sasi *sasi) {
    sasi->request = false;
    if (++sasi->offset == sasi->length) {
        end_data(sasi);
    } else if (!sasi->in_request) {
        scheduler_after(sasi->wiring.scheduler, &sasi->event, 0);
    }
}

void sasi_init(Sasi *sasi, SasiWiring wiring) {
    *sasi = (Sasi){.wiring = wiring};
    event_init(&sasi->event, on_event, sasi);
}

void sasi_reset(Sasi *sasi) {
    scheduler_cancel(sasi->wiring.scheduler, &sasi->event);
    memset(sasi->sense, 0, sizeof sasi->sense);
    enter(sasi, PHASE_FREE, 0);
    if (sasi->shared != NULL) {
        sasi->shared->serve(sasi->shared->context, SHARED_RESET, 0, sasi->buffer);
    }
}

static bool has_disks(const Sasi *sasi) {
    return sasi->disks[0] != NULL || sasi->disks[1] != NULL || sasi->shared != NULL;
}

void sasi_attach(Sasi *sasi, unsigned unit, Medium *medium) {
    assert(unit < SASI_DISKS && (medium == NULL || medium_kind(medium) == MEDIUM_HARD_DISK));
    sasi->disks[unit] = medium;
    if (!has_disks(sasi)) {
        sasi_reset(sasi);
    } else if (unit == unit_of(sasi) && (in_data_phase(sasi) || sasi->phase == PHASE_WORKING)) {
        scheduler_cancel(sasi->wiring.scheduler, &sasi->event);
        finish(sasi, SENSE_NOT_READY);
    }
}

unsigned sasi_take_lights(Sasi *sasi) {
    const unsigned lights = sasi->lights;
    sasi->lights = 0;
    return lights;
}

uint8_t sasi_read_status(const Sasi *sasi) {
    static const uint8_t lines[] = {
        [PHASE_FREE] = 0,
        [PHASE_COMMAND] = LINE_BSY | LINE_CD,
        [PHASE_DATA_IN] = LINE_BSY | LINE_IO,
        [PHASE_DATA_OUT] = LINE_BSY,
        [PHASE_WORKING] = LINE_BSY,
        [PHASE_STATUS] = LINE_BSY | LINE_CD | LINE_IO,
        [PHASE_MESSAGE] = LINE_BSY | LINE_CD | LINE_IO | LINE_MSG,
    };
    return lines[sasi->phase] | (sasi->request ? LINE_REQ : 0);
}

void sasi_write_control(Sasi *sasi, uint8_t value) {
    if (value & CONTROL_RESET) {
        sasi_reset(sasi);
    } else if ((value & CONTROL_SELECT) && sasi->phase == PHASE_FREE &&
               (sasi->bus & CONTROLLER_ID) && has_disks(sasi)) {
        enter(sasi, PHASE_COMMAND, SASI_COMMAND_SIZE);
    }
}

uint8_t sasi_read_data(Sasi *sasi) {
    uint8_t value = 0;
    if (sasi->phase == PHASE_STATUS) {
        value = sasi->status;
        enter(sasi, PHASE_MESSAGE, 1);
    } else if (sasi->phase == PHASE_MESSAGE) {
        enter(sasi, PHASE_FREE, 0);
    } else if (sasi->phase == PHASE_DATA_IN && sasi->request) {
        value = *data_byte(sasi);
        acknowledge_data(sasi);
    }
    return value;
}

void sasi_write_data(Sasi *sasi, uint8_t value) {
    sasi->bus = value;
    if (sasi->phase == PHASE_COMMAND) {
        sasi->command[sasi->offset++] = value;
        if (sasi->offset == SASI_COMMAND_SIZE) {
            start_command(sasi);
        }
    } else if (sasi->phase == PHASE_DATA_OUT && sasi->request) {
        *data_byte(sasi) = value;
        acknowledge_data(sasi);
    }
}

bool sasi_requesting(const Sasi *sasi) {
    return sasi->request && in_data_phase(sasi);
}

void sasi_snapshot(Sasi *sasi, Stream *stream) {
    stream_begin(stream, "SASI");
    STREAM_U8S(stream, &sasi->phase, &sasi->bus, &sasi->status);
    stream_bool(stream, &sasi->request);
    stream_bytes(stream, sasi->command, sizeof sasi->command);
    stream_bytes(stream, sasi->sense, sizeof sasi->sense);
    stream_u32(stream, &sasi->block);
    STREAM_U16S(stream, &sasi->blocks_left, &sasi->offset, &sasi->length, &sasi->cylinders[0],
                &sasi->cylinders[1]);
    stream_bytes(stream, sasi->parameters, sizeof sasi->parameters);
    stream_memory(stream, sasi->buffer, sizeof sasi->buffer);
    scheduler_event_snapshot(sasi->wiring.scheduler, &sasi->event, stream);
    stream_require(stream, sasi->phase <= PHASE_MESSAGE);
    stream_require(stream,
                   sasi->length == sizeof sasi->buffer || sasi->length <= sizeof sasi->parameters);
    stream_require(stream, !in_data_phase(sasi) || sasi->offset < sasi->length);
    stream_require(stream, sasi->phase != PHASE_COMMAND || sasi->offset < SASI_COMMAND_SIZE);
    stream_end(stream);
}
