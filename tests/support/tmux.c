#include "tests/support/tmux.h"

#include "tests/support/patience.h"
#include "tests/support/test.h"
#include "tests/support/tools.h"

#include <string.h>

enum { MAX_WINDOWS = 64 };

static const char *open_sockets[MAX_WINDOWS];
static size_t window_count;

#define TMUX(tmux, ...) RUN("tmux", "-u", "-f", "/dev/null", "-S", (tmux).socket, __VA_ARGS__)

void tmux_stop(Tmux tmux) {
    for (size_t i = 0; i < window_count; i++) {
        if (tmux.socket != NULL && open_sockets[i] == tmux.socket) {
            open_sockets[i] = NULL;
            TMUX(tmux, "kill-server");
        }
    }
}

static void stop_all(void) {
    for (size_t i = 0; i < window_count; i++) {
        tmux_stop((Tmux){open_sockets[i]});
    }
}

Tmux tmux_start(const char *command) {
    require(window_count < MAX_WINDOWS);
    const Tmux tmux = {scratch_path(text_of("tmux%zu", window_count))};
    if (window_count == 0) {
        atexit(stop_all); // runs before the scratch folder is removed
    }
    open_sockets[window_count++] = tmux.socket;
    output_of_success(TMUX(tmux, "start-server", ";", "set", "-g", "status", "off", ";", "set",
                           "-g", "history-limit", "20000", ";", "new-session", "-d", "-x", "80",
                           "-y", "24", "sh", "-c",
                           text_of("export LC_ALL=C.UTF-8; %s\nexec sleep 600", command)));
    return tmux;
}

void tmux_type(Tmux tmux, const char *text) {
    // Through a paste buffer, since tmux reads a ';' that ends an argument as its own.
    const char *file = scratch_text("tmux-keys", text);
    output_of_success(TMUX(tmux, "load-buffer", file, ";", "paste-buffer", "-r", "-d"));
}

void tmux_press(Tmux tmux, const char *key) {
    output_of_success(TMUX(tmux, "send-keys", key));
}

void tmux_resize(Tmux tmux, int columns, int rows) {
    output_of_success(
        TMUX(tmux, "resize-window", "-x", text_of("%d", columns), "-y", text_of("%d", rows)));
}

const char *tmux_screen(Tmux tmux) {
    return output_of_success(TMUX(tmux, "capture-pane", "-p"));
}

const char *tmux_history(Tmux tmux) {
    return output_of_success(TMUX(tmux, "capture-pane", "-p", "-S", "-"));
}

const char *tmux_wait(Tmux tmux, const char *part) {
    const Patience patience = patience_begin();
    const char *screen = tmux_screen(tmux);
    while (strstr(screen, part) == NULL && patience_pause(patience)) {
        screen = tmux_screen(tmux);
    }
    assert_contains(screen, part);
    return screen;
}
