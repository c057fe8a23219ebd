#include "server/session/bbs_call.h"

#include "protocol/bounds.h"
#include "protocol/utf8.h"
#include "server/bbs/bbs.h"
#include "terminal/ansi/guarded_vterm.h"

enum { NARROW = 40, WIDE = 80, ROWS = 24, TERMINAL_BYTES = 1 << 20, ANSI_COLOURS = 8, DEL = 0x7F };

typedef struct BbsCall {
    Visit *visit;
    BbsVisitor visitor;
    GuardedVterm *terminal; // NULL if the visitor's own is put through
    bool over;
} BbsCall;

bool bbs_call_is_offered(const Visit *visit) {
    return visit->setup.services->bbs != NULL;
}

static ScreenCell cell_of(const VTermScreenCell *cell) {
    ScreenCell shown = SCREEN_BLANK_CELL;
    if (cell->chars[0] > ' ' && cell->chars[0] < DEL) {
        shown.character = cell->chars[0];
        shown.intensity = cell->attrs.bold ? INTENSITY_BOLD : INTENSITY_NORMAL;
        if (VTERM_COLOR_IS_INDEXED(&cell->fg)) {
            shown.foreground = cell->fg.indexed.idx % ANSI_COLOURS;
        }
    }
    return shown;
}

static void draw(Visit *visit, void *state, Screen *screen) {
    (void)visit;
    const BbsCall *call = state;
    screen_clear(screen, call->visitor.terminal.columns, ROWS);
    // The BBS leaves the last column free. Viewdata needs the first, for the first word's colour.
    const int margin = screen->columns == NARROW ? 1 : 0;
    for (int row = 0; row < ROWS; row++) {
        for (int column = 0; margin + column < screen->columns; column++) {
            const VTermScreenCell cell = guarded_vterm_cell(call->terminal, row, column);
            screen->cells[row][margin + column] = cell_of(&cell);
        }
    }
    const VTermPos cursor = guarded_vterm_cursor(call->terminal);
    screen->cursor_row = (uint8_t)cursor.row;
    screen->cursor_column = (uint8_t)smaller(margin + cursor.col, screen->columns - 1);
    screen->cursor_visible = true;
}

static void send_bytes(BbsCall *call, const void *bytes, size_t size) {
    if (!party_send(&call->visitor.party, bytes, size)) {
        visit_end(call->visit, "Sorry, the server is out of memory.");
    }
}

static void go_back(Visit *visit) {
    visit_pop(visit);
    visit_set_deadline(visit, true);
    viewer_redraw(visit->viewer);
}

static void press(Visit *visit, void *state, Key key) {
    BbsCall *call = state;
    const Key plain = key & KEY_CODE_MASK;
    char bytes[UTF8_MAX_BYTES] = {(char)(plain - KEY_RAW)};
    if ((key & KEY_RELEASE) != 0) {
        return;
    }
    if (page_key(plain) == MENU_KEY || (call->over && page_key(plain) == KEY_ENTER)) {
        go_back(visit);
    } else if (!call->over && plain < KEY_UP) {
        send_bytes(call, bytes, utf8_encode(plain, bytes));
    } else if (!call->over && plain >= KEY_RAW && plain <= KEY_RAW + UINT8_MAX) {
        send_bytes(call, bytes, 1);
    }
}

static void on_closed(void *state) {
    BbsCall *call = state;
    party_leave(&call->visitor.party);
    guarded_vterm_destroy(call->terminal);
    call->visit->bbs_call = NULL;
}

static Buffer fetch(BbsCall *call) {
    Buffer bytes = party_take(&call->visitor.party);
    if (!call->over && party_is_over(&call->visitor.party)) {
        call->over = true;
        buffer_append_text(&bytes, "\r\nNO CARRIER\r\nEnter goes back to the lobby.\r\n");
        visit_set_deadline(call->visit, true);
    }
    return bytes;
}

static void show_on_terminal(BbsCall *call) {
    Buffer bytes = fetch(call);
    for (size_t i = 0; i < bytes.size; i++) {
        bytes.bytes[i] = bytes.bytes[i] == '\0' || bytes.bytes[i] > DEL ? '?' : bytes.bytes[i];
    }
    if (bytes.size > 0 && guarded_vterm_write(call->terminal, buffer_text(&bytes))) {
        visit_redraw(call->visit);
    }
    buffer_free(&bytes);
}

// A visitor's own terminal takes the bytes at its own pace, in bbs_call_serve.
static void on_progress(void *context) {
    BbsCall *call = context;
    if (call->terminal != NULL) {
        show_on_terminal(call);
    }
    call->visit->setup.on_progress(call->visit->setup.context);
}

void bbs_call_open(Visit *visit) {
    static const Page page = {draw, press, .on_closed = on_closed};
    BbsCall *call = visit_push(visit, &page, sizeof *call);
    if (call == NULL) {
        return;
    }
    const bool direct = visit->setup.terminal == VIEWER_ANSI;
    const uint8_t columns = viewer_window(visit->viewer).columns < WIDE ? NARROW : WIDE;
    *call = (BbsCall){
        .visit = visit,
        .visitor = {.party = {.address = visit->setup.peer, .origin = visit->setup.origin},
                    .terminal = {columns, .no_transfers = !direct},
                    .on_progress = on_progress,
                    .context = call},
        .terminal = direct ? NULL : guarded_vterm_create(ROWS, columns, TERMINAL_BYTES)};
    Error error = {ERROR_FAILED, "all lines of the BBS are busy"};
    if ((!direct && call->terminal == NULL && !error_no_memory(&error)) ||
        !bbs_ring(visit->setup.services->bbs, &call->visitor)) {
        visit_pop(visit);
        visit_fail(visit, &error);
        return;
    }
    visit->bbs_call = call;
    visit_set_deadline(visit, false);
    if (direct) {
        viewer_end(visit->viewer);
    }
}

bool bbs_call_has_terminal(const Visit *visit) {
    return visit->bbs_call != NULL && visit->bbs_call->terminal == NULL;
}

bool bbs_call_take_input(Visit *visit, const uint8_t *bytes, size_t size) {
    const bool taken = bbs_call_has_terminal(visit) && !visit->bbs_call->over;
    if (taken) {
        send_bytes(visit->bbs_call, bytes, size);
    }
    return taken;
}

bool bbs_call_has_room(const Visit *visit) {
    const BbsCall *call = visit->bbs_call;
    return call == NULL || call->over || party_has_room(&call->visitor.party);
}

void bbs_call_serve(Visit *visit) {
    if (!bbs_call_has_terminal(visit)) {
        return;
    }
    Buffer bytes = fetch(visit->bbs_call);
    if (visit->notice.size > 0) {
        utf8_make_printable((char *)visit->notice.bytes);
        buffer_printf(&bytes, "\r\n%s\r\n", buffer_text(&visit->notice));
        buffer_free(&visit->notice);
    }
    viewer_send(visit->viewer, &bytes);
}

void bbs_call_read_screen(Visit *visit, Screen *screen) {
    draw(visit, visit->bbs_call, screen);
}
