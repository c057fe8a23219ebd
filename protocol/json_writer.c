#include "protocol/json_writer.h"

#include "protocol/json.h"
#include "protocol/utf8.h"

#include <string.h>

static void begin_value(Buffer *json, const char *name) {
    if (json->size > 0 && strchr("{[", json->bytes[json->size - 1]) == NULL) {
        buffer_append_byte(json, ',');
    }
    if (name != NULL) {
        buffer_printf(json, "\"%s\":", name);
    }
}

void json_open(Buffer *json, const char *name, char bracket) {
    begin_value(json, name);
    buffer_append_byte(json, (uint8_t)bracket);
}

void json_close(Buffer *json, char bracket) {
    buffer_append_byte(json, (uint8_t)bracket);
}

void json_text(Buffer *json, const char *name, const char *text) {
    Buffer printable = {0};
    while (*text != '\0') {
        buffer_append_utf8(&printable, utf8_take_printable(&text));
    }
    begin_value(json, name);
    json_append_string(json, buffer_text(&printable));
    json->failed |= printable.failed;
    buffer_free(&printable);
}

void json_integer(Buffer *json, const char *name, int64_t number) {
    begin_value(json, name);
    buffer_printf(json, "%jd", (intmax_t)number);
}

void json_real(Buffer *json, const char *name, double finite) {
    begin_value(json, name);
    buffer_printf(json, "%g", finite);
}

void json_flag(Buffer *json, const char *name, bool value) {
    begin_value(json, name);
    buffer_append_text(json, value ? "true" : "false");
}

void json_null(Buffer *json, const char *name) {
    begin_value(json, name);
    buffer_append_text(json, "null");
}
