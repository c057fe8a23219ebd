// One person's visit, over any transport: the bytes that their terminal sends go in, and the bytes
// to show come out. visit.h has where their keys take them.
//
// Calls are for the loop's thread. After each call, and at on_progress, the transport takes the
// output if it has room for it, reads only while the session wants input, and destroys the session
// once it has ended and its last output is taken.
#pragma once

#include "server/session/visit.h"

typedef struct Session Session;

// NULL when out of memory. If its machine cannot start, the session says why and has ended.
Session *session_create(const VisitSetup *setup);

// Leaves its machine, and stops a throwaway one. The loop frees it.
void session_destroy(Session *session);

// Takes it all, so give it a few KB at a time.
void session_input(Session *session, const uint8_t *bytes, size_t size);
bool session_wants_input(Session *session);

// Whether some keys have yet to reach the machine.
bool session_typing(Session *session);

// What the transport knows of an ANSI terminal. A caller's own choice in the menu wins.
void session_resize(Session *session, uint16_t columns, uint16_t rows);
void session_suggest_charset(Session *session, AnsiCharset charset);

// The caller frees it. If it has `failed`, memory ran out and the session cannot go on.
Buffer session_take_output(Session *session);

// Shows a message from the server until it is dismissed; during a file transfer, after that.
// on_progress follows.
void session_tell(Session *session, const char *text);

// Restores the terminal, and adds a last line unless that is NULL.
void session_end(Session *session, const char *farewell);
bool session_ended(const Session *session);
