#include "machine/p2000tm/cassette.h"

#include <stddef.h>

enum {
    MOTOR = CASSETTE_FORWARD | CASSETTE_REVERSE,
    SIDE_CYCLES = TAPE_SIDE_SAMPLES / TAPE_CELL_SAMPLES * TAPE_CELL_CYCLES,
};

static uint32_t head_sample(const Cassette *cassette) {
    return cassette->position * TAPE_CELL_SAMPLES / TAPE_CELL_CYCLES;
}

static bool is_driven(const Cassette *cassette, uint8_t direction) {
    return cassette->medium != NULL && (cassette->control & MOTOR) == direction;
}

// Until the end that the motor is winding toward; 0 if it is off.
static uint32_t cycles_ahead(const Cassette *cassette) {
    if (is_driven(cassette, CASSETTE_FORWARD)) {
        return SIDE_CYCLES - cassette->position;
    }
    return is_driven(cassette, CASSETTE_REVERSE) ? cassette->position : 0;
}

static void restart_reader(Cassette *cassette) {
    cassette->caught_up = cassette->scheduler->now;
    if (cassette->medium != NULL) {
        cassette->reader = tape_reader_at(cassette->medium, cassette->side, head_sample(cassette),
                                          !is_driven(cassette, CASSETTE_REVERSE));
    }
}

static void read_up_to_head(Cassette *cassette, bool forward) {
    const uint32_t goal = head_sample(cassette);
    while (tape_reader_next_clock(&cassette->reader, cassette->medium, cassette->side, goal)) {
        const bool data =
            forward ? !cassette->reader.high : (cassette->read_lines & CASSETTE_READ_DATA) == 0;
        cassette->read_lines = (uint8_t)((~cassette->read_lines & CASSETTE_READ_CLOCK) |
                                         (data ? CASSETTE_READ_DATA : 0));
    }
    if (forward && cassette->reader.hold == 0) {
        cassette->read_lines = (uint8_t)((cassette->read_lines & CASSETTE_READ_CLOCK) |
                                         (cassette->reader.high ? 0 : CASSETTE_READ_DATA));
    }
}

// Without memory the signal drops out, as on a bad tape.
static void write_up_to_head(Cassette *cassette, bool forward) {
    const uint32_t from = cassette->reader.sample;
    const uint32_t to = head_sample(cassette);
    const bool high = (cassette->control & CASSETTE_WRITE_DATA) != 0;
    (void)tape_record(cassette->medium, cassette->side, forward ? from : to, forward ? to : from,
                      high);
    cassette->reader = (TapeReader){.sample = to, .high = high};
}

void cassette_catch_up(Cassette *cassette) {
    const uint64_t elapsed = cassette->scheduler->now - cassette->caught_up;
    const uint32_t ahead = cycles_ahead(cassette);
    if (ahead == 0) {
        return; // and changes nothing, so that a loop which polls a resting tape can be skipped
    }
    cassette->caught_up = cassette->scheduler->now;
    const bool forward = is_driven(cassette, CASSETTE_FORWARD);
    const uint32_t moved = elapsed < ahead ? (uint32_t)elapsed : ahead;
    cassette->position = forward ? cassette->position + moved : cassette->position - moved;
    if ((cassette->control & CASSETTE_WRITE) != 0 && !medium_write_protected(cassette->medium)) {
        write_up_to_head(cassette, forward);
    } else {
        read_up_to_head(cassette, forward);
    }
}

void cassette_init(Cassette *cassette, const Scheduler *scheduler) {
    *cassette = (Cassette){.scheduler = scheduler};
}

void cassette_insert(Cassette *cassette, Medium *medium, TapeSide side) {
    cassette_catch_up(cassette);
    cassette->medium = medium;
    cassette->side = (uint8_t)side;
    cassette->position = 0;
    restart_reader(cassette);
}

void cassette_control(Cassette *cassette, uint8_t lines) {
    cassette_catch_up(cassette);
    const bool restarts = ((cassette->control ^ lines) & (MOTOR | CASSETTE_WRITE)) != 0;
    cassette->control = lines & (MOTOR | CASSETTE_WRITE | CASSETTE_WRITE_DATA);
    if (restarts) {
        restart_reader(cassette);
    }
}

uint8_t cassette_status(Cassette *cassette) {
    cassette_catch_up(cassette);
    if (cassette->medium == NULL) {
        return cassette->read_lines | CASSETTE_PROTECTED | CASSETTE_ABSENT | CASSETTE_NOT_AT_END;
    }
    const bool driven =
        is_driven(cassette, CASSETTE_FORWARD) || is_driven(cassette, CASSETTE_REVERSE);
    return (uint8_t)(cassette->read_lines |
                     (medium_write_protected(cassette->medium) ? CASSETTE_PROTECTED : 0) |
                     (driven && cycles_ahead(cassette) == 0 ? 0 : CASSETTE_NOT_AT_END));
}

bool cassette_is_moving(const Cassette *cassette) {
    return cycles_ahead(cassette) > 0;
}

void cassette_snapshot(Cassette *cassette, Stream *stream) {
    stream_begin(stream, "DECK");
    stream_u64(stream, &cassette->caught_up);
    stream_u32(stream, &cassette->position);
    STREAM_U8S(stream, &cassette->control, &cassette->read_lines);
    stream_u32(stream, &cassette->reader.sample);
    stream_u8(stream, &cassette->reader.hold);
    stream_bool(stream, &cassette->reader.high);
    stream_require(stream, cassette->position <= SIDE_CYCLES);
    stream_require(stream, cassette->reader.sample <= TAPE_SIDE_SAMPLES);
    stream_end(stream);
}
