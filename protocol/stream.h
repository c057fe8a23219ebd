// The stream that snapshots and stored media are written in; docs/snapshots.md has the layout.
//
// One function describes a device's fields for both directions: each call here writes the field
// when saving, without changing it, and fills it when loading. The first fault sticks, and from
// then on fields load as zero, so a caller checks once, at the end.
//
// A field past the end of its section also loads as zero. So a new field goes last in its section,
// with zero for "as before", and old files still load.
#pragma once

#include "protocol/buffer.h"
#include "protocol/byte_queue.h"
#include "protocol/error.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { STREAM_VERSION = 1, STREAM_MAGIC_SIZE = 8, STREAM_TAG_SIZE = 4, STREAM_MAX_DEPTH = 8 };

typedef struct {
    const char *magic; // STREAM_MAGIC_SIZE characters
    const char *noun;  // for messages: "snapshot"
} StreamFormat;

typedef struct {
    const char *tag;
    size_t bound; // saving: where its contents start; loading: where they end
} StreamSection;

typedef struct {
    const StreamFormat *format;
    Buffer *output; // NULL when loading
    const uint8_t *input;
    size_t position;
    StreamSection sections[STREAM_MAX_DEPTH]; // the first is the whole file
    unsigned depth;
    Error *error;
    bool failed;
} Stream;

// Saving appends to `output`. The stream borrows all its arguments.
Stream stream_for_saving(const StreamFormat *format, Buffer *output, Error *error);
Stream stream_for_loading(const StreamFormat *format, const uint8_t *bytes, size_t size,
                          Error *error);

// Appends the checksum, or checks that nothing is left over. False if anything has failed.
bool stream_finish(Stream *stream);

static inline bool stream_loading(const Stream *stream) {
    return stream->output == NULL;
}

// Whether to go on and work out, from what was loaded, the state that is not saved.
static inline bool stream_loaded(const Stream *stream) {
    return stream_loading(stream) && !stream->failed;
}

// Sections nest. A tag has STREAM_TAG_SIZE characters.
void stream_begin(Stream *stream, const char *tag);
void stream_end(Stream *stream);

// States what the code relies on, in both directions: what could not be loaded is not saved.
// False if this or anything before it has failed.
#define stream_require(stream, condition) stream_check(stream, condition, #condition)
bool stream_check(Stream *stream, bool holds, const char *expectation);

// Fails with the caller's own message, unless the stream has failed already.
#define stream_fail(stream, ...)                                                                   \
    ((void)((stream)->failed || error_set((stream)->error, __VA_ARGS__)), (stream)->failed = true)

void stream_bool(Stream *stream, bool *value);
void stream_u8(Stream *stream, uint8_t *value);
void stream_u16(Stream *stream, uint16_t *value);
void stream_u32(Stream *stream, uint32_t *value);
void stream_u64(Stream *stream, uint64_t *value);

// Several fields of one type, in order: STREAM_U16S(stream, &point->x, &point->y).
#define STREAM_BOOLS(stream, ...) stream_bools(stream, (bool *const[]){__VA_ARGS__, NULL})
#define STREAM_U8S(stream, ...) stream_u8s(stream, (uint8_t *const[]){__VA_ARGS__, NULL})
#define STREAM_U16S(stream, ...) stream_u16s(stream, (uint16_t *const[]){__VA_ARGS__, NULL})
void stream_bools(Stream *stream, bool *const *fields);
void stream_u8s(Stream *stream, uint8_t *const *fields);
void stream_u16s(Stream *stream, uint16_t *const *fields);

// An enum from 0 to `last`, in one byte.
void stream_enum(Stream *stream, unsigned *value, unsigned last);

void stream_bytes(Stream *stream, uint8_t *bytes, size_t size);

// A size, and that many bytes. Loading points into the input, or gives NULL for none.
void stream_span(Stream *stream, const uint8_t **bytes, size_t *size);

// As stream_bytes, but stretches of one value take little room.
void stream_memory(Stream *stream, uint8_t *bytes, size_t size);

// The same bytes, for memory that is all zero before loading, which then leaves untouched what
// stays zero. On some hosts even reading a page makes it resident, so the owner may keep a flag for
// each STREAM_PAGE_SIZE bytes that it has written, and saving reads no others. Else pass NULL.
enum { STREAM_PAGE_SIZE = 4096 };
void stream_ram(Stream *stream, uint8_t *bytes, size_t size, bool *written_pages);

// Only the bytes that wait.
void stream_queue(Stream *stream, ByteQueue *queue);
