#include "server/web/links.h"

#include "protocol/web_request.h"
#include "server/log.h"
#include "server/net/gate.h"
#include "server/web/routes.h"
#include "server/web/tab.h"
#include "server/web/throttle.h"

#include <libwebsockets.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_HEADER_BYTES = 16 << 10,
    MOST_QUEUED_BYTES = 2 << 20,
    MOST_UNSENT_BYTES = 32 << 10, // in the kernel, where a picture would only grow old
    MOST_PACKET_BYTES = 64 << 10,
    FEWEST_SOCKETS = 16 << 10, // to make room for, since max-callers may be raised
    LINGER_MS = 1000,
    KEEP_ALIVE_MS = 1000, // short, since a browser opens six at once
    FLOOD_CHECK_MS = 2000,
    PING_SECONDS = 25,
    SILENCE_SECONDS = 60,
};

struct Links {
    Web *web;
    struct lws_context *context;
    struct lws_vhost *host;
    Link *first;
};

typedef struct Message {
    struct Message *next;
    bool binary;
    size_t size;
    uint8_t bytes[]; // after the LWS_PRE that the library writes its header in
} Message;

struct Link {
    Links *links;
    Link *next;
    Link **back; // what points to it
    struct lws *socket;
    Ticket *ticket;
    AddressText peer;
    Origin origin;
    uv_timer_t timer; // drops it, or else paces it and looks for a flood
    bool has_deadline;
    bool was_refused;
    Throttle throttle;
    Claims claims;
    Tab *tab;
    bool closing;
    Buffer incoming;
    Message *queue;
    Message **queue_end;
    size_t queued_bytes;
};

AddressText link_peer(const Link *link) {
    return link->peer;
}

Origin link_origin(const Link *link) {
    return link->origin;
}

static void on_deadline(uv_timer_t *timer) {
    const Link *link = timer->data;
    lws_set_timeout(link->socket, PENDING_TIMEOUT_USER_OK, LWS_TO_KILL_SYNC);
}

static void drop_after(Link *link, uint64_t delay_ms) {
    if (link->socket != NULL) {
        link->has_deadline = true;
        uv_timer_start(&link->timer, on_deadline, delay_ms, 0);
    }
}

static void on_check(uv_timer_t *timer) {
    Link *link = timer->data;
    if (throttle_is_evaded(&link->throttle, link->socket)) {
        log_event("%s: refused: a flood of pings", link->peer.text);
        drop_after(link, 0);
        return;
    }
    const uint64_t pause_ms = throttle_apply(&link->throttle, link->socket, uv_now(timer->loop));
    uv_timer_start(timer, on_check, pause_ms > 0 ? pause_ms : FLOOD_CHECK_MS, 0);
}

static void check_after(Link *link, uint64_t delay_ms) {
    if (!link->has_deadline) {
        uv_timer_start(&link->timer, on_check, delay_ms, 0);
    }
}

void link_send(Link *link, bool binary, Buffer *message) {
    Message *queued = message->failed || link->queued_bytes > MOST_QUEUED_BYTES
                          ? NULL
                          : malloc(sizeof *queued + LWS_PRE + message->size);
    if (queued == NULL) {
        link->queued_bytes = SIZE_MAX / 2; // nothing may follow a message that is lost
        drop_after(link, 0);
    } else {
        *queued = (Message){NULL, binary, message->size};
        memcpy(queued->bytes + LWS_PRE, message->bytes, message->size);
        *link->queue_end = queued;
        link->queue_end = &queued->next;
        link->queued_bytes += sizeof *queued + message->size;
        lws_callback_on_writable(link->socket);
    }
    buffer_free(message);
}

bool link_busy(const Link *link) {
    return link->queue != NULL || lws_partial_buffered(link->socket);
}

void link_close(Link *link) {
    link->tab = NULL;
    link->closing = true;
    drop_after(link, LINGER_MS);
    lws_callback_on_writable(link->socket);
}

