#include "server/control/bbs_order.h"

#include <stdlib.h>

NodeRack *order_bbs(const Order *order, Error *error) {
    if (order->services->bbs == NULL) {
        error_format(error, ERROR_BAD_INPUT, "this server has no BBS: start it with --bbs ADDRESS");
        return NULL;
    }
    return bbs_rack(order->services->bbs);
}

static void finish(void *context, const Error *failure) {
    Order *order = context;
    BbsOrder *state = order->state;
    password_wipe(&state->password);
    if (failure != NULL) {
        buffer_free(&order->output);
    }
    order_finish(order, failure);
}

static BbsOrder *begin(Order *order, BbsWork *work, Error *error) {
    NodeRack *rack = order_bbs(order, error);
    BbsOrder *state = rack != NULL ? malloc(sizeof *state) : NULL;
    if (state != NULL) {
        *state = (BbsOrder){rack, .edit = {work, finish, .context = order}};
        order->state = state;
    } else if (rack != NULL) {
        (void)error_no_memory(error);
    }
    return state;
}

bool order_edit_bbs(Order *order, BbsWork *work, Error *error) {
    BbsOrder *state = begin(order, work, error);
    if (state != NULL) {
        shared_disk_edit(state->rack->desk.disk, &state->edit);
    }
    return state != NULL;
}

static void on_hashed(void *context, const Error *failure) {
    Order *order = context;
    BbsOrder *state = order->state;
    if (failure != NULL) {
        finish(order, failure);
    } else if (order->services->bbs == NULL) {
        finish(order, &(Error){ERROR_FAILED, "the server is shutting down"});
    } else {
        shared_disk_edit(state->rack->desk.disk, &state->edit);
    }
}

bool order_edit_bbs_with_password(Order *order, BbsWork *work, Error *error) {
    BbsOrder *state = begin(order, work, error);
    if (state == NULL) {
        return false;
    }
    password_make_up(order->services->config, &state->password);
    state->hashing = (HashJob){state->password, .on_done = on_hashed, .context = order};
    return hasher_submit(accounts_hasher(order->services->accounts), &state->hashing, error);
}
