// For the tests of serial lines.
#pragma once

#include "tests/support/caller.h"

#define FAST "--speed", "max", "--copower", "0"
#define COMMAND "\\x14" // TERM's key, for `ctl type`

enum { ANSWER_MS = 60000 };

// A port of the test's own, which refuses calls until it listens.
typedef struct {
    int socket;
    int port;
} Service;

Service service_reserve(void);

// Listens, and waits for the next call.
Caller *service_answer(Service service);

void hear(Caller *caller, const char *text);

// The path of a file with every value, and with what a modem or telnet could mistake.
const char *sample_file(void);