static void dequeue(Link *link) {
    Message *message = link->queue;
    link->queue = message->next;
    link->queue_end = link->queue != NULL ? link->queue_end : &link->queue;
    link->queued_bytes -= sizeof *message + message->size;
    explicit_bzero(message->bytes, message->binary ? 0 : LWS_PRE + message->size); // passwords
    free(message);
}

// From here on, false closes the connection.

static bool write_next(Link *link) {
    Message *message = link->queue;
    if (message != NULL) {
        const int written = lws_write(link->socket, message->bytes + LWS_PRE, message->size,
                                      message->binary ? LWS_WRITE_BINARY : LWS_WRITE_TEXT);
        dequeue(link);
        lws_callback_on_writable(link->socket);
        return written >= 0;
    }
    if (link->closing) {
        lws_close_reason(link->socket, LWS_CLOSE_STATUS_NORMAL, NULL, 0);
        return false;
    }
    if (link->tab != NULL) {
        tab_send_output(link->tab);
    }
    return true;
}

static void forget_incoming(Link *link) {
    if (link->incoming.bytes != NULL) {
        explicit_bzero(link->incoming.bytes, link->incoming.size);
    }
    buffer_free(&link->incoming);
}

static bool receive(Link *link, const void *bytes, size_t size) {
    const bool of_upload =
        lws_frame_is_binary(link->socket) && link->tab != NULL && link->tab->request != NULL;
    if (throttle_take(&link->throttle, size, of_upload, uv_now(link->timer.loop))) {
        check_after(link, 0);
    }
    if (link->tab == NULL) {
        return true;
    }
    if (link->incoming.size + size > WEB_MOST_MESSAGE_BYTES) {
        Error error;
        error_format(&error, ERROR_BAD_INPUT, "a message has %d KB at most",
                     WEB_MOST_MESSAGE_BYTES >> 10);
        tab_refuse(link->tab, &error);
        return true;
    }
    buffer_append(&link->incoming, bytes, size);
    if (lws_is_final_fragment(link->socket) && !link->incoming.failed) {
        tab_receive(link->tab, lws_frame_is_binary(link->socket), &link->incoming);
        forget_incoming(link);
    }
    return !link->incoming.failed;
}

typedef struct {
    char path[256];
    char host[256];
    char origin[256];
    char cookies[MOST_HEADER_BYTES];
    char tag[256];
    char visit[256];
} Headers;

// One that is too long counts as "?", which matches nothing.
static const char *copy_header(struct lws *socket, enum lws_token_indexes name, char *text,
                               size_t size) {
    return lws_hdr_copy(socket, text, (int)size, name) >= 0 ? text : "?";
}

static bool has_header(struct lws *socket, enum lws_token_indexes name) {
    return lws_hdr_total_length(socket, name) > 0;
}

static HttpRequest read_request(struct lws *socket, Headers *headers) {
    const bool head = has_header(socket, WSI_TOKEN_HEAD_URI);
    const bool post = has_header(socket, WSI_TOKEN_POST_URI);
    const enum lws_token_indexes fetch = head ? WSI_TOKEN_HEAD_URI : WSI_TOKEN_GET_URI;
    const char *path =
        copy_header(socket, post ? WSI_TOKEN_POST_URI : fetch, headers->path, sizeof headers->path);
    const char *visit =
        lws_get_urlarg_by_name(socket, "visit=", headers->visit, sizeof headers->visit);
    const bool get = has_header(socket, WSI_TOKEN_GET_URI);
    return (HttpRequest){
        get, head, post, path[0] == '/' ? path : "/?",
        copy_header(socket, WSI_TOKEN_HOST, headers->host, sizeof headers->host),
        copy_header(socket, WSI_TOKEN_ORIGIN, headers->origin, sizeof headers->origin),
        copy_header(socket, WSI_TOKEN_HTTP_COOKIE, headers->cookies, sizeof headers->cookies),
        copy_header(socket, WSI_TOKEN_HTTP_IF_NONE_MATCH, headers->tag, sizeof headers->tag),
        visit != NULL ? visit : "",
        // No route takes a body, so none is read.
        .closing = !get || has_header(socket, WSI_TOKEN_HTTP_CONTENT_LENGTH) ||
                   has_header(socket, WSI_TOKEN_HTTP_TRANSFER_ENCODING) ||
                   has_header(socket, WSI_TOKEN_UPGRADE)};
}

