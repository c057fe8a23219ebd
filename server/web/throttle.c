#include "server/web/throttle.h"

#include <libwebsockets.h>
#include <linux/tcp.h>
#include <netinet/in.h>
#include <sys/ioctl.h>

enum {
    PIECE_BYTES = 32, // what handling one costs, however small it is; more than a frame's header
    UPLOAD_TIMES_FASTER = 32,
    MOST_UNKNOWN_BYTES = 1 << 20, // the pings and pongs of weeks
};

bool throttle_take(Throttle *throttle, size_t size, bool of_upload, uint64_t now_ms) {
    throttle->known_bytes += PIECE_BYTES + size;
    const size_t cost = PIECE_BYTES + (of_upload ? size / UPLOAD_TIMES_FASTER : size);
    return read_rate_charge(&throttle->rate, cost, now_ms) > 0;
}

uint64_t throttle_apply(Throttle *throttle, struct lws *socket, uint64_t now_ms) {
    const uint64_t pause_ms = read_rate_charge(&throttle->rate, 0, now_ms);
    const int change =
        pause_ms > 0 ? LWS_RXFLOW_REASON_APPLIES_DISABLE : LWS_RXFLOW_REASON_APPLIES_ENABLE;
    lws_rx_flow_control(socket,
                        change | LWS_RXFLOW_REASON_USER_BOOL | LWS_RXFLOW_REASON_FLAG_PROCESS_NOW);
    return pause_ms;
}

bool throttle_is_evaded(const Throttle *throttle, struct lws *socket) {
    const int descriptor = lws_get_socket_fd(socket);
    struct tcp_info counts = {0};
    int unread = 0;
    getsockopt(descriptor, IPPROTO_TCP, TCP_INFO, &counts, &(socklen_t){sizeof counts});
    const uint64_t allowed = throttle->known_bytes + MOST_UNKNOWN_BYTES;
    return counts.tcpi_bytes_received > allowed && ioctl(descriptor, FIONREAD, &unread) == 0 &&
           counts.tcpi_bytes_received > allowed + (uint64_t)unread;
}
