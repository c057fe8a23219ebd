// One call: its clock, its limits and its end.
#pragma once

#include "windows.h"

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>

extern BbsStatus status; // a fraction of a second old at most
extern BbsSetup setup;   // as it was when the call began
extern jmp_buf call_exit;
extern const char *call_farewell;

// Reads the status. The host restarts a node that stops doing so.
void call_look_at_clock(void);

void call_begin(void);

// The caller may stay so many seconds from now on.
void call_allow(uint32_t seconds);
uint16_t call_minutes_left(void);
extern bool call_time_is_up;

// What the server has told its callers during this call and since the last look, or NULL.
const char *call_take_notice(void);

// Goes back to call_exit, from anywhere. The farewell may be NULL.
_Noreturn void call_end(const char *farewell);

// For "who is on". A NULL name stays as it was.
void call_report(const char *name, const char *doing);

// Has the controller answer a request, and wipes the password.
extern BbsRequest request;
extern BbsAnswer answer;
bool call_ask(uint8_t kind);
