#include "server/lines/switchboard.h"

static void on_caller(void *context, const Arrival *arrival) {
    const Jack *jack = context;
    Connection *caller = connection_accept(arrival, NULL, NULL);
    if (caller != NULL) {
        jack->setup.answer(jack->setup.context, caller);
    }
}

bool jack_open(Jack *jack, const Switchboard *switchboard, const char *address,
               const DoorSetup *setup, Error *error) {
    *jack = (Jack){.setup = *setup};
    if (switchboard->gate != NULL) {
        jack->door = door_open(switchboard->gate, address, setup, error);
    } else {
        jack->listener = listener_open(switchboard->loop, address, on_caller, jack, error);
    }
    return jack_is_open(jack);
}

void jack_close(Jack *jack) {
    door_close(jack->door);
    listener_close(jack->listener);
    *jack = (Jack){0};
}

bool jack_is_open(const Jack *jack) {
    return jack->door != NULL || jack->listener != NULL;
}

AddressText jack_address(const Jack *jack) {
    return jack->door != NULL ? door_address(jack->door) : listener_address(jack->listener);
}
