// Telnet and viewdata calls, each joining one connection to one session. For the loop's thread.
#include "protocol/telnet.h"
#include "server/handle.h"
#include "server/log.h"
#include "server/reception.h"
#include "server/session/session.h"
#include "server/viewdata_line.h"

#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

// While we are not reading, a hang-up shows only as the answer to something sent. So we look at
// each check, and send a probe once a round.
enum { CHECK_MS = 100, CHECKS_PER_ROUND = 10 };

typedef struct Call Call;

// Those of one listener.
typedef struct {
    ReceptionSetup setup;
    ViewerKind terminal;
    LIST_HEAD(, Call) all;
} Calls;

struct Call {
    Calls *calls;
    LIST_ENTRY(Call) link;
    Connection *connection;
    Telnet *telnet; // NULL on a viewdata line
    ViewdataLine line;
    bool held_back; // by that line's pace
    Session *session;
    TelnetTerminal terminal; // as the session knows it
    AddressText peer;
    uv_timer_t check_timer;
    unsigned checks;
    bool input_ended;
    bool active_this_round;
};

static void hang_up(Call *call, const char *cause) {
    log_event("%s: %s", call->peer.text, cause);
    LIST_REMOVE(call, link);
    if (call->session != NULL) {
        session_destroy(call->session);
    }
    telnet_close(call->telnet);
    connection_close(call->connection);
    handle_close_and_free(&call->check_timer);
}

static bool is_viewdata(const Call *call) {
    return call->calls->terminal == VIEWER_VIEWDATA;
}

static const Config *config_of(const Call *call) {
    return call->calls->setup.services->config;
}

// Returns whether there was any.
static bool send_output(Call *call) {
    Buffer output = session_take_output(call->session);
    Buffer wire = {.failed = output.failed};
    if (is_viewdata(call)) {
        viewdata_line_encode(&call->line, config_of(call), &output, &wire);
    } else {
        telnet_encode(call->telnet, output.bytes, output.size, &wire);
    }
    const bool any = output.size > 0;
    call->active_this_round |= any;
    buffer_free(&output);
    connection_write(call->connection, &wire);
    return any;
}

// A viewdata viewer gives its output in pieces, each of the screen as it is by then.
static void send_what_fits(Call *call) {
    bool more = true;
    while (more && !connection_busy(call->connection)) {
        call->held_back =
            is_viewdata(call) && !viewdata_line_has_room(&call->line, config_of(call));
        more = !call->held_back && send_output(call) && is_viewdata(call);
    }
}

static void finish(Call *call, const char *farewell) {
    session_end(call->session, farewell);
    send_output(call);
    hang_up(call, "call ended");
}

static void begin_round(Call *call) {
    const bool sending = connection_busy(call->connection) || call->held_back;
    call->active_this_round = sending || session_typing(call->session);
    if (!sending) {
        Buffer wire = {0};
        if (is_viewdata(call)) {
            buffer_append_byte(&wire, '\0'); // which such a terminal ignores
        } else {
            telnet_probe(call->telnet, &wire);
        }
        connection_write(call->connection, &wire);
    }
}

static void pump(void *context);

static void on_check(uv_timer_t *timer) {
    Call *call = timer->data;
    if (connection_broken(call->connection)) {
        hang_up(call, "hung up");
        return;
    }
    if (++call->checks % CHECKS_PER_ROUND == 0) {
        // A script that has sent all its keys gets to see what they do.
        if (call->input_ended && !call->active_this_round) {
            finish(call, NULL);
            return;
        }
        begin_round(call);
    }
    pump(call); // the guest may have made room for keys while the menu was up
}

static void pump(void *context) {
    Call *call = context;
    if (session_ended(call->session)) {
        finish(call, NULL);
        return;
    }
    send_what_fits(call);
    const bool reading = !call->input_ended && session_wants_input(call->session);
    connection_set_reading(call->connection, reading);
    if (reading && !call->held_back) {
        uv_timer_stop(&call->check_timer);
    } else if (!uv_is_active((uv_handle_t *)&call->check_timer)) {
        call->checks = 0;
        uv_timer_start(&call->check_timer, on_check, CHECK_MS, CHECK_MS);
    }
}

