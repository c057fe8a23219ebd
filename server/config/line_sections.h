// The config file's [phone-book], and what a [hunt-group NAME] has beside its machine options.
#pragma once

#include "machine/options.h"
#include "protocol/line_spec.h"

enum { CONFIG_MAX_GROUPS = 16, CONFIG_MAX_GROUP_MACHINES = 1000, CONFIG_MAX_NUMBERS = 1000 };

typedef struct {
    PhoneEntry *entries; // its owner frees them
    size_t count;
} PhoneBook;

// Zeroed, it has the defaults. The strings are borrowed.
typedef struct {
    const char *address;
    Framing framing;
    const char *busy_message;
    uint64_t ring_time_ms;
    uint64_t machine_count;
    const char *modem_words; // as they follow "modem," in --serial
    const char *keys;        // typed when a machine starts
    bool reset_after_call;
} ConfigGroup;

bool phone_book_add(PhoneBook *book, const char *number, const char *place, Error *error);
bool phone_books_equal(const PhoneBook *a, const PhoneBook *b);

bool config_group_has_key(const char *key);
bool config_group_set(ConfigGroup *group, const char *key, const char *value, Error *error);

// Once all its keys are set.
bool config_group_check(const ConfigGroup *group, const MachineOptions *options, Error *error);

// The value of --serial for the group's own machines.
void config_group_append_line(const ConfigGroup *group, const char *name, Buffer *line);
