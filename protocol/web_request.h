// A browser's request: fields as URLSearchParams writes them. docs/web-protocol.md has their use.
#pragma once

#include "protocol/buffer.h"
#include "protocol/error.h"

enum { WEB_MOST_MESSAGE_BYTES = 64 << 10, WEB_MOST_FIELDS = 16 };

// Each name and value is valid UTF-8 with no NUL, and no name comes twice.
typedef struct {
    Buffer strings; // names and values by turns, each with its NUL
} WebRequest;

// Free it even after a failure. That wipes it, since it may hold a password.
bool web_request_parse(WebRequest *request, const uint8_t *bytes, size_t size, Error *error);
void web_request_free(WebRequest *request);

// NULL if there is no such field.
const char *web_request_find(const WebRequest *request, const char *name);

// These fail, with the field's name, if it is missing or is not what they read. A line has no
// control characters.
const char *web_request_line(const WebRequest *request, const char *name, Error *error);
bool web_request_number(const WebRequest *request, const char *name, uint64_t highest,
                        uint64_t *number, Error *error);

// Appends a uint32_t for each item.
bool web_request_list(const WebRequest *request, const char *name, Buffer *numbers, Error *error);

// Whether the field is there, and is 1.
bool web_request_flag(const WebRequest *request, const char *name);
