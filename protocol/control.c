#include "protocol/control.h"

#include "protocol/little_endian.h"

#include <stdlib.h>
#include <string.h>

static const char MAGIC[] = "P2KC";
enum { MAGIC_SIZE = 4, NUMBER_SIZE = 4, FIELD_OVERHEAD = 1 + 2 * NUMBER_SIZE };

static ControlField *add_field(ControlMessage *message) {
    if (message->count == message->capacity) {
        const size_t capacity = 2 * message->capacity + 8;
        ControlField *fields = reallocarray(message->fields, capacity, sizeof *fields);
        if (fields == NULL) {
            return NULL;
        }
        message->fields = fields;
        message->capacity = capacity;
    }
    message->fields[message->count] = (ControlField){0};
    return &message->fields[message->count++];
}

void control_message_add(ControlMessage *message, FieldKind kind, const char *name,
                         const void *value, size_t size) {
    ControlField *field = add_field(message);
    if (field != NULL) {
        field->kind = kind;
        buffer_append_text(&field->name, name);
        buffer_append(&field->value, value, size);
    }
    message->failed = message->failed || field == NULL || field->name.failed || field->value.failed;
}

void control_message_add_text(ControlMessage *message, FieldKind kind, const char *name,
                              const char *value) {
    control_message_add(message, kind, name, value, strlen(value));
}

void control_message_free(ControlMessage *message) {
    for (size_t i = 0; i < message->count; i++) {
        buffer_free(&message->fields[i].name);
        buffer_free(&message->fields[i].value);
    }
    free(message->fields);
    *message = (ControlMessage){0};
}

const ControlField *control_message_field(const ControlMessage *message, FieldKind kind,
                                          size_t index) {
    for (size_t i = 0; i < message->count; i++) {
        if (message->fields[i].kind == kind && index-- == 0) {
            return &message->fields[i];
        }
    }
    return NULL;
}

const ControlField *control_message_find(const ControlMessage *message, FieldKind kind,
                                         const char *name) {
    for (size_t i = message->count; i-- > 0;) {
        const ControlField *field = &message->fields[i];
        if (field->kind == kind && strcmp(buffer_text(&field->name), name) == 0) {
            return field;
        }
    }
    return NULL;
}

static const char *text_in(const ControlField *field) {
    return field != NULL ? buffer_text(&field->value) : NULL;
}

const char *control_message_word(const ControlMessage *message, size_t index) {
    return text_in(control_message_field(message, FIELD_WORD, index));
}

const char *control_message_option(const ControlMessage *message, const char *name) {
    return text_in(control_message_find(message, FIELD_OPTION, name));
}

static bool check_bounds(size_t size, size_t count, Error *error) {
    return (size <= CONTROL_MAX_SIZE && count <= CONTROL_MAX_FIELDS) ||
           error_set(error, ERROR_BAD_INPUT, "a control message holds %d MB and %d fields at most",
                     CONTROL_MAX_SIZE >> 20, CONTROL_MAX_FIELDS);
}

bool control_message_encode(const ControlMessage *message, Buffer *bytes, Error *error) {
    size_t size = 0;
    for (size_t i = 0; i < message->count; i++) {
        size += FIELD_OVERHEAD + message->fields[i].name.size + message->fields[i].value.size;
    }
    if (!check_bounds(size, message->count, error)) {
        return false;
    }
    buffer_append(bytes, MAGIC, MAGIC_SIZE);
    little_endian_append(bytes, NUMBER_SIZE, CONTROL_VERSION);
    little_endian_append(bytes, NUMBER_SIZE, size);
    for (size_t i = 0; i < message->count; i++) {
        const ControlField *field = &message->fields[i];
        buffer_append_byte(bytes, (uint8_t)field->kind);
        little_endian_append(bytes, NUMBER_SIZE, field->name.size);
        buffer_append_text(bytes, buffer_text(&field->name));
        little_endian_append(bytes, NUMBER_SIZE, field->value.size);
        buffer_append(bytes, buffer_text(&field->value), field->value.size);
    }
    return !(message->failed || bytes->failed) || error_no_memory(error);
}

bool control_message_missing(const Buffer *bytes, size_t *missing, Error *error) {
    if (bytes->failed) {
        return error_no_memory(error);
    }
    if (bytes->size < CONTROL_HEADER_SIZE) {
        *missing = CONTROL_HEADER_SIZE - bytes->size;
        return true;
    }
    if (memcmp(bytes->bytes, MAGIC, MAGIC_SIZE) != 0) {
        return error_set(error, ERROR_BAD_INPUT, "that is not a control message");
    }
    const size_t version = little_endian_get(bytes->bytes + MAGIC_SIZE, NUMBER_SIZE);
    if (version != CONTROL_VERSION) {
        return error_set(error, ERROR_BAD_INPUT,
                         "the control message has version %zu, and this p2000 knows only %d",
                         version, CONTROL_VERSION);
    }
    const size_t size = little_endian_get(bytes->bytes + MAGIC_SIZE + NUMBER_SIZE, NUMBER_SIZE);
    const size_t arrived = bytes->size - CONTROL_HEADER_SIZE;
    *missing = size > arrived ? size - arrived : 0;
    return check_bounds(size, 0, error);
}

static bool decode_string(const Buffer *bytes, size_t *position, bool is_text, Buffer *string) {
    if (bytes->size - *position < NUMBER_SIZE) {
        return false;
    }
    const size_t size = little_endian_get(bytes->bytes + *position, NUMBER_SIZE);
    *position += NUMBER_SIZE;
    if (bytes->size - *position < size) {
        return false;
    }
    buffer_append(string, bytes->bytes + *position, size);
    *position += size;
    return !is_text || strlen(buffer_text(string)) == string->size;
}

bool control_message_decode(const Buffer *bytes, ControlMessage *message, Error *error) {
    for (size_t position = CONTROL_HEADER_SIZE; position < bytes->size;) {
        if (!check_bounds(0, message->count + 1, error)) {
            return false;
        }
        ControlField *field = add_field(message);
        if (field == NULL) {
            return error_no_memory(error);
        }
        field->kind = bytes->bytes[position++];
        const bool is_text = field->kind != FIELD_FILE && field->kind != FIELD_OUTPUT;
        if (field->kind < FIELD_WORD || field->kind > FIELD_FAILURE ||
            !decode_string(bytes, &position, true, &field->name) ||
            !decode_string(bytes, &position, is_text, &field->value)) {
            return error_set(error, ERROR_BAD_INPUT, "the control message is damaged");
        }
        if (field->name.failed || field->value.failed) {
            return error_no_memory(error);
        }
    }
    return true;
}
