// As much HTTP/1 as a monitor needs: one GET or HEAD, one answer, and the connection closes.
#pragma once

#include "protocol/buffer.h"

#define HTTP_PLAIN_TEXT "text/plain; charset=utf-8"

enum { HTTP_LONGEST_REQUEST = 8192 };

typedef struct {
    int status; // 0 while more bytes are needed, 200, or what is wrong with it
    bool head_only;
    char path[64]; // without the query; empty if it is longer
} HttpRequestLine;

// Of what has arrived so far. Header fields are skipped.
HttpRequestLine http_parse_request(const uint8_t *bytes, size_t size);

typedef struct {
    int status;
    const char *type;
    const Buffer *body;
    bool head_only;
} HttpResponse;

const char *http_status_phrase(int status);
void http_append_response(Buffer *bytes, const HttpResponse *response);
