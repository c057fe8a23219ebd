// Text for the caller: wrapped at words, in colour if wanted, and with a pause at each screenful.
// No control code gets through but those that this file makes itself.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define PLAIN "\x10"
#define RED "\x11"
#define GREEN "\x12"
#define YELLOW "\x13"
#define MAGENTA "\x15"
#define CYAN "\x16"
#define WHITE "\x17"

#define NARROW 40
#define WIDE 80

extern bool output_has_colour;
extern uint8_t output_columns;
extern uint8_t output_rows; // 0 for no pauses
extern uint8_t output_column;

// The caller has said no to more. Nothing shows until the next question.
extern bool output_stopped;

void output_begin(uint8_t columns, bool colour);

// As printf, with %s, %c, %u for 16 bits, %l for 32, and %t for a BbsStamp's address. A width
// fills a text on the right and a number on the left.
void say(const char *format, ...);

// One line in red.
void complain(const char *problem);

void say_heading(const char *title);
void say_rule(void);

// Text that may come from anyone. It may be given in pieces, and shows whole after the next say.
void say_untrusted(const char *text, uint16_t most);

// One of the sysop's texts.
void say_text(uint8_t text);

// Passes on any news from the server, such as that it is about to restart. For before a prompt.
void say_notice(void);

// The caller has had time to read what is on the screen.
void output_restart_page(void);
void output_new_line(void);
