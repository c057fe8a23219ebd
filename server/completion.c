#include "server/completion.h"

void awaited_end(void *context, const Error *failure) {
    Awaited *awaited = context;
    awaited->ended = true;
    awaited->failed = failure != NULL;
    if (awaited->failed) {
        awaited->failure = *failure;
    }
}

bool awaited_wait(const Awaited *awaited, uv_loop_t *loop, Error *error) {
    while (!awaited->ended) {
        uv_run(loop, UV_RUN_ONCE);
    }
    if (awaited->failed) {
        *error = awaited->failure;
    }
    return !awaited->failed;
}
