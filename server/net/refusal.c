// The usual ways to word a refusal.
#include "server/net/gate.h"

void refusal_as_line(const Refusal *refusal, Buffer *bytes) {
    buffer_printf(bytes, "Sorry, %s.%s\r\n", refusal->reason,
                  refusal->lasting ? "" : " Please call again later.");
}

void refusal_as_http(const Refusal *refusal, Buffer *bytes) {
    Buffer body = {0};
    refusal_as_line(refusal, &body);
    buffer_printf(bytes,
                  "HTTP/1.1 %d Refused\r\nContent-Type: text/plain; charset=utf-8\r\n"
                  "Content-Length: %zu\r\nCache-Control: no-store\r\nConnection: close\r\n\r\n%s",
                  refusal->http_status, body.size, buffer_text(&body));
    buffer_free(&body);
}
