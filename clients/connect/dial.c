#include "clients/connect/dial.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { ANSWER_SECONDS = 15 };

// Returns the socket, or minus the errno value.
static int connect_to(const struct sockaddr_storage *address) {
    const int descriptor = socket(address->ss_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (descriptor < 0) {
        return -errno;
    }
    const struct timeval limit = {.tv_sec = ANSWER_SECONDS};
    setsockopt(descriptor, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
    if (connect(descriptor, (const struct sockaddr *)address, sizeof *address) == 0) {
        return descriptor;
    }
    const int cause = errno == EINPROGRESS ? ETIMEDOUT : errno;
    close(descriptor);
    return -cause;
}

Connection *dial(uv_loop_t *loop, const char *address, const ConnectionEvents *events,
                 void *context, Error *error) {
    Address resolved;
    if (!address_resolve(address, &resolved, error)) {
        return NULL;
    }
    int descriptor = -1;
    for (size_t i = 0; i < resolved.count && descriptor < 0; i++) {
        descriptor = connect_to(&resolved.choices[i]);
    }
    if (descriptor < 0) {
        error_format(error, ERROR_FAILED, "cannot connect to %s: %s", address,
                     strerror(-descriptor));
        return NULL;
    }
    Connection *connection = connection_adopt(loop, descriptor, events, context);
    if (connection == NULL) {
        close(descriptor);
        (void)error_no_memory(error);
    }
    return connection;
}
