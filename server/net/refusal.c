#include "server/net/refusal.h"

#include "protocol/http.h"

const Refusal refusals[REFUSAL_COUNT] = {
    [REFUSED_FULL] = {"the server is full: all lines are busy", false, 503, .label = "full"},
    [REFUSED_CROWDED] = {"there are too many calls from your address", false, 429,
                         .label = "crowded"},
    [REFUSED_TOO_OFTEN] = {"your address is calling too often", false, 429, .label = "too_often"},
    [REFUSED_DENIED] = {"this server takes no calls from your address", true, 403,
                        .label = "denied"},
    [REFUSED_DRAINING] = {"the server is about to restart", false, 503, .label = "draining"},
    [REFUSED_BAD_HEADER] = {"calls from your address must start with a PROXY header", true, 400,
                            .label = "bad_proxy_header"},
    [REFUSED_NO_MEMORY] = {"the server is out of memory", false, 503, .label = "no_memory"},
};

void refusal_as_line(const Refusal *refusal, Buffer *bytes) {
    buffer_printf(bytes, "Sorry, %s.%s\r\n", refusal->reason,
                  refusal->lasting ? "" : " Please call again later.");
}

void refusal_as_http(const Refusal *refusal, Buffer *bytes) {
    Buffer body = {0};
    refusal_as_line(refusal, &body);
    http_append_response(bytes,
                         &(HttpResponse){refusal->http_status, HTTP_PLAIN_TEXT, &body, false});
    buffer_free(&body);
}
