// The registers and timing of the T's and M's video circuits. What they show is in
// terminal/teletext.
//
// Knowingly inexact: a screen is read all at once, not line by line as the beam passes, and the
// flicker of an access during the refresh is not shown.
#pragma once

#include "machine/options.h"
#include "machine/scheduler.h"
#include "terminal/picture.h"
#include "terminal/screen.h"
#include "terminal/teletext/scroll_follower.h"

#include <stdbool.h>
#include <stdint.h>

enum { VIDEO_MISSING_ATTRIBUTE_BITS = 0xF0 }; // on the M; they read as ones

typedef struct {
    uint8_t scroll;
    bool eighty_columns;
    bool processor_first; // DISA: the M's refresh gives way, so there are no wait states
} VideoRegisters;

typedef struct {
    VideoRegisters registers;

    // For viewers only: none of this affects the guest.
    VideoRegisters registers_seen;
    uint32_t register_changes;
    ScrollFollower follower;
    uint64_t last_whole_cycle;  // when the follower last was not holding
    uint64_t last_change_cycle; // when it last found something new
    Event look;
    ScreenObserver observer;

    uint8_t *ram; // characters, then the M's attributes
    Scheduler *clock;
    const MachineOptions *options;
} Video;

void video_init(Video *video, uint8_t *ram, Scheduler *clock, const MachineOptions *options);

// On the M: the wait states of an access to video RAM now, and for how long there will be none.
uint32_t video_wait_states(const Video *video);
uint32_t video_cycles_without_waits(const Video *video);

// Call it once a field. While the screen keeps changing, it looks more often by itself.
void video_look(Video *video);

uint32_t video_revision(Video *video);

// A scroll that is under way shows in the Picture, but not in the Screen.
void video_read_screen(const Video *video, Screen *screen);
void video_draw_picture(const Video *video, bool flash_is_dark, Picture *picture);
bool video_flash_is_dark(uint64_t field);

// Load the RAM first. What is only for viewers starts afresh from it.
void video_snapshot(Video *video, Stream *stream);
