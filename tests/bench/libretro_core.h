// A front end with no display for an emulator that is built as a libretro core.
#pragma once

#include "protocol/buffer.h"

typedef struct LibretroCore LibretroCore;

// `content` is the file to start with, or NULL for none.
LibretroCore *libretro_core_open(const char *library, const char *content);
void libretro_core_close(LibretroCore *core);

// Runs frames for this much emulated time. Pictures and sound are thrown away.
void libretro_core_run(LibretroCore *core, double seconds);

// Its saved state, which holds its video RAM. The caller frees it.
Buffer libretro_core_state(const LibretroCore *core);
