// Bytes on their way from one thread to another, in order. Writers keep to its capacity by asking
// for the room first. It holds no memory while it is empty.
#pragma once

#include "protocol/buffer.h"

#include <pthread.h>

typedef struct {
    pthread_mutex_t lock;
    Buffer bytes;
    size_t capacity;
} Channel;

void channel_init(Channel *channel, size_t capacity);
void channel_free(Channel *channel);

size_t channel_size(Channel *channel);
size_t channel_room(Channel *channel);

// Stores it all, even past the capacity. False when out of memory.
bool channel_write(Channel *channel, const void *bytes, size_t size);

// For a reader that may not be able to use all that it sees. Returns the number of bytes copied.
size_t channel_peek(Channel *channel, void *bytes, size_t capacity);
void channel_consume(Channel *channel, size_t size);

// Empties the channel. The caller frees the result.
Buffer channel_take(Channel *channel);

// The same, but the bytes stay.
Buffer channel_copy(Channel *channel);
