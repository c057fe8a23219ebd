// The verbs for the BBS's operator: its lines, its setup files and its users.
#include "server/control/bbs_order.h"

#include "machine/firmware/bbs/names.h"
#include "protocol/array.h"
#include "server/bbs/base.h"
#include "server/config/quantity.h"
#include "server/control/groups.h"

#include <stdio.h>

enum { USUAL_COLUMNS = 80, USUAL_ROWS = 24 };

static bool who(Order *order, Error *error) {
    NodeRack *rack = order_bbs(order, error);
    if (rack == NULL) {
        return false;
    }
    for (Node *node = rack->nodes; node < rack->nodes + rack->count; node++) {
        const BbsPresence presence = node_presence(node);
        if (presence.doing[0] == '\0' && node->caller.text[0] == '\0') {
            buffer_printf(&order->output, "%2u  free\n", node->line + 1);
        } else {
            buffer_printf(&order->output, "%2u  %-23s  %-18s  %s\n", node->line + 1, presence.name,
                          presence.doing, node->caller.text);
        }
    }
    order_finish(order, NULL);
    return true;
}

static bool drop(Order *order, Error *error) {
    const NodeRack *rack = order_bbs(order, error);
    uint64_t line;
    if (rack == NULL ||
        !quantity_parse(QUANTITY_COUNT, order_word(order, 1), 1, rack->count, &line, error)) {
        return rack != NULL && error_set(error, error->kind, "LINE: %s", error->text);
    }
    cable_hang_up(rack->nodes[line - 1].cable);
    order_finish(order, NULL);
    return true;
}

static bool export_setup(Order *order, Error *error) {
    const NodeRack *rack = order_bbs(order, error);
    if (rack == NULL) {
        return false;
    }
    for (int file = 0; file < SETUP_FILES; file++) {
        const char *source = setup_files_source(rack->files, file);
        if (source[0] != '\0') {
            control_message_add_text(&order->reply, FIELD_FILE, setup_file_name(file).text, source);
        }
    }
    order_finish(order, NULL);
    return true;
}

static bool install(Order *order, Error *error) {
    const NodeRack *rack = order_bbs(order, error);
    const Buffer *contents = rack != NULL ? order_input(order, error) : NULL;
    const char *rename = order_option(order, "as");
    int file;
    return contents != NULL &&
           setup_file_find(rename != NULL ? rename : order_word(order, 1), &file, error) &&
           setup_files_install(rack->files, file, contents, order_finish, order, error);
}

static bool check_base(void *context, SharedDisk *disk, Error *error) {
    Order *order = context;
    BbsHeader header;
    if (!base_check(disk, error)) {
        return false;
    }
    shared_disk_read(disk, BBS_HEADER_BLOCK, &header);
    buffer_printf(&order->output, "consistent: %u users, %u messages, %u files of %u bytes\n",
                  header.users.count, header.messages.count, header.files.count, header.file_bytes);
    return true;
}

static bool check(Order *order, Error *error) {
    return order_edit_bbs(order, check_base, error);
}

static bool list_users(void *context, SharedDisk *disk, Error *error) {
    (void)error;
    Order *order = context;
    for (int slot = 0; slot < BBS_USER_SLOTS; slot++) {
        BbsUser user;
        if (base_read_user(disk, slot, &user)) {
            buffer_printf(&order->output, "%-23s  %5u calls%s%s\n", user.name, user.calls,
                          user.flags & BBS_USER_SYSOP ? "  sysop" : "",
                          user.flags & BBS_USER_LOCKED ? "  locked" : "");
        }
    }
    return true;
}

static bool users(Order *order, Error *error) {
    return order_edit_bbs(order, list_users, error);
}

static bool find_user(const Order *order, SharedDisk *disk, BbsUser *user, uint32_t *block,
                      Error *error) {
    const char *name = order_word(order, 1);
    const int slot = bbs_name_is_valid(name) ? base_find_user(disk, name, user) : BASE_NO_SLOT;
    *block = (uint32_t)BBS_USER_BLOCK(slot);
    return slot != BASE_NO_SLOT ||
           error_set(error, ERROR_BAD_INPUT, "the BBS has no user '%s'", name);
}

static void tell_password(Order *order, const char *name) {
    const BbsOrder *state = order->state;
    buffer_printf(&order->output, "%s's password: %s\n", name, state->password.text);
}

static bool set_password(void *context, SharedDisk *disk, Error *error) {
    Order *order = context;
    const BbsOrder *state = order->state;
    BbsUser user;
    uint32_t block;
    if (!find_user(order, disk, &user, &block, error)) {
        return false;
    }
    memcpy(user.hash, state->hashing.hash.text, sizeof user.hash);
    desk_unlock(&state->rack->desk, user.name);
    tell_password(order, user.name);
    return shared_disk_write(disk, block, &user, error);
}

static bool password(Order *order, Error *error) {
    return order_edit_bbs_with_password(order, set_password, error);
}

static bool add_sysop(Order *order, SharedDisk *disk, Error *error) {
    const BbsOrder *state = order->state;
    const char *name = order_word(order, 1);
    if (!bbs_name_is_valid(name)) {
        return error_set(error, ERROR_BAD_INPUT, "a name has " BBS_NAME_RULE);
    }
    BbsUser user = {.flags = BBS_USER_SYSOP, .columns = USUAL_COLUMNS, .rows = USUAL_ROWS};
    snprintf(user.name, sizeof user.name, "%s", name);
    memcpy(user.hash, state->hashing.hash.text, sizeof user.hash);
    tell_password(order, user.name);
    return base_add_user(disk, &user, error);
}

static bool set_sysop(void *context, SharedDisk *disk, Error *error) {
    Order *order = context;
    const bool revoking = order_option(order, "revoke") != NULL;
    BbsUser user;
    uint32_t block;
    if (!find_user(order, disk, &user, &block, error)) {
        return !revoking && add_sysop(order, disk, error);
    }
    user.flags = (uint8_t)(revoking ? user.flags & ~BBS_USER_SYSOP
                                    : (user.flags | BBS_USER_SYSOP) & ~BBS_USER_LOCKED);
    buffer_printf(&order->output,
                  revoking ? "%s is not a sysop\n"
                           : "%s had signed up already, and is a sysop with the same password\n",
                  user.name);
    return shared_disk_write(disk, block, &user, error);
}

static bool sysop(Order *order, Error *error) {
    return order_edit_bbs_with_password(order, set_sysop, error);
}

static const ControlVerb verbs[] = {
    {"bbs who", "", "show who is on each line", 0, 0, .run = who},
    {"bbs drop", "LINE", "hang up on a caller", 1, 1, .run = drop},
    {"bbs users", "", "list the BBS's users", 0, 0, .run = users},
    {"bbs sysop", "NAME [--revoke]", "make a sysop, of a new user or an old one", 1, 1,
     .options = {"revoke"}, .run = sysop},
    {"bbs password", "NAME", "give a user a new password, and lift a lockout", 1, 1,
     .run = password},
    {"bbs setup", "[FOLDER] [--force]", "write out board.ini, the texts and the bulletins", 0, 1,
     .options = {"force"}, .destination_word = 1, .run = export_setup},
    {"bbs install", "FILE [--as NAME]", "put one of those to use; an empty text removes it", 1, 1,
     .options = {"as="}, .input_word = 1, .run = install},
    {"bbs check", "", "check that the message base is consistent", 0, 0, .run = check},
};

const VerbGroup bbs_verbs = {"The BBS", verbs, ARRAY_LENGTH(verbs)};
