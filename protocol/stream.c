#include "protocol/stream.h"

#include "protocol/content_hash.h"
#include "protocol/little_endian.h"

#include <assert.h>
#include <string.h>

enum { LENGTH_SIZE = 4, VERSION_SIZE = 2 };
enum { BLOCK_SIZE = 32, LONGEST_RUN = 0x7FFF, RUN_IS_FILL = 0x8000 };

static const char WHOLE_FILE[] = "its outline";

bool stream_check(Stream *stream, bool holds, const char *expectation) {
    if (!holds) {
        stream_fail(stream, stream_loading(stream) ? ERROR_BAD_INPUT : ERROR_FAILED,
                    "the %s %s: in %s, expected %s", stream->format->noun,
                    stream_loading(stream) ? "is damaged" : "cannot be written",
                    stream->sections[stream->depth].tag, expectation);
    }
    return !stream->failed;
}

static size_t bytes_left(const Stream *stream) {
    return stream->failed ? 0 : stream->sections[stream->depth].bound - stream->position;
}

// NULL stands for zeros.
static const uint8_t *take(Stream *stream, size_t size) {
    const size_t left = bytes_left(stream);
    if (left == 0 || !stream_check(stream, size <= left, "more bytes")) {
        return NULL;
    }
    stream->position += size;
    return stream->input + stream->position - size;
}

void stream_bytes(Stream *stream, uint8_t *bytes, size_t size) {
    if (size == 0) {
        return;
    }
    if (!stream_loading(stream)) {
        buffer_append(stream->output, bytes, size);
        return;
    }
    const uint8_t *taken = take(stream, size);
    if (taken != NULL) {
        memcpy(bytes, taken, size);
    } else {
        memset(bytes, 0, size);
    }
}

// Returns what was loaded, or `value` when saving.
static uint64_t number(Stream *stream, uint64_t value, size_t size) {
    uint8_t bytes[sizeof value] = {0};
    little_endian_put(bytes, size, value);
    stream_bytes(stream, bytes, size);
    return little_endian_get(bytes, size);
}

Stream stream_for_saving(const StreamFormat *format, Buffer *output, Error *error) {
    Stream stream = {.format = format,
                     .output = output,
                     .sections = {{WHOLE_FILE, output->size}},
                     .error = error};
    buffer_append(output, format->magic, STREAM_MAGIC_SIZE);
    number(&stream, STREAM_VERSION, VERSION_SIZE);
    return stream;
}

static bool checksum_matches(const uint8_t *bytes, size_t size) {
    if (size < STREAM_MAGIC_SIZE + VERSION_SIZE + CONTENT_HASH_SIZE) {
        return false;
    }
    const ContentHash sum = content_hash(bytes, size - CONTENT_HASH_SIZE);
    return memcmp(sum.bytes, bytes + size - CONTENT_HASH_SIZE, CONTENT_HASH_SIZE) == 0;
}

Stream stream_for_loading(const StreamFormat *format, const uint8_t *bytes, size_t size,
                          Error *error) {
    Stream stream = {
        .format = format, .input = bytes, .sections = {{WHOLE_FILE, 0}}, .error = error};
    if (size < STREAM_MAGIC_SIZE || memcmp(bytes, format->magic, STREAM_MAGIC_SIZE) != 0) {
        stream_fail(&stream, ERROR_BAD_INPUT, "this is not a %s", format->noun);
    } else if (!checksum_matches(bytes, size)) {
        stream_fail(&stream, ERROR_BAD_INPUT,
                    "the %s is damaged or cut short: its checksum is wrong", format->noun);
    } else {
        stream.position = STREAM_MAGIC_SIZE;
        stream.sections[0].bound = size - CONTENT_HASH_SIZE;
    }
    const unsigned version = (unsigned)number(&stream, 0, VERSION_SIZE);
    if (version > STREAM_VERSION) {
        stream_fail(&stream, ERROR_BAD_INPUT,
                    "the %s is from a newer p2000: it has format %u, and this one reads up to %d",
                    format->noun, version, STREAM_VERSION);
    }
    stream_check(&stream, version > 0, "a version");
    return stream;
}

