// libuv's handles must outlast their closing.
#pragma once

#include <stdlib.h>
#include <uv.h>

static inline void handle_free_data(uv_handle_t *handle) {
    free(handle->data);
}

// For the last handle of the object that its `data` points to, which the loop then frees.
static inline void handle_close_and_free(void *handle) {
    uv_close(handle, handle_free_data);
}
