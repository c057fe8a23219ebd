#include "tests/fuzz/fuzz.h"

#include "protocol/utf8.h"

#include <string.h>

Input input_of(const Buffer *buffer) {
    return (Input){(const uint8_t *)buffer_text(buffer), buffer->size};
}

uint8_t input_byte(Input *input) {
    const Input part = input_part(input, 1);
    return part.size > 0 ? part.bytes[0] : 0;
}

uint16_t input_word(Input *input) {
    const uint8_t low = input_byte(input);
    return (uint16_t)(input_byte(input) << 8 | low);
}

Input input_part(Input *input, size_t most) {
    const Input part = {input->bytes, most < input->size ? most : input->size};
    input->bytes += part.size;
    input->size -= part.size;
    return part;
}

Buffer input_copy(Input input) {
    const Buffer copy = {malloc(input.size + 1), input.size, input.size + 1, false};
    require(copy.bytes != NULL);
    memcpy(copy.bytes, input.bytes, input.size);
    copy.bytes[input.size] = '\0';
    return copy;
}

Buffer *seeds_add(Seeds *seeds) {
    require(seeds->count < MOST_SEEDS);
    return &seeds->items[seeds->count++];
}

void seeds_free(Seeds *seeds) {
    while (seeds->count > 0) {
        buffer_free(&seeds->items[--seeds->count]);
    }
}

void fuzz_run(const FuzzTarget *target, const uint8_t *bytes, size_t size) {
    uint8_t *copy = malloc(size > 0 ? size : 1);
    require(copy != NULL);
    if (size > 0) {
        memcpy(copy, bytes, size);
    }
    target->run((Input){copy, size});
    free(copy);
}

void check_printable(const char *text) {
    for (size_t left = strlen(text); left > 0;) {
        const Utf8Character read = utf8_decode(text, left);
        require(read.status == UTF8_VALID && !utf8_is_control(read.character));
        text += read.length;
        left -= read.length;
    }
}

bool check_outcome(bool accepted, const Error *error) {
    if (!accepted) {
        require_ok(error->kind == ERROR_BAD_INPUT && error->text[0] != '\0', *error);
        check_printable(error->text);
    }
    return accepted;
}

void check_same_bytes(const Buffer *a, const Buffer *b) {
    assert_int_equal(a->size, b->size);
    require(memcmp(buffer_text(a), buffer_text(b), a->size) == 0);
}