static void check_all_read(Stream *stream) {
    if (bytes_left(stream) > 0) {
        stream_fail(stream, ERROR_BAD_INPUT,
                    "the %s is from a newer p2000: %s holds more than this one knows of",
                    stream->format->noun, stream->sections[stream->depth].tag);
    }
}

bool stream_finish(Stream *stream) {
    assert(stream->depth == 0);
    if (stream_loading(stream)) {
        check_all_read(stream);
        return !stream->failed;
    }
    Buffer *output = stream->output;
    if (!output->failed) {
        const size_t start = stream->sections[0].bound;
        const ContentHash sum = content_hash(output->bytes + start, output->size - start);
        buffer_append(output, sum.bytes, sizeof sum.bytes);
    }
    return !stream->failed && (!output->failed || error_no_memory(stream->error));
}

void stream_begin(Stream *stream, const char *tag) {
    assert(stream->depth + 1 < STREAM_MAX_DEPTH && strlen(tag) == STREAM_TAG_SIZE);
    StreamSection section = {.tag = tag};
    if (stream_loading(stream)) {
        const uint8_t *found = take(stream, STREAM_TAG_SIZE);
        stream_check(stream, found == NULL || memcmp(found, tag, STREAM_TAG_SIZE) == 0, tag);
        const size_t length = (size_t)number(stream, 0, LENGTH_SIZE);
        stream_check(stream, length <= bytes_left(stream), "a shorter section");
        section.bound = stream->position + length;
    } else {
        buffer_append(stream->output, tag, STREAM_TAG_SIZE);
        number(stream, 0, LENGTH_SIZE);
        section.bound = stream->output->size;
    }
    stream->sections[++stream->depth] = section;
}

void stream_end(Stream *stream) {
    assert(stream->depth > 0);
    if (stream_loading(stream)) {
        check_all_read(stream);
    } else if (!stream->output->failed) {
        const size_t start = stream->sections[stream->depth].bound;
        little_endian_put(stream->output->bytes + start - LENGTH_SIZE, LENGTH_SIZE,
                          stream->output->size - start);
    }
    stream->depth--;
}

void stream_u8(Stream *stream, uint8_t *value) {
    stream_bytes(stream, value, 1);
}

void stream_u16(Stream *stream, uint16_t *value) {
    const uint64_t loaded = number(stream, *value, sizeof *value);
    if (stream_loading(stream)) {
        *value = (uint16_t)loaded;
    }
}

void stream_u32(Stream *stream, uint32_t *value) {
    const uint64_t loaded = number(stream, *value, sizeof *value);
    if (stream_loading(stream)) {
        *value = (uint32_t)loaded;
    }
}

void stream_u64(Stream *stream, uint64_t *value) {
    const uint64_t loaded = number(stream, *value, sizeof *value);
    if (stream_loading(stream)) {
        *value = loaded;
    }
}

void stream_span(Stream *stream, const uint8_t **bytes, size_t *size) {
    stream_require(stream, *size <= UINT32_MAX);
    const size_t length = (size_t)number(stream, *size, LENGTH_SIZE);
    if (stream_loading(stream)) {
        const bool present =
            length > 0 && stream_check(stream, length <= bytes_left(stream), "more bytes");
        *bytes = present ? take(stream, length) : NULL;
        *size = present ? length : 0;
    } else {
        buffer_append(stream->output, *bytes, length);
    }
}

void stream_enum(Stream *stream, unsigned *value, unsigned last) {
    const unsigned loaded = (unsigned)number(stream, *value, 1);
    const bool known = stream_check(stream, loaded <= last, "a known value");
    if (stream_loading(stream)) {
        *value = known ? loaded : 0;
    }
}

void stream_bool(Stream *stream, bool *value) {
    unsigned choice = *value;
    stream_enum(stream, &choice, true);
    if (stream_loading(stream)) {
        *value = choice != 0;
    }
}

