#include "protocol/line_spec.h"

#include "protocol/array.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"

// One of the parts between commas: NAME or NAME=VALUE.
typedef struct {
    char name[LINE_SPEC_TEXT_SIZE];
    char value[LINE_SPEC_TEXT_SIZE];
    bool has_value;
} Word;

static bool copy_trimmed(char *copy, size_t size, const char *text, size_t length, Error *error) {
    for (; length > 0 && isblank((unsigned char)text[0]); length--) {
        text++;
    }
    while (length > 0 && isblank((unsigned char)text[length - 1])) {
        length--;
    }
    if (length >= size) {
        return error_set(error, ERROR_BAD_INPUT, "'%.20s...' is longer than %zu characters", text,
                         size - 1);
    }
    memcpy(copy, text, length);
    copy[length] = '\0';
    return true;
}

// Leaves *text NULL after the last.
static bool take_word(const char **text, Word *word, Error *error) {
    const char *start = *text;
    const size_t length = strcspn(start, ",");
    const size_t name = strcspn(start, ",=");
    *text = start[length] == ',' ? start + length + 1 : NULL;
    *word = (Word){.has_value = name < length};
    return copy_trimmed(word->name, sizeof word->name, start, name, error) &&
           (!word->has_value || copy_trimmed(word->value, sizeof word->value, start + name + 1,
                                             length - name - 1, error));
}

static bool is_named(const Word *word, const char *name) {
    return strcasecmp(word->name, name) == 0;
}

static bool need_value(const Word *word, Error *error) {
    return word->value[0] != '\0' ||
           error_set(error, ERROR_BAD_INPUT, "%s= needs a value", word->name);
}

// Nothing is looked up until the call is made, so a slip must be caught here.
static bool check_address_to_call(const char *address, Error *error) {
    const char *colon = strrchr(address, ':');
    const bool valid = colon != NULL && colon > address &&
                       colon[1 + strspn(colon + 1, DIGITS)] == '\0' &&
                       strtoul(colon + 1, NULL, 10) - 1 < UINT16_MAX;
    return valid || error_set(error, ERROR_BAD_INPUT,
                              "expected HOST:PORT with a port from 1 to 65535, not '%s'", address);
}

static bool set_number(PhoneEntry *entry, const char *number, Error *error) {
    size_t length = 0;
    bool valid = true;
    for (const char *at = number; valid && *at != '\0'; at++) {
        if (strchr("- ", *at) == NULL) {
            valid = strchr(DIGITS "*#", *at) != NULL && length < HAYES_LONGEST_NUMBER;
            entry->number[length++] = *at;
        }
    }
    return (valid && length > 0) ||
           error_set(error, ERROR_BAD_INPUT, "a telephone number is 1 to %d digits, not '%s'",
                     HAYES_LONGEST_NUMBER, number);
}

bool phone_entry_parse(const char *number, const char *place, PhoneEntry *entry, Error *error) {
    *entry = (PhoneEntry){0};
    const size_t length = strcspn(place, ",");
    if (!set_number(entry, number, error) ||
        !copy_trimmed(entry->address, sizeof entry->address, place, length, error) ||
        !check_address_to_call(entry->address, error)) {
        return false;
    }
    entry->telnet = place[length] == ',';
    const char *rest = place + length + entry->telnet;
    rest += strspn(rest, " \t");
    return !entry->telnet || strcasecmp(rest, "telnet") == 0 ||
           error_set(error, ERROR_BAD_INPUT, "only telnet may follow the address, not '%s'", rest);
}

const PhoneEntry *phone_entry_find(const PhoneEntry *entries, size_t count, const char *number) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(entries[i].number, number) == 0) {
            return &entries[i];
        }
    }
    return NULL;
}

bool framing_parse(const char *text, Framing *framing) {
    static const char *const names[] = {
        [FRAMING_RAW] = "raw", [FRAMING_TELNET] = "telnet", [FRAMING_EITHER] = "telnet-or-raw"};
    for (Framing choice = 0; choice < ARRAY_LENGTH(names); choice++) {
        if (strcasecmp(text, names[choice]) == 0) {
            *framing = choice;
            return true;
        }
    }
    return false;
}

static bool set_kind(LineSpec *spec, const Word *word, Error *error) {
    static const char *const names[] = {[FAR_LISTEN] = "listen",
                                        [FAR_CONNECT] = "connect",
                                        [FAR_PTY] = "pty",
                                        [FAR_NULL_MODEM] = "null",
                                        [FAR_MODEM] = "modem"};
    for (FarEndKind kind = 0; kind < ARRAY_LENGTH(names); kind++) {
        if (is_named(word, names[kind])) {
            spec->kind = kind;
            memcpy(spec->target, word->value, sizeof spec->target);
            const bool may_be_bare = kind == FAR_PTY || kind == FAR_MODEM;
            return ((may_be_bare && !word->has_value) || need_value(word, error)) &&
                   (kind != FAR_CONNECT || check_address_to_call(spec->target, error));
        }
    }
    memcpy(spec->target, word->name, sizeof spec->target);
    return (!word->has_value && strchr(word->name, ':') != NULL) ||
           error_set(error, ERROR_BAD_INPUT,
                     "expected HOST:PORT, connect=HOST:PORT, pty, null=NAME or modem, not '%s'",
                     word->name);
}

