#include "server/web/routes.h"

#include "protocol/array.h"
#include "protocol/content_hash.h"
#include "protocol/web_headers.h"
#include "server/web/page_files.h"
#include "server/web/tab.h"

#include <sodium.h>
#include <stdio.h>
#include <string.h>

static const char BROWSER_COOKIE[] = "p2000-browser";
static const char LOGIN_COOKIE[] = "p2000-login";

static const char SESSION_PATH[] = "/v1/session";
static const char SOCKET_PATH[] = "/v1/socket";

static const char SAFEGUARDS[] =
    "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self' blob: data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'\r\n"
    "X-Content-Type-Options: nosniff\r\n"
    "X-Frame-Options: DENY\r\n"
    "Referrer-Policy: same-origin\r\n"
    "Cross-Origin-Resource-Policy: same-origin\r\n";

static void begin(const HttpRequest *request, const char *status, Buffer *response) {
    buffer_printf(response, "HTTP/1.1 %s\r\n%s%s", status, SAFEGUARDS,
                  request->closing ? "Connection: close\r\n" : "");
}

static void add_body(const HttpRequest *request, const char *type, const void *bytes, size_t size,
                     Buffer *response) {
    buffer_printf(response, "Content-Type: %s\r\nContent-Length: %zu\r\n\r\n", type, size);
    buffer_append(response, bytes, request->head ? 0 : size);
}

static const char *refuse(const HttpRequest *request, const char *status, const char *cause,
                          Buffer *response) {
    Buffer text = {0};
    buffer_printf(&text, "Sorry, %s.\n", cause);
    begin(request, status, response);
    buffer_append_text(response, "Cache-Control: no-store\r\n");
    add_body(request, "text/plain; charset=utf-8", text.bytes, text.size, response);
    buffer_free(&text);
    return cause;
}

static const char *check_source(const Web *web, const HttpRequest *request, bool needs_origin,
                                Buffer *response) {
    const Config *config = web->services->config;
    const char *names = config->web_hosts != NULL ? config->web_hosts : "";
    if (!web_host_is_known(request->host, names) &&
        !web_host_is_known(request->host, config->listeners[LISTEN_WEB])) {
        return refuse(request, "403 Forbidden",
                      "this server does not go by that host name; its operator can add the name "
                      "to web-hosts",
                      response);
    }
    if ((needs_origin || request->origin[0] != '\0') &&
        !web_origin_is_own(request->origin, request->host, names)) {
        return refuse(request, "403 Forbidden",
                      "the Origin of the request is not this server's own page", response);
    }
    return NULL;
}

Claims routes_read_claims(const HttpRequest *request) {
    return (Claims){token_from_cookie(request->cookies, BROWSER_COOKIE),
                    token_from_cookie(request->cookies, LOGIN_COOKIE), token_read(request->visit)};
}

bool routes_begin_visit(const Web *web, const HttpRequest *request) {
    const Claims claims = routes_read_claims(request);
    return (strcmp(request->path, SESSION_PATH) == 0 || strcmp(request->path, SOCKET_PATH) == 0) &&
           tabs_find(web, &claims) == NULL;
}

static void set_cookie(const HttpRequest *request, const char *name, Token value,
                       Buffer *response) {
    buffer_printf(response, "Set-Cookie: %s=%s; HttpOnly; SameSite=Strict%s\r\n", name, value.text,
                  web_origin_is_secure(request->origin) ? "; Secure" : "");
}

// The login cookie is always a fresh one, so that a cookie planted earlier is worth nothing.
static void give_cookies(Web *web, const HttpRequest *request, Buffer *response) {
    const Claims claims = routes_read_claims(request);
    const Tab *tab = tabs_find(web, &claims);
    begin(request, "204 No Content", response);
    if (claims.browser.text[0] == '\0') {
        set_cookie(request, BROWSER_COOKIE, token_make(), response);
    } else if (tab != NULL && tab_is_logged_in(tab)) {
        set_cookie(request, LOGIN_COOKIE,
                   passes_issue(&web->passes, &claims.browser, &tab->visit.credential), response);
    }
    buffer_append_text(response, "Cache-Control: no-store\r\n\r\n");
}

static const char *type_of(const char *name) {
    static const struct {
        const char *extension;
        const char *type;
    } types[] = {{".html", "text/html; charset=utf-8"},
                 {".js", "text/javascript; charset=utf-8"},
                 {".css", "text/css; charset=utf-8"},
                 {".svg", "image/svg+xml"}};
    const char *dot = strrchr(name, '.');
    for (size_t i = 0; i < ARRAY_LENGTH(types) && dot != NULL; i++) {
        if (strcmp(dot, types[i].extension) == 0) {
            return types[i].type;
        }
    }
    return "application/octet-stream";
}

static void give_file(const HttpRequest *request, const PageFile *file, Buffer *response) {
    const ContentHash hash = content_hash(file->bytes, file->size);
    char tag[CONTENT_HASH_SIZE + 1];
    sodium_bin2hex(tag, sizeof tag, hash.bytes, CONTENT_HASH_SIZE / 2);
    const bool known = strstr(request->tag, tag) != NULL;
    begin(request, known ? "304 Not Modified" : "200 OK", response);
    buffer_printf(response, "Cache-Control: no-cache\r\nETag: \"%s\"\r\n", tag);
    if (known) {
        buffer_append_text(response, "\r\n");
    } else {
        add_body(request, type_of(file->name), file->bytes, file->size, response);
    }
}

const char *routes_answer(Web *web, const HttpRequest *request, Buffer *response) {
    const bool session = request->post && strcmp(request->path, SESSION_PATH) == 0;
    const char *refusal = check_source(web, request, session, response);
    if (refusal != NULL) {
        return refusal;
    }
    if (session) {
        give_cookies(web, request, response);
        return NULL;
    }
    const char *name = strcmp(request->path, "/") == 0 ? "index.html" : request->path + 1;
    const PageFile *file = web->services->config->page;
    while (file->name != NULL && strcmp(file->name, name) != 0) {
        file++;
    }
    if (file->name == NULL || !(request->get || request->head)) {
        return refuse(request, "404 Not Found", "there is no such page", response);
    }
    give_file(request, file, response);
    return NULL;
}

const char *routes_check_socket(const Web *web, const HttpRequest *request, Buffer *response) {
    const char *refusal = check_source(web, request, true, response);
    if (refusal != NULL) {
        return refusal;
    }
    if (!request->get || strcmp(request->path, SOCKET_PATH) != 0) {
        return refuse(request, "404 Not Found", "there is no such socket", response);
    }
    return routes_read_claims(request).browser.text[0] != '\0'
               ? NULL
               : refuse(request, "403 Forbidden", "the page needs its cookie", response);
}
