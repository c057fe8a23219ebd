// Carries an XMODEM transfer over the V24 port: see transfer/link.h.
#pragma once

#include <setjmp.h>

// Where a transfer that fails goes on, after saying why.
extern jmp_buf line_link_failed;
