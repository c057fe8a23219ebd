#include "protocol/web_record.h"

#include <endian.h>
#include <string.h>

void web_append_u16(Buffer *output, uint16_t number) {
    buffer_append(output, &(uint16_t){htole16(number)}, sizeof number);
}

void web_append_u32(Buffer *output, uint32_t number) {
    buffer_append(output, &(uint32_t){htole32(number)}, sizeof number);
}

size_t web_record_begin(Buffer *output, WebRecord type) {
    buffer_append_byte(output, (uint8_t)type);
    web_append_u32(output, 0);
    return output->size;
}

void web_record_end(Buffer *output, size_t start) {
    if (!output->failed) {
        const uint32_t length = htole32((uint32_t)(output->size - start));
        memcpy(output->bytes + start - sizeof length, &length, sizeof length);
    }
}

void web_record_append(Buffer *output, WebRecord type, const void *contents, size_t size) {
    const size_t start = web_record_begin(output, type);
    buffer_append(output, contents, size);
    web_record_end(output, start);
}
