#include "server/config/settings.h"

#include "machine/firmware/bbs/windows.h"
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
#define LIVE .live = true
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

    {"listeners", "web-hosts", TEXT(web_hosts, ADDRESS)},
    {"listeners", "metrics", TEXT(metrics, ADDRESS), .is_option = true},

    {"server", "state", TEXT(state, PATH), .is_option = true},
    {"server", "suspend-after", NUMBER(suspend_after_ms, TIME, "10 min", 1, 365 * DAY), LIVE},
    {"server", "drain-time", NUMBER(drain_time_ms, TIME, "5 min", 0, DAY), LIVE},
    {"server", "guests", SWITCH(guests, "yes"), LIVE},

    {"access", "allow", TEXT(allow, NETWORKS), LIVE},
    {"access", "deny", TEXT(deny, NETWORKS), LIVE},
    {"access", "trusted-proxies", TEXT(trusted_proxies, NETWORKS), LIVE},
    {"access", "proxy-time", NUMBER(proxy_time_ms, TIME, "5 s", 100, 60 * SECOND), LIVE},

    {"limits", "max-callers", NUMBER(max_callers, COUNT, "5000", 1, MILLION), .is_option = true,
     LIVE},
    {"limits", "callers-per-address", NUMBER(callers_per_address, COUNT, "500", 1, MILLION), LIVE},
    {"limits", "calls-per-minute", NUMBER(calls_per_minute, COUNT, "3000", 1, MILLION), LIVE},
    {"limits", "spare-loopback", SWITCH(spare_loopback, "yes"), LIVE},
    {"limits", "lobby-time", NUMBER(lobby_time_ms, TIME, "60 s", 100, DAY), LIVE},
    {"limits", "guest-idle-time", NUMBER(guest_idle_time_ms, TIME, "0", 0, 365 * DAY), LIVE},
    {"limits", "machines-per-user",
     NUMBER(machines_per_user, COUNT, "5", 0, CONFIG_MAX_MACHINES_PER_USER), LIVE},
    {"limits", "storage-per-user", NUMBER(storage_per_user, SIZE, "64 MB", KB, KB *GB), LIVE},
    {"limits", "guest-memory", NUMBER(guest_memory, SIZE, "1 GB", KB, KB *GB), LIVE},
    {"limits", "printer-size", NUMBER(printer_size, SIZE, "1 GB", KB, KB *GB)},
    {"limits", "collected-size", NUMBER(collected_size, SIZE, "1 GB", KB, KB *GB), LIVE},
    {"limits", "request-time", NUMBER(request_time_ms, TIME, "10 s", 100, 60 * SECOND), LIVE},
    {"limits", "reconnect-time", NUMBER(reconnect_time_ms, TIME, "2 min", 0, DAY), LIVE},
    {"limits", "transfer-time", NUMBER(transfer_time_ms, TIME, "10 min", 100, DAY), LIVE},
    {"limits", "upload-size", NUMBER(upload_size, SIZE, "16 MB", KB, 64 * KB * KB), LIVE},
    {"limits", "transfer-memory", NUMBER(transfer_memory, SIZE, "256 MB", KB, KB *GB), LIVE},

    {"logins", "min-password-length", NUMBER(min_password_length, COUNT, "8", 1, 64), LIVE},
    {"logins", "failure-delay", NUMBER(failure_delay_ms, TIME, "1 s", 0, 60 * SECOND), LIVE},
    {"logins", "failures-per-account", NUMBER(failures_per_account, COUNT, "10", 1, MILLION), LIVE},
    {"logins", "failures-per-address", NUMBER(failures_per_address, COUNT, "500", 1, MILLION),
     LIVE},
    {"logins", "lockout-time", NUMBER(lockout_time_ms, TIME, "15 min", 100, 365 * DAY), LIVE},
    {"logins", "hash-memory", NUMBER(hash_memory, SIZE, "64 MB", 8 * KB, GB), LIVE},
    {"logins", "hash-passes", NUMBER(hash_passes, COUNT, "2", 1, 1000), LIVE},
    {"logins", "hash-queue", NUMBER(hash_queue, COUNT, "700", 1, 10000), LIVE},

    {"bbs", "bbs-lines", NUMBER(bbs_lines, COUNT, "8", 1, BBS_MOST_LINES)},
    {"bbs", "bbs-sign-ups", NUMBER(bbs_sign_ups, COUNT, "40", 1, MILLION), LIVE},
    {"bbs", "bbs-patience", NUMBER(bbs_patience_ms, TIME, "15 s", SECOND, DAY)},
    {"bbs", "bbs-program", TEXT(bbs_program, PATH)},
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
    if (setting->type != SETTING_QUANTITY && value[strspn(value, ", ")] == '\0') {
        return error_set(error, ERROR_BAD_INPUT, "needs a value");
    }
    if (setting->type == SETTING_NETWORKS) {
        return networks_add(field, value, error);
    }
    if (setting->type != SETTING_QUANTITY) {
        *(const char **)field = value;
        return true;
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

static size_t size_of(const Setting *setting) {
    if (setting->type == SETTING_NETWORKS) {
        return sizeof(Networks);
    }
    return setting->quantity == QUANTITY_SWITCH ? sizeof(bool) : sizeof(uint64_t);
}

bool setting_equal(const Setting *setting, const Config *a, const Config *b) {
    const void *first = (const char *)a + setting->field;
    const void *second = (const char *)b + setting->field;
    if (setting->type == SETTING_QUANTITY) {
        return memcmp(first, second, size_of(setting)) == 0;
    }
    if (setting->type == SETTING_NETWORKS) {
        return networks_equal(first, second);
    }
    const char *texts[] = {*(const char *const *)first, *(const char *const *)second};
    return texts[0] == NULL || texts[1] == NULL ? texts[0] == texts[1]
                                                : strcmp(texts[0], texts[1]) == 0;
}

void setting_swap(const Setting *setting, Config *a, Config *b) {
    for (size_t i = setting->field; i < setting->field + size_of(setting); i++) {
        const char byte = ((char *)a)[i];
        ((char *)a)[i] = ((char *)b)[i];
        ((char *)b)[i] = byte;
    }
}
