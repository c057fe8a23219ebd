#include "protocol/http.h"

#include "protocol/array.h"

#include <string.h>

static const struct {
    int status;
    const char *phrase;
} phrases[] = {
    {200, "OK"},
    {400, "Bad Request"},
    {403, "Forbidden"},
    {404, "Not Found"},
    {405, "Method Not Allowed"},
    {429, "Too Many Requests"},
    {431, "Request Header Fields Too Large"},
    {503, "Service Unavailable"},
};

const char *http_status_phrase(int status) {
    for (size_t i = 0; i < ARRAY_LENGTH(phrases); i++) {
        if (phrases[i].status == status) {
            return phrases[i].phrase;
        }
    }
    return "";
}

HttpRequestLine http_parse_request(const uint8_t *bytes, size_t size) {
    char text[HTTP_LONGEST_REQUEST + 1] = "";
    const size_t length = size < HTTP_LONGEST_REQUEST ? size : HTTP_LONGEST_REQUEST;
    if (length > 0) {
        memcpy(text, bytes, length);
    }
    if (strstr(text, "\n\r\n") == NULL && strstr(text, "\n\n") == NULL) {
        if (strlen(text) < length) {
            return (HttpRequestLine){.status = 400};
        }
        return (HttpRequestLine){.status = length == HTTP_LONGEST_REQUEST ? 431 : 0};
    }
    text[strcspn(text, "\r\n")] = '\0';
    char *version = text;
    const char *method = strsep(&version, " ");
    const char *target = strsep(&version, " ");
    if (version == NULL || (strcmp(version, "HTTP/1.0") != 0 && strcmp(version, "HTTP/1.1") != 0)) {
        return (HttpRequestLine){.status = 400};
    }
    HttpRequestLine request = {.head_only = strcmp(method, "HEAD") == 0};
    request.status = request.head_only || strcmp(method, "GET") == 0 ? 200 : 405;
    const size_t path_length = strcspn(target, "?");
    if (path_length < sizeof request.path) {
        memcpy(request.path, target, path_length);
    }
    return request;
}

void http_append_response(Buffer *bytes, const HttpResponse *response) {
    buffer_printf(bytes,
                  "HTTP/1.1 %d %s\r\nContent-Type: %s\r\nContent-Length: %zu\r\n%s"
                  "Cache-Control: no-store\r\nConnection: close\r\n\r\n",
                  response->status, http_status_phrase(response->status), response->type,
                  response->body->size, response->status == 405 ? "Allow: GET, HEAD\r\n" : "");
    if (!response->head_only) {
        buffer_append(bytes, response->body->bytes, response->body->size);
    }
    bytes->failed |= response->body->failed;
}
