#include "machine/line.h"

#include "protocol/line_spec.h"

// A signal that was always on before snapshots had it, so that zero must mean on.
static void inverted_snapshot(bool *signal, Stream *stream) {
    bool off = !*signal;
    stream_bool(stream, &off);
    *signal = !off;
}

static void baud_snapshot(uint16_t *baud, Stream *stream) {
    stream_u16(stream, baud);
    stream_require(stream,
                   *baud == 0 || (*baud >= LINE_SLOWEST_BAUD && *baud <= LINE_FASTEST_BAUD));
}

void line_snapshot(Line *line, Scheduler *scheduler, Stream *stream) {
    stream_begin(stream, "LINE");
    stream_bool(stream, &line->connected);
    stream_queue(stream, &line->from_guest);
    stream_queue(stream, &line->to_guest);
    scheduler_event_snapshot(scheduler, &line->arrival, stream);
    stream_require(stream, !line->arrival.pending || byte_queue_size(&line->to_guest) > 0);
    inverted_snapshot(&line->inputs.carrier, stream);
    inverted_snapshot(&line->inputs.data_set_ready, stream);
    inverted_snapshot(&line->inputs.clear_to_send, stream);
    STREAM_BOOLS(stream, &line->inputs.ring, &line->inputs.obeys_rts, &line->dtr, &line->rts,
                 &line->dtr_fell);
    baud_snapshot(&line->inputs.baud_to_guest, stream);
    baud_snapshot(&line->inputs.baud_from_guest, stream);
    stream_memory(stream, line->memory, sizeof line->memory);
    stream_end(stream);
}
