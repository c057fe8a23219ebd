// The painter for viewdata terminals. At 1200 baud a page takes seconds, so it queues nothing: it
// keeps the latest screen, and renders a little of that whenever the loop has room.
#pragma once

#include "server/host/painter.h"

extern const Painter viewdata_painter;

// Clears a terminal in any state, and shows this text on it.
void viewdata_painter_notice(const char *text, Buffer *output);
