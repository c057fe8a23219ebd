#include "protocol/web_request.h"

#include "protocol/utf8.h"

#include <sodium.h>
#include <string.h>

static bool is_text(const uint8_t *bytes, size_t size) {
    for (size_t at = 0; at < size;) {
        const Utf8Character next = utf8_decode(bytes + at, size - at);
        if (next.status != UTF8_VALID || next.character == 0) {
            return false;
        }
        at += next.length;
    }
    return true;
}

static bool add_string(Buffer *strings, const uint8_t *at, const uint8_t *end, Error *error) {
    const size_t start = strings->size;
    for (; at < end; at++) {
        uint8_t byte = *at == '+' ? ' ' : *at;
        if (*at == '%') {
            if (end - at < 3 ||
                sodium_hex2bin(&byte, 1, (const char *)at + 1, 2, NULL, NULL, NULL) != 0) {
                return error_set(error, ERROR_BAD_INPUT, "a %% lacks its two hex digits");
            }
            at += 2;
        }
        buffer_append_byte(strings, byte);
    }
    buffer_append_byte(strings, 0);
    return strings->failed ? error_no_memory(error)
                           : is_text(strings->bytes + start, strings->size - 1 - start) ||
                                 error_set(error, ERROR_BAD_INPUT, "a field is not UTF-8 text");
}

static const char *after(const char *string) {
    return string + strlen(string) + 1;
}

static bool add_field(WebRequest *request, const uint8_t *at, const uint8_t *end, Error *error) {
    const uint8_t *equals = memchr(at, '=', (size_t)(end - at));
    const size_t start = request->strings.size;
    if (equals == NULL) {
        return error_set(error, ERROR_BAD_INPUT, "a field lacks its =");
    }
    if (!add_string(&request->strings, at, equals, error) ||
        !add_string(&request->strings, equals + 1, end, error)) {
        return false;
    }
    const char *name = buffer_text(&request->strings) + start;
    return web_request_find(request, name) == after(name) ||
           error_set(error, ERROR_BAD_INPUT, "the field '%s' comes twice", name);
}

bool web_request_parse(WebRequest *request, const uint8_t *bytes, size_t size, Error *error) {
    *request = (WebRequest){0};
    for (size_t at = 0, count = 0; at < size; count++) {
        const uint8_t *ampersand = memchr(bytes + at, '&', size - at);
        const size_t end = ampersand != NULL ? (size_t)(ampersand - bytes) : size;
        if (count == WEB_MOST_FIELDS) {
            return error_set(error, ERROR_BAD_INPUT, "a request has %d fields at most",
                             WEB_MOST_FIELDS);
        }
        if (!add_field(request, bytes + at, bytes + end, error)) {
            return false;
        }
        at = end + 1;
    }
    return true;
}

void web_request_free(WebRequest *request) {
    if (request->strings.bytes != NULL) {
        explicit_bzero(request->strings.bytes, request->strings.size);
    }
    buffer_free(&request->strings);
}

const char *web_request_find(const WebRequest *request, const char *name) {
    const char *at = buffer_text(&request->strings);
    for (const char *end = at + request->strings.size; at < end; at = after(after(at))) {
        if (strcmp(at, name) == 0) {
            return after(at);
        }
    }
    return NULL;
}

const char *web_request_line(const WebRequest *request, const char *name, Error *error) {
    const char *value = web_request_find(request, name);
    if (value == NULL) {
        error_format(error, ERROR_BAD_INPUT, "the request lacks '%s'", name);
        return NULL;
    }
    for (size_t at = 0, size = strlen(value); at < size;) {
        const Utf8Character next = utf8_decode(value + at, size - at);
        if (utf8_is_control(next.character)) {
            error_format(error, ERROR_BAD_INPUT, "'%s' must not have control characters", name);
            return NULL;
        }
        at += next.length;
    }
    return value;
}

static bool take_number(const char **text, uint64_t highest, uint64_t *number) {
    enum { MOST_DIGITS = 18 };
    const size_t digits = strspn(*text, "0123456789");
    *number = 0;
    for (size_t i = 0; i < digits && i < MOST_DIGITS; i++) {
        *number = *number * 10 + (uint64_t)((*text)[i] - '0');
    }
    *text += digits;
    return digits > 0 && digits <= MOST_DIGITS && *number <= highest;
}

bool web_request_number(const WebRequest *request, const char *name, uint64_t highest,
                        uint64_t *number, Error *error) {
    const char *text = web_request_line(request, name, error);
    return text != NULL && ((take_number(&text, highest, number) && *text == '\0') ||
                            error_set(error, ERROR_BAD_INPUT, "'%s' must be a number up to %ju",
                                      name, (uintmax_t)highest));
}

bool web_request_list(const WebRequest *request, const char *name, Buffer *numbers, Error *error) {
    const char *text = web_request_line(request, name, error);
    for (bool more = text != NULL && *text != '\0'; more; more = *text++ == ',') {
        uint64_t number;
        if (!take_number(&text, UINT32_MAX, &number) || (*text != ',' && *text != '\0')) {
            return error_set(error, ERROR_BAD_INPUT, "'%s' must be a list of numbers", name);
        }
        buffer_append(numbers, &(uint32_t){(uint32_t)number}, sizeof(uint32_t));
    }
    return text != NULL && (!numbers->failed || error_no_memory(error));
}

bool web_request_flag(const WebRequest *request, const char *name) {
    const char *value = web_request_find(request, name);
    return value != NULL && strcmp(value, "1") == 0;
}
