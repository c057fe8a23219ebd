// Shows a Screen on one viewer's ANSI terminal. A libvterm screen holds what that viewer has been
// sent, and each call appends only the difference. Only printable characters are taken from the
// Screen, so a guest can never send the viewer a control sequence.
//
// The machine's screen lies at the top left of the window. A smaller window follows the cursor,
// and a larger one gives graphics more dots. Half and quarter intensity are both shown as faint.
// One thread uses a renderer at a time. After any call, `output->failed` means out of memory.
#pragma once

#include "protocol/buffer.h"
#include "terminal/screen.h"

typedef enum {
    CHARSET_ASCII,   // look-alikes for everything past 7E
    CHARSET_UNICODE, // UTF-8, with sextants for mosaics and braille for graphics
} AnsiCharset;

typedef struct AnsiRenderer AnsiRenderer;

// The likely character set of a terminal type such as "XTERM-256COLOR" or "vt100"; NULL if unknown.
AnsiCharset ansi_charset_for_terminal(const char *type);

// For a window of 80 x 24, in Unicode. NULL when out of memory.
AnsiRenderer *ansi_renderer_create(void);
void ansi_renderer_destroy(AnsiRenderer *renderer);

// Any size is safe; 0 means not known. These three take effect at the next update.
void ansi_renderer_resize(AnsiRenderer *renderer, unsigned columns, unsigned rows);
void ansi_renderer_set_charset(AnsiRenderer *renderer, AnsiCharset charset);
void ansi_renderer_redraw(AnsiRenderer *renderer);

// Brings the viewer up to date. The first update, and the first after ansi_renderer_end, takes the
// terminal over and moves what it showed into its scrollback. Updates may be skipped at will, and
// successive screens may be of any size and from any source.
void ansi_renderer_update(AnsiRenderer *renderer, const Screen *screen, Buffer *output);

// The same for a frame that fits the window, with no cursor. It changes the frame.
struct Frame;
void ansi_renderer_update_frame(AnsiRenderer *renderer, struct Frame *frame, Buffer *output);

// For ScreenObserver: an update, then the scroll, so that the line which leaves the top goes into
// the viewer's scrollback. Skip it while the viewer is behind.
void ansi_renderer_scroll(AnsiRenderer *renderer, const Screen *screen, ScreenScroll scroll,
                          Buffer *output);

// Gives up nearly all its memory until the next call, which then takes longer. Nothing shows.
void ansi_renderer_rest(AnsiRenderer *renderer);

// Hands the terminal back: plain attributes, and a visible cursor on a new line below the text.
void ansi_renderer_end(AnsiRenderer *renderer, Buffer *output);
