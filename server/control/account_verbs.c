// The verbs for accounts, and for whose a machine is. A password comes from the client's standard
// input or is made up here, so none is ever in a command line.
#include "server/control/groups.h"

#include "protocol/array.h"
#include "protocol/bounds.h"
#include "protocol/json.h"
#include "protocol/user_text.h"
#include "server/accounts/users.h"
#include "server/log.h"

#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#define FROM_INPUT "password-stdin"

enum { LONGEST_INPUT = 1024 };

// A terminal gives one line, unseen.
static void read_input(Buffer *input) {
    struct termios usual;
    const bool typed = tcgetattr(STDIN_FILENO, &usual) == 0;
    if (typed) {
        struct termios quiet = usual;
        quiet.c_lflag = (quiet.c_lflag & ~(tcflag_t)ECHO) | ECHONL;
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &quiet);
        fputs("Password: ", stderr);
    }
    int byte;
    while (input->size < LONGEST_INPUT && (byte = getchar()) != EOF && !(typed && byte == '\n')) {
        buffer_append_byte(input, (uint8_t)byte);
    }
    if (typed) {
        tcsetattr(STDIN_FILENO, TCSANOW, &usual);
    }
}

static bool send_password(ControlMessage *request, Error *error) {
    if (control_message_option(request, FROM_INPUT) == NULL) {
        return true;
    }
    Buffer input = {0};
    Buffer text = {0};
    read_input(&input);
    // The decoder's own message would quote a byte of it.
    const bool done = user_text_decode(&input, &text, error) ||
                      error_set(error, ERROR_BAD_INPUT, "the password is not UTF-8 or UTF-16");
    control_message_add(request, FIELD_FILE, "password", buffer_text(&text),
                        strcspn(buffer_text(&text), "\n"));
    buffer_free(&input);
    buffer_free(&text);
    return done;
}

static bool take_password(Order *order, Password *password, Error *error) {
    const Config *config = order->services->config;
    if (order_option(order, FROM_INPUT) == NULL) {
        password_make_up(config, password);
        buffer_printf(&order->output, "%s\n", password->text);
        return true;
    }
    const Buffer *input = order_input(order, error);
    return input != NULL && password_read_new(config, buffer_text(input), password, error);
}

// What a verb has to say is true only once it is done.
static void on_done(void *context, const Error *failure) {
    Order *order = context;
    if (failure != NULL) {
        buffer_free(&order->output);
    } else {
        Buffer words = {0};
        for (size_t i = 0; order_word(order, i) != NULL; i++) {
            buffer_printf(&words, " %s", order_word(order, i));
        }
        log_event("the operator did:%s", buffer_text(&words));
        buffer_free(&words);
    }
    order_finish(order, failure);
}

static bool started(Order *order, bool did) {
    if (!did) {
        buffer_free(&order->output);
    }
    return did;
}

static const Directory *directory_of(const Order *order) {
    return accounts_directory(order->services->accounts);
}

static bool add(Order *order, Error *error) {
    const char *role_text = order_option(order, "role");
    const char *full_name = order_option(order, "full-name");
    Role role = ROLE_STUDENT;
    User user;
    Password password;
    const bool did = (role_text == NULL || role_parse(role_text, &role, error)) &&
                     user_prepare(&user, order_word(order, 1), full_name != NULL ? full_name : "",
                                  role, error) &&
                     take_password(order, &password, error) &&
                     users_add(order->services->accounts, &user, &password, on_done, order, error);
    password_wipe(&password);
    return started(order, did);
}

static bool set_password(Order *order, Error *error) {
    const User *user = order_user(order, 1, error);
    Password password;
    const bool did = user != NULL && take_password(order, &password, error) &&
                     users_set_password(order->services->accounts, user->id, &password, true,
                                        on_done, order, error);
    password_wipe(&password);
    if (did) {
        logins_unlock_name(order->services->logins, &user->name);
    }
    return started(order, did);
}

static bool set_role(Order *order, Error *error) {
    const User *user = order_user(order, 1, error);
    Role role;
    return user != NULL && role_parse(order_word(order, 2), &role, error) &&
           users_set_role(order->services->accounts, user->id, role, on_done, order, error);
}

static void remove_refreshed(void *context, const Error *failure) {
    Order *order = context;
    const Directory *directory = directory_of(order);
    Error error;
    const User *user = failure == NULL ? order_user(order, 1, &error) : NULL;
    for (size_t i = 0; user != NULL && i < directory->machine_count; i++) {
        if (directory->machines[i].owner == user->id) {
            buffer_printf(&order->output, "the machine %s is kept, with no owner\n",
                          directory->machines[i].name);
        }
    }
    if (user == NULL ||
        !users_remove(order->services->accounts, user->id, on_done, order, &error)) {
        on_done(order, failure != NULL ? failure : &error);
    }
}

static bool remove_user(Order *order, Error *error) {
    return accounts_refresh(order->services->accounts, remove_refreshed, order, error);
}

