#include "terminal/viewdata/keys.h"

enum {
    CONTROL_C = 0x03,
    CONTROL_BACKSLASH = 0x1C,
    CONTROL_MASK = 0x1F,
    CODE_HASH = 0x5F,
    CODE_DASH = 0x60,
    DATA_BITS = 0x7F,
    LETTERS = 26,

    // SyncTERM's arrows while the cursor is off. Right, 8D, is also CR with even parity.
    HIGH_LEFT = 0x8C,
    HIGH_DOWN = 0x8E,
    HIGH_UP = 0x8F,

    NO_COMMAND = 0,
    UNFINISHED = KEY_CODE_MASK,
};

static bool is_digit(uint8_t code) {
    return code >= '0' && code <= '9';
}

static bool is_hash(uint8_t code) {
    return code == CODE_HASH || code == '#';
}

static Key plain_key(uint8_t code) {
    switch (code) {
    case CODE_HASH:
    case '#':
        return KEY_ENTER;
    case CODE_DASH:
        return '_';
    case 0x09:
        return KEY_RIGHT;
    case 0x0A:
        return KEY_DOWN;
    case 0x0B:
        return KEY_UP;
    case 0x1E:
        return KEY_HOME;
    case 0x7F:
        return KEY_BACKSPACE;
    default:
        return code;
    }
}

// As they lie on a telephone.
static Key arrow_key(uint8_t code) {
    static const Key keys[] = {
        KEY_BACKSPACE, KEY_HOME, KEY_UP,   KEY_PAGE_UP,  KEY_LEFT, VIEWDATA_KEY_PAN_UP_OR_DOWN,
        KEY_RIGHT,     KEY_END,  KEY_DOWN, KEY_PAGE_DOWN};
    return is_digit(code) ? keys[code - '0'] : NO_COMMAND;
}

static Key function_key(uint8_t code) {
    if (is_digit(code)) {
        return KEY_F1 + (code - '0' + 9) % 10;
    }
    if (code == '*') {
        return KEY_F12 - 1;
    }
    return is_hash(code) ? KEY_F12 : NO_COMMAND;
}

static Key control_key(uint8_t code) {
    if (code >= '@' && code < DATA_BITS) {
        return (code & CONTROL_MASK) != 0 ? code & CONTROL_MASK : KEY_RAW;
    }
    return code > ' ' && code < '@' ? KEY_ALT | code : NO_COMMAND;
}

static Key spelled_key(const ViewdataKeys *decoder, uint8_t code) {
    if (decoder->held_count == 3) {
        if (is_digit(code)) {
            return UNFINISHED;
        }
        return is_hash(code) ? '#' : code;
    }
    const int number = (decoder->held[3] - '0') * 10 + code - '0';
    if (!is_digit(code) || number > LETTERS) {
        return NO_COMMAND;
    }
    return number == 0 ? ' ' : (Key)('a' + number - 1);
}

static Key short_command(uint8_t code) {
    static const Key keys[] = {VIEWDATA_KEY_RESEND,
                               UNFINISHED,
                               KEY_ESCAPE,
                               CONTROL_C,
                               VIEWDATA_KEY_PAN_LEFT,
                               UNFINISHED,
                               VIEWDATA_KEY_PAN_RIGHT,
                               UNFINISHED,
                               UNFINISHED,
                               VIEWDATA_KEY_RESEND};
    if (is_hash(code)) {
        return CONTROL_BACKSLASH;
    }
    return is_digit(code) ? keys[code - '0'] : NO_COMMAND;
}

// What the held codes and this one come to.
static Key command(const ViewdataKeys *decoder, uint8_t code) {
    if (decoder->held_count < 2) {
        return decoder->held_count == 1 && code == '0' ? UNFINISHED : NO_COMMAND;
    }
    switch (decoder->held_count == 2 ? 0 : decoder->held[2]) {
    case '1':
        return function_key(code);
    case '5':
        return arrow_key(code);
    case '7':
        return control_key(code);
    case '8':
        return spelled_key(decoder, code);
    default:
        return short_command(code);
    }
}

// No terminal that adds even parity sends HIGH_LEFT or HIGH_UP.
static Key high_arrow(ViewdataKeys *decoder, uint8_t byte) {
    static const Key arrows[] = {KEY_LEFT, KEY_RIGHT, KEY_DOWN, KEY_UP};
    decoder->high_arrows = decoder->high_arrows || byte == HIGH_LEFT || byte == HIGH_UP;
    const bool arrow =
        byte == HIGH_DOWN || (decoder->high_arrows && byte >= HIGH_LEFT && byte <= HIGH_UP);
    return arrow ? arrows[byte - HIGH_LEFT] : 0;
}

size_t viewdata_keys_feed(ViewdataKeys *decoder, uint8_t byte, Key keys[VIEWDATA_MAX_KEYS]) {
    const uint8_t code = byte & DATA_BITS;
    const Key arrow = high_arrow(decoder, byte);
    const bool ignored = code == 0 || (code == '\n' && decoder->after_return);
    decoder->after_return = code == '\r' && arrow == 0;
    if (ignored) {
        return 0;
    }
    const Key meant = arrow == 0 ? command(decoder, code) : NO_COMMAND;
    if (meant == UNFINISHED) {
        decoder->held[decoder->held_count++] = code;
        return 0;
    }
    if (meant != NO_COMMAND) {
        decoder->held_count = 0;
        keys[0] = meant;
        return 1;
    }
    size_t count = viewdata_keys_flush(decoder, keys);
    if (code == '*') {
        decoder->held[decoder->held_count++] = code;
    } else {
        keys[count++] = arrow != 0 ? arrow : plain_key(code);
    }
    return count;
}

size_t viewdata_keys_flush(ViewdataKeys *decoder, Key keys[VIEWDATA_MAX_KEYS]) {
    const size_t count = decoder->held_count;
    for (size_t i = 0; i < count; i++) {
        keys[i] = decoder->held[i];
    }
    decoder->held_count = 0;
    return count;
}

bool viewdata_keys_waiting(const ViewdataKeys *decoder) {
    return decoder->held_count > 0;
}

bool viewdata_key_steers(Key key) {
    return key >= VIEWDATA_KEY_RESEND && key <= VIEWDATA_KEY_PAN_UP_OR_DOWN;
}
