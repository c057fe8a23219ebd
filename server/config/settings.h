// The table of settings, but for those of a machine kind.
#pragma once

#include "server/config/config.h"
#include "server/config/quantity.h"

typedef enum { SETTING_QUANTITY, SETTING_ADDRESS, SETTING_PATH } SettingType;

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
} Setting;

extern const Setting settings[];
extern const size_t setting_count;

// Keys are unique over all sections. NULL if there is none.
const Setting *setting_find(const char *key);

// An address or a path is borrowed.
bool setting_store(const Setting *setting, Config *config, const char *value, Error *error);
