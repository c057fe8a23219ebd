#include "server/entrances.h"

#include "server/log.h"

#define RECEPTION_OF(identifier, name, standard, reception, help) &(reception),
static const Reception *const receptions[LISTEN_COUNT] = {LISTENER_TABLE(RECEPTION_OF)};

static bool open_kind(Entrances *entrances, ListenerKind kind, const ReceptionSetup *setup,
                      Error *error) {
    const Reception *reception = receptions[kind];
    const Config *config = setup->services->config;
    const char *name = listener_descriptions[kind].name;
    void *context = reception->open(setup, error);
    entrances->kinds[kind].context = context;
    if (context == NULL) {
        return false;
    }
    const DoorSetup door = {name, reception->answer, reception->word_refusal, context,
                            .takes_errands = kind == LISTEN_WEB};
    entrances->kinds[kind].door = door_open(setup->gate, config->listeners[kind], &door, error);
    return entrances->kinds[kind].door != NULL || config_blame(config, name, error);
}

bool entrances_open(Entrances *entrances, const ReceptionSetup *setup, Error *error) {
    for (ListenerKind kind = 0; kind < LISTEN_COUNT; kind++) {
        const Config *config = setup->services->config;
        if (config->listeners[kind] == NULL || open_kind(entrances, kind, setup, error)) {
            continue;
        }
        if (kind != LISTEN_WEB || !config->standard_listeners) {
            return false;
        }
        log_event("not listening for browsers: %s", error->text);
    }
    return true;
}

void entrances_close(Entrances *entrances, const char *farewell) {
    for (ListenerKind kind = 0; kind < LISTEN_COUNT; kind++) {
        door_close(entrances->kinds[kind].door);
        if (entrances->kinds[kind].context != NULL) {
            receptions[kind]->close(entrances->kinds[kind].context, farewell);
        }
    }
}

void entrances_announce(const Entrances *entrances) {
    for (ListenerKind kind = 0; kind < LISTEN_COUNT; kind++) {
        const Door *door = entrances->kinds[kind].door;
        if (door != NULL) {
            log_event("listening for %s on %s", listener_descriptions[kind].name,
                      door_address(door).text);
        }
    }
}

void entrances_warn(const Entrances *entrances, const char *text) {
    for (ListenerKind kind = 0; kind < LISTEN_COUNT; kind++) {
        if (entrances->kinds[kind].context != NULL && receptions[kind]->warn != NULL) {
            receptions[kind]->warn(entrances->kinds[kind].context, text);
        }
    }
}
