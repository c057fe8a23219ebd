// The answers to HTTP requests. docs/web-protocol.md lists the routes.
#pragma once

#include "server/web/web.h"

// Who a browser is, by its cookies and the query. Any may be empty.
typedef struct {
    Token browser;
    Token pass;
    Token visit;
} Claims;

Claims routes_read_claims(const HttpRequest *request);

// Whether it is a step towards a new visit.
bool routes_begin_visit(const Web *web, const HttpRequest *request);

// Both append a whole response, and give the cause if it is a refusal, or else NULL. The second
// appends nothing for a request that may become a WebSocket.
const char *routes_answer(Web *web, const HttpRequest *request, Buffer *response);
const char *routes_check_socket(const Web *web, const HttpRequest *request, Buffer *response);
