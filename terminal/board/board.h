// The P2000C's terminal board: a computer of its own that holds the screen and the keyboard and
// talks to the mainboard over a serial line. Its firmware is modelled from the service manual, not
// run: a code takes no time, and user programs find no routines in ROM. See docs/terminal.md.
//
// The board has no clock. Its owner paces the line in both directions, and calls board_advance
// for as long as board_busy_us asks for time.
#pragma once

#include "protocol/stream.h"
#include "terminal/board/state.h"
#include "terminal/key.h"
#include "terminal/picture.h"
#include "terminal/screen.h"

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    PROGRAM_RUNNING,
    PROGRAM_RETURNED,  // to the firmware
    PROGRAM_RESTARTED, // it jumped to address 0
    PROGRAM_STUCK,     // it can never go on
} BoardProgramState;

// The Z80 that runs user programs. With a zeroed one, ESC x does nothing.
typedef struct {
    void *context;
    // Prepares a CALL to `entry`, on memory of BOARD_MEMORY_SIZE bytes that the board owns.
    void (*call)(void *context, uint8_t *memory, uint16_t entry);
    BoardProgramState (*run)(void *context, uint32_t us);
} BoardCpu;

typedef struct Board {
    BoardActivity activity;
    uint32_t reset_left_us;
    uint32_t revision;
    uint32_t bells;
    ByteQueue input;
    ByteQueue output;
    BoardParser parser;
    BoardReply reply;
    BoardText text;
    BoardGraphics graphics;
    BoardKeyboard keyboard;
    BoardLoader loader;
    uint8_t screen_table[BOARD_SCREEN_TABLE_SIZE]; // from a received code to a glyph

    uint8_t *memory; // the address space; only the pages that were used are resident
    BoardCpu cpu;
    ScreenObserver observer; // the owner may set this at any time
} Board;

// Leaves a plain terminal, ready for use with no handshake. False when there is no memory.
bool board_init(Board *board, BoardCpu cpu);

// Harmless on a zeroed board.
void board_destroy(Board *board);

// Power-on and the reset button. The board sends two bytes, and swallows the echo of each.
void board_power_on(Board *board);

// The RTS line. A byte that is sent in spite of it is lost only if the queue is full.
bool board_ready_to_receive(const Board *board);
void board_receive(Board *board, uint8_t byte);

// Whether the next byte starts something new, and is not part of a sequence or of its data.
bool board_between_sequences(const Board *board);

// Keys and replies on their way to the mainboard. Taking a byte can let waiting input through, so
// like board_receive it may change the screen, RTS and board_busy_us.
bool board_has_output(const Board *board);
uint8_t board_take_output(Board *board);

// A key is lost unless the board is listening, as on the real keyboard. It listens while the
// keyboard is unlocked and it is not busy with a handshake, a reset, a reply or a user program.
bool board_listens_to_keys(const Board *board);
void board_press_key(Board *board, Key key);

// How long until the board should next be advanced, or 0 if time means nothing to it now.
uint32_t board_busy_us(const Board *board);
void board_advance(Board *board, uint32_t us);

// Changes whenever the screen may have.
uint32_t board_revision(const Board *board);
void board_read_screen(const Board *board, Screen *screen);

// In the dark phase, the cursor and blinking text do not show.
void board_draw_picture(const Board *board, bool flash_is_dark, Picture *picture);

// All but the processor, which its owner saves while the activity is BOARD_RUNNING_PROGRAM.
void board_snapshot(Board *board, Stream *stream);
