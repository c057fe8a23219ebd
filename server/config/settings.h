// The table of settings, but for those of a machine kind.
#pragma once

#include "server/config/config.h"
#include "server/config/quantity.h"

typedef enum { SETTING_QUANTITY, SETTING_ADDRESS, SETTING_PATH, SETTING_NETWORKS } SettingType;

typedef struct {
    const char *section;
    const char *key;
    size_t field;
    SettingType type;
    Quantity quantity;
    const char *standard; // the default, as a user would write it; or NULL
    uint64_t lowest;
    uint64_t highest;
    bool is_option; // on the command line too
    bool live;      // a reload changes it, so nobody may keep a copy
} Setting;

extern const Setting settings[];
extern const size_t setting_count;

// Keys are unique over all sections. NULL if there is none.
const Setting *setting_find(const char *key);

// An address or a path is borrowed. Networks add to those that are there.
bool setting_store(const Setting *setting, Config *config, const char *value, Error *error);

bool setting_equal(const Setting *setting, const Config *a, const Config *b);

// Not for an address or a path, which belongs to its config.
void setting_swap(const Setting *setting, Config *a, Config *b);