static Buffer begin_response(void) {
    Buffer response = {0};
    buffer_append(&response, (uint8_t[LWS_PRE]){0}, LWS_PRE);
    return response;
}

// The library keeps what the socket does not take at once.
static bool respond(Link *link, const char *refusal, Buffer *response) {
    if (refusal != NULL && !link->was_refused) {
        link->was_refused = true;
        log_event("%s: refused: %s", link->peer.text, refusal);
    }
    const bool sent = !response->failed && lws_write(link->socket, response->bytes + LWS_PRE,
                                                     response->size - LWS_PRE, LWS_WRITE_HTTP) >= 0;
    buffer_free(response);
    drop_after(link, lws_partial_buffered(link->socket)
                         ? link->links->web->services->config->request_time_ms
                         : KEEP_ALIVE_MS);
    return sent;
}

static bool is_within_limits(Link *link, const HttpRequest *request) {
    const Refusal *refusal =
        errand_ask(link->ticket, routes_begin_visit(link->links->web, request));
    if (refusal != NULL) {
        Buffer response = begin_response();
        refusal_as_http(refusal, &response);
        respond(link, NULL, &response);
    }
    return refusal == NULL;
}

static bool answer(Link *link) {
    Headers headers;
    const HttpRequest request = read_request(link->socket, &headers);
    if (!is_within_limits(link, &request)) {
        return false;
    }
    Buffer response = begin_response();
    const char *refusal = routes_answer(link->links->web, &request, &response);
    return respond(link, refusal, &response) && !request.closing && !link->closing &&
           lws_http_transaction_completed(link->socket) == 0;
}

static bool confirm_upgrade(Link *link, const char *protocol) {
    Headers headers;
    const HttpRequest request = read_request(link->socket, &headers);
    if (!is_within_limits(link, &request)) {
        return false;
    }
    link->claims = routes_read_claims(&request);
    Buffer response = begin_response();
    const char *refusal = routes_check_socket(link->links->web, &request, &response);
    if (refusal != NULL) {
        respond(link, refusal, &response);
    }
    buffer_free(&response);
    return refusal == NULL && strcasecmp(protocol, "websocket") == 0 && !link->closing;
}

static bool establish(Link *link) {
    errand_stay(link->ticket);
    link->has_deadline = false;
    check_after(link, FLOOD_CHECK_MS);
    link->tab = tabs_attach(link->links->web, &link->claims, link);
    return link->tab != NULL;
}

static void lose_tab(Link *link) {
    if (link->tab != NULL) {
        tab_detach(link->tab, link->ticket);
        link->tab = NULL;
        link->ticket = NULL;
    }
}

static void on_timer_closed(uv_handle_t *timer) {
    free(timer->data);
}

static void destroy(Link *link) {
    lose_tab(link);
    ticket_release(link->ticket);
    forget_incoming(link);
    while (link->queue != NULL) {
        dequeue(link);
    }
    *link->back = link->next;
    if (link->next != NULL) {
        link->next->back = link->back;
    }
    uv_close((uv_handle_t *)&link->timer, on_timer_closed);
}

static int on_event(struct lws *socket, enum lws_callback_reasons reason, void *user, void *in,
                    size_t size) {
    (void)user;
    Link *link = socket != NULL ? lws_get_opaque_user_data(socket) : NULL;
    if (link == NULL) {
        return 0;
    }
    switch (reason) {
    case LWS_CALLBACK_HTTP:
        return answer(link) ? 0 : -1;
    case LWS_CALLBACK_HTTP_CONFIRM_UPGRADE:
        return confirm_upgrade(link, in) ? 0 : -1;
    case LWS_CALLBACK_ESTABLISHED:
        return establish(link) ? 0 : -1;
    case LWS_CALLBACK_RECEIVE:
        return receive(link, in, size) ? 0 : -1;
    case LWS_CALLBACK_SERVER_WRITEABLE:
        return write_next(link) ? 0 : -1;
    case LWS_CALLBACK_RAW_ADOPT: // after a CONNECT
    case LWS_CALLBACK_RAW_RX:
        return -1;
    case LWS_CALLBACK_CLOSED:
        lose_tab(link);
        return 0;
    case LWS_CALLBACK_WSI_DESTROY:
        lws_set_opaque_user_data(socket, NULL);
        destroy(link);
        return 0;
    default:
        return 0;
    }
}