static bool unlock(Order *order, Error *error) {
    const User *user = directory_user_named(directory_of(order), order_word(order, 1));
    Origin origin;
    const bool is_address = origin_parse(order_word(order, 1), &origin);
    if (is_address) {
        logins_unlock_origin(order->services->logins, &origin);
    }
    if (user != NULL) {
        logins_unlock_name(order->services->logins, &user->name);
    } else if (!is_address) {
        return error_set(error, ERROR_BAD_INPUT, "'%s' is neither a user nor an address",
                         order_word(order, 1));
    }
    on_done(order, NULL);
    return true;
}

static void append_json(Order *order, const User *user, bool locked) {
    Buffer *json = &order->output;
    buffer_append_text(json, "\n  {\"name\": ");
    json_append_string(json, user->name.text);
    buffer_append_text(json, ", \"full_name\": ");
    json_append_string(json, user->full_name);
    buffer_printf(json,
                  ", \"role\": \"%s\", \"machines\": %zu, \"first_password\": %s, \"locked\": %s",
                  role_name(user->role), directory_count_machines(directory_of(order), user->id),
                  user->first_password ? "true" : "false", locked ? "true" : "false");
    if (user->moved_to[0] != '\0') {
        buffer_append_text(json, ", \"moved_to\": ");
        json_append_string(json, user->moved_to);
    }
    buffer_append_text(json, "}");
}

static void append_row(Order *order, const User *user, bool locked, int width) {
    const char *password = user->first_password ? "first" : "own";
    if (user->moved_to[0] != '\0') {
        password = "moved";
    }
    buffer_printf(&order->output, "%s%*s  %-7s  %8zu  %-8s  %s\n", user->name.text,
                  width - (int)name_count_characters(user->name.text), "", role_name(user->role),
                  directory_count_machines(directory_of(order), user->id),
                  locked ? "locked" : password, user->full_name[0] != '\0' ? user->full_name : "-");
}

static void append_users(Order *order) {
    const Directory *directory = directory_of(order);
    const bool json = order_option(order, "json") != NULL;
    int width = (int)strlen("NAME");
    for (size_t i = 0; i < directory->user_count; i++) {
        width = larger(width, (int)name_count_characters(directory->users[i].name.text));
    }
    if (json) {
        buffer_append_text(&order->output, "[");
    } else if (directory->user_count > 0) {
        buffer_printf(&order->output, "%-*s  ROLE     MACHINES  PASSWORD  FULL NAME\n", width,
                      "NAME");
    }
    for (size_t i = 0; i < directory->user_count; i++) {
        const User *user = &directory->users[i];
        const bool locked = logins_name_locked(order->services->logins, &user->name);
        if (json) {
            append_json(order, user, locked);
            buffer_append_text(&order->output, i + 1 < directory->user_count ? "," : "\n");
        } else {
            append_row(order, user, locked, width);
        }
    }
    buffer_append_text(&order->output, json ? "]\n" : "");
}

static void list_refreshed(void *order, const Error *failure) {
    if (failure == NULL) {
        append_users(order);
    }
    order_finish(order, failure);
}

static bool list(Order *order, Error *error) {
    return accounts_refresh(order->services->accounts, list_refreshed, order, error);
}

static bool give(Order *order, Error *error) {
    const bool to_nobody = order_option(order, "none") != NULL;
    if (to_nobody == (order_word(order, 2) != NULL)) {
        return error_set(error, ERROR_BAD_INPUT, "give either a user or --none");
    }
    const User *user = to_nobody ? NULL : order_user(order, 2, error);
    return (to_nobody || user != NULL) &&
           users_give_machine(order->services->accounts, to_nobody ? 0 : user->id,
                              order_word(order, 1), on_done, order, error);
}

static bool share(Order *order, Error *error) {
    const User *user = order_user(order, 2, error);
    for (Access access = ACCESS_NONE; user != NULL && access <= ACCESS_TYPE; access++) {
        if (strcasecmp(order_word(order, 3), access_name(access)) == 0) {
            return users_share_machine(order->services->accounts, user->id, order_word(order, 1),
                                       access, on_done, order, error);
        }
    }
    return user != NULL &&
           error_set(error, ERROR_BAD_INPUT, "expected watch, type or none, not '%s'",
                     order_word(order, 3));
}

static const ControlVerb verbs[] = {
    {"user add", "USER [--role ROLE] [--full-name TEXT] [--" FROM_INPUT "]",
     "a student by default; prints a first password", 1, 1,
     .options = {"role=", "full-name=", FROM_INPUT}, .prepare = send_password, .run = add},
    {"user list", "[--json]", "the accounts", .options = {"json"}, .run = list},
    {"user remove", "USER", "end their calls; their machines are kept", 1, 1, .run = remove_user},
    {"user password", "USER [--" FROM_INPUT "]", "end their calls, and set a first password", 1, 1,
     .options = {FROM_INPUT}, .prepare = send_password, .run = set_password},
    {"user role", "USER student|teacher|admin", "change the role", 2, 2, .run = set_role},
    {"user unlock", "USER|ADDRESS", "forget its wrong passwords", 1, 1, .run = unlock},
    {"owner", "NAME USER|--none", "give a machine to a user, or to nobody", 1, 2,
     .options = {"none"}, .run = give},
    {"share", "NAME USER watch|type|none", "let another user in, or no longer", 3, 3, .run = share},
};

const VerbGroup account_verbs = {"Accounts", verbs, ARRAY_LENGTH(verbs)};
