#include "server/net/proxied.h"

#include "protocol/proxy.h"
#include "server/handle.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct ProxiedCall {
    Proxied *proxied;
    LIST_ENTRY(ProxiedCall) link;
    Arrival arrival;
    uv_poll_t poll;
    uv_timer_t timer;
    size_t size;
    uint8_t bytes[PROXY_LONGEST_HEADER];
} ProxiedCall;

static void on_poll_closed(uv_handle_t *poll) {
    ProxiedCall *call = poll->data;
    handle_close_and_free(&call->timer);
}

static void let_go(ProxiedCall *call) {
    LIST_REMOVE(call, link);
    call->proxied->count--;
    uv_timer_stop(&call->timer);
    uv_close((uv_handle_t *)&call->poll, on_poll_closed);
}

static void drop(ProxiedCall *call) {
    let_go(call);
    close(call->arrival.descriptor);
}

static void finish(ProxiedCall *call, const Error *failure) {
    let_go(call);
    call->proxied->on_known(call->proxied->context, &call->arrival, failure);
}

static void on_timeout(uv_timer_t *timer) {
    finish(timer->data, &(Error){ERROR_TIMED_OUT, "the PROXY header did not come in time"});
}

// It looks first, and then takes only what belongs to the header.
static void on_readable(uv_poll_t *poll, int status, int events) {
    (void)events;
    ProxiedCall *call = poll->data;
    const int descriptor = call->arrival.descriptor;
    uint8_t *space = call->bytes + call->size;
    const ssize_t seen =
        status == 0 ? recv(descriptor, space, sizeof call->bytes - call->size, MSG_PEEK) : 0;
    if (seen < 0 && (errno == EAGAIN || errno == EINTR)) {
        return;
    }
    ProxyHeader header;
    Error error = {ERROR_BAD_INPUT, "the PROXY header was cut short"};
    if (seen <= 0 && call->size == 0) {
        drop(call);
    } else if (seen <= 0 || !proxy_parse(call->bytes, call->size + (size_t)seen, &header, &error)) {
        finish(call, &error);
    } else {
        const size_t wanted = header.size > 0 ? header.size - call->size : (size_t)seen;
        const ssize_t taken = recv(descriptor, space, wanted, 0);
        call->size += taken > 0 ? (size_t)taken : 0;
        if (header.size > 0 && call->size == header.size) {
            if (header.source.ss_family != AF_UNSPEC) {
                call->arrival.peer = header.source;
            }
            finish(call, NULL);
        }
    }
}

void proxied_take(Proxied *proxied, const Arrival *arrival, uint64_t patience_ms) {
    ProxiedCall *call = proxied->count < PROXIED_MOST_WAITING ? malloc(sizeof *call) : NULL;
    if (call == NULL || uv_poll_init_socket(arrival->loop, &call->poll, arrival->descriptor) != 0) {
        free(call);
        proxied->on_known(proxied->context, arrival,
                          &(Error){ERROR_FAILED, "too many calls have yet to send a PROXY header"});
        return;
    }
    call->proxied = proxied;
    call->arrival = *arrival;
    call->size = 0;
    LIST_INSERT_HEAD(&proxied->calls, call, link);
    proxied->count++;
    uv_timer_init(arrival->loop, &call->timer);
    call->poll.data = call->timer.data = call;
    uv_timer_start(&call->timer, on_timeout, patience_ms, 0);
    uv_poll_start(&call->poll, UV_READABLE, on_readable);
}

void proxied_drop_all(Proxied *proxied) {
    while (!LIST_EMPTY(&proxied->calls)) {
        drop(LIST_FIRST(&proxied->calls));
    }
}
