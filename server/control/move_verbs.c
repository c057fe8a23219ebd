// The verbs that move a user to another host.
#include "server/control/groups.h"

#include "machine/host_file.h"
#include "protocol/array.h"
#include "server/log.h"
#include "server/moving/moves.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// It travels in one control message, with a few small fields beside it.
enum { LARGEST_PARCEL = CONTROL_MAX_SIZE - (1 << 20) };

static Move *begin(Order *order, Completion *on_done, Error *error) {
    Move *move = malloc(sizeof *move);
    order->state = move;
    if (move == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *move = (Move){order->services, on_done, order, .largest_parcel = LARGEST_PARCEL};
    return move;
}

static Move *begin_for_user(Order *order, Completion *on_done, Error *error) {
    const User *user = order_user(order, 1, error);
    Move *move = user != NULL ? begin(order, on_done, error) : NULL;
    if (move != NULL) {
        move->user = user->id;
    }
    return move;
}

static void end(void *context, const Error *failure) {
    Order *order = context;
    buffer_free(&((Move *)order->state)->parcel);
    if (failure == NULL) {
        log_event("the operator did: %s %s", order_word(order, 0), order_word(order, 1));
    }
    order_finish(order, failure);
}

// The file holds a password's hash and the user's disks.
static bool prepare_out(ControlMessage *request, Error *error) {
    umask(S_IRWXG | S_IRWXO);
    return strcmp(control_message_word(request, 2), "-") != 0 || !isatty(STDOUT_FILENO) ||
           error_set(error, ERROR_BAD_INPUT, "the output is a terminal; name a file or use a pipe");
}

static void on_packed(void *context, const Error *failure) {
    Order *order = context;
    const Move *move = order->state;
    Error error;
    if (failure == NULL) {
        char name[NAME_SIZE + sizeof ".move"];
        snprintf(name, sizeof name, "%s.move", order_word(order, 1));
        control_message_add(&order->reply, FIELD_FILE, name, move->parcel.bytes, move->parcel.size);
    } else if (move->timer.data != NULL) {
        error_format(&error, failure->kind, "%s; try again, or let them back in with 'move cancel'",
                     failure->text);
        failure = &error;
    }
    end(order, failure);
}

static bool out(Order *order, Error *error) {
    const char *destination = order_option(order, "to");
    char checked[DESTINATION_SIZE];
    if (destination == NULL || destination[0] == '\0') {
        return error_set(error, ERROR_BAD_INPUT,
                         "give --to, with the address that the user is to call from now on");
    }
    Move *move = name_compose(destination, checked, sizeof checked, "--to", error)
                     ? begin_for_user(order, on_packed, error)
                     : NULL;
    if (move == NULL) {
        return false;
    }
    move->destination = destination;
    return move_out(move, error);
}

static bool read_input(Buffer *parcel, Error *error) {
    uint8_t part[64 << 10];
    for (size_t size; (size = fread(part, 1, sizeof part, stdin)) > 0;) {
        buffer_append(parcel, part, size);
        if (parcel->size > LARGEST_PARCEL) {
            return error_set(error, ERROR_BAD_INPUT, "the input is larger than %d MB",
                             LARGEST_PARCEL >> 20);
        }
    }
    if (ferror(stdin)) {
        return error_set(error, ERROR_FAILED, "cannot read the input: %s", strerror(errno));
    }
    return !parcel->failed || error_no_memory(error);
}

static bool prepare_in(ControlMessage *request, Error *error) {
    const char *path = control_message_word(request, 1);
    Buffer parcel = {0};
    const bool done = strcmp(path, "-") == 0 ? read_input(&parcel, error)
                                             : host_file_read(path, LARGEST_PARCEL, &parcel, error);
    control_message_add(request, FIELD_FILE, "parcel", buffer_text(&parcel), parcel.size);
    buffer_free(&parcel);
    return done;
}

static void on_unpacked(void *context, const Error *failure) {
    Order *order = context;
    Move *move = order->state;
    move->parcel = (Buffer){0}; // it was the request's
    if (failure == NULL) {
        log_event("a move in: %.*s", (int)strcspn(buffer_text(&order->output), "\n"),
                  buffer_text(&order->output));
        buffer_printf(&order->output, "receipt %s\n", move->receipt.text);
    } else {
        buffer_free(&order->output);
    }
    order_finish(order, failure);
}

static bool read_attachments(const char *text, AttachmentChoice *choice, Error *error) {
    if (text == NULL) {
        *choice = ATTACHMENTS_REFUSE;
        return true;
    }
    *choice = strcmp(text, "keep") == 0 ? ATTACHMENTS_KEEP : ATTACHMENTS_DROP;
    return *choice == ATTACHMENTS_KEEP || strcmp(text, "drop") == 0 ||
           error_set(error, ERROR_BAD_INPUT, "--attachments: expected keep or drop, not '%s'",
                     text);
}

static bool in(Order *order, Error *error) {
    const Buffer *parcel = order_input(order, error);
    Move *move = parcel != NULL ? begin(order, on_unpacked, error) : NULL;
    if (move == NULL) {
        return false;
    }
    move->parcel = *parcel;
    move->unpacking = (Unpacking){.name = order_option(order, "as"), .report = &order->output};
    return read_attachments(order_option(order, "attachments"), &move->unpacking.attachments,
                            error) &&
           move_in(move, error);
}

static bool finish(Order *order, Error *error) {
    Move *move = begin_for_user(order, end, error);
    if (move == NULL) {
        return false;
    }
    const size_t digits = sizeof move->receipt.text - 1;
    if (strlen(order_word(order, 2)) != digits) {
        return error_set(error, ERROR_BAD_INPUT,
                         "a receipt is the %zu digits that 'move in' printed, not '%s'", digits,
                         order_word(order, 2));
    }
    memcpy(move->receipt.text, order_word(order, 2), digits);
    return move_finish(move, error);
}

static bool cancel(Order *order, Error *error) {
    Move *move = begin_for_user(order, end, error);
    return move != NULL && move_cancel(move, error);
}

static const ControlVerb verbs[] = {
    {"move out", "USER FILE|- --to ADDRESS", "close the account here, and write all they have", 2,
     2, .options = {"to="}, .destination_word = 2, .prepare = prepare_out, .run = out},
    {"move in", "FILE|- [--as USER] [--attachments keep|drop]", "on the new host; prints a receipt",
     1, 1, .options = {"as=", "attachments="}, .prepare = prepare_in, .run = in},
    {"move finish", "USER RECEIPT", "on the old host: delete their machines", 2, 2, .run = finish},
    {"move cancel", "USER", "on the old host: let them back in", 1, 1, .run = cancel},
};

const VerbGroup move_verbs = {"Moving to another host", verbs, ARRAY_LENGTH(verbs)};
