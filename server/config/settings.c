#include "server/config/settings.h"

#include "protocol/array.h"

#include <string.h>

#define SECOND UINT64_C(1000)
#define DAY (SECOND * 24 * 3600)
#define KB UINT64_C(1024)
#define GB (KB * KB * KB)
enum { MILLION = 1000000 };

#define TEXT(name, kind) .field = offsetof(Config, name), .type = SETTING_##kind
#define NUMBER(name, kind, usual, from, to)                                                        \
    .field = offsetof(Config, name), .quantity = QUANTITY_##kind, .standard = (usual),             \
    .lowest = (from), .highest = (to)
#define SWITCH(name, usual) NUMBER(name, SWITCH, usual, 0, 1)

#define DESCRIPTION(identifier, name, standard, reception, help) {name, standard, help},
const ListenerDescription listener_descriptions[LISTEN_COUNT] = {LISTENER_TABLE(DESCRIPTION)};

#define LISTENER(identifier, name, ...)                                                            \
    {"listeners", name, TEXT(listeners[LISTEN_##identifier], ADDRESS), .is_option = true},

const Setting settings[] = {
    LISTENER_TABLE(LISTENER) // a row each

    {"listeners", "viewdata-baud", NUMBER(viewdata_baud, COUNT, "1200", 300, 115200),
     .is_option = true},
    {"listeners", "viewdata-parity", SWITCH(viewdata_parity, "no"), .is_option = true},

    {"server", "state", TEXT(state, PATH), .is_option = true},
    {"server", "suspend-after", NUMBER(suspend_after_ms, TIME, "10 min", 1, 365 * DAY)},
    {"server", "guests", SWITCH(guests, "yes")},

    {"limits", "max-callers", NUMBER(max_callers, COUNT, "5000", 1, MILLION), .is_option = true},
    {"limits", "callers-per-address", NUMBER(callers_per_address, COUNT, "100", 1, MILLION)},
    {"limits", "spare-loopback", SWITCH(spare_loopback, "yes")},
    {"limits", "lobby-time", NUMBER(lobby_time_ms, TIME, "60 s", 100, DAY)},
    {"limits", "machines-per-user",
     NUMBER(machines_per_user, COUNT, "5", 0, CONFIG_MAX_MACHINES_PER_USER)},
    {"limits", "storage-per-user", NUMBER(storage_per_user, SIZE, "64 MB", KB, KB *GB)},

    {"logins", "min-password-length", NUMBER(min_password_length, COUNT, "8", 1, 64)},
    {"logins", "failure-delay", NUMBER(failure_delay_ms, TIME, "1 s", 0, 60 * SECOND)},
    {"logins", "failures-per-account", NUMBER(failures_per_account, COUNT, "10", 1, MILLION)},
    {"logins", "failures-per-address", NUMBER(failures_per_address, COUNT, "100", 1, MILLION)},
    {"logins", "lockout-time", NUMBER(lockout_time_ms, TIME, "15 min", 100, 365 * DAY)},
    {"logins", "hash-memory", NUMBER(hash_memory, SIZE, "64 MB", 8 * KB, GB)},
    {"logins", "hash-passes", NUMBER(hash_passes, COUNT, "2", 1, 1000)},
    {"logins", "hash-queue", NUMBER(hash_queue, COUNT, "100", 1, 10000)},
};
const size_t setting_count = ARRAY_LENGTH(settings);

const Setting *setting_find(const char *key) {
    for (size_t i = 0; i < setting_count; i++) {
        if (strcmp(key, settings[i].key) == 0) {
            return &settings[i];
        }
    }
    return NULL;
}

bool setting_store(const Setting *setting, Config *config, const char *value, Error *error) {
    void *field = (char *)config + setting->field;
    if (setting->type != SETTING_QUANTITY) {
        *(const char **)field = value;
        return value[0] != '\0' || error_set(error, ERROR_BAD_INPUT, "needs a value");
    }
    uint64_t number;
    if (!quantity_parse(setting->quantity, value, setting->lowest, setting->highest, &number,
                        error)) {
        return false;
    }
    if (setting->quantity == QUANTITY_SWITCH) {
        *(bool *)field = number != 0;
    } else {
        *(uint64_t *)field = number;
    }
    return true;
}
