// The server's log: one line an event on standard error, safe to call from any thread. A thread of
// its own does the writing, so nobody waits for a reader or a disk that has stopped: once the queue
// is full it drops lines, and says later how many.
#pragma once

// Control characters in the result are replaced, so a caller's text stays text.
__attribute__((format(printf, 1, 2))) void log_event(const char *format, ...);

// Before the process ends. Waits until all is written, or nothing has been for a second.
void log_flush(void);
