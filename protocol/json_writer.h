// Writes JSON value by value, with the commas between them. `name` is the member's, or NULL for an
// item of an array and for the outermost value.
#pragma once

#include "protocol/buffer.h"

// `bracket` is one of {}[].
void json_open(Buffer *json, const char *name, char bracket);
void json_close(Buffer *json, char bracket);

// What is not printable UTF-8 becomes '?'.
void json_text(Buffer *json, const char *name, const char *text);
void json_integer(Buffer *json, const char *name, int64_t number);
void json_real(Buffer *json, const char *name, double finite);
void json_flag(Buffer *json, const char *name, bool value);
void json_null(Buffer *json, const char *name);
