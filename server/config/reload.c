#include "server/config/reload.h"

#include "server/config/settings.h"

#include <string.h>

// The entries are newest first, and the last of a repeated option counts.
static bool repeat_options(Config *fresh, const Config *config, Error *error) {
    for (const ConfigEntry *done = NULL; done != config->entries;) {
        const ConfigEntry *entry = config->entries;
        const ConfigEntry *oldest = NULL;
        for (; entry != done; entry = entry->next) {
            oldest = entry->line == 0 ? entry : oldest;
        }
        if (oldest == NULL) {
            break;
        }
        if (!config_set_option(fresh, oldest->key, oldest->value, error)) {
            return false;
        }
        done = oldest;
    }
    return true;
}

static void add_key(Buffer *keys, const char *key) {
    buffer_printf(keys, "%s%s", keys->size > 0 ? ", " : "", key);
}

static const ConfigEntry *skip_to_kind(const ConfigEntry *entry) {
    while (entry != NULL && entry->kind == 0) {
        entry = entry->next;
    }
    return entry;
}

static bool same_kinds(const Config *config, const Config *fresh) {
    const ConfigEntry *a = skip_to_kind(config->entries);
    const ConfigEntry *b = skip_to_kind(fresh->entries);
    while (a != NULL && b != NULL && strcmp(a->key, b->key) == 0 &&
           strcmp(a->value, b->value) == 0) {
        a = skip_to_kind(a->next);
        b = skip_to_kind(b->next);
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
    if (!same_kinds(config, fresh)) {
        add_key(&reload->waiting, config->group_count + fresh->group_count > 0
                                      ? "the kinds or hunt groups"
                                      : "the kinds");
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
