// The way to the other side's XMODEM or YMODEM program. link.c has the frames. They travel by
// gate.c, unless the program brings another carrier, as term/line_link.c is.
#pragma once

#include "lib/file.h"

enum { SOH = 0x01, STX = 0x02, EOT = 0x04, ACK = 0x06, NAK = 0x15, CAN = 0x18, WANT_CRC = 'C' };

// What link_wait gives besides those.
enum { SILENCE = 0x16, GOOD_FRAME = 0x1E, BAD_FRAME = 0x1F };

#define SHORT_BLOCK 128
#define LONG_BLOCK 1024
#define FRAME_HEAD 3
#define MOST_TRIES 10

// The frame that was last received, or is next to be sent.
extern uint8_t block[LONG_BLOCK];
extern uint16_t block_size;
extern uint8_t block_number;

// Whether frames are sent with a CRC, or else with a checksum.
extern bool link_uses_crc;

// The file that is on its way, for messages. It may be NULL.
extern const File *link_file;
// Whether the file of lib/output.h is to be abandoned if the transfer fails.
extern bool link_has_draft;

// Unless the problem is NULL, cancels the transfer and gives up.
void link_check(Problem problem);
_Noreturn void link_give_up(Problem problem);

// For a carrier. The second reads on after a frame's first byte, and says whether it is sound.
void link_put_frame(void);
bool link_get_frame(bool with_crc);

// A carrier supplies the rest. These two keep DE, and the first keeps HL too.
void link_put(uint8_t byte);
uint8_t link_get(void);

void link_open(bool sending);
void link_close(void);
_Noreturn void link_fail(const char *subject, Problem problem);

// Gives up if either side cancels.
uint8_t link_wait(void);

void link_send_code(uint8_t code);
void link_send_frame(void);
