#include "server/config/reload.h"

#include "server/config/settings.h"

#include <string.h>

// The entries are newest first, and the last of a repeated option is the one that counts.
static bool repeat_options(Config *fresh, const Config *config, Error *error) {
    for (const Setting *setting = settings; setting < settings + setting_count; setting++) {
        const ConfigEntry *entry = config->entries;
        while (entry != NULL && (entry->line != 0 || strcmp(entry->key, setting->key) != 0)) {
            entry = entry->next;
        }
        if (entry != NULL && !config_set_option(fresh, entry->key, entry->value, error)) {
            return false;
        }
    }
    return true;
}

static void add_key(Buffer *keys, const char *key) {
    buffer_printf(keys, "%s%s", keys->size > 0 ? ", " : "", key);
}

static const ConfigEntry *skip_to(const ConfigEntry *entry, bool groups) {
    while (entry != NULL && (entry->kind == 0 || (entry->kind > CONFIG_MAX_KINDS) != groups)) {
        entry = entry->next;
    }
    return entry;
}

// Of the lobby's kinds, or of the hunt groups.
static bool same_sections(const Config *config, const Config *fresh, bool groups) {
    const ConfigEntry *a = skip_to(config->entries, groups);
    const ConfigEntry *b = skip_to(fresh->entries, groups);
    while (a != NULL && b != NULL && strcmp(a->key, b->key) == 0 &&
           strcmp(a->value, b->value) == 0) {
        a = skip_to(a->next, groups);
        b = skip_to(b->next, groups);
    }
    return a == NULL && b == NULL;
}

static void take_changes(Config *config, Config *fresh, Reload *reload) {
    for (const Setting *setting = settings; setting < settings + setting_count; setting++) {
        if (setting_equal(setting, config, fresh)) {
            continue;
        }
        const bool live =
            setting->live && (reload->can_ask_logins || setting->field != offsetof(Config, guests));
        add_key(live ? &reload->changed : &reload->waiting, setting->key);
        if (live) {
            setting_swap(setting, config, fresh);
        }
    }
    if (!phone_books_equal(&config->phone_book, &fresh->phone_book)) {
        const PhoneBook old = config->phone_book;
        config->phone_book = fresh->phone_book;
        fresh->phone_book = old;
        add_key(&reload->changed, "the phone book");
    }
    if (!same_sections(config, fresh, false)) {
        add_key(&reload->waiting, "the kinds");
    }
    if (!same_sections(config, fresh, true)) {
        add_key(&reload->waiting, "the hunt groups");
    }
}

bool config_reload(Config *config, Reload *reload, Error *error) {
    if (config->path == NULL) {
        return error_set(error, ERROR_BAD_INPUT, "the server was started without --config");
    }
    Config fresh;
    config_init(&fresh);
    const bool valid =
        repeat_options(&fresh, config, error) && config_load(&fresh, config->path, error);
    if (valid) {
        take_changes(config, &fresh, reload);
    }
    config_free(&fresh);
    return valid;
}