static bool take_baud(const char **text, uint16_t *baud) {
    const unsigned long number = strtoul(*text, NULL, 10);
    const size_t digits = strspn(*text, DIGITS);
    *text += digits;
    *baud = (uint16_t)number;
    return digits > 0 && number >= LINE_SLOWEST_BAUD && number <= LINE_FASTEST_BAUD;
}

static bool set_baud(LineSpec *spec, const char *value, Error *error) {
    const char *rest = value;
    bool valid = take_baud(&rest, &spec->baud_to_guest);
    if (valid && *rest == '/') {
        rest++;
        valid = take_baud(&rest, &spec->baud_from_guest);
    }
    return (valid && *rest == '\0') ||
           error_set(error, ERROR_BAD_INPUT,
                     "expected baud=IN or baud=IN/OUT, each from %d to %d, not '%s'",
                     LINE_SLOWEST_BAUD, LINE_FASTEST_BAUD, value);
}

static bool set_init(LineSpec *spec, const char *commands, Error *error) {
    commands += strncasecmp(commands, "AT", 2) == 0 ? 2 : 0;
    return copy_trimmed(spec->init, sizeof spec->init, commands, strlen(commands), error) &&
           (hayes_init(&(Hayes){0}, spec->init) ||
            error_set(error, ERROR_BAD_INPUT, "init: '%s' is not a list of modem settings",
                      commands));
}

static bool add_number(LineSpec *spec, const Word *word, Error *error) {
    if (spec->number_count == LINE_SPEC_MAX_NUMBERS) {
        return error_set(error, ERROR_BAD_INPUT, "a line has room for %d telephone numbers",
                         LINE_SPEC_MAX_NUMBERS);
    }
    PhoneEntry *entry = &spec->numbers[spec->number_count];
    return phone_entry_parse(word->name, word->value, entry, error) &&
           (phone_entry_find(spec->numbers, spec->number_count++, entry->number) == NULL ||
            error_set(error, ERROR_BAD_INPUT, "the number %s is given twice", entry->number));
}

static bool *flag_named(LineSpec *spec, const Word *word) {
    const struct {
        const char *name;
        bool *flag;
    } flags[] = {{"handshake", &spec->handshake},
                 {"7e1", &spec->guest_parity},
                 {"peer-7e1", &spec->peer_parity}};
    for (size_t i = 0; i < ARRAY_LENGTH(flags) && !word->has_value; i++) {
        if (is_named(word, flags[i].name)) {
            return flags[i].flag;
        }
    }
    return NULL;
}

static bool set_word(LineSpec *spec, const Word *word, Error *error) {
    bool *flag = flag_named(spec, word);
    if (flag != NULL) {
        *flag = true;
        return true;
    }
    if (!word->has_value && framing_parse(word->name, &spec->framing)) {
        return true;
    }
    if (is_named(word, "baud")) {
        return set_baud(spec, word->value, error);
    }
    const bool is_number = word->has_value && strspn(word->name, DIGITS "*#") > 0;
    if (!is_number && !is_named(word, "init") && !is_named(word, "group")) {
        return error_set(error, ERROR_BAD_INPUT,
                         "expected 7e1, peer-7e1, telnet, telnet-or-raw, handshake, baud=, init=, "
                         "group= or NUMBER=HOST:PORT, not '%s'",
                         word->name);
    }
    if (spec->kind != FAR_MODEM) {
        return error_set(error, ERROR_BAD_INPUT, "%s= needs a modem", word->name);
    }
    if (is_named(word, "group")) {
        memcpy(spec->group, word->value, sizeof spec->group);
        return need_value(word, error);
    }
    return is_number ? add_number(spec, word, error) : set_init(spec, word->value, error);
}

bool line_spec_parse(const char *text, LineSpec *spec, Error *error) {
    *spec = (LineSpec){.bare = strchr(text, ':') != NULL && strpbrk(text, "=,") == NULL};
    Word word;
    if (!take_word(&text, &word, error) || !set_kind(spec, &word, error)) {
        return false;
    }
    while (text != NULL) {
        if (!take_word(&text, &word, error) || !set_word(spec, &word, error)) {
            return false;
        }
    }
    for (size_t i = 0; i < spec->number_count; i++) {
        spec->numbers[i].telnet = spec->framing != FRAMING_RAW;
    }
    if (spec->framing != FRAMING_RAW && (spec->kind == FAR_PTY || spec->kind == FAR_NULL_MODEM)) {
        return error_set(error, ERROR_BAD_INPUT, "telnet needs a socket");
    }
    return spec->group[0] == '\0' || spec->target[0] == '\0' ||
           error_set(error, ERROR_BAD_INPUT, "a modem has an address or a group, not both");
}
