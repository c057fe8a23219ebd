#include "tests/support/caller.h"

#include "protocol/utf8.h"
#include "tests/support/patience.h"
#include "tests/support/test.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum { COLUMNS = 80, ROWS = 24, POLL_MS = 50, RECEIVE_BUFFER_BYTES = 32768 };

static void append_row(Buffer *text, const VTermScreenCell *cells, int columns) {
    while (columns > 0 && cells[columns - 1].chars[0] <= ' ') {
        columns--;
    }
    for (int column = 0; column < columns; column++) {
        buffer_append_utf8(text, cells[column].chars[0] != 0 ? cells[column].chars[0] : ' ');
    }
    buffer_append_byte(text, '\n');
}

static int keep_line(int columns, const VTermScreenCell *cells, void *context) {
    Caller *caller = context;
    append_row(&caller->scrollback, cells, columns);
    return 1;
}

static void open_terminal(Caller *caller) {
    static const VTermScreenCallbacks callbacks = {.sb_pushline = keep_line};
    caller->terminal = vterm_new(ROWS, COLUMNS);
    vterm_set_utf8(caller->terminal, 1);
    VTermScreen *screen = vterm_obtain_screen(caller->terminal);
    vterm_screen_set_callbacks(screen, &callbacks, caller);
    vterm_screen_reset(screen, 1);
}

static bool speaks_telnet(const Caller *caller) {
    return caller->kind == CALLER_TELNET || caller->kind == CALLER_NATIVE;
}

// The server may have hung up already, which the next read shows.
static void answer(Caller *caller, Buffer *wire) {
    if (speaks_telnet(caller) && wire->size > 0) {
        send(caller->socket, wire->bytes, wire->size, MSG_NOSIGNAL);
    }
    buffer_free(wire);
}

Caller *caller_dial(int port, CallerKind kind) {
    return caller_dial_from(NULL, port, kind);
}

Caller *caller_dial_from(const char *source, int port, CallerKind kind) {
    Caller *caller = calloc(1, sizeof *caller);
    require(caller != NULL);
    caller->kind = kind;
    caller->socket = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    // A fixed size, so that a caller that stops reading soon falls behind.
    setsockopt(caller->socket, SOL_SOCKET, SO_RCVBUF, &(int){RECEIVE_BUFFER_BYTES}, sizeof(int));
    setsockopt(caller->socket, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    if (source != NULL) {
        const struct sockaddr_in own = {.sin_family = AF_INET,
                                        .sin_addr.s_addr = inet_addr(source)};
        require(bind(caller->socket, (const struct sockaddr *)&own, sizeof own) == 0);
    }
    const struct sockaddr_in address = {.sin_family = AF_INET,
                                        .sin_port = htons((uint16_t)port),
                                        .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    assert_return_code(connect(caller->socket, (const struct sockaddr *)&address, sizeof address),
                       errno);
    Buffer wire = {0};
    caller->telnet = kind != CALLER_BYTES ? telnet_open(TELNET_CLIENT, &wire) : NULL;
    answer(caller, &wire);
    if (kind == CALLER_TELNET || kind == CALLER_RAW) {
        open_terminal(caller);
    }
    return caller;
}

void caller_hang_up(Caller *caller) {
    close(caller->socket);
    telnet_close(caller->telnet);
    if (caller->terminal != NULL) {
        vterm_free(caller->terminal);
    }
    buffer_free(&caller->received);
    buffer_free(&caller->scrollback);
    buffer_free(&caller->screen);
    free(caller);
}

// libvterm mistakes a character that is split between two writes, so it gets whole ones.
static size_t whole_characters(const Buffer *text) {
    size_t start = text->size;
    while (start > 0 && (text->bytes[start - 1] & 0xC0) == 0x80) {
        start--;
    }
    const bool split =
        start > 0 &&
        utf8_decode(text->bytes + start - 1, text->size - start + 1).status == UTF8_INCOMPLETE;
    return split ? start - 1 : text->size;
}

void caller_read(Caller *caller, int timeout_ms) {
    if (poll(&(struct pollfd){.fd = caller->socket, .events = POLLIN}, 1, timeout_ms) <= 0) {
        return;
    }
    uint8_t bytes[16384];
    const ssize_t size = read(caller->socket, bytes, sizeof bytes);
    if (size <= 0) {
        caller->closed = true;
        return;
    }
    const size_t shown = whole_characters(&caller->received);
    if (caller->telnet != NULL) {
        Buffer wire = {0};
        telnet_decode(caller->telnet, bytes, (size_t)size, &caller->received, &wire);
        answer(caller, &wire);
    } else {
        buffer_append(&caller->received, bytes, (size_t)size);
    }
    if (caller->terminal != NULL) {
        vterm_input_write(caller->terminal, buffer_text(&caller->received) + shown,
                          whole_characters(&caller->received) - shown);
    }
}

void caller_send(Caller *caller, const void *bytes, size_t size) {
    Buffer wire = {0};
    if (speaks_telnet(caller)) {
        telnet_encode(caller->telnet, bytes, size, &wire);
    } else {
        buffer_append(&wire, bytes, size);
    }
    const Patience patience = patience_begin();
    while (wire.size > 0 && !caller->closed) {
        require(patience_left(patience));
        const ssize_t sent =
            send(caller->socket, wire.bytes, wire.size, MSG_NOSIGNAL | MSG_DONTWAIT);
        if (sent > 0) {
            buffer_consume(&wire, (size_t)sent);
        } else {
            caller_read(caller, POLL_MS);
        }
    }
    buffer_free(&wire);
}

void caller_type(Caller *caller, const char *text) {
    caller_send(caller, text, strlen(text));
}

const char *caller_screen(Caller *caller) {
    buffer_consume(&caller->screen, caller->screen.size);
    for (int row = 0; row < ROWS; row++) {
        VTermScreenCell cells[COLUMNS];
        for (int column = 0; column < COLUMNS; column++) {
            vterm_screen_get_cell(vterm_obtain_screen(caller->terminal), (VTermPos){row, column},
                                  &cells[column]);
        }
        append_row(&caller->screen, cells, COLUMNS);
    }
    return buffer_text(&caller->screen);
}

static bool read_more(Caller *caller, Patience patience) {
    caller_read(caller, POLL_MS);
    return !caller->closed && patience_left(patience);
}

const char *caller_wait(Caller *caller, const char *text) {
    const Patience patience = patience_begin();
    while (strstr(caller_screen(caller), text) == NULL && read_more(caller, patience)) {
    }
    assert_contains(caller_screen(caller), text);
    return buffer_text(&caller->screen);
}

void caller_wait_received(Caller *caller, const void *bytes, size_t size) {
    const Patience patience = patience_begin();
    while (memmem(buffer_text(&caller->received), caller->received.size, bytes, size) == NULL) {
        require(read_more(caller, patience));
    }
}

void caller_wait_closed(Caller *caller) {
    const Patience patience = patience_begin();
    while (read_more(caller, patience)) {
    }
    assert_true(caller->closed);
}

const char *caller_hang_up_at(Caller *caller, const char *text) {
    const char *screen = text_of("%s", caller_wait(caller, text));
    caller_hang_up(caller);
    return screen;
}

const char *http_exchange(int port, const char *request) {
    Caller *caller = caller_dial(port, CALLER_BYTES);
    caller_type(caller, request);
    caller_wait_closed(caller);
    const char *response = text_of("%s", buffer_text(&caller->received));
    caller_hang_up(caller);
    return response;
}
