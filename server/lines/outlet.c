#include "server/lines/outlet.h"

#include "server/lines/far_end.h"
#include "server/lines/hunt_group.h"

#include <stdlib.h>

static const char *const option_names[LINE_COUNT] = {"serial", "printer-port"};

struct Outlet {
    Switchboard *switchboard;
    MachineLine line;
    LineSpec spec;
    HuntGroup *group; // of the modems; NULL if they only call out
    Cable *wire;
    FarEnd *far_end;
    bool wire_taken;
};

static bool open_group(Outlet *outlet, Error *error) {
    const LineSpec *spec = &outlet->spec;
    HuntGroupSetup setup = {.name = spec->group};
    if (spec->target[0] != '\0') {
        setup = (HuntGroupSetup){.address = spec->target, .framing = spec->framing};
    } else if (spec->group[0] == '\0') {
        return true;
    } else if (outlet->switchboard->gate == NULL) {
        return error_set(error, ERROR_BAD_INPUT, "a hunt group needs a server");
    }
    outlet->group = hunt_group_open(outlet->switchboard, &setup, error);
    return outlet->group != NULL;
}

static bool open_wire(Outlet *outlet, Error *error) {
    static FarEndOpener *const openers[] = {[FAR_LISTEN] = listening_end_open,
                                            [FAR_CONNECT] = connecting_end_open,
                                            [FAR_PTY] = pty_end_open,
                                            [FAR_NULL_MODEM] = null_modem_end_open};
    outlet->wire = cable_open(outlet->switchboard, &outlet->spec, outlet->line);
    if (outlet->wire == NULL) {
        return error_no_memory(error);
    }
    outlet->far_end =
        openers[outlet->spec.kind](outlet->switchboard, &outlet->spec, outlet->wire, error);
    return outlet->far_end != NULL;
}

Outlet *outlet_open(Switchboard *switchboard, MachineLine line, const char *text, Error *error) {
    Outlet *outlet = calloc(1, sizeof *outlet);
    if (outlet == NULL) {
        (void)error_no_memory(error);
        return NULL;
    }
    outlet->switchboard = switchboard;
    outlet->line = line;
    if (!line_spec_parse(text, &outlet->spec, error) ||
        !(outlet->spec.kind == FAR_MODEM ? open_group : open_wire)(outlet, error)) {
        error_format(error, error->kind, "--%s: %s", option_names[line], error->text);
        outlet_close(outlet);
        return NULL;
    }
    return outlet;
}

void outlet_close(Outlet *outlet) {
    if (outlet == NULL) {
        return;
    }
    if (outlet->far_end != NULL) {
        outlet->far_end->close(outlet->far_end);
    }
    if (outlet->wire != NULL) {
        cable_close(outlet->wire);
    }
    hunt_group_close(outlet->group);
    free(outlet);
}

void outlet_announce(const Outlet *outlet) {
    const char *name = option_names[outlet->line];
    if (outlet->far_end != NULL && outlet->far_end->announce != NULL) {
        outlet->far_end->announce(outlet->far_end, name);
    } else if (outlet->group != NULL && outlet->spec.target[0] != '\0' &&
               hunt_group_listens(outlet->group)) {
        log_event("listening for %s on %s", name, hunt_group_address(outlet->group).text);
    }
}

Cable *outlet_lend(Outlet *outlet) {
    if (outlet->wire != NULL) {
        const bool taken = outlet->wire_taken;
        outlet->wire_taken = true;
        return taken ? NULL : outlet->wire;
    }
    Cable *cable = cable_open(outlet->switchboard, &outlet->spec, outlet->line);
    if (cable != NULL && outlet->group != NULL && !hunt_group_add(outlet->group, cable)) {
        cable_close(cable);
        return NULL;
    }
    return cable;
}

void outlet_take_back(Outlet *outlet, Cable *cable) {
    if (cable == outlet->wire) {
        cable_set_waker(cable, NULL, NULL);
        outlet->wire_taken = false;
        return;
    }
    if (outlet->group != NULL) {
        hunt_group_remove(outlet->group, cable);
    }
    cable_close(cable);
}
