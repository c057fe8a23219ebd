// A modem's outgoing call. It takes the host's time, whatever the guest's speed.
#include "server/lines/cable_parts.h"
#include "server/lines/socket_party.h"

// Also bounds how often a guest can call out.
enum { DIALLING_MS = 200 };

// The guest may have given the call up meanwhile.
static void report(Cable *cable, HayesResult result) {
    uv_mutex_lock(&cable->lock);
    if (!cable->call_over && cable->modem.mode == HAYES_DIALLING) {
        hayes_dialled(&cable->modem, result);
        cable_settle(cable);
    }
    uv_mutex_unlock(&cable->lock);
    uv_async_send(&cable->moved);
    cable_wake(cable);
}

static void on_dialled(void *context, Connection *connection, const Error *failure) {
    Cable *cable = context;
    cable->outgoing = NULL;
    if (connection == NULL) {
        switchboard_log(cable->switchboard, "a modem %s", failure->text);
        report(cable, failure->kind == ERROR_TIMED_OUT ? HAYES_NO_ANSWER : HAYES_BUSY);
        return;
    }
    const SocketPartySetup setup = {.framing = cable->dialled_telnet ? FRAMING_TELNET : FRAMING_RAW,
                                    .role = TELNET_CLIENT};
    SocketParty *called = socket_party_create(connection, &setup);
    if (called == NULL) {
        report(cable, HAYES_NO_CARRIER);
        return;
    }
    Party *party = socket_party_party(called);
    switchboard_log(cable->switchboard, "a modem has dialled %s", party->address.text);
    cable_take_party(cable, party, PARTY_CONNECTED);
    report(cable, HAYES_CONNECT);
}

void cable_dial(Cable *cable, const char *number, unsigned seconds) {
    const LineSpec *spec = cable->spec;
    const PhoneEntry *entry = phone_entry_find(spec->numbers, spec->number_count, number);
    const Config *config = cable->switchboard->config;
    if (entry == NULL && config != NULL) {
        entry = phone_entry_find(config->phone_book.entries, config->phone_book.count, number);
    }
    if (entry != NULL) {
        cable->dialled_telnet = entry->telnet;
        const OutgoingSetup setup = {.delay_ms = DIALLING_MS,
                                     .limit_ms = (seconds > 0 ? seconds : 1) * UINT64_C(1000),
                                     .on_done = on_dialled,
                                     .context = cable};
        cable->outgoing = outgoing_start(cable->switchboard->loop, entry->address, &setup);
    }
    if (cable->outgoing == NULL) {
        report(cable, HAYES_NO_CARRIER);
    }
}