void stream_bools(Stream *stream, bool *const *fields) {
    while (*fields != NULL) {
        stream_bool(stream, *fields++);
    }
}

void stream_u8s(Stream *stream, uint8_t *const *fields) {
    while (*fields != NULL) {
        stream_u8(stream, *fields++);
    }
}

void stream_u16s(Stream *stream, uint16_t *const *fields) {
    while (*fields != NULL) {
        stream_u16(stream, *fields++);
    }
}

void stream_queue(Stream *stream, ByteQueue *queue) {
    const size_t size = (size_t)number(stream, byte_queue_size(queue), 1);
    if (stream_loading(stream)) {
        *queue = (ByteQueue){.tail = (uint8_t)size};
    }
    for (size_t i = 0; i < size; i++) {
        stream_u8(stream, &queue->bytes[(uint8_t)(queue->head + i)]);
    }
}

// Memory

typedef struct {
    uint8_t *bytes;
    size_t size;
    bool starts_zeroed;
    bool *written_pages;
} Memory;

static const uint8_t zeros[BLOCK_SIZE];

static size_t block_size(const Memory *memory, size_t at) {
    return memory->size - at < BLOCK_SIZE ? memory->size - at : BLOCK_SIZE;
}

// The value that fills the block at this offset, or -1.
static int filler_at(const Memory *memory, size_t at) {
    if (memory->written_pages != NULL && !memory->written_pages[at / STREAM_PAGE_SIZE]) {
        return 0;
    }
    const uint8_t *block = memory->bytes + at;
    return memcmp(block, block + 1, block_size(memory, at) - 1) == 0 ? block[0] : -1;
}

static void save_memory(Stream *stream, const Memory *memory) {
    for (size_t start = 0, end = 0; start < memory->size; start = end) {
        const int filler = filler_at(memory, start);
        unsigned blocks = 0;
        do {
            end += block_size(memory, end);
        } while (++blocks < LONGEST_RUN && end < memory->size && filler_at(memory, end) == filler);
        if (filler >= 0) {
            number(stream, blocks | RUN_IS_FILL, sizeof(uint16_t));
            number(stream, filler, 1);
        } else {
            number(stream, blocks, sizeof(uint16_t));
            buffer_append(stream->output, memory->bytes + start, end - start);
        }
    }
}

static void store_block(const Memory *memory, size_t at, const uint8_t *block) {
    const size_t size = block_size(memory, at);
    if (memory->starts_zeroed && memcmp(block, zeros, size) == 0) {
        return;
    }
    memcpy(memory->bytes + at, block, size);
    if (memory->written_pages != NULL) {
        memory->written_pages[at / STREAM_PAGE_SIZE] = true;
    }
}

static void load_memory(Stream *stream, const Memory *memory) {
    const bool absent = bytes_left(stream) == 0;
    for (size_t at = 0; at < memory->size;) {
        const unsigned run =
            absent ? RUN_IS_FILL | 1 : (unsigned)number(stream, 0, sizeof(uint16_t));
        const bool fill = (run & RUN_IS_FILL) != 0;
        const size_t blocks = run & LONGEST_RUN;
        if (!stream_check(stream, blocks > 0 && (blocks - 1) * BLOCK_SIZE < memory->size - at,
                          "a run that fits the memory")) {
            return;
        }
        uint8_t block[BLOCK_SIZE];
        memset(block, fill ? (uint8_t)number(stream, 0, 1) : 0, sizeof block);
        for (size_t i = 0; i < blocks; i++, at += BLOCK_SIZE) {
            if (!fill) {
                stream_bytes(stream, block, block_size(memory, at));
            }
            store_block(memory, at, block);
        }
    }
}

void stream_memory(Stream *stream, uint8_t *bytes, size_t size) {
    (stream_loading(stream) ? load_memory : save_memory)(stream,
                                                         &(Memory){bytes, size, false, NULL});
}

void stream_ram(Stream *stream, uint8_t *bytes, size_t size, bool *written_pages) {
    (stream_loading(stream) ? load_memory
                            : save_memory)(stream, &(Memory){bytes, size, true, written_pages});
}
