#include "machine/media/cartridge.h"

#include "machine/host_file.h"
#include "machine/media/file_guess.h"
#include "protocol/little_endian.h"

#include <string.h>

enum { SIGNATURE_MASK = 0xF5, SIGNATURE = 0x54 };
enum { LENGTH_AT = 1, CHECKSUM_AT = 3 };
enum { LARGEST_FILE = 16 << 20 }; // far above any cartridge, so that a message can say what it is

bool cartridge_signature_is_valid(uint8_t signature) {
    return (signature & SIGNATURE_MASK) == SIGNATURE || signature == CARTRIDGE_MAINTENANCE;
}

CartridgeChecksum cartridge_checksum(const Cartridge *cartridge, size_t section) {
    const uint8_t *header = cartridge->bytes + section;
    CartridgeChecksum checksum = {.length = little_endian_word(header + LENGTH_AT),
                                  .stored = little_endian_word(header + CHECKSUM_AT)};
    const size_t first = section + CARTRIDGE_NAME_AT;
    for (size_t i = first; i < first + checksum.length && i < CARTRIDGE_SIZE; i++) {
        checksum.right = (uint16_t)(checksum.right - cartridge->bytes[i]);
    }
    return checksum;
}

void cartridge_empty(Cartridge *cartridge) {
    cartridge->size = 0;
    memset(cartridge->bytes, 0xFF, sizeof cartridge->bytes);
}

bool cartridge_decode(Cartridge *cartridge, const uint8_t *bytes, size_t size, Error *error) {
    const FileGuess guess = file_guess(bytes, size);
    if (size <= CARTRIDGE_HEADER_SIZE || size > CARTRIDGE_SIZE ||
        (guess != FILE_CARTRIDGE && guess != FILE_UNKNOWN)) {
        return error_set(error, ERROR_BAD_INPUT,
                         "is %zu bytes%s; expected a cartridge image of %d to %d bytes", size,
                         file_guess_words(guess), CARTRIDGE_HEADER_SIZE + 1, CARTRIDGE_SIZE);
    }
    cartridge_empty(cartridge);
    cartridge->size = size;
    memcpy(cartridge->bytes, bytes, size);
    return true;
}

bool cartridge_load(Cartridge *cartridge, const char *path, Error *error) {
    Buffer file = {0};
    if (!host_file_read(path, LARGEST_FILE, &file, error)) {
        return false;
    }
    const bool done = cartridge_decode(cartridge, file.bytes, file.size, error) ||
                      error_set(error, error->kind, "%s: %s", path, error->text);
    buffer_free(&file);
    return done;
}
