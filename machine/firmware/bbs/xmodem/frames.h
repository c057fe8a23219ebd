// XMODEM's frames on the V24 line.
#pragma once

#include "base/header.h"

enum { SOH = 0x01, STX = 0x02, EOT = 0x04, ACK = 0x06, NAK = 0x15, CAN = 0x18, WANT_CRC = 'C' };

// What frame_await gives besides those and SILENCE.
enum { GOOD_FRAME = 0x100, BAD_FRAME };

#define SHORT_FRAME 128
#define LONG_FRAME 1024
#define MOST_TRIES 10

extern uint8_t frame[LONG_FRAME];
extern uint16_t frame_size;
extern uint8_t frame_number;
extern bool frame_has_crc; // or else a checksum

extern const char CANCELLED[], NO_ANSWER[], NOISY_LINE[];

void frame_send(void);

// With a wrong check, so that a receiver asks for the frame again.
void frame_send_spoilt(void);

// Whether it can do no more to a terminal that shows it than move the cursor and ring the bell.
bool frame_is_harmless(void);

// The next thing that means something, with any frame read. Ctrl-C and Esc count as CAN.
int16_t frame_await(uint8_t seconds, bool takes_frames);

// Stops the other side if there is a problem, waits for it to go quiet, and returns the problem.
Problem transfer_end(Problem problem);