void links_adopt(Links *links, Connection *caller) {
    Link *link = malloc(sizeof *link);
    if (link == NULL) {
        connection_close(caller);
        return;
    }
    *link = (Link){links,
                   links->first,
                   &links->first,
                   .peer = connection_peer(caller),
                   .origin = connection_origin(caller),
                   .queue_end = &link->queue};
    if (links->first != NULL) {
        links->first->back = &link->next;
    }
    links->first = link;
    uv_timer_init(links->web->loop, &link->timer);
    link->timer.data = link;
    const int descriptor = connection_detach(caller, &link->ticket);
    if (descriptor >= 0) {
        setsockopt(descriptor, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &(int){MOST_UNSENT_BYTES},
                   sizeof(int));
        link->socket = lws_adopt_socket_vhost(links->host, descriptor);
    }
    if (link->socket == NULL) {
        destroy(link);
        return;
    }
    lws_set_opaque_user_data(link->socket, link);
    drop_after(link, links->web->services->config->request_time_ms);
}

// The library lets go of its handles in the loop's next turns, and of the rest at the second call.
static void destroy_context(struct lws_context *context, uv_loop_t *loop) {
    enum { TURNS = 3 };
    lws_context_destroy(context);
    for (int turn = 0; turn < TURNS; turn++) {
        uv_run(loop, UV_RUN_NOWAIT);
    }
    lws_context_destroy(context);
}

Links *links_open(Web *web, Error *error) {
    static const struct lws_protocols protocols[] = {
        {"p2000.v1", on_event, .tx_packet_size = MOST_PACKET_BYTES}, {0}};
    static const lws_retry_bo_t patience = {.secs_since_valid_ping = PING_SECONDS,
                                            .secs_since_valid_hangup = SILENCE_SECONDS};
    const uint64_t callers = web->services->config->max_callers;
    const struct lws_context_creation_info setup = {
        .port = CONTEXT_PORT_NO_LISTEN_SERVER,
        .protocols = protocols,
        .options = LWS_SERVER_OPTION_LIBUV | LWS_SERVER_OPTION_EXPLICIT_VHOSTS |
                   LWS_SERVER_OPTION_VALIDATE_UTF8,
        .foreign_loops = (void *[]){web->loop},
        .gid = -1,
        .uid = -1,
        .fd_limit_per_thread = (unsigned)callers * GATE_CONNECTIONS_PER_CALLER + FEWEST_SOCKETS,
        .max_http_header_data2 = MOST_HEADER_BYTES,
        .timeout_secs = SILENCE_SECONDS,
        .timeout_secs_ah_idle = SILENCE_SECONDS,
        .retry_and_idle_policy = &patience};
    Links *links = calloc(1, sizeof *links);
    if (links == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    lws_set_log_level(0, NULL);
    links->web = web;
    links->context = lws_create_context(&setup);
    links->host = links->context != NULL ? lws_create_vhost(links->context, &setup) : NULL;
    if (links->host == NULL) {
        error_format(error, ERROR_FAILED,
                     "libwebsockets cannot start; is libwebsockets-evlib-uv installed?");
        links_close(links);
        return NULL;
    }
    return links;
}

void links_close(Links *links) {
    for (Link *link = links->first; link != NULL; link = link->next) {
        drop_after(link, link->closing ? LINGER_MS : 0);
        link->closing = true;
    }
    while (links->first != NULL) {
        uv_run(links->web->loop, UV_RUN_ONCE);
    }
    if (links->context != NULL) {
        destroy_context(links->context, links->web->loop);
    }
    free(links);
}
