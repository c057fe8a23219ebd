// One emulated computer of any model. It holds no socket, file or wall clock: the same inputs at
// the same cycles give the same state, however the runs are sliced. One thread uses it at a time.
#pragma once

#include "machine/beeper.h"
#include "machine/blueprint.h"
#include "machine/media/medium.h"
#include "machine/media/tape/tape.h"
#include "machine/options.h"
#include "protocol/error.h"
#include "terminal/key.h"
#include "terminal/picture.h"
#include "terminal/screen.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Machine Machine;
typedef struct Board Board;

// A machine just switched on, with its own copy-on-write view of the blueprint's media.
Machine *machine_create(const Blueprint *blueprint, Error *error);
void machine_destroy(Machine *machine);

// The machine frees it in the end: for one that was made for it alone. Takes NULL too.
void machine_keep_blueprint(Machine *machine, Blueprint *blueprint);

// The reset button: memory and media keep their contents, and waiting keys are dropped.
void machine_reset(Machine *machine);

// Advances emulated time. What the last instruction runs over comes off the next call.
void machine_run(Machine *machine, uint64_t cycles);
uint64_t machine_cycles(const Machine *machine);
uint32_t machine_clock_hz(const Machine *machine);

// Queues a key, which goes in when the guest is ready for it. Returns false when the queue is
// full: run the machine and offer the key again. A key that the model lacks is taken and ignored.
bool machine_type(Machine *machine, Key key);
bool machine_keys_waiting(const Machine *machine);

// The revision changes whenever the screen may have, so an unchanged one need not be read.
uint32_t machine_screen_revision(Machine *machine);
void machine_read_screen(const Machine *machine, Screen *screen);
void machine_draw_picture(const Machine *machine, Picture *picture);

// The picture while the cursor and flashing text are lit, or dark, whatever the time.
void machine_draw_flash(const Machine *machine, bool dark, Picture *picture);

// The observer is called from inside machine_run and machine_screen_revision. A zeroed one ends
// the watch.
void machine_observe_screen(Machine *machine, ScreenObserver observer);

// Borrows a place for the beeper's edges, until the next call. NULL ends the listening.
void machine_listen(Machine *machine, BeeperEdges *edges);

// Bit 1 << slot is set for each drive that has been at work since the last call.
unsigned machine_take_drive_lights(Machine *machine);

// The terminal board, or NULL for a model that has none.
const Board *machine_board(const Machine *machine);

// NULL when the slot is empty.
Medium *machine_medium(Machine *machine, MediaSlot slot);

// Swaps *medium, which may be NULL, with what the slot holds; the caller owns what comes out.
bool machine_swap_medium(Machine *machine, MediaSlot slot, Medium **medium, Error *error);

// A tape goes in with side A up, and either side starts rewound.
bool machine_turn_tape(Machine *machine, Error *error);
TapeSide machine_tape_side(const Machine *machine);

bool machine_tape_is_moving(const Machine *machine);

// With fast media timing, true while a tape is moving: the host should run the machine flat out.
bool machine_wants_haste(const Machine *machine);

bool machine_set_plug(Machine *machine, TestPlug plug, Error *error);

// The lines that leave the case. What a guest sends down an unconnected line is discarded; a
// connected one holds the guest back until the host has read it.
typedef enum { LINE_SERIAL, LINE_PRINTER, LINE_COUNT } MachineLine;
void machine_connect_line(Machine *machine, MachineLine line, bool connected);

// Both return how many bytes moved.
size_t machine_read_line(Machine *machine, MachineLine line, uint8_t *bytes, size_t capacity);
size_t machine_write_line(Machine *machine, MachineLine line, const uint8_t *bytes, size_t size);
