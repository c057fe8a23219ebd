#include "server/lines/far_end.h"

#include <stdlib.h>
#include <strings.h>

// One end. The switchboard lists them all.
struct NullModem {
    FarEnd base;
    LIST_ENTRY(NullModem) link;
    NullModem *other;
    const char *name;
    Party party;
};

// The signals go after the bytes, so that a last word is heard before the carrier drops.
static void carry(NullModem *from, NullModem *to) {
    const Handshake handshake = party_guest_handshake(&from->party);
    if (party_has_room(&to->party)) {
        Buffer bytes = party_take(&from->party);
        party_send(&to->party, bytes.bytes, bytes.size);
        buffer_free(&bytes);
    }
    party_set_handshake(&to->party, handshake);
}

static void pump(void *context) {
    NullModem *end = context;
    if (end->other != NULL) {
        carry(end, end->other);
        carry(end->other, end);
    }
}

static void close_end(FarEnd *base) {
    NullModem *end = (NullModem *)base;
    if (end->other != NULL) {
        carry(end, end->other);
        end->other->other = NULL;
        party_set_handshake(&end->other->party, (Handshake){0});
    }
    LIST_REMOVE(end, link);
    party_leave(&end->party);
    free(end);
}

static bool check_room(const Switchboard *switchboard, const NullModem *other, Error *error) {
    if (switchboard->gate == NULL) {
        return error_set(error, ERROR_BAD_INPUT,
                         "a null modem joins two machines of one server; here, let one listen on "
                         "HOST:PORT and give the other connect=HOST:PORT");
    }
    return other == NULL || other->other == NULL ||
           error_set(error, ERROR_BAD_INPUT, "both ends of the null modem '%s' are taken",
                     other->name);
}

FarEnd *null_modem_end_open(Switchboard *switchboard, const LineSpec *spec, Cable *cable,
                            Error *error) {
    NullModem *other = LIST_FIRST(&switchboard->null_modems);
    while (other != NULL && strcasecmp(other->name, spec->target) != 0) {
        other = LIST_NEXT(other, link);
    }
    if (!check_room(switchboard, other, error)) {
        return NULL;
    }
    NullModem *end = malloc(sizeof *end);
    if (end == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    *end = (NullModem){.base.close = close_end,
                       .other = other,
                       .name = spec->target,
                       .party = {.on_progress = pump, .context = end}};
    LIST_INSERT_HEAD(&switchboard->null_modems, end, link);
    cable_join(cable, &end->party);
    party_set_handshake(&end->party, (Handshake){0});
    if (other != NULL) {
        other->other = end;
    }
    return &end->base;
}
