// Messages on the control socket. Input: whether to put the header right, then a message.
#include "protocol/control.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static void check_message(const ControlMessage *message, const Buffer *bytes) {
    size_t words = 0;
    for (size_t i = 0; i < message->count; i++) {
        const ControlField *field = &message->fields[i];
        const char *name = buffer_text(&field->name);
        require(strlen(name) == field->name.size);
        require(control_message_find(message, field->kind, name) >= field);
        if (field->kind == FIELD_WORD) {
            require(strlen(control_message_word(message, words++)) == field->value.size);
        } else if (field->kind == FIELD_OPTION) {
            require(control_message_option(message, name) != NULL);
        }
    }
    require(control_message_word(message, words) == NULL);
    Buffer again = {0};
    Error error;
    require_ok(control_message_encode(message, &again, &error), error);
    check_same_bytes(&again, bytes);
    buffer_free(&again);
}

// Reads as the server does: no more than is known to be missing.
static bool receive(Input input, Buffer *bytes) {
    size_t missing;
    Error error;
    while (check_outcome(control_message_missing(bytes, &missing, &error), &error)) {
        require(missing <= CONTROL_MAX_SIZE);
        if (missing == 0 || input.size == 0) {
            return missing == 0;
        }
        const Input part = input_part(&input, missing);
        buffer_append(bytes, part.bytes, part.size);
    }
    return false;
}

static void run(Input input) {
    const bool mend = input_byte(&input) % 2;
    Buffer sent = input_copy(input);
    for (size_t i = 0; mend && sent.size >= CONTROL_HEADER_SIZE && i < sizeof(uint32_t); i++) {
        sent.bytes[CONTROL_HEADER_SIZE - sizeof(uint32_t) + i] =
            (uint8_t)((sent.size - CONTROL_HEADER_SIZE) >> 8 * i);
    }
    Buffer received = {0};
    if (receive(input_of(&sent), &received)) {
        Buffer bytes = input_copy(input_of(&received));
        ControlMessage message = {0};
        Error error;
        if (check_outcome(control_message_decode(&bytes, &message, &error), &error)) {
            check_message(&message, &bytes);
        }
        control_message_free(&message);
        buffer_free(&bytes);
    }
    buffer_free(&sent);
    buffer_free(&received);
}

static void seed(Seeds *seeds) {
    ControlMessage message = {0};
    for (FieldKind kind = FIELD_WORD; kind <= FIELD_FAILURE; kind++) {
        control_message_add_text(&message, kind, kind == FIELD_WORD ? "" : "2", "create");
        Buffer *bytes = seeds_add(seeds);
        Buffer encoded = {0};
        Error error;
        require_ok(control_message_encode(&message, &encoded, &error), error);
        buffer_append_byte(bytes, (uint8_t)kind);
        buffer_append(bytes, encoded.bytes, encoded.size);
        buffer_free(&encoded);
    }
    control_message_free(&message);
}

const FuzzTarget fuzz_control = {"control", 512, 2000, seed, run};
