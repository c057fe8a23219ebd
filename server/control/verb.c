#include "server/control/verb.h"

#include "machine/host_file.h"
#include "server/control/groups.h"

#include <string.h>

const VerbGroup *const verb_groups[] = {
    &machine_verbs, &console_verbs, &file_verbs,     &snapshot_verbs, &account_verbs, &class_verbs,
    &lesson_verbs,  &bbs_verbs,     &bbs_file_verbs, &move_verbs,     &server_verbs,  NULL,
};

const ControlVerb *verb_find(const char *name) {
    for (const VerbGroup *const *group = verb_groups; *group != NULL; group++) {
        for (size_t i = 0; i < (*group)->count; i++) {
            if (strcmp(name, (*group)->verbs[i].name) == 0) {
                return &(*group)->verbs[i];
            }
        }
    }
    return NULL;
}

OptionForm verb_option_form(const ControlVerb *verb, const char *option) {
    const size_t length = strlen(option);
    for (size_t i = 0; i < VERB_MAX_OPTIONS && verb->options[i] != NULL; i++) {
        const char *listed = verb->options[i];
        if (strcspn(listed, "=") == length && strncmp(listed, option, length) == 0) {
            return listed[length] == '=' ? OPTION_WITH_VALUE : OPTION_FLAG;
        }
    }
    return verb->takes_machine_options ? options_form(option) : OPTION_UNKNOWN;
}

bool verb_check(const ControlVerb *verb, const ControlMessage *request, Error *error) {
    size_t words = 0;
    for (size_t i = 0; i < request->count; i++) {
        const ControlField *field = &request->fields[i];
        const char *name = buffer_text(&field->name);
        words += field->kind == FIELD_WORD;
        if (field->kind == FIELD_OPTION && verb_option_form(verb, name) == OPTION_UNKNOWN) {
            return error_set(error, ERROR_BAD_INPUT, "%s has no option --%s", verb->name, name);
        }
    }
    const size_t operands = words - 1;
    return (operands >= verb->fewest_words && operands <= verb->most_words) ||
           error_set(error, ERROR_BAD_INPUT, "too %s arguments; expected 'p2000 ctl %s%s%s'",
                     operands < verb->fewest_words ? "few" : "many", verb->name,
                     verb->operands[0] != '\0' ? " " : "", verb->operands);
}

const char *order_word(const Order *order, size_t index) {
    return control_message_word(&order->request, index);
}

const char *order_option(const Order *order, const char *name) {
    return control_message_option(&order->request, name);
}

const User *order_user_named(const Order *order, const char *name, Error *error) {
    const User *user = directory_user_named(accounts_directory(order->services->accounts), name);
    if (user == NULL) {
        error_format(error, ERROR_BAD_INPUT, "there is no user '%s'", name);
    }
    return user;
}

const User *order_user(const Order *order, size_t word, Error *error) {
    return order_user_named(order, order_word(order, word), error);
}

const Buffer *order_input(const Order *order, Error *error) {
    const ControlField *file = control_message_field(&order->request, FIELD_FILE, 0);
    if (file == NULL) {
        error_format(error, ERROR_BAD_INPUT, "the request lacks its file");
        return NULL;
    }
    return &file->value;
}

bool verb_attach_file(ControlMessage *request, const char *path, Error *error) {
    Buffer contents = {0};
    if (!host_file_read(path, MEDIUM_LARGEST_FILE, &contents, error)) {
        return false;
    }
    control_message_add(request, FIELD_FILE, path, buffer_text(&contents), contents.size);
    buffer_free(&contents);
    return true;
}
