#include "server/moving/moves.h"

#include "server/registry/blobs.h"

#include <sodium.h>
#include <strings.h>

enum { CHECK_MS = 20 };

static bool change(Move *move, AccountsWork *work, Completion *on_done, Error *error) {
    return accounts_change(move->services->accounts, work, &move, sizeof(Move *), on_done, move,
                           error);
}

static Move *move_of(const void *data) {
    return *(Move *const *)data;
}

static void report(void *context, const Error *failure) {
    const Move *move = context;
    move->on_done(move->context, failure);
}

static void start_and_report(void *context, const Error *failure) {
    const Move *move = context;
    if (failure == NULL) {
        registry_start_kept(move->services->registry);
    }
    report(context, failure);
}

static Receipt receipt_for(const Buffer *parcel) {
    const ContentHash hash = content_hash((const uint8_t *)buffer_text(parcel), parcel->size);
    Receipt receipt;
    sodium_bin2hex(receipt.text, sizeof receipt.text, hash.bytes, sizeof receipt.text / 2);
    return receipt;
}

static void on_timer_closed(uv_handle_t *timer) {
    Move *move = timer->data;
    if (move->failed || !change(move, move->last_work, report, &move->failure)) {
        report(move, &move->failure);
    }
}

static void check_suspended(uv_timer_t *timer) {
    Move *move = timer->data;
    const Directory *directory = accounts_directory(move->services->accounts);
    bool waiting = false;
    for (size_t i = 0; i < directory->machine_count; i++) {
        if (directory->machines[i].owner == move->user) {
            const Eviction eviction = registry_evict(move->services->registry,
                                                     directory->machines[i].name, &move->failure);
            waiting |= eviction == EVICTION_UNDER_WAY;
            move->failed |= eviction == EVICTION_FAILED;
        }
    }
    if (move->failed || !waiting) {
        uv_close((uv_handle_t *)timer, on_timer_closed);
    }
}

// By now the state file keeps the user's machines from starting.
static void suspend_machines(void *context, const Error *failure) {
    Move *move = context;
    if (failure != NULL) {
        report(move, failure);
        return;
    }
    uv_timer_init(pool_loop(move->services->pool), &move->timer);
    move->timer.data = move;
    uv_timer_start(&move->timer, check_suspended, 0, CHECK_MS);
}

static bool require_moving(const void *data, Database *database, Error *error) {
    return SQL_INTEGER(database, "SELECT moved_to IS NOT NULL FROM users WHERE id = ?",
                       sql_integer(move_of(data)->user)) != 0 ||
           error_set(error, ERROR_BAD_INPUT, "that user is not moving out");
}

static bool close_account(const void *data, Database *database, Error *error) {
    const Move *move = move_of(data);
    return SQL_RUN(database,
                   "UPDATE users SET moved_to = ?, receipt = NULL"
                   " WHERE id = ? AND (moved_to IS NULL OR receipt IS NULL)",
                   sql_text(move->destination), sql_integer(move->user)) == 1 ||
           error_set(error, ERROR_BAD_INPUT, "that user has left this host already");
}

static bool pack(const void *data, Database *database, Error *error) {
    Move *move = move_of(data);
    return require_moving(data, database, error) &&
           pack_user(database, move->user, move->largest_parcel, &move->parcel, error);
}

bool move_out(Move *move, Error *error) {
    move->last_work = pack;
    return change(move, close_account, suspend_machines, error);
}

static bool unpack(const void *data, Database *database, Error *error) {
    Move *move = move_of(data);
    move->receipt = receipt_for(&move->parcel);
    const SqlValue receipt = sql_text(move->receipt.text);
    Query *known = SQL_QUERY(
        database, "SELECT name FROM users WHERE receipt = ? AND moved_to IS NULL", receipt);
    if (query_next(database, known)) {
        buffer_printf(move->unpacking.report, "%s is here already\n", query_text(known, 0));
        return true;
    }
    move->user = unpack_user(database, &move->parcel, &move->unpacking, error);
    SQL_RUN(database, "UPDATE users SET receipt = ? WHERE id = ?", receipt,
            sql_integer(move->user));
    return move->user != 0;
}

bool move_in(Move *move, Error *error) {
    return change(move, unpack, start_and_report, error);
}

static bool delete_machines(const void *data, Database *database, Error *error) {
    const Move *move = move_of(data);
    const SqlValue user = sql_integer(move->user);
    const SqlValue receipt = sql_text(move->receipt.text);
    if (SQL_INTEGER(database, "SELECT receipt = lower(?) FROM users WHERE id = ?", receipt, user) !=
        0) {
        return true;
    }
    if (!pack(data, database, error)) {
        return false;
    }
    if (strcasecmp(receipt_for(&move->parcel).text, move->receipt.text) != 0) {
        return error_set(error, ERROR_BAD_INPUT,
                         "that is not the receipt for what the user has here, so nothing is "
                         "deleted");
    }
    SQL_RUN(database, "DELETE FROM machines WHERE owner = ?", user);
    SQL_RUN(database, "DELETE FROM shares WHERE user = ?", user);
    SQL_RUN(database, "UPDATE users SET class = NULL, receipt = lower(?) WHERE id = ?", receipt,
            user);
    blobs_free_unused(database);
    return true;
}

bool move_finish(Move *move, Error *error) {
    move->last_work = delete_machines;
    return change(move, require_moving, suspend_machines, error);
}

static bool reopen_account(const void *data, Database *database, Error *error) {
    return require_moving(data, database, error) &&
           SQL_RUN(database, "UPDATE users SET moved_to = NULL, receipt = NULL WHERE id = ?",
                   sql_integer(move_of(data)->user)) == 1;
}

bool move_cancel(Move *move, Error *error) {
    return change(move, reopen_account, start_and_report, error);
}
