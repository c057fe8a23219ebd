#include "server/session/session.h"

#include "protocol/array.h"
#include "server/session/bbs_call.h"
#include "server/session/class/attendance.h"
#include "terminal/ansi/key_decoder.h"
#include "terminal/viewdata/keys.h"

#include <stdlib.h>

struct Session {
    Visit visit;
    uv_timer_t transfer_timer;
    Buffer held_message; // until the transfer is over, which a page would end
    KeyDecoder decoder;
    ViewdataKeys viewdata_decoder; // only one of the two is fed
    uv_timer_t decoder_timer;
    bool decoder_starved; // the rest of its sequence may be in input that was held back
    int open_timers;
};

static void report_progress(const Session *session) {
    session->visit.setup.on_progress(session->visit.setup.context);
}

void session_end(Session *session, const char *farewell) {
    visit_end(&session->visit, farewell);
}

_Static_assert((int)VIEWDATA_MAX_KEYS <= KEY_DECODER_MAX_KEYS, "one array serves both decoders");

static bool is_viewdata(const Session *session) {
    return session->visit.setup.terminal == VIEWER_VIEWDATA;
}

static bool decoder_waiting(const Session *session) {
    return key_decoder_waiting(&session->decoder) ||
           viewdata_keys_waiting(&session->viewdata_decoder);
}

static void decode(Session *session, uint8_t byte) {
    Visit *visit = &session->visit;
    Key keys[KEY_DECODER_MAX_KEYS] = {KEY_RAW + byte};
    size_t count = 1;
    if (is_viewdata(session)) {
        count = viewdata_keys_feed(&session->viewdata_decoder, byte, keys);
    } else if (visit->setup.terminal != VIEWER_NATIVE) {
        count = key_decoder_feed(&session->decoder, byte, keys);
    }
    if (count > 0 && viewdata_key_steers(keys[0])) {
        viewer_steer(visit->viewer, keys[0]);
    } else {
        visit_press(visit, keys, count);
    }
}

static void on_decoder_timeout(uv_timer_t *timer) {
    Session *session = timer->data;
    const bool was_starved = session->decoder_starved;
    session->decoder_starved = !session_wants_input(session);
    if (was_starved || session->decoder_starved) {
        return;
    }
    uv_timer_stop(timer);
    Key keys[KEY_DECODER_MAX_KEYS];
    visit_press(&session->visit, keys,
                is_viewdata(session) ? viewdata_keys_flush(&session->viewdata_decoder, keys)
                                     : key_decoder_flush(&session->decoder, keys));
    visit_update(&session->visit);
    report_progress(session);
}

static bool in_transfer(const Session *session) {
    return transfer_active(&session->visit.seat.transfer);
}

static void tell_held_message(Session *session) {
    if (session->held_message.size > 0 && !in_transfer(session)) {
        visit_tell(&session->visit, "%s", buffer_text(&session->held_message));
        buffer_free(&session->held_message);
    }
}

void session_tell(Session *session, const char *text) {
    buffer_free(&session->held_message);
    buffer_append_text(&session->held_message, text);
    tell_held_message(session);
}

static void on_transfer_tick(uv_timer_t *timer) {
    Session *session = timer->data;
    if (!in_transfer(session)) {
        uv_timer_stop(timer);
        tell_held_message(session);
        return;
    }
    transfer_tick(&session->visit.seat.transfer);
    report_progress(session);
}

static void serve_transfer(Session *session) {
    if (!attendance_locks(&session->visit)) {
        seat_serve_transfer(&session->visit.seat);
    }
    if (in_transfer(session) && !uv_is_active((uv_handle_t *)&session->transfer_timer)) {
        uv_timer_start(&session->transfer_timer, on_transfer_tick, GATE_TICK_MS, GATE_TICK_MS);
    }
}

void session_input(Session *session, const uint8_t *bytes, size_t size) {
    if (size == 0) {
        return;
    }
    Visit *visit = &session->visit;
    visit_hear(visit);
    if (bbs_call_take_input(visit, bytes, size)) {
        return;
    }
    const size_t first_key =
        in_transfer(session) ? transfer_input(&visit->seat.transfer, bytes, size) : 0;
    for (size_t i = first_key; i < size; i++) {
        decode(session, bytes[i]);
    }
    visit_update(visit);
    session->decoder_starved = !session_wants_input(session);
    uv_timer_stop(&session->decoder_timer);
    if (decoder_waiting(session)) {
        const uint64_t timeout_ms =
            is_viewdata(session) ? VIEWDATA_KEYS_TIMEOUT_MS : KEY_DECODER_TIMEOUT_MS;
        uv_update_time(session->decoder_timer.loop);
        uv_timer_start(&session->decoder_timer, on_decoder_timeout, timeout_ms, timeout_ms);
    }
}

bool session_wants_input(Session *session) {
    return visit_wants_keys(&session->visit);
}

bool session_typing(Session *session) {
    return visit_busy(&session->visit) || decoder_waiting(session);
}

static void apply_viewer_settings(Visit *visit) {
    if (visit->seat.watching) {
        hosted_wake(visit->seat.hosted);
    }
    visit_update(visit);
}

void session_resize(Session *session, uint16_t columns, uint16_t rows) {
    viewer_resize(session->visit.viewer, columns, rows);
    apply_viewer_settings(&session->visit);
}

void session_suggest_charset(Session *session, AnsiCharset charset) {
    if (!session->visit.charset_chosen) {
        viewer_set_charset(session->visit.viewer, charset);
        apply_viewer_settings(&session->visit);
    }
}

Buffer session_take_output(Session *session) {
    Visit *visit = &session->visit;
    serve_transfer(session);
    bbs_call_serve(visit);
    Buffer output = viewer_take_output(visit->viewer);
    if (!visit->seat.watching) {
        visit_update(visit); // a page may have been waiting for the viewer to catch up
        Buffer page = viewer_take_output(visit->viewer);
        buffer_append(&output, page.bytes, page.size);
        buffer_free(&page);
    }
    return output;
}

bool session_ended(const Session *session) {
    return session->visit.ended;
}

Session *session_create(const VisitSetup *setup) {
    Session *session = calloc(1, sizeof *session);
    if (session == NULL || !visit_init(&session->visit, setup)) {
        free(session);
        return NULL;
    }
    uv_loop_t *loop = pool_loop(setup->services->pool);
    uv_timer_init(loop, &session->decoder_timer);
    session->decoder_timer.data = session;
    uv_timer_init(loop, &session->transfer_timer);
    session->transfer_timer.data = session;
    return session;
}

static void on_timer_closed(uv_handle_t *timer) {
    Session *session = timer->data;
    if (--session->open_timers == 0) {
        free(session);
    }
}

void session_destroy(Session *session) {
    visit_free(&session->visit);
    buffer_free(&session->held_message);
    uv_timer_t *timers[] = {&session->visit.wake_timer, &session->decoder_timer,
                            &session->transfer_timer};
    for (size_t i = 0; i < ARRAY_LENGTH(timers); i++) {
        timers[i]->data = session;
        session->open_timers++;
        uv_close((uv_handle_t *)timers[i], on_timer_closed);
    }
}
