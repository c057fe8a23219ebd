// The records in which a screen goes to a browser. docs/web-protocol.md has their contents.
#pragma once

#include "protocol/buffer.h"

// The first byte of a binary message.
typedef enum { WEB_BINARY_SCREEN = 1, WEB_BINARY_DOWNLOAD } WebBinary;

typedef enum {
    RECORD_FORMAT = 1,
    RECORD_TILE,
    RECORD_CELLS,
    RECORD_TEXT,
    RECORD_CURSOR,
    RECORD_LIGHTS,
    RECORD_BELL,
    RECORD_BEEPER,
} WebRecord;

void web_record_append(Buffer *output, WebRecord type, const void *contents, size_t size);

// For contents that are made piece by piece: what is appended between these two calls.
size_t web_record_begin(Buffer *output, WebRecord type);
void web_record_end(Buffer *output, size_t start);

void web_append_u16(Buffer *output, uint16_t number);
void web_append_u32(Buffer *output, uint32_t number);
