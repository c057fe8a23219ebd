#include "protocol/web_record.h"

#include "protocol/little_endian.h"

void web_append_u16(Buffer *output, uint16_t number) {
    little_endian_append(output, sizeof number, number);
}

void web_append_u32(Buffer *output, uint32_t number) {
    little_endian_append(output, sizeof number, number);
}

size_t web_record_begin(Buffer *output, WebRecord type) {
    buffer_append_byte(output, (uint8_t)type);
    web_append_u32(output, 0);
    return output->size;
}

void web_record_end(Buffer *output, size_t start) {
    if (!output->failed) {
        little_endian_put(output->bytes + start - sizeof(uint32_t), sizeof(uint32_t),
                          output->size - start);
    }
}

void web_record_append(Buffer *output, WebRecord type, const void *contents, size_t size) {
    const size_t start = web_record_begin(output, type);
    buffer_append(output, contents, size);
    web_record_end(output, start);
}
