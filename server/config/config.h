// The server's settings: their defaults, then the config file, then the command line. Each is
// declared once, in the table in settings.c.
#pragma once

#include "machine/options.h"
#include "server/config/line_sections.h"
#include "server/config/listeners.h"
#include "server/net/networks.h"

#define DEFAULT_METRICS_ADDRESS "127.0.0.1:2390"

enum {
    CONFIG_MAX_KINDS = 9, // one digit picks a kind
    CONFIG_MAX_MACHINES_PER_USER = 1000,
};

// One line of the file, or one option of the command line.
typedef struct ConfigEntry {
    struct ConfigEntry *next;
    unsigned line; // 0 on the command line
    unsigned kind; // counted from 1; 0 outside a [kind] or [hunt-group]
    const char *key;
    const char *value; // with a path made whole
    char text[];
} ConfigEntry;

typedef struct {
    const char *title;
    const char *detail;
    MachineOptions options;
    unsigned line; // of its heading
} ConfigKind;

typedef struct {
    const char *listeners[LISTEN_COUNT]; // an address, or NULL
    const char *metrics;                 // an address, "off", or NULL
    bool standard_listeners;             // none was named
    const char *state;                   // a folder, or NULL
    uint64_t suspend_after_ms;
    uint64_t drain_time_ms;
    bool guests;

    Networks allow;
    Networks deny;
    Networks trusted_proxies;
    uint64_t proxy_time_ms;

    uint64_t viewdata_baud;
    bool viewdata_parity;

    uint64_t max_callers;
    uint64_t callers_per_address;
    uint64_t calls_per_minute;
    bool spare_loopback;
    uint64_t lobby_time_ms;
    uint64_t guest_idle_time_ms; // 0 for no limit
    uint64_t machines_per_user;
    uint64_t storage_per_user; // bytes, as are the next three
    uint64_t guest_memory;
    uint64_t printer_size;
    uint64_t collected_size;

    const char *web_hosts; // as protocol/web_headers.h takes them, or NULL
    uint64_t request_time_ms;
    uint64_t reconnect_time_ms;
    uint64_t transfer_time_ms;
    uint64_t upload_size;        // bytes
    uint64_t transfer_memory;    // bytes
    const struct PageFile *page; // no setting: the program hands it in

    uint64_t min_password_length;
    uint64_t failure_delay_ms;
    uint64_t failures_per_account;
    uint64_t failures_per_address;
    uint64_t lockout_time_ms;
    uint64_t hash_memory; // bytes
    uint64_t hash_passes;
    uint64_t hash_queue;

    uint64_t bbs_lines;
    uint64_t bbs_sign_ups; // from one address in a day
    uint64_t bbs_patience_ms;
    const char *bbs_program; // a file, or NULL

    // The lobby's; and from CONFIG_MAX_KINDS on, the name and machine of each hunt group.
    ConfigKind kinds[CONFIG_MAX_KINDS + CONFIG_MAX_GROUPS];
    size_t kind_count; // the lobby's; 0 for the built-in kinds
    ConfigGroup groups[CONFIG_MAX_GROUPS];
    size_t group_count;
    PhoneBook phone_book;

    const char *path; // of the file, borrowed; or NULL
    ConfigEntry *entries;
} Config;

void config_init(Config *config);
void config_free(Config *config);

// Whether the command line has an option for a setting of this name.
bool config_has_option(const char *name);
bool config_set_option(Config *config, const char *name, const char *value, Error *error);

// After the options, which it does not override. A NULL path is no file; it still adds the default
// listener if none was named.
bool config_load(Config *config, const char *path, Error *error);

// Just the contents of the file at `path`.
bool config_parse(Config *config, const char *path, const Buffer *file, Error *error);

// These put in front of a later failure where its cause was written: "FILE:LINE: " or "--OPTION: ".
// They return false.
bool config_blame(const Config *config, const char *key, Error *error);
bool config_blame_kind(const Config *config, size_t index, Error *error);
