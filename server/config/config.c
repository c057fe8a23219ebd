#include "server/config/config.h"

#include "machine/host_file.h"
#include "machine/media/medium.h"
#include "protocol/user_text.h"
#include "server/config/ini_file.h"
#include "server/config/settings.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LARGEST_FILE = 1 << 20 };

static const char KIND[] = "kind";
static const char GROUP[] = "hunt-group";
static const char PHONE_BOOK[] = "phone-book";

typedef struct {
    Config *config;
    unsigned line;
    const char *section; // NULL before the first
    unsigned kind;       // as in ConfigEntry
} Reading;

void config_init(Config *config) {
    *config = (Config){0};
    for (size_t i = 0; i < setting_count; i++) {
        Error error;
        const bool valid = settings[i].standard == NULL ||
                           setting_store(&settings[i], config, settings[i].standard, &error);
        assert(valid);
    }
}

void config_free(Config *config) {
    free(config->phone_book.entries);
    networks_free(&config->allow);
    networks_free(&config->deny);
    networks_free(&config->trusted_proxies);
    while (config->entries != NULL) {
        ConfigEntry *entry = config->entries;
        config->entries = entry->next;
        free(entry);
    }
}

static const ConfigEntry *find_entry(const Config *config, unsigned kind, const char *key,
                                     bool in_file) {
    const ConfigEntry *entry = config->entries;
    while (entry != NULL &&
           (entry->kind != kind || (entry->line != 0) != in_file || strcmp(entry->key, key) != 0)) {
        entry = entry->next;
    }
    return entry;
}

