#include "machine/p2000tm/video.h"

#include "machine/p2000tm/clock.h"
#include "protocol/bounds.h"
#include "terminal/teletext/model_m.h"

#include <string.h>

// Field Support Manual, 3.2: of the M's rows 0 to 25, 1 to 24 are displayed. Each of those fetches
// the next in the last of its 12 scan lines, from character time 4 of 96. An access then waits for
// the end of that line.
enum {
    M_ROW_CYCLES = 12 * SCAN_LINE_CYCLES,
    M_FETCH_START = 11 * SCAN_LINE_CYCLES + SCAN_LINE_CYCLES * 4 / 96,
};

// The M has a timer of its own, whose rate is not documented. That it is the same is a guess.
enum { FLASH_FIELDS = 64, FLASH_LIT_FIELDS = 48 };

// LDIR scrolls 40 columns in 20,000 cycles, and a plain loop takes 80 columns in 100,000.
enum { LOOK_CYCLES = 5000, LONGEST_SCROLL_CYCLES = 3 * T_FIELD_CYCLES };

static void look_again(void *context) {
    video_look(context);
}

void video_init(Video *video, uint8_t *ram, Scheduler *clock, const MachineOptions *options) {
    video->ram = ram;
    video->clock = clock;
    video->options = options;
    event_init(&video->look, look_again, video);
    video->look.for_viewers = true;
    memset(ram + VIDEO_RAM_SIZE, VIDEO_MISSING_ATTRIBUTE_BITS, VIDEO_RAM_SIZE);
}

uint32_t video_wait_states(const Video *video) {
    const uint32_t in_row = (uint32_t)(video->clock->now % M_FIELD_CYCLES % M_ROW_CYCLES);
    return video_cycles_without_waits(video) == 0 ? M_ROW_CYCLES - in_row : 0;
}

uint32_t video_cycles_without_waits(const Video *video) {
    if (video->registers.processor_first) {
        return UINT32_MAX;
    }
    const uint32_t in_field = (uint32_t)(video->clock->now % M_FIELD_CYCLES);
    const uint32_t row = in_field / M_ROW_CYCLES;
    if (row == 0 || row > TELETEXT_ROWS) {
        return (row == 0 ? 0 : M_FIELD_CYCLES) + M_ROW_CYCLES + M_FETCH_START - in_field;
    }
    const uint32_t in_row = in_field % M_ROW_CYCLES;
    return in_row < M_FETCH_START ? M_FETCH_START - in_row : 0;
}

void video_look(Video *video) {
    const uint64_t now = video->clock->now;
    ScrollFollower *follower = &video->follower;
    ScrollLook look = {.ram = video->ram, .columns = VIDEO_ROW_BYTES};
    if (video->options->model == MODEL_T && !video->registers.eighty_columns) {
        look.first_column = smaller(video->registers.scroll, VIDEO_ROW_BYTES - TELETEXT_COLUMNS);
        look.columns = TELETEXT_COLUMNS;
    }
    look.overdue = follower->holding && now - video->last_whole_cycle > LONGEST_SCROLL_CYCLES;
    const uint32_t revision = follower->revision;
    scroll_follower_look(follower, &look, &video->observer);

    const bool changed = follower->revision != revision;
    if (changed || !follower->holding) {
        video->last_whole_cycle = now;
    }
    if (changed || follower->holding) {
        video->last_change_cycle = now;
    }
    if (now - video->last_change_cycle < T_FIELD_CYCLES / 2) {
        scheduler_after(video->clock, &video->look, LOOK_CYCLES);
    }
}

uint32_t video_revision(Video *video) {
    video_look(video);
    if (memcmp(&video->registers, &video->registers_seen, sizeof video->registers) != 0) {
        video->registers_seen = video->registers;
        video->register_changes++;
    }
    return video->follower.revision + video->register_changes;
}

static TeletextPage teletext_page(const Video *video, const uint8_t *ram) {
    return (TeletextPage){.ram = ram,
                          .scroll = video->registers.scroll,
                          .eighty_columns = video->registers.eighty_columns,
                          .national = video->options->national};
}

static ModelMPage model_m_page(const Video *video, const uint8_t *ram) {
    return (ModelMPage){.characters = ram,
                        .attributes = ram + VIDEO_RAM_SIZE,
                        .national = video->options->national};
}

void video_read_screen(const Video *video, Screen *screen) {
    const uint8_t *ram = video->follower.holding ? video->follower.whole : video->ram;
    if (video->options->model == MODEL_M) {
        const ModelMPage page = model_m_page(video, ram);
        model_m_read_screen(&page, screen);
    } else {
        const TeletextPage page = teletext_page(video, ram);
        saa5050_read_screen(&page, screen);
    }
}

bool video_flash_is_dark(uint64_t field) {
    return field % FLASH_FIELDS >= FLASH_LIT_FIELDS;
}

void video_draw_picture(const Video *video, bool flash_is_dark, Picture *picture) {
    if (video->options->model == MODEL_M) {
        const ModelMPage page = model_m_page(video, video->ram);
        model_m_draw_picture(&page, flash_is_dark, picture);
    } else {
        const TeletextPage page = teletext_page(video, video->ram);
        saa5050_draw_picture(&page, flash_is_dark, picture);
    }
}

void video_snapshot(Video *video, Stream *stream) {
    VideoRegisters *registers = &video->registers;
    stream_begin(stream, "VIDE");
    stream_u8(stream, &registers->scroll);
    STREAM_BOOLS(stream, &registers->eighty_columns, &registers->processor_first);
    stream_end(stream);
    if (stream_loaded(stream)) {
        memcpy(video->follower.whole, video->ram, sizeof video->follower.whole);
        // Unlike whatever revision a viewer saw last, of this machine or of the one it replaces.
        video->follower.revision = (uint32_t)video->clock->now;
    }
}
