// The parts of a call, one file each.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/header.h"

// login.c. The first returns with a user, or ends the call. The second stores what the call used.
void log_in(void);
void log_out(void);

// settings.c. ask_new_hash leaves the hash in `answer`.
void settings_menu(void);
void apply_settings(void);
bool ask_password(const char *question, char *password);
bool ask_new_hash(uint8_t kind);
void complain_of_answer(void);

// main_menu.c. The second tells a problem or else the success.
void main_menu(void);
void tell_outcome(Problem problem, const char *success);

// reading.c
void boards_menu(void);
void mail_menu(void);
void read_all_new(void);

// writing.c. A reply is to the message that was last found.
void write_post(uint8_t board);
void write_mail(const char *name);
void write_reply(bool in_private);

// file_areas.c
void files_menu(void);

// sysop.c
void sysop_menu(void);