// Returns the config's own copy of the value, with a path taken from the file's folder.
static const char *add_entry(const Reading *reading, const char *key, const char *value,
                             bool is_path, Error *error) {
    Config *config = reading->config;
    const bool relative = is_path && value[0] != '/' && value[0] != '\0';
    const char *slash = relative ? strrchr(config->path, '/') : NULL;
    const size_t folder = slash != NULL ? (size_t)(slash + 1 - config->path) : 0;
    const size_t size = strlen(key) + folder + strlen(value) + 2;
    ConfigEntry *entry = malloc(sizeof *entry + size);
    if (entry == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *entry = (ConfigEntry){config->entries, reading->line, reading->kind, entry->text,
                           entry->text + strlen(key) + 1};
    snprintf(entry->text, size, "%s%c%.*s%s", key, '\0', (int)folder,
             slash != NULL ? config->path : "", value);
    config->entries = entry;
    return entry->value;
}

bool config_has_option(const char *name) {
    const Setting *setting = setting_find(name);
    return setting != NULL && setting->is_option;
}

bool config_set_option(Config *config, const char *name, const char *value, Error *error) {
    const Setting *setting = setting_find(name);
    if (setting->type != SETTING_QUANTITY && find_entry(config, 0, name, false) != NULL) {
        return error_set(error, ERROR_BAD_INPUT, "--%s is given twice", name);
    }
    const char *kept = add_entry(&(Reading){.config = config}, name, value, false, error);
    return kept != NULL &&
           (setting_store(setting, config, kept, error) || config_blame(config, name, error));
}

static bool is_new_title(const char *section, const char *title, const ConfigKind *earlier,
                         size_t count, Error *error) {
    for (size_t i = 0; i < count; i++) {
        if (strcasecmp(title, earlier[i].title) == 0) {
            return error_set(error, ERROR_BAD_INPUT, "[%s %s] is given twice: first on line %u",
                             section, title, earlier[i].line);
        }
    }
    return true;
}

static bool begin_kind(Reading *reading, const char *title, Error *error) {
    Config *config = reading->config;
    if (title[0] == '\0') {
        return error_set(error, ERROR_BAD_INPUT, "a kind needs a title, as in [kind P2000T]");
    }
    if (!is_new_title(KIND, title, config->kinds, config->kind_count, error)) {
        return false;
    }
    if (config->kind_count == CONFIG_MAX_KINDS) {
        return error_set(error, ERROR_BAD_INPUT, "the lobby has room for %d kinds",
                         CONFIG_MAX_KINDS);
    }
    reading->section = KIND;
    reading->kind = (unsigned)config->kind_count + 1;
    title = add_entry(reading, "[]", title, false, error);
    if (title != NULL) {
        config->kinds[config->kind_count++] =
            (ConfigKind){title, "", options_defaults(), reading->line};
    }
    return title != NULL;
}

static bool begin_group(Reading *reading, const char *name, Error *error) {
    Config *config = reading->config;
    ConfigKind *kinds = &config->kinds[CONFIG_MAX_KINDS];
    if (name[0] == '\0' || strchr(name, ',') != NULL) {
        return error_set(error, ERROR_BAD_INPUT,
                         "a hunt group needs a name with no comma, as in [hunt-group club]");
    }
    if (!is_new_title(GROUP, name, kinds, config->group_count, error)) {
        return false;
    }
    if (config->group_count == CONFIG_MAX_GROUPS) {
        return error_set(error, ERROR_BAD_INPUT, "there is room for %d hunt groups",
                         CONFIG_MAX_GROUPS);
    }
    reading->section = GROUP;
    reading->kind = (unsigned)(CONFIG_MAX_KINDS + config->group_count + 1);
    name = add_entry(reading, "[]", name, false, error);
    kinds[config->group_count++] = (ConfigKind){name, "", options_defaults(), reading->line};
    return name != NULL;
}

static bool on_section(void *context, const char *heading, Error *error) {
    Reading *reading = context;
    const size_t word = strcspn(heading, " \t");
    if (word == strlen(KIND) && strncasecmp(heading, KIND, word) == 0) {
        return begin_kind(reading, heading + word + strspn(heading + word, " \t"), error);
    }
    if (word == strlen(GROUP) && strncasecmp(heading, GROUP, word) == 0) {
        return begin_group(reading, heading + word + strspn(heading + word, " \t"), error);
    }
    if (strcasecmp(heading, PHONE_BOOK) == 0) {
        reading->section = PHONE_BOOK;
        return true;
    }
    for (size_t i = 0; i < setting_count; i++) {
        if (strcasecmp(heading, settings[i].section) == 0) {
            reading->section = settings[i].section;
            reading->kind = 0;
            return true;
        }
    }
    return error_set(
        error, ERROR_BAD_INPUT,
        "unknown section [%s]; there are [listeners], [server], [access], [limits], [logins], "
        "[bbs], [phone-book], [hunt-group NAME] and [kind TITLE]",
        heading);
}

// Messages about machine options name them with the dashes that the file leaves out.
static bool drop_dashes(Error *error) {
    for (char *at = strstr(error->text, "--"); at != NULL; at = strstr(at + 1, "--")) {
        if (at == error->text || at[-1] == ' ') {
            memmove(at, at + 2, strlen(at + 2) + 1);
        }
        if (*at == '\0') {
            break;
        }
    }
    return false;
}

static bool set_machine_option(Reading *reading, MachineOptions *options, const char *key,
                               const char *value, Error *error) {
    bool is_path = options_names_file(key);
    if (is_path && (strcasecmp(value, MEDIUM_BLANK) == 0 || strcasecmp(value, MEDIUM_NONE) == 0)) {
        value = strcasecmp(value, MEDIUM_BLANK) == 0 ? MEDIUM_BLANK : MEDIUM_NONE;
        is_path = false;
    }
    value = add_entry(reading, key, value, is_path, error);
    if (value == NULL) {
        return false;
    }
    if (options_form(key) == OPTION_WITH_VALUE) {
        return options_set(options, key, value, error) || drop_dashes(error);
    }
    uint64_t on;
    if (!quantity_parse(QUANTITY_SWITCH, value, 0, 1, &on, error)) {
        return error_set(error, error->kind, "%s: %s", key, error->text);
    }
    return on == 0 || options_set(options, key, NULL, error);
}

static bool set_plain(Reading *reading, const Setting *setting, const char *value, Error *error) {
    Config overridden; // its value must still be sound
    const bool is_option = find_entry(reading->config, 0, setting->key, false) != NULL;
    value = add_entry(reading, setting->key, value, setting->type == SETTING_PATH, error);
    return value != NULL &&
           (setting_store(setting, is_option ? &overridden : reading->config, value, error) ||
            error_set(error, error->kind, "%s: %s", setting->key, error->text));
}

static bool check_is_first(const Reading *reading, const char *key, Error *error) {
    const ConfigEntry *earlier = find_entry(reading->config, reading->kind, key, true);
    return earlier == NULL || options_repeatable(key) ||
           error_set(error, ERROR_BAD_INPUT, "%s is given twice: first on line %u", key,
                     earlier->line);
}

static bool set_of_group(Reading *reading, const char *key, const char *value, Error *error) {
    Config *config = reading->config;
    if (!check_is_first(reading, key, error)) {
        return false;
    }
    if (strcmp(key, "serial") == 0) {
        return error_set(error, ERROR_BAD_INPUT,
                         "serial: the group gives its machines a modem; see the key modem");
    }
    if (options_form(key) != OPTION_UNKNOWN) {
        return set_machine_option(reading, &config->kinds[reading->kind - 1].options, key, value,
                                  error);
    }
    value = add_entry(reading, key, value, false, error);
    return value != NULL &&
           config_group_set(&config->groups[config->group_count - 1], key, value, error);
}

static bool on_setting(void *context, const char *key, const char *value, Error *error) {
    Reading *reading = context;
    if (reading->section == PHONE_BOOK) {
        return phone_book_add(&reading->config->phone_book, key, value, error);
    }
    if (reading->section == GROUP &&
        (config_group_has_key(key) || options_form(key) != OPTION_UNKNOWN)) {
        return set_of_group(reading, key, value, error);
    }
    if (config_group_has_key(key)) {
        return error_set(error, ERROR_BAD_INPUT, "%s belongs under [%s NAME]", key, GROUP);
    }
    const Setting *setting = setting_find(key);
    const bool of_kind = options_form(key) != OPTION_UNKNOWN || strcmp(key, "detail") == 0;
    if (setting == NULL && !of_kind) {
        return error_set(error, ERROR_BAD_INPUT, "unknown key '%s'", key);
    }
    const char *home = of_kind ? KIND : setting->section;
    if (reading->section == NULL || strcmp(reading->section, home) != 0) {
        return error_set(error, ERROR_BAD_INPUT, "%s belongs under [%s%s]", key, home,
                         of_kind ? " TITLE" : "");
    }
    const bool is_list = setting != NULL && setting->type == SETTING_NETWORKS;
    if (!is_list && !check_is_first(reading, key, error)) {
        return false;
    }
    if (!of_kind) {
        return set_plain(reading, setting, value, error);
    }
    ConfigKind *kind = &reading->config->kinds[reading->kind - 1];
    if (options_form(key) != OPTION_UNKNOWN) {
        return set_machine_option(reading, &kind->options, key, value, error);
    }
    kind->detail = add_entry(reading, key, value, false, error);
    return kind->detail != NULL;
}

static bool blame_line(const Config *config, unsigned line, Error *error) {
    return error_set(error, error->kind, "%s:%u: %s", config->path, line, error->text);
}

static bool read_text(Config *config, const char *text, Error *error) {
    Reading reading = {.config = config};
    if (!ini_file_read(text, &(IniEvents){on_section, on_setting, &reading}, &reading.line,
                       error)) {
        return blame_line(config, reading.line, error);
    }
    for (size_t i = 0; i < config->kind_count; i++) {
        if (!options_check(&config->kinds[i].options, error)) {
            return config_blame_kind(config, i, error);
        }
    }
    for (size_t i = 0; i < config->group_count; i++) {
        const size_t kind = CONFIG_MAX_KINDS + i;
        if (!config_group_check(&config->groups[i], &config->kinds[kind].options, error)) {
            return config_blame_kind(config, kind, error);
        }
    }
    return true;
}

bool config_parse(Config *config, const char *path, const Buffer *file, Error *error) {
    Buffer text = {0};
    config->path = path;
    const bool done = (user_text_decode(file, &text, error) ||
                       error_set(error, error->kind, "%s: %s", path, error->text)) &&
                      read_text(config, buffer_text(&text), error);
    buffer_free(&text);
    return done;
}

static bool read_file(Config *config, const char *path, Error *error) {
    Buffer file = {0};
    const bool done = host_file_read(path, LARGEST_FILE, &file, error) &&
                      config_parse(config, path, &file, error);
    buffer_free(&file);
    return done;
}

bool config_load(Config *config, const char *path, Error *error) {
    if (path != NULL && !read_file(config, path, error)) {
        return false;
    }
    bool listening = config->group_count > 0;
    for (ListenerKind kind = 0; kind < LISTEN_COUNT; kind++) {
        listening = listening || config->listeners[kind] != NULL;
    }
    config->standard_listeners = !listening;
    for (ListenerKind kind = 0; kind < LISTEN_COUNT && !listening; kind++) {
        config->listeners[kind] = listener_descriptions[kind].standard;
    }
    return true;
}

bool config_blame(const Config *config, const char *key, Error *error) {
    const ConfigEntry *entry = find_entry(config, 0, key, true);
    if (entry == NULL || find_entry(config, 0, key, false) != NULL) {
        return error_set(error, error->kind, "--%s: %s", key, error->text);
    }
    error_format(error, error->kind, "%s: %s", key, error->text);
    return blame_line(config, entry->line, error);
}

static bool starts_with_word(const char *text, const char *word) {
    const size_t length = strlen(word);
    return length > 0 && strncmp(text, word, length) == 0 && strchr(": ", text[length]) != NULL;
}

// A message about a machine starts with the option or the file that it is about, or with both.
bool config_blame_kind(const Config *config, size_t index, Error *error) {
    drop_dashes(error);
    const char *colon = strstr(error->text, ": ");
    unsigned line = config->kinds[index].line;
    for (const ConfigEntry *entry = config->entries; entry != NULL; entry = entry->next) {
        if (entry->kind != index + 1) {
            continue;
        }
        if (options_names_file(entry->key) &&
            (starts_with_word(error->text, entry->value) ||
             (colon != NULL && starts_with_word(colon + 2, entry->value)))) {
            return blame_line(config, entry->line, error);
        }
        if (starts_with_word(error->text, entry->key)) {
            line = entry->line;
        }
    }
    return blame_line(config, line, error);
}
