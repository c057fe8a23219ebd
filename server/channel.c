#include "server/channel.h"

#include <string.h>

void channel_init(Channel *channel, size_t capacity) {
    *channel = (Channel){.capacity = capacity};
    pthread_mutex_init(&channel->lock, NULL);
}

void channel_free(Channel *channel) {
    buffer_free(&channel->bytes);
    pthread_mutex_destroy(&channel->lock);
}

size_t channel_size(Channel *channel) {
    pthread_mutex_lock(&channel->lock);
    const size_t size = channel->bytes.size;
    pthread_mutex_unlock(&channel->lock);
    return size;
}

size_t channel_room(Channel *channel) {
    const size_t size = channel_size(channel);
    return size < channel->capacity ? channel->capacity - size : 0;
}

bool channel_write(Channel *channel, const void *bytes, size_t size) {
    pthread_mutex_lock(&channel->lock);
    buffer_append(&channel->bytes, bytes, size);
    const bool stored = !channel->bytes.failed;
    pthread_mutex_unlock(&channel->lock);
    return stored;
}

size_t channel_peek(Channel *channel, void *bytes, size_t capacity) {
    pthread_mutex_lock(&channel->lock);
    const size_t size = channel->bytes.size < capacity ? channel->bytes.size : capacity;
    if (size > 0) {
        memcpy(bytes, channel->bytes.bytes, size);
    }
    pthread_mutex_unlock(&channel->lock);
    return size;
}

void channel_consume(Channel *channel, size_t size) {
    pthread_mutex_lock(&channel->lock);
    buffer_consume(&channel->bytes, size);
    if (channel->bytes.size == 0) {
        buffer_free(&channel->bytes);
    }
    pthread_mutex_unlock(&channel->lock);
}

Buffer channel_take(Channel *channel) {
    pthread_mutex_lock(&channel->lock);
    const Buffer bytes = channel->bytes;
    channel->bytes = (Buffer){0};
    pthread_mutex_unlock(&channel->lock);
    return bytes;
}

Buffer channel_copy(Channel *channel) {
    Buffer copy = {0};
    pthread_mutex_lock(&channel->lock);
    buffer_append(&copy, channel->bytes.bytes, channel->bytes.size);
    pthread_mutex_unlock(&channel->lock);
    return copy;
}