static void pass_on_terminal(Call *call) {
    const TelnetTerminal *terminal = telnet_terminal(call->telnet);
    if (strcmp(terminal->type, call->terminal.type) != 0) {
        session_suggest_charset(call->session, ansi_charset_for_terminal(terminal->type));
    }
    if (terminal->columns != call->terminal.columns || terminal->rows != call->terminal.rows) {
        session_resize(call->session, terminal->columns, terminal->rows);
    }
    call->terminal = *terminal;
}

static void on_bytes(void *context, const uint8_t *bytes, size_t size) {
    Call *call = context;
    if (is_viewdata(call)) {
        session_input(call->session, bytes, size);
        pump(call);
        return;
    }
    Buffer typed = {0};
    Buffer wire = {0};
    telnet_decode(call->telnet, bytes, size, &typed, &wire);
    wire.failed |= typed.failed;
    connection_write(call->connection, &wire);
    pass_on_terminal(call);
    session_input(call->session, typed.bytes, typed.size);
    buffer_free(&typed);
    pump(call);
}

static void on_lost(void *context) {
    hang_up(context, "hung up");
}

static void on_input_ended(void *context) {
    Call *call = context;
    call->input_ended = true;
    begin_round(call);
    if (connection_broken(call->connection)) {
        on_lost(call);
    } else {
        pump(call);
    }
}

static void begin(Call *call) {
    Buffer wire = {0};
    call->telnet = is_viewdata(call) ? NULL : telnet_open(TELNET_SERVER, &wire);
    connection_write(call->connection, &wire);
    call->session = session_create(&(VisitSetup){.services = call->calls->setup.services,
                                                 .peer = call->peer,
                                                 .origin = connection_origin(call->connection),
                                                 .terminal = call->calls->terminal,
                                                 .on_progress = pump,
                                                 .context = call});
    if ((call->telnet == NULL && !is_viewdata(call)) || call->session == NULL) {
        hang_up(call, "dropped: out of memory");
    } else {
        pump(call);
    }
}

static void answer(void *context, Connection *caller) {
    static const ConnectionEvents events = {on_bytes, on_input_ended, pump, on_lost};
    Calls *calls = context;
    Call *call = calloc(1, sizeof *call);
    if (call == NULL) {
        log_event("%s: dropped: out of memory", connection_peer(caller).text);
        connection_close(caller);
        return;
    }
    call->connection = caller;
    connection_set_events(caller, &events, call);
    call->peer = connection_peer(caller);
    uv_timer_init(calls->setup.loop, &call->check_timer);
    call->check_timer.data = call;
    call->calls = calls;
    LIST_INSERT_HEAD(&calls->all, call, link);
    begin(call);
}

static void warn_all(void *context, const char *text) {
    const Calls *calls = context;
    const Call *call;
    LIST_FOREACH(call, &calls->all, link) {
        session_tell(call->session, text);
    }
}

static void close_calls(void *context, const char *farewell) {
    Calls *calls = context;
    while (!LIST_EMPTY(&calls->all)) {
        finish(LIST_FIRST(&calls->all), farewell);
    }
    free(calls);
}

static Calls *open_calls(const ReceptionSetup *setup, ViewerKind terminal, Error *error) {
    Calls *calls = malloc(sizeof *calls);
    if (calls == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *calls = (Calls){.setup = *setup, .terminal = terminal};
    return calls;
}

static void *open_telnet(const ReceptionSetup *setup, Error *error) {
    return open_calls(setup, VIEWER_ANSI, error);
}

static void *open_native(const ReceptionSetup *setup, Error *error) {
    return open_calls(setup, VIEWER_NATIVE, error);
}

static void *open_viewdata(const ReceptionSetup *setup, Error *error) {
    return open_calls(setup, VIEWER_VIEWDATA, error);
}

const Reception viewdata_reception = {open_viewdata, answer, viewdata_line_refuse, warn_all,
                                      close_calls};
const Reception telnet_reception = {open_telnet, answer, refusal_as_line, warn_all, close_calls};
const Reception native_reception = {open_native, answer, refusal_as_line, warn_all, close_calls};
