#include "server/config/line_sections.h"

#include "machine/script.h"
#include "protocol/array.h"
#include "server/config/quantity.h"

#include <stdlib.h>
#include <string.h>

enum { SHORTEST_RING_TIME_MS = 100, LONGEST_RING_TIME_MS = 3600 * 1000 };

bool phone_book_add(PhoneBook *book, const char *number, const char *place, Error *error) {
    PhoneEntry entry;
    if (!phone_entry_parse(number, place, &entry, error)) {
        return false;
    }
    if (phone_entry_find(book->entries, book->count, entry.number) != NULL) {
        return error_set(error, ERROR_BAD_INPUT, "the number %s is given twice", entry.number);
    }
    if (book->count == CONFIG_MAX_NUMBERS) {
        return error_set(error, ERROR_BAD_INPUT, "the phone book has room for %d numbers",
                         CONFIG_MAX_NUMBERS);
    }
    PhoneEntry *entries = realloc(book->entries, (book->count + 1) * sizeof entry);
    if (entries == NULL) {
        return error_no_memory(error);
    }
    entries[book->count++] = entry;
    book->entries = entries;
    return true;
}

bool phone_books_equal(const PhoneBook *a, const PhoneBook *b) {
    bool equal = a->count == b->count;
    for (size_t i = 0; equal && i < a->count; i++) {
        const PhoneEntry *entry = &a->entries[i];
        const PhoneEntry *other = phone_entry_find(b->entries, b->count, entry->number);
        equal = other != NULL && strcmp(other->address, entry->address) == 0 &&
                other->telnet == entry->telnet;
    }
    return equal;
}

void config_group_append_line(const ConfigGroup *group, const char *name, Buffer *line) {
    const char *words = group->modem_words != NULL ? group->modem_words : "";
    buffer_printf(line, "modem,%s%sgroup=%s", words, words[0] != '\0' ? "," : "", name);
}

static bool set_address(ConfigGroup *group, const char *value, Error *error) {
    group->address = value;
    return value[0] != '\0' || error_set(error, ERROR_BAD_INPUT, "needs a value");
}

static bool set_callers(ConfigGroup *group, const char *value, Error *error) {
    return framing_parse(value, &group->framing) ||
           error_set(error, ERROR_BAD_INPUT, "expected raw, telnet or telnet-or-raw, not '%s'",
                     value);
}

static bool set_busy_message(ConfigGroup *group, const char *value, Error *error) {
    (void)error;
    group->busy_message = value;
    return true;
}

static bool set_ring_time(ConfigGroup *group, const char *value, Error *error) {
    return quantity_parse(QUANTITY_TIME, value, SHORTEST_RING_TIME_MS, LONGEST_RING_TIME_MS,
                          &group->ring_time_ms, error);
}

static bool set_machines(ConfigGroup *group, const char *value, Error *error) {
    return quantity_parse(QUANTITY_COUNT, value, 0, CONFIG_MAX_GROUP_MACHINES,
                          &group->machine_count, error);
}

static bool set_modem(ConfigGroup *group, const char *value, Error *error) {
    group->modem_words = value;
    Buffer line = {0};
    config_group_append_line(group, "any", &line);
    MachineOptions options = options_defaults();
    const bool valid = options_set(&options, "serial", buffer_text(&line), error);
    buffer_free(&line);
    return valid || error_set(error, error->kind, "%s", strchr(error->text, ' ') + 1);
}

static bool set_keys(ConfigGroup *group, const char *value, Error *error) {
    group->keys = value;
    Buffer keys = {0};
    const bool valid = script_parse_keys(value, &keys, error);
    buffer_free(&keys);
    return valid;
}

static bool set_reset(ConfigGroup *group, const char *value, Error *error) {
    uint64_t on = 0;
    const bool valid = quantity_parse(QUANTITY_SWITCH, value, 0, 1, &on, error);
    group->reset_after_call = on != 0;
    return valid;
}

typedef bool Setter(ConfigGroup *group, const char *value, Error *error);

static Setter *find_setter(const char *key) {
    static const struct {
        const char *key;
        Setter *set;
    } table[] = {
        {"listen", set_address},      {"callers", set_callers},
        {"ring-time", set_ring_time}, {"busy-message", set_busy_message},
        {"machines", set_machines},   {"modem", set_modem},
        {"type", set_keys},           {"reset-after-call", set_reset},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(table); i++) {
        if (strcmp(key, table[i].key) == 0) {
            return table[i].set;
        }
    }
    return NULL;
}

bool config_group_has_key(const char *key) {
    return find_setter(key) != NULL;
}

bool config_group_set(ConfigGroup *group, const char *key, const char *value, Error *error) {
    return find_setter(key)(group, value, error) ||
           error_set(error, error->kind, "%s: %s", key, error->text);
}

bool config_group_check(const ConfigGroup *group, const MachineOptions *options, Error *error) {
    if (group->address == NULL) {
        return error_set(error, ERROR_BAD_INPUT, "a hunt group needs listen = HOST:PORT");
    }
    if (options->write_through && group->machine_count > 1) {
        return error_set(error, ERROR_BAD_INPUT,
                         "write-through takes one machine; named machines each keep their disks");
    }
    return options_check(options, error);
}
