#include "server/viewdata_line.h"

#include "server/clock.h"
#include "server/host/viewdata_painter.h"

#include <string.h>

enum {
    BITS_PER_BYTE = 10,
    PARITY_BIT = 0x80,
    // We run this far ahead of the line, so a menu is there at once on a terminal that is faster.
    LEAD_BYTES = 512,
};

static const uint64_t LEAST_LEAD_NS = SECOND_NS / 4; // the sender may sleep for a part of this

static uint64_t time_ns(const Config *config, size_t size) {
    return size * BITS_PER_BYTE * SECOND_NS / config->viewdata_baud;
}

bool viewdata_line_has_room(const ViewdataLine *line, const Config *config) {
    const uint64_t lead_ns = time_ns(config, LEAD_BYTES);
    return line->idle_at_ns < uv_hrtime() + later_ns(lead_ns, LEAST_LEAD_NS);
}

void viewdata_line_encode(ViewdataLine *line, const Config *config, const Buffer *bytes,
                          Buffer *wire) {
    line->idle_at_ns = later_ns(line->idle_at_ns, uv_hrtime()) + time_ns(config, bytes->size);
    for (size_t i = 0; i < bytes->size; i++) {
        const bool odd = config->viewdata_parity && __builtin_parity(bytes->bytes[i]);
        buffer_append_byte(wire, bytes->bytes[i] | (odd ? PARITY_BIT : 0));
    }
}

void viewdata_line_refuse(const Refusal *refusal, Buffer *wire) {
    Buffer line = {0};
    refusal_as_line(refusal, &line);
    if (line.size > 0) {
        line.bytes[strcspn(buffer_text(&line), "\r")] = '\0';
    }
    Buffer page = {0};
    viewdata_painter_notice(buffer_text(&line), &page);
    viewdata_line_encode(&(ViewdataLine){0}, refusal->config, &page, wire);
    buffer_free(&line);
    buffer_free(&page);
}
